"""WaveYield: the window, or a command."""

from ui.launch import main

if __name__ == "__main__":
    raise SystemExit(main())

"""Check that a wheel, and `pip install` from a git URL, each give a working `waveyield`."""

import sys
from pathlib import Path

from installer.bootstrap import LOCK, PYTHON, ROOT, VENV
from installer.checks.common import exercise, run, scratch_folder

if __name__ == "__main__":
    with scratch_folder() as folder:
        run([sys.executable, "-m", "venv", folder / "environment"], folder)
        python = folder / "environment" / PYTHON.relative_to(VENV)
        pip: list[str | Path] = [python, "-m", "pip"]
        run([*pip, "wheel", "--no-deps", ROOT], folder)
        for source in (next(folder.glob("*.whl")), f"git+{ROOT.as_uri()}"):
            print(f"Installing {source}", flush=True)
            run([*pip, "install", "--constraint", LOCK, source], folder)
            exercise([python.with_stem("waveyield")], folder)
            run([*pip, "uninstall", "--yes", "waveyield"], folder)

"""Check the .dmg. Untested: these steps have never been run on a Mac."""

from pathlib import Path

from installer.checks.common import exercise, run, scratch_folder


def check(image: Path) -> None:
    with scratch_folder() as folder:
        run(["hdiutil", "attach", "-nobrowse", "-readonly", "-mountpoint", folder / "volume", image], folder)
        try:
            run(["ditto", "volume/WaveYield.app", "WaveYield.app"], folder)
        finally:
            run(["hdiutil", "detach", folder / "volume"], folder)
        exercise([folder / "WaveYield.app/Contents/MacOS/waveyield"], folder)

"""Freeze the program into a folder. Run as a module, it stops there and makes no installer."""

import shutil
import subprocess
import sys
from pathlib import Path

from installer import notices
from installer.bootstrap import ROOT

DIST = ROOT / "dist"


def work_folder(system: str = sys.platform) -> Path:
    return ROOT / "build" / system


def freeze(script: Path, work: Path) -> None:
    """Make `work/WaveYield`, and on macOS `work/WaveYield.app` too."""
    shutil.rmtree(work, ignore_errors=True)
    scratch = work / "scratch"
    scratch.mkdir(parents=True)
    print(f"Freezing {script.name} into {work}", flush=True)
    options = ["--noconfirm", "--log-level=WARN", f"--distpath={work}", f"--workpath={scratch}"]
    spec = [str(ROOT / "installer" / "waveyield.spec"), "--", str(script), str(scratch)]
    subprocess.run([sys.executable, "-m", "PyInstaller", *options, *spec], check=True)
    notices.write_texts(scratch, work / "WaveYield")


if __name__ == "__main__":
    freeze(ROOT / "main.py", work_folder())

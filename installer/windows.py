"""Wrap the frozen folder as an NSIS installer."""

import ctypes
import os
import shutil
import subprocess
import sys
from pathlib import Path

from engine.version import VERSION
from installer.bootstrap import ROOT
from installer.contents import FILES_FOLDER, WINDOW_PROGRAM
from installer.freeze import DIST


def require_tools() -> None:
    _makensis()


def wrap(work: Path) -> list[Path]:
    DIST.mkdir(exist_ok=True)
    setup = DIST / f"WaveYield-{VERSION}-setup.exe"
    names = {
        "VERSION": VERSION,
        "PROGRAM": work / "WaveYield",
        "FILES": FILES_FOLDER,
        "WINDOW": f"{WINDOW_PROGRAM}.exe",
        "ICON": work / "scratch" / "waveyield.ico",
        "SETUP": setup,
    }
    print(f"Compressing {setup.name}", flush=True)
    definitions = [f"-D{name}={value}" for name, value in names.items()]
    subprocess.run(
        [_makensis(), "-V2", "-WX", *definitions, ROOT / "installer" / "waveyield.nsi"], check=True
    )
    return [setup]


def is_wine() -> bool:
    return sys.platform == "win32" and hasattr(ctypes.CDLL("ntdll"), "wine_get_version")


def version_resource() -> object:
    """What Explorer and the task bar call the program."""
    from PyInstaller.utils.win32 import versioninfo as info

    numbers = (*map(int, VERSION.split(".")), 0)
    texts = {
        "FileDescription": "WaveYield",
        "ProductName": "WaveYield",
        "FileVersion": VERSION,
        "ProductVersion": VERSION,
    }
    english = info.StringTable("040904B0", [info.StringStruct(*pair) for pair in texts.items()])
    return info.VSVersionInfo(
        info.FixedFileInfo(filevers=numbers, prodvers=numbers),
        [info.StringFileInfo([english]), info.VarFileInfo([info.VarStruct("Translation", [0x409, 1200])])],
    )


def _makensis() -> str:
    usual = Path(os.environ.get("PROGRAMFILES(X86)", "")) / "NSIS"
    found = shutil.which("makensis") or shutil.which("makensis", path=usual)
    if not found:
        raise SystemExit("Install NSIS 3, then run this again:\n  winget install NSIS.NSIS")
    return found

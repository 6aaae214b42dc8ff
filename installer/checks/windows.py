"""Check the installer, on Windows or under Wine. This replaces and then removes the user's WaveYield."""

import os
import subprocess
import sys
import time
from collections.abc import Callable
from pathlib import Path

from engine.files import user_folder
from engine.version import VERSION
from installer.checks.common import exercise, expect, run, scratch_folder
from installer.contents import FILES_FOLDER, WINDOW_PROGRAM
from installer.windows import is_wine

assert sys.platform == "win32"

import ctypes  # noqa: E402
import winreg  # noqa: E402

_LARGEST_MB = 100
_UNINSTALL_KEY = r"Software\Microsoft\Windows\CurrentVersion\Uninstall\WaveYield"
_HOME = Path(os.environ["LOCALAPPDATA"]) / "Programs" / "WaveYield"
_WINDOW = _HOME / f"{WINDOW_PROGRAM}.exe"
_SHORTCUT = Path(os.environ["APPDATA"]) / "Microsoft/Windows/Start Menu/Programs/WaveYield.lnk"
_WM_CLOSE = 0x10


def check(setup: Path) -> None:
    expect(setup.stat().st_size < _LARGEST_MB * 1e6, f"the installer is under {_LARGEST_MB} MB")
    with scratch_folder() as folder:
        run([setup, "/S"], folder)
        expect(_SHORTCUT.is_file(), "it is in the Start menu")
        expect(
            _has_console(_HOME / "waveyield.exe") and not _has_console(_WINDOW),
            "only the command has a console",
        )
        own_files = [_HOME / "kept by the check.wyp", user_folder() / "kept by the check.txt"]
        _upgrade(setup, folder, own_files)
        exercise([_HOME / "waveyield.exe"], folder)
        run([_WINDOW, "--self-test"], folder)
        _open_by_double_click(folder / "example.wyp", setup)
        _uninstall(folder, own_files)


def _upgrade(setup: Path, folder: Path, own_files: list[Path]) -> None:
    """Age the installation, then install over it."""
    stale = _HOME / FILES_FOLDER / "of an older version.dll"
    for file in (stale, *own_files):
        file.parent.mkdir(parents=True, exist_ok=True)
        file.touch()
    with winreg.CreateKey(winreg.HKEY_CURRENT_USER, _UNINSTALL_KEY) as key:
        winreg.SetValueEx(key, "DisplayVersion", 0, winreg.REG_SZ, "0.1.0")
    run([setup, "/S"], folder)
    upgraded = _registered(_UNINSTALL_KEY, "DisplayVersion") == VERSION
    expect(upgraded and not stale.exists(), "an upgrade leaves nothing of the older version")


def _open_by_double_click(project: Path, setup: Path) -> None:
    os.environ["WAVEYIELD_HOME"] = str(project.parent / "settings")
    if is_wine():  # whose shell ignores the file types of a single user
        kind = _registered(r"Software\Classes\.wyp")
        command = _registered(rf"Software\Classes\{kind}\shell\open\command") or ""
        subprocess.Popen(command.replace("%1", str(project)))
    else:
        os.startfile(project)
    expect(_soon(lambda: _window_titled(project.stem)), "a .wyp file opens in the window")
    refused = subprocess.run([setup, "/S"]).returncode != 0
    expect(refused and _WINDOW.exists(), "the installer leaves a running WaveYield alone")
    ctypes.windll.user32.PostMessageW(_window_titled(project.stem), _WM_CLOSE, 0, 0)
    expect(_soon(lambda: _is_writable(_WINDOW)), "the window closes")


def _uninstall(folder: Path, own_files: list[Path]) -> None:
    # The uninstaller returns at once, leaving the work to a copy of itself.
    subprocess.run([_HOME / "uninstall.exe", "/S"], cwd=folder, check=True)
    expect(_soon(lambda: _registered(_UNINSTALL_KEY, "DisplayName") is None), "it uninstalls")
    expect(not _SHORTCUT.exists() and _registered(r"Software\Classes\.wyp") is None, "its entries are gone")
    kept = all(file.exists() for file in own_files)
    expect(kept and list(_HOME.iterdir()) == own_files[:1], "the user's files are left, and nothing else")
    for file in own_files:
        file.unlink()
    _HOME.rmdir()


def _has_console(program: Path) -> bool:
    import pefile

    with pefile.PE(str(program), fast_load=True) as image:
        return image.OPTIONAL_HEADER.Subsystem == pefile.SUBSYSTEM_TYPE["IMAGE_SUBSYSTEM_WINDOWS_CUI"]


def _registered(key: str, name: str = "") -> str | None:
    try:
        with winreg.OpenKey(winreg.HKEY_CURRENT_USER, key) as opened:
            return winreg.QueryValueEx(opened, name)[0]
    except FileNotFoundError:
        return None


def _window_titled(words: str) -> int:
    user32, title, window = ctypes.windll.user32, ctypes.create_unicode_buffer(300), 0
    while window := user32.FindWindowExW(0, window, None, None):
        user32.GetWindowTextW(window, title, len(title))
        if title.value.startswith(words) and title.value.endswith("WaveYield"):
            break
    return window


def _is_writable(file: Path) -> bool:
    try:
        file.open("ab").close()
    except PermissionError:
        return False
    return True


def _soon(condition: Callable[[], object]) -> bool:
    deadline = time.monotonic() + 180
    while not condition() and time.monotonic() < deadline:
        time.sleep(0.5)
    return bool(condition())


if __name__ == "__main__":
    check(Path(sys.argv[1]))

"""Make .venv from the pinned versions, then open the example, or with `test` run every check.

Needs only the standard library, and must get as far as its version message on an old Python.
"""

from __future__ import annotations

import argparse
import ctypes
import hashlib
import importlib.util
import os
import shutil
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
LOCK = ROOT / "requirements.txt"
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if sys.platform == "win32" else "bin/python")
OLDEST_PYTHON = (3, 11)
APT = ["env", "DEBIAN_FRONTEND=noninteractive", "apt-get", "-qq", "-oDPkg::Lock::Timeout=300"]

# Shared library → its Debian package. Qt needs the first set even to draw a PNG, and both for a window.
DRAWING_LIBRARIES = {
    "libdbus-1.so.3": "libdbus-1-3",
    "libEGL.so.1": "libegl1",
    "libfontconfig.so.1": "libfontconfig1",
    "libfreetype.so.6": "libfreetype6",
    "libGL.so.1": "libgl1",
    "libglib-2.0.so.0": "libglib2.0-0",
    "libX11.so.6": "libx11-6",
    "libxkbcommon.so.0": "libxkbcommon0",
}
WINDOW_LIBRARIES = {
    "libX11-xcb.so.1": "libx11-xcb1",
    "libxcb-cursor.so.0": "libxcb-cursor0",
    "libxcb-icccm.so.4": "libxcb-icccm4",
    "libxcb-image.so.0": "libxcb-image0",
    "libxcb-keysyms.so.1": "libxcb-keysyms1",
    "libxcb-randr.so.0": "libxcb-randr0",
    "libxcb-render-util.so.0": "libxcb-render-util0",
    "libxcb-render.so.0": "libxcb-render0",
    "libxcb-shape.so.0": "libxcb-shape0",
    "libxcb-shm.so.0": "libxcb-shm0",
    "libxcb-sync.so.1": "libxcb-sync1",
    "libxcb-util.so.1": "libxcb-util1",
    "libxcb-xfixes.so.0": "libxcb-xfixes0",
    "libxcb-xkb.so.1": "libxcb-xkb1",
    "libxkbcommon-x11.so.0": "libxkbcommon-x11-0",
}


def main() -> int:
    parser = argparse.ArgumentParser(description="Set WaveYield up in .venv, then open its example.")
    parser.add_argument(
        "action",
        nargs="?",
        choices=["test", "setup"],
        help="test: run ruff, mypy, import-linter and pytest instead; setup: only set up",
    )
    action = parser.parse_args().action
    set_up()
    if action == "test":
        return run_checks()
    return 0 if action == "setup" else open_example()


def set_up() -> None:
    if sys.version_info < OLDEST_PYTHON:
        sys.exit(f"WaveYield needs Python 3.11 or newer, and this is {sys.version.split()[0]}.")
    if sys.platform == "linux":
        install_system_packages(missing_system_packages())
    make_environment()


def has_display() -> bool:
    if os.environ.get("QT_QPA_PLATFORM") in ("offscreen", "minimal"):
        return False
    return sys.platform != "linux" or bool(os.environ.get("DISPLAY") or os.environ.get("WAYLAND_DISPLAY"))


def missing_system_packages() -> list[str]:
    missing = missing_libraries({**DRAWING_LIBRARIES, **(WINDOW_LIBRARIES if has_display() else {})})
    # Debian ships Python without the part of `venv` that installs pip.
    if importlib.util.find_spec("ensurepip") is None and not _environment_works():
        missing.append(f"python3.{sys.version_info.minor}-venv")
    return missing


def missing_libraries(libraries: dict[str, str]) -> list[str]:
    return [package for library, package in libraries.items() if not _loads(library)]


def require_programs(programs: dict[str, str]) -> None:
    """`programs` maps each command to the Debian packages that provide it."""
    install_system_packages(
        [name for command in programs if not shutil.which(command) for name in programs[command].split()]
    )


def install_system_packages(packages: list[str]) -> None:
    """Install Debian packages if that needs no password. Otherwise stop, with the line to run."""
    if not packages:
        return
    names = " ".join(packages)
    if not shutil.which("apt-get"):
        sys.exit(
            f"Install your system's equivalents of these Debian packages, then run this again:\n  {names}"
        )
    prefix = root_prefix()
    if prefix is not None:
        _say(f"Installing system packages: {names}")
        apt = [*prefix, *APT]
        # One unreachable source fails the update, yet the packages may still be there to install.
        subprocess.call([*apt, "update"])
        if subprocess.call([*apt, "install", "-y", "--no-install-recommends", *packages]) == 0:
            return
    sys.exit(
        "Some system packages are missing. Run this line, then run this again:\n"
        f"  sudo apt-get update && sudo apt-get install -y {names}"
    )


def root_prefix() -> list[str] | None:
    """The words that run a command as root without a password, or None if there are none."""
    if sys.platform != "win32" and os.geteuid() == 0:
        return []
    return ["sudo", "-n"] if _succeeds(["sudo", "-n", "true"]) else None


def make_environment() -> None:
    """Bring .venv up to the lock. The stamp is written last, so an interrupted run is taken up again."""
    stamp = VENV / "installed-lock.sha256"
    wanted = hashlib.sha256(LOCK.read_bytes()).hexdigest()
    if not _environment_works():
        _say(f"Making {VENV}")
        if subprocess.call([sys.executable, "-m", "venv", "--clear", str(VENV)]):
            sys.exit(f"Could not make {VENV}. Is the folder writable?")
    if stamp.is_file() and stamp.read_text() == wanted:
        return
    _say("Installing the pinned packages. The first time takes a few minutes.")
    pip = [str(PYTHON), "-m", "pip", "--disable-pip-version-check", "install", "--quiet"]
    if subprocess.call([*pip, "--only-binary=:all:", "--requirement", str(LOCK)]):
        sys.exit(
            "Could not install the packages (pip's reason is above). Check the network, and that this is "
            "a 64-bit Python 3.11, 3.12 or 3.13, then run this again."
        )
    stamp.write_text(wanted)


def run_checks() -> int:
    # import-linter has no `-m` form, and its script would break if the checkout were moved.
    import_linter = "from importlinter.cli import lint_imports_command as run; run()"
    checks = {
        "ruff check": ["-m", "ruff", "check", "."],
        "ruff format": ["-m", "ruff", "format", "--check", "."],
        "mypy": ["-m", "mypy"],
        "import-linter": ["-X", "utf8", "-c", import_linter],
        "pytest": ["-m", "pytest", "-q"],
    }
    failed = []
    for name, words in checks.items():
        _say(f"== {name}")
        if _run_python(words):
            failed.append(name)
    _say(f"Failed: {', '.join(failed)}" if failed else "Every check passed.")
    return 1 if failed else 0


def open_example() -> int:
    if has_display():
        _say("Opening WaveYield on its synthetic example.")
        return _run_python(["main.py", "--example"])
    folder = ROOT / "example-report"
    _say("There is no display, so the synthetic example is assessed without a window.")
    status = _run_python(["main.py", "assess", "--example", "--out", str(folder), "--overwrite"])
    if status == 0:
        _say(f"\nThe example's PNG and CSV files are in {folder}")
    return status


def _run_python(words: list[str]) -> int:
    return subprocess.call([str(PYTHON), *words], cwd=ROOT)


def _environment_works() -> bool:
    return _succeeds([str(PYTHON), "-c", f"import pip, sys; sys.exit(sys.version_info < {OLDEST_PYTHON})"])


def _succeeds(command: list[str]) -> bool:
    try:
        return subprocess.run(command, capture_output=True).returncode == 0
    except OSError:
        return False


def _loads(library: str) -> bool:
    try:
        ctypes.CDLL(library)
    except OSError:
        return False
    return True


def _say(message: str) -> None:
    print(message, flush=True)


if __name__ == "__main__":
    try:
        sys.exit(main())
    except KeyboardInterrupt:
        sys.exit(130)

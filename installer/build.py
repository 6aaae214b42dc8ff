"""Freeze WaveYield and wrap it for the system that this runs on. The installers land in dist/."""

import argparse
import subprocess
import sys
from importlib import import_module
from pathlib import Path

if not __package__:
    sys.path[0] = str(Path(__file__).resolve().parent.parent)

from installer import bootstrap

_SYSTEMS = {"linux": "linux", "win32": "windows", "darwin": "macos"}


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--check", action="store_true", help="then install, self-test and remove the result")
    parser.add_argument(
        "--wine",
        type=Path,
        metavar="FOLDER",
        help="on Linux, build a Windows installer for testing, with a Wine prefix that is kept in FOLDER",
    )
    arguments = parser.parse_args()
    if Path(sys.prefix).resolve() != bootstrap.VENV.resolve():
        bootstrap.set_up()
        return subprocess.call([str(bootstrap.PYTHON), __file__, *sys.argv[1:]])
    try:
        if arguments.wine:
            return _build_under_wine(arguments.wine.resolve(), arguments.check)
        _build(arguments.check)
    except subprocess.SubprocessError as error:
        sys.exit(f"The build stopped: {error}")
    return 0


def _build(check: bool) -> None:
    from installer.freeze import freeze, work_folder

    name = _SYSTEMS[sys.platform]
    system = import_module(f"installer.{name}")
    system.require_tools()
    freeze(bootstrap.ROOT / "main.py", work_folder())
    installers = _announced(system.wrap(work_folder()))
    if check:
        import_module(f"installer.checks.{name}").check(*installers)


def _build_under_wine(folder: Path, check: bool) -> int:
    from installer import windows
    from installer.freeze import work_folder
    from installer.wine import Wine

    bootstrap.require_programs({"wine": "wine wine64", "makensis": "nsis"})
    if not bootstrap.has_display():
        sys.exit("Wine needs a display. Put `xvfb-run -a` before this command.")
    wine = Wine(folder)
    wine.prepare()
    wine.run_python(["-m", "installer.freeze"], bootstrap.ROOT)
    (setup,) = _announced(windows.wrap(work_folder("win32")))
    if check:
        wine.run_python(["-m", "installer.checks.windows", f"Z:{setup}"], bootstrap.ROOT)
    return 0


def _announced(installers: list[Path]) -> list[Path]:
    for path in installers:
        print(f"Built {path} ({path.stat().st_size / 1e6:.1f} MB)", flush=True)
    return installers


if __name__ == "__main__":
    sys.exit(main())

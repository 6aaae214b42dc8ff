"""What goes into the frozen program, and what is left out."""

import re
import subprocess
import sys
from collections.abc import Iterable
from pathlib import Path

from installer.bootstrap import DRAWING_LIBRARIES, ROOT, WINDOW_LIBRARIES

Entry = tuple[str, str, str]  # PyInstaller's: place in the bundle, source, kind

FILES_FOLDER = "waveyield-files"
WINDOW_PROGRAM = "waveyield-window"  # on Windows, where `waveyield` is the console command

# Imported by name inside other libraries, where PyInstaller cannot see it.
NAMED_MODULES = ["dask.array", "h5netcdf", "openpyxl", "scipy.io", "tzdata", "xarray.namedarray.daskmanager"]

# Reached only through optional imports of other libraries. A test holds our own imports to this list.
EXCLUDED_MODULES = [
    *(f"PySide6.Qt{name}" for name in ("DBus", "Network", "PrintSupport", "Qml", "Quick", "UiTools")),
    *(f"pyqtgraph.{name}" for name in ("examples", "jupyter", "opengl")),
    *(f"scipy.{name}" for name in ("cluster", "datasets", "fftpack", "odr", "signal", "stats")),
    *("distributed", "tornado", "psutil", "dask.dataframe", "dask.bag"),
    *("hypothesis", "mypy", "pytest", "_pytest", "pygments", "rich", "setuptools", "pkg_resources"),
    *("matplotlib", "IPython", "tkinter", "curses", "readline", "sqlite3", "pydoc_data"),
]

_EXCLUDED_FILES = re.compile(
    r"""
      PySide6/(Qt/)?translations/
    | PySide6/(Qt/)?plugins/(?!
          platforms/(lib)?q(xcb|windows|cocoa|offscreen)\.
        | imageformats/(lib)?q(svg|ico|jpeg)\.
        | platforminputcontexts/lib(compose|ibus)
        | platformthemes/libqxdgdesktopportal
        | iconengines/ | styles/ )
    | opengl32sw\.dll
    | (^|/)(ucrtbase|api-ms-win-[\w-]+)\.dll  # part of Windows since version 10
    | \.dist-info/(?!METADATA|entry_points)
    | \.(pyi|pxd|pyx|h|lib|a)$
    """,
    re.VERBOSE | re.IGNORECASE,
)

# Many desktops lack these small libraries, so they travel with the program.
_CARRIED = re.compile(r"libxcb-(cursor|icccm|image|keysyms|render-util|util)\.")
# Shared library → Debian package. These must match the machine's drivers and fonts, so its own are used.
HOST_LIBRARIES = {
    **DRAWING_LIBRARIES,
    **{name: package for name, package in WINDOW_LIBRARIES.items() if not _CARRIED.match(name)},
    "libexpat.so.1": "libexpat1",
    "libgcc_s.so.1": "libgcc-s1",
    "libgthread-2.0.so.0": "libglib2.0-0",
    "libstdc++.so.6": "libstdc++6",
    "libxcb.so.1": "libxcb1",
    "libz.so.1": "zlib1g",
    "libzstd.so.1": "libzstd1",
}


def own_modules() -> list[str]:
    """All of them, since commands and tabs are imported by name at run time."""
    files = (file for package in ("engine", "ui", "widgets") for file in (ROOT / package).rglob("*.py"))
    names = (".".join(file.relative_to(ROOT).with_suffix("").parts) for file in files)
    return sorted(name.removesuffix(".__init__") for name in names)


def own_data() -> list[tuple[str, str]]:
    """Each data file with its folder in the bundle."""
    return [
        (str(file), str(place / file.parent.relative_to(ROOT / source)))
        for source, place in (("resources", Path("resources")), ("docs", Path("resources/manual")))
        for file in sorted((ROOT / source).rglob("*"))
        if file.is_file() and file.suffix not in (".py", ".pyc")
    ]


def is_wanted(place: str) -> bool:
    return place not in HOST_LIBRARIES and not _EXCLUDED_FILES.search(place.replace("\\", "/"))


def trimmed(binaries: Iterable[Entry], data: Iterable[Entry]) -> tuple[list[Entry], list[Entry]]:
    """Drop the unwanted files, and with them the libraries that nothing else loads."""
    wanted = [entry for entry in binaries if is_wanted(entry[0])]
    unused = [entry for entry in wanted if _is_only_linked(entry)]
    kept = [entry for entry in wanted if entry not in unused]
    for _, source, _ in kept:  # the list grows as it is read
        needed = {name.lower() for name in linked_libraries(source)}
        kept += [entry for entry in unused if Path(entry[0]).name.lower() in needed and entry not in kept]
    places = {place for place, _, _ in kept}
    dropped = {place for place, _, _ in unused} - places
    return kept, [entry for entry in data if is_wanted(entry[0]) and entry[1] not in dropped]


def linked_libraries(binary: str | Path) -> set[str]:
    """The libraries that a file itself names."""
    if sys.platform == "linux":
        # PyInstaller would add those that they name in turn, which belong to the machine.
        return set(re.findall(r"NEEDED\s+(\S+)", elf_headers(binary)))
    from PyInstaller.depend.bindepend import get_imports

    return {Path(name).name for name, _ in get_imports(binary)}


def elf_headers(binary: str | Path) -> str:
    return subprocess.check_output(["objdump", "--private-headers", binary], text=True)


def _is_only_linked(entry: Entry) -> bool:
    """Is this a Qt or Linux system library, which is there only because some other file links to it?"""
    place = Path(entry[0])
    is_system = place.parent == Path() and ".so" in place.suffixes and not place.name.startswith("libpython")
    return entry[2] == "BINARY" and (is_system or place.name.startswith(("Qt6", "libQt6")))

import ast
from pathlib import Path

import pytest
from PySide6.QtGui import QImageReader

from installer import contents, icons
from installer.bootstrap import ROOT
from ui.commands import COMMANDS


def imported_names(file):
    for node in ast.walk(ast.parse(file.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            yield from (f"{node.module}.{alias.name}" for alias in node.names)


def test_the_program_imports_nothing_that_freezing_leaves_out():
    left_out = tuple(f"{name}." for name in contents.EXCLUDED_MODULES if name != "distributed")
    files = [file for package in ("engine", "ui", "widgets") for file in (ROOT / package).rglob("*.py")]
    clashes = [
        (file, name) for file in files for name in imported_names(file) if f"{name}.".startswith(left_out)
    ]
    assert files and clashes == []


def test_commands_and_data_that_are_found_by_name_are_frozen():
    assert {f"ui.commands.{name}" for name in COMMANDS} <= set(contents.own_modules())
    places = {(Path(folder) / Path(file).name).as_posix() for file, folder in contents.own_data()}
    assert {"resources/icons/waveyield.svg", "resources/manual/install.md"} <= places


@pytest.mark.parametrize(
    ("place", "wanted"),
    [
        ("PySide6/Qt/plugins/platforms/libqxcb.so", True),
        ("PySide6/Qt/plugins/platforms/libqoffscreen.so", True),
        ("PySide6/Qt/plugins/platforms/libqcocoa.dylib", True),
        (r"PySide6\plugins\platforms\qwindows.dll", True),
        (r"PySide6\plugins\imageformats\qsvg.dll", True),
        ("xarray-1.dist-info/entry_points.txt", True),
        ("libxcb-cursor.so.0", True),
        ("PySide6/Qt/plugins/platforms/libqvnc.so", False),
        (r"PySide6\opengl32sw.dll", False),
        ("ucrtbase.dll", False),
        ("libstdc++.so.6", False),
    ],
)
def test_which_files_are_kept(place, wanted):
    assert contents.is_wanted(place) == wanted


@pytest.mark.parametrize(("suffix", "widths"), [("ico", {16, 32, 48, 256}), ("icns", {128, 256, 512, 1024})])
def test_qt_reads_the_icon_files(qapp, tmp_path, suffix, widths):
    path = tmp_path / f"icon.{suffix}"
    path.write_bytes(getattr(icons, suffix)())
    reader = QImageReader(str(path))
    found = {reader.read().width() for index in range(reader.imageCount()) if reader.jumpToImage(index)}
    assert widths <= found

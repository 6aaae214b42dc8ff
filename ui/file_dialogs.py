"""Asking for files. Every dialog starts in the folder that was last used."""

from pathlib import Path

from PySide6.QtWidgets import QFileDialog, QWidget

from engine.files import safe_name
from ui.document import Document
from ui.preferences import preferences
from widgets.text import ask

ALL_FILES = "All files (*)"


def _folder() -> Path:
    return Path(str(preferences().value("folder", str(Path.home()))))


def _remembered(path: Path) -> Path:
    preferences().setValue("folder", str(path.parent))
    return path


def files_to_open(parent: QWidget, title: str, filters: str = ALL_FILES) -> list[Path]:
    names, _ = QFileDialog.getOpenFileNames(parent, title, str(_folder()), filters)
    return [_remembered(Path(name)) for name in names]


def file_to_open(parent: QWidget, title: str, filters: str = ALL_FILES) -> Path | None:
    name, _ = QFileDialog.getOpenFileName(parent, title, str(_folder()), filters)
    return _remembered(Path(name)) if name else None


def file_to_save(parent: QWidget, title: str, stem: str, suffix: str, kind: str) -> Path | None:
    """A path that ends in `suffix`. If the file exists, the user has agreed to replace it."""
    proposal = _folder() / f"{safe_name(stem)}{suffix}"
    name, _ = QFileDialog.getSaveFileName(parent, title, str(proposal), f"{kind} (*{suffix})")
    if not name:
        return None
    if name.lower().endswith(suffix):
        return _remembered(Path(name))
    path = Path(name + suffix)
    if path.exists() and not ask(parent, f"{path.name} already exists. Replace it?", "Replace"):
        return None
    return _remembered(path)


def folder_to_use(parent: QWidget, title: str) -> Path | None:
    name = QFileDialog.getExistingDirectory(parent, title, str(_folder()))
    return _remembered(Path(name)) if name else None


def add_wave_files(document: Document, parent: QWidget) -> None:
    from ui.importing import import_files

    if paths := files_to_open(parent, "Add wave files: tables, NetCDF, spectra or SWAN output"):
        import_files(document, paths, parent.window())

"""The folder of an export. It is filled aside and moved into place whole, so Cancel leaves no trace."""

import csv
import shutil
import uuid
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path, PurePosixPath

from engine.errors import InputError
from engine.files import explain, make_folder, safe_name, unique_name
from engine.report.csv_file import write_rows

PDF, HTML, INDEX = "report.pdf", "report.html", "index.csv"
_SUBFOLDERS = {".png": "figures", ".csv": "tables"}
_SPELLED = str.maketrans({"/": " per ", "%": "pct", "×": "x", "–": "-", ":": " -", "*": ""})
_LONGEST_SITE_NAME = 32


def holds_an_export(folder: Path) -> bool:
    """Whether exporting there could replace a file."""
    with suppress(OSError):
        if any((folder / name).exists() for name in (PDF, HTML, INDEX)):
            return True
        return any(next((folder / name).glob("*"), None) for name in _SUBFOLDERS.values())
    return False


class Staging:
    """Gives each file a path of its own that lies inside the folder, whatever the site is called."""

    def __init__(self, root: Path) -> None:
        self.root = root
        self.entries: dict[str, tuple[str, str]] = {}  # path in the folder → site and title

    def document(self, name: str) -> Path:
        self.entries[name] = ("", "Report")
        return self.root / name

    def path_for(self, site: str, title: str, suffix: str) -> Path:
        stem = safe_name(title.translate(_SPELLED))
        if site:
            stem = f"{safe_name(site[:_LONGEST_SITE_NAME])} - {stem}"
        taken = (name.removesuffix(suffix) for name in self.entries)
        name = unique_name(f"{_SUBFOLDERS[suffix]}/{stem}", taken) + suffix
        self.entries[name] = (site, title)
        (self.root / name).parent.mkdir(exist_ok=True)
        return self.root / name


def refuse_to_overwrite(folder: Path, cure: str = "Choose another folder.") -> None:
    if holds_an_export(folder):
        raise InputError(f"{folder} already holds a report, figures or tables. {cure}")


@contextmanager
def exporting(folder: Path, overwrite: bool, separator: str = ",") -> Iterator[Staging]:
    """Overwriting also removes the rest of the earlier export, which would be out of date."""
    if not overwrite:
        refuse_to_overwrite(folder)
    scratch = folder / f".export-{uuid.uuid4().hex[:8]}.part"
    new_folders: list[Path] = []
    try:
        new_folders = [each for each in (folder, *folder.parents) if not each.exists()]
        make_folder(folder)
        staging = Staging(scratch / "new")
        staging.root.mkdir(parents=True)
        yield staging
        listing = [[name, *about] for name, about in staging.entries.items()]
        write_rows(staging.root / INDEX, [["File", "Site", "Title"], *listing], separator)
        if not overwrite:
            refuse_to_overwrite(folder)
        _move_in(staging, folder, scratch)
    except OSError as error:
        raise InputError(f"Could not export to {folder}: {explain(error)}. No file was changed.") from error
    finally:
        shutil.rmtree(scratch, ignore_errors=True)
        with suppress(OSError):
            for each in new_folders:
                each.rmdir()


def _move_in(staging: Staging, folder: Path, attic: Path) -> None:
    """All or nothing: a file that another program holds open undoes the moves made so far."""
    names = [*staging.entries, INDEX]
    moved: list[tuple[Path, Path]] = []

    def move(source: Path, target: Path) -> None:
        target.parent.mkdir(exist_ok=True)
        source.rename(target)
        moved.append((source, target))

    try:
        for number, name in enumerate([*_earlier_files(folder), *names]):
            if (folder / name).is_file():
                move(folder / name, attic / str(number))
        for name in names:
            move(staging.root / name, folder / name)
    except OSError:
        for source, target in reversed(moved):
            target.rename(source)
        raise


def _earlier_files(folder: Path) -> list[str]:
    """What the folder's index lists, as far as an export could have written it."""
    try:
        lines = (folder / INDEX).read_text(encoding="utf-8-sig").splitlines()
        rows = list(csv.reader(lines[1:], delimiter=";" if lines[0].startswith("File;") else ","))
    except (OSError, UnicodeError, IndexError, csv.Error):
        return []
    paths = [PurePosixPath(row[0]) for row in rows if row and "\\" not in row[0]]
    return [
        str(path)
        for path in paths
        if str(path) in (PDF, HTML) or path.parts == (_SUBFOLDERS.get(path.suffix), path.name)
    ]

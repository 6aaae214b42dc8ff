"""Any small CSV file, workbook or pasted text as a grid of cells."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import chain
from pathlib import Path

from engine.errors import InputError
from engine.readers.data_file import DataFile, is_workbook, plain_file, unpack
from engine.readers.decoding import decode, looks_binary
from engine.readers.limits import MOST_GRID_BYTES
from engine.readers.numbers import decimal_mark, to_number
from engine.readers.separators import find_separator, split_line
from engine.readers.workbook import open_sheets, refuse_other_spreadsheets

_MOST_CELLS = 2_000_000


@dataclass(frozen=True)
class Cells:
    """Stripped text, in rows of one length. Blank rows are kept, so `rows[n]` is line n + 1."""

    name: str  # for messages
    rows: Sequence[Sequence[str]]
    decimal: str | None  # None if the file does not settle it
    sheet: str = ""
    separator: str = ""  # between blanks, a short row may lack cells anywhere

    def number(self, cell: str) -> float | None:
        """The number in a cell, or None if it is blank or text."""
        value = to_number(cell, self.decimal or ".")
        if self.decimal is None and "," in cell and value != to_number(cell, ","):
            raise InputError(
                f'{self.name}: "{cell}" may have a decimal comma or a thousands separator. '
                "Save the numbers without thousands separators, or with a decimal point."
            )
        return value


def make_cells(
    name: str, rows: Iterable[Sequence[str]], sheet: str = "", decimal: str = "", separator: str = ""
) -> Cells:
    kept: list[list[str]] = []
    width = 0
    for row in rows:
        kept.append(list(row))
        while kept[-1] and not kept[-1][-1]:
            kept[-1].pop()
        width = max(width, len(kept[-1]))
        if len(kept) * max(width, 1) > _MOST_CELLS:
            raise InputError(
                f"{name} has more than the limit of {_MOST_CELLS:,} cells for a table of this kind."
            )
    while kept and not kept[-1]:
        kept.pop()
    padded = [row + [""] * (width - len(row)) for row in kept]
    has_comma = any("," in "".join(row) for row in kept)
    mark = decimal or (decimal_mark(chain.from_iterable(kept)) if has_comma else ".")
    # Semicolons are what a spreadsheet writes where the comma is the decimal mark.
    return Cells(name, padded, mark or ("," if separator == ";" else None), sheet, separator)


def parse_cells(text: str, name: str = "The pasted text") -> Cells:
    """Text with any usual separator and either decimal mark."""
    lines = decode(text.encode(errors="replace")).split("\n")
    separator = find_separator(lines)
    return make_cells(name, (split_line(line, separator) for line in lines), separator=separator)


def read_sheets(path: Path) -> list[Cells]:
    """One grid for a text file, or one for each filled sheet of a workbook or member of an archive."""
    grids = [grid for file in unpack(plain_file(path)) for grid in _grids(file) if grid.rows]
    if not grids:
        raise InputError(f"{path.name} is empty.")
    return grids


def read_cells(path: Path) -> Cells:
    """A text file, or the first filled sheet of a workbook."""
    return read_sheets(path)[0]


def _grids(file: DataFile) -> list[Cells]:
    refuse_other_spreadsheets(file)
    if is_workbook(file):
        with open_sheets(file) as sheets:
            return [make_cells(file.name, rows, title) for title, (rows, _) in sheets.items()]
    with file.open() as stream:
        data = b"" if file.size > MOST_GRID_BYTES else stream.read(MOST_GRID_BYTES + 1)
    if max(file.size, len(data)) > MOST_GRID_BYTES:
        raise InputError(
            f"{file.name} is over the limit of {MOST_GRID_BYTES >> 20} MB for a table of this kind."
        )
    text = decode(data)
    if looks_binary(text):
        raise InputError(f"{file.name} is neither text nor an .xlsx workbook. Save it as one of those.")
    return [parse_cells(text, file.name)]

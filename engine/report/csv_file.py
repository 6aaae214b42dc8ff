"""CSV that a spreadsheet opens correctly, with users' text left as text."""

import csv
import math
from collections.abc import Iterable, Sequence
from pathlib import Path

from engine.files import replacing
from engine.report.table import Cell, Table

_BUFFER_BYTES = 1 << 20  # a stream of small writes starves the window's thread of the interpreter
_FORMULA_STARTS = ("=", "+", "-", "@")


def as_text(text: str) -> str:
    """Text that a spreadsheet will not run as a formula."""
    return f"'{text}" if text.lstrip().startswith(_FORMULA_STARTS) or text[:1] in ("\t", "\r") else text


def _field(cell: Cell, decimal_mark: str) -> str:
    if isinstance(cell, str):
        return as_text(cell)
    if cell is None or not math.isfinite(cell):
        return ""
    return f"{cell:.12g}".replace(".", decimal_mark)


def write_rows(path: Path, rows: Iterable[Sequence[Cell]], separator: str = ",") -> None:
    """UTF-8 with the mark that Excel needs for accents. Semicolons come with decimal commas."""
    decimal_mark = "," if separator == ";" else "."
    with (
        replacing(path) as scratch,
        scratch.open("w", _BUFFER_BYTES, encoding="utf-8-sig", newline="") as stream,
    ):
        writer = csv.writer(stream, delimiter=separator)
        writer.writerows([_field(cell, decimal_mark) for cell in row] for row in rows)


def write_table(path: Path, table: Table, separator: str = ",") -> None:
    write_rows(path, [table.columns, *table.rows], separator)

"""The cells of a matrix as people write them: blanks or dashes for zero, and either thousands separator."""

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise, zip_longest

import numpy as np

from engine.arrays import Floats
from engine.errors import InputError
from engine.readers.cells import Cells
from engine.readers.numbers import to_number
from engine.readers.separators import SPACES

MOST_BINS = 200  # along one axis

_LARGEST_VALUE = 1e12
_MIDWAY = math.sqrt(1000)  # as a ratio, between the two readings of 1,190
_ZERO = re.compile(r"[-–—−‒_.]*")
_UNTESTED = {"nan", "na", "n/a", "#n/a", "n.a.", "?", "untested"}
_READS_BOTH_WAYS = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")


def is_value(cell: str) -> bool:
    """Whether a cell that is not blank could stand in a matrix."""
    text = cell.removesuffix("%")
    return bool(cell) and (
        to_number(text) is not None or bool(_ZERO.fullmatch(cell)) or cell.casefold() in _UNTESTED
    )


def settle_thousands(cells: Cells) -> Cells:
    """Take 1,190 or 1.190 for thousands where no number has a fraction, and they follow on from 840, 900."""
    numbers = {cell: value for row in cells.rows for cell in row if (value := to_number(cell)) is not None}
    marked = [cell for cell in numbers if not cell.isdigit()]
    if not marked or not all(map(_READS_BOTH_WAYS.fullmatch, marked)) or len({c[-4] for c in marked}) > 1:
        return cells
    if votes := list(_votes_for_thousands(cells.rows)):
        thousands = 2 * sum(votes) > len(votes)
    else:
        largest_plain = max((value for cell, value in numbers.items() if cell.isdigit()), default=0.0)
        thousands = min(int(cell[:-4] + cell[-3:]) for cell in marked) <= 3 * largest_plain
    return replace(cells, decimal="." if marked[0][-4] == "," else ",") if thousands else cells


def _votes_for_thousands(rows: Sequence[Sequence[str]]) -> Iterator[bool]:
    """For each such cell beside a whole number too large for an axis: whether it is nearer as thousands."""
    for line in (*rows, *zip_longest(*rows, fillvalue="")):
        for pair in pairwise(line):
            for cell, beside in (pair, pair[::-1]):
                if _READS_BOTH_WAYS.fullmatch(cell) and beside.isdecimal() and float(beside) > _MIDWAY:
                    yield float(beside) > _MIDWAY * float(cell.replace(",", "."))


def where(cells: Cells, row: int | None = None, column: int | None = None) -> str:
    """The start of a message."""
    parts = [cells.name, f"sheet “{cells.sheet}”"][: 2 if cells.sheet else 1]
    parts += [f"{name} {at + 1}" for name, at in (("row", row), ("column", column)) if at is not None]
    return ", ".join(parts)


def read_value(cells: Cells, row: int, column: int) -> float:
    cell = cells.rows[row][column]
    if _ZERO.fullmatch(cell):
        return 0.0
    if cell.casefold() in _UNTESTED:
        return math.nan
    value = cells.number(cell.removesuffix("%"))
    if value is None or not 0 <= value <= _LARGEST_VALUE:
        raise InputError(
            f"{where(cells, row, column)}: “{cell[:40]}” is not a number from 0 to 1e12. "
            "Use a blank or a dash for no output, and nan for an untested cell."
        )
    return value + 0.0


def read_values(cells: Cells, rows: Sequence[int], columns: Sequence[int]) -> Floats:
    if max(len(rows), len(columns)) > MOST_BINS:
        raise InputError(f"{where(cells)}: a matrix has at most {MOST_BINS} rows and {MOST_BINS} columns.")
    for row in rows:
        if cells.separator == SPACES and not cells.rows[row][columns[-1]]:
            raise InputError(
                f"{where(cells, row)} has fewer values than the others, and spaces do not show which cells "
                "are empty. Put a 0 or a dash in each empty cell."
            )
    return np.array([[read_value(cells, row, column) for column in columns] for row in rows])

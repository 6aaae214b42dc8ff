"""Finding a table with bins along both sides in a grid of cells."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from engine.readers.bin_labels import parse_bin_label
from engine.readers.cells import Cells, make_cells

_FEWEST_BINS = 2
_FARTHEST_CORNER = 200, 8  # row, column
_MOST_BINS, _MOST_TABLES = 400, 20

Rows = Sequence[Sequence[str]]


@dataclass(frozen=True)
class BinnedTable:
    row_labels: list[str]
    column_labels: list[str]
    body: list[list[str]]
    line: int  # of the column labels, from 1
    near: list[str]  # the text in its corner and along its edges, the corner first
    rest: Rows  # the rows after it
    stray: str | None = None  # a cell among the labels that is not one


def find_binned_table(cells: Cells, rows: Rows) -> BinnedTable | None:
    """The first one in `rows`. Its column labels may be above it or below it."""
    for ordered in (rows, rows[::-1]):
        for top in range(min(len(ordered) - _FEWEST_BINS, _FARTHEST_CORNER[0])):
            for left in range(1, min(len(ordered[top]), _FARTHEST_CORNER[1])):
                if table := _table_at(ordered, top, left, cells.decimal):
                    return table
    return None


def binned_tables(cells: Cells) -> list[BinnedTable]:
    """Those that stand one under another, such as one for each month."""
    tables: list[BinnedTable] = []
    rows: Rows = cells.rows
    while len(tables) < _MOST_TABLES and (table := find_binned_table(cells, rows)):
        tables.append(replace(table, line=table.line + len(cells.rows) - len(rows)))
        rows = table.rest
    return tables


def realigned(cells: Cells) -> Cells:
    """Cells that were split at blanks, with each range in one cell, and one cell in the corner."""
    rows = [re.sub(r"(?<=\d) (-|–|to) (?=\d)", "-", " ".join(row), count=1).split() for row in cells.rows]
    for place, (row, below) in enumerate(pairwise(cells.rows)):
        words = re.sub(r"(?<=\d) (-|–|to) (?=\d)", "-", " ".join(row)).split()
        start = next(
            (at for at, word in enumerate(words) if parse_bin_label(word, cells.decimal)), len(words)
        )
        labels = _run(words[start:], cells.decimal)
        if len(labels) > _FEWEST_BINS and len(labels) < len(rows[place + 1]) and any(below):
            rows[place] = [" ".join(words[:start]), *words[start:]]
            break
    return make_cells(cells.name, rows, cells.sheet, cells.decimal or "", cells.separator)


def _table_at(rows: Rows, top: int, left: int, decimal: str | None) -> BinnedTable | None:
    columns = _run(rows[top][left:], decimal)
    # Some programs write 0 in the corner. With few columns, that is more likely a row of a series.
    zero_corner = list(rows[top][:left]) == ["0"] and len(columns) > 4
    if len(columns) < _FEWEST_BINS:
        return None
    if not zero_corner and any(parse_bin_label(cell, decimal) for cell in rows[top][:left]):
        return None
    first = top + 1
    if first < len(rows) and _are_upper_edges(columns, rows[first][left:], decimal):
        columns = [f"{low} - {high}" for low, high in zip(columns, rows[first][left:], strict=False)]
        first += 1
    while (
        first < min(top + 4, len(rows))
        and not any(rows[first][left:])
        and not parse_bin_label(rows[first][left - 1], decimal)
    ):
        first += 1
    labels = _run([row[left - 1] for row in rows[first:]], decimal)
    if len(labels) < _FEWEST_BINS:
        return None
    body = rows[first : first + len(labels)]
    beyond = [rows[top][left + len(columns) :], [row[left - 1] for row in rows[first + len(labels) :]]]
    strays = [
        line[0]
        for line, axis in zip(beyond, (columns, labels), strict=True)
        if _continues(line, axis, decimal)
    ]
    if left > 1 and _are_upper_edges([row[left - 2] for row in body], labels, decimal):
        labels = [f"{row[left - 2]} - {high}" for row, high in zip(body, labels, strict=True)]
    near = [cell for row in rows[top:first] for cell in row[:left][::-1]]
    near += [cell for row in rows[max(top - 2, 0) : top][::-1] if sum(map(bool, row)) <= 3 for cell in row]
    near += [cell for row in body for cell in row[: left - 1]]
    return BinnedTable(
        labels,
        columns,
        [list(row[left : left + len(columns)]) for row in body],
        top + 1,
        [cell for cell in near if cell and not parse_bin_label(cell, decimal)],
        rows[first + len(labels) :],
        strays[0] if strays else None,
    )


def _run(cells: Sequence[str], decimal: str | None) -> list[str]:
    """The first cells, for as long as they are labels that rise, or fall, in steps of like size."""
    places: list[float] = []
    for cell in cells[:_MOST_BINS]:
        ends = parse_bin_label(cell, decimal) if cell else None
        if ends is None:
            break
        low, high = ends
        place = high - 1e-6 if math.isinf(low) else low + 1e-6 if math.isinf(high) else (low + high) / 2
        if places and (
            place == places[-1] or (len(places) > 1 and (place > places[-1]) != (places[1] > places[0]))
        ):
            return []
        places.append(place)
    return list(cells[: len(places)])


def _continues(beyond: Sequence[str], labels: Sequence[str], decimal: str | None) -> bool:
    """Whether the labels go on after the cell that stopped them."""
    return len(beyond) > 1 and len(_run([*labels[-2:], beyond[1]], decimal)) == 3


def _are_upper_edges(lows: Sequence[str], highs: Sequence[str], decimal: str | None) -> bool:
    """Whether two lines of labels are "from" and "to"."""
    starts, ends = ([parse_bin_label(cell, decimal) for cell in line[: len(lows)]] for line in (lows, highs))
    return None not in starts and None not in ends and starts[1:] == ends[:-1]

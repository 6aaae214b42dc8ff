"""Finding labelled tables in a grid of cells, wherever they stand and whichever way they run."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from engine.arrays import Floats
from engine.devices.matrix_cells import MOST_BINS, is_value, read_value, read_values, settle_thousands, where
from engine.devices.matrix_words import axis_named, hs_factor
from engine.errors import InputError
from engine.readers.bin_labels import bin_axis, parse_bin_label
from engine.readers.cells import Cells
from engine.readers.separators import SPACES

_SUMMARY = re.compile(r"\W*(total|sum|soma|suma|all|max|min|mean|average|avg|σ|∑)", re.IGNORECASE)
_HIGHEST_HS, _LONGEST_PERIOD = 50.0, 60.0
_MOST_CELLS, _MOST_ROWS, _MOST_TABLES = 150_000, 2000, 40


@dataclass(frozen=True, eq=False)
class FoundTable:
    """Rows are Hs in m and columns are period, both rising. The values are as written."""

    hs: Floats
    period: Floats
    values: Floats
    axis_titles: str  # the words in its corner and along its axes
    titles: tuple[str, ...]  # the other lines of text that go with it
    percent_signs: bool = False


def find_tables(cells: Cells, zero_corner: bool = True) -> list[FoundTable]:
    """With `zero_corner`, a 0 may stand between the axes, as programs that write only numbers put it."""
    if len(cells.rows) * len(cells.rows[0] if cells.rows else ()) > _MOST_CELLS:
        raise InputError(f"{where(cells)} has over {_MOST_CELLS:,} cells, too many for a power matrix.")
    cells = settle_thousands(cells)
    if listed := _from_list(cells):
        return [listed]
    if len(cells.rows) > _MOST_ROWS:
        raise InputError(f"{where(cells)} has over {_MOST_ROWS:,} rows, too many for a power matrix.")
    grid = _Grid(cells)
    blocks = grid.blocks(range(len(cells.rows))) or grid.blocks(range(len(cells.rows))[::-1])
    if not blocks and zero_corner:
        rows = [list(row) for row in cells.rows]
        first = next((row for row in rows if len(row) > 2 and all(map(is_value, row[:3]))), [""])
        if first[0].casefold() in ("0", "0.0", "0,0", "0.00", "0,00", "0.000"):
            first[0] = ""
            return find_tables(replace(cells, rows=rows), zero_corner=False)
    return [grid.table(block, blocks) for block in blocks]


@dataclass(frozen=True)
class _Block:
    header: int
    labels: range  # the columns of the header's labels
    columns: range  # of the values; the row labels stand just before
    rows: tuple[int, ...]


@dataclass(frozen=True)
class _Grid:
    cells: Cells

    @cached_property
    def is_label(self) -> list[list[bool]]:
        distinct = {cell for row in self.cells.rows for cell in row}
        known = {cell: parse_bin_label(cell) is not None for cell in distinct}
        return [[known[cell] for cell in row] + [False] for row in self.cells.rows]

    def label_runs(self, row: int) -> Iterator[range]:
        bounds = np.flatnonzero(np.diff([False, *self.is_label[row]])).tolist()
        runs = map(range, bounds[::2], bounds[1::2])
        return (run for run in runs if len(run) > 1)

    def blocks(self, order: range) -> list[_Block]:
        """Each table whose header comes before its body in this order of rows."""
        found: list[_Block] = []
        taken: dict[int, int] = {}  # row → the last column that is in a table
        for position, row in enumerate(order):
            for labels in self.label_runs(row):
                if labels[0] <= taken.get(row, -1):
                    continue
                if block := self._block(row, labels, order[position + 1 :]):
                    found.append(block)
                    taken |= dict.fromkeys(block.rows, block.columns[-1])
                if len(found) > _MOST_TABLES:
                    raise InputError(
                        f"{where(self.cells)} is not a matrix, or holds over {_MOST_TABLES} of them."
                    )
            if not found and self._is_data(row):
                break
        return found

    def _is_data(self, row: int) -> bool:
        """Whether a row is all values, so that no header can follow before the table that it belongs to."""
        return self.is_label[row][0] and sum(map(is_value, self.cells.rows[row])) > 2

    def _block(self, header: int, labels: range, below: range) -> _Block | None:
        text = self.cells.rows
        if any(self.is_label[header][max(labels[0] - 2, 0) : labels[0]]) and self.cells.separator != SPACES:
            return None
        first = next(
            (
                row
                for row in below[:4]
                if any(self.is_label[row][max(labels[0] - MOST_BINS, 0) : labels[0] + 1])
            ),
            None,
        )
        if first is None:
            return None
        side = labels[0] - 1
        if side < 0 or self.cells.separator == SPACES:
            # A header with no corner, or with a corner of several words, does not stand over its columns.
            side = 0
            if labels[0] == 0 and not self._one_longer(below[:MOST_BINS], len(labels)):
                return None
        if not self.is_label[first][side]:
            return None
        columns = range(side + 1, side + 1 + len(labels))
        rows: list[int] = []
        for row in below[: 3 * MOST_BINS]:
            if self.is_label[row][side]:
                if labels[0] == 0 and rows and text[row] == text[header]:
                    break
                rows.append(row)
            elif sum(map(is_value, text[row][columns[0] : columns[-1] + 2])) > 1 and (
                rows or any(self.is_label[row])
            ):
                if _SUMMARY.match(text[row][side]) or text[row][side] == text[header][side] != "":
                    break
                if not rows or row - below.step != rows[-1]:
                    break
                raise InputError(
                    f"{where(self.cells, row, side)}: “{text[row][side][:40]}” is not an Hs or a period. "
                    "Give each row its label, or leave a blank row before another table."
                )
        return _Block(header, labels, columns, tuple(rows)) if len(rows) > 1 else None

    def _one_longer(self, rows: range, count: int) -> bool:
        last = [self.cells.rows[row][count : count + 1] for row in rows if self.is_label[row][0]]
        return bool(last) and all(each and each[0] for each in last)

    def table(self, block: _Block, every: Sequence[_Block]) -> FoundTable:
        text, side = self.cells.rows, block.columns[0] - 1
        self._refuse_strays(block, every)
        values = read_values(self.cells, block.rows, block.columns)
        decimal = self.cells.decimal
        across, down = (
            bin_axis(labels, place, decimal).centres
            for labels, place in (
                ([text[block.header][at] for at in block.labels], where(self.cells, block.header)),
                ([text[row][side] for row in block.rows], where(self.cells, column=side)),
            )
        )
        step = 1 if block.rows[0] > block.header else -1
        over = block.header - step
        above = text[over][block.columns[0] : block.columns[-1] + 1] if 0 <= over < len(text) else []
        beside = [text[row][side - 1] for row in block.rows if side]
        beside += [text[row][side] for row in range(block.header + step, block.rows[0], step)]
        corner = text[block.header][max(side - 1, 0) : block.labels[0]]
        corner_text, across_text, down_text = (
            " ".join(filter(None, words))
            for words in (
                corner,
                [*above, *(text[block.header][at] for at in block.labels[:1])],
                [*beside, text[block.rows[0]][side]],
            )
        )
        titles = self._titles(block, every)
        factor = hs_factor(" ".join([corner_text, across_text, down_text, *titles]))
        if _rows_are_periods(down, across, factor, (corner_text, down_text, across_text), where(self.cells)):
            down, across, values = across, down, values.T
        rows, columns = np.argsort(down), np.argsort(across)
        return FoundTable(
            down[rows] * factor,
            across[columns],
            values[np.ix_(rows, columns)],
            "; ".join([corner_text, across_text, down_text]),
            titles,
            any(text[row][column].endswith("%") for row in block.rows for column in block.columns),
        )

    def _refuse_strays(self, block: _Block, every: Sequence[_Block]) -> None:
        """Values just beyond the table, which would otherwise be lost without a word."""
        text, after, side = self.cells.rows, block.columns[-1] + 1, block.columns[0] - 1
        heading = "".join(text[block.header][block.labels[-1] + 1 :][:1])
        if after > len(text[0]):
            raise InputError(f"{where(self.cells, block.header)} has more labels than the rows have values.")
        corner = text[block.header][side]
        if side and all(self.is_label[row][side - 1] for row in block.rows) and not axis_named(corner):
            raise InputError(
                f"{where(self.cells, block.header, side)}: “{corner[:40]}” is not an Hs or a period. "
                "Keep one column of labels, and a label above each other column."
            )
        for row in block.rows:
            if after < len(text[row]) and is_value(text[row][after]) and not _SUMMARY.match(heading):
                raise InputError(
                    f"{where(self.cells, row, after)}: “{text[row][after]}” has no Hs or period above it. "
                    "Give each column its label, and put no spaces inside numbers."
                )
        taken = {row for each in every for row in (each.header, *each.rows)}
        for row, cells in enumerate(text):
            values = sum(map(is_value, cells[side : after + 1]))
            if row in taken or _SUMMARY.match(cells[side]):
                continue
            if values >= max(len(block.columns), 3) or (values > 2 and self.is_label[row][side]):
                raise InputError(
                    f"{where(self.cells, row)} is cut off from the table, or a label next to it is mistyped. "
                    "Keep one row of labels, and a label at the start of each other row."
                )

    def _titles(self, block: _Block, every: Sequence[_Block]) -> tuple[str, ...]:
        """The text since the table before; after a lone table, the text below it too."""
        start = max((max(each.rows) + 1 for each in every if max(each.rows) < block.header), default=0)
        end = len(self.cells.rows) if len(every) == 1 else max(block.header, block.rows[0])
        rows = [row for row in range(start, end) if row != block.header and row not in block.rows]
        if start:
            first = every[0].header
            rows += [row for row in range(first) if row not in rows]
        lines = [row for row in (self.cells.rows[row] for row in rows) if sum(map(is_value, row)) < 3]
        return tuple(" ".join(filter(None, row)) for row in lines if any(row))


def _rows_are_periods(
    down: Floats, across: Floats, factor: float, titles: tuple[str, str, str], place: str
) -> bool:
    """By what is possible, then by a title along an axis, then by size: periods are the larger numbers."""
    as_written, transposed = (
        hs.max() * factor <= _HIGHEST_HS and period.max() <= _LONGEST_PERIOD
        for hs, period in ((down, across), (across, down))
    )
    if not (as_written or transposed):
        raise InputError(
            f"{place}: the axes reach {down.max():g} and {across.max():g}, which are not Hs in m and periods "
            "in s. Put Hs down the first column and the periods along the first row."
        )
    if as_written != transposed:
        return transposed
    corner, down_name, across_name = (axis_named(title) for title in titles)
    if down_name in (["hs"], ["period"]) and down_name != across_name:
        return down_name == ["period"]
    if across_name in (["hs"], ["period"]) and across_name != down_name and factor != 1.0:
        return across_name == ["hs"]
    longer = down.mean() / across.mean()
    if factor == 1.0 and not 1 / 1.3 < longer < 1.3:
        return bool(longer > 1)
    if corner:
        return corner[0] == "period"
    if len(across_name) == 1:
        return across_name == ["hs"]
    raise InputError(f"{place}: which axis is Hs? Name the rows, then the columns, in the corner: “Hs / Te”.")


def _from_list(cells: Cells) -> FoundTable | None:
    """A table written as three columns: Hs, period and value. Pairs that it leaves out are untested."""
    for header, row in enumerate(cells.rows[:50]):
        filled = [column for column, cell in enumerate(row) if cell]
        if len(filled) != 3 or any(parse_bin_label(row[column]) for column in filled):
            continue
        named = {"".join(axis_named(row[column])): column for column in filled}
        if set(named) != {"hs", "period", ""}:
            continue
        rows = [at for at in range(header + 1, len(cells.rows)) if any(cells.rows[at])]
        triples = [[read_value(cells, at, named[name]) for name in ("hs", "period", "")] for at in rows]
        points = np.array(triples).reshape(-1, 3)
        (hs, down), (period, across) = (np.unique(axis, return_inverse=True) for axis in points.T[:2])
        if max(len(hs), len(period)) > MOST_BINS or len(set(zip(down, across, strict=True))) < len(rows):
            raise InputError(
                f"{where(cells)}: list each Hs and period pair once, with at most {MOST_BINS} of each."
            )
        values = np.full((len(hs), len(period)), np.nan)
        values[down, across] = points[:, 2]
        titles = tuple(" ".join(filter(None, each)) for each in cells.rows[:header] if any(each))
        return FoundTable(hs * hs_factor(row[named["hs"]]), period, values, "; ".join(row), titles)
    return None

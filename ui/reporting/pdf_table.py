"""A table on pages. One that fits a page is never split; a wide one is cut into groups of columns."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from PySide6.QtGui import QPainter

from engine.report.table import Table, figure
from ui.reporting.slabs import HEIGHT, WIDTH, Slab, Style, fill, kept

_SIZES = (12, 11)  # the smaller only where it saves cutting the table
_PAD_ACROSS, _PAD_DOWN = 5.0, 2.6
_WIDEST_WORD = 110.0  # a longer one is broken
_WIDEST_UNWRAPPED = 100.0
_WIDEST_LABEL = 170.0
_TALLEST_UNSPLIT = 0.8 * HEIGHT
_STEP = 4.0
_FEWEST_ROWS = 4  # on either side of a page break
_MOST_LINES = 20  # in a cell
_MARKED = "#dcecf6"


@dataclass(frozen=True)
class _Column:
    number: int
    words: bool
    indent: float  # wider for words that follow figures
    least: float  # widths, with the padding
    needs: np.ndarray  # of each cell, to stay on one line


class _Setter:
    def __init__(self, table: Table, size: int) -> None:
        self.table = table
        self.plain, self.bold, self.muted = Style(size), Style(size, bold=True), Style(size, "#78818c")
        self.head, self.caption = Style(size - 1, bold=True), Style(13, bold=True)
        self.cells = [[figure(cell) for cell in row] for row in table.rows]

    def columns(self) -> Iterator[_Column]:
        for number, words in enumerate(self.table.text_columns):
            texts = [(self.style(row, number), cells[number]) for row, cells in enumerate(self.cells)]
            needs = np.array([style.width(text) for style, text in texts])
            heading = self.table.columns[number]
            word = max(map(self.head.width, heading.replace(" %", "_%").split()), default=0.0)
            least = max(
                min(needs.max(initial=0.0), _WIDEST_LABEL if number == 0 else _WIDEST_UNWRAPPED),
                min(max(word, self.head.width(heading) / 3.2), _WIDEST_WORD),
            )
            indent = _PAD_ACROSS * (2 if words and number and not self.table.text_columns[number - 1] else 1)
            padding = indent + _PAD_ACROSS
            yield _Column(number, words, indent, least + padding, needs + padding)

    def style(self, row: int, column: int) -> Style:
        if (row, column) in self.table.marked:
            return self.bold
        return self.muted if row in self.table.muted else self.plain

    def row(self, row: int | None, columns: list[_Column], widths: list[float], top: float = 0.0) -> Slab:
        """With no row number, the headings."""
        styles = [self.head if row is None else self.style(row, each.number) for each in columns]
        texts = self.table.columns if row is None else self.cells[row]
        wrapped = [
            _cut(style.wrap(texts[each.number], width - each.indent - _PAD_ACROSS))
            for each, style, width in zip(columns, styles, widths, strict=True)
        ]
        most = max(len(lines) for lines in wrapped)
        height, x = most * styles[0].leading + 2 * _PAD_DOWN, 0.0
        marks = [fill(0, top, WIDTH, height, "window")] if row is None else []
        for each, style, width, lines in zip(columns, styles, widths, wrapped, strict=True):
            if (row, each.number) in self.table.marked:
                marks.append(fill(x, top, width, height, _MARKED))
            y = top + _PAD_DOWN + ((most - len(lines)) * style.leading if row is None else 0.0)
            edge = x + each.indent if each.words else x + width - _PAD_ACROSS
            marks.append(style.text(lines, edge, y, "left" if each.words else "right"))
            x += width
        marks.append(fill(0, top + height - 0.7, WIDTH, 0.7, "grey" if row is None else "grid"))
        return Slab(top + height, marks)

    def lean_row(self, row: int, columns: list[_Column], widths: list[float]) -> Slab:
        """Set again when it is painted: so many marks, kept, would make garbage collection slow."""

        def paint(painter: QPainter) -> None:
            for mark in self.row(row, columns, widths).marks:
                mark(painter)

        return Slab(self.row(row, columns, widths).height, [paint])

    def heading(self, title: str, columns: list[_Column], widths: list[float]) -> Slab:
        lines = self.caption.wrap(title, WIDTH)
        slab = self.row(None, columns, widths, len(lines) * self.caption.leading + 4)
        slab.marks.append(self.caption.text(lines, 0, 0))
        slab.space_above, slab.keep_with_next = 18.0, True
        return slab


def _cut(lines: list[str]) -> list[str]:
    return lines if len(lines) <= _MOST_LINES else [*lines[: _MOST_LINES - 1], "…"]


def _groups(columns: list[_Column]) -> list[list[_Column]]:
    """The fewest even groups that fit the page, each after the columns that name the rows."""
    naming = 2 if len(columns) > 2 and columns[1].words and not columns[0].words else 1
    names, rest = columns[:naming], columns[naming:]
    for count in range(1, len(rest) + 1):
        cuts = [math.ceil(len(rest) * number / count) for number in range(count + 1)]
        groups = [names + rest[start:stop] for start, stop in pairwise(cuts)]
        if all(sum(each.least for each in group) <= WIDTH for group in groups):
            return groups
    return [columns]


def _widths(columns: list[_Column]) -> list[float]:
    """Spare room goes where it saves the most lines, then to evening out the figures, then to all alike."""
    widths = np.array([each.least for each in columns])
    while widths.sum() + _STEP <= WIDTH:
        savings = [each.needs[each.needs > w].sum() / w**2 for each, w in zip(columns, widths, strict=True)]
        if not any(savings):
            break
        widths[np.argmax(savings)] += _STEP
    numeric = np.array([not each.words for each in columns])
    wanted = numeric * (widths[numeric].max(initial=0.0) - widths)
    widths += wanted * min((WIDTH - widths.sum()) / (wanted.sum() or 1.0), 1.0)
    return (widths + (WIDTH - widths.sum()) / len(columns)).tolist()


def table_slabs(table: Table) -> Iterator[Slab]:
    setters = [_Setter(table, size) for size in _SIZES]
    setter, groups = min(
        ((each, _groups(list(each.columns()))) for each in setters), key=lambda way: len(way[1])
    )
    for number, columns in enumerate(groups, 1):
        title = table.title + (f" ({number} of {len(groups)})" if len(groups) > 1 else "")
        widths = _widths(columns)
        heading = setter.heading(title, columns, widths)
        rows = [setter.lean_row(row, columns, widths) for row in range(len(table.rows))]
        if heading.height + sum(row.height for row in rows) <= _TALLEST_UNSPLIT:
            kept(rows[:-1])
        else:
            kept(rows[: _FEWEST_ROWS - 1] + rows[-_FEWEST_ROWS:-1])
        again = setter.heading(f"{title}, continued", columns, widths)
        for row in rows:
            row.after_break = again
        yield from (heading, *rows)

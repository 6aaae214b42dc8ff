"""Bars for named categories: upright or lying, single or grouped."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np
from PySide6.QtCore import QPointF, QRectF

from widgets.charts.axes import Axis, number_text
from widgets.charts.chart import Chart, Key, Row
from widgets.charts.layout import SMALL_SIZE
from widgets.charts.surface import Projection, Surface, text_width
from widgets.theme import Colour

_GROUP_WIDTH = 0.76


@dataclass(frozen=True, eq=False)
class Bars:
    label: str  # empty: not in the legend
    values: Sequence[float] | np.ndarray  # one for each category; NaN leaves a gap
    colour: Colour = 0
    muted: frozenset[int] = frozenset()  # categories to grey


@dataclass(frozen=True, eq=False, kw_only=True)
class BarChart(Chart):
    categories: Sequence[str]
    bars: Sequence[Bars]
    value_label: str  # with its unit
    category_label: str = ""  # the heading of the CSV's first column
    lying: bool = False  # the first category on top; suits long names
    selected: int | None = None
    muted_label: str = ""  # what a grey bar means

    def only(self, kept: Sequence[int]) -> "BarChart":
        """With those categories alone."""
        places = {number: place for place, number in enumerate(kept)}
        bars = [
            replace(
                each,
                values=[each.values[number] for number in kept],
                muted=frozenset(places[number] for number in each.muted if number in places),
            )
            for each in self.bars
        ]
        selected = None if self.selected is None else places.get(self.selected)
        return replace(self, categories=[self.categories[n] for n in kept], bars=bars, selected=selected)

    def axes(self) -> tuple[Axis, Axis]:
        values = np.nan_to_num([value for each in self.bars for value in each.values])
        low, high = float(np.min(values, initial=0.0)), float(np.max(values, initial=0.0))
        spare = (0.2 if self.lying else 0.14) * ((high - low) or 1.0)
        value_axis = Axis(self.value_label, (low - spare if low < 0 else 0.0, high + spare))
        ends = (-0.5, max(len(self.categories), 1) - 0.5)
        if self.lying:
            return value_axis, Axis("", (ends[1], ends[0]), categories=self.categories)
        return Axis("", ends, categories=self.categories), value_axis

    def print_height(self) -> float:
        rows = len(self.categories) * max(len(self.bars) * 0.6, 1.0)
        return min(0.16 + 0.032 * rows, 1.2) if self.lying else 0.45

    def legend(self) -> Sequence[Key]:
        keys = [Key(each.label, each.colour) for each in self.bars if each.label]
        greyed = self.muted_label and any(each.muted for each in self.bars)
        return [*keys, Key(self.muted_label, "grey")] if greyed else keys

    def category_at(self, x: float, y: float) -> int | None:
        number = round(y if self.lying else x)
        return number if 0 <= number < len(self.categories) else None

    def _boxes(self, at: Projection) -> Iterator[tuple[Bars, int, float, QRectF]]:
        width = _GROUP_WIDTH / max(len(self.bars), 1)
        for place, each in enumerate(self.bars):
            for number, value in enumerate(each.values):
                if math.isfinite(value):
                    start = number - _GROUP_WIDTH / 2 + place * width
                    corners = (
                        (0, start, value, start + width) if self.lying else (start, 0, start + width, value)
                    )
                    yield each, number, float(value), at.box(*corners)

    def paint(self, surface: Surface) -> None:
        boxes = list(self._boxes(surface.at))
        numbered = all(
            box.height() >= 8 if self.lying else text_width(number_text(value), SMALL_SIZE) <= self._slot(box)
            for _, _, value, box in boxes
        )
        for each, number, value, box in boxes:
            surface.painter.fillRect(box, surface.colour("grey" if number in each.muted else each.colour))
            if number in each.muted and len(self.bars) > 1:  # it must still say which of the group it is
                surface.painter.setPen(surface.pen(each.colour, 1.5))
                surface.painter.drawRect(box.adjusted(0.75, 0.75, -0.75, -0.75))
            if number == self.selected:
                surface.painter.setPen(surface.pen("ink", 2))
                surface.painter.drawRect(box)
            if numbered:
                self._paint_number(surface, value, box)

    def _slot(self, box: QRectF) -> float:
        return box.width() / _GROUP_WIDTH - 3 if len(self.bars) == 1 else box.width() - 2

    def _paint_number(self, surface: Surface, value: float, box: QRectF) -> None:
        falls, text, colour = value < 0, number_text(value), "ink"
        if (
            self.lying
            and not falls
            and box.right() + 4 + text_width(text, SMALL_SIZE) > surface.at.rect.right()
        ):
            point, anchor = QPointF(box.right() - 4, box.center().y()), (1.0, 0.5)  # or it would lose digits
            colour = "paper"
        elif self.lying:
            point = QPointF(box.left() - 4 if falls else box.right() + 4, box.center().y())
            anchor = (float(falls), 0.5)
        else:
            point, anchor = (
                QPointF(box.center().x(), box.bottom() if falls else box.top()),
                (0.5, 1.0 - falls),
            )
        surface.text(point, text, colour, anchor, SMALL_SIZE)

    def readout(self, x: float, y: float, at: Projection) -> str:
        if (number := self.category_at(x, y)) is None:
            return ""
        lines = [f"{name}: {number_text(each.values[number])}" for each, name in self._named()]
        return "\n".join([self.categories[number], *lines])

    def _named(self) -> list[tuple[Bars, str]]:
        return [(each, f"{each.label}, {self.value_label}".removeprefix(", ")) for each in self.bars]

    def rows(self) -> Sequence[Row]:
        columns = [self.categories, *(np.asarray(each.values, float).tolist() for each in self.bars)]
        headings = [self.category_label, *(name for _, name in self._named())]
        if self.muted_label and any(each.muted for each in self.bars):
            headings.append("Note")
            columns.append([self._note(number) for number in range(len(self.categories))])
        return [headings, *zip(*columns, strict=True)]

    def _note(self, category: int) -> str:
        """What the picture says in grey, so that the numbers do not travel without it."""
        greyed = [each.label for each in self.bars if category in each.muted]
        if len(greyed) == len(self.bars):
            return self.muted_label
        return f"{', '.join(greyed)}: {self.muted_label}" if greyed else ""

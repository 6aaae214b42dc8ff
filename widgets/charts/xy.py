"""Lines, points, bands and markers against two numeric axes."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal

import numpy as np
from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QPainter

from widgets.charts.axes import Axis
from widgets.charts.chart import Chart, Key, Row
from widgets.charts.layout import LINE, SMALL_SIZE
from widgets.charts.surface import Projection, Surface, text_width
from widgets.theme import Colour

_DENSE = 1500  # records in view, beyond which a line is drawn as its range in each column of pixels
_ROWS_AT_ONCE = 10_000  # numpy keeps the window waiting while it turns times into text
_GAP_STEPS = 12  # a time series is broken at a gap of so many usual steps
_MARKS: dict[str, Literal["box", "line", "dashed", "dot"]] = {
    "line": "line",
    "dashed": "dashed",
    "dots": "dot",
}


@dataclass(frozen=True, eq=False)
class Series:
    """A line of more than 1500 points must have rising x, and may then have millions."""

    label: str  # empty: not in the legend
    x: np.ndarray  # for "steps", the edges: one more than y
    y: np.ndarray
    colour: Colour = 0
    style: Literal["line", "dashed", "dots", "area", "steps"] = "line"
    size: float | None = None  # of the line or the dots
    low: np.ndarray | None = None  # an area's lower side, if not zero

    @property
    def centres(self) -> np.ndarray:
        return 0.5 * (self.x[1:] + self.x[:-1]) if self.style == "steps" else self.x


@dataclass(frozen=True)
class Marker:
    """A labelled line across the chart, at `x` or at `y`. With `until`, a shaded range of x."""

    label: str
    x: float | None = None
    y: float | None = None
    colour: Colour = "red"
    dashed: bool = False
    until: float | None = None


@dataclass(frozen=True, eq=False, kw_only=True)
class XYChart(Chart):
    x: Axis
    y: Axis
    series: Sequence[Series]
    markers: Sequence[Marker] = ()
    equal_axes: bool = False

    def axes(self) -> tuple[Axis, Axis]:
        return self._axes

    @cached_property
    def _axes(self) -> tuple[Axis, Axis]:
        heights = [values for each in self.series for values in (each.y, each.low) if values is not None]
        heights += [np.array([marker.y]) for marker in self.markers if marker.y is not None]
        dotted = any(each.style == "dots" for each in self.series)
        return (
            _fitted(self.x, [each.x for each in self.series], 0.03 if dotted else 0.0, from_zero=False),
            _fitted(self.y, heights, 0.06, from_zero=True),
        )

    def aspect(self) -> float | None:
        return 1.0 if self.equal_axes else None

    def print_height(self) -> float:
        return 0.75 if self.equal_axes else 0.5

    def legend(self) -> Sequence[Key]:
        return [
            Key(each.label, each.colour, _MARKS.get(each.style, "box")) for each in self.series if each.label
        ]

    def paint(self, surface: Surface) -> None:
        for each in self.series:
            if len(each.y):
                _paint_series(surface, each)
        for marker in self.markers:
            _paint_marker(surface, marker)
        for place, marker in enumerate(marker for marker in self.markers if marker.label):
            _label_marker(surface, marker, place)

    def readout(self, x: float, y: float, at: Projection) -> str:
        pointer, nearest, text = at.point(x, y), 60.0, ""
        for each in self.series:
            centres, heights = each.centres, each.y
            if len(centres) > _DENSE and each.style != "dots":
                bounds = [at.data_at(pointer + QPointF(side, 0))[0] for side in (-2, 2)]
                start, stop = np.searchsorted(centres, bounds)
                centres, heights = (values[max(start - 1, 0) : stop + 1] for values in (centres, heights))
            upright = 1.0 if each.style == "dots" else 0.1
            distance = np.hypot(at.x(centres) - pointer.x(), upright * (at.y(heights) - pointer.y()))
            if len(distance) and (found := np.nan_to_num(distance, nan=np.inf)).min() < nearest:
                index, nearest = found.argmin(), found.min()
                across, up = self.x.text(float(centres[index])), self.y.text(float(heights[index]))
                text = f"{each.label}\n{self.x.label}: {across}\n{self.y.label}: {up}".strip()
        return text

    def rows(self) -> Sequence[Row]:
        banded = any(each.low is not None for each in self.series)
        rows: list[Row] = [["Series", self.x.label, self.y.label, *(["Lower side"] if banded else [])]]
        for each in self.series:
            whole = [each.centres, each.y, *([] if each.low is None else [each.low])]
            for start in range(0, len(each.y), _ROWS_AT_ONCE):
                across, *columns = (values[start : start + _ROWS_AT_ONCE] for values in whole)
                if self.x.kind == "time":
                    across = np.datetime_as_string(across.astype("datetime64[s]"))
                elif self.x.categories:
                    across = np.array([self.x.text(value) for value in across])
                lists = (column.tolist() for column in (across, *columns))
                rows += [(each.label or self.title, *row) for row in zip(*lists, strict=True)]
        return rows


def _fitted(axis: Axis, arrays: Sequence[np.ndarray], margin: float, from_zero: bool) -> Axis:
    if axis.limits is not None:
        return axis
    if axis.categories:
        return replace(axis, limits=(-0.5, len(axis.categories) - 0.5))
    positions = [axis.forward(values) for values in arrays if len(values)]
    ends = np.array([(np.fmin.reduce(each), np.fmax.reduce(each)) for each in positions])
    if not len(ends := ends[np.isfinite(ends)]):
        return replace(axis, limits=(1.0, 10.0))
    low, high = float(ends.min()), float(ends.max())
    if from_zero and axis.kind == "linear" and low >= 0:
        return replace(axis, limits=(0.0, high * (1 + margin) or 1.0))
    spare = margin * (high - low)
    return replace(axis, limits=(axis.back(low - spare), axis.back(high + spare)))


def _paint_series(surface: Surface, series: Series) -> None:
    x, y, colour = series.x, series.y, series.colour
    if series.style == "dots":
        surface.dots(x, y, surface.colour(colour, 0.5 if len(x) > 500 else 1.0), series.size or 6.0)
    elif series.style in ("area", "steps"):
        if series.style == "steps":
            x, y = np.repeat(x, 2)[1:-1], np.repeat(y, 2)
        low = np.zeros(len(y)) if series.low is None else series.low
        known = np.isfinite(y) & np.isfinite(low)
        x, y, low = x[known], y[known], low[known]
        opacity = 0.7 if series.style == "steps" else 0.28
        surface.polygon(np.concatenate([x, x[::-1]]), np.concatenate([y, low[::-1]]), colour, opacity)
    elif len(x) > _DENSE:
        _paint_long_line(surface, series)
    else:
        surface.line(x, y, colour, series.size or 1.8, series.style == "dashed")


def _paint_long_line(surface: Surface, series: Series) -> None:
    at = surface.at
    left, right = (at.x_axis.back(end) for end in at.x_reach)
    start, stop = np.searchsorted(series.x, [left, right])
    x, y = (values[max(start - 1, 0) : stop + 1] for values in (series.x, series.y))
    if len(x) < 2:
        return
    gap = _GAP_STEPS * np.median(np.diff(x[:_DENSE])) if at.x_axis.kind == "time" else np.inf
    first, last = x, x
    if len(x) > _DENSE:
        columns = np.linspace(*at.x_reach, int(at.rect.width()) + 1)
        starts = np.unique(np.searchsorted(x, [at.x_axis.back(column) for column in columns]))
        starts = starts[starts < len(x)]
        first, last = x[starts], x[np.append(starts[1:], len(x)) - 1]
        extremes = np.column_stack([np.fmin.reduceat(y, starts), np.fmax.reduceat(y, starts)])
        falling = y[starts] > y[np.append(starts[1:], len(y)) - 1]
        y = np.where(falling[:, None], extremes[:, ::-1], extremes).ravel()
        x = np.repeat(first, 2)
    breaks = (np.flatnonzero(first[1:] - last[:-1] > gap) + 1) * (len(x) // len(first))
    across, up = at.x(np.insert(x.astype(float), breaks, np.nan)), at.y(np.insert(y, breaks, np.nan))
    # Separate segments: Qt takes seconds to outline one path that doubles back on itself so often.
    painter = surface.painter
    painter.setRenderHint(QPainter.RenderHint.Antialiasing, len(first) == len(x))
    painter.setPen(surface.pen(series.colour, min(series.size or 1.0, 1.0)))
    points = [QPointF(*point) for point in zip(across.tolist(), up.tolist(), strict=True)]
    known = np.isfinite(across) & np.isfinite(up)
    painter.drawLines([points[i + end] for i in np.flatnonzero(known[:-1] & known[1:]) for end in (0, 1)])
    painter.setRenderHint(QPainter.RenderHint.Antialiasing, True)


def _paint_marker(surface: Surface, marker: Marker) -> None:
    at, painter, rect = surface.at, surface.painter, surface.at.rect
    painter.setPen(surface.pen(marker.colour, 1.6, marker.dashed))
    if marker.y is not None:
        y = float(at.y(marker.y))
        painter.drawLine(QPointF(rect.left(), y), QPointF(rect.right(), y))
    elif marker.x is not None and marker.until is None:
        x = float(at.x(marker.x))
        painter.drawLine(QPointF(x, rect.top()), QPointF(x, rect.bottom()))
    elif marker.x is not None and marker.until is not None:
        left, right = at.x([marker.x, marker.until]).tolist()
        shaded = QRectF(left, rect.top(), max(right - left, 1.5), rect.height())
        painter.fillRect(shaded, surface.colour(marker.colour, 0.2 if shaded.width() > 8 else 0.7))


def _label_marker(surface: Surface, marker: Marker, place: int) -> None:
    rect = surface.at.rect
    if marker.y is not None:
        y = float(surface.at.y(marker.y))
        point, anchor = QPointF(rect.right() - 4, y), (1.0, 1.1 if y - rect.top() > LINE else -0.1)
    else:
        x = float(surface.at.x(marker.x or 0.0))
        fits = x + 6 + text_width(marker.label, SMALL_SIZE, True) < rect.right()
        point = QPointF(x + (5 if fits else -5), rect.top() + 1 + place % 3 * LINE)
        anchor = (0.0 if fits else 1.0, 0.0)
    surface.text(point, marker.label, marker.colour, anchor, SMALL_SIZE, bold=True, backed=True)

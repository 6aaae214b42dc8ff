"""Coloured cells with their numbers: bin diagrams and heat maps."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Literal

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF
from PySide6.QtGui import QColor, QPainter, QPainterPath

from widgets.charts.axes import Axis, number_text
from widgets.charts.chart import Chart, Key, Row
from widgets.charts.colours import ColourScale, legible_on
from widgets.charts.surface import Projection, Surface, text_width

_NUMBER_SIZES = (12, 11, 10, 9, 8)


@dataclass(frozen=True, eq=False)
class Isoline:
    label: str
    x: np.ndarray  # rising
    y: np.ndarray


@dataclass(frozen=True, eq=False, kw_only=True)
class GridChart(Chart):
    """Give each axis either edges or categories. Rows go up with edges, and down with categories."""

    x: Axis
    y: Axis
    values: np.ndarray  # rows × columns; NaN is a blank cell
    value_label: str  # with its unit
    x_edges: np.ndarray | None = None
    y_edges: np.ndarray | None = None
    numbers: np.ndarray | None = None  # what is written in the cells, if not `values`
    number_label: str = ""
    scale: ColourScale | None = None  # none: from zero to the largest value
    outlined: np.ndarray | None = None  # a mask
    outline_label: str = ""
    muted: np.ndarray | None = None  # a mask
    muted_label: str = ""
    isolines: Sequence[Isoline] = ()
    isoline_label: str = ""

    def _edges(self) -> tuple[np.ndarray, np.ndarray]:
        rows, columns = self.values.shape
        return (
            np.arange(columns + 1) - 0.5 if self.x_edges is None else self.x_edges,
            np.arange(rows + 1) - 0.5 if self.y_edges is None else self.y_edges,
        )

    def axes(self) -> tuple[Axis, Axis]:
        across, up = self._edges()
        up = up[::-1] if self.y_edges is None else up
        return (
            replace(self.x, limits=self.x.limits or (float(across[0]), float(across[-1]))),
            replace(self.y, limits=self.y.limits or (float(up[0]), float(up[-1]))),
        )

    def decorations(self) -> Literal["axes"]:
        return "axes"

    def print_height(self) -> float:
        least = 0.3 if self.y_edges is None else 0.6
        return min(max(0.22 + (0.032 if self.y_edges is None else 0.017) * len(self.values), least), 1.2)

    def colour_bar(self) -> ColourScale:
        return self.scale or ColourScale.spanning(self.value_label, self.values)

    def legend(self) -> Sequence[Key]:
        keys = (
            (self.outlined is not None and self.outlined.any(), Key(self.outline_label, "red", "outline")),
            (self.muted is not None and self.muted.any(), Key(self.muted_label, "grey")),
            (bool(self.isolines), Key(self.isoline_label, "grey", "dashed")),
        )
        return [key for shown, key in keys if shown and key.label]

    def cell_at(self, x: float, y: float) -> tuple[int, int] | None:
        """Row and column."""
        across, up = self._edges()
        row, column = int(np.searchsorted(up, y, "right")) - 1, int(np.searchsorted(across, x, "right")) - 1
        return (row, column) if 0 <= row < len(up) - 1 and 0 <= column < len(across) - 1 else None

    def paint(self, surface: Surface) -> None:
        x_edges, y_edges = self._edges()
        across, up = surface.at.x(x_edges).tolist(), surface.at.y(y_edges).tolist()
        colours, painter = self.colour_bar().rgba(self.values), surface.painter
        cells = []
        painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
        for row, column in np.argwhere(~np.isnan(self.values)).tolist():
            box = QRectF(
                QPointF(across[column], up[row]), QPointF(across[column + 1], up[row + 1])
            ).normalized()
            greyed = self.muted is not None and self.muted[row, column]
            fill = surface.colour("grey") if greyed else QColor(*colours[row, column].tolist())
            gap = 0.4 if min(box.width(), box.height()) > 9 else 0.0
            painter.fillRect(box.adjusted(gap, gap, -gap, -gap), fill)
            cells.append(
                (box, fill, float((self.values if self.numbers is None else self.numbers)[row, column]))
            )
        painter.setRenderHint(QPainter.RenderHint.Antialiasing, True)
        self._paint_isolines(surface, [box for box, _, _ in cells])
        if self.outlined is not None:
            painter.setPen(surface.pen("red", 2.4))
            painter.drawLines(_outline(self.outlined, across, up))
        _paint_numbers(surface, cells)

    def _paint_isolines(self, surface: Surface, boxes: list[QRectF]) -> None:
        rect = surface.at.rect.adjusted(0, 8, -4, 0)
        taken = QPainterPath()
        for box in boxes if self.isolines else ():
            taken.addRect(box)
        for isoline in self.isolines:
            surface.line(isoline.x, isoline.y, surface.colour("grey", 0.8), 1.0, dashed=True)
        for isoline in self.isolines:
            across, up = surface.at.x(isoline.x).tolist(), surface.at.y(isoline.y).tolist()
            width = text_width(isoline.label, 10) + 6
            for x, y in zip(across[::-1], up[::-1], strict=True):
                room = QRectF(x - width, y - 7, width, 14)
                if rect.contains(room) and not taken.intersects(room):
                    surface.text(room.center(), isoline.label, "muted", size=10, backed=True)
                    taken.addRect(room)
                    break

    def _names(self) -> tuple[list[str], list[str]]:
        def names(axis: Axis, edges: np.ndarray | None) -> list[str]:
            if edges is None:
                return list(axis.categories)
            return [f"{low:.4g} to {high:.4g}" for low, high in pairwise(edges)]

        return names(self.x, self.x_edges), names(self.y, self.y_edges)

    def readout(self, x: float, y: float, at: Projection) -> str:
        if (cell := self.cell_at(x, y)) is None or np.isnan(self.values[cell]):
            return ""
        columns, rows = self._names()
        lines = [(self.y.label, rows[cell[0]]), (self.x.label, columns[cell[1]])]
        lines += [(label, number_text(values[cell])) for label, values in self._layers()]
        if self.muted is not None and self.muted[cell]:
            lines.append(("", self.muted_label))
        return "\n".join(f"{name}: {text}" if name else text for name, text in lines)

    def _layers(self) -> list[tuple[str, np.ndarray]]:
        return [
            (self.value_label, self.values),
            *([] if self.numbers is None else [(self.number_label, self.numbers)]),
        ]

    def rows(self) -> Sequence[Row]:
        columns, names = self._names()
        axes = " \\ ".join(label for label in (self.y.label, self.x.label) if label)
        rows: list[Row] = []
        for label, values in self._layers():
            rows += [[], [f"{label} by {axes}" if axes else label, *columns]]
            rows += [[name, *row] for name, row in zip(names, values.tolist(), strict=True)]
        return rows[1:]


def _outline(mask: np.ndarray, across: list[float], up: list[float]) -> list[QLineF]:
    padded = np.pad(mask, 1)
    uprights, levels = (
        np.argwhere(np.diff(padded[1:-1], axis=1)),
        np.argwhere(np.diff(padded[:, 1:-1], axis=0)),
    )
    return [
        *(QLineF(across[column], up[row], across[column], up[row + 1]) for row, column in uprights),
        *(QLineF(across[column], up[row], across[column + 1], up[row]) for row, column in levels),
    ]


def _cell_text(value: float, largest: float, compact: bool) -> str:
    """Three figures, but none finer than a thousandth of the largest; or two, where cells are narrow."""
    if not np.isfinite(value):
        return ""
    decimals = max((1 if compact else 2) - int(np.floor(np.log10(largest or 1.0))), 0)
    if value and abs(value) < 0.5 * 10.0**-decimals:
        return f"<{10.0**-decimals:.{decimals}f}" if value > 0 else "≈0"
    return number_text(value) if abs(value) >= 999.5 else f"{value:.{decimals}f}"


def _paint_numbers(surface: Surface, cells: list[tuple[QRectF, QColor, float]]) -> None:
    """In the largest size that fits every cell. Where none does, hovering or zooming shows them."""
    if not cells or min(box.height() for box, _, _ in cells) < _NUMBER_SIZES[-1]:
        return
    largest = float(np.nan_to_num([abs(value) for _, _, value in cells]).max())
    cells = [cell for cell in cells if surface.at.rect.intersects(cell[0])]
    for compact in (False, True):
        texts = [_cell_text(value, largest, compact) for _, _, value in cells]
        widths = {text: text_width(text, 100) / 100 for text in set(texts)}
        room = min(
            (
                min(box.height(), (box.width() - 2) / (widths[text] or 1))
                for (box, _, _), text in zip(cells, texts, strict=True)
            ),
            default=0.0,
        )
        if size := next((size for size in _NUMBER_SIZES if size <= room), 0):
            for (box, fill, _), text in zip(cells, texts, strict=True):
                backing = QRectF(0, 0, widths[text] * size, 0.8 * size)  # hides an isoline behind the digits
                backing.moveCenter(box.center())
                surface.painter.fillRect(backing, fill)
                surface.text(box.center(), text, legible_on(fill), size=size)
            return

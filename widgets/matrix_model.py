"""What a matrix table shows, and how its cells and its key are painted."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QWidget

from widgets.charts.colours import ColourScale
from widgets.matrix_grid import Grid, exact_text
from widgets.text import plain_tip
from widgets.theme import Theme, theme_of

Index = QModelIndex | QPersistentModelIndex
_Role = Qt.ItemDataRole
_TINT = 0.42  # of the colour scale over the paper, so that one ink is legible on every cell
_ROOT = QModelIndex()


def short_text(value: float) -> str:
    if math.isnan(value):
        return "n/a"
    if value < 1:
        return f"{round(value, 3):g}" if value >= 0.001 else f"{value:.1g}"
    return f"{value:.0f}" if 1000 <= value < 1e7 else f"{value:.4g}"


@dataclass(frozen=True, eq=False)
class Sheet:
    """A grid, and what is marked on it."""

    grid: Grid
    period_symbol: str = "Te"
    value_label: str = "Power (kW)"
    original: np.ndarray | None = None  # what each cell was; negative where it did not exist
    doubts: Mapping[tuple[int, int], str] = field(default_factory=dict)
    wave_energy_pct: np.ndarray | None = None  # of the site's, in each cell
    core: np.ndarray | None = None  # the cells that hold most of it

    @cached_property
    def scale(self) -> ColourScale:
        return ColourScale.spanning(self.value_label, self.grid.values)

    @cached_property
    def colours(self) -> list[list[list[int]]]:
        return self.scale.rgba(self.grid.values).tolist()

    @cached_property
    def edited(self) -> np.ndarray:
        values, original = self.grid.values, self.grid.values if self.original is None else self.original
        return np.asarray((values != original) & ~(np.isnan(values) & np.isnan(original)))

    @cached_property
    def bar_lengths(self) -> np.ndarray:
        shares = np.zeros(self.grid.values.shape) if self.wave_energy_pct is None else self.wave_energy_pct
        return np.asarray(shares / (shares.max() or 1.0))

    def describe(self, row: int, column: int) -> str:
        grid, value = self.grid, self.grid.values[row, column]
        lines = [
            f"Hs {grid.hs[row]:g} m, {self.period_symbol} {grid.period[column]:g} s",
            "Untested: it gives nothing" if math.isnan(value) else f"{self.value_label}: {value:.10g}",
        ]
        if self.original is not None and self.edited[row, column]:
            was = self.original[row, column]
            lines.append("Added" if was < 0 else f"Edited: it was {short_text(was)}")
        if self.wave_energy_pct is not None:
            lines.append(f"{self.wave_energy_pct[row, column]:.2f} % of the site's wave energy")
        return "\n".join([*lines, self.doubts.get((row, column), "")]).strip()


class SheetModel(QAbstractTableModel):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.sheet = Sheet(Grid(np.empty(0), np.empty(0), np.empty((0, 0))))

    def show_sheet(self, sheet: Sheet) -> None:
        """A cell being typed in is left alone unless the shape changes."""
        rows, columns = sheet.grid.values.shape
        if (rows, columns) != self.sheet.grid.values.shape:
            self.beginResetModel()
            self.sheet = sheet
            self.endResetModel()
        else:
            self.sheet = sheet
            self.headerDataChanged.emit(Qt.Orientation.Horizontal, 0, columns - 1)
            self.headerDataChanged.emit(Qt.Orientation.Vertical, 0, rows - 1)
            self.dataChanged.emit(self.index(0, 0), self.index(rows - 1, columns - 1))

    def rowCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.sheet.grid.hs)

    def columnCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.sheet.grid.period)

    def flags(self, index: Index) -> Qt.ItemFlag:
        return Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable | Qt.ItemFlag.ItemIsEditable

    def data(self, index: Index, role: int = _Role.DisplayRole) -> Any:
        cell = index.row(), index.column()
        if role == _Role.DisplayRole:
            return short_text(self.sheet.grid.values[cell])
        if role == _Role.EditRole:
            return exact_text(self.sheet.grid.values[cell])
        if role == _Role.AccessibleDescriptionRole:
            return self.sheet.describe(*cell)
        return plain_tip(self.sheet.describe(*cell)) if role == _Role.ToolTipRole else None

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = _Role.DisplayRole) -> Any:
        labels = self.sheet.grid.labels(orientation == Qt.Orientation.Horizontal)
        if role == _Role.DisplayRole and section < len(labels):
            return f"{labels[section]:.4g}"
        if role == _Role.TextAlignmentRole:
            return Qt.AlignmentFlag.AlignCenter
        return "Double-click to edit the axes" if role == _Role.ToolTipRole else None


def paint_cell(
    painter: QPainter, box: QRectF, sheet: Sheet, cell: tuple[int, int], theme: Theme, selected: bool
) -> None:
    value = float(sheet.grid.values[cell])
    if selected:
        painter.fillRect(box, theme.colour("accent"))
    elif value > 0:
        red, green, blue, _ = sheet.colours[cell[0]][cell[1]]
        painter.fillRect(box, QColor(red, green, blue, round(255 * _TINT)))
    if sheet.core is not None:
        _paint_waves(painter, box, sheet.bar_lengths[cell], _open_sides(sheet.core, *cell), theme)
    if sheet.edited[cell]:
        _paint_corner(painter, box.topLeft(), 1, theme.colour("#ffffff" if selected else "ink"))
    if cell in sheet.doubts:
        _paint_corner(painter, box.topRight(), -1, theme.colour("red"))
    painter.setPen(theme.colour("#ffffff" if selected else "ink" if value > 0 else "grey"))
    painter.drawText(box, Qt.AlignmentFlag.AlignCenter, short_text(value))


def _open_sides(core: np.ndarray, row: int, column: int) -> list[bool]:
    """Whether the core ends at the cell's top, right, bottom and left."""
    rows, columns = core.shape
    beside = ((row - 1, column), (row, column + 1), (row + 1, column), (row, column - 1))
    return [core[row, column] and not (0 <= r < rows and 0 <= c < columns and core[r, c]) for r, c in beside]


def _paint_waves(painter: QPainter, box: QRectF, length: float, sides: list[bool], theme: Theme) -> None:
    painter.fillRect(QRectF(box.left(), box.bottom() - 4, box.width() * length, 3), theme.colour("warning"))
    painter.setPen(QPen(theme.colour("ink"), 2))
    corners = (box.topLeft(), box.topRight(), box.bottomRight(), box.bottomLeft())
    for number in np.flatnonzero(sides):
        painter.drawLine(corners[number], corners[(number + 1) % 4])


def _paint_corner(painter: QPainter, corner: QPointF, inward: int, colour: QColor) -> None:
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(colour)
    painter.drawPolygon([corner, corner + QPointF(8 * inward, 0), corner + QPointF(0, 8)])
    painter.setBrush(Qt.BrushStyle.NoBrush)


class SheetKey(QWidget):
    """The colour bar, and the meaning of each mark in use."""

    def __init__(self, model: SheetModel) -> None:
        super().__init__()
        self._model = model
        self.setFixedHeight(self.fontMetrics().height() + 2)

    def paintEvent(self, event: QPaintEvent) -> None:
        sheet, theme, left = self._model.sheet, theme_of(self), 0.0
        painter = QPainter(self)

        def space(width: float) -> QRectF:
            nonlocal left
            left += width + 4
            return QRectF(left - width - 4, 3, width, self.height() - 6)

        def write(text: str, gap: float = 8) -> None:
            painter.setPen(theme.colour("muted"))
            box = space(self.fontMetrics().horizontalAdvance(text) + gap).adjusted(0, -3, 2, 3)
            painter.drawText(box, Qt.AlignmentFlag.AlignVCenter, text)

        write("0", 0)
        bar = space(48)
        painter.fillRect(bar, theme.colour("paper"))
        for step in range(48):
            colour = sheet.scale.colour(sheet.scale.high * step / 47)
            colour.setAlphaF(_TINT)
            painter.fillRect(QRectF(bar.left() + step, bar.top(), 1, bar.height()), colour)
        write(short_text(sheet.scale.high))
        if sheet.edited.any():
            _paint_corner(painter, space(8).topLeft() + QPointF(0, 2), 1, theme.colour("ink"))
            write("edited")
        if sheet.doubts:
            _paint_corner(painter, space(8).topRight() + QPointF(0, 2), -1, theme.colour("red"))
            write("doubtful")
        if sheet.core is not None:
            _paint_waves(painter, space(14).translated(0, -3), 1.0, [], theme)
            write("site's wave energy")
            _paint_waves(painter, space(14), 0.0, [True] * 4, theme)
            write("80 % of it")
        painter.end()

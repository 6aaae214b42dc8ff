"""What a chart paints on: a painter, and the mapping from data to its points."""

from dataclasses import dataclass

import numpy as np
import pyqtgraph as pg
from numpy.typing import ArrayLike
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QImage, QPainter, QPainterPath, QPen

from widgets.charts.axes import Axis, Limits
from widgets.theme import Colour, Theme

TEXT_SIZE = 12  # pixels, so that a chart lays out alike on a screen and on a page
_FAR = 1e6  # Qt's rasteriser overflows on points far outside the picture
_CROWD = 5000  # dots


def chart_font(size: int = TEXT_SIZE, bold: bool = False) -> QFont:
    font = QFont()
    font.setPixelSize(size)
    font.setBold(bold)
    font.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
    return font


def text_width(text: str, size: int = TEXT_SIZE, bold: bool = False) -> float:
    return QFontMetricsF(chart_font(size, bold)).horizontalAdvance(text)


def elided(text: str, width: float, size: int = TEXT_SIZE) -> str:
    """A closing remark in brackets, such as "(part year)", is kept whole while there is room for it."""
    name, bracket, remark = text.rpartition(" (")
    room = width - text_width(bracket + remark, size)
    if name and remark.endswith(")") and room >= 3 * size:
        return elided(name, room, size) + bracket + remark
    return QFontMetricsF(chart_font(size)).elidedText(text, Qt.TextElideMode.ElideMiddle, width + 0.5)


@dataclass(frozen=True)
class Projection:
    """Where data falls in the plot's rectangle."""

    rect: QRectF
    x_axis: Axis
    y_axis: Axis
    x_reach: Limits
    y_reach: Limits

    def x(self, values: ArrayLike) -> np.ndarray:
        low, high = self.x_reach
        across = (self.x_axis.forward(values) - low) / (high - low)
        return np.clip(self.rect.left() + across * self.rect.width(), -_FAR, _FAR)

    def y(self, values: ArrayLike) -> np.ndarray:
        low, high = self.y_reach
        up = (self.y_axis.forward(values) - low) / (high - low)
        return np.clip(self.rect.bottom() - up * self.rect.height(), -_FAR, _FAR)

    def point(self, x: float, y: float) -> QPointF:
        return QPointF(float(self.x(x)), float(self.y(y)))

    def box(self, x0: float, y0: float, x1: float, y1: float) -> QRectF:
        return QRectF(self.point(x0, y0), self.point(x1, y1)).normalized()

    def data_at(self, point: QPointF) -> tuple[float, float]:
        across = (point.x() - self.rect.left()) / self.rect.width()
        up = (self.rect.bottom() - point.y()) / self.rect.height()
        (left, right), (bottom, top) = self.x_reach, self.y_reach
        return self.x_axis.back(left + across * (right - left)), self.y_axis.back(
            bottom + up * (top - bottom)
        )


@dataclass(frozen=True)
class Surface:
    """Methods take data coordinates, except where they take a `QPointF` or `QRectF` from `at`."""

    painter: QPainter
    theme: Theme
    at: Projection

    def colour(self, colour: Colour | QColor, opacity: float = 1.0) -> QColor:
        return colour if isinstance(colour, QColor) else self.theme.colour(colour, opacity)

    def pen(self, colour: Colour | QColor, width: float = 1.0, dashed: bool = False) -> QPen:
        pen = QPen(self.colour(colour), width, Qt.PenStyle.DashLine if dashed else Qt.PenStyle.SolidLine)
        pen.setCapStyle(Qt.PenCapStyle.FlatCap if dashed else Qt.PenCapStyle.RoundCap)
        pen.setJoinStyle(Qt.PenJoinStyle.RoundJoin)
        return pen

    def path(self, x: ArrayLike, y: ArrayLike) -> QPainterPath:
        """NaN breaks the line."""
        return pg.arrayToQPath(self.at.x(x), self.at.y(y), connect="finite")

    def line(
        self, x: ArrayLike, y: ArrayLike, colour: Colour | QColor, width: float = 1.5, dashed: bool = False
    ) -> None:
        self.painter.strokePath(self.path(x, y), self.pen(colour, width, dashed))

    def polygon(self, x: ArrayLike, y: ArrayLike, colour: Colour | QColor, opacity: float = 1.0) -> None:
        self.painter.fillPath(self.path(x, y), self.colour(colour, opacity))

    def dots(self, x: ArrayLike, y: ArrayLike, colour: Colour | QColor, size: float = 6.0) -> None:
        across, up = np.atleast_1d(self.at.x(x)), np.atleast_1d(self.at.y(y))
        near = self.at.rect.adjusted(-size, -size, size, size)
        seen = (across >= near.left()) & (across <= near.right()) & (up >= near.top()) & (up <= near.bottom())
        across, up = across[seen], up[seen]
        crowded = len(across) > _CROWD
        if crowded:  # dots that would lie on top of each other are drawn once
            cell = size * 0.75
            cells = np.full((int(near.width() / cell) + 2, int(near.height() / cell) + 2), -1)
            at = ((across - near.left()) / cell).astype(int), ((up - near.top()) / cell).astype(int)
            cells[at] = np.arange(len(across))
            across, up = (values[cells[cells >= 0]] for values in (across, up))
        self.painter.save()
        pen = self.pen(colour, size)
        if crowded and size <= 2:  # too small to look round, and squares are drawn far faster
            pen.setCapStyle(Qt.PenCapStyle.SquareCap)
            self.painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
        self.painter.setPen(pen)
        self.painter.drawPointsNp(across, up)  # type: ignore[arg-type]
        self.painter.restore()

    def image(self, rgba: np.ndarray, box: QRectF) -> None:
        """Rows × columns × 4 bytes, the first row on top, stretched over `box` without smoothing."""
        pixels = np.ascontiguousarray(rgba)
        rows, columns = pixels.shape[:2]
        image = QImage(pixels.data, columns, rows, 4 * columns, QImage.Format.Format_RGBA8888)
        self.painter.drawImage(box, image.copy())

    def text(
        self,
        point: QPointF,
        text: str,
        colour: Colour | QColor = "ink",
        anchor: tuple[float, float] = (0.5, 0.5),
        size: int = TEXT_SIZE,
        bold: bool = False,
        backed: bool = False,
    ) -> None:
        """One line of plain text. `anchor` is the part of it, across and down, that lies on `point`."""
        font = chart_font(size, bold)
        metrics = QFontMetricsF(font)
        width, height = metrics.horizontalAdvance(text), metrics.height()
        left, top = point.x() - anchor[0] * width, point.y() - anchor[1] * height
        if backed:
            self.painter.fillRect(QRectF(left - 2, top, width + 4, height), self.colour("paper", 0.85))
        self.painter.setFont(font)
        self.painter.setPen(self.colour(colour))
        self.painter.drawText(QPointF(left, top + metrics.ascent()), text)

"""A chart on screen: hover read-out, clicks and drags, and zooming by pyqtgraph's ViewBox."""

import pyqtgraph as pg
from PySide6.QtCore import QEvent, QPointF, QRectF, QSize, Qt, Signal
from PySide6.QtGui import QFontMetricsF, QKeyEvent, QMouseEvent, QPainter, QPixmap
from PySide6.QtWidgets import QSizePolicy

from widgets.charts.axes import Limits
from widgets.charts.chart import Chart
from widgets.charts.layout import WRAPPED
from widgets.charts.render import paint_chart
from widgets.charts.surface import Projection, chart_font
from widgets.theme import theme_of

_PAN_KEYS: dict[int, tuple[float, float]] = {
    Qt.Key.Key_Left: (-0.2, 0),
    Qt.Key.Key_Right: (0.2, 0),
    Qt.Key.Key_Up: (0, 0.2),
    Qt.Key.Key_Down: (0, -0.2),
}
_ZOOM_KEYS: dict[int, float] = {Qt.Key.Key_Plus: 0.6, Qt.Key.Key_Equal: 0.6, Qt.Key.Key_Minus: 1 / 0.6}
_CLICK_SLACK = 4  # pixels
_DEEPEST_ZOOM = 1e-5


class ChartView(pg.GraphicsView):
    """Signals give data coordinates. While `draggable`, the left button drags; otherwise it pans."""

    clicked = Signal(float, float)
    double_clicked = Signal(float, float)
    dragged = Signal(float, float)
    released = Signal()

    def __init__(self, draggable: bool = False) -> None:
        self.chart: Chart | None = None
        self.reach: tuple[Limits, Limits] | None = None  # where the user has zoomed
        self.draggable = draggable
        self._message = ""
        self._picture: QPixmap | None = None
        self._at: Projection | None = None
        self._pointer: QPointF | None = None
        self._pressed: QPointF | None = None
        super().__init__(background=None)
        self._box = pg.ViewBox(enableMenu=False, defaultPadding=0.0)
        self._box.disableAutoRange()
        self._box.sigRangeChangedManually.connect(self._follow_box)
        self.addItem(self._box)
        self.setViewportUpdateMode(self.ViewportUpdateMode.FullViewportUpdate)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)
        self.setMinimumSize(180, 130)
        if draggable:
            self.viewport().setCursor(Qt.CursorShape.OpenHandCursor)

    def sizeHint(self) -> QSize:
        return QSize(400, 260)

    def show_chart(self, chart: Chart) -> None:
        """The zoom is kept as long as the zoomed axes keep their limits."""
        if self.chart is None or _zoomed_limits(self.chart) != _zoomed_limits(chart):
            self.reach = None
        self.chart = chart
        self.setAccessibleName(chart.title)
        self._box.setMouseEnabled("x" in chart.zoom, "y" in chart.zoom)
        self.zoom_to(self.reach)

    def show_message(self, text: str) -> None:
        """Say why there is no chart."""
        self.chart, self._message, self._at = None, text, None
        self.zoom_to(None)

    def zoom_to(self, reach: tuple[Limits, Limits] | None) -> None:
        """Show that part of the axes, or with None all of them."""
        if self.chart is None or not self.chart.zoom:
            reach = None
        elif reach is not None and self.chart.zoom == "x":
            reach = (reach[0], self.chart.axes()[1].reach())
        self.reach, self._picture = reach, None
        self.viewport().update()

    def position_of(self, x: float, y: float) -> QPointF:
        """Where a data point lies in the viewport."""
        self._current_picture()
        assert self._at is not None
        return self._at.point(x, y)

    def _follow_box(self) -> None:
        if self.chart is None:
            return
        wholes = [axis.reach() for axis in self.chart.axes()]
        ranges = [
            _within(sorted(part), whole) for part, whole in zip(self._box.viewRange(), wholes, strict=True)
        ]
        zoomed = slice(len(self.chart.zoom))
        whole = ranges[zoomed] == wholes[zoomed]
        self.zoom_to(None if whole else (ranges[0], ranges[1]))

    def _current_picture(self) -> QPixmap:
        ratio, size = self.devicePixelRatioF(), self.viewport().size()
        if self._picture is None or self._picture.size() != size * ratio:
            self._picture = QPixmap(size * ratio)
            self._picture.setDevicePixelRatio(ratio)
            self._picture.fill(theme_of(self).colour("paper"))
            with QPainter(self._picture) as painter:
                self._paint_picture(painter, QRectF(self.viewport().rect()))
        return self._picture

    def _paint_picture(self, painter: QPainter, rect: QRectF) -> None:
        if self.chart is None:
            painter.setPen(theme_of(self).colour("muted"))
            centred = WRAPPED | int(Qt.AlignmentFlag.AlignCenter)
            painter.drawText(rect.adjusted(20, 8, -20, -8), centred, self._message)
            return
        at = self._at = paint_chart(painter, rect, self.chart, theme_of(self), self.reach)
        if self.chart.zoom:
            self._box.setGeometry(at.rect)
            self._box.invertY(at.y_reach[0] > at.y_reach[1])
            self._box.setRange(xRange=sorted(at.x_reach), yRange=sorted(at.y_reach), padding=0)

    def drawForeground(self, painter: QPainter, rect: QRectF) -> None:
        painter.resetTransform()
        painter.drawPixmap(0, 0, self._current_picture())
        theme, whole = theme_of(self), QRectF(self.viewport().rect()).adjusted(0.5, 0.5, -0.5, -0.5)
        painter.setPen(theme.colour("grid"))
        painter.drawRect(whole)
        if self._pointer is not None and (text := self.readout(self._pointer)):
            painter.setFont(chart_font())
            box = QFontMetricsF(painter.font()).boundingRect(whole, WRAPPED, text).adjusted(0, 0, 12, 8)
            x, y = self._pointer.x(), self._pointer.y()
            left = x + 14 if x + 14 + box.width() < whole.right() else x - 10 - box.width()
            box.moveTo(max(left, 1), max(min(y + 14, whole.bottom() - box.height()), 1))
            painter.setPen(theme.colour("grey"))
            painter.setBrush(theme.colour("paper", 0.95))
            painter.drawRoundedRect(box, 3, 3)
            painter.setPen(theme.colour("ink"))
            painter.drawText(box.adjusted(6, 4, 0, 0), WRAPPED, text)

    def readout(self, point: QPointF) -> str:
        if self.chart is None or self._at is None or not self._at.rect.contains(point):
            return ""
        return self.chart.readout(*self._at.data_at(point), self._at)

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange:
            self._picture = None
        super().changeEvent(event)

    def leaveEvent(self, event: QEvent) -> None:
        self._pointer = None
        self.viewport().update()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() != Qt.MouseButton.LeftButton:
            return
        inside = self._at is not None and self._at.rect.contains(event.position())
        self._pressed = event.position() if inside else None
        if self.draggable:
            self.mouseMoveEvent(event)
        else:
            super().mousePressEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        self._pointer = event.position() if self._pressed is None else None
        if self.draggable and self._pressed is not None and self._at is not None:
            self.dragged.emit(*self._at.data_at(event.position()))
        elif self._pressed is not None:
            super().mouseMoveEvent(event)
        self.viewport().update()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        pressed, self._pressed = self._pressed, None
        super().mouseReleaseEvent(event)
        if pressed is not None and self._at is not None:
            if (event.position() - pressed).manhattanLength() <= _CLICK_SLACK:
                self.clicked.emit(*self._at.data_at(pressed))
            self.released.emit()

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        if self._at is not None:
            self.double_clicked.emit(*self._at.data_at(event.position()))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key = event.key()
        if self.chart is None or not self.chart.zoom or key not in (*_PAN_KEYS, *_ZOOM_KEYS, Qt.Key.Key_Home):
            event.ignore()
        elif key == Qt.Key.Key_Home:
            self.zoom_to(None)
        else:
            self._current_picture()
            view, (across, up) = self._box.viewRect(), _PAN_KEYS.get(key, (0, 0))
            self._box.translateBy((across * view.width(), up * view.height()))
            self._box.scaleBy((_ZOOM_KEYS.get(key, 1.0),) * 2)
            self._follow_box()


def _zoomed_limits(chart: Chart) -> list[Limits | None]:
    return [axis.limits for axis in chart.axes()][: len(chart.zoom)]


def _within(part: list[float], whole: Limits) -> Limits:
    """A zoomed range moved back inside the whole, and running the same way."""
    low, high = sorted(whole)
    length = max(part[1] - part[0], _DEEPEST_ZOOM * (high - low))
    if length >= (high - low) * (1 - 1e-9):
        return whole
    start = min(max(part[0], low), high - length)
    return (start, start + length) if whole[0] < whole[1] else (start + length, start)

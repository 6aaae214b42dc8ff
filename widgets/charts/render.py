"""Painting a whole chart, to any paint device and on any thread."""

import numpy as np
from PySide6.QtCore import QBuffer, QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QImage, QPainter

from widgets.charts.axes import Limits
from widgets.charts.chart import Chart, Key
from widgets.charts.colours import ColourScale
from widgets.charts.layout import (
    BAR_GAP,
    BAR_WIDTH,
    KEY_WIDTH,
    LINE,
    SMALL_SIZE,
    TITLE_SIZE,
    WRAPPED,
    Layout,
    fitted_subtitle,
    lay_out,
)
from widgets.charts.surface import TEXT_SIZE, Projection, Surface, chart_font, text_width
from widgets.theme import LIGHT, Theme

PRINT_WIDTH = 800  # an export is laid out this wide, then magnified
PRINT_PIXELS = 2400
_DOTS_PER_METRE = round(300 / 0.0254)


def paint_chart(
    painter: QPainter,
    rect: QRectF,
    chart: Chart,
    theme: Theme = LIGHT,
    reach: tuple[Limits, Limits] | None = None,
) -> Projection:
    """Text is about 12 units high: scale the painter to make it larger or smaller."""
    layout = lay_out(chart, rect, reach)
    surface = Surface(painter, theme, layout.at)
    painter.save()
    painter.setRenderHints(QPainter.RenderHint.Antialiasing | QPainter.RenderHint.TextAntialiasing)
    painter.fillRect(rect, theme.colour("paper"))
    _paint_heading(surface, chart, layout)
    if chart.decorations() == "grid":
        _paint_grid(surface, layout)
    painter.save()
    painter.setClipRect(layout.at.rect, Qt.ClipOperation.IntersectClip)
    chart.paint(surface)
    painter.restore()
    if chart.decorations() != "none":
        _paint_axes(surface, layout)
    if (scale := chart.colour_bar()) is not None:
        _paint_colour_bar(surface, scale, layout)
    painter.restore()
    return layout.at


def chart_image(
    chart: Chart, pixels: int = PRINT_PIXELS, reach: tuple[Limits, Limits] | None = None
) -> QImage:
    """On white, `pixels` wide, marked as 300 dots an inch."""
    image = QImage(pixels, round(pixels * chart.print_height()), QImage.Format.Format_RGB32)
    image.fill(Qt.GlobalColor.white)
    with QPainter(image) as painter:
        painter.scale(pixels / PRINT_WIDTH, pixels / PRINT_WIDTH)
        paint_chart(
            painter, QRectF(0, 0, PRINT_WIDTH, PRINT_WIDTH * chart.print_height()), chart, LIGHT, reach
        )
    image.setDotsPerMeterX(_DOTS_PER_METRE)
    image.setDotsPerMeterY(_DOTS_PER_METRE)
    return image


def png_bytes(image: QImage) -> bytes:
    buffer = QBuffer()
    buffer.open(QBuffer.OpenModeFlag.WriteOnly)
    image.save(buffer, "PNG")  # type: ignore[call-overload]
    return bytes(buffer.data().data())


def _paint_heading(surface: Surface, chart: Chart, layout: Layout) -> None:
    painter = surface.painter
    for room, text, font, colour in (
        (layout.title, chart.title, chart_font(TITLE_SIZE, bold=True), "ink"),
        (layout.subtitle, fitted_subtitle(chart, layout.subtitle.width()), chart_font(SMALL_SIZE), "muted"),
    ):
        painter.setFont(font)
        painter.setPen(surface.colour(colour))
        painter.drawText(room, WRAPPED, text)
    for point, key, text in layout.keys:
        _paint_key(surface, point, key)
        surface.text(point + QPointF(KEY_WIDTH - 2, 0), text, anchor=(0, 0.5), size=SMALL_SIZE)


def _paint_key(surface: Surface, point: QPointF, key: Key) -> None:
    painter, box = surface.painter, QRectF(point.x() + 3, point.y() - 5, 12, 10)
    painter.setPen(surface.pen(key.colour, 7 if key.mark == "dot" else 1.8, key.mark == "dashed"))
    if key.mark == "box":
        painter.fillRect(box, surface.colour(key.colour))
    elif key.mark == "outline":
        painter.drawRect(box)
    elif key.mark == "dot":
        painter.drawPoint(box.center())
    else:
        painter.drawLine(point, point + QPointF(16, 0))


def _tick_places(layout: Layout) -> tuple[list[float], list[float]]:
    at = layout.at
    return (
        [float(at.x(at.x_axis.back(position))) for position, _ in layout.x_ticks],
        [float(at.y(at.y_axis.back(position))) for position, _ in layout.y_ticks],
    )


def _paint_grid(surface: Surface, layout: Layout) -> None:
    rect, (across, up) = layout.at.rect, _tick_places(layout)
    surface.painter.setPen(surface.pen("grid"))
    for x in () if layout.at.x_axis.categories else across:
        surface.painter.drawLine(QLineF(x, rect.top(), x, rect.bottom()))
    for y in () if layout.at.y_axis.categories else up:
        surface.painter.drawLine(QLineF(rect.left(), y, rect.right(), y))


def _paint_axes(surface: Surface, layout: Layout) -> None:
    painter, rect, inner = surface.painter, layout.at.rect, layout.inner
    across, up = _tick_places(layout)
    painter.setPen(surface.pen("grey"))
    painter.drawLines(
        [
            QLineF(rect.topLeft(), rect.bottomLeft()),
            QLineF(rect.bottomLeft(), rect.bottomRight()),
            *(QLineF(x, rect.bottom(), x, rect.bottom() + 3) for x in across),
            *(QLineF(rect.left() - 3, y, rect.left(), y) for y in up),
        ]
    )
    for x, (_, text) in zip(across, layout.x_ticks, strict=True):
        if layout.slanted:
            _turned_text(surface, QPointF(x + 2, rect.bottom() + 8), text, -45, (1, 0.5))
        elif text_width(text) / 2 <= min(inner.right() - x, x - inner.left()) + 6:
            surface.text(QPointF(x, rect.bottom() + 4), text, anchor=(0.5, 0))
    for y, (_, text) in zip(up, layout.y_ticks, strict=True):
        surface.text(QPointF(rect.left() - 6, y), text, anchor=(1, 0.5), size=layout.y_text_size)
    label = layout.at.x_axis.label
    size = _fitting_size(label, inner.width())
    middle = min(rect.center().x(), inner.right() - text_width(label, size) / 2)
    surface.text(QPointF(middle, inner.bottom()), label, "muted", (0.5, 1), size)
    _upright_label(surface, inner.left(), layout.at.y_axis.label, layout)


def _fitting_size(text: str, room: float) -> int:
    return next((size for size in (TEXT_SIZE, 11, 10) if text_width(text, size) <= room), 9)


def _upright_label(surface: Surface, left: float, text: str, layout: Layout) -> None:
    size = _fitting_size(text, layout.inner.height())
    middle = max(layout.at.rect.center().y(), layout.inner.top() + text_width(text, size) / 2 - 4)
    _turned_text(surface, QPointF(left, middle), text, -90, (0.5, 0), "muted", size)


def _turned_text(
    surface: Surface,
    point: QPointF,
    text: str,
    angle: float,
    anchor: tuple[float, float],
    colour: str = "ink",
    size: int = TEXT_SIZE,
) -> None:
    surface.painter.save()
    surface.painter.translate(point)
    surface.painter.rotate(angle)
    surface.text(QPointF(), text, colour, anchor, size)
    surface.painter.restore()


def _paint_colour_bar(surface: Surface, scale: ColourScale, layout: Layout) -> None:
    plot = layout.at.rect
    bar = QRectF(plot.right() + BAR_GAP, plot.top(), BAR_WIDTH, plot.height())
    low, high = scale.axis.reach()
    surface.image(scale.rgba([[scale.axis.back(place)] for place in np.linspace(high, low, 256)]), bar)
    for value, text in layout.bar_ticks:
        y = bar.bottom() - bar.height() * (value - low) / (high - low)
        surface.text(QPointF(bar.right() + 4, y), text, anchor=(0, 0.5))
    _upright_label(surface, layout.inner.right() - LINE + 2, scale.label, layout)

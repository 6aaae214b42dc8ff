"""Where the title, legend, axes, colour bar and plot go in a chart's rectangle."""

from dataclasses import dataclass

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QFontMetricsF

from widgets.charts.axes import Axis, Limits, Ticks
from widgets.charts.chart import Chart, Key
from widgets.charts.surface import TEXT_SIZE, Projection, chart_font, elided, text_width

TITLE_SIZE = 13
SMALL_SIZE = 11
LINE = 17.0
KEY_WIDTH = 22.0
BAR_GAP, BAR_WIDTH = 12.0, 12.0
WRAPPED = int(Qt.TextFlag.TextWordWrap)
_MARGIN = 8.0
_ROOMY_SLOT, _LONGEST_SLANTED = 110.0, 140.0
_SMALLEST_NAME = 9  # names up the side shrink to this before any is left out


@dataclass(frozen=True)
class Layout:
    title: QRectF
    subtitle: QRectF
    keys: list[tuple[QPointF, Key, str]]
    at: Projection
    x_ticks: Ticks
    y_ticks: Ticks
    bar_ticks: Ticks
    slanted: bool  # the labels across are too long to stand side by side
    inner: QRectF  # the plot with its axes and colour bar

    @property
    def y_text_size(self) -> int:
        if not self.at.y_axis.categories or len(self.y_ticks) < 2:
            return TEXT_SIZE
        apart = abs(self.at.y(self.y_ticks[1][0]) - self.at.y(self.y_ticks[0][0]))
        return min(max(int(apart), _SMALLEST_NAME), TEXT_SIZE)


def lay_out(chart: Chart, rect: QRectF, reach: tuple[Limits, Limits] | None = None) -> Layout:
    """`reach` is the part of the axes in view, where the user has zoomed."""
    inner = rect.adjusted(_MARGIN, _MARGIN, -_MARGIN, -_MARGIN + 2)
    title = _take_text(inner, chart.title, TITLE_SIZE, bold=True, spare=22.0)
    subtitle = _take_text(inner, fitted_subtitle(chart, inner.width()), SMALL_SIZE)
    keys = _take_legend(inner, chart)
    inner.setTop(inner.top() + 8)
    x_axis, y_axis = chart.axes()
    wanted = reach or (x_axis.reach(), y_axis.reach())
    plot, bar_ticks = QRectF(inner), []
    if (scale := chart.colour_bar()) is not None:
        bar_ticks = scale.axis.ticks(scale.axis.reach(), max(plot.height() - 2 * LINE, 72), 36)
        plot.setRight(plot.right() - BAR_GAP - BAR_WIDTH - _widest(bar_ticks) - LINE - 10)
    if chart.decorations() == "none":
        at = _project(chart, plot, x_axis, y_axis, wanted)
        return Layout(title, subtitle, keys, at, [], [], bar_ticks, False, inner)

    plot.setRight(min(plot.right(), inner.right() - 10))
    plot.setBottom(plot.bottom() - LINE - 3 - (LINE if x_axis.label else 0))
    first_guess = _project(chart, plot, x_axis, y_axis, wanted)
    room = min(_widest(_up_ticks(first_guess)), 0.36 * inner.width())
    plot.setLeft(plot.left() + room + 8 + (LINE + 2 if y_axis.label else 0))
    x_ticks, slanted = _across_ticks(_project(chart, plot, x_axis, y_axis, wanted))
    if slanted:
        plot.setBottom(plot.bottom() - 0.71 * _widest(x_ticks))
        plot.setLeft(max(plot.left(), inner.left() + 0.6 * text_width(x_ticks[0][1])))
    at = _project(chart, plot, x_axis, y_axis, wanted)
    y_ticks = [(position, elided(text, room + 6)) for position, text in _up_ticks(at)]
    return Layout(title, subtitle, keys, at, x_ticks, y_ticks, bar_ticks, slanted, inner)


def fitted_subtitle(chart: Chart, width: float) -> str:
    """A long name is cut to one line, or it would push out the assumptions that follow it."""
    name, dot, rest = chart.subtitle.partition(" · ")
    return elided(name, width - 12, SMALL_SIZE) + dot + rest if rest else name


def _take_text(inner: QRectF, text: str, size: int, bold: bool = False, spare: float = 0.0) -> QRectF:
    """Room for wrapped text, taken off the top of `inner`."""
    room = QRectF(inner.left(), inner.top(), inner.width() - spare, 0.0)
    if text:
        metrics = QFontMetricsF(chart_font(size, bold))
        room.setHeight(min(metrics.boundingRect(room, WRAPPED, text).height(), 4 * metrics.lineSpacing()) + 2)
        inner.setTop(room.bottom())
    return room


def _take_legend(inner: QRectF, chart: Chart) -> list[tuple[QPointF, Key, str]]:
    keys: list[tuple[QPointF, Key, str]] = []
    left, top = inner.left(), inner.top()
    for key in chart.legend():
        text = elided(key.label, inner.width() - KEY_WIDTH, SMALL_SIZE)
        width = KEY_WIDTH + text_width(text, SMALL_SIZE)
        if keys and left + width > inner.right():
            left, top = inner.left(), top + LINE
        keys.append((QPointF(left, top + LINE / 2 + 1), key, text))
        left += width + 12
    if keys:
        inner.setTop(top + LINE)
    return keys


def _project(
    chart: Chart, plot: QRectF, x_axis: Axis, y_axis: Axis, reach: tuple[Limits, Limits]
) -> Projection:
    rect = QRectF(plot.left(), plot.top(), max(plot.width(), 10.0), max(plot.height(), 10.0))
    across, up = reach
    if aspect := chart.aspect():
        excess = (rect.width() / abs(across[1] - across[0])) / (rect.height() / abs(up[1] - up[0])) / aspect
        across, up = _widened(across, max(excess, 1.0)), _widened(up, max(1.0 / excess, 1.0))
    return Projection(rect, x_axis, y_axis, across, up)


def _widened(limits: Limits, factor: float) -> Limits:
    middle, half = 0.5 * (limits[0] + limits[1]), 0.5 * (limits[1] - limits[0]) * factor
    return middle - half, middle + half


def _widest(ticks: Ticks) -> float:
    return max((text_width(text) for _, text in ticks), default=0.0)


def _up_ticks(at: Projection) -> Ticks:
    spacing = _SMALLEST_NAME if at.y_axis.categories else 22 if at.y_axis.step else 25
    return at.y_axis.ticks(at.y_reach, at.rect.height(), spacing)


def _across_ticks(at: Projection) -> tuple[Ticks, bool]:
    axis, width = at.x_axis, at.rect.width()
    if not axis.categories:
        widest = 0.0 if axis.kind == "time" else _widest(axis.ticks(at.x_reach, width, 48))
        return axis.ticks(at.x_reach, width, max(widest + 16, 28 if axis.step else 56)), False
    ticks = axis.ticks(at.x_reach, width, 1)
    slot = width / abs(at.x_reach[1] - at.x_reach[0]) - 3
    if min(_widest(ticks), _ROOMY_SLOT) <= slot:
        room = slot - 8 if slot >= _ROOMY_SLOT else slot  # long names need a gap to be told apart
        return [(place, elided(text, room)) for place, text in ticks], False
    return [
        (place, elided(text, _LONGEST_SLANTED)) for place, text in axis.ticks(at.x_reach, width, 15)
    ], True

"""A map at true aspect, in degrees or metres: a raster, shaded cells, lines, markers and a scale bar."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Literal

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF
from PySide6.QtGui import QPainterPath

from widgets.charts.axes import Axis, number_text
from widgets.charts.chart import Chart, Key, Row
from widgets.charts.colours import ColourScale
from widgets.charts.map_layers import Cells, MapLine, Marker, Raster, Shade
from widgets.charts.surface import Projection, Surface, text_width

_METRES_PER_DEGREE = 111_195.0
_RADIUS = 6.0  # of a marker
_REACH = 10.0  # pixels within which the pointer is on a marker
_MOST_ROWS = 1_000_000  # in a saved table; a finer raster is thinned


def coordinate_names(geographic: bool) -> tuple[str, str]:
    return ("Longitude (°E)", "Latitude (°N)") if geographic else ("x, east (m)", "y, north (m)")


@dataclass(frozen=True, eq=False, kw_only=True)
class MapChart(Chart):
    """Layers are drawn in the order of the fields. The map covers the raster, unless `extent` is given."""

    raster: Raster
    geographic: bool
    shades: Sequence[Shade] = ()
    lines: Sequence[MapLine] = ()
    markers: Sequence[Marker] = ()
    marker_scale: ColourScale | None = None  # takes the colour bar from the raster
    extent: tuple[tuple[float, float], tuple[float, float]] | None = None
    zoom: Literal["", "x", "xy"] = "xy"

    def axes(self) -> tuple[Axis, Axis]:
        across, up = self.extent or self.raster.extent()
        names = coordinate_names(self.geographic)
        return Axis(names[0], across), Axis(names[1], up)

    def decorations(self) -> Literal["axes"]:
        return "axes"

    def aspect(self) -> float:
        middle = sum(self.axes()[1].reach()) / 2
        return max(math.cos(math.radians(middle)), 0.05) if self.geographic else 1.0

    def print_height(self) -> float:
        (west, east), (south, north) = (axis.reach() for axis in self.axes())
        return min(max(0.14 + 0.8 * (north - south) / ((east - west) * self.aspect()), 0.45), 1.0)

    def colour_bar(self) -> ColourScale:
        return self.marker_scale or self.raster.scale

    def legend(self) -> Sequence[Key]:
        keys = [Key(shade.label, shade.colour) for shade in self.shades]
        for line in self.lines:
            keys.append(
                Key(line.label, line.colour, "outline" if line.fill else "dashed" if line.dashed else "line")
            )
        return list({key.label: key for key in keys if key.label}.values())

    def paint(self, surface: Surface) -> None:
        _paint_cells(surface, self.raster, self.raster.scale.rgba)
        for shade in self.shades:
            colours = np.array([(0, 0, 0, 0), surface.colour(shade.colour, shade.opacity).getRgb()], np.uint8)
            _paint_cells(surface, shade, partial(np.take, colours, axis=0))
        for line in self.lines:
            path = surface.path(line.x, line.y)
            if line.fill:
                surface.painter.fillPath(path, surface.colour(line.colour, line.fill))
            # Qt strokes a long path many times faster a pixel wide, so a contour is drawn so.
            width = line.width if len(line.x) < 4000 else 0.0
            surface.painter.strokePath(
                path, surface.pen(surface.colour(line.colour, line.opacity), width, line.dashed)
            )
        taken = QPainterPath()
        taken.addRect(self._paint_scale_bar(surface))
        self._paint_markers(surface, taken)
        for line in self.lines:
            if line.tag:
                _paint_tag(surface, line, taken)

    def _paint_markers(self, surface: Surface, taken: QPainterPath) -> None:
        painter, scale = surface.painter, self.colour_bar()
        markers = sorted(self.markers, key=lambda marker: marker.selected)
        for marker in markers:
            centre, radius = surface.at.point(marker.x, marker.y), _RADIUS + 2 * marker.selected
            if marker.bearing is not None:
                painter.setPen(surface.pen("#1c2530", 2.0))
                painter.drawLine(QLineF.fromPolar(radius + 8, 90 - marker.bearing).translated(centre))
            painter.setPen(surface.pen("#ffffff", 4.0))
            painter.drawEllipse(centre, radius, radius)
            painter.setPen(surface.pen("red" if marker.selected else "#1c2530", 1.2 + marker.selected))
            painter.save()
            painter.setBrush(
                surface.colour(marker.colour) if marker.value is None else scale.colour(marker.value)
            )
            painter.drawEllipse(centre, radius, radius)
            painter.restore()
            taken.addEllipse(centre, radius, radius)
        for marker in markers[::-1]:
            centre, label = surface.at.point(marker.x, marker.y), marker.label[:24]
            width, gap = text_width(label, 11) + 4, _RADIUS + 5
            sides = ((gap, -7), (-gap - width, -7), (-width / 2, gap), (-width / 2, -gap - 14))
            for left, top in sides if label else ():
                if _write_if_free(surface, QRectF(left, top, width, 14).translated(centre), label, 11, taken):
                    break

    def _paint_scale_bar(self, surface: Surface) -> QRectF:
        at = surface.at
        per_unit = _METRES_PER_DEGREE if self.geographic else 1.0
        metres_per_pixel = abs(at.y_reach[1] - at.y_reach[0]) * per_unit / at.rect.height()
        longest = metres_per_pixel * min(at.rect.width() / 4, 130)
        power = 10.0 ** math.floor(math.log10(longest))
        metres = next(lead * power for lead in (5, 2, 1) if lead * power <= longest)
        length = metres / metres_per_pixel
        box = QRectF(at.rect.left() + 8, at.rect.bottom() - 34, max(length, 40) + 12, 27)
        surface.painter.fillRect(box, surface.colour("paper", 0.85))
        surface.painter.fillRect(
            QRectF(box.center().x() - length / 2, box.bottom() - 8, length, 3), surface.colour("ink")
        )
        text = f"{metres / 1000:,g} km" if metres >= 1000 else f"{metres:g} m"
        surface.text(QPointF(box.center().x(), box.top() + 10), text, size=11)
        return box

    def marker_near(self, point: QPointF, position_of: Callable[[float, float], QPointF]) -> int | None:
        """The number of the marker under a point of the view, given the view's `position_of`."""
        gaps = [QLineF(point, position_of(marker.x, marker.y)).length() for marker in self.markers]
        return int(np.argmin(gaps)) if gaps and min(gaps) <= _REACH else None

    def readout(self, x: float, y: float, at: Projection) -> str:
        if (number := self.marker_near(at.point(x, y), at.point)) is not None:
            marker = self.markers[number]
            value = "" if marker.value is None else f"{self.colour_bar().label}: {number_text(marker.value)}"
            return "\n".join(filter(None, (marker.label, value, marker.detail)))
        lines = [f"{y:.4f}°N, {x:.4f}°E" if self.geographic else f"x {x:,.0f} m, y {y:,.0f} m"]
        if not math.isnan(value_here := self.raster.value_at(x, y)):
            lines.append(f"{self.raster.scale.label}: {number_text(value_here)}")
        return "\n".join(
            lines + [shade.label for shade in self.shades if shade.label and shade.value_at(x, y) == 1]
        )

    def rows(self) -> Sequence[Row]:
        """The markers if they carry the colour bar, and otherwise the raster."""
        names = [axis.label for axis in self.axes()]
        if self.marker_scale is not None:
            markers = ([marker.label, marker.x, marker.y, marker.value] for marker in self.markers)
            return [["Point", *names, self.marker_scale.label], *markers]
        step = math.ceil(math.sqrt(self.raster.values.size / _MOST_ROWS))
        values = self.raster.values[::step, ::step]
        row, column = np.nonzero(~np.isnan(values))
        table = np.column_stack(
            [self.raster.x[::step][column], self.raster.y[::step][row], values[row, column]]
        )
        return [[*names, self.raster.scale.label], *table.tolist()]


def _paint_cells(surface: Surface, cells: Cells, colours: Callable[[np.ndarray], np.ndarray]) -> None:
    """A sample for each pixel, so that the time taken does not depend on the size of the grid."""
    at = surface.at
    magnified = min(abs(surface.painter.deviceTransform().m11()), 2.0) or 1.0
    across, up = (
        np.linspace(*reach, 2 * max(round(pixels * magnified), 1) + 1)[1::2]
        for reach, pixels in ((at.x_reach, at.rect.width()), (at.y_reach[::-1], at.rect.height()))
    )
    (columns, of_column), (rows, of_row) = (
        np.unique(each, return_inverse=True) for each in cells.indices(across, up)
    )
    rgba = colours(cells.values[np.ix_(rows, columns)])
    rgba[rows < 0], rgba[:, columns < 0] = 0, 0
    surface.image(rgba.take(of_row, axis=0).take(of_column, axis=1), at.rect)


def _paint_tag(surface: Surface, line: MapLine, taken: QPainterPath) -> None:
    across, up, rect = surface.at.x(line.x), surface.at.y(line.y), surface.at.rect
    seen = np.flatnonzero(
        (across > rect.left()) & (across < rect.right()) & (up > rect.top()) & (up < rect.bottom())
    )
    width = text_width(line.tag, 10) + 6
    for share in (0.3, 0.7, 0.5, 0.15, 0.85, 0.4, 0.6) if len(seen) else ():
        at = seen[int(share * len(seen))]
        if _write_if_free(
            surface, QRectF(across[at] - width / 2, up[at] - 7, width, 14), line.tag, 10, taken
        ):
            return


def _write_if_free(surface: Surface, room: QRectF, text: str, size: int, taken: QPainterPath) -> bool:
    if taken.intersects(room) or not surface.at.rect.contains(room):
        return False
    surface.text(room.center(), text, size=size, backed=True)
    taken.addRect(room)
    return True

"""A chamber in section, to scale."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np
from PySide6.QtCore import QLineF, QPointF

from engine.devices.device import Chamber
from widgets.charts.axes import Axis
from widgets.charts.chart import Chart, Row
from widgets.charts.layout import SMALL_SIZE
from widgets.charts.surface import Projection, Surface

_CONCRETE = 5.0  # pixels: the lip and roof are thin


@dataclass(frozen=True, eq=False, kw_only=True)
class ChamberSketch(Chart):
    """The sea is on the left, the wall is at x = 0, and still water is at y = 0."""

    chamber: Chamber

    def axes(self) -> tuple[Axis, Axis]:
        chamber = self.chamber
        size = max(chamber.length, chamber.depth + chamber.air_height)
        return (
            Axis(limits=(-chamber.length - 0.75 * size, 0.35 * size)),
            Axis(limits=(-chamber.depth - 0.05 * size, chamber.air_height + 0.2 * size)),
        )

    def aspect(self) -> float:
        return 1.0

    def decorations(self) -> Literal["none"]:
        return "none"

    def print_height(self) -> float:
        return 0.5

    def paint(self, surface: Surface) -> None:
        chamber, at, painter = self.chamber, surface.at, surface.painter
        length, depth, air = chamber.length, chamber.depth, chamber.air_height
        (left, right), bottom = at.x_reach, at.y_reach[0]
        sea = np.linspace(left, -length, 80)
        swell = 0.03 * (depth + air) * np.sin(4 * np.pi * (sea + length) / (left + length))
        surface.polygon([*sea, 0, 0, left], [*swell, 0, -depth, -depth], "sky", 0.4)
        surface.line([*sea, 0], [*swell, 0], "blue")
        surface.polygon([left, 0, 0, right, right, left], [-depth, -depth, air, air, bottom, bottom], "grey")
        surface.line([-length, -length, 0], [-chamber.draught, air, air], "grey", _CONCRETE)
        turbine = at.point(-length / 2, air)
        painter.setPen(surface.pen("orange", 2 * _CONCRETE + 2))
        painter.drawPoint(turbine)
        name = "Wells turbine" if chamber.turbine == "wells" else "impulse turbine"
        surface.text(turbine + QPointF(0, -7), name, anchor=(0.08, 1.0), size=SMALL_SIZE)

        lip, outside = at.point(-length, 0), QPointF(-10, 0)
        _dimension(surface, lip + outside, at.point(-length, air) + outside, f"air {air:g} m")
        edge = at.point(-length, -chamber.draught)
        _dimension(surface, lip + outside, edge + outside, f"draught {chamber.draught:g} m")
        _dimension(surface, at.point(left, 0) - outside, at.point(left, -depth) - outside, "")
        foot = at.point(left, -depth) + QPointF(14, -2)
        surface.text(foot, f"depth {depth:g} m", anchor=(0.0, 1.0), size=SMALL_SIZE)
        level = -0.5 * (chamber.draught + depth)
        _dimension(surface, at.point(-length, level), at.point(0, level), "")
        end = at.point(0, level) + QPointF(-4, -1)
        surface.text(end, f"length {length:g} m", anchor=(1.0, 1.0), size=SMALL_SIZE)

    def rows(self) -> Sequence[Row]:
        chamber = self.chamber
        return [
            ("Dimension", "Size (m)"),
            *(("Depth", chamber.depth), ("Length", chamber.length), ("Draught", chamber.draught)),
            *(("Width", chamber.width), ("Air height", chamber.air_height)),
        ]

    def readout(self, x: float, y: float, at: Projection) -> str:
        return "\n".join(f"{name}: {size:g} m" for name, size in self.rows()[1:])


def _dimension(surface: Surface, start: QPointF, end: QPointF, label: str) -> None:
    """A line with ticks at its ends. The label goes on its left, clear of its start."""
    tick = QPointF(3, 0) if start.x() == end.x() else QPointF(0, 3)
    surface.painter.setPen(surface.pen("ink"))
    surface.painter.drawLines(
        [QLineF(start, end), *(QLineF(each - tick, each + tick) for each in (start, end))]
    )
    half = 0.5 * (end.y() - start.y())
    middle = start + QPointF(-6, max(half, 8) if half > 0 else min(half, -8))
    surface.text(middle, label, anchor=(1.0, 0.5), size=SMALL_SIZE)

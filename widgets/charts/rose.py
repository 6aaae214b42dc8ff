"""A rose of stacked sectors, and over it the wall of a breakwater as a compass dial."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

from widgets.charts.axes import Axis, even_ticks, number_text
from widgets.charts.chart import Chart, Key, Row
from widgets.charts.colours import ColourScale
from widgets.charts.surface import Projection, Surface

_REACH = 1.17  # the outer ring has radius 1, and the compass letters stand beyond it
_LETTERS = ("N", "NE", "E", "SE", "S", "SW", "W", "NW")


def bearing_of(x: float, y: float) -> float:
    """Of a point on a rose, in degrees clockwise from north."""
    return math.degrees(math.atan2(x, y)) % 360.0


def _polar(radius: float | np.ndarray, bearing: float | np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    angle = np.radians(bearing)
    return radius * np.sin(angle), radius * np.cos(angle)


@dataclass(frozen=True, eq=False, kw_only=True)
class RoseChart(Chart):
    shares: np.ndarray  # sectors × classes, in %; the first sector is centred on north
    classes: Sequence[str]
    share_label: str  # such as "% of time"
    facing: float | None = None  # of a wall through the centre

    def axes(self) -> tuple[Axis, Axis]:
        return Axis(limits=(-_REACH, _REACH)), Axis(limits=(-_REACH, _REACH))

    def aspect(self) -> float:
        return 1.0

    def decorations(self) -> Literal["none"]:
        return "none"

    def print_height(self) -> float:
        return 0.7

    def legend(self) -> Sequence[Key]:
        scale = ColourScale("", 0, max(len(self.classes) - 1, 1))
        return [Key(name, scale.colour(number).name()) for number, name in enumerate(self.classes)]

    @property
    def _width(self) -> float:
        return 360.0 / len(self.shares)

    @property
    def _outer(self) -> float:
        """The share at radius 1."""
        return 1.04 * float(self.shares.sum(axis=1).max()) or 1.0

    def paint(self, surface: Surface) -> None:
        circle = np.linspace(0, 360, 121)
        if self.facing is not None:
            surface.polygon(*_polar(1.0, self.facing - 90 + circle / 2), "sky", 0.2)
        rings = even_ticks(0, self._outer, self._outer / 4.5)[1:]
        for share, _ in rings:
            surface.line(*_polar(share / self._outer, circle), surface.colour("grey", 0.45), 1.0)
        surface.line(*_polar(1.0, circle), "grey", 1.0)
        for number, letters in enumerate(_LETTERS):
            surface.line(*_polar(np.array([0.0, 1.0]), 45.0 * number), surface.colour("grey", 0.3), 1.0)
            self._label(surface, 1.1, 45.0 * number, letters, "muted" if number % 2 else "ink")
        self._paint_petals(surface)
        # The scale runs out through the emptiest part, and clear of the wall's own labels.
        totals = self.shares.sum(axis=1)
        quietest = self._width * int(np.argmin(totals + np.roll(totals, 1) + np.roll(totals, -1)))
        bearing = quietest if self.facing is None else self.facing + 135
        step = surface.at.point(*map(float, _polar(1.0 / len(rings), bearing))) - surface.at.point(0, 0)
        crowded = abs(step.x()) < 34 and abs(step.y()) < 12  # the size of a label
        for share, text in rings[-2::-2] if crowded else rings:
            self._label(surface, share / self._outer, bearing, f"{text} %", "muted", backed=True)
        if self.facing is not None:
            self._paint_wall(surface, self.facing)

    def _label(
        self, surface: Surface, radius: float, bearing: float, text: str, colour: str, backed: bool = False
    ) -> None:
        x, y = _polar(radius, bearing)
        surface.text(surface.at.point(float(x), float(y)), text, colour, size=11, backed=backed)

    def _paint_petals(self, surface: Surface) -> None:
        radii = np.cumsum(self.shares, axis=1) / self._outer
        arc, keys = np.linspace(-0.45, 0.45, 7) * self._width, self.legend()
        for sector, number in np.argwhere(self.shares > 0)[::-1]:
            x, y = _polar(radii[sector, number], sector * self._width + arc)
            surface.polygon(np.append(x, 0), np.append(y, 0), keys[number].colour)

    def _paint_wall(self, surface: Surface, facing: float) -> None:
        surface.line(*_polar(np.array([0.97, 0.97]), facing + np.array([-90, 90])), "ink", 5.0)
        surface.line(*_polar(np.array([0.0, 0.98]), facing), "paper", 4.0)
        surface.line(*_polar(np.array([0.0, 0.98]), facing), "red", 2.0)
        surface.dots(*_polar(1.0, facing), "paper", 17.0)
        surface.dots(*_polar(1.0, facing), "red", 13.0)
        self._label(surface, 0.72, facing + 58, "sea side", "blue", backed=True)
        x, y = _polar(0.7, facing + 180)
        surface.text(surface.at.point(float(x), float(y)), "harbour side", "muted", size=11, backed=True)

    def readout(self, x: float, y: float, at: Projection) -> str:
        if math.hypot(x, y) > 1.0:
            return ""
        sector = round(bearing_of(x, y) / self._width) % len(self.shares)
        shares = self.shares[sector]
        parts = [
            f"{name}: {number_text(share)} %"
            for name, share in zip(self.classes, shares, strict=True)
            if share
        ]
        return "\n".join(
            [f"From {sector * self._width:g}°: {number_text(shares.sum())} {self.share_label}", *parts]
        )

    def rows(self) -> Sequence[Row]:
        return [
            ["Coming from (°)", *(f"{name} ({self.share_label})" for name in self.classes)],
            *([sector * self._width, *shares] for sector, shares in enumerate(self.shares.tolist())),
        ]

"""What a map can show. Coordinates are the map's own: longitude and latitude, or metres east and north."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from widgets.charts.colours import ColourScale
from widgets.theme import Colour


@dataclass(frozen=True, eq=False)
class Cells:
    """Values at the centres of cells. `x` and `y` each rise or fall, not necessarily evenly."""

    x: np.ndarray
    y: np.ndarray
    values: np.ndarray  # y × x

    def extent(self) -> tuple[tuple[float, float], tuple[float, float]]:
        across, up = _edges(self.x), _edges(self.y)
        return (float(across.min()), float(across.max())), (float(up.min()), float(up.max()))

    def indices(self, x: np.ndarray, y: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The column of each x and the row of each y; -1 outside."""
        return _cell_of(self.x, x), _cell_of(self.y, y)

    def value_at(self, x: float, y: float) -> float:
        (column,), (row,) = self.indices(np.array([x]), np.array([y]))
        return float(self.values[row, column]) if min(row, column) >= 0 else np.nan


@dataclass(frozen=True, eq=False)
class Raster(Cells):
    """Coloured by value. NaN is left clear."""

    scale: ColourScale


@dataclass(frozen=True, eq=False)
class Shade(Cells):
    """The cells whose value is true, in one colour: land, or what is ruled out."""

    label: str = "Land"
    colour: Colour = "grey"
    opacity: float = 1.0


@dataclass(frozen=True, eq=False)
class MapLine:
    """NaN breaks the line. `label` goes in the legend, and `tag` on the line itself, as on a contour."""

    x: np.ndarray
    y: np.ndarray
    colour: Colour = "ink"
    width: float = 1.0
    dashed: bool = False
    opacity: float = 1.0
    label: str = ""
    tag: str = ""
    fill: float = 0.0  # above 0 the pieces are rings, filled with this opacity; a ring in a ring is a hole


@dataclass(frozen=True)
class Marker:
    x: float
    y: float
    label: str = ""
    value: float | None = None  # coloured on the map's `marker_scale`
    colour: Colour = "paper"  # without a value
    bearing: float | None = None  # drawn as a tick, clockwise from north
    selected: bool = False
    detail: str = ""  # for the hover read-out


def joined(pieces: Sequence[np.ndarray]) -> tuple[np.ndarray, np.ndarray]:
    """Pieces of line, each rows of x and y, as the x and y of one `MapLine`."""
    gap = np.full((1, 2), np.nan)
    x, y = np.concatenate([gap, *(part for piece in pieces for part in (piece, gap))]).T
    return x, y


def _edges(centres: np.ndarray) -> np.ndarray:
    if len(centres) == 1:
        return centres[0] + np.array([-0.25, 0.25])
    middles = (centres[1:] + centres[:-1]) / 2
    return np.concatenate([[2 * centres[0] - middles[0]], middles, [2 * centres[-1] - middles[-1]]])


def _cell_of(centres: np.ndarray, positions: np.ndarray) -> np.ndarray:
    cell = np.digitize(positions, _edges(centres)) - 1
    return np.where(cell < len(centres), cell, -1)

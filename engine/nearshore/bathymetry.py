"""The sea bed as a regular grid of depths, in degrees or in metres."""

import math
from dataclasses import dataclass, field, replace
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from engine.arrays import Floats, Indices, Mask, units
from engine.errors import InputError

Positive = Literal["down", "up"]

SIGN_GUESSED = "does not say which way is up"
METRES_PER_DEGREE = math.radians(6_371_000.0)


@dataclass(frozen=True, eq=False)
class Bathymetry:
    """Depths at the nodes of an evenly spaced grid. Land is negative, and a node without data is NaN.

    `x` and `y` rise, and are longitude and latitude if `geographic`, else metres east and north.
    `positive` is how the file's numbers were taken: as depths ("down") or as elevations ("up").
    """

    x: Floats = field(metadata=units("degrees_east or m", "x"))
    y: Floats = field(metadata=units("degrees_north or m", "y"))
    depth: Floats = field(metadata=units("m", "y", "x"))
    geographic: bool = False
    positive: Positive = "down"
    name: str = ""
    notes: tuple[str, ...] = ()  # what reading the file assumed

    def __post_init__(self) -> None:
        if self.geographic and not fits_degrees(self.x, self.y):
            raise InputError(f"The coordinates of {self.name} are too large to be degrees.")

    @property
    def metres_per_unit(self) -> tuple[float, float]:
        """The length of one unit of x and of y, at the middle of the grid."""
        if not self.geographic:
            return 1.0, 1.0
        return METRES_PER_DEGREE * math.cos(math.radians((self.y[0] + self.y[-1]) / 2)), METRES_PER_DEGREE

    @property
    def cell_size(self) -> tuple[float, float]:
        """The distance between nodes in metres, east and north."""
        east, north = self.metres_per_unit
        return _spacing(self.x) * east, _spacing(self.y) * north

    def node_position(self, x: ArrayLike, y: ArrayLike) -> tuple[Floats, Floats]:
        """Fractional column and row. Longitudes may run from -180 or from 0."""
        east = np.asarray(x, dtype=float)
        if self.geographic:
            middle = (self.x[0] + self.x[-1]) / 2
            east = east - 360.0 * np.round((east - middle) / 360.0)
        return (east - self.x[0]) / _spacing(self.x), (np.asarray(y, float) - self.y[0]) / _spacing(self.y)

    def coordinates(self, column: ArrayLike, row: ArrayLike) -> tuple[Floats, Floats]:
        """The x and y of a fractional column and row."""
        return (
            self.x[0] + np.asarray(column, dtype=float) * _spacing(self.x),
            self.y[0] + np.asarray(row, dtype=float) * _spacing(self.y),
        )

    def covers(self, x: ArrayLike, y: ArrayLike) -> Mask:
        column, row = self.node_position(x, y)
        slack = 1e-3  # a point typed on the edge, to a few decimals
        return (
            (column >= -slack)
            & (column <= len(self.x) - 1 + slack)
            & (row >= -slack)
            & (row <= len(self.y) - 1 + slack)
        )

    def depth_at(self, x: ArrayLike, y: ArrayLike) -> Floats:
        """Bilinear depth in m: negative on land, NaN off the grid and where the nearest node has no data."""
        inside = self.covers(x, y)
        column, row = (np.where(inside, position, 0.0) for position in self.node_position(x, y))
        return np.where(inside, bilinear(self.depth, column, row), np.nan)

    def taken_as(self, positive: Positive) -> "Bathymetry":
        """The same file with its numbers taken as depths or as elevations."""
        if positive == self.positive:
            return self
        notes = tuple(note for note in self.notes if SIGN_GUESSED not in note)
        return replace(self, depth=-self.depth, positive=positive, notes=notes)

    def describe(self) -> str:
        """One line that shows how the file was understood."""
        east, north = self.cell_size
        kind = "depths" if self.positive == "down" else "elevations"
        return (
            f"{len(self.x):,} × {len(self.y):,} nodes, {east:,.4g} × {north:,.4g} m apart, "
            f"in {'degrees' if self.geographic else 'metres'}; values taken as {kind}; "
            f"deepest {np.nanmax(self.depth):,.0f} m"
        )


def fits_degrees(x: Floats, y: Floats) -> bool:
    return bool(np.min(x) >= -360.5 and np.max(x) <= 540.5 and np.max(np.abs(y)) <= 90.5)


def bilinear(values: Floats, column: Floats, row: Floats) -> Floats:
    """Interpolate between the nodes that have a value. NaN where the nearest node has none."""
    nodes, weights = cell_corners(column, row, values.shape)
    corners = values.take(nodes).astype(float)
    known = ~np.isnan(corners)
    mean = np.sum(np.where(known, corners, 0.0) * weights, axis=0) / np.maximum(
        np.sum(weights * known, axis=0), 1e-12
    )
    return np.where(np.take_along_axis(known, weights.argmax(axis=0)[None], axis=0)[0], mean, np.nan)


def cell_corners(column: Floats, row: Floats, shape: tuple[int, ...]) -> tuple[Indices, Floats]:
    """The flat indices of the four nodes round each position, and their bilinear weights, as rows."""
    (west, across), (south, up) = split_position(column, shape[1]), split_position(row, shape[0])
    nodes = np.add.outer([0, 1, shape[1], shape[1] + 1], south * shape[1] + west)
    return nodes, np.array([(1 - across) * (1 - up), across * (1 - up), (1 - across) * up, across * up])


def split_position(position: Floats, nodes: int) -> tuple[Indices, Floats]:
    """The node below each fractional position, and the fraction of the way to the next. Ends are held."""
    held = np.clip(position, 0, nodes - 1)
    below = np.minimum(np.floor(held), nodes - 2)
    return below.astype(np.intp), held - below


def _spacing(axis: Floats) -> float:
    return float(axis[-1] - axis[0]) / (len(axis) - 1)

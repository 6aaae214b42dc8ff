"""Where a hindcast's cells are, in the file's own order, and how to draw them."""

import math
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from engine.arrays import Floats, Indices, units
from engine.nearshore.bathymetry import METRES_PER_DEGREE

LON_LAT = "EPSG:4326"
_MOST_PIXELS = 700  # along a side, when an uneven grid is resampled for drawing


@dataclass(frozen=True, eq=False)
class Raster:
    """Even, rising axes for drawing a grid. `cell` is the flat number of each pixel's cell, or -1."""

    x: Floats
    y: Floats
    cell: Indices

    def of(self, values: np.ndarray) -> Floats:
        return np.where(self.cell >= 0, values.ravel()[self.cell], np.nan)


@dataclass(frozen=True, eq=False)
class Grid:
    """Cell centres. `x` and `y` broadcast to rows × columns; scattered nodes make one row."""

    x: Floats = field(metadata=units("degrees_east or m"))
    y: Floats = field(metadata=units("degrees_north or m"))
    crs: str = LON_LAT  # empty for metres in an unnamed system
    dims: tuple[str, ...] = ("latitude", "longitude")  # the file's names; one for scattered nodes
    x_name: str = "longitude"
    y_name: str = "latitude"
    numbered: bool = False  # x and y are only column and row numbers

    @property
    def geographic(self) -> bool:
        return self.crs == LON_LAT

    @property
    def shape(self) -> tuple[int, ...]:
        return np.broadcast_shapes(self.x.shape, self.y.shape)

    @property
    def scattered(self) -> bool:
        return len(self.dims) == 1

    @property
    def rectilinear(self) -> bool:
        return not self.scattered and self.x.shape[0] == 1 and self.y.shape[1] == 1

    @cached_property
    def east(self) -> Floats:
        """Each cell's x. Longitudes run on without a jump, from -180 unless the grid crosses 180°."""
        x = _as_typed(self.x)
        return np.broadcast_to(_unbroken(x) if self.geographic else x, self.shape).ravel()

    @cached_property
    def north(self) -> Floats:
        return np.broadcast_to(_as_typed(self.y), self.shape).ravel()

    def position(self, cell: int) -> tuple[float, float]:
        """A cell's x and y, with longitude from -180 to 180."""
        x = float(self.east[cell])
        return (round(x - 360.0, 9) if self.geographic and x > 180 else x), float(self.north[cell])

    def in_space(self, x: ArrayLike, y: ArrayLike) -> Floats:
        """Points as rows of Cartesian metres, for finding what is nearest."""
        if not self.geographic:
            return np.column_stack([x, y])
        lon, lat = np.radians(x), np.radians(y)
        unit = np.column_stack([np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)])
        return unit * math.degrees(METRES_PER_DEGREE)

    def distance_km(self, x: ArrayLike, y: ArrayLike, to_x: ArrayLike, to_y: ArrayLike) -> Floats:
        """Along the WGS 84 ellipsoid, or straight on a grid in metres."""
        ends = np.broadcast_arrays(*(np.asarray(each, float) for each in (x, y, to_x, to_y)))
        if not self.geographic:
            return np.hypot(ends[2] - ends[0], ends[3] - ends[1]) / 1000.0
        return np.asarray(ellipsoid().inv(*(each.tolist() for each in ends))[2]) / 1000.0

    @cached_property
    def cell_km(self) -> float:
        """The usual distance to a neighbouring cell, along the axis where that is longer."""
        points = self.in_space(self.east, self.north)
        if len(points) == 1:
            return 0.0
        if self.scattered:
            from scipy.spatial import cKDTree

            return (
                float(np.median(cKDTree(points).query(points[:: 1 + len(points) // 5000], 2)[0][:, 1])) / 1e3
            )
        points = points.reshape(*self.shape, -1)
        steps = (np.diff(points, axis=axis) for axis in (0, 1) if self.shape[axis] > 1)
        return max(float(np.median(np.linalg.norm(step, axis=-1))) for step in steps) / 1e3

    @cached_property
    def raster(self) -> Raster:
        if not self.rectilinear:
            return self._resampled()
        x, y = self.east[: self.shape[1]], self.north[:: self.shape[1]]
        lone_step = next((float(np.abs(np.diff(axis)).min()) for axis in (x, y) if len(axis) > 1), 0.0)
        (x, column), (y, row) = (_even_axis(axis, lone_step or self._unit_step) for axis in (x, y))
        cell = row[:, None] * self.shape[1] + column
        return Raster(x, y, np.where((row[:, None] >= 0) & (column >= 0), cell, -1))

    @property
    def _unit_step(self) -> float:
        return 0.1 if self.geographic else 100.0

    @property
    def aspect(self) -> float:
        """The length of a unit of x over that of a unit of y."""
        middle = (self.north.min() + self.north.max()) / 2
        return max(math.cos(math.radians(middle)), 0.05) if self.geographic else 1.0

    def _resampled(self) -> Raster:
        from scipy.spatial import cKDTree

        points = np.column_stack([self.east * self.aspect, self.north])
        tree = cKDTree(points)
        if len(points) == 1:
            reach = np.full(1, self._unit_step)
        elif self.scattered or 1 in self.shape:
            reach = 0.7 * tree.query(points, min(4, len(points)))[0][:, -1]
            reach = np.minimum(reach, np.ptp(points, axis=0).max() / 15)
        else:
            steps = np.gradient(points.reshape(*self.shape, 2), axis=(0, 1))
            reach = 0.55 * np.sqrt(sum((step**2).sum(axis=-1) for step in steps)).ravel()
        low, high = (points - reach[:, None]).min(axis=0), (points + reach[:, None]).max(axis=0)
        pixel = (high - low).max() / _MOST_PIXELS
        x, y = (np.arange(low[axis], high[axis] + 2 * pixel, pixel) for axis in (0, 1))
        distance, cell = tree.query(np.stack(np.meshgrid(x, y), axis=-1))
        return Raster(x / self.aspect, y, np.where(distance <= reach[cell], cell, -1))


def ellipsoid() -> Any:
    from pyproj import Geod

    return Geod(ellps="WGS84")


def _as_typed(values: Floats) -> Floats:
    """Float32 coordinates as the decimals that they stand for: 50.2, not 50.20000076."""
    if values.dtype != np.float32:
        return values.astype(float)
    largest = max(float(np.abs(values).max()), 1.0)
    return np.round(values.astype(float), 6 - math.floor(math.log10(largest)))


def _unbroken(longitude: Floats) -> Floats:
    signed = np.where(longitude >= 180, np.round(longitude - 360.0, 9), longitude)
    ordered = np.unique(signed)
    gaps = np.diff(ordered)
    if not len(gaps) or gaps.max() <= 1.5 * (ordered[0] + 360.0 - ordered[-1]):
        return signed
    return np.where(signed <= ordered[gaps.argmax()], np.round(signed + 360.0, 9), signed)


def _even_axis(axis: Floats, lone_step: float) -> tuple[Floats, Indices]:
    """Evenly spaced rising pixels along an axis, and the place in the axis that each one shows."""
    rising, place = np.unique(axis, return_index=True)
    if len(rising) == 1:
        return rising[0] + lone_step * np.array([-1.0, 0.0, 1.0]), np.array([-1, 0, -1])
    steps = np.diff(rising)
    if np.ptp(steps) <= 0.02 * steps.mean():
        return np.linspace(rising[0], rising[-1], len(rising)), place
    pixels = np.linspace(
        rising[0] - steps[0] / 2, rising[-1] + steps[-1] / 2, max(_MOST_PIXELS, 2 * len(axis))
    )
    return pixels, place[np.searchsorted(rising[:-1] + steps / 2, pixels)]

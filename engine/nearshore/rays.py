"""Wave rays, traced backward from a point to the open sea (Longuet-Higgins 1957).

Along a ray the spectral density times c × cg is constant, but for friction.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from engine.arrays import Floats, Indices
from engine.memo import memo
from engine.nearshore.bathymetry import split_position
from engine.nearshore.physics import FREQUENCIES, friction_rate
from engine.nearshore.sea import DRY, Sea
from engine.waves.directions import wrap_difference
from engine.waves.dispersion import group_velocity, wavenumber

Tick = Callable[[], None]
"""Called often during long work, which it may cancel."""

_FIRST_RAYS = 120  # for each frequency
_RAYS_SHOWN = 36
_SPLITS = 4  # so that rays come as close as 0.19°
_CROSSED = 0.2  # degrees; less is the error of tracing
_SPLIT_ABOVE = 6.0  # degrees between neighbours offshore
_LONGEST_STEP = 8.0  # cells
_SHARPEST_TURN = 0.15  # radians in a step
_SHORE = 0.55  # a ray is ashore where the nodes round it are less wet than this
_TABLE_DEPTHS = np.geomspace(DRY, 2000.0, 4096)


@dataclass(frozen=True, eq=False)
class Fan:
    """The rays that reach a point from the open sea. Directions are those that the waves come from."""

    band: Indices  # into `FREQUENCIES`
    arrival: Floats  # degrees
    width: Floats  # the degrees of arrival that each ray stands for
    offshore: Floats  # degrees
    entry_depth: Floats  # m, where the ray crosses the edge of the grid
    kept: Floats  # the share of energy that friction leaves

    @property
    def crossing_share(self) -> float:
        """Of the rays, by width, that have crossed their neighbour on the way. None have on a smooth bed."""
        neighbours = (np.diff(self.band) == 0) & (np.diff(self.arrival) % 360 <= 361 / _FIRST_RAYS)
        crossed = neighbours & (wrap_difference(np.diff(self.offshore)) < -_CROSSED)
        return float(self.width[1:][crossed].sum() / (self.width.sum() or 1.0))


def trace_fan(sea: Sea, column: float, row: float, tick: Tick) -> Fan:
    """Rays of every frequency all round a point, closer together where neighbours part."""
    band = np.repeat(np.arange(len(FREQUENCIES)), _FIRST_RAYS)
    # Staggered, so that a gap too narrow for one frequency's rays is found by the next.
    arrival = (np.tile(np.arange(_FIRST_RAYS), len(FREQUENCIES)) + band * 0.618034 % 1) * 360 / _FIRST_RAYS
    ends = trace(sea, column, row, band, arrival, tick)
    for _ in range(_SPLITS):
        following = _following(band)
        offshore, lost = ends[0], np.isnan(ends[0])
        parted = (lost != lost[following]) | (
            np.abs(wrap_difference(offshore[following] - offshore)) > _SPLIT_ABOVE
        )
        between = (arrival + (arrival[following] - arrival) % 360 / 2)[parted]
        after = np.flatnonzero(parted) + 1
        ends = np.insert(ends, after, trace(sea, column, row, band[parted], between, tick), axis=1)
        band, arrival = np.insert(band, after, band[parted]), np.insert(arrival, after, between)
    following = _following(band)
    width = (arrival[following] - arrival) % 360 / 2
    width[following] += width.copy()
    reached = ~np.isnan(ends[0])
    return Fan(band[reached], arrival[reached] % 360, width[reached], *ends[:, reached])


def ray_paths(sea: Sea, column: float, row: float, period: float, tick: Tick) -> list[Floats]:
    """Some of the rays of the nearest traced period that reach a point, each as rows of x and y."""
    arrival = np.arange(0.5, 360.0)
    band = np.full(len(arrival), np.argmin(np.abs(np.log(FREQUENCIES * period))))
    track: list[tuple[Indices, Floats, Floats]] = []
    reached = np.flatnonzero(~np.isnan(trace(sea, column, row, band, arrival, tick, track)[0]))
    number, columns, rows = (np.concatenate(each) for each in zip(*track, strict=True))
    positions = np.column_stack(sea.bathymetry.coordinates(columns, rows))
    return [positions[number == ray] for ray in reached[:: len(reached) // _RAYS_SHOWN + 1]]


def _following(band: Indices) -> Indices:
    """The next ray of the same frequency, clockwise."""
    following = np.arange(1, len(band) + 1)
    last = np.flatnonzero(np.diff(band, append=-1))
    following[last] = np.concatenate([[0], last[:-1] + 1])
    return following


def trace(
    sea: Sea,
    column: float,
    row: float,
    band: Indices,
    arrival: Floats,
    tick: Tick,
    track: list[tuple[Indices, Floats, Floats]] | None = None,
) -> Floats:
    """Each ray's offshore direction, entry depth and share kept, as rows. NaN if it meets land.

    `track` collects the number, column and row of the rays still under way at each step.
    """
    nodes, clearance = _bed(sea)
    bending_table, friction_table = _tables(sea)
    rows, columns = sea.depth.shape
    east_spacing, north_spacing = sea.east_spacing.astype(np.float32), np.float32(sea.north_spacing)
    cell = min(float(east_spacing[round(row)]), sea.north_spacing)
    ends = np.full((3, len(band)), np.nan)
    number, table_start = np.arange(len(band)), band * len(_TABLE_DEPTHS)
    bearing = np.radians(arrival).astype(np.float32)
    x, y, loss, step, travelled = (
        np.full(len(band), start, np.float32) for start in (column, row, 0.0, 0.25 * cell, 0.0)
    )
    east, north = np.sin(bearing), np.cos(bearing)
    # A ray that is still under way after this many steps is trapped along the shore or round a shoal.
    for _ in range(400 + 4 * (rows + columns)):
        if not len(number):
            break
        tick()
        if track is not None:
            track.append((number, x, y))
        per_column = 1 / east_spacing[y.astype(np.intp)]
        x, y = x + 0.5 * step * east * per_column, y + 0.5 * step * north / north_spacing
        corner, (depth, east_slope, north_slope, wetness) = _sample(nodes, x, y, rows, columns)
        entry = table_start + _table_position(depth)
        bending = bending_table[entry]
        east_slope, north_slope = east_slope * bending, north_slope * bending
        halfway = bearing + 0.5 * step * (north_slope * east - east_slope * north)
        bearing = bearing + step * (north_slope * np.sin(halfway) - east_slope * np.cos(halfway))
        east, north = np.sin(bearing), np.cos(bearing)
        x, y = x + 0.5 * step * east * per_column, y + 0.5 * step * north / north_spacing
        loss += step * friction_table[entry]
        travelled += step
        ashore = (depth <= DRY) | ((wetness < _SHORE) & (travelled > cell)) | (loss > 12)
        outside = (x < 0) | (x > columns - 1) | (y < 0) | (y > rows - 1)
        step = cell * np.minimum(np.clip(travelled / (100 * cell), 1, _LONGEST_STEP), clearance[corner])
        curvature = np.abs(east_slope) + np.abs(north_slope) + 1e-12
        step = np.minimum(step, np.maximum(_SHARPEST_TURN / curvature, 0.2 * cell))
        if outside.any():
            crossed = {"N": y > rows - 1, "E": x > columns - 1, "S": y < 0, "W": x < 0}
            free = np.any([crossed[side] for side in sea.open_sides], axis=0) & ~ashore
            edge_depth = np.maximum(_sample(nodes, x[free], y[free], rows, columns)[1][0], DRY)
            ends[:, number[free]] = np.degrees(bearing[free]) % 360, edge_depth, np.exp(-loss[free])
        if (done := ashore | outside).any():
            going = np.flatnonzero(~done)
            number, table_start = number[going], table_start[going]
            x, y, loss, step, travelled, bearing, east, north = (
                each[going] for each in (x, y, loss, step, travelled, bearing, east, north)
            )
    return ends


def _sample(nodes: Floats, x: Floats, y: Floats, rows: int, columns: int) -> tuple[Indices, Floats]:
    """The south-west node of each position's cell, and the bed's four values there."""
    (west, across), (south, up) = split_position(x, columns), split_position(y, rows)
    corner = south * columns + west
    a, b, c, d = (nodes.take(corner + offset, axis=0).T.copy() for offset in (0, 1, columns, columns + 1))
    a += across * (b - a)
    c += across * (d - c)
    return corner, a + up * (c - a)


def _table_position(depth: Floats) -> Indices:
    first, last = _TABLE_DEPTHS[[0, -1]].tolist()
    per_log = (len(_TABLE_DEPTHS) - 1) / float(np.log(last / first))
    return (np.log(np.clip(depth, first, last) / first) * per_log + 0.5).astype(np.intp)


@memo(1)
def _tables(_: Sea) -> tuple[Floats, Floats]:
    """d(ln c)/dh and the loss to friction per metre, by frequency and depth, flattened."""
    period = 1.0 / FREQUENCIES[:, None]
    k = wavenumber(period, _TABLE_DEPTHS)
    twice_kh = np.minimum(2 * k * _TABLE_DEPTHS, 60.0)
    bending = 2 * k / (np.sinh(twice_kh) + twice_kh)
    friction = friction_rate(period, _TABLE_DEPTHS) / group_velocity(period, _TABLE_DEPTHS)
    return bending.astype(np.float32).ravel(), friction.astype(np.float32).ravel()


@memo(1)
def _bed(sea: Sea) -> tuple[Floats, Floats]:
    """For each node: depth, slope east, slope north and wetness; and the cells that a ray may safely go."""
    from scipy import ndimage

    nodes = np.empty((*sea.depth.shape, 4), np.float32)
    nodes[..., 0] = sea.depth
    nodes[..., 1] = wet_slope(sea.depth, sea.wet, np.arange(sea.depth.shape[1])) / sea.east_spacing[:, None]
    nodes[..., 2] = wet_slope(sea.depth.T, sea.wet.T, np.arange(len(sea.depth))).T / sea.north_spacing
    nodes[..., 3] = sea.wet
    to_land = ndimage.distance_transform_cdt(sea.wet) if not sea.wet.all() else np.full(sea.wet.shape, 99)
    return nodes.reshape(-1, 4), np.maximum((to_land.ravel() - 1) / 2, 0.4).astype(np.float32)


def wet_slope(values: Floats, wet: np.ndarray, position: np.ndarray) -> Floats:
    """The slope along each row, from wet neighbours only: a quay wall is not a beach."""
    joined = wet[:, 1:] & wet[:, :-1]
    rise = np.pad(np.diff(values, axis=1) * joined, ((0, 0), (1, 1)))
    run = np.pad(np.diff(position).astype(np.float32) * joined, ((0, 0), (1, 1)))
    return (rise[:, 1:] + rise[:, :-1]) / np.maximum(run[:, 1:] + run[:, :-1], 1e-9)

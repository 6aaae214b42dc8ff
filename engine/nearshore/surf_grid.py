"""The grid of the energy balance: the bathymetry's own, thinned away from the points if it is large."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from engine.arrays import Floats, Indices, Mask
from engine.nearshore.bathymetry import cell_corners
from engine.nearshore.sea import DRY, EDGES, Sea

_MOST_NODES = 32_000  # wet ones


@dataclass(frozen=True, eq=False)
class Sweep:
    """The wet nodes in the order in which waves of one quadrant pass them, a diagonal at a time."""

    nodes: Indices  # flat, into the grid
    diagonals: list[slice]  # into `nodes`
    upwave: Indices  # nodes × 4: one and two steps back along x, then along y
    weights: Floats  # nodes × 4: of each in the derivative along its axis, per metre


@dataclass(frozen=True, eq=False)
class SurfGrid:
    columns: Indices  # those of the bathymetry that are kept
    rows: Indices
    depth: Floats  # m
    east_spacing: Floats  # m for each column of the bathymetry, by row
    north_spacing: float
    forced: Mask  # the wet nodes of the open sides

    @property
    def wet(self) -> Mask:
        return self.depth > DRY

    def corners(self, column: Floats, row: Floats) -> tuple[Indices, Floats]:
        """For positions on the bathymetry: the four nodes round each, and weights that leave out land."""
        across = np.interp(column, self.columns, np.arange(len(self.columns)))
        nodes, weights = cell_corners(
            across, np.interp(row, self.rows, np.arange(len(self.rows))), self.depth.shape
        )
        weights = (weights + 1e-9) * self.wet.ravel()[nodes]
        return nodes, weights / np.maximum(weights.sum(axis=0), 1e-30)

    def sweep(self, east: int, north: int) -> Sweep:
        """For waves that travel toward the east or west (±1), and the north or south."""
        inner = np.zeros(self.depth.shape, bool)
        inner[1:-1, 1:-1] = True
        # Waves leave by a closed side, but none enter by it.
        inner[1:-1, -1 if east > 0 else 0] = inner[-1 if north > 0 else 0, 1:-1] = True
        row, column = np.nonzero(inner & self.wet & ~self.forced)
        order = np.argsort(east * column + north * row, kind="stable")
        row, column = row[order], column[order]
        ends = [0, *(np.flatnonzero(np.diff(east * column + north * row)) + 1), len(row)]
        width = len(self.columns)
        along_x = _behind(column, east, self.columns, self.east_spacing[row], row, self.wet)
        along_y = _behind(row, north, self.rows, self.north_spacing, column, self.wet.T)
        upwave = np.hstack([row[:, None] * width + along_x[0], along_y[0] * width + column[:, None]])
        diagonals = [slice(start, end) for start, end in pairwise(ends)]
        return Sweep(row * width + column, diagonals, upwave, np.hstack([along_x[1], along_y[1]]))


def _behind(
    index: Indices, sign: int, lines: Indices, spacing: Floats | float, across: Indices, wet: Mask
) -> tuple[Indices, Floats]:
    """The two lines up-wave of each node, and their weights: second order where both are wet."""
    first, second = index - sign, np.clip(index - 2 * sign, 0, len(lines) - 1)
    near, far = (np.abs(lines[index] - lines[line]) * spacing for line in (first, second))
    both = (second != first) & wet[across, first] & wet[across, second]
    gap = np.where(both, far - near, 1.0)
    weights = np.where(both, [far / (near * gap), -near / (far * gap)], [1 / near, 0 * near])
    return np.column_stack([first, second]), weights.T


def surf_grid(sea: Sea, point_columns: Floats, point_rows: Floats) -> SurfGrid:
    rows: Indices = np.arange(sea.depth.shape[0])
    columns: Indices = np.arange(sea.depth.shape[1])
    for growth in _growth_rates():
        size = len(rows) * len(columns)
        if size <= 2 * _MOST_NODES and np.count_nonzero(sea.wet[np.ix_(rows, columns)]) <= _MOST_NODES:
            break
        rows, columns = (
            _thinned(len(sea.depth), point_rows, *growth),
            _thinned(sea.depth.shape[1], point_columns, *growth),
        )
    depth = sea.depth[np.ix_(rows, columns)]
    forced = np.zeros(depth.shape, bool)
    for side in sea.open_sides:
        forced[EDGES[side]] = depth[EDGES[side]] > DRY
    return SurfGrid(columns, rows, depth, sea.east_spacing[rows], sea.north_spacing, forced)


def _growth_rates() -> Iterator[tuple[float, float]]:
    """Ever coarser choices of (step at a point, its growth with distance), in cells."""
    for rate in np.geomspace(0.01, 0.25, 20):
        yield 1.0, float(rate)
    for step in np.geomspace(1.2, 200.0, 40):
        yield float(step), 0.25


def _thinned(count: int, positions: Floats, least: float, growth: float) -> Indices:
    distance = np.abs(np.arange(count)[:, None] - positions).min(axis=1)
    density = 1 / np.minimum(np.maximum(least, growth * distance), max(count / 25, 1))
    passed = np.floor(np.cumsum(density) + 1e-9)
    return np.union1d(np.flatnonzero(np.diff(passed, prepend=0)), [0, count - 1])

"""A grid from a list of soundings, which may be the nodes of one or be scattered."""

import numpy as np

from engine.arrays import Floats, Indices
from engine.nearshore.bathymetry import Positive
from engine.nearshore.raw_grid import GridError, RawGrid, check_size, measured
from engine.progress import Progress

_LEAST_FILL = 0.05  # of a lattice's nodes; with fewer, the soundings only happen to be rounded
_MOST_SCATTERED_NODES = 1_000_000
_WIDEST_GAP = 3.0  # times the side of a large triangle


def grid_of_soundings(
    x: Floats, y: Floats, z: Floats, positive: Positive | None, geographic: bool | None, progress: Progress
) -> RawGrid:
    placed = np.isfinite(x) & np.isfinite(y)
    x, y, z = x[placed], y[placed], measured(z[placed])
    if len(x) < 4 or not (np.ptp(x) and np.ptp(y)):
        raise GridError("its soundings do not cover an area.")
    across, up = _lattice(x), _lattice(y)
    if across and up and len(x) >= _LEAST_FILL * len(across[0]) * len(up[0]):
        check_size(len(across[0]), len(up[0]))
        values = np.full((len(up[0]), len(across[0])), np.nan, np.float32)
        values[up[1], across[1]] = z
        # Land leaves a few large holes. Many small ones are the gaps between scattered soundings.
        if np.count_nonzero(np.diff(np.isnan(values), axis=0)) + np.count_nonzero(
            np.diff(np.isnan(values))
        ) <= 0.5 * len(x):
            return RawGrid(across[0], up[0], values, positive, geographic)
    known = ~np.isnan(z)
    if np.count_nonzero(known) < 4:
        raise GridError("it has too few soundings to make a grid.")
    note = f"The {np.count_nonzero(known):,} soundings are not on a grid, and were interpolated to one."
    return RawGrid(*_interpolated(x[known], y[known], z[known], progress), positive, geographic, (note,))


def _lattice(positions: Floats) -> tuple[Floats, Indices] | None:
    """The axis that the positions lie on, allowing for rounding and missing lines, and each one's node."""
    lines, line = np.unique(positions, return_inverse=True)
    if len(lines) ** 2 > 2500 * len(positions) or 2 * len(lines) > len(positions):
        return None
    gaps = np.diff(lines)
    steps = np.round(gaps / np.median(gaps))
    if steps.min() < 1 or np.abs(gaps / np.median(gaps) - steps).max() > 0.3 or steps.sum() > 20 * len(lines):
        return lines, line
    node = np.concatenate([[0], np.cumsum(steps)]).astype(np.intp)
    return np.linspace(lines[0], lines[-1], node[-1] + 1), node[line]


def _interpolated(x: Floats, y: Floats, z: Floats, progress: Progress) -> tuple[Floats, Floats, Floats]:
    """Linear over triangles, on a grid with about four nodes for each sounding."""
    from scipy.spatial import Delaunay, QhullError

    cell = np.sqrt(np.ptp(x) * np.ptp(y) / min(4 * len(x), _MOST_SCATTERED_NODES))
    east, north = (
        np.linspace(0, np.ptp(each), int(np.clip(np.ptp(each) / cell, 2, 4000))) for each in (x, y)
    )
    # One mean sounding a cell is all that the grid can show, and bounds the triangulation.
    soundings = np.column_stack([x - x.min(), y - y.min(), z])
    cells = np.unique(np.round(soundings[:, :2] / cell) @ [1, 1e7], return_inverse=True)[1]
    soundings = np.column_stack([np.bincount(cells, each) / np.bincount(cells) for each in soundings.T])
    try:
        mesh = Delaunay(soundings[:, :2])
    except QhullError:
        raise GridError("its soundings lie along a line, and do not cover an area.") from None
    corners = soundings[mesh.simplices, :2]
    sides = np.linalg.norm(corners - np.roll(corners, 1, axis=1), axis=2)
    # A triangle far larger than the rest spans land or unsurveyed water.
    spans_gap = sides.max(axis=1) > _WIDEST_GAP * np.percentile(sides.max(axis=1), 95)
    values = np.empty((len(north), len(east)))
    for row, position in enumerate(north):
        progress(row / len(north), "Gridding the soundings")
        nodes = np.column_stack([east, np.full(len(east), position)])
        triangle = mesh.find_simplex(nodes)
        affine = mesh.transform[triangle]
        weights = np.einsum("nij,nj->ni", affine[:, :2], nodes - affine[:, 2])
        weights = np.column_stack([weights, 1 - weights.sum(axis=1)])
        linear = (weights * soundings[mesh.simplices[triangle], 2]).sum(axis=1)
        values[row] = np.where((triangle < 0) | spans_gap[triangle], np.nan, linear)
    # The outermost nodes lie just outside the soundings.
    rim = np.s_[1:-1] if min(values.shape) > 4 else np.s_[:]
    return east[rim] + x.min(), north[rim] + y.min(), values[rim, rim]

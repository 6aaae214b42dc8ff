"""The grid's energy balance, solved on a fixed lattice of offshore heights, periods and directions.

Only the parts of the lattice that have records near them are solved. Each record is then interpolated
in it, so its result does not depend on the other records.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from engine.arrays import Floats, Indices, Mask
from engine.nearshore.bathymetry import cell_corners
from engine.nearshore.offshore import JONSWAP_TE, Offshore
from engine.nearshore.points import Place
from engine.nearshore.sea import Sea
from engine.nearshore.study import TransferSettings
from engine.nearshore.surf import SECTORS, Surf
from engine.nearshore.surf_grid import surf_grid
from engine.progress import Progress

STEP = np.sqrt(2.0)  # between heights, and between periods
PERIODS = 3.2 * STEP ** np.arange(7)  # Tp, s
DIRECTIONS = np.arange(0.0, 360.0, 30.0)
HEIGHTS = 0.25 * STEP ** np.arange(22)  # m
MOST_MISMATCH = 1.15  # in Hs: how far from a record's own height the lattice may be read

_UNBROKEN = 2  # so many of the lowest heights are taken not to break
_RIPPLE = 0.001  # m; a sea that breaks nowhere
_AT_ONCE = 2_000_000  # nodes × sea states: about 350 MB
_MESSAGE = "Solving the energy balance"


@dataclass(frozen=True, eq=False)
class Lattice:
    """A column is a pair of period and direction. Heights that were not solved hold the unbroken sea."""

    gains: Floats  # point × column × height × sector: (Hs / offshore Hs)²
    depth_ratio: Floats  # for each point: the depth of the nodes round it, over its own


def columns_round(tp: Floats, direction: Floats) -> tuple[Indices, Floats]:
    """The four columns round each record, and their weights, as rows."""
    row = np.log(tp / PERIODS[0]) / np.log(STEP)
    nodes, weights = cell_corners(direction % 360 / DIRECTIONS[1], row, (len(PERIODS), len(DIRECTIONS) + 1))
    period, heading = np.divmod(nodes, len(DIRECTIONS) + 1)
    return period * len(DIRECTIONS) + heading % len(DIRECTIONS), weights


def height_position(hs: Floats) -> Floats:
    return np.log(np.maximum(hs, HEIGHTS[0]) / HEIGHTS[0]) / np.log(STEP)


def solve_lattice(
    sea: Sea, places: Sequence[Place], offshore: Offshore, settings: TransferSettings, progress: Progress
) -> Lattice:
    position = np.array([(place.column, place.row) for place in places]).T
    grid = surf_grid(sea, *position)
    nodes, weights = grid.corners(*position)
    depth_ratio = (grid.depth.take(nodes) * weights).sum(axis=0) / [place.depth for place in places]
    depth_ratio = np.clip(depth_ratio, 0.25, 8.0)
    wanted = _wanted(offshore, depth_ratio, progress)
    wanted[:, 1:] &= settings.breaking
    column, level = np.nonzero(wanted)
    gains = np.zeros((len(places), *wanted.shape, len(SECTORS)), np.float32)
    for period in np.unique(column // len(DIRECTIONS)):
        cases = np.flatnonzero(column // len(DIRECTIONS) == period)
        te, tick = PERIODS[period] * JONSWAP_TE, partial(progress, cases[0] / len(column), _MESSAGE)
        surf = Surf(grid, te, settings.friction, tick)
        for batch in np.array_split(cases, -(-len(cases) * grid.depth.size // _AT_ONCE)):
            tick = partial(progress, batch[0] / len(column), _MESSAGE)
            hs = np.where(level[batch] == 0, _RIPPLE, HEIGHTS[level[batch]])
            direction = DIRECTIONS[column[batch] % len(DIRECTIONS)]
            solved = surf.solve(hs, direction, settings.spreading_power, nodes, tick) / hs[:, None] ** 2
            gains[:, column[batch], level[batch]] = np.einsum("cp,cpsd->psd", weights, solved)
    return Lattice(np.where(wanted[..., None], gains, gains[:, :, :1]), depth_ratio)


def _wanted(offshore: Offshore, depth_ratio: Floats, progress: Progress) -> Mask:
    """Which heights to solve in each column. The first stands for the unbroken sea."""
    size = len(PERIODS) * len(DIRECTIONS)
    lowest, highest = np.full(size, np.inf), np.zeros(size)
    for block in offshore.blocks():
        progress(0.0, _MESSAGE)
        for column, weight in zip(*columns_round(offshore.tp[block], offshore.direction[block]), strict=True):
            np.minimum.at(lowest, column[weight > 0], offshore.hs[block][weight > 0])
            np.maximum.at(highest, column[weight > 0], offshore.hs[block][weight > 0])
    # The cubic through the heights needs one more on each side.
    first = np.floor(height_position(lowest * depth_ratio.min() / MOST_MISMATCH) - 0.25) - 1
    last = np.ceil(height_position(highest * depth_ratio.max() * MOST_MISMATCH) + 0.25) + 1
    levels = np.arange(len(HEIGHTS))
    wanted = (levels >= np.maximum(first, _UNBROKEN)[:, None]) & (levels <= last[:, None])
    wanted[:, 0] = np.isfinite(lowest)
    return wanted

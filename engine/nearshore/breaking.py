"""The share of each record's energy that breaking leaves at each point.

The surf is solved on a fixed lattice of offshore heights, periods and directions, wherever there are
records, and each record is interpolated in it. So a record's result does not depend on the others.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from engine.arrays import Floats, Indices
from engine.nearshore.bathymetry import cell_corners, split_position
from engine.nearshore.offshore import JONSWAP_TE, Offshore
from engine.nearshore.points import Place
from engine.nearshore.response import Response
from engine.nearshore.sea import Sea
from engine.nearshore.study import TransferSettings
from engine.nearshore.surf import SECTORS, Surf
from engine.nearshore.surf_grid import surf_grid
from engine.progress import Progress

_STEP = np.sqrt(2.0)  # between heights, and between periods
_PERIODS = 3.2 * _STEP ** np.arange(7)  # Tp, s
_DIRECTIONS = np.arange(0.0, 360.0, 30.0)
_HEIGHTS = 0.25 * _STEP ** np.arange(22)  # m
_UNBROKEN = 2  # so many of the lowest heights are taken not to break, and not solved
_FINE = 4  # steps of the table in each step of height
_RIPPLE = 0.001  # m; a sea that breaks nowhere
_MOST_MISMATCH = 1.3  # in Hs, between the rays and the grid
_TRACE = 1e-9  # of the offshore energy; keeps ratios defined where none arrives
_AT_ONCE = 48  # sea states, which bounds the memory
_MESSAGE = "Solving the surf zone"


@dataclass(frozen=True, eq=False)
class BreakingTable:
    changes: Floats  # point × kind × (period × direction) × fine height; see `_changes` for the kinds

    def at(self, hs: Floats, tp: Floats, direction: Floats) -> Iterator[tuple[Floats, Floats, Floats]]:
        """For each point: the share of energy left, the factor on net power over power, and the turn."""
        columns, weights = _columns(tp, direction)
        levels = self.changes.shape[-1]
        level, above = split_position(_FINE * _height_position(hs), levels)
        cells = np.concatenate([columns * levels + level, columns * levels + level + 1])
        weights = np.concatenate([weights * (1 - above), weights * above])
        for tables in self.changes:
            share, directness, turn = (np.einsum("cr,cr->r", table.take(cells), weights) for table in tables)
            yield np.exp(share), np.exp(directness), turn


def _columns(tp: Floats, direction: Floats) -> tuple[Indices, Floats]:
    """The four pairs of period and direction round each record, and their weights."""
    row = np.log(tp / _PERIODS[0]) / np.log(_STEP)
    nodes, weights = cell_corners(
        direction % 360 / _DIRECTIONS[1], row, (len(_PERIODS), len(_DIRECTIONS) + 1)
    )
    period, heading = np.divmod(nodes, len(_DIRECTIONS) + 1)
    return period * len(_DIRECTIONS) + heading % len(_DIRECTIONS), weights


def _height_position(hs: Floats) -> Floats:
    return np.log(np.maximum(hs, _HEIGHTS[0]) / _HEIGHTS[0]) / np.log(_STEP)


def breaking_table(
    sea: Sea,
    places: Sequence[Place],
    responses: Sequence[Response],
    offshore: Offshore,
    settings: TransferSettings,
    progress: Progress,
) -> BreakingTable:
    position = np.array([(place.column, place.row) for place in places]).T
    grid = surf_grid(sea, *position)
    nodes, weights = grid.corners(*position)
    # Beside land, or on a thinned grid, the nodes round a point may be deeper or shallower than it is.
    depth_ratio = (grid.depth.take(nodes) * weights).sum(axis=0) / [place.depth for place in places]
    depth_ratio = np.clip(depth_ratio, 0.25, 8.0)
    wanted = _wanted(offshore, depth_ratio, progress)
    column, level = np.nonzero(wanted)
    energy = np.zeros((len(places), *wanted.shape, len(SECTORS)), np.float32)
    for period in np.unique(column // len(_DIRECTIONS)):
        cases = np.flatnonzero(column // len(_DIRECTIONS) == period)
        for batch in np.array_split(cases, -(-len(cases) // _AT_ONCE)):
            tick = partial(progress, batch[0] / len(column), _MESSAGE)
            if batch[0] == cases[0]:
                surf = Surf(grid, _PERIODS[period] * JONSWAP_TE, settings.friction, tick)
            hs = np.where(level[batch] == 0, _RIPPLE, _HEIGHTS[level[batch]])
            direction = _DIRECTIONS[column[batch] % len(_DIRECTIONS)]
            solved = surf.solve(hs, direction, settings.spreading_power, nodes, tick) / hs[:, None] ** 2
            energy[:, column[batch], level[batch]] = np.einsum("cp,cpsd->psd", weights, solved)
    tables = []
    for gains, response, ratio in zip(energy, responses, depth_ratio, strict=True):
        progress(1.0, _MESSAGE)
        by_rays = response.by_sector(_PERIODS, _DIRECTIONS, len(SECTORS), settings.spreading_power)
        by_rays = by_rays.reshape(-1, len(SECTORS)) + _TRACE
        # What breaks is set by height over depth, and the rays know the unbroken height better than the grid.
        mismatch = np.sqrt(by_rays.sum(axis=1) / (gains[:, 0] + _TRACE).sum(axis=1))
        shift = np.log(np.clip(mismatch, 1 / _MOST_MISMATCH, _MOST_MISMATCH) * ratio) / np.log(_STEP)
        tables.append([_refined(change * wanted, shift) for change in _changes(gains, by_rays)])
    return BreakingTable(np.array(tables))


def _changes(gains: Floats, by_rays: Floats) -> tuple[Floats, Floats, Floats]:
    """The logarithms of the factors on energy and on directness, and the turn in degrees.

    The grid says what share survives in each sector of arrival, and the rays how much there was.
    """
    # A sector that is all but empty on the grid follows its neighbours, and then the whole.
    gains = gains + 0.05 * (np.roll(gains, 1, axis=2) + np.roll(gains, -1, axis=2))
    gains += 1e-5 * gains.sum(axis=2, keepdims=True) + _TRACE
    left = by_rays[:, None] * np.clip(gains / gains[:, :1], 1e-6, 1.0)
    total = left.sum(axis=2)
    mean = left @ np.exp(1j * np.radians(SECTORS)) / total + 1e-6
    change = mean / mean[:, :1]
    return np.log(total / total[:, :1]), np.log(np.abs(change)), np.degrees(np.angle(change))


def _wanted(offshore: Offshore, depth_ratio: Floats, progress: Progress) -> np.ndarray:
    """Which heights to solve for each period and direction. Height 0 stands for the unbroken sea."""
    size = len(_PERIODS) * len(_DIRECTIONS)
    lowest, highest = np.full(size, np.inf), np.zeros(size)
    for block in offshore.blocks():
        progress(0.0, _MESSAGE)
        for column, weight in zip(*_columns(offshore.tp[block], offshore.direction[block]), strict=True):
            np.minimum.at(lowest, column[weight > 0], offshore.hs[block][weight > 0])
            np.maximum.at(highest, column[weight > 0], offshore.hs[block][weight > 0])
    first = np.floor(_height_position(lowest * depth_ratio.min() / _MOST_MISMATCH) - 1 / _FINE) - 1
    last = np.ceil(_height_position(highest * depth_ratio.max() * _MOST_MISMATCH) + 1 / _FINE) + 1
    levels = np.arange(len(_HEIGHTS))
    wanted = (levels >= np.maximum(first, _UNBROKEN)[:, None]) & (levels <= last[:, None])
    wanted[:, 0] = wanted.any(axis=1)
    return wanted


def _refined(values: Floats, shift: Floats) -> Floats:
    """Each row at `_FINE` steps a height, moved along by its `shift`, by a Catmull-Rom cubic."""
    position = np.arange(_FINE * (len(_HEIGHTS) - 1) + 1) / _FINE + shift[:, None]
    below, t = split_position(position, len(_HEIGHTS))
    padded = np.pad(values, ((0, 0), (1, 1)), mode="edge")
    a, b, c, d = (np.take_along_axis(padded, below + offset, axis=1) for offset in range(4))
    cubic = b + 0.5 * t * (c - a + t * (2 * a - 5 * b + 4 * c - d + t * (3 * (b - c) + d - a)))
    return np.clip(cubic, np.minimum(b, c), np.maximum(b, c))

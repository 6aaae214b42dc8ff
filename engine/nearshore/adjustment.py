"""What the grid's energy balance changes in the rays' answer at a point.

Rays are exact on a smooth bed. On a rough one they give spots of focus and shadow that are finer than the
bathymetry can vouch for, and that the grid smooths out, as SWAN does. So where the two differ by more than
the grid's own error, the answer moves toward the grid's. Breaking comes from the grid alone.
"""

from dataclasses import dataclass

import numpy as np

from engine.arrays import Floats
from engine.nearshore.bathymetry import split_position
from engine.nearshore.lattice import (
    DIRECTIONS,
    HEIGHTS,
    MOST_MISMATCH,
    PERIODS,
    STEP,
    columns_round,
    height_position,
)
from engine.nearshore.offshore import JONSWAP_TE
from engine.nearshore.physics import FREQUENCIES
from engine.nearshore.response import Response
from engine.nearshore.surf import SECTORS
from engine.waves.jonswap import jonswap

_GRID_WEIGHT = 0.85
_GRID_ERROR = 0.008  # the grid's own, as a share of the energy
_SMOOTH_GRID_ERROR = 0.04  # what it reaches in very oblique seas, allowed for only where no rays cross
_ROUGH = 0.003  # the share of crossing rays from which a bed counts as rough
_GRID_TURN = 0.025  # radians: the same in direction
_FEW_RAYS = 0.05  # of the grid's energy
_TRACE = 1e-12  # keeps ratios defined where nothing arrives
_BAND_WIDTH = 0.1  # of ln f: the rays that are compared with the grid's one frequency
_FINE = 4  # steps of the table in each step of height
_LEVELS = _FINE * (len(HEIGHTS) - 1) + 1


class LatticePlaces:
    """Where records fall in the lattice, worked out once for all points."""

    def __init__(self, hs: Floats, tp: Floats, direction: Floats) -> None:
        self._columns, self._weights = columns_round(tp, direction)
        level, above = split_position(_FINE * height_position(hs), _LEVELS)
        self._cells = np.concatenate([self._columns * _LEVELS + level, self._columns * _LEVELS + level + 1])
        self._cell_weights = np.concatenate([self._weights * (1 - above), self._weights * above])

    def in_columns(self, table: Floats) -> Floats:
        return np.einsum("cr,cr->r", table.take(self._columns), self._weights)

    def in_cells(self, table: Floats) -> Floats:
        return np.einsum("cr,cr->r", table.take(self._cells), self._cell_weights)


@dataclass(frozen=True, eq=False)
class Adjustment:
    on_grid: Floats  # by column: the unbroken energy
    by_rays: Floats  # the same, at the grid's frequency
    tolerance: float  # the difference between the two that is taken for the grid's own error
    log_survival: Floats  # by column and height: of the share that breaking leaves
    east: Floats  # what is added to the mean unit vector of arrival
    north: Floats

    def unbroken(self, energy: Floats, records: LatticePlaces) -> Floats:
        """Each record's (Hs / offshore Hs)² before breaking, given that of the rays."""
        return _blend(
            energy, records.in_columns(self.on_grid), records.in_columns(self.by_rays), self.tolerance
        )


def _blend(energy: Floats, on_grid: Floats, by_rays: Floats, tolerance: float) -> Floats:
    # The rays carry the grid's one frequency over to the whole spectrum, unless next to none of them arrive.
    floor = _FEW_RAYS * on_grid
    excess = on_grid * (energy + floor) / (by_rays + floor) - energy
    return energy + _GRID_WEIGHT * (excess - np.clip(excess, -tolerance * energy, tolerance * energy))


def adjustment(response: Response, gains: Floats, depth_ratio: float, spreading_power: float) -> Adjustment:
    """`gains` and `depth_ratio` are one point's part of a `Lattice`."""
    band = np.exp(-0.5 * (np.log(FREQUENCIES * PERIODS[:, None] * JONSWAP_TE) / _BAND_WIDTH) ** 2)
    whole, narrow = (
        response.by_sector(spectra, DIRECTIONS, len(SECTORS), spreading_power).reshape(len(gains), -1)
        + _TRACE
        for spectra in (jonswap(FREQUENCIES, FREQUENCIES, PERIODS), band / band.sum(axis=1, keepdims=True))
    )
    gains = gains.astype(float) + _TRACE
    on_grid, by_rays = gains[:, 0].sum(axis=1), narrow.sum(axis=1)
    # A sector that is all but empty on the grid follows its neighbours, and then the whole.
    spread = gains + 0.05 * (np.roll(gains, 1, axis=2) + np.roll(gains, -1, axis=2))
    spread += 1e-5 * spread.sum(axis=2, keepdims=True)
    shares = (1 - _GRID_WEIGHT) * narrow / by_rays[:, None] + _GRID_WEIGHT * gains[:, 0] / on_grid[:, None]
    left = shares[:, None] * np.clip(spread / spread[:, :1], 1e-6, 1.0)
    mean = _mean_vector(narrow)[:, None]
    change = _mean_vector(left) - mean
    change -= 1j * mean * np.clip((change[:, :1] * mean.conj()).imag, -_GRID_TURN, _GRID_TURN)
    tolerance = float(np.interp(response.fan.crossing_share, (0, _ROUGH), (_SMOOTH_GRID_ERROR, _GRID_ERROR)))
    # What breaks is set by height over depth, so the lattice is read where the grid has the point's ratio.
    mismatch = np.sqrt(_blend(whole.sum(axis=1), on_grid, by_rays, tolerance) / on_grid)
    shift = np.log(np.clip(mismatch, 1 / MOST_MISMATCH, MOST_MISMATCH) * depth_ratio) / np.log(STEP)
    tables = (np.log(left.sum(axis=2)), change.imag, change.real)
    return Adjustment(on_grid, by_rays, tolerance, *(_refined(table, shift) for table in tables))


def _mean_vector(by_sector: Floats) -> np.ndarray:
    """North + i east."""
    return by_sector @ np.exp(1j * np.radians(SECTORS)) / by_sector.sum(axis=-1)


def _refined(values: Floats, shift: Floats) -> Floats:
    """Each row at `_FINE` steps a height, moved along by its `shift`, by a Catmull-Rom cubic."""
    below, t = split_position(np.arange(_LEVELS) / _FINE + shift[:, None], len(HEIGHTS))
    padded = np.pad(values, ((0, 0), (1, 1)), mode="edge")
    a, b, c, d = (np.take_along_axis(padded, below + offset, axis=1) for offset in range(4))
    cubic = b + 0.5 * t * (c - a + t * (2 * a - 5 * b + 4 * c - d + t * (3 * (b - c) + d - a)))
    return np.clip(cubic, np.minimum(b, c), np.maximum(b, c))

"""What a point receives of each offshore sea state, before breaking: a table by period and direction."""

from dataclasses import dataclass

import numpy as np

from engine.arrays import Floats
from engine.nearshore.bathymetry import cell_corners
from engine.nearshore.physics import FREQUENCIES, spreading
from engine.nearshore.rays import Fan
from engine.waves.dispersion import group_velocity, wavenumber
from engine.waves.jonswap import jonswap

PERIODS = np.geomspace(1.5, 32.0, 96)  # offshore Tp, s
DIRECTIONS = np.arange(0.0, 361.0, 2.0)  # offshore mean direction; north is at both ends

# Finer and wider than the rays' frequencies, so that a spectrum's peak and tails are resolved.
_BANDS = np.geomspace(0.02, 2.0, 200)
_TRACE = 1e-12
_SHALLOW_KH = 0.75  # where a wave has already turned and shoaled markedly


@dataclass(frozen=True, eq=False)
class Response:
    """The tables are `PERIODS` × `DIRECTIONS`."""

    fan: Fan
    gain: Floats  # for each ray: its spectral density over that offshore, times its width
    energy: Floats  # (Hs / offshore Hs)²
    te: Floats  # Te / offshore Te
    tp: Floats  # Tp / offshore Tp
    speed: Floats  # m/s; power is ρ g Hs² / 16 times this
    east: Floats  # the flux vector over the power, pointing to where the waves come from
    north: Floats
    shallow_entry: Floats  # the share of energy that crossed the grid's edge in shallow water

    def by_sector(self, spectra: Floats, direction: Floats, sectors: int, spreading_power: float) -> Floats:
        """The energy by sector of arrival, for offshore spectra on `FREQUENCIES` from each direction."""
        fan = self.fan
        band = spectra[:, fan.band] * self.gain
        arriving = np.eye(sectors)[(fan.arrival * sectors / 360).astype(np.intp) % sectors]
        return (band[:, None] * spreading(fan.offshore, direction[:, None], spreading_power)) @ arriving


class Lookup:
    """Where sea states fall in a `Response`, worked out once for all its tables and all points."""

    def __init__(self, tp: Floats, direction: Floats) -> None:
        row = np.log(tp / PERIODS[0]) / np.log(PERIODS[1] / PERIODS[0])
        shape = (len(PERIODS), len(DIRECTIONS))
        self._corners, self._weights = cell_corners(direction % 360 / DIRECTIONS[1], row, shape)

    def __call__(self, table: Floats) -> Floats:
        return np.einsum("cr,cr->r", table.take(self._corners), self._weights)


def respond(fan: Fan, depth: float, spreading_power: float, friction: bool) -> Response:
    period = 1.0 / FREQUENCIES[fan.band]
    entry_k = wavenumber(period, fan.entry_depth)
    gain = fan.width * (fan.kept if friction else 1.0)
    gain *= group_velocity(period, fan.entry_depth) / entry_k
    gain /= group_velocity(period, depth) / wavenumber(period, depth)
    angle = np.radians(fan.arrival)
    energy, east, north, shallow = (
        _by_band_and_direction(fan, gain * weight, spreading_power)
        for weight in (1.0, np.sin(angle), np.cos(angle), entry_k * fan.entry_depth < _SHALLOW_KH)
    )
    spectrum = jonswap(_BANDS, _BANDS, PERIODS)
    flux = spectrum * group_velocity(1.0 / _BANDS, depth)
    # A trace of the offshore sea keeps the ratios defined where no ray arrives.
    energy += _TRACE
    total = spectrum @ energy
    # The peak as Young (1995) takes it, from the spectrum's fourth power: it does not jump between bands.
    peaked = (spectrum / _BANDS) ** 4 * _BANDS
    return Response(
        fan,
        gain,
        energy=total,
        te=_mean(1.0 / _BANDS, spectrum, energy),
        tp=1.0 / _mean(_BANDS, peaked, energy**4),
        speed=flux @ energy / total,
        east=flux @ east / (flux @ energy),
        north=flux @ north / (flux @ energy),
        shallow_entry=spectrum @ shallow / total,
    )


def _mean(values: Floats, weights: Floats, gain: Floats) -> Floats:
    """The weighted mean of `values` at the point, over the same mean offshore."""
    offshore = (weights * values).sum(axis=1) / weights.sum(axis=1)
    return ((weights * values) @ gain) / (weights @ gain) / offshore[:, None]


def _by_band_and_direction(fan: Fan, weights: Floats, spreading_power: float) -> Floats:
    """The sum over rays, for each of `_BANDS` and each mean offshore direction."""
    cell = fan.band * 360 + fan.offshore.astype(np.intp) % 360
    by_degree = np.bincount(cell, weights, len(FREQUENCIES) * 360).reshape(-1, 360)
    traced = by_degree @ spreading(np.arange(0.5, 360.0)[:, None], DIRECTIONS, spreading_power)
    share = [np.interp(np.log(_BANDS), np.log(FREQUENCIES), unit) for unit in np.eye(len(FREQUENCIES))]
    return np.transpose(share) @ traced

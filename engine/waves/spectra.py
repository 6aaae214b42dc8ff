"""Sea-state parameters from wave spectra, following IEC TS 62600-101. No tail is added."""

from collections.abc import Mapping, Sequence

import numpy as np
from numpy.typing import ArrayLike

from engine.arrays import Floats
from engine.errors import InputError
from engine.waves.constants import GRAVITY, SEA_WATER_DENSITY
from engine.waves.dispersion import group_velocity
from engine.waves.states import Spectra

SWELL_BELOW = 0.1  # Hz
_NEEDED_BANDS = (0.04, 0.35)  # Hz: instruments differ in how far beyond these they report
_BEARINGS = np.radians(np.arange(360.0))


def make_spectra(frequency: ArrayLike, density: ArrayLike, bandwidth: ArrayLike | None = None) -> Spectra:
    """From rising frequencies in Hz and a row of m²/Hz for each record.

    Without `bandwidth`, bands reach halfway to their neighbours. A record that lacks a band where the
    energy lies would understate Hs, so it becomes a row of NaN.
    """
    hertz = np.asarray(frequency, dtype=float)
    if len(hertz) < 2 or not (np.all((hertz > 1e-5) & (hertz < 100)) and np.all(np.diff(hertz) > 0)):
        raise InputError("A spectrum needs two or more rising frequencies, above 0 and below 100 Hz.")
    widths = np.gradient(hertz) if bandwidth is None else np.asarray(bandwidth, dtype=float)
    if not np.all((widths > 0) & (widths < 100)):
        raise InputError("The band widths of a spectrum must be above 0 and below 100 Hz.")
    rows = np.asarray(density, dtype=float).reshape(-1, len(hertz))
    known = (rows >= 0) & (rows < 1e9)
    needed = (hertz >= _NEEDED_BANDS[0]) & (hertz <= _NEEDED_BANDS[1])
    whole = np.asarray(known[:, needed].all(axis=1) & known.any(axis=1))
    return Spectra(hertz, widths, np.where(whole[:, None], np.where(known, rows, 0.0), np.nan))


def _ratio(above: Floats, below: Floats) -> Floats:
    return np.divide(above, below, out=np.full(above.shape, np.nan), where=below > 1e-30)


def spectral_fields(
    spectra: Spectra, a1: Floats | None = None, b1: Floats | None = None
) -> dict[str, Floats]:
    """Hm0, the four periods, swell height and spectral width; and with `a1` and `b1`, the mean direction.

    `a1` and `b1` are the mean cosine and sine of the direction in each band. Tp is the discrete peak.
    """
    frequency, bandwidth, density = spectra.frequency, spectra.bandwidth, spectra.density
    moment = {order: density @ (bandwidth * frequency**order) for order in (-2, -1, 0, 1, 2)}
    swell_width = np.clip(SWELL_BELOW - (frequency - bandwidth / 2), 0.0, bandwidth)
    te = _ratio(moment[-1], moment[0])
    fields = {
        "hs": 4.0 * np.sqrt(moment[0]),
        "te": te,
        "tp": np.where(np.isnan(te), np.nan, 1.0 / frequency[np.argmax(density, axis=1)]),
        "tm01": _ratio(moment[0], moment[1]),
        "tz": np.sqrt(_ratio(moment[0], moment[2])),
        "swell_hs": 4.0 * np.sqrt(density @ swell_width),
        "spectral_width": np.sqrt(np.maximum(_ratio(moment[-2], moment[0]) / te**2 - 1.0, 0.0)),
    }
    if a1 is not None and b1 is not None:
        along, across = (_known(density * part) @ bandwidth for part in (a1, b1))
        direction = np.degrees(np.arctan2(across, along)) % 360.0
        fields["direction"] = np.where(np.hypot(along, across) > 1e-9 * moment[0], direction, np.nan)
    return fields


def _known(values: Floats) -> Floats:
    return np.where(np.isfinite(values), values, 0.0)


def _flux_per_density(spectra: Spectra, depth: float | None) -> Floats:
    """The kW/m that 1 m²/Hz carries in each band."""
    velocity = group_velocity(1.0 / spectra.frequency, depth)
    return (SEA_WATER_DENSITY * GRAVITY / 1000.0) * velocity * spectra.bandwidth


def _largest_resolved(by_bearing: Floats, total: Floats) -> dict[str, Floats]:
    largest = np.minimum(by_bearing.max(axis=1), total)
    return {
        "resolved_power": largest,
        "resolved_direction": np.where(largest > 0, np.argmax(by_bearing, axis=1), np.nan),
        "directionality": _ratio(largest, total),
    }


def sector_width(directions: Floats) -> Floats:
    """The degrees that each direction stands for. They may be in any order, and may cover only a sector."""
    bearings = directions % 360.0
    order = np.argsort(bearings, kind="stable")
    gaps = np.diff(bearings[order], append=bearings[order[0]] + 360.0)
    usual = np.median(gaps)
    if not usual > 0:
        raise InputError("The directions of a spectrum must be different numbers.")
    # A rounded even step is that step; the open side of a sector is no part of any band.
    gaps = np.where(gaps > 2.5 * usual, usual, gaps)
    if np.all(np.abs(gaps - usual) < 0.15 * usual):
        return np.full(len(gaps), gaps.mean())
    widths = np.empty(len(gaps))
    widths[order] = (gaps + np.roll(gaps, 1)) / 2
    return widths


def from_directional(
    frequency: Floats,
    directions: Floats,
    density: Floats,
    depth: float | None,
    bandwidth: Floats | None = None,
) -> tuple[Spectra, dict[str, Floats]]:
    """The frequency spectra and all the parameters of (record, frequency, direction) in m²/Hz/degree.

    Directions come out in the convention that they go in with. Resolved power is for `depth`.
    """
    usable = (density >= 0) & (density < 1e9)
    in_sector = np.where(usable, density, 0.0) * sector_width(directions)
    spectra = make_spectra(frequency, np.where(usable.all(axis=2), in_sector.sum(axis=2), np.nan), bandwidth)
    angle = np.radians(directions)
    a1, b1 = (_ratio(in_sector @ part(angle), spectra.density) for part in (np.cos, np.sin))
    per_density = _flux_per_density(spectra, depth)
    by_bearing = (per_density @ in_sector) @ np.maximum(np.cos(angle[:, None] - _BEARINGS), 0.0)
    resolved = _largest_resolved(by_bearing, spectra.density @ per_density)
    return spectra, spectral_fields(spectra, a1, b1) | resolved


def resolved_from_moments(
    spectra: Spectra, moments: Sequence[Floats], depth: float | None
) -> dict[str, Floats]:
    """Directionally resolved power from a buoy's a1, b1, a2 and b2, which are all that it measures.

    The Fourier series of max(cos, 0) is cut after those terms. That is exact to 3 % for a single sea.
    """
    flux = spectra.density * _flux_per_density(spectra, depth)
    total = flux.sum(axis=1)
    sums = np.stack([total, *(_known(flux * moment).sum(axis=1) for moment in moments)], axis=1)
    first, second = np.exp(1j * _BEARINGS) / 2, np.exp(2j * _BEARINGS) * 2 / (3 * np.pi)
    series = np.stack([np.full(360, 1 / np.pi), first.real, first.imag, second.real, second.imag])
    measured = np.any(sums[:, 1:] != 0, axis=1)
    return _largest_resolved(sums @ series, np.where(measured, total, np.nan))


def polar_moments(bands: Mapping[str, Floats]) -> list[Floats]:
    """a1 and b1 from NDBC's "alpha1", in degrees, and any "r1"; then a2 and b2, given "alpha2" and "r2"."""
    moments = [np.exp(1j * np.radians(bands["alpha1"])) * bands.get("r1", 1.0)]
    if {"r1", "alpha2", "r2"} <= bands.keys():
        moments.append(np.exp(2j * np.radians(bands["alpha2"])) * bands["r2"])
    return [part for moment in moments for part in (moment.real, moment.imag)]


def buoy_fields(spectra: Spectra, moments: Sequence[Floats], depth: float | None) -> dict[str, Floats]:
    """All the parameters that follow from as many of a1, b1, a2 and b2 as there are."""
    fields = spectral_fields(spectra, *moments[:2])
    return fields | resolved_from_moments(spectra, moments, depth) if len(moments) == 4 else fields

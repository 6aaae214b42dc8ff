import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from engine.errors import InputError
from engine.waves.directions import wrap_difference
from engine.waves.power import spectral_power
from engine.waves.spectra import (
    from_directional,
    make_spectra,
    resolved_from_moments,
    sector_width,
    spectral_fields,
)

FREQUENCY = np.geomspace(0.03, 3.0, 400)
DIRECTIONS = np.arange(0.0, 360.0, 5.0)


def pierson_moskowitz(hs=2.0, tp=10.0):
    return 5 / 16 * hs**2 / tp**4 / FREQUENCY**5 * np.exp(-1.25 / (tp * FREQUENCY) ** 4)


def cosine_squared(mean):
    """Per degree, over the half plane."""
    return np.maximum(np.cos(np.radians(DIRECTIONS - mean)), 0) ** 2 / 90


def test_parameters_match_the_closed_forms_of_pierson_moskowitz():
    # The moment of order n is proportional to 1.25^(n/4) Γ(1 − n/4) / Tp^n.
    m = {n: 1.25 ** (n / 4) * math.gamma(1 - n / 4) / 10.0**n for n in (-2, -1, 1, 2)}
    fields = spectral_fields(make_spectra(FREQUENCY, pierson_moskowitz()))
    assert fields["hs"] == pytest.approx(2.0, rel=1e-4)
    assert fields["te"] == pytest.approx(m[-1], rel=1e-4)
    assert fields["tp"] == pytest.approx(10.0, rel=0.006)
    assert fields["tm01"] == pytest.approx(1 / m[1], rel=1e-3)
    assert fields["tz"] == pytest.approx(m[2] ** -0.5, rel=1e-3)
    assert fields["spectral_width"] == pytest.approx(math.sqrt(m[-2] / m[-1] ** 2 - 1), rel=1e-3)
    assert fields["swell_hs"] == pytest.approx(2.0 * math.exp(-1.25 / 2), rel=1e-3)


def test_one_band_has_the_power_of_its_sea_state_at_any_depth():
    spectra = make_spectra([0.09, 0.1, 0.11], [0, 25.0, 0])  # Hs 2 m, Te 10 s
    assert spectral_power(spectra, 30.0) == pytest.approx(23.3488, rel=1e-5)


@given(st.integers(0, 359))
def test_a_cosine_squared_spread_has_the_directionality_of_theory(mean):
    density = pierson_moskowitz()[None, :, None] * cosine_squared(mean)
    spectra, fields = from_directional(FREQUENCY, DIRECTIONS, density, 40.0)
    assert fields["hs"] == pytest.approx(2.0, rel=1e-3)
    assert wrap_difference(fields["direction"] - mean) == pytest.approx(0, abs=0.01)
    assert fields["resolved_direction"] == mean
    assert fields["directionality"] == pytest.approx(8 / (3 * math.pi), rel=1e-3)
    assert fields["resolved_power"] == pytest.approx(spectral_power(spectra, 40.0) * 0.8488, rel=1e-3)


def test_an_opposing_sea_does_not_cancel_resolved_power():
    density = pierson_moskowitz()[None, :, None] * (0.75 * (DIRECTIONS == 270) + 0.25 * (DIRECTIONS == 90))
    _, fields = from_directional(FREQUENCY, DIRECTIONS, density, None)
    assert fields["directionality"] == pytest.approx(0.75)
    assert fields["resolved_direction"] == 270


def test_a_buoys_four_moments_come_close_to_the_whole_spectrum():
    spectra = make_spectra(FREQUENCY, pierson_moskowitz())
    first, second = 8 / (3 * math.pi) * np.exp(1j * np.radians(300)), 0.5 * np.exp(2j * np.radians(300))
    moments = tuple(np.full((1, 400), part) for part in (first.real, first.imag, second.real, second.imag))
    fields = resolved_from_moments(spectra, moments, None)
    assert fields["directionality"] == pytest.approx(0.8488, rel=0.01)
    assert fields["resolved_direction"] == 300


def test_directions_may_be_unsorted_negative_or_only_a_sector():
    assert sector_width(np.array([90.0, 0, -90, -180])) == pytest.approx(90)
    assert sector_width(np.array([340.0, 350, 0, 10, 20])) == pytest.approx(10)
    assert sector_width(np.array([0.0, 60, 180, 270])) == pytest.approx([75, 90, 105, 90])


def test_a_gap_where_the_energy_lies_voids_the_record_but_one_in_the_tail_does_not():
    density = [[1, np.nan, 1, 1], [1, 1, 1, np.nan], [0, 0, 0, 0]]
    fields = spectral_fields(make_spectra([0.1, 0.2, 0.3, 0.4], density))
    assert fields["hs"] == pytest.approx([np.nan, 4 * math.sqrt(0.3), 0], nan_ok=True)
    assert np.isnan(fields["tp"]).tolist() == [True, False, True]


@pytest.mark.parametrize("frequency", [[0.1], [0.0, 0.1], [0.2, 0.1], [0.1, np.nan]])
def test_unusable_frequencies_are_refused(frequency):
    with pytest.raises(InputError, match="frequencies"):
        make_spectra(frequency, np.ones(len(frequency)))

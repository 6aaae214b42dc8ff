import numpy as np
import pytest

from engine.waves.directions import mean_direction
from engine.waves.dispersion import group_velocity, wavenumber
from engine.waves.jonswap import jonswap
from engine.waves.periods import PeriodRatios, period_of_kind
from engine.waves.power import spectral_power, wave_power
from engine.waves.states import Spectra

G = 9.80665


@pytest.mark.parametrize(
    ("hs", "te", "depth", "power"),
    [(2, 8, 1000, 15.6886), (2, 10, 30, 23.3488), (3, 14, 12, 54.1434), (1, 5, 30, 2.45405)],
)
def test_power_meets_the_worked_values(hs, te, depth, power):
    assert wave_power(hs, te, depth) == pytest.approx(power, rel=1e-5)


def test_no_depth_is_the_deep_water_formula():
    assert wave_power(2.0, 8.0) == pytest.approx(1025 * G**2 * 4 * 8 / (64 * np.pi) / 1000, rel=1e-12)


def test_dispersion_is_solved_from_a_puddle_to_the_abyss():
    period, depth = np.meshgrid(np.geomspace(0.5, 40, 80), np.geomspace(0.01, 11_000, 80))
    k = wavenumber(period, depth)
    np.testing.assert_allclose(G * k * np.tanh(k * depth), (2 * np.pi / period) ** 2, rtol=1e-10)


def test_group_velocity_is_the_slope_of_the_dispersion_curve():
    omega, step = np.linspace(0.3, 2.0, 20), 1e-5
    rise = wavenumber(2 * np.pi / (omega + step), 15.0) - wavenumber(2 * np.pi / (omega - step), 15.0)
    np.testing.assert_allclose(group_velocity(2 * np.pi / omega, 15.0), 2 * step / rise, rtol=1e-6)


def test_one_band_of_a_spectrum_carries_the_power_of_its_period():
    # Hs 2 m is a variance of 0.25 m².
    spectra = Spectra(np.array([0.1, 0.2]), np.array([0.01, 0.01]), np.array([[25.0, 0.0]]))
    assert spectral_power(spectra, 30.0)[0] == pytest.approx(23.3488, rel=1e-5)


def test_jonswap_has_the_published_period_ratios():
    frequency = np.linspace(0.02, 8, 40_000)
    share = jonswap(frequency, np.gradient(frequency), 10.0)
    assert (share / frequency).sum() == pytest.approx(9.033, rel=1e-3)
    assert (share * frequency**2).sum() ** -0.5 == pytest.approx(7.775, rel=1e-3)


def test_each_record_uses_its_own_period_or_the_first_that_it_has():
    nan = np.nan
    fields = {
        "hs": np.ones(4),
        "te": np.array([7.0, nan, nan, nan]),
        "tp": np.array([20.0, 10.0, nan, nan]),
        "tz": np.array([5.0, 5.0, 7.775, nan]),
    }
    te, converted = period_of_kind(fields, "te", PeriodRatios())
    np.testing.assert_allclose(te, [7.0, 9.033, 9.033, nan])
    assert converted == {"tp": 1, "tz": 1}


def test_directions_average_across_north():
    assert mean_direction(np.array([350.0, 30.0, np.nan])) == pytest.approx(10.0)

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.optimize import brentq

from engine.assessment import assess
from engine.devices.device import Chamber
from engine.devices.library import find_device
from engine.devices.owc.design import computed_device
from engine.devices.owc.irregular import MATRIX_TE, efficiency_matrices, jonswap_flux
from engine.devices.owc.response import solve_chamber
from engine.errors import InputError
from engine.waves.dispersion import group_velocity

CHAMBER = Chamber(depth=12, length=8, draught=3, width=10, air_height=6)
WEIGHT = 1025 * 9.80665
FREQUENCY = np.linspace(0.03, 0.8, 400)


@pytest.fixture(scope="module")
def response():
    return solve_chamber(12, 8, 3, 1 / FREQUENCY)


def by_admittances(response, hs, te, k_linear):
    """The ratio and the flow's deviation in Falcão's dimensional terms, for Δp = k_linear × Q."""
    omega, peak = 2 * np.pi * FREQUENCY, 0.9033 / te
    bump = np.exp(-((FREQUENCY / peak - 1) ** 2) / (2 * np.where(peak > FREQUENCY, 0.07, 0.09) ** 2))
    shape = FREQUENCY**-5 * np.exp(-1.25 * (peak / FREQUENCY) ** 4) * 3.3**bump
    incident = WEIGHT * hs**2 / 16 * shape / shape.sum() * group_velocity(1 / FREQUENCY, 12) * 10
    conductance, susceptance = (omega * 80 * part / WEIGHT for part in (response.nu, response.mu))
    air = omega * 80 * 6 / (1.4 * 101325)
    mean_square_pressure = (
        4 * conductance * incident / ((1 / k_linear + conductance) ** 2 + (susceptance + air) ** 2)
    ).sum()
    return mean_square_pressure / k_linear / incident.sum(), np.sqrt(mean_square_pressure) / k_linear


def cell(matrix, hs, te):
    return matrix.values[list(matrix.hs).index(hs), list(matrix.period).index(te)]


@pytest.mark.parametrize(("hs", "te", "damping"), [(0.75, 6.5, 85), (2.25, 9.5, 132), (5.25, 14.5, 300)])
def test_an_impulse_turbine_takes_the_mean_power_of_its_quadratic_law(response, hs, te, damping):
    k = damping**2 * 1.225 / 80**2
    gaussian = np.linspace(-8, 8, 4001)
    third_moment = np.average(np.abs(gaussian) ** 3, weights=np.exp(-(gaussian**2) / 2))
    linear = brentq(lambda each: each - k * third_moment * by_admittances(response, hs, te, each)[1], 1, 1e5)
    (matrix,) = efficiency_matrices(CHAMBER, [damping])
    assert cell(matrix, hs, te) == pytest.approx(by_admittances(response, hs, te, linear)[0], rel=2e-3)


def test_a_wells_turbine_is_linear_so_height_does_not_matter(response):
    (matrix,) = efficiency_matrices(replace(CHAMBER, turbine="wells"), [150])
    assert (matrix.values == matrix.values[0]).all()
    assert cell(matrix, 1.25, 8.5) == pytest.approx(by_admittances(response, 1.25, 8.5, 150)[0], rel=2e-3)


def test_an_impulse_turbine_depends_on_height_and_damping_only_through_hs_b_squared():
    light, heavy = efficiency_matrices(CHAMBER, [50, 150])
    assert cell(light, 2.25, 8.5) == pytest.approx(cell(heavy, 0.25, 8.5), abs=2e-5)


@settings(max_examples=12)
@given(st.floats(3, 60), st.floats(1, 30), st.floats(0.05, 0.95), st.floats(0, 20), st.floats(1, 10_000))
def test_no_ratio_exceeds_one(depth, length, draught_share, air_height, damping):
    for turbine in ("impulse", "wells"):
        chamber = Chamber(depth, length, depth * draught_share, 10, air_height, turbine)
        (matrix,) = efficiency_matrices(chamber, [damping])
        assert ((matrix.values >= 0) & (matrix.values <= 1)).all()


@pytest.mark.parametrize(
    ("changes", "dampings", "message"),
    [
        ({}, [0], "damping must be"),
        ({}, [float("nan")], "damping must be"),
        ({}, [80, 80], "twice"),
        ({}, [], "at least one"),
        ({"width": -1}, [80], "width"),
        ({"air_height": -1}, [80], "air height"),
    ],
)
def test_impossible_input_is_refused(changes, dampings, message):
    with pytest.raises(InputError, match=message):
        computed_device(replace(CHAMBER, **changes), dampings)


def test_the_bundled_owc_is_what_the_solver_gives():
    bundled = find_device("owc")
    solved = computed_device(bundled.chamber, [matrix.damping for matrix in bundled.matrices])
    assert "Computed" in bundled.label and "pneumatic" in bundled.label
    for name in ("width", "max_depth", "unit", "period_kind", "mounting", "source", "notes", "selected"):
        assert getattr(bundled, name) == getattr(solved, name)
    for stored, fresh in zip(bundled.matrices, solved.matrices, strict=True):
        assert np.array_equal(stored.hs, fresh.hs) and np.array_equal(stored.period, fresh.period)
        assert stored.values == pytest.approx(fresh.values, abs=1.5e-5)


def test_power_from_hs_and_te_is_within_the_stated_bias_of_the_spectrums():
    bias = [
        group_velocity(MATRIX_TE, depth) / 16 / jonswap_flux(MATRIX_TE, depth)[1].sum(axis=1)
        for depth in (2, 5, 12, 30, 100)
    ]
    assert (round(np.min(bias), 2), round(np.max(bias), 2)) == (0.97, 1.04)


@pytest.mark.parametrize("depth", [12, None])
def test_the_yield_states_that_bias_except_in_deep_water(make_site, depth):
    (result,) = assess(make_site([2.0], te=8.0, depth=depth), [find_device("owc")]).yields
    assert ("up to 4 %" in result.notes[-1].text) == (depth is not None)

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.sparse import coo_matrix, diags
from scipy.sparse.linalg import spsolve

from engine.devices.owc.response import solve_chamber, sweep_chamber
from engine.errors import InputError
from engine.waves.constants import GRAVITY
from engine.waves.dispersion import wavenumber


def period(kh, depth):
    return 2 * np.pi / np.sqrt(np.asarray(kh) * GRAVITY / depth)


@pytest.mark.parametrize("depth", [0.4, 12.0])
@pytest.mark.parametrize(
    ("draught", "length", "kh", "mu", "nu", "best"),
    [
        (0.125, 1, 0.5074, 0.7611, 0.7882, 0.8368),
        (0.125, 1, 1.2054, 0.0896, 1.1342, 0.9984),
        (0.125, 1, 2.2657, -0.5660, 0.3942, 0.7273),
        (0.5, 0.5, 0.5074, 1.4206, 0.7358, 0.6301),
        (0.5, 0.5, 1.2054, -1.1476, 2.9453, 0.9647),
        (0.5, 0.5, 2.2657, -0.7552, 0.0933, 0.2184),
    ],
)
def test_reference_table_is_met_to_its_last_digit(depth, draught, length, kh, mu, nu, best):
    response = solve_chamber(depth, length * depth, draught * depth, period(kh, depth))
    found = [response.mu[0], response.nu[0], response.best_efficiency[0]]
    assert found == pytest.approx([mu, nu, best], abs=6e-5)


def finite_volumes(draught, length, kh, cells):
    """μ + iν in unit depth from Laplace's equation on square cells, sharing no step with the solver."""
    step, inner, lip = 1 / cells, round(length * cells), round(draught * cells)
    number = np.arange((inner + 3 * cells) * cells).reshape(-1, cells)  # x, then down from the surface
    open_sides = np.ones((len(number) - 1, cells), bool)
    open_sides[inner - 1, :lip] = False
    first = np.concatenate([number[:-1][open_sides], number[:, :-1].ravel()])
    second = np.concatenate([number[1:][open_sides], number[:, 1:].ravel()])
    links = coo_matrix((np.ones(len(first)), (first, second)), (number.size,) * 2)
    links = (links + links.T).tocsr()
    own = -np.asarray(links.sum(axis=1)).ravel().astype(complex)
    surface, outgoing = 1 / (1 - kh * step / 2), 1j * wavenumber(period(kh, 1.0), 1.0) * step
    own[number[:, 0]] += kh * step * surface
    own[number[-1]] += outgoing / (1 - outgoing / 2)
    forcing = np.zeros(number.size, complex)
    forcing[number[:inner, 0]] = -step * surface
    potential = spsolve((links + diags(own)).tocsc(), forcing)
    return np.mean((1 + kh * potential[number[:inner, 0]]) * surface)


@pytest.mark.parametrize(
    ("draught", "length", "kh"), [(0.25, 0.25, 1.5), (0.75, 2.0, 0.3), (0.125, 0.5, 4.0), (0.25, 3.0, 1.5)]
)
def test_other_shapes_agree_with_finite_volumes(draught, length, kh):
    coarse, middle, fine = (finite_volumes(draught, length, kh, cells) for cells in (16, 32, 64))
    limit = (8 * fine - 6 * middle + coarse) / 3  # the lip's edge leaves errors of first and second order
    assert solve_chamber(1, length, draught, period(kh, 1)).radiation[0] == pytest.approx(limit, rel=2e-3)


def test_a_lip_that_barely_dips_gives_the_damping_of_a_bare_pressure_patch_in_deep_water():
    # With no lip, the patch and its image in the wall radiate ν = 2 sin²(Kb) / Kb.
    kb = np.array([1.5, 2.0])
    response = solve_chamber(50, 10, 0.05, period(kb, 10))
    assert response.nu == pytest.approx(2 * np.sin(kb) ** 2 / kb, rel=1e-3)


def test_very_long_waves_follow_shallow_water_theory():
    response = solve_chamber(10, 5, 4, 2000.0)
    assert response.mu[0] == pytest.approx(1, abs=1e-4)
    assert response.nu[0] == pytest.approx(5 * 2 * np.pi / 2000 / np.sqrt(GRAVITY * 10), rel=1e-3)


def test_deep_water_forgets_its_depth():
    shallower, deeper = (solve_chamber(depth, 6, 3, [4, 5, 6]).radiation for depth in (300, 1500))
    assert shallower == pytest.approx(deeper, rel=2e-3)


@given(st.floats(0.02, 0.98), st.floats(0.03, 6), st.floats(2, 6), st.floats(0, 15))
def test_absorbed_and_reflected_power_add_up_to_the_incident(draught, length, log_resistance, air_height):
    response = solve_chamber(10, 10 * length, 10 * draught, [0.3, 1.5, 3, 5, 8, 14, 60])
    absorbed = response.efficiency(10**log_resistance, air_height)
    assert absorbed + response.reflected(10**log_resistance, air_height) == pytest.approx(1, abs=1e-9)
    assert ((absorbed >= 0) & (absorbed <= 1)).all()


def test_no_turbine_beats_the_best_efficiency_and_one_reaches_it():
    response = solve_chamber(12, 8, 3, [4, 6, 9, 14])
    tried = response.efficiency(np.geomspace(1e2, 1e6, 4000)[:, None])
    assert tried.max(axis=0) == pytest.approx(response.best_efficiency, rel=1e-5)


def test_nothing_is_absorbed_when_the_chamber_sloshes():
    k = np.pi / 8
    sloshing = 2 * np.pi / np.sqrt(GRAVITY * k * np.tanh(k * 12))
    assert solve_chamber(12, 8, 3, sloshing).best_efficiency[0] == pytest.approx(0, abs=1e-9)


@pytest.mark.parametrize("shape", [(12, 10, 4), (40, 3, 2), (6, 20, 5)])
def test_a_sweep_gives_what_solving_each_period_gives(shape):
    periods = np.geomspace(0.5, 50, 41)
    swept, solved = (each(*shape, periods).efficiency(2e4, 5) for each in (sweep_chamber, solve_chamber))
    assert swept == pytest.approx(solved, abs=2e-4)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((10, 5, 10, 8), "less than the depth"),
        ((10, 5, 0, 8), "draught must be a number"),
        ((float("nan"), 5, 2, 8), "depth must be a number"),
        ((10, 0.001, 2, 8), "thousandth"),
        ((10, 5, 2, [8, -1]), "not -1"),
        ((10, 5, 2, float("nan")), "period must be"),
    ],
)
def test_impossible_input_is_refused(arguments, message):
    with pytest.raises(InputError, match=message):
        solve_chamber(*arguments)

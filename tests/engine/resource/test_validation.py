from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from engine.errors import InputError
from engine.project.site import Site
from engine.resource.settings import Exclusion
from engine.resource.validation import fit_correction, pair_times, score, validate, with_correction
from engine.waves.states import SeaStates

HOURS = np.arange(600)
HS = 2 + np.sin(HOURS / 9) + 0.5 * np.sin(HOURS / 3.7)
rising = st.sets(st.integers(0, 300), min_size=1, max_size=40).map(lambda times: np.array(sorted(times)))


def site(name, minutes=0, **fields):
    return Site(name, SeaStates((HOURS * 3600 + minutes * 60).astype("datetime64[s]"), fields))


def test_statistics_of_a_case_worked_by_hand():
    scores = score(np.array([2.0, 2.0, 5.0]), np.array([1.0, 2.0, 3.0]))
    assert (scores.n, scores.bias, scores.nbias) == (3, 1.0, -0.5)
    assert scores.nrmse == pytest.approx((5 / 14) ** 0.5)
    assert scores.si == pytest.approx((2 / 14) ** 0.5)
    assert scores.r == pytest.approx(3 / 12**0.5)


def test_directions_are_compared_across_north():
    scores = score(np.array([355.0, 5.0, 15.0]), np.array([345.0, 355.0, 5.0]), circular=True)
    assert (scores.bias, scores.rmse, scores.r) == pytest.approx((10, 10, 1))


def test_a_constant_series_has_no_correlation():
    assert np.isnan(score(np.full(3, 0.1), np.array([1.0, 2.0, 3.0])).r)


@given(rising, rising, st.integers(0, 40))
def test_pairs_are_close_use_each_record_once_and_leave_no_close_pair_out(first, second, tolerance):
    left, right = pair_times(first, second, tolerance)
    assert len(set(left)) == len(set(right)) == len(left)
    assert np.all(np.abs(first[left] - second[right]) <= tolerance)
    assert np.all(np.abs(np.delete(first, left)[:, None] - np.delete(second, right)) > tolerance)
    assert set(first[left][first[left] == second[right]]) == set(first) & set(second)


def test_series_half_a_step_apart_pair_up():
    assert validate(site("model", hs=HS), site("buoy", 30, hs=HS)).pairs["hs"].scores.n >= 599


def test_periods_are_never_converted_and_exclusions_count():
    buoy = replace(site("buoy", hs=HS, tp=HS + 7), exclusions=(Exclusion(0, 99 * 3600),))
    pairs = validate(site("model", hs=HS, te=HS + 6), buoy).pairs
    assert {name: own.scores.n for name, own in pairs.items()} == {"hs": 500}


def test_series_that_never_meet_are_told_their_dates():
    with pytest.raises(InputError, match=r"1970-01-01.*1971-.*share some time"):
        validate(site("model", hs=HS), site("buoy", 600_000, hs=HS))


def test_a_wrong_time_zone_and_a_distant_point_are_pointed_out():
    model = replace(site("model", hs=HS), latitude=40.0, longitude=-9.0)
    assert validate(model, site("buoy", hs=HS + 0.1 * np.cos(HOURS))).warnings == ()
    far, late = validate(model, replace(site("buoy", 180, hs=HS), latitude=41.0, longitude=-9.0)).warnings
    assert "111 km" in far
    assert "3 h earlier" in late


def test_a_correction_undoes_a_linear_error_and_fitting_again_changes_nothing():
    model = site("model", hs=0.8 * HS + 0.2, direction=(HS * 40 + 260) % 360)
    buoy = site("buoy", hs=HS, direction=(HS * 40 + 275) % 360)
    for quantity, line in (("hs", (1.25, -0.25)), ("direction", (1, 15)), ("hs", (1.25, -0.25))):
        correction = fit_correction(model, buoy, quantity)
        assert (correction.slope, correction.intercept) == pytest.approx(line)
        model = with_correction(model, quantity, correction)
        assert validate(model, buoy).pairs[quantity].scores.rmse == pytest.approx(0, abs=1e-9)
    assert len(model.corrections) == 2


def test_a_correction_keeps_the_buoys_energy_despite_scatter():
    noisy = site("model", hs=0.9 * HS + np.random.default_rng(1).uniform(0, 1, 600))
    buoy = site("buoy", hs=HS)
    pairs = validate(with_correction(noisy, "hs", fit_correction(noisy, buoy, "hs")), buoy).pairs["hs"]
    assert np.mean(pairs.model**2) == pytest.approx(np.mean(HS**2))


def test_an_unrelated_model_is_not_corrected():
    with pytest.raises(InputError, match="hardly follows"):
        fit_correction(site("model", hs=4 - HS), site("buoy", hs=HS), "hs")

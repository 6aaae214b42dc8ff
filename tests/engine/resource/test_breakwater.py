from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from engine import Breakwater, Settings, assess, bundled_devices
from engine.resource.climate import site_climate
from engine.resource.facing import energy_by_facing

WALLS = st.builds(
    Breakwater,
    threshold=st.sampled_from(["factor", "value", "none"]),
    threshold_factor=st.floats(0.5, 6),
    threshold_value=st.floats(1, 80),
    over_threshold=st.sampled_from(["discard", "cap"]),
    retained_only=st.booleans(),
)


@pytest.fixture(scope="module")
def five_seas(make_site):
    """On a wall facing 270° they bring 10, 10, 100, nothing (along it) and nothing (from behind)."""
    power, direction = [10, 20, 100, 50, 70], [270, 330, 270, 0, 90]
    return make_site(np.ones(5), te=8, power=power, direction=direction, use_file_power=True)


@pytest.mark.parametrize(
    ("wall", "threshold", "mean", "over_pct"),
    [
        ({}, 120, 120 / 5, 0),
        ({"threshold_factor": 2}, 60, 20 / 5, 20),
        ({"threshold_factor": 2, "over_threshold": "cap"}, 60, 80 / 5, 20),
        ({"threshold_factor": 2, "retained_only": True}, 60, 20 / 2, 20),
        ({"threshold": "value", "threshold_value": 10}, 10, 20 / 5, 20),
        ({"threshold": "none"}, None, 120 / 5, 0),
    ],
)
def test_worked_example(five_seas, wall, threshold, mean, over_pct):
    figures = assess(replace(five_seas, breakwater=Breakwater(270, **wall))).figures()
    assert figures["threshold_kw_m"] == (threshold and pytest.approx(threshold))
    assert figures["exploitable_energy_mwh_m"] == pytest.approx(mean * 8.766)
    assert figures["over_threshold_pct"] == pytest.approx(over_pct)


def test_records_without_a_direction_leave_only_the_breakwater(make_site):
    site = make_site(np.ones(3), te=8, power=[10, 10, 40], direction=[0, 0, np.nan], use_file_power=True)
    assessment = assess(replace(site, breakwater=Breakwater(0)))
    assert assessment.figures()["mean_power_kw_m"] == pytest.approx(20)
    assert assessment.figures()["exploitable_energy_mwh_m"] == pytest.approx(10 * 8.766)
    assert any("33.3%" in text for text in assessment.warnings)


def random_seas(make_site, seed, whole_degrees=False, turn=0.0):
    random = np.random.default_rng(seed)
    direction = random.normal(random.uniform(0, 360), 60, 400)
    direction = (direction.round() if whole_degrees else direction) + turn
    return make_site(
        random.lognormal(0.4, 0.6, 400), te=random.uniform(5, 14, 400), direction=direction % 360
    )


@given(seed=st.integers(0, 999), wall=WALLS, whole_degrees=st.booleans())
def test_the_facing_curve_is_the_five_steps_repeated_for_each_degree(make_site, seed, wall, whole_degrees):
    site = random_seas(make_site, seed, whole_degrees)
    hs, te, direction = (site.states.fields[name] for name in ("hs", "te", "direction"))
    power, expected = 1025 * 9.80665**2 / (64_000 * np.pi) * hs**2 * te, []
    for facing in range(360):
        off_normal = abs((direction - facing + 180) % 360 - 180)
        onshore = (power * np.cos(np.radians(off_normal)) * (off_normal < 90))[off_normal <= 90]
        limits = {"factor": wall.threshold_factor * onshore.sum() / max(len(onshore), 1), "none": np.inf}
        limit = limits.get(wall.threshold, wall.threshold_value)
        kept = (
            np.minimum(onshore, limit)
            if wall.over_threshold == "cap"
            else onshore[onshore <= limit * (1 + 1e-12)]
        )
        expected.append(
            8.766 * kept.sum() / (max(np.count_nonzero(kept), 1) if wall.retained_only else len(power))
        )
    curve = energy_by_facing(site_climate(site, Settings()), wall)
    np.testing.assert_allclose(curve, expected, rtol=1e-7, atol=1e-7)


@given(seed=st.integers(0, 999), wall=WALLS, facing=st.integers(0, 359), turn=st.integers(1, 359))
def test_turning_waves_and_wall_together_changes_nothing(make_site, seed, wall, facing, turn):
    def outcome(by):
        site = replace(random_seas(make_site, seed, True, by), breakwater=replace(wall, facing=facing + by))
        assessment = assess(site, bundled_devices())
        figures = assessment.figures()
        keys = ("threshold_kw_m", "over_threshold_pct", "exploitable_energy_mwh_m")
        return [*(figures[key] or 0 for key in keys), *(each.energy() for each in assessment.yields)]

    assert outcome(turn) == pytest.approx(outcome(0), rel=1e-9, abs=1e-9)


def test_a_flat_calm_has_no_best_facing(make_site):
    assert assess(make_site([0.0, 0.0], te=8.0, direction=270.0)).figures()["best_facing_deg"] is None

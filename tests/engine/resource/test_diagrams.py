from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from engine import Breakwater, InputError, Settings, Site, assess
from engine.resource.diagrams import wave_diagram
from engine.resource.months import MONTHS, SPANS, YEAR
from engine.resource.roses import rose
from engine.waves.states import ScatterBins, SeaStates


@pytest.fixture(scope="module")
def gappy_site(example):
    site = example.sites[1]
    kept = np.random.default_rng(1).random(len(site.states)) < 0.2
    return replace(site, states=site.states.take(kept))


@given(
    hs_bin=st.floats(0.05, 5),
    period_bin=st.floats(0.2, 6),
    span=st.sampled_from(SPANS),
    wall=st.builds(Breakwater, st.sampled_from([None, 200.0, 290.0]), retained_only=st.booleans()),
    weighting=st.sampled_from(["time", "records"]),
)
def test_totals_equal_the_headline_whatever_the_bins(gappy_site, hs_bin, period_bin, span, wall, weighting):
    assessment = assess(replace(gappy_site, breakwater=wall), (), Settings(weighting=weighting))
    gross = wave_diagram(assessment.climate, hs_bin, period_bin, span)
    assert gross.energy.sum() == pytest.approx(assessment.climate.gross.energy(span))
    assert gross.occurrence_pct.sum() == pytest.approx(100)
    exploitable = wave_diagram(assessment.climate, hs_bin, period_bin, span, wall)
    assert exploitable.energy.sum() == pytest.approx(
        np.nan_to_num(assessment.exposure.exploitable.energy(span))
    )


def test_a_value_on_an_edge_belongs_to_the_upper_bin(make_site):
    site = make_site([2.25, np.float32(2.2499999), 2.249, np.float32(0.7)], te=[8, 8, 8, 7.9])
    hours = assess(site).diagram(0.25, 2.0).hours
    assert hours.sel(hs=2.375, te=9) == pytest.approx(8766 / 2)
    assert hours.sel(hs=2.125, te=9) == pytest.approx(8766 / 4)
    assert assess(site).diagram(0.1, 0.1).hours.sel(hs=0.75, te=7.95, method="nearest") == pytest.approx(
        8766 / 4
    )


def test_the_core_is_the_fewest_bins_with_80_percent(make_site):
    site = make_site(
        [3.2, 2.2, 1.2, 0.7], te=[11.5, 9.5, 7.5, 5.5], power=[55, 25, 15, 5], use_file_power=True
    )
    core = wave_diagram(assess(site).climate, 0.5, 1.0).core
    assert (core.hs_range, core.period_range, core.time_pct) == ((2.0, 3.5), (9.0, 12.0), 50.0)


def test_a_scatter_bin_is_shared_by_overlap_and_has_no_months():
    one = np.ones(1)
    states = SeaStates(None, {"hs": 2 * one, "te": 8 * one}, bins=ScatterBins(one, one, 2 * one))
    assessment = assess(Site("Table", states))
    diagram = assessment.diagram()
    np.testing.assert_allclose(diagram.occurrence_pct.sel(hs=[1.75, 2.25], te=[7.5, 8.5]), 25)
    assert diagram.energy.sum() == pytest.approx(15.6886 * 8.766, rel=1e-5)
    with pytest.raises(InputError, match="no dates"):
        wave_diagram(assessment.climate, 0.5, 1.0, MONTHS[0])


def test_the_first_sector_of_a_rose_straddles_north(make_site):
    site = make_site([1, 1, 1, 3], te=8, direction=[349, 11, 11.25, 270])
    petals = rose(assess(site).climate, "hs", YEAR)
    assert petals.time_pct.sum(axis=1)[[0, 1, 12]] == pytest.approx([50, 25, 25])
    assert petals.energy_pct.sum(axis=1)[12] == pytest.approx(75)

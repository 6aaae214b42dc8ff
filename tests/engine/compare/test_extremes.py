from dataclasses import replace

import numpy as np
import pytest

from engine.compare.extremes import fit_extremes, storm_peaks
from engine.compare.pareto_tail import fit_tail
from engine.errors import InputError
from engine.project.project import Settings
from engine.project.site import Site
from engine.readers import read_sites
from engine.resource.climate import site_climate
from engine.waves.states import SeaStates

ERA5 = "series/era5/ERA5_lon109.94_lat15.51_20000101_20101231.csv.gz"


def stormy_site(years=10, step_hours=3):
    """A calm sea with a day-long storm every 20 days in December to February, of exponential height."""
    time = np.arange("2000-01-01", f"{2000 + years}-01-01", step_hours * 3600, dtype="datetime64[s]")
    day = time.astype("datetime64[D]").astype(int)
    heights = 3.0 + np.random.default_rng(3).exponential(0.8, day.max() + 1)
    winter = np.isin(time.astype("datetime64[M]").astype(int) % 12, (11, 0, 1))
    hs = np.where(winter & (day % 20 == 0), heights[day], 1.0)
    return Site("Stormy", SeaStates(time, {"hs": hs, "te": np.full(len(hs), 9.0)}))


def fitted(site, percentile=99.0):
    return fit_extremes(site_climate(site, Settings()), percentile, 48.0)


def with_hs(site, hs):
    return replace(site, states=replace(site.states, fields={**site.states.fields, "hs": hs}))


def test_levels_agree_with_pyextremes_on_a_hindcast(shared_data):
    # pyextremes 2.6.1: peaks over 3.98 m, r="48h", genpareto by maximum likelihood.
    fit = fitted(read_sites([shared_data / ERA5])[0])
    assert (fit.threshold, len(fit.peaks)) == (pytest.approx(3.98), 35)
    assert (fit.tail.shape, fit.tail.scale) == pytest.approx((0.09611, 0.80014), abs=1e-4)
    levels = fit.levels()
    assert levels.hs == pytest.approx([7.2643, 9.2065, 10.1400], rel=2e-4)
    # The profile likelihood of scipy.stats.genpareto, solved with Brent's method.
    assert (levels.low[2], levels.high[2]) == pytest.approx((7.6120, 32.024), rel=1e-3)


def test_a_buoys_gaps_do_not_count_as_calm(shared_data):
    # pyextremes gives 86 peaks, shape -0.32112 and scale 1.49122, but spreads them over all ten years.
    fit = fitted(read_sites([shared_data / "series/ec-benchmark/A.txt.gz"])[0])
    assert (len(fit.peaks), fit.tail.shape, fit.tail.scale) == pytest.approx(
        (86, -0.32112, 1.49122), abs=1e-4
    )
    assert fit.storms_a_year > 86 / 9.5
    assert fit.levels().hs == pytest.approx([6.9924, 7.4408, 7.5730], rel=4e-3)


def test_the_band_holds_the_true_level_about_95_times_in_100():
    random, shape, peaks = np.random.default_rng(1), 0.1, np.array([500.0])
    truth = (500.0**shape - 1) / shape
    bands = [fit_tail((random.random(100) ** -shape - 1) / shape).band(peaks) for _ in range(200)]
    assert 0.90 <= np.mean([low[0] <= truth <= high[0] for low, high in bands]) <= 0.99


def test_exceedances_within_the_gap_are_one_storm():
    time = np.datetime64("2000-01-01T00", "s") + np.array([0, 10, 58, 107, 110, 300]) * 3600
    hs = np.array([4.0, 6.0, 5.0, 4.5, 1.0, 3.0])
    assert storm_peaks(time, hs, 3.0, 48.0).tolist() == [1, 3]


def test_losing_half_the_winters_leaves_the_storm_rate_alone():
    site = stormy_site(20)
    months = site.states.time.astype("datetime64[M]").astype(int)
    lost = np.isin(months % 12, (11, 0, 1)) & (months // 12 % 2 == 0)
    gappy = replace(site, states=site.states.take(~lost))
    # Day-long storms fill the 1 % of the time above the threshold.
    assert fitted(gappy).storms_a_year == pytest.approx(0.01 * 365.25, rel=0.05)


def test_a_short_record_is_refused_with_the_reason():
    with pytest.raises(InputError, match=r"too short: 4\.0 years of data, where 5"):
        fitted(stormy_site(4))


def test_a_record_that_misses_a_month_is_refused():
    site = stormy_site()
    january = site.states.time.astype("datetime64[M]").astype(int) % 12 == 0
    with pytest.raises(InputError, match=r"January is covered 0\.0 times"):
        fitted(replace(site, states=site.states.take(~january)))


def test_too_few_storms_are_refused():
    with pytest.raises(InputError, match="a fit needs 20"):
        fitted(stormy_site(), 99.9)


def test_depth_limited_peaks_are_refused():
    site = stormy_site(20)
    with pytest.raises(InputError, match=r"ceiling near 3\.60 m"):
        fitted(with_hs(site, np.minimum(site.states.fields["hs"], 3.6)))


def test_cautions_name_a_spike_shallow_water_and_a_coarse_step():
    site = stormy_site(step_hours=6)
    hs = site.states.fields["hs"].copy()
    hs[800] = 12.0
    cautions = " ".join(fitted(replace(with_hs(site, hs), depth=8.0)).cautions)
    assert all(words in cautions for words in ("12.00 m on 2000-07-19", "8 m of water", "6 h apart"))

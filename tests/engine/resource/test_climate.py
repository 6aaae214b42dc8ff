import math

import numpy as np
import pytest

from engine import InputError, Settings, assess
from engine.resource.months import WINTER
from engine.resource.settings import Correction, Exclusion

UNIT = 15.6886 / 32  # deep-water kW/m for each m² s of Hs² Te


def hourly(start, end, step=1):
    return np.arange(start, end, step, dtype="datetime64[h]").astype("datetime64[s]")


def month_of(time):
    return time.astype("datetime64[M]").astype(int) % 12


def test_a_buoy_that_fails_in_winter_is_not_biased(make_site):
    time = hourly("2001-01-01", "2002-01-01")
    winter = np.isin(month_of(time), WINTER.months)
    day = (time - time.astype("datetime64[M]")).astype("timedelta64[D]").astype(int)
    kept = ~winter | (day < 11)
    site = make_site(np.where(winter, 3.0, 1.0)[kept], te=8, time=time[kept])
    winter_share = 182.25 / 365.25
    assert assess(site).figures()["mean_power_kw_m"] == pytest.approx(8 * UNIT * (1 + 8 * winter_share), 1e-5)
    by_records = assess(site, (), Settings(weighting="records"))
    assert by_records.figures()["mean_power_kw_m"] == pytest.approx(8 * UNIT * (1 + 8 * 66 / 249), 1e-5)
    assert "uneven months" in [note.short for note in by_records.notes]


def test_a_change_of_step_does_not_favour_the_denser_year(make_site):
    time = np.concatenate([hourly("2001-01-01", "2002-01-01", 3), hourly("2002-01-01", "2003-01-01")])
    site = make_site(np.where(time < np.datetime64("2002"), 1.0, 2.0), te=8, time=time)
    assert assess(site).figures()["mean_power_kw_m"] == pytest.approx(8 * UNIT * 2.5, rel=1e-5)


def test_a_part_year_says_so_and_has_no_seasonal_figures(make_site):
    assessment = assess(make_site(np.full(2000, 2.0), te=8))
    figures = assessment.figures()
    assert figures["annual_energy_mwh_m"] == pytest.approx(15.6886 * 8.766, rel=1e-5)
    assert (figures["sv"], figures["mv"], figures["iav"]) == (None, None, None)
    assert {"part year", "deep water"} <= {note.short for note in assessment.notes}


def test_variability_of_a_sea_that_doubles_in_power_from_december_to_february(make_site):
    time = hourly("2001-01-01", "2002-01-01")
    site = make_site(np.ones(len(time)), te=np.where(np.isin(month_of(time), (11, 0, 1)), 16, 8), time=time)
    share, figures = 90.25 / 365.25, assess(site).figures()
    assert [figures["sv"], figures["mv"]] == pytest.approx([1 / (1 + share)] * 2)
    assert figures["cov"] == pytest.approx(math.sqrt(share * (1 - share)) / (1 + share))


def test_iav_uses_whole_october_years_and_needs_three(make_site):
    time = hourly("2000-10-01", "2003-10-01", 3)
    year = (time.astype("datetime64[M]") - np.datetime64("2000-10")).astype(int) // 12
    site = make_site(np.ones(len(time)), te=6.0 + 2 * year, time=time)
    assert assess(site).figures()["iav"] == pytest.approx(np.std([6, 8, 10]) / 8, rel=1e-6)
    short = make_site(np.ones(len(time) - 900), te=8, time=time[:-900])
    assert assess(short).figures()["iav"] is None


def test_records_without_a_period_and_excluded_ones_are_counted(make_site):
    start = int(np.datetime64("2001-01-01", "s").astype(int))
    site = make_site(
        [2, 9, 9, 2], te=[8, np.nan, 8, 8], exclusions=(Exclusion(start + 7200, start + 7200, "spike"),)
    )
    assessment = assess(site)
    assert assessment.figures()["mean_power_kw_m"] == pytest.approx(15.6886, rel=1e-5)
    assert assessment.climate.records.left_out == {"no period": 1, "spike": 1}


def test_a_correction_carries_through_to_the_power_in_the_file(make_site):
    site = make_site([1, 1], te=8, power=5, use_file_power=True, corrections=(Correction("hs", 1.5, 0.5),))
    assert assess(site).figures()["mean_power_kw_m"] == pytest.approx(20.0)


def test_a_site_without_any_period_names_the_cause(make_site):
    with pytest.raises(InputError, match=r"Test cannot be assessed.*no period"):
        assess(make_site([1, 2]))

import math
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from engine.devices.device import Costs
from engine.devices.editing import with_matrix
from engine.devices.performance import device_yield
from engine.devices.ranking import p90_energy, rank, ranking_table
from engine.project.project import Settings
from engine.resource.months import MONTHS, SUMMER, WINTER, YEAR

WINTER_SHARE = 182.25 / 365.25


@pytest.fixture
def yields(small, seasonal_site):
    """Small gives 80 kW in winter and 20 kW in summer; Level always gives its rating of 30 kW."""
    level = with_matrix(small, small.matrix.hs, small.matrix.period, np.full((2, 3), 30.0))
    devices = [
        replace(level, id="level", name="Level", costs=Costs(1e6, 2e4, 0.1)),
        replace(small, id="deep", name="Deep", count=10, min_depth=950.0),
        small,
    ]
    return [device_yield(replace(seasonal_site, depth=900.0), each, Settings()) for each in devices]


def test_every_measure(yields):
    mean = 20 + 60 * WINTER_SHARE
    values = rank(yields)[0].values
    expected = {
        "energy": mean * 8.766,
        "mean_power": mean,
        "capacity_factor": mean / 1.2,
        "capture_width": 80 / 15.6886,
        "worst_month": 20,
        "steadiness": 60 * math.sqrt(WINTER_SHARE * (1 - WINTER_SHARE)) / mean,
        "full_load_hours": 8766 * mean / 120,
        "p90": math.nan,
        "cost": math.nan,
        "outside_time": 0,
        "outside_energy": 0,
    }
    assert values == approx(expected, 1e-5, nan_ok=True)


@pytest.mark.parametrize(
    ("by", "span", "best", "value"),
    [
        ("energy", WINTER, "small", 80 * 182.25 * 0.024),
        ("energy", SUMMER, "level", 30 * 183 * 0.024),
        ("energy", MONTHS[1], "small", 80 * 28.25 * 0.024),
        ("capacity_factor", YEAR, "level", 100),
        ("worst_month", YEAR, "level", 30),
        ("worst_month", WINTER, "small", 80),
        ("steadiness", YEAR, "level", 0),
        ("cost", YEAR, "level", 120_000 / (30 * 8.766)),
    ],
)
def test_the_best_device_depends_on_the_measure_and_the_months(yields, by, span, best, value):
    first, _, last = rank(yields, by, span)
    assert (first.result.device.id, first.place, first.values[by]) == (best, 1, approx(value, abs=1e-6))
    assert (last.result.device.id, last.place) == ("deep", None)


def test_the_table_greys_an_unsuited_device_and_says_why(yields):
    table = ranking_table(yields, currency="GBP")
    assert [row[:2] for row in table.rows] == [[1, "Small"], [2, "Level"], [None, "Deep"]]
    assert (table.muted, table.rows[2][-1]) == ({2}, "needs 950 m of water or more")
    assert "Cost of energy (GBP/MWh)" in table.columns
    assert "P90 year (MWh)" not in table.columns


def test_ties_share_a_place_and_a_missing_month_leaves_the_worst_unknown(small, site_of):
    result = device_yield(site_of([1, 2], 8), small, Settings())
    assert [row.place for row in rank([result, result])] == [1, 1]
    assert rank([result], "worst_month")[0].place is None


@pytest.mark.parametrize(("years", "kilowatts"), [(11, 40), (9, math.nan)])
def test_p90_is_the_second_worst_of_eleven_years_and_needs_ten(small, site_of, years, kilowatts):
    time = np.arange("2001-01-01", f"{2001 + years}-01-01", dtype="datetime64[D]")
    year = time.astype("datetime64[Y]").astype(int) + 1970
    site = site_of(np.where(year == 2003, 1, 2), np.where(year == 2007, 6, 8), time)
    assert p90_energy(device_yield(site, small, Settings())) == approx(kilowatts * 8.766, nan_ok=True)

import math
from dataclasses import replace

import numpy as np
import pytest

from engine.compare.study import compare_sites
from engine.compare.tables import sites_table, survival_table
from engine.project.project import Comparison, Project
from engine.project.site import Site
from engine.region.study import RegionStudy, Zone
from engine.resource.settings import Breakwater
from engine.waves.states import ScatterBins, SeaStates

POWER = 15.6886  # kW/m at Hs 2 m and Te 8 s in deep water
WINTER_SHARE = 182.25 / 365.25
COMMON = Comparison(common_period=True)


def rows_of(table):
    return {row[0]: row[1:] for row in table.rows}


def marked_in(table, label):
    row = [each[0] for each in table.rows].index(label)
    return sorted(table.columns[column] for marked_row, column in table.marked if marked_row == row)


def shorts(study):
    return [note.short for note in study.notes]


def test_the_rows_of_the_papers_tables(steady_site):
    site = steady_site("A", 1.0, 2.0, breakwater=Breakwater(facing=330.0))
    rows = rows_of(sites_table(compare_sites(Project((site,)))))
    mean = POWER * (WINTER_SHARE + (1 - WINTER_SHARE) / 4)
    expected = {
        "Depth (m)": 1000,
        "Gross energy (MWh/m a year)": mean * 8.766,
        "Exploitable energy (MWh/m a year)": mean * 8.766 / 2,
        "Highest Hs before filtering (m)": 2,
        "COV of exploitable power": 0.75 * POWER * math.sqrt(WINTER_SHARE * (1 - WINTER_SHARE)) / mean,
        "SV of exploitable power": 0.75 * POWER / mean,
        "Threshold (kW/m)": 4 * mean / 2,
        "Time over the threshold (%)": 0,
        "Year: mean Hs (m)": 1 + WINTER_SHARE,
        "Year: highest Tp (s)": 8 / 0.9033,
        "Year: mean direction (°)": 270,
        "Winter: mean Hs (m)": 2,
        "Winter: mean power (kW/m)": POWER,
    }
    assert {label: rows[label][0] for label in expected} == pytest.approx(expected, rel=1e-4)
    assert rows["80 % energy core: Te range (s)"] == ["8 to 9"]
    assert math.isnan(rows["IAV of exploitable power"][0])


def test_the_best_of_a_row_may_be_its_highest_or_its_lowest(steady_site):
    table = sites_table(compare_sites(Project((steady_site("Calm", 1.0), steady_site("Wild", 2.0, 3.0)))))
    assert marked_in(table, "Exploitable energy (MWh/m a year)") == ["Wild"]
    assert marked_in(table, "Highest Hs before filtering (m)") == ["Calm"]
    assert marked_in(table, "SV of exploitable power") == ["Calm"]
    assert marked_in(table, "Depth (m)") == []


def test_the_common_period_takes_out_the_weather(steady_site):
    long = steady_site("Long", 2.0, end="2005-01-01")
    long.states.fields["hs"][long.states.time >= np.datetime64("2003-01-01")] = 4.0
    project = Project((long, steady_site("Short", 2.0, start="2000-01-01")))
    apart = compare_sites(project)
    assert "Their common period is Jan 2001 – Dec 2002" in apart.notes[0].text
    assert apart.candidates[0].figure("mean_power") > 2 * POWER
    together = compare_sites(replace(project, comparison=COMMON))
    assert [each.figure("mean_power") for each in together.candidates] == pytest.approx([POWER] * 2, rel=1e-4)
    assert shorts(together) == ["common period"]


def test_a_month_that_one_site_lacks_is_not_common(steady_site):
    whole = steady_site("Whole", 2.0)
    lacking = whole.states.time.astype("datetime64[M]") != np.datetime64("2001-07")
    gappy = Site("Gappy", whole.states.take(lacking), depth=1000.0)
    study = compare_sites(Project((whole, gappy), comparison=COMMON))
    assert study.common.label == "Jan 2001 – Dec 2002, less 1 month"
    assert [len(each.assessment.climate.states) for each in study.candidates] == [4 * (730 - 31)] * 2


def test_sites_that_share_no_time_keep_their_records(steady_site):
    sites = (steady_site("A", 1.0), steady_site("B", 1.0, start="2010-01-01", end="2011-01-01"))
    study = compare_sites(Project(sites, comparison=COMMON))
    assert not study.on_common_period
    assert "No time is common" in study.notes[0].text
    assert [each.figure("years") for each in study.candidates] == pytest.approx([2, 1], abs=0.01)


def test_the_same_years_need_no_warning(steady_site):
    assert shorts(compare_sites(Project((steady_site("A", 1.0), steady_site("B", 2.0))))) == []


def test_a_site_without_periods_is_left_out_and_a_scatter_table_takes_part(steady_site):
    good = steady_site("Good", 1.0)
    heights_only = Site("Heights", SeaStates(good.states.time, {"hs": good.states.fields["hs"]}))
    bins = ScatterBins(np.ones(1), np.full(1, 0.5), np.ones(1))
    scatter = Site("Table", SeaStates(None, {"hs": np.full(1, 2.0), "te": np.full(1, 8.0)}, bins=bins))
    study = compare_sites(Project((heights_only, good, scatter), comparison=COMMON))
    assert study.refused[0].startswith("Heights cannot be assessed")
    rows = rows_of(sites_table(study))
    assert rows["Year: mean power (kW/m)"] == pytest.approx([POWER / 4, POWER], rel=1e-4)
    assert rows["Winter: mean Hs (m)"] == [pytest.approx(1.0), None]
    assert survival_table(study).muted == {0, 1}


def test_one_stormy_month_does_not_beat_a_whole_year(steady_site):
    january = steady_site("January", 4.0, end="2001-02-01")
    table = sites_table(compare_sites(Project((january, steady_site("A", 1.0), steady_site("B", 2.0)))))
    assert table.columns[1] == "January (part year)"
    assert marked_in(table, "Gross energy (MWh/m a year)") == ["B"]
    assert compare_sites(Project((january,))).candidates[0].eligible


def test_a_site_in_an_exclusion_zone_is_flagged_and_cannot_win(steady_site):
    sites = (
        steady_site("In", 3.0, latitude=40.5, longitude=-9.5),
        steady_site("Out", 2.0, latitude=42.0, longitude=-9.5),
        steady_site("Nowhere", 1.0),
    )
    zone = Zone("Reserve", "POLYGON ((-10 40, -9 40, -9 41, -10 41, -10 40))")
    study = compare_sites(Project(sites, region=RegionStudy(zones=(zone,))))
    assert [each.eligible for each in study.candidates] == [False, True, True]
    assert "In is inside Reserve" in study.notes[0].text
    assert study.notes[1].text.endswith("zones: Nowhere.")

import numpy as np
import pytest
from PySide6.QtCore import Qt

from engine.assessment import assess
from engine.errors import InputError
from engine.project.site import Site
from engine.project.store import open_project, save_project
from engine.readers import read_sites
from engine.waves.states import ScatterBins, SeaStates
from ui.tabs.data.figures import WAVE_POWER, coverage_chart
from ui.tabs.data.series_page import typed_range

HS = 2 + np.sin(np.arange(744) / 9)


def view(user, title):
    page = user.page("Data").views.show_page(title)
    user.settle()
    return page


def assessed(user):
    return len(assess(user.document.site).climate.states)


def test_depth_period_ratio_and_the_files_power_change_the_plotted_power(user, make_site):
    user.open(make_site([2, 2], tp=12.5, power=7))
    page, series = user.page("Data"), view(user, "Time series")
    user.choose(series.shown, WAVE_POWER)
    user.type_in(page.ratios["te"], "0.8")
    user.type_in(page.water_depth, "30")
    assert series.other.chart.series[0].y == pytest.approx(23.3488, rel=1e-5)
    assert "Te = 0.8 × Tp" in page.method.text()
    user.click(page.file_power)
    assert series.other.chart.series[0].y == pytest.approx(7)
    for _ in range(2):
        user.menu("Undo")
    assert series.other.chart.series[0].y == pytest.approx(19.6108, rel=1e-5)
    assert not page.file_power.value


def test_both_charts_zoom_together_and_the_time_in_view_can_be_excluded(user, make_site):
    user.open(make_site(HS, te=8))
    series = view(user, "Time series")
    user.qtbot.keyClick(series.other, Qt.Key.Key_Plus)
    assert series.heights.reach[0] == series.other.reach[0]
    user.click(series.exclude)
    assert assessed(user) == pytest.approx(0.4 * 744, abs=5)
    assert series.heights.reach[0] == series.other.reach[0]
    user.menu("Undo")
    user.type_in(series.first, "2001-01-02")
    user.type_in(series.last, "2001-01-03")
    assert assessed(user) == 744 - 48
    user.type_in(series.first, "2001")
    user.type_in(series.last, "2001")
    assert "every record" in user.messages()[0]


@pytest.mark.parametrize("ends", [("", ""), ("2001-02-30", "2002"), ("1/2/2001", "2002"), ("2002", "2001")])
def test_a_mistyped_range_is_refused(ends):
    with pytest.raises(InputError):
        typed_range(*ends)


def test_suspects_count_until_excluded_and_can_be_restored(user, make_site):
    user.open(make_site(np.where(np.isin(np.arange(744), [100, 300]), 15, HS), te=8))
    page = user.page("Data")
    assert "2 suspects" in page.to_suspects.text()
    user.click(page.to_suspects)
    suspects = view(user, "Suspects")
    assert assessed(user) == 744
    user.click(suspects.toggle)
    assert [row[3] for row in suspects.table.table.rows] == ["Excluded", "Still counted"]
    user.click(suspects.exclude_all)
    assert (assessed(user), page.to_suspects.isVisible()) == (742, False)
    user.click(suspects.toggle)
    assert assessed(user) == 743
    user.click(suspects.restore_all)
    assert assessed(user) == 744


def test_coverage_shows_an_empty_month_as_zero_and_leaves_blank_what_is_outside(make_site):
    hours = np.r_[np.arange(372), 59 * 24 + np.arange(0, 744, 3)].astype("timedelta64[h]")
    site = make_site(np.ones(len(hours)), te=8, time=np.datetime64("2001-01-01", "s") + hours)
    expected = [50, 0, 100, *[np.nan] * 9, 100 * 1116 / 8760]
    assert coverage_chart(site).values[0] == pytest.approx(expected, nan_ok=True)


def test_every_row_of_a_file_is_accounted_for(user, tmp_path):
    rows = ["01,1,8,400", "02,99,8,10", "03,1,,10", "04,1,8,10", "04,1,8,10"]
    (tmp_path / "buoy.csv").write_text(
        "\n".join(["time,hs,te,direction", *(f"2020-01-{row}" for row in rows)])
    )
    user.open(*read_sites([tmp_path / "buoy.csv"]))
    table = view(user, "Left out").table.table
    assert sum(count for _, effect, count in table.rows if "masked" not in effect) == 5
    assert (table.rows[0][0], table.rows[-1][2]) == ("Direction impossible", 2)


def test_heights_alone_are_still_plotted(user, make_site):
    user.open(make_site(HS))
    series = view(user, "Time series")
    assert (len(series.heights.chart.series[0].y), series.other.chart) == (744, None)


def test_a_site_with_no_times_or_no_records_says_why_a_view_is_off(user, make_site):
    one = np.ones(1)
    scatter = Site("Table", SeaStates(None, {"hs": one, "te": 8 * one}, bins=ScatterBins(one, one, one)))
    for site, words in ((scatter, "scatter table"), (make_site([]), "no usable records")):
        user.open(site)
        for title in ("Time series", "Coverage", "Suspects", "Model against buoy"):
            assert words in view(user, title).empty_view.label.text()
        assert view(user, "Left out").table.table.rows[-1][2] == len(site.states)


def test_a_model_is_validated_corrected_saved_and_restored(user, make_site, tmp_path):
    model = make_site(0.8 * HS, name="Model", te=8, direction=350)
    user.open(model)
    page = view(user, "Model against buoy")
    assert "open the files of both" in page.empty_view.label.text()
    user.document.edit("Add", user.document.project.adding_sites([make_site(HS, name="Buoy", direction=10)]))
    user.settle()
    assert [(row[0], row[2]) for row in page.table.table.rows] == [
        ("Hs (m)", pytest.approx(-0.2 * HS.mean())),
        ("Direction (°)", -20),
    ]
    before = assess(model).climate.gross.mean()
    user.click(page.correct)
    assert page.scatter.chart.series[0].y == pytest.approx(HS)
    assert page.quantiles.chart.series[0].y[49] == pytest.approx(np.median(HS))
    save_project(user.document.project, tmp_path / "a.wyp")
    assert assess(open_project(tmp_path / "a.wyp").sites[0]).climate.gross.mean() == pytest.approx(
        before / 0.64
    )
    user.choose(page.quantity, "direction")
    assert (page.correct.isVisible(), page.overlay.chart.series[1].y[0]) == (True, 350)
    user.menu("Undo")
    assert user.document.site.corrections == ()


def test_the_nearest_site_that_shares_time_is_offered_as_the_buoy(user, make_site):
    def site(name, latitude, start="2001-01-01"):
        return make_site([1.0, 2.0] * 20, start, name=name, id=name, te=8, latitude=latitude, longitude=0.0)

    user.open(site("model", 40.0), site("far", 50.0), site("earlier", 40.0, "1990-01-01"), site("near", 40.1))
    assert user.page("Data").views.show_page("Model against buoy").buoy.value == "near"

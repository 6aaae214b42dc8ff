from dataclasses import replace

import pytest
from PySide6.QtCore import Qt

from engine.devices.device import Costs
from engine.devices.library import find_device
from engine.project.project import Comparison, Project
from engine.project.store import open_project, save_project
from engine.resource.months import WINTER


@pytest.fixture
def sites(make_site):
    """Pelamis gives 152 kW at Hs 2 m and Te 8 s, and 332 kW at 3 m (Silva, Table A2)."""
    return (
        make_site([2.0] * 2920, hours=6, name="Calm", te=8.0, depth=1000.0),
        make_site([3.0] * 1460, hours=6, name="<b>Wild", te=8.0, depth=1000.0),
        make_site([1.0] * 9, name="No periods"),
    )


def test_the_best_pair_is_named_and_a_click_opens_a_pair(user, sites):
    user.open(*sites, devices=(find_device("oyster"), find_device("pelamis")))
    page = user.page("Compare", "Site and device")
    assert page.answers[0].answer.text() == "Pelamis at <b>Wild: 2,910 MWh a year"
    assert page.chart.chart.muted.tolist() == [[True, True], [False, False]]
    assert any("No periods cannot be assessed" in text for text in page.cautions.texts)
    user.choose(page.span, WINTER)
    assert page.chart.chart.values[1] == pytest.approx([152 * 4.374, 332 * 4.374])
    user.qtbot.mouseClick(page.chart.viewport(), Qt.LeftButton, pos=page.chart.position_of(1, 1).toPoint())
    user.settle()
    assert (user.document.site.name, user.document.device.id) == ("<b>Wild", "pelamis")
    assert not page.isVisible()


def test_cost_shows_only_costed_devices_and_the_keyboard_opens_a_pair(user, sites):
    pelamis = find_device("pelamis")
    user.open(*sites, devices=(find_device("rm3"), pelamis))
    page = user.page("Compare", "Site and device")
    user.choose(page.measure, "cost")
    assert "No costs" in page.empty_view.label.text()
    user.document.edit("Costs", user.document.project.with_device(replace(pelamis, costs=Costs(1e7, 0, 0.1))))
    user.settle()
    assert page.chart.chart.values.tolist() == [pytest.approx([1e6 / 152 / 8.766, 1e6 / 332 / 8.766])]
    user.choose(page.form, "table")
    page.table.selectRow(0)
    user.qtbot.keyClick(page.table, Qt.Key_Return)
    assert (user.document.site.name, user.document.device.id) == ("<b>Wild", "pelamis")


def test_the_common_period_is_offered_and_can_be_undone(user, sites):
    user.open(*sites)
    page = user.page("Compare", "Sites side by side")
    assert "different years" in page.cautions.texts[0]
    assert page.cautions.common.isVisible()
    user.click(page.cautions.common)
    assert page.table.table.rows[0] == ["Period", "2001", "2001"]
    user.menu("Undo")
    assert page.table.table.rows[0] == ["Period", "2001 to 2002", "2001"]
    assert not page.cautions.common.isChecked()


def test_moving_a_weight_changes_the_winner(user, sites):
    user.open(*sites)
    page = user.page("Compare", "Scores")
    assert page.table.table.rows[0][0] == "<b>Wild"
    user.qtbot.keyClick(page.sliders[0], Qt.Key_Home)
    user.settle()
    assert page.table.table.rows[0][:3] == ["Calm", "yes", pytest.approx(100)]
    assert page.arithmetic.text().endswith("50 × (2.00 ÷ 2.00) = 100")
    user.menu("Undo")
    assert page.sliders[0].value() == 10


def test_survival_plots_a_long_record_and_says_why_a_short_one_has_none(user, sites, example):
    user.open(sites[0], example.sites[0])
    page = user.page("Compare", "Survival")
    assert page.chart.chart is None
    assert "too short: 2.0 years" in page.study.candidates[0].survival
    page.table.selectRow(1)
    user.settle()
    many = len(page.chart.chart.series[2].x)
    user.type_in(page.percentile, "99.5")
    assert 20 <= len(page.chart.chart.series[2].x) < many


def test_many_sites_give_bars_that_can_be_told_apart(user, make_site):
    user.open(*(make_site([1 + n / 8] * 365, hours=24, name=f"S{n}", te=8.0) for n in range(9)))
    page = user.page("Compare", "Site and device")
    user.choose(page.form, "bars")
    assert [bars.label for bars in page.chart.chart.bars] == [f"S{n}" for n in range(2, 9)]
    assert "7 of 9 sites" in page.chart.chart.subtitle


def test_the_choices_are_saved(tmp_path):
    chosen = Comparison(0.1, 0.2, 0.7, True, "NOK", 98.0, 72.0)
    save_project(Project(comparison=chosen), tmp_path / "a.wyp")
    assert open_project(tmp_path / "a.wyp").comparison == chosen


def test_one_stormy_month_is_greyed_and_does_not_set_the_colours(user, sites, make_site):
    user.open(
        sites[0], make_site([3.0] * 124, hours=6, name="January", te=8.0), devices=(find_device("pelamis"),)
    )
    chart = user.page("Compare", "Site and device").chart.chart
    assert (chart.muted.tolist(), chart.muted_label) == ([[False, True]], "Part year")
    assert chart.scale.axis.reach()[1] < 332 * 8.766


def test_a_site_that_is_left_out_does_not_show_the_storms_of_another(user, sites):
    user.open(*sites)
    page = user.page("Compare", "Survival")
    user.document.select(site=user.document.project.sites[2].id)
    user.settle()
    assert (page.chart.chart, page.table.chosen_row) == (None, None)

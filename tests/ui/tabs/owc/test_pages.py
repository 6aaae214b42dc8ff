from dataclasses import replace

import numpy as np
import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QGuiApplication

from engine.devices.device import Chamber
from engine.devices.library import find_device
from engine.devices.owc.irregular import efficiency_matrices
from engine.devices.performance import device_yield
from engine.errors import InputError
from engine.progress import silent
from engine.project.project import Project
from engine.project.store import open_project, save_project
from engine.report.table import Table
from ui.tabs.owc.chamber_page import new_owc, typed_dampings
from ui.tabs.owc.demand_dialog import pasted_demand
from ui.tabs.owc.figures import report_items
from ui.tabs.owc.flume_dialog import new_flume_owc
from widgets.charts.chart import Chart
from widgets.charts.render import chart_image


@pytest.fixture(scope="module")
def site(make_site):
    season = np.cos(2 * np.pi * np.arange(730) / 730)
    return make_site(1.8 + 1.2 * season, hours=12, te=9 + 3 * season, direction=280, depth=12.0)


@pytest.fixture
def open_page(user):
    def open_page(title, *sites):
        devices = user.page("Devices")
        user.open(*sites, devices=(find_device("owc"),))
        page = devices.show_detail(title)
        user.settle()
        return page

    return open_page


def test_typing_a_size_computes_the_matrices_as_one_undo_step(user, open_page, site):
    page = open_page("Chamber", site)
    user.type_in(page.sizes["length"], "6.5")
    expected = efficiency_matrices(Chamber(12, 6.5, 4, 10, 5), [132.18])[0]
    assert np.array_equal(user.document.device.matrix.values, expected.values)
    assert page.sketch.chart.chamber.length == 6.5
    user.document.history.undo()
    user.settle()
    assert (user.document.device, page.sizes["length"].text()) == (find_device("owc"), "10")


@pytest.mark.parametrize("name", ["length", "dampings"])
def test_saving_takes_what_was_typed_a_moment_before(user, open_page, site, tmp_path, name):
    page = open_page("Chamber", site)
    field = page.sizes.get(name, page.dampings)
    field.setFocus()
    user.settle()
    field.selectAll()
    user.will_pick(tmp_path / "a.wyp")
    user.qtbot.keyClicks(field, "7")
    user.qtbot.keyClick(field, Qt.Key.Key_S, Qt.KeyboardModifier.ControlModifier)
    user.settle()
    (device,) = open_project(tmp_path / "a.wyp").devices
    assert (device.chamber.length, len(device.matrices)) == ((7, 3) if name == "length" else (10, 1))
    assert not user.document.modified


def test_dampings_follow_each_key_without_disturbing_the_typing(user, open_page, site):
    page = open_page("Chamber", site)
    page.dampings.setFocus()
    page.dampings.selectAll()
    for key in "60, 90.5 200":
        user.qtbot.keyClicks(page.dampings, key)
        user.settle()
    assert page.dampings.text() == "60, 90.5 200"
    assert [matrix.damping for matrix in user.document.device.matrices] == [60, 90.5, 200]


def test_an_impossible_chamber_is_explained_and_changes_nothing(user, open_page, site):
    page = open_page("Chamber", site)
    user.type_in(page.sizes["depth"], "3")
    assert page.fault.isVisible() and "less than the depth" in page.fault.text()
    assert user.document.device.chamber.depth == 12
    user.type_in(page.sizes["draught"], "1")
    assert not page.fault.isVisible()
    assert (user.document.device.chamber.depth, user.document.device.chamber.draught) == (3, 1)


def test_adding_the_best_damping_ranks_the_device_with_it(user, open_page, site):
    page = open_page("Chamber", site)
    user.choose(page.turbine, "wells")
    most = page.sweep.chart.series[0].y.max()
    user.click(page.add_best)
    device = user.document.device
    assert len(device.matrices) == 4 and "Pa·s/m³" in page.sweep.chart.x.label
    assert device_yield(site, device, user.document.project.settings).energy() == pytest.approx(most)


def test_a_chamber_can_be_made_before_there_is_a_site(user, open_page):
    new_owc(open_page("Matrix"), user.document)
    user.settle()
    page = user.page("Devices").show_detail("Chamber")
    user.settle()
    assert len(user.document.project.devices) == 2
    assert user.document.device is user.document.project.devices[1]
    assert page.sketch.chart is not None and page.tuning.chart is None


def test_every_view_of_the_dampings_agrees_with_the_ranking(user, open_page, site):
    page = open_page("Dampings", site)
    owc, settings = user.document.device, user.document.project.settings
    energy = [device_yield(site, replace(owc, selected=n), settings).energy() for n in range(3)]
    assert [sum(bars.values) for bars in page.panels[0].chart.bars] == pytest.approx(energy)
    user.choose(page.view, "difference")
    assert page.panels[0].chart.bars[0].values[-1] == pytest.approx(100 * (energy[0] / energy[2] - 1))
    user.choose(page.view, "bins")
    assert [np.nansum(panel.chart.values) for panel in page.panels] == pytest.approx(energy[::2])
    user.choose(page.view, "summary")
    assert [row[1] for row in page.table.table.rows[:3]] == pytest.approx(energy)
    user.choose(page.view, "table")
    assert page.table.table.rows[-1][2:5] == pytest.approx(energy)
    user.document.edit("", user.document.project.with_device(replace(owc, selected=int(np.argmin(energy)))))
    user.settle()
    user.click(page.to_best)
    assert user.document.device.selected == np.argmax(energy)


def test_a_demand_names_the_worst_month_and_is_saved(user, open_page, site, tmp_path):
    page = open_page("Dampings", site)
    dialog = page.edit_demand()
    QGuiApplication.clipboard().setText("\t".join(["5"] * 10 + ["900", "5"]))
    dialog.paste()
    dialog.accept()
    user.settle()
    assert "The worst month is November" in page.verdict.text()
    save_project(user.document.project, tmp_path / "a.wyp")
    reopened = open_project(tmp_path / "a.wyp")
    assert reopened.monthly_demand[10] == 900 and reopened.devices[0].chamber == find_device("owc").chamber


def test_flume_tests_become_a_device(user, tmp_path):
    time = np.linspace(0, 16, 401)
    flow = 0.008 * np.sin(2 * np.pi * time / 1.6)
    columns = np.column_stack([time, 1.48e6 * flow * np.abs(flow), flow])
    np.savetxt(tmp_path / "a.csv", columns, delimiter=",", header="t (s),p (Pa),Q (m3/s)")
    (tmp_path / "runs.csv").write_text("record,Hm0,Te,depth,width,scale\na,0.066,1.6,0.48,0.65,25\n")
    user.page("Devices")
    dialog = new_flume_owc(user.window, user.document)
    user.will_pick(tmp_path / "runs.csv")
    user.click(dialog.page.empty_view.button)
    assert "plan area" in dialog.page.empty_view.label.text() and not dialog.add.isEnabled()
    user.type_in(dialog.page.area, "0.07719")
    user.type_in(dialog.page.volume, "300")
    assert "needs 410 dm³" in dialog.page.air.text()  # 300 m³ ÷ (25² × 1.2 × 1000/1025)
    assert dialog.isVisible()
    user.qtbot.keyClick(dialog.add, Qt.Key.Key_Space)
    user.settle()
    assert user.document.device.matrix.damping == pytest.approx(84.85, rel=1e-3)  # López, table 1


def test_the_report_has_charts_that_paint_and_tables(qapp, site):
    project = Project((site,), (find_device("rm3"), find_device("owc")), monthly_demand=(50.0,) * 12)
    items = report_items(project, site, silent)
    charts = [item for item in items if isinstance(item, Chart)]
    assert (len(charts), sum(isinstance(item, Table) for item in items)) == (6, 2)
    assert all(not chart_image(chart, 400).isNull() and len(chart.rows()) > 1 for chart in charts)
    assert any("optimistic" in item for item in items if isinstance(item, str))
    (offshore,) = report_items(project, replace(site, depth=80.0), silent)
    assert "needs 30 m of water or less" in offshore


def test_lists_as_people_type_and_paste_them():
    assert typed_dampings("84,85; 132.18,160.49  50,60,70,") == [84.85, 132.18, 160.49, 50, 60, 70]
    months = "Month;MWh\n" + "".join(f"{month};{month},5\n" for month in range(1, 13))
    assert pasted_demand(months) == [month + 0.5 for month in range(1, 13)]
    for refuse, text in ((typed_dampings, "85,132"), (typed_dampings, "high"), (pasted_demand, "1\t2")):
        with pytest.raises(InputError):
            refuse(text)

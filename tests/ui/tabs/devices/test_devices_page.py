from dataclasses import asdict, replace

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog
from pytest import approx

from engine.devices.library import find_device
from engine.devices.matrix_import import write_matrices
from engine.progress import silent
from engine.project.project import Project
from engine.project.store import open_project, save_project
from engine.report.table import Table
from engine.resource.months import MONTHS
from ui.tabs.devices.figures import report_items
from widgets.charts.chart import Chart
from widgets.charts.render import chart_image
from widgets.fields import ChoiceField


def pick(user, menu, text):
    menu.aboutToShow.emit()
    next(each for each in menu.actions() if each.text().replace("&", "").startswith(text)).trigger()
    user.settle()


def names(page):
    return [row[1] for row in page.table.table.rows]


def test_the_ranking_its_chart_and_the_greyed_devices(user, page, ranked):
    assert names(page)[:2] == list(page.chart.chart.categories[:2]) == ["Pelamis", "RM6"]
    assert ranked("Annual energy (MWh)") == approx(152 * 8.766)
    assert "Oyster needs 20 m of water or less" in page.greyed.text()
    assert names(page).index("Oyster") in page.table.table.muted
    user.choose(page.by, "capacity_factor")
    assert names(page)[:4] == ["RM6", "RM5", "RM3", "Pelamis"]  # 145.6/350.5, 126.5/360, 83.8/286, 152/750
    assert page.chart.chart.bars[0].values[0] == approx(100 * 145.6 / 350.5)
    user.choose(page.span, MONTHS[0])
    assert ranked("Energy (MWh)") == approx(152 * 0.744)
    page.table.setFocus()
    user.qtbot.keyClick(page.table, Qt.Key.Key_Up)
    assert user.document.device.id == "rm3"


def test_look_up_options(user, page, ranked, make_site):
    user.open(make_site([2.1, 2.0], te=[8.0, 15.0]))
    user.document.select(device="pelamis")
    assert (ranked("Mean power (kW)"), ranked("Time outside (%)")) == approx((76, 50))
    assert f"50.0 % of time, {100 * 60 / (60 + 2.1**2 * 8):.1f} % of energy" in page.notes.text()
    user.click(page.bilinear)
    assert ranked("Mean power (kW)") == approx((152 + 0.2 * 86) / 2)
    user.click(page.hold_edge)
    assert ranked("Mean power (kW)") == approx((152 + 0.2 * 86 + 59) / 2)


def test_properties_and_costs_reach_the_ranking_and_the_project_file(user, page, ranked, tmp_path):
    properties = page.show_detail("Properties")
    user.settle()
    for name, text in {"count": "4", "availability": "90", "losses": "10", "rating": "500"}.items():
        user.type_in(properties.fields[name], text)
    user.type_in(properties.costs["capital"], "2000000")
    user.type_in(properties.currency, "GBP")
    assert ranked("Capacity factor (%)") == approx(152 * 0.81 / 5)
    assert ranked("Cost of energy (GBP/MWh)") == approx(200_000 / (152 * 0.81 * 8.766))
    user.type_in(properties.fields["max_depth"], "10")
    assert "least depth" in user.messages()[0]
    assert properties.fields["max_depth"].value is None
    save_project(user.document.project, tmp_path / "saved.wyp")
    saved = open_project(tmp_path / "saved.wyp").device("pelamis")
    np.testing.assert_equal(asdict(saved), asdict(user.document.device))


def test_the_selected_devices_charts(user, page):
    def chart(title, panel=0):
        detail = page.show_detail(title)
        user.settle()
        return detail.panels[panel].chart

    assert np.nansum(chart("Captured").values) == approx(152 * 8.766)
    assert chart("Months").bars[0].values == approx([152] * 12)
    assert chart("Duration").series[0].y == approx(152)
    curve = chart("Scale").series[0]
    assert curve.y[curve.x == 1] == approx(152 / 7.5)
    user.type_in(page.pages["Scale"].scale, "0.5")  # the sea is then the full-size device's 4 m and 11.3 s
    assert f"capacity factor {301 / 7.5:.1f} %" in page.name.text()


def test_duplicate_rename_reset_and_delete(user, page):
    pick(user, page.device_menu, "Duplicate")
    pick(user, page.device_menu, "Rename")
    dialog = page.findChild(QDialog)
    user.type_in(dialog.focusWidget(), "oyster")
    assert "already named" in dialog.fault.text()
    user.type_in(dialog.focusWidget(), "<b>P2 & co")
    document = user.document
    document.edit("Spoil", document.project.with_device(replace(document.device, rating=1.0)))
    pick(user, page.device_menu, "Reset")
    assert (document.device.name, document.device.rating) == ("<b>P2 & co", 750)
    pick(user, page.device_menu, "Delete")
    assert "<b>P2 & co" not in names(page)
    user.menu("Undo")
    assert "<b>P2 & co" in names(page)


def test_the_library_lasts_across_projects_which_keep_their_own_copies(user, page):
    pick(user, page.device_menu, "Duplicate")
    pick(user, page.device_menu, "Save to my library")
    user.open(devices=())
    assert user.page("Devices").empty_view.isVisible()
    pick(user, page.add_menu.personal, "Pelamis copy")
    user.will_answer("Remove")
    pick(user, page.add_menu.personal.actions()[-1].menu(), "Pelamis copy")
    assert page.table.table.rows == [["Pelamis copy", 750]]
    assert page.pages["Matrix"].editor.grid.values[3, 6] == 152
    page.add_menu.personal.aboutToShow.emit()
    assert page.add_menu.personal.actions()[0].text().startswith("Empty")


def test_several_files_import_as_one_step_and_an_unstated_period_is_asked(user, page, ranked, tmp_path):
    user.will_pick(tmp_path / "mine.wyd")
    pick(user, page.device_menu, "Export device file")
    (tmp_path / "vague.csv").write_text("Hs/T,7,8,9\n1,10,20,30\n2,40,50,60\n")
    (tmp_path / "broken.csv").write_text("nothing here")
    user.will_pick(*(tmp_path / name for name in ("mine.wyd", "broken.csv", "vague.csv")))
    pick(user, page.add_menu, "Import")
    dialog = page.findChild(QDialog)
    dialog.accept()
    assert dialog.fault.text() == "Choose the period of vague."
    user.choose(dialog.findChild(ChoiceField), "tp")
    dialog.accept()
    assert ranked("Mean power (kW)") == approx(60)  # Tp = 8 ÷ 0.9033 = 8.86 s
    assert "broken.csv holds no matrix" in user.messages()[0]
    assert "Pelamis (2)" in names(page)
    assert user.document.history.count() == 1


def test_report_items(make_site, qapp):
    site = make_site([2.0] * 365, hours=24, te=8.0)
    items = report_items(Project((site,), (find_device("pelamis"),)), site, silent)
    assert next(item for item in items if isinstance(item, Table)).rows[0][:3] == [
        1,
        "Pelamis",
        approx(1332.432),
    ]
    assert "Table A2" in next(item for item in items if isinstance(item, str))
    assert [chart_image(item, 400).width() for item in items if isinstance(item, Chart)] == [400] * 5


def test_of_many_devices_the_bars_show_the_best_and_the_selected(user, page):
    pelamis, site = find_device("pelamis"), user.document.site
    user.open(site, devices=tuple(replace(pelamis, id=f"{n}", name=f"{n}", count=n) for n in range(1, 21)))
    assert user.document.device.name == "20"
    user.document.select(device="2")
    user.settle()
    chart = page.chart.chart
    assert (list(chart.categories), chart.selected) == ([*map(str, range(20, 9, -1)), "2"], 11)
    assert chart.bars[0].values[11] == approx(2 * 152 * 8.766)
    page.chart.clicked.emit(0.0, 1.0)
    assert user.document.device.name == "19"


def test_a_wells_family_keeps_its_unit_through_a_file(user, page, tmp_path):
    table = "Damping (Pa·s/m³),{}\nHs (m) / Te (s),7,8\n1,10,20\n2,40,80\n\n"
    (tmp_path / "a.csv").write_text("Power (kW)\n" + table.format(200) + table.format(400), "utf-8")
    write_matrices(tmp_path / "b.csv", find_device(str(tmp_path / "a.csv")))
    user.open(user.document.site, devices=(find_device(str(tmp_path / "b.csv")),))
    dampings = page.show_detail("Matrix").damping
    assert [dampings.itemText(n) for n in range(2)] == ["200 Pa·s/m³", "400 Pa·s/m³"]
    properties = page.show_detail("Properties")
    user.choose(properties.fields["wells"], False)
    assert page.show_detail("Matrix").damping.itemText(0) == "B* 200"

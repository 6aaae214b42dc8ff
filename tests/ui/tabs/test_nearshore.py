from dataclasses import replace

import numpy as np
import pytest
from PySide6.QtCore import Qt

from engine.nearshore.study import Point
from engine.project.site import Source
from ui.tabs.nearshore.dialogs import TwoNumbers
from ui.tabs.nearshore.figures import report_items
from widgets.charts.render import chart_image


@pytest.fixture
def page(user, make_site, tmp_path):
    """With a beach that is 40 m deep at x = 0 and dry beyond x = 1000."""
    user.open(make_site([1, 2], tp=9.05, direction=270, name="Buoy", source=Source(synthetic=True)))
    page = user.page("Map", "Carry waves to the shore")
    rows = (f"{x},{y},{40 - x / 25}\n" for x in range(0, 1300, 100) for y in range(0, 900, 100))
    (tmp_path / "bed.csv").write_text("x,y,depth\n" + "".join(rows))
    user.will_pick(tmp_path / "bed.csv")
    user.click(page.empty_view.button)
    return page


def click_map(user, page, x, y):
    user.qtbot.mouseClick(
        page.map.viewport(), Qt.MouseButton.LeftButton, pos=page.map.position_of(x, y).toPoint()
    )
    user.settle()


def test_a_clicked_point_becomes_a_site_that_a_second_transfer_renews(user, page):
    click_map(user, page, 1150, 400)
    assert "is on land" in user.messages()[0] and not page.controls.transfer.isEnabled()
    click_map(user, page, 700, 400)
    user.type_in(page.controls.east, "750")
    assert page.gain.chart.title == "Gain at P1" and "Rays, 12 s" in [
        key.label for key in page.map.chart.legend()
    ]
    user.click(page.controls.transfer)
    _, site = user.document.project.sites
    assert (site.label, site.depth, site.breakwater.facing) == ("P1 (synthetic)", 10, 270)
    assert page.map.chart.markers[0].value == pytest.approx(site.states.fields["power"].mean())
    assert "diffraction" in page.limits.text() and not page.warning.text()

    user.document.select(site=site.id)
    user.document.edit_site("Turn", breakwater=replace(site.breakwater, facing=300))
    user.type_in(page.controls.name, "Quay")
    user.type_in(page.controls.level, "2")
    assert "Press Transfer" in page.warning.text()
    user.click(page.controls.transfer)
    _, renewed = user.document.project.sites
    assert (renewed.id, renewed.depth, renewed.breakwater.facing) == (site.id, 12, 300)
    chart, table, *notes = report_items(user.document.project)
    assert table.rows[0][:2] == ("Quay", 12) and any("+2 m" in note for note in notes)
    assert "synthetic" in chart.subtitle and not chart_image(chart, 400).isNull()
    user.menu("Undo")
    assert user.document.project.sites[1].depth == 10

    user.menu("Redo")
    project = user.document.project
    buoy, quay = project.sites
    turned = replace(buoy.states, fields={**buoy.states.fields, "direction": np.full(2, 250.0)})
    user.document.edit("Turn the waves", project.with_site(replace(buoy, states=turned)))
    user.settle()
    assert "Press Transfer" in page.warning.text()
    user.document.edit("Remove", replace(project, sites=(quay,)))
    user.settle()
    user.click(page.controls.transfer)
    assert "has been removed" in page.warning.text() and "Choose the offshore" in user.messages()[-1]


def test_the_table_shows_ten_points_whole(user, page):
    page.edits.edit("Add", points=tuple(Point(f"P{n}", 50, 80 * n) for n in range(10)))
    user.settle()
    assert page.table.verticalScrollBar().maximum() == page.table.horizontalScrollBar().maximum() == 0
    assert not page.table.isColumnHidden(page.table.table.columns.index("Caution"))


def test_points_are_spread_along_a_contour_and_removed_by_keyboard(user, page):
    page.controls.points_menu.actions()[1].trigger()
    dialog = page.findChild(TwoNumbers)
    user.type_in(dialog.fields[1], "2")
    dialog.accept() if page.findChild(TwoNumbers) else None
    user.settle()
    assert [(marker.x, marker.y) for marker in page.map.chart.markers] in (
        [(625, 200), (625, 600)],
        [(625, 600), (625, 200)],
    )
    second = page.map.chart.markers[1]
    click_map(user, page, second.x, second.y)
    page.map.actions()[-1].trigger()
    user.settle()
    assert [row[:2] for row in page.table.table.rows] == [["P1", 15]]


def test_a_wrong_sign_can_be_corrected_and_swan_must_be_found(user, page, tmp_path):
    click_map(user, page, 300, 400)
    user.choose(page.controls.positive, "up")
    assert "P1" in page.warning.text() and page.table.table.rows[0][4] == "not in water"
    user.choose(page.controls.positive, "down")
    user.choose(page.controls.units, True)
    assert "too large to be degrees" in user.messages()[0] and page.controls.units.value is False
    user.choose(page.controls.model, "swan")
    user.type_in(page.controls.program, "no-such-program")
    user.click(page.controls.transfer)
    assert "SWAN was not found" in user.messages()[0]
    user.will_pick(tmp_path)
    user.click(page.controls.export)
    assert (tmp_path / "swan" / "case_0002" / "INPUT").exists()

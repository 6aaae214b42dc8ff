import json

import numpy as np
import pytest
from PySide6.QtCore import Qt

from engine.assessment import assess
from engine.devices.library import find_device
from engine.region.zones import zones_of_sites
from engine.report.table import Table
from tests.engine.region.synthetic import save, steady
from ui.tabs.region.figures import report_items


@pytest.fixture
def page(user, tmp_path):
    """The sea is roughest in the north-west, and the east is land."""
    hs = [[3.0, 2.8, 2.0, np.nan], [2.6, 2.4, 1.8, np.nan], [2.2, 1.6, 1.0, np.nan]]
    path = save(steady(hs, [42.0, 41.0, 40.0], [348.0, 349.0, 350.0, 351.0], te=10.0), tmp_path / "coast.nc")
    user.open(devices=(find_device("wave-dragon"),))
    page = user.page("Map", "Screen a coast")
    user.will_pick(path)
    user.click(page.empty_view.button)
    user.type_in(page.controls.spacing, "0")
    return page


def places(page):
    return [row[1] for row in page.table.table.rows]


def click_map(user, page, x, y):
    at = page.map.position_of(x, y).toPoint()
    user.qtbot.mouseClick(page.map.viewport(), Qt.MouseButton.LeftButton, pos=at)


def test_no_figure_is_cut_off_and_any_cell_shows_all_of_its_own(user, page):
    assert page.table.horizontalScrollBar().maximum() == 0
    click_map(user, page, -10.0, 42.0)
    assert "Mean: 19.6 kW/m" in page.figures.text() and "Best device: Wave Dragon" in page.figures.text()


def test_from_a_hindcast_to_a_site(user, page):
    user.choose(page.controls.source, "value")
    user.type_in(page.controls.one_depth, "30")
    assert places(page)[:2] == ["42°N 12°W", "42°N 11°W"]
    click_map(user, page, -10.0, 42.0)
    user.click(page.site_maker)
    site = user.document.site
    assert (site.name, site.depth) == ("42°N 10°W", 30)
    assert assess(site).figures()["mean_power_kw_m"] == pytest.approx(23.3488, rel=1e-5)
    for layer in ("best_device", "capacity_factor_pct", "shore_distance_km"):
        user.choose(page.layer, layer)
        assert page.map.chart.layer == layer
        assert "42°N 10°W" in page.map.readout(page.map.position_of(-10.0, 42.0))


def test_a_drawn_zone_rules_out_cells_until_it_is_undone(user, page):
    user.click(page.site_maker)
    page.controls.drawing_wanted.emit()
    for corner in ((-12.3, 42.3), (-11.7, 42.3), (-11.7, 41.7), (-12.3, 41.7)):
        click_map(user, page, *corner)
    user.qtbot.keyClick(page.map, Qt.Key.Key_Return)
    user.settle()
    user.type_in(page.controls.name, "Reserve")
    assert places(page)[0] == "42°N 11°W"
    assert list(zones_of_sites(user.document.project).values()) == [("Reserve",)]
    user.type_in(page.controls.buffer, "70000")
    assert places(page)[0] == "41°N 12°W"
    for _ in range(3):
        user.menu("Undo")
    assert places(page)[0] == "42°N 12°W"


def test_old_maps_say_so_everywhere_until_they_are_made_again(user, page, tmp_path):
    user.document.edit("Set density", user.document.project.with_settings(density=1000.0))
    user.settle()
    assert "the water density" in page.warning.text()
    items = report_items(user.document.project)
    titles = [page.map.chart.title, *(item.title for item in items if not isinstance(item, str))]
    assert any(isinstance(item, Table) for item in items)
    assert all("OUT OF DATE" in title for title in titles)
    before = page.table.table.rows[0][2]
    user.click(page.again)
    assert not page.warning.isVisible()
    assert page.table.table.rows[0][2] == pytest.approx(before * 1000 / 1025)


def test_a_zone_that_cannot_be_placed_is_reported_and_can_be_removed(user, page, tmp_path):
    path = tmp_path / "metres.geojson"
    path.write_text(json.dumps({"type": "Point", "coordinates": [500_000, 4_000_000]}))
    user.will_pick(path)
    page.commands.import_zones()
    user.settle()
    assert "is in metres" in page.empty_view.label.text()
    page.controls.remover.menu().actions()[0].trigger()
    user.settle()
    assert page.map.isVisible()


def test_a_depth_range_that_is_upside_down_is_refused(user, page):
    user.type_in(page.controls.min_depth, "50")
    user.type_in(page.controls.max_depth, "20")
    assert "least depth" in user.messages()[0]
    assert page.controls.max_depth.value is None
    assert "no hot spots" in page.heading.text()

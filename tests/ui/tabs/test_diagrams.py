import csv

import numpy as np
import pytest
from PySide6.QtGui import QImage

from engine.resource.months import MONTHS


@pytest.fixture
def page(user, make_site):
    user.open(make_site([2, 2, 2, 1], te=[10, 10, 10, 5], direction=270, depth=30, name="=1+1 <b>x"))
    return user.page("Diagrams")


def test_hovering_reads_a_cells_energy_and_hours(page):
    panel = page.panels[0]
    # 23.3488 kW/m for three quarters of 8766 h.
    assert panel.readout(panel.position_of(10.5, 2.25)).splitlines() == [
        "Hs (m): 2 to 2.5",
        "Te (s): 10 to 11",
        "Energy (MWh/m): 154",
        "Time (h): 6,570",
    ]


def test_bins_are_an_undoable_edit_that_keeps_the_total(user, page):
    user.choose(page.bins, (0.25, 2.0))
    assert np.diff(page.panels[0].chart.y_edges) == pytest.approx(0.25)
    assert np.nansum(page.panels[0].chart.values) == pytest.approx(8.766 * (3 * 23.3488 + 2.45405) / 4, 1e-5)
    user.menu("Undo Change bins")
    assert page.bins.value == (0.5, 1.0)


def test_a_month_without_records_says_so_and_shows_no_old_figures(user, page):
    user.choose(page.span, MONTHS[6])
    assert page.empty_view.isVisible()
    assert "no records in July" in page.empty_view.label.text()
    assert (page.summary.text(), page.span.isVisible()) == ("", True)


def test_roses_and_months(user, page):
    user.click(page.views["Roses"])
    assert [panel.chart.shares[12].sum() for panel in page.panels] == pytest.approx([100] * 3)
    user.click(page.views["Months and years"])
    assert page.panels[0].chart.bars[0].values[0] == pytest.approx(0.744 * (3 * 23.3488 + 2.45405) / 4, 1e-5)


def test_a_chart_saves_as_png_on_white_and_as_csv_with_units(user, page, tmp_path):
    user.menu("Dark")
    user.choose(page.shown, "occurrence_pct")
    user.will_pick(tmp_path / "diagram")
    page.panels[0].save_png()
    page.panels[0].save_csv()
    user.settle()
    image = QImage(str(tmp_path / "diagram.png"))
    assert (image.width(), image.pixelColor(2, 2).name()) == (2400, "#ffffff")
    rows = list(csv.reader((tmp_path / "diagram.csv").read_text("utf-8-sig").splitlines()))
    assert rows[0][0] == "Time (%) by Hs (m) \\ Te (s)"
    assert (rows[0][-1], rows[-1][0], rows[-1][-1]) == ("10 to 11", "2 to 2.5", "75")

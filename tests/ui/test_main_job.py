"""The whole job in the real window: a file, the breakwater, the ranking, an edit, save, reopen, export."""

import csv
import math

import numpy as np
import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QImage
from PySide6.QtWidgets import QApplication

from ui.reporting.dialog import ExportDialog

HS, TE, HOURS = 2.0, 8.0, 8766
POWER = 1025 * 9.81**2 * HS**2 * TE / (64 * math.pi) / 1000  # kW/m in deep water: 15.7
PELAMIS = 152  # kW at 2 m and 8 s (Silva et al. 2013, Table A2)


@pytest.fixture
def wave_file(tmp_path):
    """A synthetic year of one sea state, from the west."""
    times = np.arange("2021-01-01", "2022-01-01", 6, dtype="datetime64[h]").astype("datetime64[s]")
    lines = ["time,Hs (m),Te (s),direction", *(f"{time}Z,{HS},{TE},270" for time in times)]
    (tmp_path / "quay.csv").write_text("\n".join(lines))
    return tmp_path / "quay.csv"


def headline(user):
    return [float(each.value.text()) for each in user.window.headline.figures.values()]


def mean_power(page):
    table = page.table.table
    return table.rows[page.table.chosen_row][table.columns.index("Mean power (kW)")]


def test_from_a_file_to_an_export(user, wave_file, tmp_path):
    gross = POWER * HOURS / 1000
    user.will_pick(wave_file)
    user.menu("Add wave files")
    assert headline(user) == pytest.approx([POWER, gross, gross], rel=0.005)

    data = user.page("Data")
    assert data.no_depth.isVisible()
    user.type_in(data.water_depth, "1000")
    assert not data.no_depth.isVisible()
    user.click(data.to_breakwater)
    assert user.window.tabs.tabText(user.window.tabs.currentIndex()) == "Breakwater"
    user.type_in(user.page("Breakwater").facing, "330")
    assert headline(user) == pytest.approx([POWER, gross, gross / 2], rel=0.005)  # cos 60°

    devices = user.page("Devices")
    assert devices.table.chosen_row == 0
    assert not devices.table.horizontalScrollBar().isVisible()
    user.document.select(device="pelamis")
    editor = devices.show_detail("Matrix").editor
    user.settle()
    assert mean_power(devices) == pytest.approx(PELAMIS)
    editor.table.go_to(list(editor.grid.hs).index(HS), list(editor.grid.period).index(TE))
    editor.table.setFocus()
    for key in (Qt.Key.Key_2, Qt.Key.Key_0, Qt.Key.Key_0, Qt.Key.Key_Return):
        user.qtbot.keyClick(QApplication.focusWidget(), key)
    user.settle()
    assert mean_power(devices) == pytest.approx(200)
    user.menu("Undo")
    assert mean_power(devices) == pytest.approx(PELAMIS)
    user.menu("Redo")

    user.will_pick(tmp_path / "study.wyp")
    user.menu("Save")
    user.menu("New project")
    wave_file.unlink()
    user.menu("Open project")
    assert headline(user) == pytest.approx([POWER, gross, gross / 2], rel=0.005)

    user.menu("Export all")
    dialog = user.window.findChild(ExportDialog)
    user.choose(dialog.pixels, 1200)
    for key, check in dialog.sections.items():
        check.show_value(key == "rankings")
    user.click(dialog.export)
    folder = tmp_path / "study figures"
    ranking = next(path for path in folder.rglob("*.csv") if path.read_text("utf-8-sig").startswith("Rank"))
    rows = {row["Device"]: row for row in csv.DictReader(ranking.read_text("utf-8-sig").splitlines())}
    assert float(rows["Pelamis"]["Annual energy (MWh)"]) == pytest.approx(200 * HOURS / 1000, rel=1e-4)
    assert {QImage(str(path)).width() for path in folder.rglob("*.png")} == {1200}
    assert user.messages() == []

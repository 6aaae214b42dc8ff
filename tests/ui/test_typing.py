"""What is typed but not yet entered counts, and goes to the site or device that it was typed for."""

import numpy as np
import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication

from engine.project.store import open_project

CTRL = Qt.KeyboardModifier.ControlModifier


@pytest.fixture
def user(user, make_site):
    user.open(*(make_site(np.full(10, 2.0), te=8, name=name, id=name) for name in "AB"))
    return user


def begin_typing(user, field, text):
    field.setFocus()
    user.settle()
    user.qtbot.keyClicks(field, text)


def press(user, key, modifier=Qt.KeyboardModifier.NoModifier):
    user.qtbot.keyClick(QApplication.focusWidget(), key, modifier)
    user.settle()


def click_second_site(user):
    sites = user.window.sites.list
    middle = sites.visualItemRect(sites.item(1)).center()
    user.qtbot.mouseClick(sites.viewport(), Qt.MouseButton.LeftButton, pos=middle)


def test_saving_takes_the_number(user, tmp_path):
    begin_typing(user, user.page("Data").water_depth, "25")
    user.will_pick(tmp_path / "a.wyp")
    press(user, Qt.Key.Key_S, CTRL)
    assert [site.depth for site in open_project(tmp_path / "a.wyp").sites] == [25, None]
    assert not user.document.modified


@pytest.mark.parametrize(
    ("leave", "selected"),
    [
        (lambda user: press(user, Qt.Key.Key_4, CTRL), "A"),
        (lambda user: user.window.tabs.setCurrentIndex(1), "A"),
        (click_second_site, "B"),
        (lambda user: user.document.select(site="B"), "B"),  # as when an import ends
    ],
)
def test_leaving_gives_the_number_to_its_own_site(user, leave, selected):
    begin_typing(user, user.page("Data").water_depth, "25")
    leave(user)
    user.settle()
    assert [site.depth for site in user.document.project.sites] == [25, None]
    assert (user.document.site.name, user.window.sites.list.currentItem().text()) == (selected, selected)
    assert user.page("Data").water_depth.text() == {"A": "25", "B": ""}[selected]


def test_a_new_project_asks_about_the_number(user):
    begin_typing(user, user.page("Data").water_depth, "25")
    user.will_answer("Cancel")
    press(user, Qt.Key.Key_N, CTRL)
    assert (len(user.questions), user.document.site.depth) == (1, 25)


def test_saving_takes_an_open_cell_and_a_paragraph(user, tmp_path):
    user.document.select(device="pelamis")
    user.will_pick(tmp_path / "a.wyp")
    table = user.page("Devices").show_detail("Matrix").editor.table
    user.settle()
    table.go_to(3, 6)
    begin_typing(user, table, "7")
    press(user, Qt.Key.Key_S, CTRL)
    assert open_project(tmp_path / "a.wyp").device("pelamis").matrix.values[3, 6] == 7
    notes = user.page("Devices").show_detail("Properties").fields["notes"]
    user.settle()
    begin_typing(user, notes, "Checked. ")
    press(user, Qt.Key.Key_S, CTRL)
    assert open_project(tmp_path / "a.wyp").device("pelamis").notes.startswith("Checked.")

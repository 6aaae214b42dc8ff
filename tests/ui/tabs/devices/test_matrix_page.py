"""The editor in the real window, by key presses and the clipboard."""

import numpy as np
import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QDialog
from pytest import approx

from engine.devices.library import find_device

PUBLISHED = find_device("pelamis").matrix


@pytest.fixture
def editor(page):
    editor = page.show_detail("Matrix").editor
    editor.decimal = "."
    editor.table.go_to(3, 6)  # Hs 2 m, Te 8 s
    return editor


@pytest.fixture
def press(user):
    """Keys in angle brackets are named as in a shortcut; other text is typed. They go where the focus is."""

    def keys(*strokes):
        for stroke in strokes:
            for key in [stroke] if stroke.startswith("<") else stroke:
                if key.startswith("<"):
                    combination = QKeySequence(key[1:-1])[0]
                    QTest.keyClick(
                        QApplication.focusWidget(), combination.key(), combination.keyboardModifiers()
                    )
                else:
                    QTest.keyClick(QApplication.focusWidget(), key)
        user.settle()

    return keys


def cells(user):
    return user.document.device.matrix.values


def command(user, editor, text, answer=None):
    next(each for each in editor.menu.actions() if each.text().replace("&", "").startswith(text)).trigger()
    if answer is not None:
        dialog = next(each for each in editor.findChildren(QDialog) if each.isVisible())
        QTest.keyClicks(dialog.focusWidget(), answer)
        QTest.keyClick(dialog.focusWidget(), Qt.Key.Key_Return)
        return dialog
    return user.settle()


def test_typing_replaces_a_cell_and_the_ranking_follows(user, editor, press, ranked):
    assert ranked("Mean power (kW)") == approx(152)
    press("160,5", "<Return>")
    assert ranked("Annual energy (MWh)") == approx(160.5 * 8.766)
    assert np.argwhere(editor.table.sheet.edited).tolist() == [[3, 6]]
    assert editor.table.currentIndex().row() == 4
    press("<Ctrl+Z>")
    assert (ranked("Mean power (kW)"), editor.table.sheet.edited.any()) == (approx(152), False)


def test_a_block_is_typed_with_tab_enter_and_arrows_faster_than_it_is_ranked(user, editor, press):
    press("1", "<Tab>", "2", "<Tab>", "3", "<Return>", "4", "<Right>", "-", "<Tab>", "n/a", "<Return>")
    np.testing.assert_array_equal(cells(user)[3:5, 6:9], [[1, 2, 3], [4, 0, np.nan]])


def test_a_ranking_that_lands_in_the_middle_of_an_entry_leaves_it_alone(user, editor, press):
    press("7", "<Tab>", "30")
    press("5", "<Return>")
    assert cells(user)[3, 6:8].tolist() == [7, 305]


def test_a_new_device_takes_a_table_pasted_into_an_open_cell(user, page, press, ranked):
    page.show_detail("Properties")
    page.add_menu.actions()[1].trigger()
    user.settle()
    QApplication.clipboard().setText("Te (s) 7 8\n1 10 20\n2 30 40")
    press("<F2>", "<Ctrl+V>")
    assert (user.document.device.name, ranked("Mean power (kW)")) == ("New device", approx(40))


def test_f2_edits_in_place_and_escape_abandons(user, editor, press):
    press("<F2>", "<End>", "<Left>", "0", "<Return>", "999", "<Esc>")
    assert cells(user)[3:5, 6].tolist() == [1502, 238]


def test_a_bad_entry_is_refused_in_place(user, editor, press):
    for entry in ("abc", "-5", "1,250", "1e999", "10 20"):
        press(entry, "<Return>")
    assert (cells(user)[3, 6], editor.table.currentIndex().row(), user.document.history.count()) == (
        152,
        3,
        0,
    )
    assert "keeps 152" in editor.message.text()


def test_delete_fill_and_scale_act_on_the_selection(user, editor, press):
    def block():
        return cells(user)[3:5, 6:8].tolist()

    press("<Shift+Down>", "<Shift+Right>", "<Ctrl+D>")
    assert block() == [[152, 147], [152, 147]]
    press("<Ctrl+R>")
    assert block() == [[152, 152], [152, 152]]
    press("<Del>")
    assert block() == [[0, 0], [0, 0]]
    press("110", "<Ctrl+Return>")
    command(user, editor, "Scale by", "1,1")
    assert block() == [[121, 121], [121, 121]]
    assert np.count_nonzero(cells(user) != PUBLISHED.values) == 4


def test_copy_with_and_without_headers(editor, press):
    editor.decimal = ","
    press("<Shift+Down>", "<Shift+Right>", "<Ctrl+C>")
    assert QApplication.clipboard().text() == "152\t147\n238\t230\n"
    press("<Ctrl+Shift+C>")
    assert QApplication.clipboard().text() == "Hs (m) / Te (s)\t8\t8,5\n2\t152\t147\n2,5\t238\t230\n"
    press("<Ctrl+End>", "<Up>", "<Left>", "<Ctrl+Shift+Right>", "<Ctrl+Shift+Down>", "<Ctrl+C>")
    assert QApplication.clipboard().text() == "622\t593\n690\t625\n"


@pytest.mark.parametrize(("decimal", "headers"), [(".", True), (",", False)])
def test_a_40_by_40_paste_its_copy_and_its_undo_are_exact(user, editor, press, ranked, decimal, headers):
    values = np.random.default_rng(4).uniform(0, 900, (40, 40))
    rows = values.tolist()
    if headers:
        rows = [["", *range(1, 41)], *([0.25 * number, *row] for number, row in enumerate(rows, 1))]
    QApplication.clipboard().setText(
        "".join("\t".join(map(str, row)) + "\r\n" for row in rows).replace(".", decimal)
    )
    before = user.document.project
    press("<Ctrl+Home>", "<Ctrl+V>")
    assert np.array_equal(cells(user), values)
    assert ranked("Mean power (kW)") == approx(values[7, 7] if headers else values[3, 6])
    editor.decimal = decimal
    press("<Ctrl+X>", "<Ctrl+V>")
    assert np.array_equal(cells(user), values)
    press("<Ctrl+Z>", "<Ctrl+Z>", "<Ctrl+Z>")
    assert user.document.project is before
    assert np.array_equal(editor.grid.values, PUBLISHED.values)


def test_a_bad_paste_changes_nothing(user, editor, press):
    QApplication.clipboard().setText("1\t2\n3\t<b>x")
    press("<Ctrl+V>")
    assert user.document.history.count() == 0
    assert "row 2, column 2: “<b>x”" in editor.message.text()


def test_rows_and_columns_are_added_removed_and_relabelled(user, editor, ranked):
    command(user, editor, "Insert row below")
    assert (user.document.device.matrix.hs[4], cells(user)[4, 6]) == (2.25, 195)
    command(user, editor, "Remove columns")
    assert ranked("Mean power (kW)") == approx(147)  # 8 s is now on the edge between 7.5 s and 8.5 s
    dialog = command(user, editor, "Edit the axes", "9")
    assert "must rise" in dialog.fault.text()
    dialog.reject()
    command(user, editor, "Edit the axes", "2.1")
    assert (user.document.device.matrix.hs[3:6].tolist(), cells(user)[4, 0]) == ([2, 2.1, 2.5], 73)


def test_a_doubtful_cell_is_kept_and_warned_of(user, page, editor, press):
    press("1520", "<Return>")
    footer = page.pages["Matrix"].footer.text()
    assert cells(user)[3, 6] == 1520
    assert "out of line" in footer
    assert "over the rating of 750 kW" in footer
    assert list(editor.table.sheet.doubts) == [(3, 6)]


def test_the_sites_energy_is_overlaid(user, page, editor):
    user.click(page.pages["Matrix"].overlay)
    sheet = editor.table.sheet
    assert (np.argwhere(sheet.core).tolist(), sheet.wave_energy_pct[3, 6]) == ([[3, 6]], approx(100))
    assert not editor.grab().isNull()


def test_dampings_are_chosen_added_and_removed(user, page):
    user.document.select(device="owc")
    user.settle()
    matrix_page = page.pages["Matrix"]
    user.choose(matrix_page.damping, 0)
    first = user.document.device.matrix
    assert np.array_equal(matrix_page.editor.grid.values, first.values, equal_nan=True)
    user.click(matrix_page.add_damping)
    user.type_in(matrix_page.findChild(QDialog).focusWidget(), "999")
    assert (user.document.device.matrix.damping, matrix_page.damping.count()) == (999, 4)
    user.click(matrix_page.remove_damping)
    assert 999 not in [matrix.damping for matrix in user.document.device.matrices]

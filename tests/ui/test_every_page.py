"""Every page copes with the least that it can be given, in the smallest window."""

import logging

import numpy as np
import pytest
from PySide6.QtWidgets import QRadioButton, QTabWidget

from engine.readers.sites import read_sites
from ui.page import Page

SMALL_SCREEN = (1024, 600)
MARKUP = "<b>x =1+1 A&B " + "long " * 30
PAGES = 18  # at least: with no site, the pages inside Data are not offered


@pytest.fixture
def sites(make_site, tmp_path):
    def scatter_table():
        (tmp_path / "table.csv").write_text("Hs (m) / Te (s),6,8,10\n1,10,20,5\n2,5,30,10\n3,0,10,10\n")
        return read_sites([tmp_path / "table.csv"])

    return {
        "no data": list,
        "one record": lambda: [make_site([2.0], te=8, direction=270, name=MARKUP)],
        "heights only": lambda: [make_site(np.ones(50))],
        "scatter table": scatter_table,
    }


def views(user, parent):
    """Bring each tab, each tab inside it and each choice of view to the front in turn."""
    user.settle()
    yield
    inside = [tabs for tabs in parent.findChildren(QTabWidget) if tabs.isVisible()]
    for tabs in (each for each in inside if not any(o is not each and o.isAncestorOf(each) for o in inside)):
        for number in filter(tabs.isTabVisible, range(tabs.count())):
            tabs.setCurrentIndex(number)
            yield from views(user, tabs.currentWidget())
    for button in () if inside else parent.findChildren(QRadioButton):
        if button.isVisible():
            user.click(button)
            yield


def visit_every_page(user, caplog):
    """The kinds of page that were seen."""
    window, seen = user.window, set()
    user.page("Data")
    for _ in views(user, window):
        window.resize(1, 1)
        window.grab()
        assert (window.width() <= SMALL_SCREEN[0], window.height() <= SMALL_SCREEN[1]) == (True, True), (
            window.size()
        )
        for page in (page for page in window.findChildren(Page) if page.isVisible()):
            seen.add(type(page))
            if page.empty_view.isVisible():
                assert page.empty_view.label.text() not in ("", "Computing…"), page
    assert user.messages() == []
    assert [record for record in caplog.records if record.levelno >= logging.WARNING] == []
    return seen


@pytest.mark.parametrize("case", ["no data", "one record", "heights only", "scatter table"])
def test_every_page_shows_a_result_or_says_why_not(user, sites, case, caplog):
    user.open(*sites[case]())
    user.document.select(device="owc")
    assert len(visit_every_page(user, caplog)) >= PAGES


def test_every_page_without_devices(user, sites, caplog):
    user.open(*sites["one record"](), devices=())
    visit_every_page(user, caplog)
    assert user.page("Devices").empty_view.button.text() == "Add the bundled devices"

import numpy as np
import pytest
from PySide6.QtCore import Qt


@pytest.fixture
def page(user, make_site):
    """Nine seas of 10 kW/m and a storm of 110, all from the west."""
    user.open(make_site(np.ones(10), te=8, power=[10] * 9 + [110], direction=270, use_file_power=True))
    return user.page("Breakwater")


def exploitable(user):
    return user.window.headline.figures["breakwater"].value.text()


def drag(user, panel, *points):
    places = [panel.position_of(*point).toPoint() for point in points]
    user.qtbot.mousePress(panel.viewport(), Qt.MouseButton.LeftButton, pos=places[0])
    for place in places[1:]:
        user.qtbot.mouseMove(panel.viewport(), place)
        user.settle()
        yield
    user.qtbot.mouseRelease(panel.viewport(), Qt.MouseButton.LeftButton, pos=places[-1])


def test_typing_a_facing_and_turning_to_best(user, page):
    assert exploitable(user) == "78.9"  # 9 kW/m for 8766 h
    user.type_in(page.facing, "330")
    assert exploitable(user) == "39.4"
    assert list(page.steps.chart.bars[0].values) == pytest.approx([175.32, 87.66, 39.447])
    user.click(page.to_best)
    assert (page.facing.text(), exploitable(user)) == ("270", "78.9")


def test_figures_follow_a_drag_of_the_dial_which_is_one_undo_step(user, page):
    assert [exploitable(user) for _ in drag(user, page.dial, (0, 1), (1, 0), (-1, 0))] == ["0", "78.9"]
    assert user.document.history.count() == 1
    user.menu("Undo Turn breakwater")
    assert (user.document.site.breakwater.facing, page.facing.text()) == (None, "")


def test_dragging_the_threshold_past_the_storm_lets_it_count(user, page):
    assert [exploitable(user) for _ in drag(user, page.distribution, (80, 5), (140, 5))] == ["175"]
    assert user.document.site.breakwater.threshold_factor == pytest.approx(7, abs=0.1)


def test_a_capped_threshold_value(user, page):
    user.choose(page.kind, "value")
    user.type_in(page.value, "20,0")
    user.choose(page.over, "cap")
    assert exploitable(user) == "96.4"  # 11 kW/m


@pytest.mark.parametrize("entry", ["400", "west", "-1", "nan"])
def test_a_bad_facing_keeps_the_old_one(user, page, entry):
    user.type_in(page.facing, "300")
    user.type_in(page.facing, entry)
    assert (page.facing.text(), user.document.site.breakwater.facing) == ("300", 300)


def test_without_directions_the_dial_says_why_it_is_off(user, make_site):
    user.open(make_site([1, 2], te=8))
    page = user.page("Breakwater")
    assert page.dial.chart is None
    assert not page.to_best.isEnabled()
    assert page.distribution.chart is not None


def test_without_directions_the_other_charts_take_the_room(user, make_site):
    user.open(make_site(np.ones(10), te=8))
    page = user.page("Breakwater")
    assert [panel.isVisible() for panel in (page.dial, page.curve, page.distribution)] == [False, False, True]
    assert "no wave directions" in page.hint.text()

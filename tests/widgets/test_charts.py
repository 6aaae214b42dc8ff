from itertools import pairwise

import numpy as np
import pytest
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor

from widgets.charts.axes import Axis
from widgets.charts.bars import BarChart, Bars
from widgets.charts.colours import ColourScale, legible_on
from widgets.charts.layout import fitted_subtitle, lay_out
from widgets.charts.surface import elided, text_width
from widgets.charts.view import ChartView
from widgets.charts.xy import Series, XYChart

DAY = 86400.0


@pytest.fixture
def view(qtbot):
    view = ChartView()
    qtbot.addWidget(view)
    view.resize(700, 400)
    view.show()
    return view


def painted(view, x, y):
    """Whether anything blue lies within two pixels of a data point."""
    image, point = view.viewport().grab().toImage(), view.position_of(x, y).toPoint()
    colours = [image.pixelColor(point.x() + across, point.y()) for across in range(-2, 3)]
    return any(colour.blue() - colour.red() > 60 for colour in colours)


def test_a_long_series_keeps_its_one_peak_and_its_gap(view, qtbot):
    time = np.delete(np.arange(350_400) * 3600.0, slice(100_000, 150_000))
    hs = 1.0 + np.arange(len(time)) % 2
    hs[250_000] = 9.0
    view.show_chart(
        XYChart(
            title="Hs", x=Axis("Time", kind="time"), y=Axis("Hs (m)"), series=[Series("", time, hs)], zoom="x"
        )
    )
    assert painted(view, time[250_000], 8.5)
    assert painted(view, 50_000 * 3600.0, 1.5)
    assert not painted(view, 125_000 * 3600.0, 1.5)
    assert view.readout(view.position_of(time[250_000], 9.0)).endswith("9.00")
    qtbot.keyClick(view, Qt.Key.Key_Plus)
    assert np.ptp(view.reach[0]) == pytest.approx(0.6 * time[-1])
    qtbot.keyClick(view, Qt.Key.Key_Home)
    assert view.reach is None


def test_lying_bars_start_at_the_top_and_reach_their_values(view):
    view.show_chart(
        BarChart(title="E", categories=["a", "b"], bars=[Bars("", [10, 4])], value_label="MWh", lying=True)
    )
    assert view.position_of(0, 0).y() < view.position_of(0, 1).y()
    assert (painted(view, 9.5, 0), painted(view, 9.5, 1)) == (True, False)


@pytest.mark.parametrize(
    ("axis", "labels"),
    [
        (Axis(limits=(0, 1)), ["0.0", "0.5", "1.0"]),
        (Axis(limits=(0, 360), step=45), ["0", "90", "180", "270", "360"]),
        (Axis(limits=(1, 100), kind="log"), ["1", "10", "100"]),
        (Axis(limits=(-DAY, 800 * DAY), kind="time"), ["1970", "1971", "1972"]),
    ],
)
def test_ticks_fall_on_round_values(axis, labels):
    assert [label for _, label in axis.ticks(axis.reach(), 200, 50)] == labels


def test_numbers_have_enough_contrast_on_every_colour():
    def luminance(colour):
        linear = [
            ((part + 0.055) / 1.055) ** 2.4 if part > 0.04045 else part / 12.92
            for part in colour.getRgbF()[:3]
        ]
        return np.dot([0.2126, 0.7152, 0.0722], linear) + 0.05

    for rgba in ColourScale("", 0, 1).rgba(np.linspace(0, 1, 256)).tolist():
        pair = [luminance(QColor(*rgba)), luminance(legible_on(QColor(*rgba)))]
        assert max(pair) / min(pair) > 4.3


@pytest.mark.parametrize("days", [0.5, 3, 20, 100, 340, 1800, 15000])
def test_time_labels_keep_apart(qapp, days):
    time = 1.5e9 + np.array([0, days * DAY])
    chart = XYChart(
        title="", x=Axis("Time", kind="time"), y=Axis("Hs"), series=[Series("", time, np.ones(2))]
    )
    for width in range(300, 1100, 37):
        layout = lay_out(chart, QRectF(0, 0, width, 300))
        for (one, text), (other, _) in pairwise(layout.x_ticks):
            assert layout.at.x(other) - layout.at.x(one) >= text_width(text) + 8


def test_a_shortened_name_keeps_its_remark(qapp):
    short = elided("A very long name of a site (part year)", 130)
    assert ("…" in short, short.endswith(" (part year)"), text_width(short) <= 132) == (True, True, True)


def test_a_long_name_leaves_room_for_the_assumptions(qapp):
    chart = BarChart(title="", subtitle="name " * 90 + "· deep water", categories=[], bars=[], value_label="")
    text = fitted_subtitle(chart, 300)
    assert (text.endswith(" · deep water"), len(text) < 80) == (True, True)

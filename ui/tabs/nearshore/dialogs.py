"""Asking for a point's position, or for a contour to spread points along."""

from collections.abc import Callable, Iterable

from PySide6.QtWidgets import QWidget

from engine.nearshore.bathymetry import Bathymetry
from engine.nearshore.study import MOST_POINTS
from widgets.charts.map import coordinate_names
from widgets.matrix_dialogs import Question

FARTHEST = 1e8  # m; no coordinate is larger

Entry = tuple[str, str, float, float, float]  # label, unit, lowest, highest, and the value to start from


class TwoNumbers(Question):
    def __init__(
        self,
        parent: QWidget,
        title: str,
        note: str,
        entries: Iterable[Entry],
        then: Callable[[float, float], object],
    ) -> None:
        super().__init__(parent, title, lambda: None)
        self.form.note(note)
        self.fields = []
        for label, unit, low, high, start in entries:
            self.fields.append(self.form.number(label, unit, low, high))
            self.fields[-1].show_value(start)
        self.accepted.connect(lambda: then(*(field.value or 0.0 for field in self.fields)))
        self.setMinimumWidth(320)


def ask_position(parent: QWidget, bed: Bathymetry, then: Callable[[float, float], object]) -> None:
    entries = (
        (name, "", -FARTHEST, FARTHEST, round(float(axis.mean()), 4 if bed.geographic else 0))
        for name, axis in zip(coordinate_names(bed.geographic), (bed.x, bed.y), strict=True)
    )
    note = (
        "In decimal degrees, with west and south negative."
        if bed.geographic
        else "In the grid's coordinates."
    )
    TwoNumbers(parent, "Add a point", note, entries, then).open()


def ask_contour(parent: QWidget, then: Callable[[float, int], object]) -> None:
    note = "The points are spaced evenly along the longest piece of the contour."
    entries = ("Depth", "m", 0.5, 5000, 15), ("Points", "", 1, MOST_POINTS, 10)
    title = "Add points along a contour"
    TwoNumbers(parent, title, note, entries, lambda depth, count: then(depth, round(count))).open()

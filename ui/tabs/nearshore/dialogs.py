"""Asking for a point's position, or for a contour to spread points along."""

from collections.abc import Callable

from PySide6.QtWidgets import QDialog, QDialogButtonBox, QVBoxLayout, QWidget

from engine.nearshore.bathymetry import Bathymetry
from engine.nearshore.study import MOST_POINTS
from widgets.charts.map import coordinate_names
from widgets.form import Form

FARTHEST = 1e8  # m; no coordinate is larger

Entry = tuple[str, str, float, float, float]  # label, unit, lowest, highest, and the value to start from


class TwoNumbers(QDialog):
    def __init__(self, parent: QWidget, title: str, note: str, *entries: Entry) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        form = Form()
        form.note(note)
        self.fields = [form.number(*entry[:4]) for entry in entries]
        for field, entry in zip(self.fields, entries, strict=True):
            field.show_value(entry[4])
        buttons = QDialogButtonBox(
            QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel
        )
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        self.finished.connect(self.deleteLater)
        layout = QVBoxLayout(self)
        layout.addWidget(form)
        layout.addWidget(buttons)
        self.setMinimumWidth(320)

    def ask(self, then: Callable[[float, float], object]) -> None:
        self.accepted.connect(lambda: then(*(field.value or 0.0 for field in self.fields)))
        self.open()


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
    TwoNumbers(parent, "Add a point", note, *entries).ask(then)


def ask_contour(parent: QWidget, then: Callable[[float, int], object]) -> None:
    note = "The points are spaced evenly along the longest piece of the contour."
    entries = ("Depth", "m", 0.5, 5000, 15), ("Points", "", 1, MOST_POINTS, 10)
    TwoNumbers(parent, "Add points along a contour", note, *entries).ask(
        lambda depth, count: then(depth, round(count))
    )

"""Choosing stations from a list, or cells from a map of a grid."""

from collections.abc import Sequence

import numpy as np
from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QHBoxLayout, QLineEdit, QListWidget, QListWidgetItem, QVBoxLayout, QWidget

from engine.readers.points import PointGrid, PointQuestion, distance_km, parse_position
from widgets.charts.axes import Axis
from widgets.charts.view import ChartView
from widgets.charts.xy import Series, XYChart
from widgets.form import Form

_MOST_DOTS = 12_000
_NAME = Qt.ItemDataRole.UserRole


class PointPicker(QWidget):
    chosen = Signal(object)  # a tuple of names or positions

    def __init__(self, question: PointQuestion, several: bool) -> None:
        super().__init__()
        self._several, self._points = several, list(question.points)
        self._picked: tuple[str, ...] = ()
        self._places = question.grid or _as_grid(question)
        self.list, self.map, self.position = QListWidget(), ChartView(), QLineEdit()
        self.list.setAccessibleName("Points")
        self.list.setTextElideMode(Qt.TextElideMode.ElideRight)
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.list.itemChanged.connect(self._ticked)
        self.map.clicked.connect(self._clicked)
        self.position.setPlaceholderText(
            f"such as {question.suggestion}" if question.suggestion else "latitude, longitude"
        )
        form, side, layout = Form(across=True), QVBoxLayout(), QHBoxLayout(self)
        form.add(self.position, tip="Type a position in degrees north and east, or click the map.")
        self.position.setAccessibleName("Position")
        self.position.returnPressed.connect(self._typed)
        form.button("Add" if several else "Choose", self._typed)
        form.setVisible(not self._points)
        side.addWidget(form)
        side.addWidget(self.list, 1)
        layout.addLayout(side, 1)
        layout.addWidget(self.map, 1)
        self.map.setVisible(self._places is not None)
        self.setFocusProxy(self.list if self._points else self.position)
        for point in self._points:
            placed = (
                point.latitude is not None and point.longitude is not None and not parse_position(point.name)
            )
            self._add_row(point.name, f"  ({point.latitude:.5g}, {point.longitude:.5g})" if placed else "")

    def show_chosen(self, picked: Sequence[str]) -> None:
        self._picked = tuple(picked)
        self.list.blockSignals(True)
        listed = [self.list.item(row).data(_NAME) for row in range(self.list.count())]
        for name in picked:
            if name not in listed:
                self._add_row(name)
        for row in range(self.list.count()):
            item = self.list.item(row)
            item.setCheckState(
                Qt.CheckState.Checked if item.data(_NAME) in picked else Qt.CheckState.Unchecked
            )
        self.list.blockSignals(False)
        if self._places is not None:
            self.map.show_chart(self._chart(self._places))

    def _add_row(self, name: str, detail: str = "") -> None:
        item = QListWidgetItem(name + detail)
        item.setData(_NAME, name)
        item.setCheckState(Qt.CheckState.Unchecked)
        self.list.addItem(item)

    def _set(self, name: str, wanted: bool) -> None:
        others = tuple(old for old in self._picked if old != name) if self._several else ()
        self.chosen.emit((*others, name) if wanted else others)

    def _ticked(self, item: QListWidgetItem) -> None:
        self._set(item.data(_NAME), item.checkState() == Qt.CheckState.Checked)

    def _typed(self) -> None:
        if text := self.position.text().strip():
            self.position.clear()
            self._set(text, True)

    def _clicked(self, longitude: float, latitude: float) -> None:
        if (places := self._places) is None:
            return
        distances = distance_km(latitude, longitude, places.latitude, places.longitude)
        at = int(np.argmin(np.nan_to_num(distances, nan=np.inf)))
        name = (
            self._points[at].name
            if self._points
            else f"{places.latitude.flat[at]:.7g},{places.longitude.flat[at]:.7g}"
        )
        self._set(name, name not in self._picked)

    def _chart(self, places: PointGrid) -> XYChart:
        step = int(np.ceil((places.wet.size / _MOST_DOTS) ** (1 / places.wet.ndim)))
        some = (slice(None, None, step),) * places.wet.ndim
        north, east, wet = (
            places.latitude[some].ravel(),
            places.longitude[some].ravel(),
            places.wet[some].ravel(),
        )
        size = float(np.clip(130 / np.sqrt(len(wet)), 2, 8))
        known = {point.name: (point.latitude, point.longitude) for point in self._points}
        picked = np.array(
            [known.get(name) or parse_position(name) or (None, None) for name in self._picked], float
        ).reshape(-1, 2)
        west = np.nanmin(east) - 90
        series = [
            Series("Land", east[~wet], north[~wet], "grey", "dots", size),
            Series("Station" if self._points else "Sea", east[wet], north[wet], "blue", "dots", size),
            Series("Chosen", picked[:, 1] + 360 * (picked[:, 1] < west), picked[:, 0], "red", "dots", 12),
        ]
        return XYChart(
            title="Click a point to choose it",
            x=Axis("Longitude (°E)", _around(east)),
            y=Axis("Latitude (°N)", _around(north)),
            series=[each for each in series if len(each.x)],
            zoom="xy",
        )


def _as_grid(question: PointQuestion) -> PointGrid | None:
    places = np.array([(point.latitude, point.longitude) for point in question.points], float).reshape(-1, 2)
    if np.isnan(places).any(axis=1).all():
        return None
    return PointGrid(places[:, 0], places[:, 1], np.ones(len(places), bool))


def _around(values: np.ndarray) -> tuple[float, float]:
    low, high = float(np.nanmin(values)), float(np.nanmax(values))
    margin = 0.07 * (high - low) or 0.1
    return low - margin, high + margin

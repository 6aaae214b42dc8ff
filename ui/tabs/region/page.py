"""Screen a coast: a map, its hot spots, and drawing zones on it."""

from dataclasses import dataclass, replace

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import QHBoxLayout, QMessageBox, QPushButton, QSplitter, QVBoxLayout, QWidget

from engine.progress import Progress
from engine.project.project import Project
from engine.region.basis import basis_of, out_of_date
from engine.region.hot_spots import select
from engine.region.layers import LAYERS, available_layers, device_number
from engine.region.study import Ranking
from engine.region.tables import cell_figures, hot_spot_table, place_name, selection_notes
from engine.report.table import Table
from ui.chart_panel import ChartPanel
from ui.document import Document
from ui.page import Empty, Page, Work
from ui.table_panel import TablePanel
from ui.tabs.region.actions import Actions
from ui.tabs.region.controls import Controls
from ui.tabs.region.figures import RegionMap, cell_marker, region_map, site_markers
from widgets.charts.map_layers import MapLine, Marker
from widgets.form import Form, show_row
from widgets.text import Label, plain_tip, show_message

_INVITATION = (
    "Map the wave power along a whole coast, keep out of reserves and shipping lanes, and list the best "
    "places.\n\nOpen a gridded hindcast: ERA5, Copernicus, WAVEWATCH III or SWAN, as one file or many."
)
_HOW_TO_DRAW = "Click each corner, then double-click or press Enter. Backspace takes one back; Esc cancels."


@dataclass(frozen=True)
class _View:
    chart: RegionMap
    table: Table
    layers: list[str]
    notes: list[str]
    stale: str
    depth_changed: bool


def _view(project: Project, layer: str, progress: Progress) -> _View:
    study = project.region
    assert study is not None and study.maps is not None
    selection, stale, layers = select(study, progress), out_of_date(project), available_layers(study.maps)
    chart = region_map(
        selection, layer if layer in layers else layers[0], study.ranking.device_id, bool(stale)
    )
    chart = replace(chart, markers=[*chart.markers, *site_markers(project, study.maps.grid)])
    depth_changed = basis_of(project).depth_fingerprint != study.maps.basis.depth_fingerprint
    table = hot_spot_table(selection, bool(stale))
    return _View(chart, table, layers, selection_notes(selection), stale, depth_changed)


class RegionPage(Page):
    needs_site = False

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.commands = Actions(document, self)
        self.controls = Controls(self.commands)
        self._view: _View | None = None
        self._cell: int | None = None  # the one that "Make a site" would use
        self._corners: list[tuple[float, float]] | None = None  # of the zone being drawn
        self.map, self.table = ChartPanel(document), TablePanel(document)
        self.arrange(self._make_results(), side=self.controls)
        self.map.clicked.connect(self._click)
        self.map.double_clicked.connect(lambda *_: self._finish_drawing())
        self.table.row_chosen.connect(self._choose_row)
        self.table.activated.connect(lambda _: self.site_maker.click())
        self.controls.drawing_wanted.connect(self._start_drawing)
        self.controls.ranked_by.connect(self._show_layer)
        document.replaced.connect(self.withdraw)
        keys = {"Return": self._finish_drawing, "Enter": self._finish_drawing, "Escape": self._stop_drawing}
        for key, action in (keys | {"Backspace": self._take_back_corner}).items():
            shortcut = QShortcut(QKeySequence(key), self.map, action)
            shortcut.setContext(Qt.ShortcutContext.WidgetShortcut)

    def _make_results(self) -> QWidget:
        top = Form(across=True)
        self.layer = top.choice("Map", {Ranking.layer: ""}, self.refresh)
        self.device = top.choice("Device", {}, self._choose_device)
        self.notes = top.button("Notes", self._show_notes)
        self.exporter = top.button(
            "Export…", self.commands.export, "NetCDF, CSV, GeoJSON and every map as PNG"
        )
        self.warning, self.again = Label(colour="warning", bold=True), QPushButton("Screen again")
        self.again.clicked.connect(self.commands.screen_again)
        self.heading, self.site_maker = Label(bold=True), QPushButton()
        self.site_maker.setToolTip("Reads the cell's whole record. Click the map to choose any other cell.")
        self.site_maker.clicked.connect(self._make_site)
        self.table.whole_columns, self.figures = True, Label()
        self._split = QSplitter()
        self._split.setChildrenCollapsible(False)
        self._split.addWidget(self.map)
        self._split.addWidget(_stacked(self.heading, self.site_maker, self.figures, self.table))
        self._split.setSizes([1000, 480])
        self._banner = _beside(self.warning, self.again)
        return _stacked(top, self._banner, self._split)

    def sync(self) -> None:
        self.controls.sync()

    def work(self) -> Work | Empty:
        project, layer = self.document.project, self.layer.value
        if self.commands.study.maps is None:
            return Empty(_INVITATION, "Open a hindcast…", self.commands.open_files)
        return lambda progress: _view(project, layer, progress)

    def present(self, result: _View) -> None:
        selection, before = result.chart.selection, self._view and self._view.chart.selection
        maps = selection.maps
        if not before or before.maps is not maps or before.cells != selection.cells:
            self._cell = next(iter(selection.cells), None)
        if not before or before.maps is not maps:
            wide = result.chart.print_height() < 0.5
            self._split.setOrientation(Qt.Orientation.Vertical if wide else Qt.Orientation.Horizontal)
        self._view = result
        self.layer.set_choices({key: LAYERS[key].label for key in result.layers})
        self.layer.show_value(result.chart.layer)
        self.controls.offer_layers(result.layers, selection.ranking.layer)
        self.device.set_choices({device.id: device.name for device in maps.devices})
        self.device.setCurrentIndex(device_number(maps, result.chart.device_id))
        show_row(
            self.device, "device" in (LAYERS[result.chart.layer].kind, LAYERS[selection.ranking.layer].kind)
        )
        self.notes.setText(f"⚠ {len(result.notes)} note{'s' * (len(result.notes) != 1)}")
        self.notes.setToolTip(plain_tip("\n\n".join(result.notes)))
        show_row(self.notes, bool(result.notes))
        self.heading.setText(result.table.title if selection.cells else " ".join(selection.notes[-2:]))
        self.table.show_table(result.table)
        self._draw()

    def withdraw(self) -> None:
        self._view = self._corners = None

    def _draw(self) -> None:
        """The map with what is chosen or being drawn, and the words that go with it."""
        if self._view is None:
            return
        chart, cell, drawing = self._view.chart, self._cell, self._corners is not None
        grid, spots = chart.selection.maps.grid, chart.selection.cells
        markers, lines, what = list(chart.markers), list(chart.lines), "it"
        if cell in spots:
            row = spots.index(cell)
            markers[row], what = replace(markers[row], selected=True), f"hot spot {row + 1}"
            self.table.choose_row(row)
        elif cell is not None:
            markers.append(replace(cell_marker(grid, cell), selected=True))
            what = place_name(grid, cell)
            self.table.setCurrentIndex(self.table.rootIndex())
        if self._corners:
            x, y = np.array([*self._corners, self._corners[0]]).T
            lines.append(MapLine(x, y, "red", 2.0, dashed=True, fill=0.2))
            markers += [Marker(*corner, colour="red") for corner in self._corners]
        self.map.show_chart(replace(chart, markers=markers, lines=lines))
        self.map.viewport().setCursor(Qt.CursorShape.CrossCursor if drawing else Qt.CursorShape.ArrowCursor)
        beside = self._split.orientation() == Qt.Orientation.Horizontal
        figures = [] if cell is None else cell_figures(chart.selection, cell)
        self.figures.setText(("\n" if beside else " · ").join(figures))
        self.site_maker.setText(f"Make {what} a site")
        self.site_maker.setEnabled(cell is not None and not self._view.depth_changed)
        self.warning.setText(_HOW_TO_DRAW if drawing else self._view.stale)
        self.again.setVisible(not drawing)
        self._banner.setVisible(bool(self.warning.text()))

    def _show_layer(self, layer: str) -> None:
        self.layer.show_value(layer)
        self.refresh()

    def _choose_device(self, device_id: str) -> None:
        ranking = replace(self.commands.study.ranking, device_id=device_id)
        self.commands.edit("Choose device of the maps", "device", ranking=ranking)

    def _show_notes(self) -> None:
        if self._view is not None:
            show_message(self, "\n\n".join(self._view.notes), QMessageBox.Icon.Information)

    def _choose_row(self, row: int) -> None:
        if self._view is not None:
            self._cell = self._view.chart.selection.cells[row]
            self._draw()

    def _click(self, x: float, y: float) -> None:
        if self._view is None:
            return
        chart = self._view.chart
        if self._corners is not None:
            self._corners.append((x, y))
        else:
            if (near := chart.marker_near(self.map.position_of(x, y), self.map.position_of)) is not None:
                x, y = chart.markers[near].x, chart.markers[near].y
            spots = dict(
                zip(((marker.x, marker.y) for marker in chart.markers), chart.selection.cells, strict=False)
            )
            cell = spots.get((x, y), chart.cell_at(x, y))
            self._cell = self._cell if cell is None else cell
        self._draw()

    def _make_site(self) -> None:
        if self._view is not None and self._cell is not None:
            self.commands.make_site(self._view.chart.selection.maps, self._cell)

    def _start_drawing(self) -> None:
        if self._view is None:
            self.document.complained.emit("Open a hindcast first: a zone is drawn on its map.")
            return
        self._corners = []
        self.map.setFocus()
        self._draw()

    def _take_back_corner(self) -> None:
        if self._corners:
            self._corners.pop()
            self._draw()

    def _stop_drawing(self) -> None:
        self._corners = None
        self._draw()

    def _finish_drawing(self) -> None:
        corners = self._corners
        self._stop_drawing()
        if corners:
            self.commands.add_drawn_zone(corners)
            self.controls.name.setFocus()
            self.controls.name.selectAll()


def _beside(label: Label, button: QPushButton) -> QWidget:
    row = QWidget()
    layout = QHBoxLayout(row)
    layout.setContentsMargins(0, 0, 0, 0)
    layout.addWidget(label, 1)
    layout.addWidget(button)
    return row


def _stacked(*widgets: QWidget) -> QWidget:
    """The last takes the spare room."""
    column = QWidget()
    layout = QVBoxLayout(column)
    layout.setContentsMargins(0, 0, 0, 0)
    layout.setSpacing(4)
    for widget in widgets:
        layout.addWidget(widget, int(widget is widgets[-1]))
    return column

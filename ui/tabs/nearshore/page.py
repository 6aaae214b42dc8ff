"""Load the sea bed, place points on it, and carry an offshore site's waves to them."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QHBoxLayout, QMessageBox, QPushButton, QSplitter, QVBoxLayout, QWidget

from ui.chart_panel import ChartPanel
from ui.document import Document
from ui.page import Empty, Page, Work
from ui.table_panel import TablePanel
from ui.tabs.nearshore.actions import Actions
from ui.tabs.nearshore.controls import Controls
from ui.tabs.nearshore.figures import GAIN_PERIODS, NearshoreFigures, nearshore_figures
from widgets.charts.grid import GridChart
from widgets.charts.map import MapChart
from widgets.fields import CheckField
from widgets.text import Label, show_message

_START = (
    "Carry an offshore site's waves to points at the breakwater, each of which becomes a site.\n\n"
    "Begin with the sea bed, from deep water to the shore: GEBCO or EMODnet NetCDF, ESRI ASCII, or XYZ."
)


class NearshorePage(Page):
    needs_site = False

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._figures: NearshoreFigures | None = None
        self._chosen = 0
        self.edits = Actions(document, self)
        self.edits.chose.connect(self._choose)
        self.controls = Controls(self.edits)
        self.controls.ray_period.edited.connect(self.refresh)
        self.map, self.gain, self.table = ChartPanel(document), ChartPanel(document), TablePanel(document)
        self.map.clicked.connect(self._click_map)
        self.gain.clicked.connect(self._click_gain)
        self.table.row_chosen.connect(self._choose)
        for view in (self.map, self.table):
            remove = view.addAction("&Remove the point", self.controls.remove_chosen)
            remove.setShortcut(QKeySequence.StandardKey.Delete)
            remove.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        self.arrange(self._make_results(), side=self.controls)

    def _make_results(self) -> QWidget:
        across, self._down = QSplitter(), QSplitter(Qt.Orientation.Vertical)
        self.table.compact = self.table.whole_columns = True
        for splitter, parts, sizes in (
            (self._down, (self.gain, self.table), (400, 125)),
            (across, (self.map, self._down), (505, 355)),
        ):
            for part in parts:
                splitter.addWidget(part)
            splitter.setChildrenCollapsible(False)
            splitter.setStretchFactor(0, int(splitter is self._down))
            splitter.setSizes(list(sizes))
        self.warning, self.limits = Label(colour="warning"), Label(colour="muted")
        self.show_power = CheckField("SWAN's map of power")
        self.show_power.show_value(True)
        self.show_power.edited.connect(self.refresh)
        self.notes = QPushButton("Assumptions…")
        self.notes.clicked.connect(self._show_notes)
        results, footer = QWidget(), QHBoxLayout()
        footer.addWidget(self.limits, 1)
        footer.addWidget(self.show_power)
        footer.addWidget(self.notes)
        layout = QVBoxLayout(results)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(3)
        layout.addWidget(across, 1)
        layout.addWidget(self.warning)
        layout.addLayout(footer)
        return results

    @property
    def chosen(self) -> int | None:
        """The number of the point whose rays and gain are shown."""
        count = len(self.edits.study.points)
        return min(self._chosen, count - 1) if count else None

    def _choose(self, number: int) -> None:
        self._chosen = number
        self.refresh()

    def _click_map(self, x: float, y: float) -> None:
        if isinstance(chart := self.map.chart, MapChart):
            number = chart.marker_near(self.map.position_of(x, y), self.map.position_of)
            self.edits.add_at(x, y) if number is None else self._choose(number)

    def _click_gain(self, x: float, y: float) -> None:
        if isinstance(self.gain.chart, GridChart) and (cell := self.gain.chart.cell_at(x, y)):
            self.controls.ray_period.show_value(float(GAIN_PERIODS[cell[1]]))
            self.refresh()

    def _show_notes(self) -> None:
        if self._figures is not None:
            notes = self._figures.notes
            more = ["Choose a point to see its own cautions."] * (len(notes) > 10)
            show_message(self, "\n\n".join([*notes[:10], *more]), QMessageBox.Icon.Information)

    def _fit_table(self, rows: int) -> None:
        """Room for every point, up to half the height."""
        table, room = self.table, self.height()
        wanted = table.horizontalHeader().sizeHint().height() + 2 * table.frameWidth()
        wanted = min(wanted + max(rows, 2) * table.verticalHeader().defaultSectionSize(), room // 2)
        self._down.setSizes([(sum(self._down.sizes()) or room) - wanted, wanted])

    def sync(self) -> None:
        for controls in self._controls:
            controls.setVisible(self.edits.study.bathymetry is not None)
        self.controls.show_study({site.id: site.label for site in self.document.project.sites}, self.chosen)

    def work(self) -> Work | Empty:
        if self.edits.study.bathymetry is None:
            return Empty(_START, "Load bathymetry…", self.edits.load_bathymetry)
        inputs = (
            self.document.project,
            self.edits.offshore,
            self.chosen,
            self.controls.ray_period.value or 12.0,
        )
        return lambda progress: nearshore_figures(*inputs, progress)

    def present(self, result: NearshoreFigures) -> None:
        self._figures = result
        self.show_power.setVisible(result.power_map is not None)
        self.map.show_chart(result.power_map if result.power_map and self.show_power.value else result.map)
        if isinstance(result.gain, str):
            self.gain.show_message(result.gain)
        else:
            self.gain.show_chart(result.gain)
        rows_before = len(self.table.table.rows)
        self.table.show_table(result.table)
        if len(result.table.rows) != rows_before:
            self._fit_table(len(result.table.rows))
        self.table.choose_row(self.chosen)
        self.warning.setText(result.warning)
        self.warning.setVisible(bool(result.warning))
        self.limits.setText(result.notes[0])

"""Every device at every site. Choosing a pair opens it in the Devices tab."""

from collections.abc import Callable
from dataclasses import dataclass

from PySide6.QtWidgets import QHBoxLayout, QStackedWidget, QVBoxLayout, QWidget

from engine.compare.pairs import PAIR_MEASURES, Pair, PairGrid, pair_grid, pair_heading
from engine.compare.study import Study
from engine.compare.tables import pairs_table
from engine.compare.verdict import Finding, best_pairs, pair_cautions
from engine.report.table import Table
from engine.resource.months import WINTER, YEAR
from ui.chart_panel import ChartPanel
from ui.document import Document
from ui.page import Empty
from ui.table_panel import TablePanel
from ui.tabs.compare.figures import grouped_bars, heat_map
from ui.tabs.compare.study_page import StudyPage, View
from widgets.charts.chart import Chart
from widgets.charts.grid import GridChart
from widgets.form import Form
from widgets.text import Label

_FORMS = {"map": "Heat map", "bars": "Grouped bars", "table": "Table"}
_MAKERS: dict[str, Callable[[PairGrid], Chart | Table]] = {
    "map": heat_map,
    "bars": grouped_bars,
    "table": pairs_table,
}
_HINTS = {
    "map": "Click a cell to open that pair.",
    "bars": "",
    "table": "Enter or a double click opens a pair.",
}
_UNKNOWN = "No pair has this figure. Winter needs dated winter records, and a capacity factor needs a rating."
_NO_COSTS = "No costs are known. Enter a device's capital cost, yearly cost and fixed charge rate in Devices."


@dataclass(frozen=True)
class _Pairs:
    grid: PairGrid
    findings: tuple[Finding, ...]
    shown: Chart | Table | None


class _Answer(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.question, self.answer = Label("", "muted", scale=0.9), Label(bold=True)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(2, 0, 8, 0)
        layout.setSpacing(0)
        layout.addWidget(self.question)
        layout.addWidget(self.answer)
        layout.addStretch()


class PairsPage(StudyPage):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._grid: PairGrid | None = None
        form = Form(across=True)
        self.measure = form.choice("Measure", {}, self.refresh)
        self.span = form.choice("Over", {span: span.name for span in (YEAR, WINTER)}, self.refresh)
        self.form = form.choice("As", _FORMS, self.refresh)
        self.hint = form.add(Label("", "muted", wrap=False))
        self.chart, self.table = ChartPanel(document), TablePanel(document, sortable=True)
        self.chart.clicked.connect(self._open_cell)
        self.table.activated.connect(self._open_row)
        self._shown = QStackedWidget()
        self._shown.addWidget(self.chart)
        self._shown.addWidget(self.table)
        self.answers, strip = [_Answer() for _ in range(3)], QWidget()
        layout = QHBoxLayout(strip)
        layout.setContentsMargins(0, 0, 0, 0)
        for answer in self.answers:
            layout.addWidget(answer, 1)
        self.arrange(self.stacked((strip, 0), (self._shown, 1)), top=form)

    def sync(self) -> None:
        super().sync()
        currency, span = self.document.project.comparison.currency, self.span.value
        self.measure.set_choices({key: pair_heading(key, span, currency) for key in PAIR_MEASURES})

    def view(self) -> View | Empty:
        measure, span, form = self.measure.value, self.span.value, self.form.value
        devices = self.document.project.devices
        if not devices or (measure == "cost" and not any(device.costs for device in devices)):
            text = _NO_COSTS if devices else "The project has no devices to compare."
            return Empty(text, "Go to Devices", lambda: self.document.select(tab="Devices"))
        if measure == "cost" and not span.is_year:
            return Empty("The cost of energy is a figure for the whole year. Choose Year.")

        def pairs(study: Study) -> _Pairs:
            grid = pair_grid(study, measure, span)
            return _Pairs(grid, best_pairs(study, span), _MAKERS[form](grid) if grid.known_rows else None)

        return pairs

    def own_cautions(self, view: _Pairs) -> tuple[str, ...]:
        return tuple(dict.fromkeys(text for f in view.findings if f.pair for text in pair_cautions(f.pair)))

    def show_view(self, study: Study, view: _Pairs) -> None:
        self._grid = view.grid
        zooms = isinstance(view.shown, Chart) and view.shown.zoom
        self.hint.setText(_HINTS[self.form.value] + (" Scroll to zoom." if zooms else ""))
        for number, answer in enumerate(self.answers):
            answer.setVisible(number < len(view.findings))
        for answer, finding in zip(self.answers, view.findings, strict=False):
            answer.question.setText(finding.question)
            answer.answer.setText(f"{finding.answer}: {finding.figure}")
        if isinstance(view.shown, Table):
            self.table.show_table(view.shown)
        elif view.shown is None:
            self.chart.show_message(_UNKNOWN)
        else:
            self.chart.show_chart(view.shown)
        self._shown.setCurrentWidget(self.table if isinstance(view.shown, Table) else self.chart)

    def _open_cell(self, x: float, y: float) -> None:
        if self._grid and isinstance(chart := self.chart.chart, GridChart) and (cell := chart.cell_at(x, y)):
            self._open(self._grid.pair(self._grid.known_rows[cell[0]], cell[1]))

    def _open_row(self) -> None:
        if self._grid and (row := self.table.chosen_row) is not None:
            self._open(self._grid.pair(*self._grid.ranked_cells[row]))

    def _open(self, pair: Pair) -> None:
        self.document.select(pair.candidate.site.id, pair.result.device.id, "Devices")

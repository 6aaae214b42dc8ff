"""Compare a device's turbine dampings month by month."""

from dataclasses import dataclass, field, replace

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QHBoxLayout, QVBoxLayout, QWidget

from engine.devices.owc.family import Family, compare_dampings, labels_of
from engine.devices.owc.family_tables import monthly_table, summary_table, verdict
from engine.progress import Progress
from engine.report.table import Table
from engine.resource.months import SPANS
from ui.chart_panel import ChartPanel
from ui.document import Document
from ui.page import Empty, Page, Work
from ui.table_panel import TablePanel
from ui.tabs.owc import family_charts
from ui.tabs.owc.demand_dialog import DemandDialog
from widgets.charts.chart import Chart
from widgets.form import Form, enable_row, show_row
from widgets.text import Label

_VIEWS = {
    "months": "Energy and ratio by month",
    "difference": "Difference between two",
    "bins": "Energy by sea state",
    "summary": "Totals and variability",
    "table": "Table by month",
}


@dataclass(frozen=True)
class _Shown:
    family: Family
    text: str
    charts: list[Chart] = field(default_factory=list)
    table: Table | None = None


class DampingsPage(Page):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._best: int | None = None
        self.verdict, self.table = Label(), TablePanel(document)
        self.panels = [ChartPanel(document), ChartPanel(document)]
        results = QWidget()
        layout, across = QVBoxLayout(results), QHBoxLayout()
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addLayout(self._make_verdict())
        layout.addLayout(across, 1)
        across.addWidget(self.table)
        for panel in self.panels:
            across.addWidget(panel, 1)
        self.arrange(results, top=self._make_form())

    def _make_form(self) -> QWidget:
        form = Form(across=True)
        self.view = form.choice("Show", _VIEWS, self.refresh)
        self.first = form.choice("of", {}, self.refresh)
        self.second = form.choice("against", {}, self.refresh)
        self.span = form.choice("in", {span: span.name for span in SPANS}, self.refresh)
        return form

    def _make_verdict(self) -> QHBoxLayout:
        form, row = Form(across=True), QHBoxLayout()
        self.to_best = form.button(
            "Rank the best", self._rank_best, "Use the year's best damping in the ranking."
        )
        form.button("Demand…", self.edit_demand, "Give a monthly demand, to find the worst month.")
        row.addWidget(self.verdict, 1)
        row.addWidget(form)
        return row

    def edit_demand(self) -> DemandDialog:
        dialog = DemandDialog(self, self.document)
        dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        dialog.open()
        return dialog

    def _rank_best(self) -> None:
        def rank() -> None:
            if (device := self.document.device) and self._best not in (None, device.selected):
                assert self._best is not None
                self.document.edit(
                    "Choose damping", self.document.project.with_device(replace(device, selected=self._best))
                )

        self.document.paced(rank)

    def sync(self) -> None:
        labels = dict(enumerate(labels_of(self.document.device))) if self.document.device else {}
        fresh = self.second.count() != len(labels)
        for choice in (self.first, self.second):
            choice.set_choices(labels)
        if fresh:
            self.first.show_value(0)
            self.second.show_value(len(labels) - 1)
        show_row(self.first, self.view.value in ("difference", "bins"))
        show_row(self.second, self.view.value in ("difference", "bins"))
        show_row(self.span, self.view.value == "bins")

    def work(self) -> Work | Empty:
        site, device, project = self.document.site, self.document.device, self.document.project
        if site is None or device is None:
            return Empty("Choose a device.")
        view, first, second, span = (each.value for each in (self.view, self.first, self.second, self.span))

        def compute(progress: Progress) -> _Shown:
            family = compare_dampings(site, device, project.settings, progress)
            demand = family.against(project.monthly_demand)
            text = verdict(family, demand)
            subtitle = family_charts.family_caption(site, family, project.settings)
            charts: list[Chart | None]
            if view == "summary" or family.best is None:
                return _Shown(family, text, table=summary_table(family, demand))
            if view == "bins":
                every = family_charts.capture_charts(site, family, project.settings, span, subtitle)
                charts = [every[number] for number in dict.fromkeys((first, second))]
                text = text if any(charts) else f"Nothing is captured in {span.name}."
            elif view == "difference":
                charts = [family_charts.difference_chart(family, subtitle, first, second)]
            elif family.waves.calendar is None:
                return _Shown(family, text, table=summary_table(family, demand))
            elif view == "table":
                return _Shown(family, text, table=monthly_table(family, demand))
            else:
                energy = family_charts.energy_chart(family, subtitle, project.monthly_demand)
                charts = [energy, family_charts.ratio_chart(family, subtitle)]
            return _Shown(family, text, [chart for chart in charts if chart])

        return compute

    def present(self, result: _Shown) -> None:
        self._best = result.family.best
        enable_row(self.to_best, self._best not in (None, result.family.device.selected))
        self.verdict.setText(result.text)
        self.table.setVisible(result.table is not None)
        if result.table is not None:
            self.table.show_table(result.table)
        for number, panel in enumerate(self.panels):
            panel.setVisible(number < len(result.charts))
            if number < len(result.charts):
                panel.show_chart(result.charts[number])

    def withdraw(self) -> None:
        self._best = None
        enable_row(self.to_best, False)

"""Scatter and energy diagrams, roses, and energy by month and year."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from PySide6.QtWidgets import QBoxLayout, QButtonGroup, QWidget

from engine.assessment import assess
from engine.project.project import Settings
from engine.project.site import Site
from engine.resource.diagrams import BIN_PRESETS
from engine.resource.months import SPANS, YEAR
from engine.waves.periods import PERIOD_SYMBOLS
from ui.chart_panel import ChartPanel
from ui.document import Document
from ui.page import Empty, Page, Work
from ui.tabs.diagrams.bin_charts import SHOWN, DiagramChoice, bin_chart, diagram_of, diagram_summary
from ui.tabs.diagrams.figures import calendar_charts, rose_charts
from widgets.charts.chart import Chart
from widgets.fields import RadioField
from widgets.form import Form, enable_row, show_row
from widgets.text import unbroken

DIAGRAM, ROSES, CALENDAR = VIEWS = ("Scatter and energy diagram", "Roses", "Months and years")
_WHY_EMPTY = {
    DIAGRAM: "No sea state is exploitable with this facing and threshold. Change them in the Breakwater tab.",
    ROSES: "Roses need wave directions, and this site's data has none.",
    CALENDAR: "A scatter table has no dates, so it gives no months or years.",
}


@dataclass(frozen=True)
class _View:
    charts: Sequence[Chart]
    side_by_side: bool
    summary: str


def _compute(site: Site, settings: Settings, view: str, choice: DiagramChoice) -> _View | Empty:
    assessment, summary = assess(site, (), settings), ""
    charts: Sequence[Chart]
    if view == DIAGRAM:
        diagram = diagram_of(assessment, settings, choice)
        chart, summary = bin_chart(assessment, diagram, choice), diagram_summary(diagram)
        charts = [chart] if chart else []
    else:
        charts = rose_charts(assessment, choice.span) if view == ROSES else calendar_charts(assessment)
    return _View(charts, view == ROSES, summary) if charts else Empty(_WHY_EMPTY[view])


class DiagramsPage(Page):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.panels = [ChartPanel(document) for _ in range(3)]
        charts = QWidget()
        self._charts = QBoxLayout(QBoxLayout.Direction.LeftToRight, charts)
        self._charts.setContentsMargins(0, 0, 0, 0)
        for panel in self.panels:
            self._charts.addWidget(panel, 1)
        self.arrange(charts, side=self._make_form())

    def _make_form(self) -> Form:
        form, group = Form(), QButtonGroup(self)
        self.views = {view: RadioField(view) for view in VIEWS}
        self.views[DIAGRAM].setChecked(True)
        for button in self.views.values():
            group.addButton(form.add(button))
        group.buttonToggled.connect(self.refresh)
        form.note()
        self.span = form.choice("Time", {span: span.name for span in SPANS}, self.refresh)
        self.options = options = form.add(Form())
        self.shown = options.choice("Show", {key: title for key, (title, _) in SHOWN.items()}, self.refresh)
        self.exploitable = options.choice(
            "Resource",
            {False: "Gross", True: "Exploitable"},
            self.refresh,
            "Exploitable: facing the wall and under the threshold, as set in the Breakwater tab.",
        )
        self.bins = options.choice("Bins", {}, lambda sizes: self._set_bins(*sizes))
        self.summary = options.note(colour="ink")
        more = options.fold("More")
        self.hs_bin = more.number("Hs bin", "m", 0.05, 10, lambda size: self._set_bins(size, None), step=0.25)
        self.period_bin = more.number(
            "Period bin", "s", 0.1, 10, lambda size: self._set_bins(None, size), step=0.5
        )
        self.kind = more.choice("Period", PERIOD_SYMBOLS, self.refresh)
        self.isolines = more.check("Power isolines", self.refresh)
        self.core = more.check("80 % energy core", self.refresh)
        self.isolines.show_value(True)
        self.core.show_value(True)
        return form

    def _set_bins(self, hs_bin: float | None, period_bin: float | None) -> None:
        project = self.document.project
        sizes = {
            "hs_bin": hs_bin or project.settings.hs_bin,
            "period_bin": period_bin or project.settings.period_bin,
        }
        self.document.edit("Change bins", project.with_settings(**sizes))

    @property
    def _view(self) -> str:
        return next((view for view, button in self.views.items() if button.isChecked()), DIAGRAM)

    def sync(self) -> None:
        site, settings = self.document.site, self.document.project.settings
        assert site is not None
        sizes = (settings.hs_bin, settings.period_bin)
        self.bins.set_choices({each: f"{each[0]:g} m × {each[1]:g} s" for each in (*BIN_PRESETS, sizes)})
        self.bins.show_value(sizes)
        self.hs_bin.show_value(settings.hs_bin)
        self.period_bin.show_value(settings.period_bin)
        if site.states.time is None:
            self.span.show_value(YEAR)
        enable_row(self.span, site.states.time is not None)
        show_row(self.span, self._view != CALENDAR)
        show_row(self.options, self._view == DIAGRAM)

    def work(self) -> Work:
        site, settings, view = self.document.site, self.document.project.settings, self._view
        assert site is not None
        fields: list[Any] = [self.shown, self.span, self.exploitable, self.kind, self.isolines, self.core]
        choice = DiagramChoice(*(field.value for field in fields))
        return lambda _: _compute(site, settings, view, choice)

    def present(self, result: _View) -> None:
        directions = QBoxLayout.Direction
        self._charts.setDirection(directions.LeftToRight if result.side_by_side else directions.TopToBottom)
        for number, panel in enumerate(self.panels):
            panel.setVisible(number < len(result.charts))
            if number < len(result.charts):
                panel.show_chart(result.charts[number])
        self.summary.setText(unbroken(result.summary))

    def withdraw(self) -> None:
        self.summary.clear()

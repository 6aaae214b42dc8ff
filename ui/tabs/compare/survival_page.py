"""Return levels of Hs for every site, and the plot of the selected one."""

from engine.compare.extremes import Extremes
from engine.compare.study import Study
from engine.compare.tables import survival_table
from engine.report.table import Table
from ui.chart_panel import ChartPanel
from ui.document import Document
from ui.table_panel import TablePanel
from ui.tabs.compare.figures import return_level_chart
from ui.tabs.compare.study_page import StudyPage, View
from widgets.form import Form
from widgets.text import Label


class SurvivalPage(StudyPage):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        form = Form(across=True)
        self.percentile = form.number(
            "A storm is Hs over its",
            "% level",
            90,
            99.9,
            lambda value: self.edit("Set the storm threshold", storm_percentile=value),
            "At 99, Hs is over the threshold 1 % of the time. Sound levels change little as this moves.",
            step=0.5,
        )
        self.gap = form.number(
            "Storms are at least",
            "h apart",
            6,
            240,
            lambda value: self.edit("Set the gap between storms", storm_gap_hours=value),
            "Peaks with less calm between them count as one storm.",
            step=12,
        )
        self.chart, self.table = ChartPanel(document), TablePanel(document)
        self.remarks = Label(colour="warning")
        self.table.compact = True
        self.table.row_chosen.connect(self._choose)
        self.arrange(self.stacked((self.chart, 2), (self.remarks, 0), (self.table, 1)), top=form)

    def _choose(self, row: int) -> None:
        if self.study is not None:
            self.document.select(self.study.candidates[row].site.id)

    def sync(self) -> None:
        comparison = self.document.project.comparison
        self.percentile.show_value(comparison.storm_percentile)
        self.gap.show_value(comparison.storm_gap_hours)

    def view(self) -> View:
        return survival_table

    def present(self, result: tuple[Study, Table]) -> None:
        """Return levels rest on each whole record, so the cautions about the comparison do not apply."""
        self.study, table = result
        self.cautions.hide()
        self.table.show_table(table)
        candidates, site = self.study.candidates, self.document.site
        assert site is not None
        row = next((n for n, each in enumerate(candidates) if each.site is site), None)
        self.table.choose_row(row)
        fit = "\n".join(self.study.refused[:4]) if row is None else candidates[row].survival
        if isinstance(fit, Extremes):
            self.chart.show_chart(return_level_chart(site, fit))
        else:
            self.chart.show_message(f"No return levels for {site.label}.\n{fit}")
        self.remarks.setText(" ".join(fit.cautions) if isinstance(fit, Extremes) else "")
        self.remarks.setVisible(bool(self.remarks.text()))

"""The views that account for a site's records: their coverage, and what was left out."""

from PySide6.QtWidgets import QPlainTextEdit

from engine.project.site import Site
from engine.report.table import Table
from ui.chart_panel import ChartPanel
from ui.document import Document
from ui.page import Empty, Page, Work
from ui.table_panel import TablePanel
from ui.tabs.data.figures import coverage_chart, left_out_table
from widgets.charts.grid import GridChart
from widgets.form import stacked
from widgets.text import Label


class TimedPage(Page):
    """A view that needs records with times."""

    def timed_work(self, site: Site) -> Work | Empty:
        raise NotImplementedError

    def work(self) -> Work | Empty:
        site = self.document.site
        assert site is not None
        if site.states.time is None:
            text = "This site is a scatter table. It has no times, so this view is off."
            return Empty(text, "Show its diagrams", lambda: self.document.select(tab="Diagrams"))
        if not len(site.states):
            return Empty("This site has no usable records. “Left out” says why.")
        return self.timed_work(site)


class CoveragePage(TimedPage):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.chart = ChartPanel(document)
        self.arrange(self.chart)

    def timed_work(self, site: Site) -> Work:
        return lambda _: coverage_chart(site)

    def present(self, result: GridChart) -> None:
        self.chart.show_chart(result)


class LeftOutPage(Page):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.table, self.assumed = TablePanel(document), QPlainTextEdit()
        self.assumed.setReadOnly(True)
        self.assumed.setTabChangesFocus(True)
        self.assumed.setAccessibleName("What reading assumed")
        headings = [Label(text, bold=True) for text in ("What was left out, and why", "What reading assumed")]
        self.arrange(stacked((headings[0], 0), (self.table, 3), (headings[1], 0), (self.assumed, 2)))

    def work(self) -> Work:
        site = self.document.site
        assert site is not None
        return lambda _: (left_out_table(site), site.source.warnings)

    def present(self, result: tuple[Table, tuple[str, ...]]) -> None:
        table, warnings = result
        self.table.show_table(table)
        self.assumed.setPlainText("\n".join(f"• {warning}" for warning in warnings) or "Nothing.")

"""Sites side by side."""

from engine.compare.study import Study
from engine.compare.tables import SITES_KEY, sites_table
from engine.report.table import Table
from ui.document import Document
from ui.table_panel import TablePanel
from ui.tabs.compare.study_page import StudyPage, View
from widgets.text import Label


class SitesPage(StudyPage):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.table = TablePanel(document, pinned=True)
        self.arrange(self.stacked((self.table, 1), (Label(SITES_KEY, "muted", scale=0.9), 0)))

    def view(self) -> View:
        return sites_table

    def show_view(self, study: Study, view: Table) -> None:
        self.table.show_table(view)

"""The Compare tab: four views of one study."""

from ui.document import Document
from ui.tabs import Tabs

_VIEWS = {
    "Site and device": "ui.tabs.compare.pairs_page.PairsPage",
    "Sites side by side": "ui.tabs.compare.sites_page.SitesPage",
    "Scores": "ui.tabs.compare.scores_page.ScoresPage",
    "Survival": "ui.tabs.compare.survival_page.SurvivalPage",
}


class ComparePage(Tabs):
    def __init__(self, document: Document) -> None:
        super().__init__(document, _VIEWS)

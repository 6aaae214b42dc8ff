"""Spikes, stuck values and excluded times: each can be looked at, excluded and restored."""

from engine.project.site import Site
from engine.resource.settings import Exclusion
from ui.chart_panel import ChartPanel
from ui.document import Document
from ui.page import Empty, Work
from ui.table_panel import TablePanel
from ui.tabs.data.figures import Review, height_chart, review
from ui.tabs.data.record_pages import TimedPage
from widgets.charts.xy import XYChart
from widgets.form import Form, enable_row, stacked

_NONE = "No spikes or stuck values were found, and no time is excluded. To exclude some, use “Time series”."
_CONTEXT_SECONDS = 2 * 86400


class SuspectsPage(TimedPage):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._site: Site | None = None  # the one that is listed
        self._review: Review | None = None
        self.table, self.chart = TablePanel(document), ChartPanel(document)
        self.table.row_chosen.connect(lambda _: self._show_chosen())
        form = Form(across=True)
        self.toggle = form.button("Exclude this", self._toggle)
        self.exclude_all = form.button("Exclude all suspects", self._exclude_all)
        self.restore_all = form.button("Restore all", lambda: self._edit("Restore records", ()))
        form.note("A suspect still counts until you exclude it.").setWordWrap(False)
        self.arrange(stacked((form, 0), (self.table, 2), (self.chart, 3)))

    @property
    def _chosen(self) -> Exclusion | None:
        row = self.table.chosen_row
        return None if row is None or self._review is None else self._review.ranges[row]

    def _edit(self, text: str, exclusions: tuple[Exclusion, ...]) -> None:
        if self._site is self.document.site:  # not while the list is out of date
            self.document.edit_site(text, exclusions=exclusions)

    def _toggle(self) -> None:
        if (chosen := self._chosen) and self._site:
            others = tuple(one for one in self._site.exclusions if one != chosen)
            if chosen in self._site.exclusions:
                self._edit("Restore records", others)
            else:
                self._edit("Exclude suspect", (*others, chosen))

    def _exclude_all(self) -> None:
        if self._review and self._site:
            self._edit("Exclude suspects", (*self._site.exclusions, *self._review.open))

    def _show_chosen(self) -> None:
        if (chosen := self._chosen) and self._site and self.chart.chart:
            self.toggle.setText("Restore this" if chosen in self._site.exclusions else "Exclude this")
            spare = max(_CONTEXT_SECONDS, (chosen.end - chosen.start) / 2)
            across, up = (axis.reach() for axis in self.chart.chart.axes())
            self.chart.zoom_to(
                ((max(chosen.start - spare, across[0]), min(chosen.end + spare, across[1])), up)
            )

    def timed_work(self, site: Site) -> Work:
        return lambda _: (site, found, height_chart(site)) if (found := review(site)).ranges else Empty(_NONE)

    def present(self, result: tuple[Site, Review, XYChart]) -> None:
        self._site, self._review, chart = result
        self.table.show_table(self._review.table)
        self.table.choose_row(self.table.chosen_row or 0)
        self.chart.show_chart(chart)
        self._show_chosen()
        enable_row(self.exclude_all, bool(self._review.open))
        enable_row(self.restore_all, bool(self._site.exclusions))

    def withdraw(self) -> None:
        self._site = self._review = None

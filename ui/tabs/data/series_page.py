"""Hs and one other quantity in time, zoomed together. The time in view can be excluded."""

import re
from contextlib import suppress

import numpy as np
from PySide6.QtCore import Signal

from engine.errors import InputError
from engine.project.site import Site
from engine.resource.settings import Exclusion
from ui.chart_panel import ChartPanel
from ui.document import Document
from ui.page import Work
from ui.tabs.data.figures import clock, height_chart, lower_chart, lower_choices, record_seconds
from ui.tabs.data.record_pages import TimedPage
from widgets.charts.axes import Limits
from widgets.charts.xy import XYChart
from widgets.form import Form, stacked
from widgets.text import Label

_HINT = "Scroll or press + and − to zoom, drag to move, Home to see all."
_TYPED_TIME = re.compile(r"\d{4}(-\d\d(-\d\d([ T]\d\d:\d\d(:\d\d)?)?)?)?")


def typed_range(first: str, last: str) -> Exclusion:
    """From the start of the first time to the end of the last, so that 2019 to 2019 is all that year."""
    ends = []
    for text in (first.strip(), last.strip()):
        time = None
        with suppress(ValueError):
            time = np.datetime64(text) if _TYPED_TIME.fullmatch(text) else None
        if time is None:
            raise InputError(
                f"“{text}” is not a time. Zoom to the time to exclude, or type it as 2019-03-25 14:30, "
                "2019-03-25, 2019-03 or 2019."
            )
        ends.append(time)
    start, after = (int(time.astype("datetime64[s]").astype(np.int64)) for time in (ends[0], ends[1] + 1))
    if after <= start:
        raise InputError("The time to exclude ends before it starts.")
    return Exclusion(start, after - 1)


class _ZoomedPanel(ChartPanel):
    zoomed = Signal()

    def zoom_to(self, reach: tuple[Limits, Limits] | None) -> None:
        before = self.reach and self.reach[0]
        super().zoom_to(reach)
        if self.chart is not None and before != (self.reach and self.reach[0]):
            self.zoomed.emit()


class SeriesPage(TimedPage):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.heights, self.other = _ZoomedPanel(document), _ZoomedPanel(document)
        self.heights.zoomed.connect(lambda: self._follow(self.heights, self.other))
        self.other.zoomed.connect(lambda: self._follow(self.other, self.heights))
        form = Form(across=True)
        self.shown = form.choice("Lower chart", {}, self.refresh)
        rare = form.fold("Exclude a time")
        self.first, self.last = rare.text("From", tip="Both times follow the zoom."), rare.text("to")
        for field in (self.first, self.last):
            field.setPlaceholderText("YYYY-MM-DD hh:mm")
            field.setFixedWidth(field.fontMetrics().horizontalAdvance("YYYY-MM-DD hh:mm") + 16)
        self.exclude = rare.button(
            "Exclude",
            self._exclude,
            "Leave this time out of every result. “Suspects” lists it, and restores it.",
        )
        self.last.returnPressed.connect(self._exclude)
        self.arrange(stacked((form, 0), (self.heights, 1), (self.other, 1), (Label(_HINT, "muted"), 0)))

    def _follow(self, leader: ChartPanel, follower: ChartPanel) -> None:
        follower.zoom_to(leader.reach)
        ends = [clock(end // 60 * 60) for end in leader.reach[0]] if leader.reach else ["", ""]
        self.first.show_value(ends[0])
        self.last.show_value(ends[1])

    def _exclude(self) -> None:
        if (site := self.document.site) is None or site.states.time is None:
            return
        try:
            exclusion = typed_range(self.first.text(), self.last.text())
        except InputError as error:
            self.document.complained.emit(str(error))
            return
        start, end = np.searchsorted(record_seconds(site.states), [exclusion.start, exclusion.end + 1])
        if not 0 < end - start < len(site.states):
            held = "every record" if end > start else "no record"
            self.document.complained.emit(f"That time holds {held} of {site.label}. Nothing was excluded.")
        elif exclusion not in site.exclusions:
            self.document.edit_site("Exclude time", exclusions=(*site.exclusions, exclusion))
            self.document.announced.emit(f"Excluded {end - start:,} records.")

    def sync(self) -> None:
        assert self.document.site is not None
        self.shown.set_choices(lower_choices(self.document.site.states))

    def timed_work(self, site: Site) -> Work:
        settings, shown = self.document.project.settings, self.shown.value
        return lambda _: (height_chart(site), lower_chart(site, settings, shown))

    def present(self, result: tuple[XYChart, XYChart | str]) -> None:
        upper, lower = result
        before = self.heights.reach
        self.heights.show_chart(upper)
        self.other.blockSignals(True)
        self.other.show_message(lower) if isinstance(lower, str) else self.other.show_chart(lower)
        self.other.zoom_to(self.heights.reach)
        self.other.blockSignals(False)
        if before and not self.heights.reach:
            self._follow(self.heights, self.other)

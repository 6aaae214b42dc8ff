"""The selected site as a model, against another as the buoy, with an optional correction."""

import math

from PySide6.QtWidgets import QHBoxLayout, QWidget

from engine.project.site import Site
from engine.readers.points import distance_km
from engine.resource.settings import Correction
from engine.resource.validation import SIGNS, TOLERANCE_MINUTES, fit_correction, validate, with_correction
from engine.waves.states import QUANTITIES
from ui.chart_panel import ChartPanel
from ui.document import Document
from ui.file_dialogs import add_wave_files
from ui.page import Empty, Work
from ui.table_panel import TablePanel
from ui.tabs.data.figures import formula
from ui.tabs.data.record_pages import TimedPage
from ui.tabs.data.validation_figures import ValidationFigures, validation_figures
from widgets.form import Form, show_row, stacked
from widgets.text import Label

_ALONE = "To check a model against a buoy, open the files of both. They must share some time."
_FIT = (
    "Fit a line that gives the model the buoy's mean and spread, and apply it to the model's whole record. "
    "Every result then uses the corrected values."
)


def _unlikeness(model: Site, buoy: Site) -> tuple[bool, float, float]:
    """The likeliest buoy shares time with the model, is the nearest, and shares the most of its time."""
    times = [site.states.time for site in (model, buoy)]
    spans = [time[[0, -1]].astype(float) for time in times if time is not None and len(time)]
    if len(spans) < 2:
        return True, math.inf, 0.0
    starts, ends = zip(*spans, strict=True)
    shared = (min(ends) - max(starts)) / max(max(ends) - min(starts), 1.0)
    place = [
        value for site in (model, buoy) for value in (site.latitude, site.longitude) if value is not None
    ]
    return shared < 0, float(distance_km(*place)) if len(place) == 4 else math.inf, -shared


class ValidationPage(TimedPage):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._figures: ValidationFigures | None = None
        self._last_model: str | None = None
        self._buoy_is_chosen = False
        top = Form(across=True)
        self.model = top.choice("Model", {}, lambda site_id: document.select(site=site_id))
        self.buoy = top.choice("Buoy", {}, self._choose_buoy)
        self.tolerance = top.number(
            "Pair within", "min", 0, 1440, self.refresh, "Records this close in time are compared.", step=10
        )
        self.tolerance.show_value(TOLERANCE_MINUTES)
        actions = Form(across=True)
        self.quantity = actions.choice("Plot", {"hs": "Hs"}, self.refresh)
        self.correct = actions.button("Correct", self._correct, _FIT)
        self.uncorrect = actions.button("Remove correction", self._uncorrect)
        self.table, self.remarks, signs = TablePanel(document), Label(), Label(SIGNS, "muted", scale=0.9)
        self.table.row_chosen.connect(self._choose_row)
        self.scatter, self.quantiles, self.overlay = (ChartPanel(document) for _ in range(3))
        results = QWidget()
        across = QHBoxLayout(results)
        across.setContentsMargins(0, 0, 0, 0)
        across.addWidget(
            stacked((self.table, 0), (signs, 0), (actions, 0), (self.remarks, 0), (self.overlay, 1)), 9
        )
        across.addWidget(stacked((self.scatter, 1), (self.quantiles, 1)), 5)
        self.arrange(results, top=top)

    def _choose_buoy(self, _: str) -> None:
        self._buoy_is_chosen = True
        self.refresh()

    def _choose_row(self, row: int) -> None:
        if self._figures:
            self.quantity.show_value(list(self._figures.validation.pairs)[row])
            self.refresh()

    def _apply(self, text: str, site_id: str, quantity: str, correction: Correction | None) -> None:
        project = self.document.project
        if site := project.site(site_id):
            self.document.edit(text, project.with_site(with_correction(site, quantity, correction)))

    def _correct(self) -> None:
        if figures := self._figures:
            model, buoy, quantity = figures.validation.model, figures.validation.buoy, figures.quantity
            minutes = self.tolerance.value or 0.0
            self.document.run(
                "Fitting a correction",
                lambda _: fit_correction(model, buoy, quantity, minutes),
                lambda fitted: self._apply(
                    f"Correct {QUANTITIES[quantity].label}", model.id, quantity, fitted
                ),
            )

    def _uncorrect(self) -> None:
        if figures := self._figures:
            self._apply("Remove correction", figures.validation.model.id, figures.quantity, None)

    def sync(self) -> None:
        model, sites = self.document.site, self.document.project.sites
        assert model is not None
        self.model.set_choices({site.id: site.label for site in sites})
        self.model.show_value(model.id)
        swapped = self.buoy.value == model.id
        others = [site for site in sites if site is not model and site.states.time is not None]
        buoys = {site.id: site.label for site in others}
        self.buoy.set_choices(buoys)
        if others and not self._buoy_is_chosen:
            self.buoy.show_value(min(others, key=lambda site: _unlikeness(model, site)).id)
        elif swapped and self._last_model in buoys:
            self.buoy.show_value(self._last_model)
        self._last_model = model.id

    def timed_work(self, site: Site) -> Work | Empty:
        if (buoy := self.document.project.site(self.buoy.value)) is None:
            return Empty(_ALONE, "Add wave files…", lambda: add_wave_files(self.document, self))
        minutes, quantity = self.tolerance.value or 0.0, self.quantity.value
        return lambda progress: validation_figures(validate(site, buoy, minutes, progress), quantity)

    def present(self, result: ValidationFigures) -> None:
        self._figures, validation = result, result.validation
        self.quantity.set_choices({name: QUANTITIES[name].label for name in validation.pairs})
        self.quantity.show_value(result.quantity)
        self.table.show_table(result.table)
        self.table.choose_row(list(validation.pairs).index(result.quantity))
        rows = self.table.verticalHeader().length() + self.table.horizontalHeader().sizeHint().height()
        self.table.setFixedHeight(rows + 2 * self.table.frameWidth() + 2)
        fixes = [fix for fix in validation.model.corrections if fix.quantity == result.quantity]
        self.correct.setText(f"Correct {QUANTITIES[result.quantity].label} in the model")
        show_row(self.correct, not fixes)
        show_row(self.uncorrect, bool(fixes))
        remarks = [f"{formula(fix)}, fitted to {fix.reference}." for fix in fixes]
        self.remarks.setText(" ".join([*remarks, *(f"⚠ {text}" for text in validation.warnings)]))
        self.remarks.setVisible(bool(self.remarks.text()))
        self.scatter.show_chart(result.scatter)
        self.quantiles.show_chart(result.quantiles)
        self.overlay.show_chart(result.overlay)

    def withdraw(self) -> None:
        self._figures = None

"""A site's data: where it came from and how its power is worked out, beside several views of it."""

import re
from dataclasses import replace

import numpy as np

from engine.project.site import Site
from engine.waves.periods import PERIOD_KINDS, PERIOD_SYMBOLS, PeriodKind
from engine.waves.states import QUANTITIES
from ui.document import Document
from ui.page import Page, Work
from ui.tabs import Tabs
from ui.tabs.data.figures import formula, open_suspects
from widgets.fields import NumberField
from widgets.form import Form, show_row

SUSPECTS = "Suspects"
_VIEWS = {
    "Time series": "ui.tabs.data.series_page.SeriesPage",
    "Coverage": "ui.tabs.data.record_pages.CoveragePage",
    "Left out": "ui.tabs.data.record_pages.LeftOutPage",
    SUSPECTS: "ui.tabs.data.suspects_page.SuspectsPage",
    "Model against buoy": "ui.tabs.data.validation_page.ValidationPage",
}
_FILES_NAMED = 2


class DataPage(Page):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.views = Tabs(document, _VIEWS)
        self.arrange(self.views, side=self._make_form())

    def _make_form(self) -> Form:
        form, edit = Form(), self.document.edit_site
        form.heading("Source")
        self.source = form.note(colour="ink")
        self.reimport = form.button(
            "Import settings…", self._reimport, "Read the file again with other columns, units or time zone."
        )
        self.to_suspects = form.button("", lambda: self.views.show_page(SUSPECTS))
        form.heading("Wave power")
        self.water_depth = form.number(
            "Depth",
            "m",
            0.1,
            11_100,
            lambda depth: edit("Set depth", "depth", depth=depth),
            "The mean water depth at the site. Leave it empty for deep water.",
            blank="deep water",
        )
        self.no_depth = form.note("Enter the depth: it changes the power, and which devices suit.", "warning")
        self.file_power = form.check(
            "Use the file's power column",
            lambda on: edit("Choose the source of power", use_file_power=on),
            "In place of power from Hs and Te, or from spectra. It does not follow a change of depth.",
        )
        self.method = form.note()
        self.corrections = form.note(colour="ink")
        self.uncorrect = form.button("Remove corrections", lambda: edit("Remove corrections", corrections=()))
        periods = form.fold("Period conversion")
        periods.note(
            "Used only where a record lacks the period needed. The defaults are for JONSWAP, γ = 3.3."
        )
        self.ratios = {kind: self._ratio_field(periods, kind) for kind in PERIOD_KINDS if kind != "tp"}
        position = form.fold("Position")
        self.latitude = position.number(
            "Latitude", "°N", -90, 90, lambda value: edit("Set position", latitude=value), blank="unknown"
        )
        self.longitude = position.number(
            "Longitude", "°E", -180, 360, lambda value: edit("Set position", longitude=value), blank="unknown"
        )
        self.next_steps = form.add(Form())
        self.next_steps.heading("Next")
        self.to_breakwater = self.next_steps.button(
            "Turn the breakwater", lambda: self.document.select(tab="Breakwater")
        )
        self.to_devices = self.next_steps.button(
            "Rank the devices", lambda: self.document.select(tab="Devices")
        )
        show_row(self.to_suspects, False)
        return form

    def _ratio_field(self, form: Form, kind: PeriodKind) -> NumberField:
        def set_ratio(ratio: float) -> None:
            if site := self.document.site:
                self.document.edit_site(
                    "Set period ratio", kind, ratios=replace(site.ratios, **{kind: ratio})
                )

        return form.number(PERIOD_SYMBOLS[kind], "× Tp", 0.1, 2, set_ratio, step=0.01)

    def _reimport(self) -> None:
        from ui.importing import reimport_site

        if site := self.document.site:
            reimport_site(self.document, site, self.window())

    def sync(self) -> None:
        site = self.document.site
        assert site is not None
        self.source.setText(_about(site))
        show_row(self.reimport, any(file.path for file in site.source.files))
        self.water_depth.show_value(site.depth)
        has_period = any(kind in site.states.fields for kind in PERIOD_KINDS)
        show_row(self.no_depth, has_period and site.depth is None)
        show_row(self.next_steps, has_period)
        show_row(self.to_breakwater, "direction" in site.states.fields)
        self.file_power.show_value(site.use_file_power)
        show_row(self.file_power, "power" in site.states.fields)
        self.method.setText(_method(site))
        self.corrections.setText("\n".join(formula(correction) for correction in site.corrections))
        for field in (self.corrections, self.uncorrect):
            show_row(field, bool(site.corrections))
        for kind, ratio in self.ratios.items():
            ratio.show_value(getattr(site.ratios, kind))
        self.latitude.show_value(site.latitude)
        self.longitude.show_value(site.longitude)

    def work(self) -> Work:
        site = self.document.site
        assert site is not None
        return lambda _: len(open_suspects(site))

    def present(self, result: int) -> None:
        self.to_suspects.setText(f"⚠ Review {result:,} suspect{'s' * (result != 1)}")
        show_row(self.to_suspects, result > 0)

    def withdraw(self) -> None:
        show_row(self.to_suspects, False)


def _about(site: Site) -> str:
    names, states = [file.name for file in site.source.files], site.states
    more = f" and {len(names) - _FILES_NAMED} more" if len(names) > _FILES_NAMED else ""
    # A zero-width space lets a long file name wrap.
    lines = [
        re.sub(r"([_.-]|\w{20})", "\\1\u200b", ", ".join(names[:_FILES_NAMED])) + more,
        site.source.format,
    ]
    if states.time is None:
        lines.append(f"{len(states):,} occupied bins, no times")
    else:
        lines.append(f"{len(states):,} record{'s' * (len(states) != 1)}")
        if len(states):
            lines.append(" to ".join(np.datetime_as_string(states.time[[0, -1]], "D")))
    held = [QUANTITIES[name].label for name in ("hs", *PERIOD_KINDS) if name in states.fields]
    held += ["direction"] * ("direction" in states.fields) + ["spectra"] * bool(states.spectra)
    return "\n".join(filter(None, [*lines, ", ".join(held)]))


def _method(site: Site) -> str:
    fields = site.states.fields
    if site.use_file_power and "power" in fields:
        return "Power is the file's own, whatever the depth."
    water = "at this depth" if site.depth else "in deep water"
    if site.states.spectra:
        return f"Power is summed over each spectrum, {water}."
    if (source := next((kind for kind in PERIOD_KINDS if kind in fields), None)) is None:
        return "With no period, wave power is unknown. Open this file together with its file of periods."
    ratio = f", with Te = {site.ratios.factor(source, 'te'):.4g} × {PERIOD_SYMBOLS[source]}"
    return f"Power comes from Hs and Te {water}{'' if source == 'te' else ratio}."

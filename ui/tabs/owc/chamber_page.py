"""Type a chamber's dimensions and dampings. Its matrices and charts follow the typing."""

import re
from dataclasses import replace

from PySide6.QtWidgets import QGridLayout, QWidget

from engine.devices.device import Chamber, Device
from engine.devices.owc.chamber import USUAL_AIR_HEIGHT, damping_label
from engine.devices.owc.design import computed_device, dampings_of, redesigned
from engine.devices.owc.family import labels_of
from engine.errors import InputError
from engine.progress import silent
from ui.chart_panel import ChartPanel
from ui.document import Document
from ui.engine_thread import Job
from ui.page import Empty, Page, Work
from ui.tabs.owc.chamber_charts import ChamberFigures, chamber_figures
from widgets.fields import typed_number
from widgets.form import Form, enable_row, show_row

_SIZES = {  # field of the chamber → its label, least value and tip
    "depth": ("Water depth", 0.01, "At the lip, at mean tide."),
    "length": ("Length", 0.01, "From the back wall to the lip."),
    "draught": ("Lip draught", 0.01, "How far the front lip reaches below still water."),
    "width": ("Width", 0.01, "Along the breakwater."),
    "air_height": (
        "Air height",
        0.0,
        "The air's volume over the chamber's plan area. 0 ignores its springiness.",
    ),
}
_LOPEZ_DAMPINGS = (84.85, 132.18, 160.49)
_MOST_DAMPINGS = 8


def new_owc(parent: QWidget, document: Document) -> None:
    """Add a chamber of usual proportions, in the site's depth if a breakwater could stand there."""
    there = document.site.depth if document.site else None
    depth = there if there is not None and 3 <= there <= 50 else 12.0
    chamber = Chamber(depth, 10.0, min(round(depth / 3, 1), 4.0), 10.0, USUAL_AIR_HEIGHT)
    density = document.project.settings.density
    document.run(
        "Solving the chamber",
        lambda _: computed_device(chamber, _LOPEZ_DAMPINGS, "New computed OWC", density),
        lambda device: add_device(document, device),
    )


def add_device(document: Document, device: Device) -> None:
    document.edit(f"Add {device.name}", document.project.adding_devices([device]))
    document.select(device=document.project.devices[-1].id)


def typed_dampings(text: str) -> list[float]:
    """Numbers between spaces or semicolons, or between commas that cannot be decimal marks."""
    dampings = []
    for word in re.split(r"[\s;]+", text):
        word = word.strip(",")
        try:
            parts = word.split(",") if word.count(",") > 1 or "." in word else [word]
            dampings += [typed_number(each) for each in parts if each]
        except ValueError as error:
            raise InputError(f"{error} Put spaces between the dampings.") from None
    if len(dampings) > _MOST_DAMPINGS:
        raise InputError(f"Give at most {_MOST_DAMPINGS} dampings.")
    return dampings


def _listed(dampings: list[float]) -> str:
    return "  ".join(f"{each:.10g}" for each in dampings)


class ChamberPage(Page):
    needs_site = False

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._best: float | None = None
        self._redesigning = (self, "redesign")
        self.sketch, self.tuning, self.sweep = (ChartPanel(document) for _ in range(3))
        charts = QWidget()
        self._grid = QGridLayout(charts)
        self._grid.setContentsMargins(0, 0, 0, 0)
        self._grid.addWidget(self.tuning, 0, 0, 1, 2)
        self._grid.addWidget(self.sketch, 1, 0)
        self._grid.addWidget(self.sweep, 1, 1)
        self.arrange(charts, side=self._make_form())

    def _make_form(self) -> Form:
        form = Form()
        self.sizes = {
            name: form.number(label, "m", least, 1000, self._redesign, tip, step=0.5, live=True)
            for name, (label, least, tip) in _SIZES.items()
        }
        self.turbine = form.choice(
            "Turbine", {"impulse": "Impulse (B*)", "wells": "Wells (Pa·s/m³)"}, self._redesign
        )
        self.dampings = form.text(
            "Dampings",
            tip="One matrix for each, with spaces between. For an impulse turbine, B* = √(Δp/Q²)·Ac/√ρa; "
            "for a Wells turbine, Δp/Q in Pa·s/m³.",
        )
        self.dampings.textEdited.connect(self._redesign)
        self.fault = form.note(colour="warning")
        self.add_best = form.button(
            "Add the best damping", self._add_best, "Add its matrix, and rank the device with it."
        )
        self.ranked = form.note(colour="ink")
        self.notes = form.note()
        return form

    def _redesign(self, *_: object, ranked: float | None = None) -> None:
        """Solve on the engine thread, and then edit the project with what is by then cached."""
        if (device := self.document.device) is None or device.chamber is None:
            return
        key, density = self._redesigning, self.document.project.settings.density
        chamber = Chamber(
            **{name: field.value or 0.0 for name, field in self.sizes.items()}, turbine=self.turbine.value
        )
        try:
            dampings = typed_dampings(self.dampings.text())
        except InputError as error:
            self.document.engine.drop(key)
            self._refuse(error)
            return
        self.dampings.value = _listed(dampings)  # so that showing it does not disturb the typing

        def apply(_: Device) -> None:
            if (now := self.document.project.device(device.id)) is not None:
                changed = redesigned(now, chamber, dampings, density)
                if ranked is not None:
                    changed = replace(changed, selected=dampings.index(ranked))
                merge = None if ranked else ("chamber", device.id, self.focusWidget())
                self.document.edit("Change chamber", self.document.project.with_device(changed), merge)

        self.document.engine.submit(
            Job(key, lambda _: redesigned(device, chamber, dampings, density), apply, self._refuse)
        )

    def finish_typing(self) -> None:
        """Saving, closing and undoing cannot wait for the engine thread: solve what was typed at once."""
        if job := self.document.engine.jobs.get(self._redesigning):
            self.document.engine.drop(job.key)
            try:
                job.done(job.work(silent))
            except InputError as error:
                job.failed(error)

    def _refuse(self, error: InputError) -> None:
        self.fault.setText(f"{error} The figures are still those from before.")
        show_row(self.fault, True)

    def _add_best(self) -> None:
        def add() -> None:
            if self._best is not None and (device := self.document.device) is not None:
                self.sync()
                self.dampings.setText(_listed(sorted({*dampings_of(device), self._best})))
                self._redesign(ranked=self._best)

        self.document.paced(add)  # a size typed a moment ago may move the best

    def sync(self) -> None:
        device = self.document.device
        show_row(self.fault, False)
        if device is not None and (chamber := device.chamber) is not None:
            for name, field in self.sizes.items():
                field.show_value(getattr(chamber, name))
            self.turbine.show_value(chamber.turbine)
            self.ranked.setText(f"The ranking uses {labels_of(device)[device.selected]}.")
            self.dampings.show_value(_listed(dampings_of(device)))

    def work(self) -> Work | Empty:
        site, device, settings = self.document.site, self.document.device, self.document.project.settings
        if device is None or device.chamber is None:
            text = "This device was not computed from a chamber's dimensions."
            return Empty(text, "New OWC from its dimensions", lambda: new_owc(self, self.document))
        return lambda progress: chamber_figures(site, device, settings, progress)

    def present(self, result: ChamberFigures) -> None:
        self._best = result.best_damping
        self.sketch.show_chart(result.sketch)
        for panel, chart in ((self.tuning, result.tuning), (self.sweep, result.sweep)):
            panel.show_chart(chart) if chart else panel.show_message(
                "Add a site to see how the chamber suits it."
            )
        best = "" if self._best is None else f": {damping_label(self._best, result.sketch.chamber)}"
        self.add_best.setText(f"Add the best{best or ' damping'}")
        enable_row(self.add_best, self._best is not None)
        self.notes.setText("\n".join(note.text for note in result.notes))

    def withdraw(self) -> None:
        self._best = None
        self.notes.clear()
        enable_row(self.add_best, False)

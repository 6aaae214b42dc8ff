"""The selected device's properties, deployment and costs."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QFocusEvent
from PySide6.QtWidgets import QFrame, QGridLayout, QPlainTextEdit, QScrollArea, QWidget

from engine.devices.device import Costs, Device
from engine.devices.editing import renamed, with_unit
from engine.devices.matrix_import import PERIOD_NAMES, UNIT_NAMES
from engine.errors import InputError
from ui.document import Document
from ui.page import Work
from ui.tabs.devices.device_page import DevicePage, edit_device
from widgets.fields import ChoiceField, NumberField
from widgets.form import Form, enable_row, show_row
from widgets.text import show_message

_MOUNTINGS = {"floating": "Floating", "seabed": "On the sea bed", "breakwater": "In a breakwater"}
_NO_COSTS = Costs(0.0, 0.0, 0.1)


class _Paragraph(QPlainTextEdit):
    """Text of several lines, reported when the user leaves it."""

    edited = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self._value = ""
        self.setTabChangesFocus(True)
        self.setFixedHeight(3 * self.fontMetrics().lineSpacing() + 10)

    def show_value(self, value: str) -> None:
        if value != self._value:
            self._value = value
            self.setPlainText(value)

    def focusOutEvent(self, event: QFocusEvent) -> None:
        super().focusOutEvent(event)
        self.finish_typing()

    def finish_typing(self) -> None:
        if self.document().isModified() and self.toPlainText() != self._value:
            self._value = self.toPlainText()
            self.edited.emit(self._value)


class PropertiesPage(DevicePage):
    needs_site = False

    def __init__(self, document: Document, span: ChoiceField) -> None:
        super().__init__(document, span)
        self.fields: dict[str, Any] = {}  # by the name of the device's field
        self._percentages: set[str] = set()
        forms = QWidget()
        grid = QGridLayout(forms)
        grid.setContentsMargins(0, 0, 6, 0)
        grid.setHorizontalSpacing(20)
        for column, form in enumerate((self._published_form(), self._deployment_form())):
            grid.addWidget(form, 0, column)
            grid.setColumnStretch(column, 1)
        grid.addWidget(self._source_form(), 1, 0, 1, 2)
        grid.setRowStretch(2, 1)
        area = QScrollArea()
        area.setWidget(forms)
        area.setWidgetResizable(True)
        area.setFrameShape(QFrame.Shape.NoFrame)
        area.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        forms.setAutoFillBackground(False)
        area.viewport().setAutoFillBackground(False)
        self.arrange(area)

    def _number(
        self, form: Form, name: str, label: str, unit: str, low: float, high: float, **options: Any
    ) -> None:
        self.fields[name] = form.number(label, unit, low, high, partial(self._set, name, label), **options)
        if unit == "%":
            self._percentages.add(name)

    def _published_form(self) -> Form:
        form, fields = Form(), self.fields
        form.heading("One unit, at its published size")
        fields["name"] = form.text(
            "Name",
            lambda name: self._edit(
                "Rename", lambda: renamed(self.device, name, self.document.project.devices)
            ),
        )
        fields["period_kind"] = form.choice(
            "Period axis",
            PERIOD_NAMES,
            partial(self._set, "period_kind", "period"),
            "Which period the matrix's columns are. Each sea state is looked up with that period.",
        )
        fields["unit"] = form.choice(
            "Cells hold",
            UNIT_NAMES,
            lambda unit: self._edit("Set unit", lambda: with_unit(self.device, unit)),
            "An efficiency is a capture-width ratio. Changing this does not convert the numbers.",
        )
        self._number(form, "rating", "Rating", "kW", 1e-6, 1e7, blank="largest cell", step=10)
        self._number(form, "width", "Width", "m", 0.001, 10_000, blank="not given")
        self._number(form, "min_depth", "Least depth", "m", 0, 11_000, blank="any")
        self._number(form, "max_depth", "Most depth", "m", 0, 11_000, blank="any")
        fields["mounting"] = form.choice(
            "Mounting",
            _MOUNTINGS,
            partial(self._set, "mounting", "mounting"),
            "In a breakwater, a power matrix is multiplied by the cosine of the waves' angle to the wall.",
        )
        stops = "It gives nothing when Hs is above this. Like the rating, width and depths, it is at scale 1."
        self._number(form, "cut_out_hs", "Cut-out Hs", "m", 0.01, 50, blank="none", step=0.5, tip=stops)
        fields["pneumatic"] = form.check(
            "The matrix is air power (an OWC)", partial(self._set, "pneumatic", "air power")
        )
        fields["wells"] = form.choice(
            "Damping is",
            {False: "B* (impulse)", True: "Pa·s/m³ (Wells)"},
            partial(self._set, "wells", "kind of damping"),
            "How the matrices' dampings are labelled. Nothing is converted.",
        )
        both = "Efficiency of the turbine and generator together."
        self._number(
            form, "turbine_efficiency", "Turbine efficiency", "%", 0, 100, blank="not given", tip=both
        )
        return form

    def _deployment_form(self) -> Form:
        form = Form()
        form.heading("At the site")
        self._number(form, "scale", "Froude scale", "×", 0.01, 100, step=0.05)
        self._number(form, "count", "Units", "", 1, 1e6, tip="They are taken not to shade each other.")
        self._number(form, "availability", "Availability", "%", 0, 100)
        self._number(form, "losses", "Losses", "%", 0, 100, tip="Of what the available units produce.")
        form.heading("Costs of one unit")
        self.costs: dict[str, NumberField] = {
            name: form.number(label, unit, 0, high, partial(self._set_cost, name), tip, **options)
            for name, label, unit, high, tip, options in (
                (
                    "capital",
                    "Capital",
                    "",
                    1e15,
                    "Of one unit as deployed.",
                    {"blank": "not given", "step": 1e4},
                ),
                ("yearly", "Yearly", "", 1e15, "Operation and upkeep.", {"blank": "not given", "step": 1e3}),
                (
                    "fixed_charge_rate",
                    "Fixed charge",
                    "% a year",
                    100,
                    "The share of capital paid yearly.",
                    {},
                ),
            )
        }
        self.currency = form.text("Currency", self._set_currency, "For every device. Nothing is converted.")
        return form

    def _source_form(self) -> Form:
        form = Form()
        for name in ("source", "notes"):
            self.fields[name] = form.add(_Paragraph(), name.capitalize())
            self.fields[name].edited.connect(partial(self._set, name, name))
        return form

    def _edit(self, text: str, change: Callable[[], Device]) -> None:
        try:
            edit_device(self.document, text, change())
        except InputError as error:
            self.sync()
            show_message(self, str(error))

    def _set(self, name: str, label: str, value: Any) -> None:
        if name in self._percentages and value is not None:
            value = round(value / 100.0, 12)
        value = round(value) if name == "count" else value
        if value == getattr(self.device, name):
            self.sync()
        else:
            self._edit(f"Set {label[0].lower()}{label[1:]}", lambda: replace(self.device, **{name: value}))

    def _set_cost(self, name: str, value: float | None) -> None:
        amount = (value or 0.0) / (100.0 if name == "fixed_charge_rate" else 1.0)
        costs = replace(self.device.costs or _NO_COSTS, **{name: amount})
        self._set("costs", "costs", costs if costs.capital or costs.yearly else None)

    def _set_currency(self, currency: str) -> None:
        project = self.document.project
        if currency:
            comparison = replace(project.comparison, currency=currency[:12])
            self.document.edit("Set currency", replace(project, comparison=comparison))
        self.sync()

    def show_device(self, device: Device) -> None:
        for name, field in self.fields.items():
            value = getattr(device, name)
            field.show_value(100.0 * value if name in self._percentages and value is not None else value)
        self.fields["rating"].lineEdit().setPlaceholderText("largest cell" if device.unit == "kW" else "none")
        show_row(self.fields["turbine_efficiency"], device.pneumatic)
        show_row(self.fields["wells"], device.chamber is None and device.matrix.damping is not None)
        costs = device.costs or _NO_COSTS
        self.costs["capital"].show_value(costs.capital or None)
        self.costs["yearly"].show_value(costs.yearly or None)
        self.costs["fixed_charge_rate"].show_value(100.0 * costs.fixed_charge_rate)
        enable_row(self.costs["fixed_charge_rate"], device.costs is not None)
        self.currency.show_value(self.document.project.comparison.currency)

    def work(self) -> Work:
        return lambda _: None

    def present(self, result: None) -> None:
        """The form is all that there is."""

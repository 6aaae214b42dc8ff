"""The controls that correct a reader, each showing what it worked out."""

import re
from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtCore import Signal

from engine.readers.numbers import to_number
from engine.readers.options import CONVENTIONS, DATE_ORDERS, ImportOptions, Question
from engine.readers.units import units_of
from engine.waves.periods import PERIOD_KINDS, PERIOD_SYMBOLS
from engine.waves.states import QUANTITIES
from ui.importing.trial import Trial
from widgets.fields import ChoiceField
from widgets.form import Form, show_row

_SHORT_CONVENTIONS = dict(
    zip(CONVENTIONS, ("coming from", "going to", "Cartesian, to", "Cartesian, from"), strict=True)
)


class SettingsForm(Form):
    edited = Signal(object)  # the new ImportOptions

    def __init__(self) -> None:
        super().__init__()
        self.options = ImportOptions()
        self._sheets: Mapping[str, str] = {}
        self.sheet = self.choice("Sheet or file", {}, partial(self._set, "sheet"))
        self.period = self.choice(
            "Period kind", {}, partial(self._set, "period"), "Of a period that the file does not name."
        )
        self.date_order = self.choice("Date order", {}, partial(self._set, "date_order"))
        self.time_zone = self.text(
            "Time zone",
            partial(self._set, "time_zone"),
            "Of the times as written: UTC, UTC+10, UTC-3:30 or Europe/Lisbon.",
        )
        explained = "\n".join(f"{_SHORT_CONVENTIONS[name]}: {text}" for name, text in CONVENTIONS.items())
        self.convention = self.choice("Directions", {}, partial(self._set, "convention"), explained)
        self.units = {"hs": self.choice("Hs unit", {}, partial(self._set_unit, "hs"))}
        self.missing = self.text(
            "Missing marker",
            self._set_missing,
            "Numbers that mean no data, with spaces between them. "
            "Blanks, 99, 999, -9999 and the like always do.",
        )
        self.missing.setPlaceholderText("the usual ones")
        self._bad_marker = self.note(colour="warning")
        self.keep_flagged = self.check("Keep values flagged as bad", partial(self._set, "keep_flagged"))
        more = self.fold("Other units, decimal mark")
        for name in (*PERIOD_KINDS, "direction", "power"):
            label = f"{QUANTITIES[name].label.split()[0]} unit"
            self.units[name] = more.choice(label, {}, partial(self._set_unit, name))
        self.decimal = more.choice(
            "Decimal mark", {"": "automatic", ".": "point", ",": "comma"}, partial(self._set, "decimal")
        )
        show_row(self._bad_marker, False)

    def answer(self, option: str, value: str) -> None:
        """Take one of a question's choices."""
        if option == "units":
            self._set_unit(*value.split("="))
        else:
            self._set(option, value)

    def _set(self, option: str, value: Any) -> None:
        self.edited.emit(replace(self.options, **{option: value}))

    def _set_unit(self, quantity: str, unit: str) -> None:
        self._set("units", {name: own for name, own in {**self.options.units, quantity: unit}.items() if own})

    def _set_missing(self, text: str) -> None:
        markers = [to_number(word.rstrip(",")) for word in re.findall(r"[^\s;]+", text)]
        self._bad_marker.setText("Type numbers only. Text always counts as missing.")
        show_row(self._bad_marker, None in markers)
        self._set("missing", tuple(marker for marker in markers if marker is not None))

    def show_trial(self, trial: Trial) -> None:
        options, reading = trial.options, trial.reading
        asked = trial.error.option if isinstance(trial.error, Question) else ""
        if isinstance(trial.error, Question) and asked == "sheet":
            self._sheets = trial.error.choices
        fields = reading.fields if reading is not None else {}
        timed = reading is not None and reading.time is not None

        def offer(
            field: ChoiceField, topic: str, choices: Mapping[Any, str], chosen: str, found: str, shown: object
        ) -> None:
            how = "guess" if topic in trial.guesses else "automatic"
            automatic = f"{choices[found]} ({how})" if found in choices and not chosen else "automatic"
            field.set_choices({"": "choose…" if topic == asked else automatic, **choices})
            field.show_value(chosen)
            show_row(field, bool(shown or chosen or topic == asked))

        offer(
            self.sheet,
            "sheet",
            self._sheets or ({options.sheet: options.sheet} if options.sheet else {}),
            options.sheet,
            "",
            self._sheets,
        )
        guessed = next((kind for kind in PERIOD_KINDS if kind in fields and kind in trial.guesses), "")
        kind = guessed or ("" if timed else next((kind for kind in PERIOD_KINDS if kind in fields), ""))
        offer(self.period, guessed or "period", PERIOD_SYMBOLS, options.period, kind, kind)
        order = reading.date_order if reading is not None else ""
        offer(self.date_order, "date_order", DATE_ORDERS, options.date_order, order, order)
        convention = reading.convention if reading is not None else ""
        offer(
            self.convention,
            "convention",
            _SHORT_CONVENTIONS,
            options.convention,
            convention,
            "direction" in fields,
        )
        for name, field in self.units.items():
            unit = reading.units.get(name, "") if reading is not None else ""
            topic = name if unit != QUANTITIES[name].unit else ""
            offer(
                field,
                topic or "unit",
                {own: own for own in units_of(name)},
                options.units.get(name, ""),
                unit,
                name in fields,
            )
        zone = (reading.time_zone or "as the times state") if reading is not None else ""
        self.time_zone.setPlaceholderText(f"{zone} (guess)" if "time_zone" in trial.guesses else zone)
        self.time_zone.show_value(options.time_zone)
        show_row(self.time_zone, timed or bool(options.time_zone))
        self.missing.show_value(" ".join(f"{marker:.10g}" for marker in options.missing))
        show_row(self.missing, timed or bool(options.missing))
        self.keep_flagged.show_value(options.keep_flagged)
        show_row(self.keep_flagged, options.keep_flagged or (reading is not None and bool(reading.flagged)))
        self.decimal.show_value(options.decimal)

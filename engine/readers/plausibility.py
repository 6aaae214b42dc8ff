"""Signs in the values themselves that a file has been misread."""

from collections.abc import Mapping, Sequence

import numpy as np

from engine.arrays import Floats
from engine.readers.options import ImportOptions, Question
from engine.readers.quality import FLAGGED, KEPT, is_marker
from engine.readers.reading import Reading
from engine.readers.units import units_of
from engine.waves.constants import GRAVITY
from engine.waves.periods import PERIOD_KINDS
from engine.waves.states import QUANTITIES, SeaStates

KEEP_FLAGGED_HINT = " To keep them, give --keep-flagged."
_HIGHEST_USUAL_HS = 15.0  # m, as a median
_STEEPEST = 0.1  # Hs over the deep-water wavelength: seas break before this
_SAMPLE = 20_000
_TOO_MANY = {"impossible": 0.05, "readable": 0.05, "repeated": 0.5}  # as a share of the records kept


def check_units(file_name: str, reading: Reading, options: ImportOptions) -> None:
    """Ask, or guess aloud, where a raw column with no stated unit cannot be in ours."""
    for name, raw in reading.fields.items():
        if name in reading.units or name in options.units:
            continue
        values = _sample(raw)
        values = values[
            (values > 0) & ~is_marker(values) & ~np.isin(values, (*reading.missing, *options.missing))
        ]
        if not len(values):
            continue
        typical = float(np.median(values))
        if name == "hs" and _HIGHEST_USUAL_HS < typical < 1e4 and np.ptp(values) > 0:
            text = (
                f"The wave heights in {file_name} are about {typical:.4g}, too much for metres. "
                "What is their unit?"
            )
            raise _unit_question(text, name, ("cm", "mm", "ft", "in", "m"), reading)
        unit = ""
        if name == "direction" and values.max() <= 6.3 and len(np.unique(values[values % 1 > 0])) >= 5:
            unit = "rad"
        elif name == "power" and typical > 500:
            unit = "W/m"
        elif name in PERIOD_KINDS and 0.025 < typical < 0.4 and values.max() <= 1:
            unit = "Hz"
        if unit:
            reading.units[name] = unit
            reading.guesses[name] = (
                f"{QUANTITIES[name].label} was taken to be in {unit}, judging by its values."
            )


def doubt_unit(file_name: str, reading: Reading, name: str, written: str, surely_a_unit: bool) -> None:
    """Ask, or guess aloud, where a quantity seems to be in a unit that is not known."""
    label, units = QUANTITIES[name].label, units_of(name)
    text = f'{label} in {file_name} is marked "{written}", which is not a known unit.'
    if surely_a_unit:
        raise _unit_question(f"{text} Which of these is it in?", name, units, reading)
    reading.guesses[name] = f"{text} It was taken to be in {units[0]}."


def _unit_question(text: str, name: str, units: Sequence[str], reading: Reading) -> Question:
    question = Question(text, "units", {f"{name}={unit}": unit for unit in units})
    question.preview = reading.preview
    return question


def doubts(states: SeaStates) -> dict[str, str]:
    """Quantity → a sentence, where the cleaned records do not look like a sea."""
    fields = {name: _sample(values) for name, values in states.fields.items()}
    found: dict[str, str] = {}
    kind = next((kind for kind in ("tp", *PERIOD_KINDS) if kind in fields), None)
    if kind is None or states.time is None:
        return found
    steepness = 2 * np.pi * fields["hs"] / (GRAVITY * fields[kind] ** 2)
    if (share := np.mean(steepness > _STEEPEST)) > 0.2:
        found["hs"] = (
            f"In {share:.0%} of the records the waves are steeper than a sea can be. "
            "Check the unit of Hs, and "
            f"which column is {QUANTITIES[kind].label}."
        )
    if "tp" in fields and "tz" in fields and np.mean(fields["tz"] > 1.1 * fields["tp"]) > 0.5:
        found["tz"] = "Tz is mostly longer than Tp, which no sea has. Check which column is which."
    return found


def losses(states: SeaStates, dropped: Mapping[str, int]) -> list[str]:
    """Sentences on what is so badly lacking that a count alone would not do."""
    if not len(states):
        causes = (
            ", ".join(f"{reason} ({count:,})" for reason, count in dropped.items()) or "there are no rows"
        )
        cure = KEEP_FLAGGED_HINT if f"Hs {FLAGGED}" in dropped else ""
        if set(dropped) == {"Hs missing"}:
            cure = " If the file is from a model, its point may be on land."
        return [f"No record has a valid wave height: {causes}.{cure}"]
    calms = int(np.count_nonzero(states.fields["hs"] == 0)) if states.time is not None else 0
    zeros = (
        f"Hs is zero in {calms:,} records, which count as calm. "
        "If zero means no data, make it the missing marker."
    )
    return [zeros] * (calms > max(5, 0.01 * len(states))) + [
        f"{count:,} {'values' if reason.endswith(KEPT) else 'rows'} were left out "
        f"({reason.removesuffix(KEPT)}). "
        "That is many: check the columns and their units."
        for reason, count in dropped.items()
        if count > 5
        and any(word in reason and count > share * len(states) for word, share in _TOO_MANY.items())
    ]


def _sample(values: Floats) -> Floats:
    return np.asarray(values[:: len(values) // _SAMPLE + 1], dtype=float)

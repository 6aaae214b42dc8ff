"""What the words around a matrix say of it: its axes, kind of period, unit and properties."""

import math
import re
from collections.abc import Iterable

from engine.devices.device import MatrixUnit
from engine.errors import InputError
from engine.readers.numbers import to_number
from engine.waves.periods import PeriodKind


def _words(pattern: str) -> re.Pattern[str]:
    return re.compile(rf"(?<![^\W_])(?:{pattern})(?![^\W_])", re.IGNORECASE)


_PERIODS: dict[PeriodKind, re.Pattern[str]] = {
    "te": _words(r"t[_ ]?e|t_?pow|t_?m?_?-1[,.]?0|t_?m10|(?:energy|power) (?:wave )?periods?"),
    "tp": _words(r"t[_ ]?p|t_?peak|peak (?:wave |spectral )?periods?|per[ií]odo de pico"),
    "tm01": _words(r"t_?m?_?0,?1"),
    "tz": _words(r"t[_ ]?z|t_?m?_?0,?2|zero[- ]?(?:up|down)?[- ]?crossing"),
}
_HS = r"h[_ ]?s|h_?m_?[0o]|h_?sig|h_?rms|h1/3|h|swh|heights?|altura"
_AXES = {
    "hs": _words(rf"{_HS}|(?<=[\d(\[])m|(?<=\d )m"),
    "period": _words(
        "|".join(
            [r"t|tm|per[ií]od[oes]?|(?<=[\d(\[])s|(?<=\d )s", *(each.pattern for each in _PERIODS.values())]
        )
    ),
}
_HS_UNIT = re.compile(rf"(?:(?:{_HS})[\s_,(\[]*(?:in )?|\d ?)(cm|mm|ft|feet)(?![a-z])", re.IGNORECASE)
_METRES = {"cm": 0.01, "mm": 0.001, "ft": 0.3048, "feet": 0.3048}
_KILOWATTS = {"w": 0.001, "kw": 1.0, "mw": 1000.0}
_POWER = r"([km]?w)e?"
_NUMBER = r"(\d(?:[\d.,]| (?=\d{3}))*(?<![.,]))"
_QUANTITY = re.compile(rf"{_NUMBER}\s*-?(?:{_POWER}|%)(?![a-z])", re.IGNORECASE)
_RATING = re.compile(
    rf"\b(?:rat(?:ed|ing)|nominal)[a-z _]*?[\s(\[]*(?:{_POWER})?[\s)\]:=]*{_NUMBER}\s*(?:{_POWER}\b)?", re.I
)
_WIDTH = re.compile(rf"(?<!capture[ -])\bwidth[\s_(\[]*m?[\s)\]:=]*{_NUMBER}(?!\s*(?:cm|mm|ft|\d))", re.I)
_DAMPING = re.compile(rf"(?:\bdamping|\bB\*)(?: B\*)?\s*(?:\([^)]*\))?[\s:=]*{_NUMBER}", re.IGNORECASE)
_WELLS = re.compile(r"\bwells\b|\bPa[ ·.*]?s\b", re.IGNORECASE)
_EFFICIENCY = _words(r"efficiency|cwr|ratio|relative capture width")
_NOT_OUTPUT = _words(
    r"[km]?wh|[km]?w ?/ ?m|normali[sz]ed|of (?:the )?rat(?:ed|ing)|capture[- ](?:width|length)(?![- ]ratio)"
    r"|occurrences?|scatter|probability"
)


def axis_named(text: str) -> list[str]:
    """Which of "hs" and "period" the text names, in the order that it names them."""
    found = {name: match.start() for name, pattern in _AXES.items() if (match := pattern.search(text))}
    return sorted(found, key=found.__getitem__)


def hs_factor(text: str) -> float:
    """What turns the heights that the text describes into Hs in m."""
    unit = _HS_UNIT.search(text)
    return (_METRES[unit[1].lower()] if unit else 1.0) * (
        math.sqrt(2) if _words("h_?rms").search(text) else 1
    )


def stated_period_kind(texts: Iterable[str]) -> PeriodKind | None:
    """From the first text that names a kind. None if there is none, or it names several."""
    for text in texts:
        if re.search(r"[(\[](?:hz|rad/s)[)\]]", text, re.IGNORECASE):
            raise InputError("an axis is a frequency. Give it as periods in s.")
        if kinds := [kind for kind, pattern in _PERIODS.items() if pattern.search(text)]:
            return kinds[0] if len(kinds) == 1 else None
    return None


def stated_unit(texts: Iterable[str]) -> tuple[MatrixUnit, float] | None:
    """The values' unit, and what to multiply them by to be in it. The "750 kW" of a title says nothing."""
    efficiency = False
    for whole in texts:
        text = _QUANTITY.sub("", _RATING.sub("", whole))
        other = _NOT_OUTPUT.search(re.sub("(?i)relative capture width", "", text))
        power = None if other and "/" in other[0] else _words(_POWER).search(text)
        if other and not power:
            raise InputError(
                f"its title says “{other[0]}”, so it is neither a device's power nor its efficiency. "
                "Convert it to kW or to a capture-width ratio, and say so in the title."
            )
        if power:
            return "kW", _KILOWATTS[power[1].lower()]
        if "%" in text or _words("per ?cent(?:age)?").search(text):
            return "%", 1.0
        efficiency |= bool(_EFFICIENCY.search(text))
    return ("ratio", 1.0) if efficiency else None


def stated_rating(texts: Iterable[str], decimal: str) -> float | None:
    """In kW."""
    match = next(filter(None, map(_RATING.search, texts)), None)
    if match is None or not (unit := match[1] or match[3]):
        return None
    return (to_number(match[2], decimal) or 0.0) * _KILOWATTS[unit.lower()] or None


def stated_width(texts: Iterable[str], decimal: str) -> float | None:
    return _first_number(_WIDTH, texts, decimal) or None


def states_wells_turbine(texts: Iterable[str]) -> bool:
    return any(map(_WELLS.search, texts))


def stated_damping(texts: Iterable[str], decimal: str) -> float | None:
    return _first_number(_DAMPING, texts, decimal)


def _first_number(pattern: re.Pattern[str], texts: Iterable[str], decimal: str) -> float | None:
    match = next(filter(None, map(pattern.search, texts)), None)
    return None if match is None else to_number(match[1], decimal)

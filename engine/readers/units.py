"""The units, direction conventions and time zones that files use, and conversion from them."""

import math
import re
import zoneinfo

import numpy as np

from engine.arrays import Floats, Times
from engine.errors import InputError
from engine.readers.options import CONVENTIONS
from engine.waves.states import QUANTITIES

# Our unit → the units that convert to it, each with its factor. Frequencies are inverted.
_FACTORS = {
    "m": {
        "m": 1.0,
        "cm": 0.01,
        "mm": 0.001,
        "dm": 0.1,
        "ft": 0.3048,
        "in": 0.0254,
        "yd": 0.9144,
        "fathom": 1.8288,
    },
    "s": {"s": 1.0, "0.1 s": 0.1, "Hz": 1.0, "mHz": 1000.0, "rad/s": 2 * math.pi},
    "degree": {"degree": 1.0, "rad": 180 / math.pi},
    "kW/m": {"kW/m": 1.0, "W/m": 0.001, "MW/m": 1000.0},
    "1": {"1": 1.0},
}
_SPELLINGS = {
    "m": r"m|met(er|re|ro)s?|mts?",
    "cm": r"cms?|(0[.,]01|1/100)m|m[x*×]100|centimet(er|re|ro)s?",
    "mm": r"mm|mill?imet(er|re|ro)s?",
    "dm": r"dm|(0[.,]1|1/10)m|m[x*×]10|decimet(er|re|ro)s?",
    "ft": r"ft|feet|foot|pies|pes|pieds",
    "in": r"in|inch(es)?|pulgadas|polegadas|pouces",
    "yd": r"yds?|yards?",
    "fathom": r"fathoms?|ftm|brazas|brasses",
    "0.1 s": r"(0[.,]1|1/10)s(ec)?|s(ec)?[x*×]10",
    "mHz": r"mhz",
    "s": r"s|secs?|seconde?s?|segs?|segundos?",
    "Hz": r"hz|hertz|1/s|s\^?-1|s\*\*-1",
    "rad/s": r"rad/s(ec)?|rads\^?-1",
    "degree": r"[°º]\w{0,2}|(degs?|degr|degrees?|degres?|"
    r"grados?|graden|grad[io]|graus?|d\.n)[_,]?(t?n?|m|true\w*|mag\w*)?",
    "rad": r"rad|radian(e?s|os)?",
    "kW/m": r"kw/m|kw_m|kw\.?m\^?-1",
    "W/m": r"w/m|w_m|w\.?m\^?-1|w\.?m\*\*-1",
    "MW/m": r"mw/m",
}
_ZONE_HOURS = {
    **dict.fromkeys(("UTC", "GMT", "UT", "TU", "Z"), 0.0),
    **{"AEST": 10, "ACST": 9.5, "AWST": 8, "NZST": 12, "JST": 9, "KST": 9, "HST": -10, "BRT": -3},
    **{"WET": 0, "WEST": 1, "BST": 1, "CET": 1, "CEST": 2, "AEDT": 11, "NZDT": 13, "SAST": 2},
    **{"EST": -5, "EDT": -4, "PST": -8, "PDT": -7, "AKST": -9, "AKDT": -8, "EET": 2, "EEST": 3},
}
_OFFSET = re.compile(r"(?:UTC|GMT)?\s*([-+]?)\s*(\d{1,2})(?::?(\d\d)|(\.\d+))?", re.ASCII)


def units_of(quantity: str) -> list[str]:
    """The units that a quantity may be read in, ours first."""
    return list(_FACTORS[QUANTITIES[quantity].unit])


def known_unit(text: str) -> str | None:
    """The unit that `text` spells, such as "ft" for "Feet"."""
    squeezed = "".join(text.casefold().split()).strip("[]().").translate(str.maketrans("éèêí", "eeei"))
    return next((unit for unit, pattern in _SPELLINGS.items() if re.fullmatch(pattern, squeezed)), None)


def unit_among(quantity: str, text: str) -> str:
    """A unit of `quantity` that is one of the words of `text`. "in" is too common a word to count."""
    units = (known_unit(word) for word in re.findall(r"[^\W\d_]+", text) if word.casefold() != "in")
    return next((unit for unit in units if unit in units_of(quantity)), "")


def metres_in(text: str) -> float:
    """The metres in the unit of length that `text` mentions; 1 if it mentions none."""
    return _FACTORS["m"][unit_among("hs", text) or "m"]


def in_our_unit(quantity: str, values: Floats, unit: str) -> Floats:
    factors = _FACTORS[QUANTITIES[quantity].unit]
    spelled = unit if unit in factors else known_unit(unit)
    if spelled not in factors:
        raise InputError(f'{QUANTITIES[quantity].label} cannot be in "{unit}". Use {", ".join(factors)}.')
    with np.errstate(divide="ignore", over="ignore"):
        if spelled in ("Hz", "mHz", "rad/s"):
            return factors[spelled] / values
        return values if factors[spelled] == 1 else values * factors[spelled]


def coming_from(degrees: Floats, convention: str) -> Floats:
    """Directions in one of `CONVENTIONS` as bearings that the waves come from, in [0, 360)."""
    if convention not in CONVENTIONS:
        raise InputError(f'"{convention}" is no direction convention. Use {", ".join(CONVENTIONS)}.')
    sign, turn = {"from": (1, 0), "to": (1, 180), "cartesian": (-1, 270), "cartesian-from": (-1, 90)}[
        convention
    ]
    bearings = sign * degrees + turn
    outside = (bearings < 0) | (bearings >= 360)
    bearings[outside] = bearings[outside] % 360 % 360  # twice: a tiny negative angle rounds up to 360
    return bearings


def zone_offset(zone: str) -> int | None:
    """Seconds ahead of UTC of a zone that has no summer time: "UTC+10", "-3", "AEST"."""
    text = zone.strip().upper().replace("−", "-")
    if text in _ZONE_HOURS:
        return round(3600 * _ZONE_HOURS[text])
    if not (match := _OFFSET.fullmatch(text)):
        return None
    hours = int(match[2]) + int(match[3] or 0) / 60 + float(match[4] or 0)
    return round(3600 * hours) * (-1 if match[1] == "-" else 1) if hours <= 14 else None


def to_utc(time: Times, zone: str) -> Times:
    """Local times as UTC. An hour that the clocks skipped becomes NaT."""
    if (offset := zone_offset(zone)) is not None:
        return time - np.timedelta64(offset, "s") if offset else time
    try:
        rules = zoneinfo.ZoneInfo(zone.strip())
    except (zoneinfo.ZoneInfoNotFoundError, ValueError, OSError) as error:
        raise InputError(
            f'"{zone}" is no time zone. Write it as UTC+10, UTC-3:30 or Europe/Lisbon.'
        ) from error
    import pandas as pd

    local = pd.DatetimeIndex(time)
    newest_first = len(local) > 1 and local[0] > local[-1]
    summer = ~local.duplicated(keep="last" if newest_first else "first")
    aware = local.tz_localize(rules, ambiguous=summer, nonexistent="NaT")
    return aware.tz_convert(None).to_numpy().astype("datetime64[s]")

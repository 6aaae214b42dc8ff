"""A grid as a bathymetry file gives it, before its sign and units are settled."""

import re
from dataclasses import dataclass

import numpy as np

from engine.arrays import Floats
from engine.errors import InputError
from engine.nearshore.bathymetry import Positive

MOST_NODES = 16_000_000

X_NAMES = ("lon", "longitude", "long", "lng", "x", "easting", "east", "xc", "utmx")
Y_NAMES = ("lat", "latitude", "y", "northing", "north", "yc", "utmy")
DEGREE_NAMES = ("lon", "longitude", "long", "lng", "lat", "latitude")

_HIGHEST_RELIEF = 11_100.0  # m; anything larger is a code for no data
_SMALL_CODES = (99.0, 99.9, 99.99, 999.0, 999.9, 999.99, 8888.0, 9999.9, 9999.99)
_FEW_LEVELS = 5  # a made-up bed of so few depths may really be flat at 99 m
_LARGE_CODES = (9999.0, 32767.0, 32768.0, 99999.0, 999999.0)
_LENGTHS = {  # a unit as it is written → metres
    r"km|kilomet(?:er|re)s?": 1000.0,
    r"cm|centimet(?:er|re)s?": 0.01,
    r"dm|decimet(?:er|re)s?": 0.1,
    r"mm|millimet(?:er|re)s?": 0.001,
    r"ftus|usft|us ft|survey f(?:oo|ee)t": 1200 / 3937,
    r"ft|f(?:oo|ee)t": 0.3048,
    r"fm|fathoms?": 1.8288,
    r"m|met(?:er|re)s?": 1.0,
}


class GridError(InputError):
    """A fault in a bathymetry file. The message lacks the file's name, which the reader puts before it."""


@dataclass(frozen=True, eq=False)
class RawGrid:
    """`values` is y × x. `positive` and `geographic` are what the file declares, if anything."""

    x: Floats
    y: Floats
    values: Floats
    positive: Positive | None = None
    geographic: bool | None = None
    notes: tuple[str, ...] = ()


def check_size(columns: int, rows: int) -> None:
    if columns < 2 or rows < 2:
        raise GridError(f"the grid has {columns} × {rows} nodes, and needs at least 2 × 2.")
    if columns * rows > MOST_NODES:
        raise GridError(
            f"the grid has {columns:,} × {rows:,} nodes, over the limit of {MOST_NODES:,}. "
            "Cut out the area round the site."
        )


def measured(values: Floats) -> Floats:
    """In single precision, with NaN for the usual codes for no data."""
    size = np.abs(values)
    possible = (size < _HIGHEST_RELIEF) & (size != 9999.0)
    return _without_lone_codes(np.where(possible, values, np.nan).astype(np.float32))


def _without_lone_codes(values: Floats) -> Floats:
    """NaN for -99, 999 and the like, where they are at an end of the range and far from every other value."""
    for sign in (1, -1):
        signed = sign * values
        end = np.nanmax(signed, initial=0.0)
        if np.isclose(end, _SMALL_CODES, rtol=1e-6).any():
            others = signed[signed < end]
            if (
                others.size
                and others.max() < 0.8 * end
                and len(np.unique(others[:: others.size // 5000 + 1])) > _FEW_LEVELS
            ):
                values = np.where(signed == end, np.float32(np.nan), values)
    return values


def in_metres(values: Floats, unit: str) -> Floats:
    """Codes for no data are found first: once converted, -9999 ft would pass for a depth."""
    size = metres_in(unit) or 1.0
    if size == 1.0:
        return values
    return np.where(np.isin(np.abs(values), _LARGE_CODES), np.nan, _without_lone_codes(values)) * size


def metres_in(text: str) -> float | None:
    """The length unit that a heading or an attribute names, if any."""
    words = " ".join(re.findall(r"[^\W\d_]+", text.casefold()))
    return next((size for unit, size in _LENGTHS.items() if re.search(rf"\b(?:{unit})\b", words)), None)


def sign_of_name(name: str) -> Positive | None:
    """What a variable's or a file's name says of its sign."""
    if re.search(r"elev|height|altitude|gebco|etopo|emodnet", name, re.IGNORECASE):
        return "up"
    return "down" if "depth" in name.casefold() else None


def first_word(heading: str) -> str:
    """`Longitude (deg)` and `x_m` as `longitude` and `x`."""
    found = re.search(r"[^\W\d_]+", heading.casefold())
    return found.group() if found else ""

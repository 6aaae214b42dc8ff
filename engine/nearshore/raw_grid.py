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
    return np.where((size < _HIGHEST_RELIEF) & (size != 9999.0), values, np.nan).astype(np.float32)


def sign_of_name(name: str) -> Positive | None:
    """What a variable's or a file's name says of its sign."""
    if re.search(r"elev|height|altitude|gebco|etopo|emodnet", name, re.IGNORECASE):
        return "up"
    return "down" if "depth" in name.casefold() else None


def first_word(heading: str) -> str:
    """`Longitude (deg)` and `x_m` as `longitude` and `x`."""
    found = re.search(r"[^\W\d_]+", heading.casefold())
    return found.group() if found else ""

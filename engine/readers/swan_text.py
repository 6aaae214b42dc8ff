"""What SWAN's text files share: Fortran numbers, time stamps, points, and the deck that made them."""

import math
import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import islice

import numpy as np

from engine.arrays import Floats, Mask, Times
from engine.errors import InputError
from engine.readers.data_file import DataFile
from engine.readers.points import Point, PointQuestion
from engine.waves.constants import GRAVITY, SEA_WATER_DENSITY
from engine.waves.directions import wrap_difference

STATIONARY_TIME = np.datetime64("2000-01-01", "s")
STATIONARY = "A stationary run has no times. Its one sea state is dated 1 January 2000."
_BARE_EXPONENT = re.compile(r"(?<=\d)(?=[-+]\d{3}$)")  # Fortran drops the E of 0.1E-100
_LARGEST_DECK_BYTES = 2**20
_MOST_DECKS = 200


def fortran_numbers(words: Sequence[str]) -> Floats:
    """A field that overflowed, written as stars, is NaN. Raises ValueError for any other word."""
    try:
        return np.array(words, dtype=float)
    except ValueError:
        mended = [_BARE_EXPONENT.sub("E", word.upper().replace("D", "E").replace(",", ".")) for word in words]
        return np.array([word if word.strip("*") else "nan" for word in mended], dtype=float)


def civil_times(
    year: Floats, month: Floats, day: Floats, hour: Floats, minute: Floats, second: Floats
) -> Times:
    """NaT where the parts make no date."""
    parts = np.array([year, month, day, hour, minute, second])
    lowest, highest = np.array([[1, 1, 1, 0, 0, 0], [9999, 12, 31, 24, 59, 60]])[:, :, None]
    valid = np.all((parts >= lowest) & (parts <= highest), axis=0)
    whole = np.where(valid, parts, 1).astype(np.int64)
    months = ((whole[0] - 1970) * 12 + whole[1] - 1).astype("datetime64[M]")
    days = months.astype("datetime64[D]") + (whole[2] - 1).astype("timedelta64[D]")
    times = days + (whole[3] * 3600 + whole[4] * 60 + whole[5]).astype("timedelta64[s]")
    return np.where(valid & (days.astype("datetime64[M]") == months), times, np.datetime64("NaT", "s"))


def swan_times(stamps: Floats) -> Times:
    """From YYYYMMDD.HHMMSS, read as numbers."""
    digits = np.rint(np.where(np.abs(stamps) < 1e8, stamps, 0.0) * 1e6)
    return civil_times(digits // 1e10, *(digits // 10**power % 100 for power in (8, 6, 4, 2, 0)))


def swan_points(places: Floats, spherical: bool, depths: Floats | None = None) -> list[Point]:
    """A point for each (x, y). It answers to its place in the list, from 1, and to its coordinates."""
    points = []
    for number, (x, y) in enumerate(places.tolist(), 1):
        depth = None if depths is None else round(float(depths[number - 1]), 4) or None
        aliases = (str(number), f"point {number}")
        if not math.isfinite(x + y):
            points.append(Point(aliases[1], depth=depth, aliases=aliases))
        elif spherical and abs(y) <= 90:
            points.append(
                Point(f"Xp {x:.10g}, Yp {y:.10g}", y, float(wrap_difference(x).round(6)), depth, aliases)
            )
        else:
            points.append(
                Point(f"Xp {x:.10g}, Yp {y:.10g}", None, None, depth, (*aliases, f"{x:.10g},{y:.10g}"))
            )
    return [replace(points[0], name="")] if len(points) == 1 else points


def refuse_dry(file_name: str, points: Sequence[Point], places: Floats, wet: Mask, chosen: int) -> None:
    """Raise if the chosen point never has waves, offering the nearest that does. `places` are (x, y)."""
    if wet[chosen]:
        return
    if not wet.any():
        raise InputError(f"{file_name} holds no waves: every point is dry or outside the model's grid.")
    with np.errstate(all="ignore"):
        distance = np.nan_to_num(np.hypot(*(places - places[chosen]).T))
    nearest = int(np.flatnonzero(wet)[np.argmin(distance[wet])])
    raise PointQuestion(
        f"{file_name}: {points[chosen].name} is on land or outside the model's grid. "
        f"The nearest wet point is {points[nearest].name}.",
        [point for point, has_waves in zip(points, wet, strict=True) if has_waves],
        suggestion=str(nearest + 1),
    )


@dataclass(frozen=True)
class Deck:
    """What a command file says about one of its outputs that the output itself does not."""

    name: str
    words: tuple[str, ...]  # those that follow the output's file name
    convention: str
    specific_weight: float  # ρ g
    true_energy: bool  # INRHOG=1: transport is in W/m


def find_deck(file: DataFile) -> Deck | None:
    """The command file in the same folder that writes this file, if there is one."""
    if file.path is None:
        return None
    output = re.compile(
        rf"^\s*(?:TAB|SPEC)\w*\s.*'(?:[^']*[/\\])?{re.escape(file.path.name)}'(.*)", re.I | re.M
    )
    folder = file.path.parent
    with suppress(OSError):
        for path in (folder / "INPUT", *sorted(islice(folder.glob("*.[sS][wW][nN]"), _MOST_DECKS))):
            if path.is_file() and path.stat().st_size < _LARGEST_DECK_BYTES:
                text = re.sub(r"\$[^$\n]*\$?|!.*", "", path.read_text("latin-1"))
                text = re.sub(r"[&_] *\n", " ", text)
                if command := output.search(text):
                    return _deck(path.name, command[1], text)
    return None


def _deck(name: str, words: str, text: str) -> Deck:
    settings = " ".join(re.findall(r"^\s*SET\b(.*)", text.upper(), re.M))
    rho = re.search(r"\bRHO\s*=\s*(\d{3,4}\.?\d*)", settings)
    return Deck(
        name,
        tuple(words.upper().replace(",", " ").split()),
        "from" if re.search(r"\bNAUT", settings) else "cartesian",
        (float(rho[1]) if rho else SEA_WATER_DENSITY) * GRAVITY,
        bool(re.search(r"INRHOG\s*=\s*1", settings)),
    )

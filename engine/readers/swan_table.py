"""SWAN's TABLE output: with or without a header, stationary or not, one point or many in turn."""

import re
from collections import Counter
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from engine.arrays import Floats, Indices, Times
from engine.errors import InputError
from engine.progress import Progress, silent
from engine.readers.data_file import DataFile
from engine.readers.limits import check_records
from engine.readers.netcdf_names import known_kind
from engine.readers.options import IGNORE, NO_OPTIONS, ImportOptions, NoWaveData, Preview, Question
from engine.readers.points import choose_points
from engine.readers.reading import Reading
from engine.readers.swan_text import (
    STATIONARY,
    STATIONARY_TIME,
    Deck,
    find_deck,
    fortran_numbers,
    refuse_dry,
    swan_points,
    swan_times,
)
from engine.readers.units import coming_from
from engine.waves.constants import GRAVITY, SEA_WATER_DENSITY
from engine.waves.directions import wrap_difference
from engine.waves.states import QUANTITIES

# Names that only SWAN uses, each with its role and a rank below the better names for that role.
_ROLES = {
    "time": ("time", 0), "xp": ("x", 0), "yp": ("y", 0),
    "depth": ("depth", 0), "dep": ("depth", 0), "botlev": ("depth", 1),
    "rtm_10": ("te", 90), "rtm01": ("tm01", 90), "period": ("tm01", 91), "rper": ("tm01", 92),
    "hswell": ("swell_hs", 0), "x-transp": ("x_transport", 0), "y-transp": ("y_transport", 0),
}  # fmt: skip
# How a deck's keywords start → the columns that they write. The first match counts.
_KEYWORDS = {
    "TIME": "Time", "XP": "Xp", "YP": "Yp", "DEP": "Depth", "BOTL": "Botlev", "HSWE": "Hswell", "HS": "Hsig",
    "TMM10": "Tm_10", "TM01": "Tm01", "TM02": "Tm02", "RTP": "RTpeak", "TPS": "TPsmoo", "PER": "Period",
    "DIR": "Dir", "PDI": "PkDir", "TRA": "X-Transp Y-Transp", "VEL": "X-Vel Y-Vel", "WIND": "X-Windv Y-Windv",
    "FOR": "X-WForce Y-WForce",
}  # fmt: skip
_EXCEPTIONS = (-9.0, -99.0, -999.0)
_ABSURD = 1e9  # beyond any time, coordinate or transport: only damage gives it
_BARE_ROW = re.compile(r"\s*(\d{8}\.\d{6})?(\s*-?0[.,]\d{4}E[-+]\d\d){2,}\s*")
_PREVIEW_ROWS = 30


@dataclass(frozen=True, eq=False)
class SwanTable:
    """The rows of a table. `fields` are in our units, NaN for exception values, in `convention`."""

    time: Times | None
    x: Floats | None
    y: Floats | None
    spherical: bool
    depth: Floats | None
    fields: dict[str, Floats]
    convention: str
    guesses: dict[str, str]
    warnings: list[str]
    preview: Preview
    unreadable: int  # lines


def recognises(file: DataFile) -> bool:
    lines = [line for line in file.head_lines[:20] if line.strip()]
    comments = " ".join(line for line in lines if line.lstrip().startswith("%"))
    headed = "SWAN version" in comments or bool(re.search(r"\bHsig\b.*\[m\]", comments))
    return headed or (bool(lines) and all(_BARE_ROW.fullmatch(line) for line in lines[:2]))


def read(file: DataFile, options: ImportOptions, progress: Progress) -> list[Reading]:
    table = read_columns(file, progress, options)
    of_row, first_rows = _points_of_rows(table)
    count, nowhere = len(first_rows), np.full(len(of_row), np.nan)
    places = np.stack([nowhere if axis is None else axis for axis in (table.x, table.y)], axis=1)[first_rows]
    wet = np.bincount(of_row, ~np.isnan(table.fields["hs"]), count) > 0
    depth = nowhere if table.depth is None else table.depth
    under_water = (depth > 0) & (depth < 1e5)
    sums = np.bincount(of_row, np.where(under_water, depth, 0), count)
    points = swan_points(
        places, table.spherical, sums / np.maximum(np.bincount(of_row, under_water, count), 1)
    )
    readings = []
    for index in choose_points(file.name, points, options.points):
        if "all" in options.points and wet.any() and not wet[index]:
            continue
        refuse_dry(file.name, points, places, wet, index)
        rows = np.flatnonzero(of_row == index)
        hourly = STATIONARY_TIME + np.arange(len(rows)) * np.timedelta64(3600, "s")
        undated = (
            STATIONARY if len(rows) == 1 else "The table has no times. Its rows are dated hourly from 2000."
        )
        readings.append(
            Reading(
                "SWAN table",
                hourly if table.time is None else table.time[rows],
                {name: values[rows] for name, values in table.fields.items()},
                points[index],
                convention=table.convention,
                dropped=Counter({"unreadable line": table.unreadable}),
                warnings=table.warnings + [undated] * (table.time is None),
                guesses=dict(table.guesses),
                preview=table.preview,
            )
        )
    return readings


def _points_of_rows(table: SwanTable) -> tuple[Indices, Indices]:
    """Each row's point, numbered in the file's order, and each point's first row."""
    count = len(table.fields["hs"])
    if table.x is not None and table.y is not None:
        key = np.nan_to_num(table.x) + 1j * np.nan_to_num(table.y)
    elif table.time is None:
        key = np.arange(count)
    else:  # the points follow one another within each time
        starts = np.flatnonzero(np.r_[True, table.time[1:] != table.time[:-1]])
        lengths = np.diff(starts, append=count)
        key = np.arange(count) - np.repeat(starts, lengths)
        key = np.minimum(key, np.bincount(lengths).argmax() - 1 if len(starts) > 2 else count)
    _, first, of_row = np.unique(key, return_index=True, return_inverse=True)
    return np.argsort(np.argsort(first))[of_row], np.sort(first)


def read_columns(
    file: DataFile, progress: Progress = silent, options: ImportOptions = NO_OPTIONS
) -> SwanTable:
    deck = find_deck(file)
    top = [line.split() for line in file.head_lines[:200] if line.strip() and line.lstrip()[0] != "%"]
    if not top:
        raise InputError(f"{file.name} has no rows below its header. The SWAN run may have stopped early.")
    width = Counter(map(len, top)).most_common(1)[0][0]
    names, units, warnings = _header(file, deck, top[0], width)
    roles = _roles(names, options)
    shown = {name: role for role, name in roles.items() if role in ("time", *QUANTITIES)}
    preview = Preview(names, shown, top[:_PREVIEW_ROWS])
    if "hs" not in roles:
        if units:
            raise NoWaveData(f"{file.name} has no wave height. Add HSIGN to the TABLE command.")
        text = f"{file.name} is a SWAN table without a header. Which columns are Hs and the period?"
        question = Question(text, "columns", example='"column 5=hs" --column "column 6=te"')
        question.preview = preview
        raise question
    values, unreadable = _rows(file, width, progress)
    if (absurd := np.abs(values) >= _ABSURD).any():
        values[absurd] = np.nan
        warnings.append(
            f"{absurd.sum():,} values are absurdly large, and count as missing: the file is damaged."
        )
    columns = {role: values[:, names.index(name)] for role, name in roles.items()}
    fields = {
        role: np.where(np.isin(column, _EXCEPTIONS), np.nan, column)
        for role, column in columns.items()
        if role in QUANTITIES
    }
    if roles.get("tm01", "").lower() == "period" and "Period" not in options.columns:
        warnings.append("“Period” is taken as Tm01, which it is unless the run set another power for PER.")
    convention = deck.convention if deck else ""
    if "x_transport" in columns and "y_transport" in columns:
        east, north = columns["x_transport"], columns["y_transport"]
        in_watts = "W" in units[roles["x_transport"]] if units else bool(deck and deck.true_energy)
        weight = 1.0 if in_watts else deck.specific_weight if deck else SEA_WATER_DENSITY * GRAVITY
        flux = np.where(np.isnan(fields["hs"]), np.nan, np.hypot(east, north) * weight / 1000)
        fields |= {"power": fields.get("power", flux), "net_power": flux}
        warnings.append(
            "The file's power is SWAN's net transport, which is less than the power from all sides."
        )
        convention = _convention_of_transport(fields.get("direction"), east, north) or convention
    guesses = {}
    if "direction" in fields and not convention and not options.convention:
        guesses["convention"] = (
            "A SWAN table does not state its direction convention. Directions are taken as nautical (coming "
            "from, clockwise from north): if the run did not SET NAUTICAL, choose Cartesian."
        )
    return SwanTable(
        swan_times(columns["time"]) if "time" in columns else None,
        columns.get("x"),
        columns.get("y"),
        units.get(roles.get("x", ""), "").startswith("deg"),
        columns.get("depth"),
        fields,
        convention or "from",
        guesses,
        warnings,
        preview,
        unreadable,
    )


def _header(
    file: DataFile, deck: Deck | None, first_row: list[str], width: int
) -> tuple[list[str], dict[str, str], list[str]]:
    """The names of the columns, their units if there is a header, and what was assumed."""
    comments = [line.strip(" \t%") for line in file.head_lines[:30] if line.lstrip().startswith("%")]
    comments = [line for line in comments if line.strip()]
    for above, line in pairwise(comments):
        if line.startswith("["):
            names, units = above.split(), re.findall(r"\[([^\]]*)\]", line)
            if len(names) != width:
                raise InputError(
                    f"{file.name} names {len(names)} columns but its rows have {width}. It may be cut short."
                )
            return names, dict(zip(names, units + [""] * width, strict=False)), []
    if deck:
        names = []
        for word in deck.words:
            if word.startswith("OUT"):
                break
            names += next(
                (made for key, made in _KEYWORDS.items() if word.startswith(key)), f"({word})"
            ).split()
        if len(names) == width:
            return names, {}, [f"The table has no header: its columns are named from {deck.name} beside it."]
    names = [f"column {number + 1}" for number in range(width)]
    return ["Time", *names[1:]] if re.fullmatch(r"\d{8}\.\d{6}", first_row[0]) else names, {}, []


def _roles(names: list[str], options: ImportOptions) -> dict[str, str]:
    """Role → the best column for it."""
    chosen = {name.casefold(): role for name, role in options.columns.items()}
    ranked = []
    for number, name in enumerate(names, 1):
        role, rank = _ROLES.get(name.lower()) or known_kind(name)
        if role == "peak_direction":
            role, rank = "direction", 100
        if own := chosen.get(name.casefold()) or chosen.get(str(number)):
            role, rank = own, -1
        if role not in ("", "fp", IGNORE) and not (name.startswith("(") and rank >= 0):
            ranked.append((rank, role, name))
    return {role: name for _, role, name in sorted(ranked, reverse=True)}


def _rows(file: DataFile, width: int, progress: Progress) -> tuple[Floats, int]:
    blocks, unreadable, count = [], 0, 0
    for text in file.text_blocks(progress):
        lines = [words for line in text.split("\n") if (words := line.split()) and words[0][0] != "%"]
        rows = [words for words in lines if len(words) == width]
        if len(rows) > 1 and not text.endswith("\n") and len(lines[-1][-1]) < len(rows[-2][-1]) - 1:
            rows = rows[:-1] if rows[-1] is lines[-1] else rows  # cut off within its last number
        try:
            block = fortran_numbers([word for words in rows for word in words]).reshape(-1, width)
        except ValueError:
            block = np.array([row for row in map(_numbers_or_none, rows) if row is not None]).reshape(
                -1, width
            )
        blocks.append(block)
        unreadable += len(lines) - len(block)
        count += len(block)
        check_records(file.name, count)
    if not count:
        raise InputError(f"{file.name} has no rows of numbers below its header.")
    return np.concatenate(blocks), unreadable


def _numbers_or_none(words: list[str]) -> Floats | None:
    try:
        return fortran_numbers(words)
    except ValueError:
        return None


def _convention_of_transport(direction: Floats | None, east: Floats, north: Floats) -> str:
    """The transport vector is the same in both conventions, so it shows which one the directions use."""
    if direction is None or not (known := (np.abs(direction) <= 360) & (np.hypot(east, north) > 0)).any():
        return ""
    bearing = coming_from(np.degrees(np.arctan2(north[known], east[known])), "cartesian")
    fitting = [
        convention
        for convention in ("from", "cartesian")
        if np.median(np.abs(wrap_difference(coming_from(direction[known], convention) - bearing))) < 25
    ]
    return fitting[0] if len(fitting) == 1 else ""

"""Dates and times written as text, read a whole column at once.

Cells that differ only in their digits have one shape. Each shape is understood once, and then tells where in
all of its cells each number is.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.arrays import Indices
from engine.readers.tables.column_names import plain
from engine.readers.units import zone_offset

STAMP_TYPE = "S48"
UNREADABLE, CLOCK_ONLY, SETTLED, YEAR_LAST, ALL_SHORT = range(5)
STAMP = np.dtype([("form", "i1"), ("zoned", "?"), ("date", "i2", 3), ("seconds", "i4")])
"""`date` is year, month and day if `form` is SETTLED, and otherwise the three numbers as written."""

Stamps = NDArray[Any]
Span = tuple[int, int]

_MONTHS = (
    "jan|ene", "feb|fev", "mar", "apr|abr|avr", "ma[yi]", "jun|juin",
    "jul|juil", "aug|ago|aou", "sep|set", "o[cu]t", "nov", "de[cz]|dic",
)  # fmt: skip
_FILLERS = re.compile(r"t|h|hrs?|de|of|at|a|st|nd|rd|th|(mon|tue|wed|thu|fri|sat|sun)[a-z]*")
_CLOCK = re.compile(r"(?<![9+])(9{1,2})[:h](9{1,2})(?::(9{1,2})(?:[.,](9)9*)?)?(?!9)")
_HOUR_ONLY = re.compile(r" *(9{1,2})(99)?()() ?(?:z|h|utc|(?=[ap]m)) *(?:[ap]m *)?")
_OFFSET = re.compile(r"(?:utc|gmt)?([-+])(9{1,2}):?(99)?\W*$")
_MOST_SHAPES = 2000


class _Shape(NamedTuple):
    form: int
    date: tuple[Span | int, ...]  # a month's name is its number
    clock: tuple[Span, ...]  # hour, minute, second, tenths
    half_day: str
    offset: tuple[int, Span, Span] | int | None


@dataclass(frozen=True, eq=False)
class _Digits:
    cells: NDArray[np.uint8]

    def number(self, span: Span | int) -> Indices:
        if isinstance(span, int):
            return np.full(len(self.cells), span)
        value = np.zeros(len(self.cells), np.int32)
        for place in range(*span):
            value = value * 10 + (self.cells[:, place] - 48)
        return value


def read_stamps(cells: NDArray[np.bytes_]) -> Stamps:
    stamps = np.zeros(len(cells), STAMP)
    width = max(int(np.strings.str_len(cells).max(initial=0)), 1)
    letters = cells.astype(f"S{width}").view(np.uint8).reshape(-1, width)
    for shape, rows in _by_shape(letters):
        if understood := _understand(shape):
            stamps[rows] = _fill(understood, _Digits(letters[rows]))
    return stamps


def form_of(cell: str) -> int:
    """What kind of date or time one cell holds."""
    shape = _understand(re.sub(r"\d", "9", cell[:48], flags=re.ASCII).encode(errors="replace"))
    return shape.form if shape else UNREADABLE


def month_number(word: str) -> int:
    """1 for "January", "ene" or "janv."; 0 if the word names no month."""
    return next((number for number, start in enumerate(_MONTHS, 1) if re.match(start, plain(word))), 0)


def _by_shape(letters: NDArray[np.uint8]) -> Iterator[tuple[bytes, Indices | slice]]:
    shapes = np.where(letters - np.uint8(48) < 10, np.uint8(57), letters)
    if len(shapes) and (shapes == shapes[0]).all():
        yield shapes[0].tobytes(), slice(None)
        return
    kinds, kind, counts = np.unique(
        shapes.view(f"S{shapes.shape[1]}")[:, 0], return_inverse=True, return_counts=True
    )
    rows = np.split(np.argsort(kind, kind="stable"), np.cumsum(counts))
    for index in np.argsort(-counts)[:_MOST_SHAPES]:
        yield kinds[index], rows[index]


def _fill(shape: _Shape, digits: _Digits) -> Stamps:
    stamps = np.zeros(len(digits.cells), STAMP)
    spans: tuple[Span | int, ...] = (*shape.clock, 0, 0, 0, 0)
    hour, minute, second, tenths = map(digits.number, spans[:4])
    valid = (hour <= (12 if shape.half_day else 24)) & (minute < 60) & (second <= 60)
    if shape.half_day:
        hour = hour % 12 + (12 if shape.half_day == "pm" else 0)
    seconds = 3600 * hour + 60 * minute + second + (tenths >= 5)
    if isinstance(shape.offset, tuple):
        sign, hours, minutes = shape.offset
        seconds -= sign * (3600 * digits.number(hours) + 60 * digits.number(minutes))
    elif shape.offset:
        seconds -= shape.offset
    for place, span in enumerate(shape.date):
        stamps["date"][:, place] = digits.number(span)
    stamps["form"], stamps["seconds"], stamps["zoned"] = shape.form * valid, seconds, shape.offset is not None
    return stamps


@lru_cache(4096)
def _understand(shape: bytes) -> _Shape | None:
    # One character for each byte, so that places stay true; an accented letter is followed by padding.
    text = "".join(
        (plain(letter)[:1] or " ").ljust(len(letter.encode()), "\1" if letter.isalpha() else " ")
        for letter in shape.rstrip(b"\0").decode(errors="ignore")
    )
    text = re.sub(r"([ap])\.( ?)m\.?", lambda match: f"{match[1]}m".ljust(len(match[0])), text)
    clock: list[Span] = []
    offset: tuple[int, Span, Span] | int | None = None
    found = _CLOCK.search(text) or _HOUR_ONLY.fullmatch(text)
    zone = _OFFSET.search(text, found.end() if found else 0)
    if zone and (found or zone[1] == "+"):
        offset = (-1 if zone[1] == "-" else 1, zone.span(2), zone.span(3))
        text = text[: zone.start()]
    if found:
        clock = [found.span(group) for group in range(1, 5) if found[group]]
        blanked = re.sub(r"[ap]m|(.)", lambda match: " " if match[1] else match[0], found[0])
        text = text[: found.start()] + blanked + text[found.end() :]
    month, half_day = 0, ""
    for word in re.findall(r"[a-z]+", text.replace("\1", "")):
        if word in ("am", "pm"):
            half_day = word
        elif (ahead := zone_offset(word)) is not None:
            offset = ahead if offset is None else offset
        elif not _FILLERS.fullmatch(word):
            month = month_number(word)
            if not month:
                return None
    runs = [run.span() for run in re.finditer("9+", text)]
    if clock and not runs and not month:
        return _Shape(CLOCK_ONLY, (), tuple(clock), half_day, offset)
    form, date, rest = _date(runs, month)
    if not form or (clock and rest) or any(end - start > 2 for start, end in _pairs(rest)):
        return None
    clock = clock or _pairs(rest)
    return _Shape(form, date, tuple(clock), half_day, offset) if len(clock) <= (4 if found else 3) else None


def _date(runs: list[Span], month: int) -> tuple[int, tuple[Span | int, ...], list[Span]]:
    """The date's form and numbers, and the runs of digits that are left for the time of day."""
    lengths = [end - start for start, end in runs]
    if month and len(runs) >= 2:
        day, year = (1, 0) if lengths[0] == 4 else (0, 1)
        if lengths[day] <= 2 and lengths[year] in (2, 4):
            return SETTLED, (runs[year], month, runs[day]), runs[2:]
    elif runs and lengths[0] in (8, 10, 12, 14):
        start, end = runs[0]
        rest = [(start + 8, end)] if lengths[0] > 8 else []
        return SETTLED, ((start, start + 4), (start + 4, start + 6), (start + 6, start + 8)), rest + runs[1:]
    elif len(runs) >= 3 and lengths[1] <= 2:
        forms = {(4, 1): SETTLED, (4, 2): SETTLED, (1, 4): YEAR_LAST, (2, 4): YEAR_LAST}
        short = ALL_SHORT if (lengths[0], lengths[2]) in ((1, 2), (2, 1), (2, 2)) else UNREADABLE
        return forms.get((lengths[0], lengths[2]), short), tuple(runs[:3]), runs[3:]
    return UNREADABLE, (), []


def _pairs(runs: list[Span]) -> list[Span]:
    """Hour, minute and second from "03 30", "330" or "033000"."""
    if len(runs) != 1:
        return runs
    start, end = runs[0]
    return [(max(place - 2, start), place) for place in range(end, start, -2)][::-1]

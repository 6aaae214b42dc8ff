"""SWAN's standard spectral file, in one and two dimensions."""

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime
from itertools import chain

import numpy as np

from engine.arrays import Floats
from engine.errors import InputError
from engine.progress import Progress
from engine.readers.data_file import DataFile
from engine.readers.options import ImportOptions
from engine.readers.points import choose_points
from engine.readers.reading import Reading
from engine.readers.spectral import MOST_BANDS, Gatherer, Summary, naming, sections
from engine.readers.swan_text import (
    STATIONARY,
    STATIONARY_TIME,
    find_deck,
    fortran_numbers,
    refuse_dry,
    swan_points,
)
from engine.waves.constants import GRAVITY, SEA_WATER_DENSITY
from engine.waves.spectra import from_directional, make_spectra, spectral_fields

_HEADING = re.compile(
    r"\n[ \t]*((?:[A-Za-z$]|\d{8}\.\d{6}(?![ \t]*[-\d])|[\d/:.]{8,17}[ \t\d:]{1,40}date)[^\n]*)"
)
_SPECTRUM_WORDS = ("FACTOR", "ZERO", "NODATA", "LOCATION")
_TIME_FORMATS = ("%Y%m%d.%H%M%S", "%m/%d/%y.%H:%M:%S", "%y/%m/%d %H:%M:%S", "%y%m%d%H%M")
_EXCEPTION = -99.0

Section = tuple[str, str]


@dataclass(frozen=True, eq=False)
class _Header:
    timed: bool
    places: Floats
    spherical: bool
    frequency: Floats
    directions: Floats | None
    quantities: int  # the columns of a 1-D spectrum: density, then direction and spread
    convention: str
    weight: float  # what a density is divided by to give variance

    @property
    def size(self) -> int:
        return len(self.frequency) * (self.quantities if self.directions is None else len(self.directions))

    def summarise(self, rows: Floats) -> Summary:
        values = rows.reshape(len(rows), len(self.frequency), -1)
        if self.directions is not None:
            return from_directional(self.frequency, self.directions, values / self.weight, None)
        # A band with no energy holds the exception value.
        density = np.where(values[..., 0] == _EXCEPTION, 0.0, values[..., 0])
        density[np.all(values[..., 0] == _EXCEPTION, axis=1)] = np.nan
        spectra = make_spectra(self.frequency, density / self.weight)
        if self.quantities < 3:
            return spectra, spectral_fields(spectra)
        angle, spread = (
            np.radians(np.where(np.abs(values[..., column]) <= 360, values[..., column], np.nan))
            for column in (1, 2)
        )
        length = np.clip(1 - spread**2 / 2, 0, 1)  # Kuik's spread is √(2 (1 − length))
        return spectra, spectral_fields(spectra, length * np.cos(angle), length * np.sin(angle))


def recognises(file: DataFile) -> bool:
    first = next((line for line in file.head_lines[:5] if line.strip()), "")
    return bool(re.match(r"\s*SWAN\s+1\b", first))


def read(file: DataFile, options: ImportOptions, progress: Progress) -> list[Reading]:
    header, body = _read_header(file, sections(file, _HEADING, progress))
    points = swan_points(header.places, header.spherical)
    chosen = {
        index: Gatherer(file.name, header.size, header.summarise)
        for index in choose_points(file.name, points, options.points)
    }
    wet = np.zeros(len(points), bool)
    time: np.datetime64 = np.datetime64("NaT", "s") if header.timed else STATIONARY_TIME
    index = -1
    with naming(file.name):
        for title, text in body:
            word = title.split()[0].upper()
            if word not in _SPECTRUM_WORDS:
                if word[0].isdigit():
                    time, index = _time(title), -1
                continue
            index += 1
            if index >= len(points):
                raise InputError(f"There are more spectra than locations at {time}. A line may be lost.")
            wet[index] |= word != "NODATA"
            if index in chosen:
                chosen[index].add(time, _values(word, text, header))
        if index < 0 and not wet.any():
            raise InputError(f"{file.name} has no spectra below its header. The run may have stopped early.")
        readings = []
        for index, gatherer in chosen.items():
            if "all" in options.points and wet.any() and not wet[index]:
                continue
            refuse_dry(file.name, points, header.places, wet, index)
            kind = f"SWAN {1 if header.directions is None else 2}-D spectra"
            readings.append(gatherer.reading(kind, points[index], header.convention))
            readings[-1].warnings += [] if header.timed else [STATIONARY]
    return readings


def _time(title: str) -> np.datetime64:
    for layout in _TIME_FORMATS:
        with suppress(ValueError):
            return np.datetime64(datetime.strptime(re.split(r"\s*[a-zA-Z]", title)[0], layout), "s")
    return np.datetime64("NaT", "s")


def _values(word: str, text: str, header: _Header) -> Floats | None:
    """One spectrum, flat. None if it is cut short or unreadable."""
    if word in ("ZERO", "NODATA"):
        return np.full(header.size, 0.0 if word == "ZERO" else np.nan)
    try:
        numbers = fortran_numbers(text.split())
    except ValueError:
        return None
    if word == "FACTOR" and len(numbers):
        with np.errstate(all="ignore"):
            return numbers[0] * numbers[1:]
    return numbers


def _read_header(file: DataFile, parts: Iterator[Section]) -> tuple[_Header, Iterator[Section]]:
    found: dict[str, str] = {}
    last = ""
    for title, text in parts:
        word = title.split()[0].upper()
        if word in _SPECTRUM_WORDS or word[0].isdigit():
            parts = chain([(title, text)], parts)
            break
        if word.startswith("$"):
            found[last] = found.get(last, "") + text
        else:
            last = f"QUANT {word}" if "QUANT" in found else word
            found[last] = text

    def listed(*keywords: str, columns: int = 1) -> Floats:
        """The numbers under a keyword, after their count."""
        keyword = next((keyword for keyword in keywords if keyword in found), keywords[0])
        lines = [line.split() for line in found.get(keyword, "").split("\n") if line.strip()]
        with suppress(ValueError, IndexError):
            rows = fortran_numbers([word for line in lines[1:] for word in line[:columns]]).reshape(
                -1, columns
            )
            if len(rows) == int(lines[0][0]) > 0 and np.all(np.abs(rows) < 1e12):
                return rows
        raise InputError(
            f"{file.name}: the list under {keyword} in its header is missing, cut short or damaged."
        )

    places, frequency = listed("LOCATIONS", "LONLAT", columns=2), listed("AFREQ", "RFREQ")[:, 0]
    directions = listed("NDIR", "CDIR")[:, 0] if {"NDIR", "CDIR"} & set(found) else None
    count = found.get("QUANT", "").split()[:1]
    if (
        "ITER" in found
        or not {"QUANT VADENS", "QUANT ENDENS"} & set(found)
        or count not in (["1"], ["2"], ["3"])
    ):
        raise InputError(
            f"{file.name} holds no VaDens or EnDens spectra. It is cut short, or SWAN's test output."
        )
    if max(len(frequency), 0 if directions is None else len(directions)) > MOST_BANDS:
        raise InputError(f"{file.name} has more than the limit of {MOST_BANDS:,} frequencies or directions.")
    weight = 1.0
    if "QUANT ENDENS" in found:
        weight = deck.specific_weight if (deck := find_deck(file)) else SEA_WATER_DENSITY * GRAVITY
    convention = "cartesian" if {"CDIR", "QUANT CDIR"} & set(found) else "from"
    timed, spherical = "TIME" in found, "LONLAT" in found
    return _Header(timed, places, spherical, frequency, directions, int(count[0]), convention, weight), parts

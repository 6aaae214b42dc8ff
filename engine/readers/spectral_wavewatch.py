"""WAVEWATCH III's point spectra as text. Its NetCDF output is read as any other NetCDF file."""

import re
from contextlib import suppress
from datetime import datetime
from functools import partial

import numpy as np

from engine.arrays import Floats
from engine.errors import InputError
from engine.progress import Progress
from engine.readers.data_file import DataFile
from engine.readers.options import ImportOptions
from engine.readers.points import Point, choose_points
from engine.readers.reading import Reading
from engine.readers.spectral import MOST_BANDS, Gatherer, Summary, naming, sections
from engine.readers.swan_text import fortran_numbers
from engine.waves.spectra import from_directional

_TITLE = re.compile(r"\s*'WAVEWATCH III SPECTRA'\s+(\d{1,6})\s+(\d{1,6})\s+(\d{1,6})")
_HEADING = re.compile(r"\n[ \t]*((?:'|\d{8} +\d{6}\b)[^\n]*)")
# Latitude and longitude have two decimals, and may touch.
_STATION = re.compile(r"'([^']*)'\s*(-?\d{0,2}\.\d\d)\s*(-?\d{0,3}\.\d\d)\s*(-?\d{1,6}\.\d)")


def recognises(file: DataFile) -> bool:
    return any(_TITLE.match(line) for line in file.head_lines[:3])


def read(file: DataFile, options: ImportOptions, progress: Progress) -> list[Reading]:
    parts = sections(file, _HEADING, progress)
    title, text = next(parts, ("", ""))
    sizes, axes = _TITLE.match(title), _numbers(text)
    bands, sectors, stations = map(int, sizes.groups()) if sizes else (0, 0, 0)
    sound = 1 < min(bands, sectors) <= max(bands, sectors) <= MOST_BANDS
    if not sound or axes is None or len(axes) != bands + sectors or not np.all(np.abs(axes) < 100):
        raise InputError(f"{file.name}: its list of frequencies and directions is cut short or damaged.")

    def summarise(depth: float | None, rows: Floats) -> Summary:
        per_degree = np.radians(rows.reshape(-1, sectors, bands).swapaxes(1, 2))
        return from_directional(axes[:bands], np.degrees(axes[bands:]), per_degree, depth)

    # The stations are known only once the first time has been read, so its spectra wait as text.
    points: dict[str, Point] = {}
    chosen: dict[str, Gatherer] = {}
    waiting: list[tuple[str, np.datetime64, str]] = []
    time: np.datetime64 = np.datetime64("NaT", "s")
    with naming(file.name):
        for title, text in parts:
            if not (station := _STATION.match(title)):
                time = time if title.startswith("'") else _time(title)
                continue
            waiting.append((name := station[1].strip(), time, text))
            if not chosen:
                latitude, longitude, depth = map(float, station.groups()[1:])
                number = (str(len(points) + 1),)
                points.setdefault(
                    name, Point(name, latitude, longitude, depth if depth > 0 else None, number)
                )
                if len(waiting) < stations:
                    continue
                listed = list(points.values())
                for point in (listed[index] for index in choose_points(file.name, listed, options.points)):
                    chosen[point.name] = Gatherer(file.name, bands * sectors, partial(summarise, point.depth))
            for name, when, spectrum in waiting:
                if name in chosen:
                    chosen[name].add(when, _numbers(spectrum))
            waiting.clear()
        if not chosen:
            raise InputError(f"{file.name} ends before its first spectra are complete. It is cut short.")
        return [own.reading("WAVEWATCH III spectra", points[name], "to") for name, own in chosen.items()]


def _numbers(text: str) -> Floats | None:
    with suppress(ValueError):
        return fortran_numbers(text.split())
    return None


def _time(title: str) -> np.datetime64:
    with suppress(ValueError):
        return np.datetime64(datetime.strptime(" ".join(title.split()[:2]), "%Y%m%d %H%M%S"), "s")
    return np.datetime64("NaT", "s")

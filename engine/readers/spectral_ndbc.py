"""NDBC's spectral density files: historical (frequencies in the header) and real-time (in every row).

Directions and spreads come in four more files of the same form, which count when opened with the densities.
"""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from engine.arrays import Floats, Times
from engine.errors import InputError
from engine.progress import Progress
from engine.readers.data_file import DataFile
from engine.readers.options import ImportOptions, NoWaveData
from engine.readers.points import Point
from engine.readers.reading import Bands, Reading
from engine.readers.spectral import INCOMPLETE, check_densities, naming
from engine.readers.swan_text import civil_times, fortran_numbers
from engine.waves.spectra import buoy_fields, make_spectra, polar_moments, spectral_fields

_HEADER = re.compile(
    r"#?\s*(?:YY|YYYY|yr)\s+(?:MM|mo)\s+(?:DD|dy)\s+(?:hh|hr)\s+(?P<minute>(?:mm|mn)\s+)?"
    r"(?:(?P<frequencies>(?:\d?\.\d+\s*){4,})$|(?P<separation>Sep_Freq)?[\s<]*(?P<kind>[a-z]+\d?)_1\s*\(freq)",
    re.IGNORECASE,
)
_FILE_NAME = re.compile(r"([a-z0-9]{5})(?:([wdijk])\d{4}|\.data_spec|\.sw)", re.IGNORECASE)
_KIND_OF_LETTER = {"w": "spec", "d": "alpha1", "i": "alpha2", "j": "r1", "k": "r2"}
_MISSING = 999.0
_CENTURY_TURN = 70  # NDBC's two-digit years run from the 1970s to 1998


def _spaced(text: str) -> str:
    """Rows with spaces between their numbers, however a spreadsheet has saved them."""
    separated = ";" in text or "\t" in text or ("." not in text and " " in text.strip())
    return text.replace(",", "." if separated else " ").translate({ord(";"): " ", ord('"'): " "})


def _header(file: DataFile) -> re.Match[str] | None:
    matches = (_HEADER.match(_spaced(line).strip()) for line in file.head_lines[:10] if len(line) < 20_000)
    return next(filter(None, matches), None)


def recognises(file: DataFile) -> bool:
    return _header(file) is not None


def read(file: DataFile, options: ImportOptions, progress: Progress) -> list[Reading]:
    header = _header(file)
    assert header is not None
    name = _FILE_NAME.match(file.name)
    kind = (header["kind"] or _KIND_OF_LETTER.get(str(name and name[2]).lower(), "")).lower() or _guess_kind(
        file
    )
    clock = 5 if header["minute"] else 4
    groups: dict[tuple[str, ...], list[Floats]] = {}
    unreadable = densities = 0
    for frequencies, rows in _runs(file, header, clock, progress):
        block = _numbers(rows, clock + len(frequencies))
        unreadable += len(rows) - len(block)
        densities += block.size
        check_densities(file.name, densities)
        if len(block):
            groups.setdefault(frequencies, []).append(np.where(block == _MISSING, np.nan, block))
    if not groups:
        raise InputError(f"{file.name} has no complete row of spectral densities below its header.")
    # Spectra are kept on the commonest frequencies. Other records keep their parameters.
    tables = [
        (fortran_numbers(frequencies), np.concatenate(blocks)) for frequencies, blocks in groups.items()
    ]
    tables.sort(key=lambda table: -len(table[1]))
    tables = tables if kind == "spec" else tables[:1]
    time = _times(np.concatenate([rows[:, :clock] for _, rows in tables]))
    reading = Reading("NDBC spectral density", time, {}, Point(name[1].upper() if name else ""))
    if kind != "spec":
        frequency, values = tables[0]
        reading.bands = Bands(kind, frequency, values[:, clock:])
        return [reading]
    with naming(file.name):
        spectra = [make_spectra(frequency, rows[:, clock:]) for frequency, rows in tables]
    fields = [spectral_fields(own) for own in spectra]
    reading.fields = {key: np.concatenate([own[key] for own in fields]) for key in fields[0]}
    others = ((0, len(time) - len(spectra[0].density)), (0, 0))
    density = np.pad(spectra[0].density.astype(np.float32), others, constant_values=np.nan)
    reading.spectra, reading.dropped = replace(spectra[0], density=density), Counter({INCOMPLETE: unreadable})
    return [reading]


def _guess_kind(file: DataFile) -> str:
    """A renamed file of directions or spreads differs from one of densities only by its whole numbers."""
    rows = " ".join(line for line in file.head_lines[1:50] if line.strip()[:1].isdigit())
    if "." not in _spaced(rows) and len(rows.split()) > 9:
        raise NoWaveData(
            f"{file.name} holds NDBC's directions or spreads, not wave energy. Open it under its original "
            "name, together with the spectral density file, which has “w” before the year."
        )
    return "spec"


def add_directions(readings: Sequence[Reading]) -> None:
    """Give each reading of densities the directions that the others hold for its times and frequencies."""
    companions = [(other.time, other.bands) for other in readings if other.bands and other.time is not None]
    for reading in readings if companions else ():
        if not (spectra := reading.spectra) or reading.time is None or "direction" in reading.fields:
            continue
        bands: dict[str, Floats] = {}
        for time, (kind, frequency, values) in companions:
            _, ours, theirs = np.intersect1d(reading.time, time, return_indices=True)
            if len(ours) and np.array_equal(frequency, spectra.frequency):
                own = np.where(np.abs(values[theirs]) <= 360, values[theirs], np.nan)
                in_hundredths = kind.startswith("r") and np.any(own > 1)
                found = bands.setdefault(kind, np.full(spectra.density.shape, np.nan))
                found[ours] = own / 100 if in_hundredths else own
        if "alpha1" in bands:
            reading.fields = buoy_fields(spectra, polar_moments(bands), None) | reading.fields
        else:
            reading.warnings.append(
                "No directions were found for the spectra. They need the alpha1 file (“d” before the year, "
                "or .swdir) of the same times."
            )


def _runs(
    file: DataFile, header: re.Match[str], clock: int, progress: Progress
) -> Iterator[tuple[tuple[str, ...], list[list[str]]]]:
    """Runs of rows on the same frequencies, which change when a buoy's payload does."""
    frequencies = tuple((header["frequencies"] or "").split())
    skipped = 1 if header["separation"] else 0
    for text in file.text_blocks(progress):
        rows: list[list[str]] = []
        for line in text.split("\n"):
            line = _spaced(line).strip()
            words, own = line.split(), frequencies
            if not line[:1].isdigit():
                if (repeated := _HEADER.match(line[:20_000])) and repeated["frequencies"]:
                    own = tuple(repeated["frequencies"].split())
                words = []
            elif header["kind"]:
                pairs = words[clock + skipped :]
                found = tuple(word.strip("()") for word in pairs[1::2])
                cut_short = not line.endswith(")") or found == frequencies[: len(found)]
                own = frequencies if cut_short or not _are_frequencies(found) else found
                words = words[:clock] + (pairs[::2] if found == own else [])
            if own != frequencies:
                yield frequencies, rows
                frequencies, rows = own, []
            if words:
                rows.append(words)
        yield frequencies, rows


def _are_frequencies(words: tuple[str, ...]) -> bool:
    numbers = _numbers([list(words)], len(words))
    return numbers.size > 3 and bool(np.all(np.diff(numbers[0], prepend=0.0) > 0))


def _numbers(rows: list[list[str]], width: int) -> Floats:
    """The rows that have `width` numbers."""
    rows = [["nan" if word == "MM" else word for word in row] for row in rows if len(row) == width]
    try:
        return fortran_numbers([word for row in rows for word in row]).reshape(len(rows), width)
    except ValueError:
        if len(rows) == 1:
            return np.empty((0, width))
        return np.concatenate([_numbers([row], width) for row in rows])


def _times(clocks: Floats) -> Times:
    year, month, day, hour, *minute = clocks.T
    year = np.where(year < 100, year + np.where(year < _CENTURY_TURN, 2000, 1900), year)
    zero = np.zeros(len(year))
    return civil_times(year, month, day, hour, minute[0] if minute else zero, zero)

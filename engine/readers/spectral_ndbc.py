"""NDBC's spectral density files: historical (frequencies in the header) and real-time (in every row)."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from engine.arrays import Floats
from engine.errors import InputError
from engine.progress import Progress
from engine.readers.data_file import DataFile
from engine.readers.options import ImportOptions, NoWaveData
from engine.readers.reading import Reading
from engine.readers.spectral import INCOMPLETE, Summary, check_densities, joined, naming
from engine.readers.swan_text import civil_times, fortran_numbers
from engine.waves.spectra import make_spectra, spectral_fields

_HEADER = re.compile(
    r"#?\s*(?:YY|YYYY|yr)\s+(?:MM|mo)\s+(?:DD|dy)\s+(?:hh|hr)\s+(?P<minute>(?:mm|mn)\s+)?"
    r"(?:(?P<frequencies>(?:\d?\.\d+\s*){4,})$|(?P<separation>Sep_Freq)?[\s<]*(?P<kind>[a-z]+\d?)_1\s*\(freq)",
    re.IGNORECASE,
)
_COMPANION_NAME = re.compile(r"[a-z0-9]{5}[dijk]\d{4}|.*\bsw(dir2?|r[12])\b|.*\bswdir", re.IGNORECASE)
_MISSING = 999.0
_CENTURY_TURN = 70  # NDBC's two-digit years run from the 1970s to 1998


def _spaced(text: str) -> str:
    """Rows with spaces between their numbers, however a spreadsheet has saved them."""
    separated = ";" in text or "\t" in text or "." not in text
    return text.replace(",", "." if separated else " ").translate({ord(";"): " ", ord('"'): " "})


def _header(file: DataFile) -> re.Match[str] | None:
    matches = (_HEADER.match(_spaced(line).strip()) for line in file.head_lines[:10] if len(line) < 20_000)
    return next(filter(None, matches), None)


def recognises(file: DataFile) -> bool:
    return _header(file) is not None


def read(file: DataFile, options: ImportOptions, progress: Progress) -> list[Reading]:
    header = _header(file)
    assert header is not None
    _refuse_companion(file, header)
    clock = 5 if header["minute"] else 4
    groups: dict[tuple[str, ...], list[tuple[Floats, Summary]]] = {}
    unreadable = densities = 0
    with naming(file.name):
        for frequencies, rows in _runs(file, header, clock, progress):
            block = _numbers(rows, clock + len(frequencies))
            unreadable += len(rows) - len(block)
            densities += block.size
            check_densities(file.name, densities)
            if len(block):
                density = np.where(block[:, clock:] == _MISSING, np.nan, block[:, clock:])
                spectra = make_spectra(fortran_numbers(frequencies), density)
                groups.setdefault(frequencies, []).append(
                    (block[:, :clock], (spectra, spectral_fields(spectra)))
                )
    if not groups:
        raise InputError(f"{file.name} has no complete row of spectral densities below its header.")
    reading = _reading(list(groups.values()))
    reading.dropped = Counter({INCOMPLETE: unreadable})
    return [reading]


def _refuse_companion(file: DataFile, header: re.Match[str]) -> None:
    """The files of directions and spreads have the same header as the densities, but whole numbers."""
    rows = " ".join(line for line in file.head_lines[1:50] if line.strip()[:1].isdigit())
    whole_numbers = bool(rows) and "." not in _spaced(rows) and len(rows.split()) > 9
    kind = (header["kind"] or "").lower()
    if kind not in ("", "spec") or (not kind and (whole_numbers or _COMPANION_NAME.match(file.name))):
        raise NoWaveData(
            f"{file.name} holds NDBC's directions or spreads, not wave energy. Open the station's spectral "
            "density file (“w” before the year, or .data_spec), or its standard meteorological file."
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


def _reading(groups: list[list[tuple[Floats, Summary]]]) -> Reading:
    """The spectra are kept on the commonest frequencies. Other records keep their parameters."""
    groups.sort(key=lambda blocks: -sum(len(clocks) for clocks, _ in blocks))
    spectra, _ = joined(summary for _, summary in groups[0])
    blocks = [block for group in groups for block in group]
    year, month, day, hour, *minute = np.concatenate([clocks for clocks, _ in blocks]).T
    year = np.where(year < 100, year + np.where(year < _CENTURY_TURN, 2000, 1900), year)
    zero = np.zeros(len(year))
    time = civil_times(year, month, day, hour, minute[0] if minute else zero, zero)
    fields = {name: np.concatenate([own[name] for _, (_, own) in blocks]) for name in blocks[0][1][1]}
    if others := len(time) - len(spectra.density):
        density = np.pad(spectra.density, ((0, others), (0, 0)), constant_values=np.nan)
        spectra = replace(spectra, density=density)
    return Reading("NDBC spectral density", time, fields, spectra=spectra)

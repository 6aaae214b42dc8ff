"""What the readers of spectra share."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from re import Pattern

import numpy as np

from engine.arrays import Floats
from engine.errors import InputError
from engine.progress import Progress
from engine.readers.data_file import DataFile
from engine.readers.points import Point
from engine.readers.reading import Reading
from engine.waves.states import Spectra

Summary = tuple[Spectra, dict[str, Floats]]
"""Some records' frequency spectra, and the parameters worked out from them."""

BLOCK_VALUES = 500_000  # densities worked on at a time
MOST_BANDS = 5_000  # frequencies, or directions
MOST_DENSITIES = 300_000_000  # records × frequencies that are kept
INCOMPLETE = "spectrum cut short or unreadable"


@contextmanager
def naming(file_name: str) -> Iterator[None]:
    """Add the file's name to the complaints of functions that know only arrays."""
    try:
        yield
    except InputError as error:
        if file_name in str(error):
            raise
        raise InputError(f"{file_name}: {error}") from error


def check_densities(file_name: str, count: int) -> None:
    if count > MOST_DENSITIES:
        raise InputError(
            f"{file_name} holds more than the limit of {MOST_DENSITIES:,} spectral densities. "
            "Split it by years."
        )


def joined(summaries: Iterable[Summary]) -> Summary:
    """Blocks of records on the same frequencies, end to end."""
    spectra, fields = zip(*summaries, strict=True)
    # Single precision is ample for a density, and halves the project file.
    density = np.concatenate([block.density for block in spectra], dtype=np.float32)
    return replace(spectra[0], density=density), {
        name: np.concatenate([block[name] for block in fields]) for name in fields[0]
    }


def sections(file: DataFile, heading: Pattern[str], progress: Progress) -> Iterator[tuple[str, str]]:
    """Each line that `heading` finds, with the text down to the next. The pattern captures the whole line."""
    title, body = "", []
    for block in file.text_blocks(progress):
        first, *rest = heading.split(f"\n{block}")
        body.append(first)
        for next_title, text in zip(rest[::2], rest[1::2], strict=True):
            if title:
                yield title, "".join(body)
            title, body = next_title.strip(), [text]
    if title:
        yield title, "".join(body)


class Gatherer:
    """Takes one point's spectra one by one, and summarises them in blocks so that few are held whole."""

    def __init__(self, file_name: str, size: int, summarise: Callable[[Floats], Summary]) -> None:
        self._file_name, self._size, self._summarise = file_name, size, summarise
        self._times: list[np.datetime64] = []
        self._waiting: list[Floats] = []
        self._summaries: list[Summary] = []
        self._incomplete = 0

    def add(self, time: np.datetime64, values: Floats | None) -> None:
        if values is None or len(values) != self._size:
            self._incomplete += 1
            return
        self._times.append(time)
        self._waiting.append(values)
        if len(self._waiting) * self._size >= BLOCK_VALUES:
            self._flush()

    def _flush(self) -> None:
        if self._waiting:
            self._summaries.append(self._summarise(np.array(self._waiting)))
            self._waiting = []
            check_densities(self._file_name, len(self._times) * len(self._summaries[0][0].frequency))

    def reading(self, kind: str, point: Point, convention: str) -> Reading:
        self._flush()
        if not self._summaries:
            raise InputError(f"{self._file_name} has no whole spectrum at the point. It may be cut short.")
        spectra, fields = joined(self._summaries)
        time, dropped = np.array(self._times, "datetime64[s]"), Counter({INCOMPLETE: self._incomplete})
        return Reading(kind, time, fields, point, convention=convention, spectra=spectra, dropped=dropped)

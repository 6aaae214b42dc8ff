"""Finding where an Hs of 9.99 m marks missing data, without holding a whole file.

`quality.lone_nines` judges a cell by all its values in a file, but needs only three of them.
"""

from dataclasses import dataclass, field

import numpy as np

from engine.arrays import Floats
from engine.readers.quality import lone_nines

Key = tuple[int, int, int]  # a source's number, and a tile's first row and column


def _ends_in_nines(top: Floats) -> np.ndarray:
    return np.flatnonzero(np.abs(top - 9.995) < 0.01)


def peaks(hs: Floats) -> Floats:
    """Each cell's top value. Where that may be a marker: it again if it repeats, and the next highest."""
    three = np.full((3, hs.shape[1]), np.nan)
    three[0] = np.fmax.reduce(hs)
    cells = _ends_in_nines(three[0])
    at_top = hs[:, cells] == three[0, cells]
    three[1, cells] = np.where(at_top.sum(axis=0) > 1, three[0, cells], np.nan)
    three[2, cells] = np.fmax.reduce(np.where(at_top, np.nan, hs[:, cells]))
    return three


@dataclass
class Nines:
    """`markers` holds each cell's marker, or NaN. A pass that adds to it has to be made again."""

    markers: dict[Key, Floats] = field(default_factory=dict)
    _so_far: dict[Key, Floats] = field(default_factory=dict)

    def add(self, key: Key, three: Floats, last: bool) -> None:
        """Take the `peaks` of one more part of a file."""
        if key in self._so_far:
            three = peaks(np.concatenate([self._so_far.pop(key), three]))
        if not last:
            self._so_far[key] = three
            return
        for cell in _ends_in_nines(three[0]):
            if lone_nines(three[:, cell], ~np.isnan(three[:, cell])).any():
                self.markers.setdefault(key, np.full(three.shape[1], np.nan))[cell] = three[0, cell]

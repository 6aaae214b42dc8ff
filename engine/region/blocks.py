"""Cutting a hindcast into blocks of bounded size that follow the files' own chunks, and reading one."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from engine.arrays import Floats, Indices, Times
from engine.readers.merging import SAME_HS
from engine.readers.quality import possible
from engine.region.hindcast import Hindcast
from engine.region.nines import Key, peaks
from engine.region.source import Reader, Source

BLOCK_VALUES = 3_000_000  # of each quantity
_MOST_TILE_CELLS = 70_000
_MOST_FILES = 16  # in a block, so that none takes long
_LARGEST_CHUNK = 2  # blocks; a larger chunk is unpacked more than once

Tile = tuple[slice, slice]
Peaks = list[tuple[Key, Floats, bool]]  # the arguments of `Nines.add`
_Layers = list[
    tuple[Indices, Indices]
]  # records that were read, and their times in the block, with no repeats


@dataclass(frozen=True, eq=False)
class _Piece:
    """One read of one file."""

    read: Reader
    layers: _Layers
    key: Key
    markers: Floats | None
    last: bool  # of its file

    def cleaned(self, quantities: tuple[str, ...], found: Peaks) -> dict[str, Floats]:
        fields = {name: values.reshape(len(values), -1) for name, values in self.read(quantities).items()}
        for name, values in fields.items():
            np.copyto(values, np.nan, where=~possible(name, values))
        if (hs := fields.get("hs")) is not None and self.markers is not None:
            hs[hs == self.markers] = np.nan
        elif hs is not None:
            used = np.concatenate([records for records, _ in self.layers])
            found.append((self.key, peaks(hs if len(used) == len(hs) else hs[used]), self.last))
        return fields


@dataclass(frozen=True, eq=False)
class Block:
    time: Times
    cells: int
    pieces: list[_Piece]

    def read(self, quantities: tuple[str, ...]) -> tuple[dict[str, Floats], Peaks]:
        """Times × cells, cleaned and merged by the rules of `readers.quality` and `readers.merging`."""
        merged: dict[str, Floats] = {}
        found: Peaks = []
        for piece in self.pieces:
            fields = piece.cleaned(quantities, found)
            for records, times in piece.layers:
                whole = np.arange(len(self.time))
                if (
                    not merged
                    and "hs" in fields
                    and np.array_equal(records, whole)
                    and np.array_equal(times, whole)
                ):
                    merged = {name: values[: len(whole)] for name, values in fields.items()}
                else:
                    self._fill(merged, {name: values[records] for name, values in fields.items()}, times)
        return merged, found

    def _fill(self, merged: dict[str, Floats], new: dict[str, Floats], times: Indices) -> None:
        for name in {"hs", *new} - merged.keys():
            merged[name] = np.full((len(self.time), self.cells), np.nan)
        hs = merged["hs"][times]
        fresh = np.isnan(hs)
        alike = np.abs(hs - new["hs"]) <= SAME_HS if "hs" in new else ~fresh
        for name, values in merged.items():
            old = values[times]
            np.copyto(old, new.get(name, np.nan), where=fresh | (alike & np.isnan(old)))
            values[times] = old


def tiles(hindcast: Hindcast) -> list[Tile]:
    """Rectangles that cover the grid, of whole chunks where those are not too large."""
    rows, columns = hindcast.grid.shape
    source = hindcast.sources[0]
    deep, high, wide = np.minimum(source.chunks, (len(source.time), rows, columns)).tolist()
    cells = min(max(BLOCK_VALUES // deep, high * wide), _MOST_TILE_CELLS)
    width = min(columns, _whole(cells // high, wide) if high * wide <= cells else min(wide, cells))
    height = _whole(cells // width, high)
    return [
        (slice(row, min(row + height, rows)), slice(column, min(column + width, columns)))
        for row in range(0, rows, height)
        for column in range(0, columns, width)
    ]


def _whole(length: int, chunk: int) -> int:
    """As many whole chunks as fit in a length, or the length itself if none does."""
    return length // chunk * chunk or max(length, 1)


def blocks(hindcast: Hindcast, tile: Tile, markers: Mapping[Key, Floats]) -> Iterator[Block]:
    """A tile's whole record, in time order. `markers` are those of `Nines`."""
    time, cells = hindcast.time, _cells(tile)
    places = [_places(source, time) for source in hindcast.sources]
    first, last = np.array([(at[at >= 0].min(initial=len(time)), at.max()) for at in places]).T
    for start, end in pairwise(_cuts(hindcast, places, cells)):
        pieces = []
        for number in np.flatnonzero((first < end) & (last >= start)).tolist():
            key, parts = (
                (number, tile[0].start, tile[1].start),
                list(_parts(places[number] - start, end - start, cells)),
            )
            for records, layers in parts:
                read, ends = hindcast.sources[number].reader((records, *tile)), records is parts[-1][0]
                pieces.append(_Piece(read, layers, key, markers.get(key), ends and last[number] < end))
        yield Block(time[start:end], cells, pieces)


def _cells(tile: Tile) -> int:
    return math.prod(part.stop - part.start for part in tile)


def _places(source: Source, time: Times) -> Indices:
    """Where each of a file's records is in the joined times, or -1."""
    place = np.minimum(np.searchsorted(time, source.time), len(time) - 1)
    return np.where(time[place] == source.time, place, -1)


def _cuts(hindcast: Hindcast, places: list[Indices], cells: int) -> list[int]:
    """Where blocks start and end in the joined times: between chunks, and between files that are large."""
    length, steps = len(hindcast.time), max(BLOCK_VALUES // cells, 1)
    heights = [
        (at, source) for at, source in zip(places, hindcast.sources, strict=True) if "hs" in source.quantities
    ]
    chunk_starts = np.unique(
        np.concatenate([[0, length], *(at[:: source.chunks[0]] for at, source in heights)])
    )
    file_starts = np.unique([at[0] for at, _ in heights])
    large_starts = np.unique([length, *(at[0] for at, _ in heights if len(at) >= steps / 4)])
    cuts = [0]
    while (start := cuts[-1]) < length:
        later_files = file_starts[file_starts > start]
        reach = min(
            start + steps, *large_starts[large_starts > start][:1], *later_files[_MOST_FILES - 1 :][:1]
        )
        end = chunk_starts[np.searchsorted(chunk_starts, reach, "right") - 1]
        if end <= start:
            end = min(chunk_starts[chunk_starts > start][0], start + _LARGEST_CHUNK * steps)
        cuts.append(int(end))
    return cuts


def _parts(place: Indices, length: int, cells: int) -> Iterator[tuple[slice, _Layers]]:
    """The stretches of a file that hold a block's records: one, unless its times are out of order."""
    wanted = np.flatnonzero((place >= 0) & (place < length))
    longest = _LARGEST_CHUNK * max(BLOCK_VALUES // cells, 1)
    while len(wanted):
        records, wanted = np.split(wanted, [np.searchsorted(wanted, wanted[0] + longest)])
        start, end = int(records[0]), int(records[-1]) + 1
        layers: _Layers = []
        while len(records):
            times, earliest = np.unique(place[records], return_index=True)
            layers.append((records[earliest] - start, times))
            records = np.delete(records, earliest)
        yield slice(start, end), layers

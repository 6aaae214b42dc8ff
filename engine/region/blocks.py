"""Cutting a hindcast into blocks of bounded size that follow the files' own chunks, and reading one."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from engine.arrays import Floats, Indices, Times
from engine.readers.merging import _SAME_HS as SAME_HS
from engine.readers.quality import lone_nines, possible
from engine.region.hindcast import Hindcast
from engine.region.source import Reader, Source

BLOCK_VALUES = 3_000_000  # of each quantity
_MOST_TILE_CELLS = 70_000
_MOST_FILES = 16  # in a block, so that none takes long
_LARGEST_CHUNK = 2  # blocks; a larger chunk is unpacked more than once

Tile = tuple[slice, slice]


@dataclass(frozen=True, eq=False)
class _Piece:
    """One read of one file. Each layer names records of it, and their times in the block, with no repeats."""

    read: Reader
    layers: list[tuple[Indices, Indices]]
    whole_file: bool


@dataclass(frozen=True, eq=False)
class Block:
    time: Times
    cells: int
    pieces: list[_Piece]

    def read(self, quantities: tuple[str, ...]) -> dict[str, Floats]:
        """Times × cells, cleaned and merged by the rules of `readers.quality` and `readers.merging`."""
        merged: dict[str, Floats] = {}
        for piece in self.pieces:
            fields = {
                name: values.reshape(len(values), -1) for name, values in piece.read(quantities).items()
            }
            _clean(fields, piece.whole_file)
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
        return merged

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


def _clean(fields: dict[str, Floats], whole_file: bool) -> None:
    for name, values in fields.items():
        np.copyto(values, np.nan, where=~possible(name, values))
    if (hs := fields.get("hs")) is not None:
        for cell in np.flatnonzero(np.abs(np.fmax.reduce(hs) - 9.995) < 0.01):
            # A marker must repeat, but its twin may be in a part of the file that is not at hand.
            column = hs[:, cell] if whole_file else np.tile(hs[:, cell], 2)
            hs[lone_nines(column, ~np.isnan(column))[: len(hs)], cell] = np.nan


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


def blocks(hindcast: Hindcast, tile: Tile) -> Iterator[Block]:
    """A tile's whole record, in time order."""
    time = hindcast.time
    cells = _cells(tile)
    places = [_places(source, time) for source in hindcast.sources]
    first, last = np.array([(at[at >= 0].min(initial=len(time)), at.max()) for at in places]).T
    for start, end in pairwise(_cuts(hindcast, places, cells)):
        pieces = [
            piece
            for number in np.flatnonzero((first < end) & (last >= start))
            for piece in _pieces(hindcast.sources[number], places[number] - start, end - start, tile)
        ]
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


def _pieces(source: Source, place: Indices, length: int, tile: Tile) -> Iterator[_Piece]:
    wanted = np.flatnonzero((place >= 0) & (place < length))
    longest = _LARGEST_CHUNK * max(BLOCK_VALUES // _cells(tile), 1)
    while len(wanted):
        records, wanted = np.split(wanted, [np.searchsorted(wanted, wanted[0] + longest)])
        start, end = int(records[0]), int(records[-1]) + 1
        layers: list[tuple[Indices, Indices]] = []
        while len(records):
            times, earliest = np.unique(place[records], return_index=True)
            layers.append((records[earliest] - start, times))
            records = np.delete(records, earliest)
        yield _Piece(source.reader((slice(start, end), *tile)), layers, end - start == len(place))

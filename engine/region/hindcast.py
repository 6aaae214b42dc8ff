"""A gridded hindcast: files on one grid, joined into one line of times."""

from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path

import numpy as np

from engine.arrays import Floats, Times
from engine.errors import InputError
from engine.files import explain
from engine.progress import Progress, part, silent
from engine.readers import swan_table
from engine.readers.data_file import DataFile, plain_file, unpack
from engine.readers.netcdf_file import is_netcdf
from engine.readers.options import NoWaveData
from engine.region.grid import Grid
from engine.region.netcdf_grid import netcdf_source
from engine.region.source import NEEDED, Source
from engine.region.swan_blocks import is_block_text, is_matlab
from engine.region.swan_grid import block_source, table_source

NETCDF_SUFFIXES = (".nc", ".nc4", ".cdf", ".netcdf", ".nc.gz", ".zip")
SWAN_SUFFIXES = (".mat", ".blk", ".tab", ".tbl", ".dat")
_SAME_PLACE = 0.02  # of a cell


@dataclass(frozen=True, eq=False)
class Hindcast:
    sources: tuple[Source, ...]  # those with a wave height first; at a repeated time the earlier one wins
    files: tuple[Path, ...]  # that they came from
    skipped: tuple[str, ...]  # files of a folder or a zip that hold no waves

    @property
    def grid(self) -> Grid:
        return self.sources[0].grid

    @property
    def dated(self) -> bool:
        return self.sources[0].dated

    @cached_property
    def time(self) -> Times:
        """Every time at which there is a wave height, once, in order."""
        times = np.concatenate([source.time for source in self.sources if "hs" in source.quantities])
        return np.unique(times[~np.isnat(times)])

    @property
    def quantities(self) -> tuple[str, ...]:
        return tuple(name for name in NEEDED if any(name in source.quantities for source in self.sources))

    def depth(self) -> Floats | None:
        return next((source.depth() for source in self.sources if source.depth), None)


def grid_files(paths: Sequence[Path]) -> list[Path]:
    """The files, with each folder replaced by the NetCDF files in and under it, or else its SWAN files."""
    files = []
    for path in paths:
        if not path.is_dir():
            files.append(path)
            continue
        try:
            inside = sorted(each for each in path.rglob("*") if each.is_file() and each.name[0] != ".")
        except OSError as error:
            raise InputError(f"Could not read the folder {path}: {explain(error)}.") from error
        for suffixes in (NETCDF_SUFFIXES, SWAN_SUFFIXES):
            if found := [each for each in inside if each.name.lower().endswith(suffixes)]:
                files += found
                break
        else:
            raise InputError(f"The folder {path} holds no NetCDF (.nc) or SWAN files.")
    return list(dict.fromkeys(files))


@contextmanager
def open_hindcast(
    paths: Sequence[Path], period_kind: str = "", progress: Progress = silent
) -> Iterator[Hindcast]:
    """Only coordinates and times are read. Zipped files stay unpacked for the length of the block."""
    files = grid_files(paths)
    sources: list[Source] = []
    used, skipped = [], []
    with ExitStack() as closing:
        for number, path in enumerate(files):
            step = part(progress, number / len(files), (number + 1) / len(files))
            step(0.0, f"Opening {path.name}")
            members = unpack(plain_file(path))
            for member in members:
                try:
                    on_disk = closing.enter_context(member.on_disk(step)).absolute()
                    sources.append(_on_first_grid(_source(member, on_disk, period_kind, step), sources))
                    used.append(path)
                except NoWaveData:
                    if len(files) == 1 and len(members) == 1:
                        raise
                    skipped.append(member.name)
                vars(member).pop("head", None)  # its first half megabyte
        sources.sort(key=lambda source: "hs" not in source.quantities)
        hindcast = Hindcast(tuple(sources), tuple(dict.fromkeys(used)), tuple(skipped))
        _check(hindcast, files[0].name if len(files) == 1 else f"The set of {len(files)} files")
        yield hindcast


def _source(file: DataFile, path: Path, period_kind: str, progress: Progress) -> Source:
    if is_netcdf(file.head):
        return netcdf_source(path, file.name)
    if is_matlab(file) or is_block_text(file):
        return block_source(file, path, period_kind, progress)
    if swan_table.recognises(file):
        return table_source(file, progress)
    raise NoWaveData(
        f"{file.name} is not a NetCDF grid, nor SWAN block or table output with headers. Download GRIB as "
        "NetCDF; write SWAN blocks to a .mat file or with HEADER; open a buoy's file as a site."
    )


def _on_first_grid(source: Source, earlier: Sequence[Source]) -> Source:
    """The source sharing the first one's grid, so that a thousand files do not hold a thousand grids."""
    if not earlier:
        return source
    first = earlier[0]
    if not (source.dated and first.dated):
        raise InputError(
            f"{first.name} and {source.name} cannot be joined: one has no times. Open one alone."
        )
    one, other = first.grid, source.grid
    if one.shape == other.shape and one.geographic == other.geographic:
        apart = one.in_space(one.east, one.north) - one.in_space(other.east, other.north)
        if np.abs(apart).max() <= max(_SAME_PLACE * 1000 * one.cell_km, 1.0):
            return replace(source, grid=one)
    raise InputError(
        f"{source.name} is not on the same grid as {first.name}. Give files of one area and spacing only."
    )


def _check(hindcast: Hindcast, name: str) -> None:
    if "hs" not in hindcast.quantities:
        raise InputError(f"{name} has no grid of significant wave height.")
    if len(hindcast.quantities) == 1:
        raise InputError(
            f"{name} has wave heights but no period (Te, Tp, Tm01 or Tz), and wave power needs both."
        )
    if not len(hindcast.time):
        raise InputError(f"{name} has no readable times.")

"""SWAN's block and table output as a source. These files are small, and are read whole."""

from collections.abc import Mapping
from functools import partial
from pathlib import Path

import numpy as np

from engine.arrays import Floats, Indices, Times
from engine.errors import InputError
from engine.nearshore.bathymetry import fits_degrees
from engine.progress import Progress
from engine.readers.data_file import DataFile
from engine.readers.options import Question
from engine.readers.swan_table import read_columns
from engine.readers.swan_text import STATIONARY_TIME
from engine.readers.units import coming_from
from engine.region.grid import LON_LAT, Grid
from engine.region.source import NEEDED, Reader, Source, Window, check_cells, make_grid
from engine.region.swan_blocks import Block, read_blocks

_MOST_VALUES = 30_000_000


def block_source(file: DataFile, path: Path, period_kind: str, progress: Progress) -> Source:
    blocks = read_blocks(file, path, period_kind, progress)
    found, notes = blocks.by_quantity, list(blocks.notes)
    stamps = sorted({block.time for block in found["hs"]})
    shape = found["hs"][0].values.shape
    check_cells(file.name, shape[0] * shape[1])
    fields = {name: np.full((len(stamps), *shape), np.nan) for name in NEEDED if name in found}
    for name, values in fields.items():
        for block in reversed(found[name]):
            if block.time in stamps:
                values[stamps.index(block.time)] = block.values
    if "x" in found and "y" in found:
        x, y = (_positions(file.name, found[name][0]) for name in "xy")
        unit = found["x"][0].unit
        geographic = unit.startswith("deg") if unit else fits_degrees(x, y) and max(np.ptp(x), np.ptp(y)) < 60
        if geographic and not unit:
            notes.append(f"{file.name} does not give the unit of Xp and Yp. They are taken as degrees.")
        grid = _grid(file.name, x, y, bool(geographic))
    else:
        notes.append(
            f"{file.name} has no Xp and Yp, so positions are column and row numbers, with the first row at "
            "the top, and distances are unknown. Add XP YP to SWAN's BLOCK command."
        )
        rows, columns = np.arange(1.0 * shape[0])[:, None], np.arange(1.0 * shape[1])[None]
        grid = Grid(columns, rows, "", ("y", "x"), "x", "y", numbered=True)
    try:
        time = np.array(stamps, "datetime64[s]") if all(stamps) else None
    except ValueError:
        raise InputError(f"{file.name} has a block whose time is no real date.") from None
    depth = found["depth"][0].values if "depth" in found else None
    return _source(file.name, grid, time, fields, depth, notes)


def _positions(name: str, block: Block) -> Floats:
    """Text rounds positions and loses the largest, but a regular frame is a plane through the rest."""
    values, known = block.values, ~np.isnan(block.values)
    if known.all() and not block.step:
        return values
    terms = np.stack([np.ones(values.shape), *np.indices(values.shape)], axis=-1)
    fit, _, rank, _ = np.linalg.lstsq(terms[known], values[known], rcond=None)
    fit[1:][np.abs(fit[1:]) < 1e-9 * np.abs(fit[1:]).max()] = 0.0
    plane = (terms * fit).sum(axis=-1)
    slack = block.step or 1e-5 * np.abs(values[known]).max(initial=0.0)
    if rank == 3 and np.abs(plane - values)[known].max() <= slack:
        return plane
    if not known.all():
        raise InputError(
            f"{name} lacks the positions of some cells. Write Xp and Yp to a .mat file or a table."
        )
    return values


def table_source(file: DataFile, progress: Progress) -> Source:
    try:
        table = read_columns(file, progress)
    except Question:
        raise InputError(
            f"{file.name} has no header to say what it holds. Write it with HEADER, or to a .mat file."
        ) from None
    if table.x is None or table.y is None:
        raise InputError(
            f"{file.name} has no Xp and Yp, so it cannot be mapped. Add XP YP to the TABLE command."
        )
    time, moment = (None, 0) if table.time is None else np.unique(table.time, return_inverse=True)
    _, first, place = np.unique(table.y + 1j * table.x, return_index=True, return_inverse=True)
    x, y = table.x[first], table.y[first]
    shape, cell = _arrangement(x, y, first)
    records = 1 if time is None else len(time)
    check_cells(file.name, len(x))
    if records * len(x) > _MOST_VALUES:
        raise InputError(
            f"{file.name} is over the limit of {_MOST_VALUES:,} points × times. Write NetCDF instead."
        )

    def spread(column: Floats) -> Floats:
        values = np.full((records, len(x)), np.nan)
        values[np.broadcast_to(moment, place.shape)[::-1], place[::-1]] = column[::-1]  # the first stays
        return values[:, cell].reshape(records, *shape)

    fields = {name: spread(table.fields[name]) for name in NEEDED if name in table.fields}
    if "direction" in table.fields and "convention" not in table.guesses:
        fields["direction"] = coming_from(spread(table.fields["direction"]), table.convention)
    notes = [f"{table.unreadable:,} lines of {file.name} cannot be read."] * bool(table.unreadable)
    notes += [warning for warning in table.warnings if "transport" not in warning]
    depth = None
    if table.depth is not None:
        depths = spread(np.where(table.depth > 0, table.depth, np.nan))
        depth = np.nansum(depths, axis=0) / np.maximum((~np.isnan(depths)).sum(axis=0), 1)
    grid = _grid(file.name, x[cell].reshape(shape), y[cell].reshape(shape), table.spherical)
    return _source(file.name, grid, time, fields, depth, notes)


def _arrangement(x: Floats, y: Floats, first_line: Indices) -> tuple[tuple[int, int], Indices]:
    """The rows and columns that points sorted by y, then x, make up, and which point each cell is."""
    rows, columns = len(np.unique(y)), len(np.unique(x))
    if rows * columns == len(x):
        return (rows, columns), np.arange(len(x))
    written = np.argsort(first_line)
    steps = np.hypot(np.diff(x[written]), np.diff(y[written]))
    ends = np.flatnonzero(steps > 2.5 * np.median(steps)) + 1  # a turned frame is written row after row
    if len(ends) > 1 and np.array_equal([*ends, len(x)], ends[0] * np.arange(1, len(ends) + 2)):
        return (len(ends) + 1, int(ends[0])), written
    return (1, len(x)), written


def _grid(name: str, x: Floats, y: Floats, geographic: bool) -> Grid:
    names = ("longitude", "latitude") if geographic else ("x", "y")
    straight = (x == x[:1]).all() and (y == y[:, :1]).all()
    dims = ("node",) if len(x) == 1 else names[::-1] if straight else ("row", "column")
    return make_grid(name, x, y, LON_LAT if geographic else "", dims, names)


def _source(
    name: str,
    grid: Grid,
    time: Times | None,
    fields: Mapping[str, Floats],
    depth: Floats | None,
    notes: list[str],
) -> Source:
    def reader(window: Window) -> Reader:
        return partial(_copied, {key: values[window] for key, values in fields.items()})

    wet_depth = None if depth is None else lambda: np.where(depth > 0, depth, np.nan)
    times = np.array([STATIONARY_TIME]) if time is None else time
    return Source(
        name,
        "SWAN grid",
        grid,
        times,
        tuple(key for key in NEEDED if key in fields),
        reader,
        wet_depth,
        notes=tuple(notes),
        dated=time is not None,
    )


def _copied(fields: Mapping[str, Floats], wanted: tuple[str, ...]) -> dict[str, Floats]:
    return {name: values.copy() for name, values in fields.items() if name in wanted}

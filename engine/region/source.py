"""One file of a gridded hindcast, whatever its format."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from engine.arrays import Floats, Times
from engine.errors import InputError
from engine.region.grid import Grid
from engine.waves.periods import PERIOD_KINDS

NEEDED = ("hs", *PERIOD_KINDS)  # for the maps
FOR_A_SITE = (*NEEDED, "direction")
MOST_CELLS = 2_000_000

Window = tuple[slice, slice, slice]  # times, rows, columns
Reader = Callable[[tuple[str, ...]], dict[str, Floats]]
"""Gives those quantities that it has, as times × rows × columns in our units. It can be sent to a worker."""


@dataclass(frozen=True, eq=False)
class Source:
    name: str
    format: str
    grid: Grid
    time: Times  # as in the file: not sorted, and NaT where unreadable
    quantities: tuple[str, ...]
    reader: Callable[[Window], Reader]
    depth: Callable[[], Floats] | None  # rows × columns, NaN where dry
    chunks: tuple[int, ...] = (1, 1, MOST_CELLS)  # what the file can only unpack whole
    notes: tuple[str, ...] = ()
    dated: bool = True
    synthetic: bool = False


def check_cells(name: str, cells: int) -> None:
    if cells > MOST_CELLS:
        raise InputError(
            f"{name} has {cells:,} cells, over the limit of {MOST_CELLS:,}. Cut out the coast that you need."
        )


def make_grid(
    name: str, x: Floats, y: Floats, crs: str, dims: tuple[str, ...], names: tuple[str, str]
) -> Grid:
    """From coordinates that broadcast to rows × columns. Those that only repeat an axis become that axis."""
    if not (np.isfinite(x).all() and np.isfinite(y).all()):
        raise InputError(f"{name} gives no position for some of its cells, so it cannot be mapped.")
    if len(dims) == 2 and (x == x[:1]).all() and (y == y[:, :1]).all():
        x, y = x[:1], y[:, :1]
    grid = Grid(np.array(x), np.array(y), crs, dims, *names)
    if grid.geographic and (np.abs(x).max() > 540 or np.abs(y).max() > 90.01):
        raise InputError(f"{name}: the longitudes or latitudes are too large to be degrees.")
    return grid

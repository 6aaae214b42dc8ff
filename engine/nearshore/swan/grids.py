"""SWAN's grids, in metres from the south-west node of the bathymetry."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from engine.arrays import Floats
from engine.errors import InputError
from engine.nearshore.bathymetry import bilinear
from engine.nearshore.points import Place
from engine.nearshore.sea import Sea

_MOST_NODES = 250_000  # SWAN takes 4 kB for each
_MAP_NODES = 15_000
_NEST_MARGIN = 10  # cells of the outer grid round the points


@dataclass(frozen=True, eq=False)
class Grid:
    """Evenly spaced fractional columns and rows of the bathymetry."""

    sea: Sea
    columns: Floats
    rows: Floats

    def metres(self) -> tuple[Floats, Floats]:
        east, north = self.sea.bathymetry.cell_size
        return self.columns * east, self.rows * north

    def frame(self) -> str:
        """Origin, rotation, lengths and numbers of meshes, as CGRID, NGRID and FRAME take them."""
        x, y = self.metres()
        return f"{x[0]:.3f} {y[0]:.3f} 0 {x[-1] - x[0]:.3f} {y[-1] - y[0]:.3f} {len(x) - 1} {len(y) - 1}"

    def input_grid(self) -> str:
        """Origin, rotation, numbers of meshes and their sizes, as INPGRID takes them."""
        x, y = self.metres()
        return f"{x[0]:.3f} {y[0]:.3f} 0 {len(x) - 1} {len(y) - 1} {x[1] - x[0]:.6f} {y[1] - y[0]:.6f}"

    def depth(self) -> Floats:
        """At the chosen water level, rows from the south."""
        return bilinear(self.sea.depth, *np.meshgrid(self.columns, self.rows))


def outer_grid(sea: Sea, most_nodes: int = _MOST_NODES) -> Grid:
    """The bathymetry's own nodes, or fewer if it has more than `most_nodes`."""
    thinning = max(math.sqrt(sea.depth.size / most_nodes), 1.0)
    rows, columns = (np.linspace(0, count - 1, max(round(count / thinning), 3)) for count in sea.depth.shape)
    return Grid(sea, columns, rows)


def map_grid(sea: Sea) -> Grid:
    return outer_grid(sea, _MAP_NODES)


def nested_grid(outer: Grid, places: Sequence[Place], refinement: int) -> Grid:
    axes = []
    for lines, positions in (
        (outer.columns, [at.column for at in places]),
        (outer.rows, [at.row for at in places]),
    ):
        # One cell inside the outer grid where the points allow it: SWAN gives no spectra on its very edge.
        below = int(np.searchsorted(lines, min(positions), "right")) - 1
        above = int(np.searchsorted(lines, max(positions)))
        first = max(below - _NEST_MARGIN, min(below, 1))
        last = min(above + _NEST_MARGIN, max(above, len(lines) - 2))
        axes.append(np.linspace(lines[first], lines[last], (last - first) * refinement + 1))
    if (nodes := len(axes[0]) * len(axes[1])) > _MOST_NODES:
        raise InputError(
            f"The nested grid would have {nodes:,} nodes, over the limit of {_MOST_NODES:,}. "
            "Make it less fine, or keep the points closer together."
        )
    return Grid(outer.sea, *axes)

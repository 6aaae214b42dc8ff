"""How far each cell is from the shore."""

import numpy as np

from engine.arrays import Floats, Mask
from engine.nearshore.bathymetry import Bathymetry
from engine.region.grid import Grid


def shore_distance(grid: Grid, sea: Mask, bathymetry: Bathymetry | None) -> Floats:
    """In km, from each sea cell's centre. NaN on land, and everywhere if no shore is in view.

    The shore runs midway between the grid's sea and land cells, or where the bathymetry covers it,
    between that one's wet and dry nodes. The bathymetry is in the grid's coordinates.
    """
    from scipy.spatial import cKDTree

    distance = np.full(grid.shape, np.nan)
    east, north = grid.east.reshape(grid.shape), grid.north.reshape(grid.shape)
    x, y = np.empty((2, 0)) if grid.scattered else _between(east, north, sea, ~sea)
    if bathymetry is not None:
        finer_x, finer_y = _between(
            *np.meshgrid(bathymetry.x, bathymetry.y, copy=False), bathymetry.depth > 0, bathymetry.depth <= 0
        )
        beyond = np.isnan(bathymetry.depth_at(x, y)) | (len(finer_x) == 0)
        x, y = np.concatenate([x[beyond], finer_x]), np.concatenate([y[beyond], finer_y])
    if len(x) and not grid.numbered:
        nearest = cKDTree(grid.in_space(x, y)).query(grid.in_space(east[sea], north[sea]))[1]
        distance[sea] = grid.distance_km(east[sea], north[sea], x[nearest], y[nearest])
    return distance


def _between(x: Floats, y: Floats, wet: Mask, dry: Mask) -> tuple[Floats, Floats]:
    """The points midway between wet and dry neighbours, diagonal ones included."""
    low, high, whole = slice(None, -1), slice(1, None), slice(None)
    neighbours = [((low, whole), (high, whole)), ((whole, low), (whole, high))]
    neighbours += [((low, low), (high, high)), ((low, high), (high, low))]
    points = []
    for one, other in neighbours:
        shore = (wet[one] & dry[other]) | (dry[one] & wet[other])
        ends = np.array([(axis[one][shore], axis[other][shore]) for axis in (x, y)])
        steps = np.abs(ends[0, 0] - ends[0, 1])
        seam = (steps > 180) & (steps > 0.6 * np.ptp(x)) & (x.shape[1] > 2)  # where longitudes wrap
        points.append(ends.mean(axis=1)[:, ~seam])
    middle_x, middle_y = np.concatenate(points, axis=1)
    return middle_x, middle_y

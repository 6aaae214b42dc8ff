"""Points on the sea bed: checking them, their facing, and spreading them along a depth contour."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from engine.arrays import Floats
from engine.errors import InputError
from engine.nearshore.bathymetry import bilinear
from engine.nearshore.sea import DRY, Sea
from engine.nearshore.study import MOST_POINTS, Point

_SLOPE_REACH = 3  # cells each way over which the bed's slope is taken
_FLAT = 1e-4  # a gentler slope gives no facing


@dataclass(frozen=True)
class Place:
    """A point that lies in the water."""

    point: Point
    column: float
    row: float
    depth: float  # m, at the chosen water level


def place(sea: Sea, point: Point) -> Place:
    bed = sea.bathymetry
    where = f"{point.name} ({point.x:.9g}, {point.y:.9g})"
    if not bed.covers(point.x, point.y):
        x, y = ("longitude", "latitude") if bed.geographic else ("x", "y")
        swapped = " The two may be the wrong way round." if bed.covers(point.y, point.x) else ""
        raise InputError(
            f"{where} is off the grid of {bed.name}, which covers {x} {bed.x[0]:.8g} to {bed.x[-1]:.8g} "
            f"and {y} {bed.y[0]:.8g} to {bed.y[-1]:.8g}.{swapped}"
        )
    across, up = bed.node_position(point.x, point.y)
    column, row = np.clip(across, 0, len(bed.x) - 1), np.clip(up, 0, len(bed.y) - 1)
    if np.isnan(bed.depth_at(point.x, point.y)):
        raise InputError(f"{where} is on land, or where {bed.name} has no depth. Move it into the water.")
    depth = float(bilinear(sea.depth, column, row))
    if depth <= DRY:
        kind = "depths" if bed.positive == "down" else "elevations"
        raise InputError(
            f"{where} is on land. Move it into the water, or check that the values of {bed.name} are {kind}."
        )
    return Place(point, float(column), float(row), round(depth, 3))


def place_all(sea: Sea, points: Sequence[Point]) -> list[Place]:
    """The error names every point that is not in the water, up to five."""
    if not 0 < len(points) <= MOST_POINTS:
        raise InputError(f"Give from 1 to {MOST_POINTS} points to carry the waves to, not {len(points):,}.")
    places, faults = [], []
    for point in points:
        try:
            places.append(place(sea, point))
        except InputError as error:
            faults.append(str(error))
    if faults:
        more = [f"So are {len(faults) - 5} more points."] if len(faults) > 5 else []
        raise InputError("\n".join(faults[:5] + more))
    return places


def downslope(sea: Sea, at: Place) -> float | None:
    """The bearing in which the bed falls away: the facing of a wall along the contour. None if it is flat."""
    near = tuple(
        slice(max(round(middle) - _SLOPE_REACH, 0), round(middle) + _SLOPE_REACH + 1)
        for middle in (at.row, at.column)
    )
    depth = np.maximum(sea.depth[near], 0.0)
    east = np.diff(depth, axis=1).mean() / sea.east_spacing[round(at.row)]
    north = np.diff(depth, axis=0).mean() / sea.north_spacing
    return math.degrees(math.atan2(east, north)) % 360 if math.hypot(east, north) > _FLAT else None


def contour_lines(x: Floats, y: Floats, depth: Floats, level: float) -> list[Floats]:
    """Each piece of a contour, as rows of x and y."""
    from contourpy import contour_generator

    lines = contour_generator(x, y, np.ma.masked_invalid(depth), line_type="Separate").lines(level)
    return [np.asarray(line) for line in lines]


def along_contour(sea: Sea, depth: float, count: int, taken: Iterable[str] = ()) -> tuple[Point, ...]:
    """`count` points evenly spaced along the longest piece of a depth contour."""
    bed = sea.bathymetry
    lines = contour_lines(bed.x, bed.y, sea.depth, depth) if depth > DRY else []
    if not lines:
        raise InputError(
            f"{bed.name} has no {depth:g} m contour: its water is from {sea.depth[sea.wet].min():,.1f} to "
            f"{sea.depth.max():,.0f} m deep."
        )
    runs = [
        np.cumsum(np.hypot(*(np.diff(line, axis=0, prepend=line[:1]) * bed.metres_per_unit).T))
        for line in lines
    ]
    run, line = max(zip(runs, lines, strict=True), key=lambda pair: pair[0][-1])
    stops = (np.arange(count) + 0.5) * run[-1] / count
    positions = zip(np.interp(stops, run, line[:, 0]), np.interp(stops, run, line[:, 1]), strict=True)
    return new_points(positions, bed.geographic, taken)


def new_points(
    positions: Iterable[tuple[float, float]], geographic: bool, taken: Iterable[str]
) -> tuple[Point, ...]:
    """Points under the first free names of P1, P2…, rounded to about a decimetre."""
    used, decimals = {name.casefold() for name in taken}, 6 if geographic else 1
    names = (f"P{number}" for number in range(1, 10**6) if f"p{number}" not in used)
    return tuple(
        Point(next(names), round(float(x), decimals), round(float(y), decimals)) for x, y in positions
    )

"""The stations of a table, told apart by a column of names or by their positions."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from engine.arrays import Floats, Indices, Mask, Times
from engine.readers.points import Point, choose_points
from engine.readers.tables.plan import Plan
from engine.readers.tables.preamble import counts_south_or_west
from engine.readers.units import metres_in

_SHALLOWEST_PLAIN_DEPTH = 5.0  # m: above this, a column named only "depth" is that of the sensor
_WEAK_NAME = 2  # the rank of "id" and "name"

Arrays = Mapping[str, NDArray[Any]]


def station_keys(plan: Plan) -> list[str]:
    return [f"station {number}" for number in range(len(plan.roles.columns.get("station", [])[:3]))]


def chosen_points(
    plan: Plan, time: Times, arrays: Arrays, labels: Mapping[str, Sequence[str]], wanted: Sequence[str]
) -> list[tuple[Point, Indices | slice]]:
    """Each wanted point, and its rows."""
    keys = station_keys(plan)
    group, key = _groups(plan, time, arrays)
    if group is None:
        names = [labels[key][arrays[key][0]] for key in keys if np.ptp(arrays[key]) == 0]
        point = _place(plan, arrays, slice(None))
        return [(replace(point, name=point.name or next(filter(None, names), "")), slice(None))]
    firsts = np.sort(np.unique(group, return_index=True)[1])
    points = []
    for row in firsts:
        latitude, longitude = (
            _signed(plan, axis, float(arrays[axis][row]) if axis in arrays else None)
            for axis in ("latitude", "longitude")
        )
        name = (labels[key][arrays[key][row]] or "unnamed") if key else f"{latitude:g},{longitude:g}"
        points.append(
            Point(name, latitude, longitude, aliases=tuple(labels[own][arrays[own][row]] for own in keys))
        )
    for column in zip(*(point.aliases for point in points), strict=True):  # a name says more than a number
        if points[0].name.isdigit() and len(set(column)) == len(column) and all(column):
            points = [replace(point, name=name) for point, name in zip(points, column, strict=True)]
    chosen: list[tuple[Point, Indices | slice]] = []
    for index in choose_points(plan.sheet.name, points, wanted):
        rows = np.flatnonzero(group == group[firsts[index]])
        named = points[index]
        chosen.append((replace(_place(plan, arrays, rows), name=named.name, aliases=named.aliases), rows))
    return chosen


def _groups(plan: Plan, time: Times, arrays: Arrays) -> tuple[Indices | None, str]:
    """Each row's point if there are several, and the array of names that says so."""
    varying = [
        (key, column)
        for key, column in zip(station_keys(plan), plan.roles.columns.get("station", []), strict=False)
        if np.ptp(arrays[key]) > 0
    ]
    placed = "latitude" in arrays and "longitude" in arrays
    if not varying and not placed:
        return None, ""
    timed = ~np.isnat(time)
    moments = time[timed].view(np.int64)
    if plan.is_long:
        moments = moments * (int(arrays["parameter"].max()) + 1) + arrays["parameter"][timed]
    shared = len(moments) - _distinct(moments) > 0.2 * len(moments)
    for key, column in varying:
        count = _distinct(arrays[key][timed])
        if 1 < count < len(moments) and (
            shared or (column.meaning.rank < _WEAK_NAME and 2 * count <= len(moments))
        ):
            return np.where(timed, arrays[key], arrays[key][timed][0]), key
    return (_by_position(arrays, timed, _distinct(moments)) if placed and shared else None), ""


def _by_position(arrays: Arrays, timed: Mask, moments: int) -> Indices | None:
    latitude, longitude = arrays["latitude"], arrays["longitude"]
    if not np.all((np.abs(latitude[timed]) <= 90) & (np.abs(longitude[timed]) <= 360)):
        return None
    north, east = (np.rint(np.where(timed, axis, axis[timed][0]) * 1e4) for axis in (latitude, longitude))
    group = (north * 1e7 + east).astype(np.int64)
    count = _distinct(group)
    # A buoy that drifts has a position for each time, however often its records are repeated.
    return (
        group
        if count > 1 and (count < moments / 2 or np.count_nonzero(timed) > 0.7 * count * moments)
        else None
    )


def _distinct(values: Indices) -> int:
    return int(np.count_nonzero(np.diff(np.sort(values)))) + bool(len(values))


def _place(plan: Plan, arrays: Arrays, rows: Indices | slice) -> Point:
    def typical(role: str, largest: float) -> float | None:
        values: Floats = arrays[role][rows] if role in arrays else np.empty(0)
        values = values[
            (np.abs(values) <= largest) & ~np.isin(np.abs(values), (99.9, 999, 999.9, 9999, 9999.9))
        ]
        return float(np.percentile(values, 50, method="nearest")) if len(values) else None

    stated = plan.preamble.point
    latitude, longitude, depth = (
        _signed(plan, "latitude", typical("latitude", 90)),
        _signed(plan, "longitude", typical("longitude", 360)),
        typical("depth", 11000),
    )
    if depth is not None:
        column = plan.roles.used()["depth"]
        depth = abs(depth) * metres_in(f"{column.name} {column.below}")
        if depth == 0 or (column.meaning.rank > 0 and depth < _SHALLOWEST_PLAIN_DEPTH):
            depth = None
    if latitude is None or longitude is None:
        latitude, longitude = stated.latitude, stated.longitude
    if longitude is not None and longitude > 180:
        longitude = round(longitude - 360, 6)
    return Point(stated.name, latitude, longitude, stated.depth or depth)


def _signed(plan: Plan, axis: str, degrees: float | None) -> float | None:
    """Positive to the north and east."""
    if degrees is None:
        return None
    column = plan.roles.used()[axis]
    turned = axis == "longitude" and plan.provider.west_positive
    return -abs(degrees) if turned or counts_south_or_west(f"{column.name} {column.below}") else degrees

"""The stations or cells of a NetCDF file, and choosing among them."""

import math
import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import SupportsFloat

import numpy as np

from engine.arrays import Floats, Mask
from engine.errors import InputError
from engine.readers.netcdf_layout import Layout, aligned, read_depth
from engine.readers.netcdf_stations import (
    MOST_STATIONS,
    Place,
    degrees_east,
    find_labels,
    middle_value,
    point_at,
    station_point,
    stations_by_rows,
)
from engine.readers.points import (
    Point,
    PointGrid,
    PointQuestion,
    choose_points,
    distance_km,
    parse_position,
    track_note,
)
from engine.readers.units import metres_in

_MOST_CELLS_AT_ONCE = 200
_LENGTH = re.compile(r"(\d+\.?\d*) *(|m|met\w+|ft|feet|fathoms)", re.ASCII)
_DEPTH_ATTRIBUTES = ("water_depth", "bottom_depth", "site_nominal_depth", "sea_floor_depth_below_sea_level")

FindWet = Callable[[], Mask]
"""Which points have waves, shaped as the point dimensions."""


def choose_places(layout: Layout, wanted: Sequence[str], find_wet: FindWet) -> list[Place]:
    shape = _shape(layout)
    if math.prod(shape) == 1:
        places = stations_by_rows(layout) or [_only_place(layout)]
    elif _is_grid(layout):
        return _cells(layout, wanted, find_wet)
    else:
        places = _stations(layout)
    chosen = choose_points(layout.dataset.name, [place.point for place in places], wanted)
    if "all" in wanted and math.prod(shape) > 1 and (wet := find_wet().ravel()).any():
        chosen = [index for index in chosen if wet[index]]
    return [_with_depth(layout, places[index]) for index in chosen]


def dry_place(layout: Layout, place: Place, find_wet: FindWet) -> InputError:
    """The error for a place with no waves at any time. It offers the nearest that has some."""
    name, point = layout.dataset.name, place.point
    if math.prod(_shape(layout)) == 1 or not (wet := find_wet()).any():
        return InputError(
            f"{name} has no wave height at any time. If it is from a model, it covers only land or ice: "
            "download a point farther out to sea."
        )
    y, x, geographic = _positions(layout)
    here = tuple(place.index[dim] for dim in layout.point_dims)
    distances = _distances(y, x, float(y[here]), float(x[here]), geographic)
    nearest = np.unravel_index(
        np.argmin(np.where(wet, np.nan_to_num(distances, nan=1e30), np.inf)), wet.shape
    )
    away = f", {distances[nearest]:,.3g} km away" if geographic and np.isfinite(distances[nearest]) else ""
    if _is_grid(layout):
        other = _cell_name(y[nearest], x[nearest], geographic)
        text = f"{name}: the cell at {point.name} is on land. The nearest wet cell is {other}{away}."
        return PointQuestion(text, grid=PointGrid(y, x, wet) if geographic else None, suggestion=other)
    points = [place.point for place in _stations(layout)]
    other = points[int(np.ravel_multi_index(nearest, wet.shape))].name
    text = f"{name}: {point.name} has no waves, and may be on land. The nearest wet point is {other}{away}."
    return PointQuestion(text, [points[index] for index in np.flatnonzero(wet)], suggestion=other)


def _shape(layout: Layout) -> tuple[int, ...]:
    return tuple(layout.sizes[dim] for dim in layout.point_dims)


def _is_grid(layout: Layout) -> bool:
    """Whether points are chosen by position alone."""
    shape = _shape(layout)
    axes = [set(axis.dims) if axis else set() for axis in (layout.latitude, layout.longitude)]
    separate_axes = all(axes) and not axes[0] & axes[1]
    return separate_axes or sum(size > 1 for size in shape) > 1 or math.prod(shape) > MOST_STATIONS


def _positions(layout: Layout) -> tuple[Floats, Floats, bool]:
    """Each point's latitude and longitude; or its y and x, if the flag is false. NaN if it has neither."""
    axes = [layout.latitude, layout.longitude]
    if not (geographic := all(axes)):
        axes = [
            layout.dataset.named(name, f"{name}p", word)
            for name, word in (("y", "northing"), ("x", "easting"))
        ]
    y, x = (
        np.broadcast_to(
            aligned(axis, {}, layout.point_dims) if axis and axis.numeric else np.nan, _shape(layout)
        )
        for axis in axes
    )
    return y, x, geographic


def _distances(y: Floats, x: Floats, from_y: float, from_x: float, geographic: bool) -> Floats:
    with np.errstate(all="ignore"):
        if not geographic or not math.isfinite(from_y + from_x):
            return np.hypot(y - from_y, x - from_x)
        # A regular grid repeats its axes, whose sines need be taken only once.
        axes = (axis[tuple(slice(None if step else 1) for step in axis.strides) or ...] for axis in (y, x))
        return np.broadcast_to(distance_km(from_y, from_x, *axes), y.shape)


def _cell_name(north: SupportsFloat, east: SupportsFloat, geographic: bool) -> str:
    y, x = float(north), float(east)
    return f"{round(y, 4) + 0.0:.7g},{degrees_east(x):.7g}" if geographic else f"{x:.10g},{y:.10g}"


def _cells(layout: Layout, wanted: Sequence[str], find_wet: FindWet) -> list[Place]:
    name, shape = layout.dataset.name, _shape(layout)
    y, x, geographic = _positions(layout)
    if not np.isfinite(y + x).any():
        raise InputError(
            f"{name} is a grid with no latitude and longitude, nor x and y, to choose a cell by."
        )
    corners = (_cell_name(pick(y), pick(x), geographic) for pick in (np.nanmin, np.nanmax))
    extent = f"{' × '.join(map(str, shape))} cells from {' to '.join(corners)}"

    def question(text: str) -> PointQuestion:
        if geographic:
            return PointQuestion(text, grid=PointGrid(y, x, find_wet()))
        wet = np.unravel_index(np.argmax(find_wet()), shape)
        return PointQuestion(f"{text} Give it as X,Y.", suggestion=_cell_name(y[wet], x[wet], False))

    if not wanted:
        raise question(f"{name} is a grid of {extent}. Which point do you want?")
    cells: dict[int, str] = {}
    for text in wanted:
        position = parse_position(text) if geographic else _parse_xy(text)
        if text == "all":
            cells |= dict.fromkeys(np.flatnonzero(find_wet())[: _MOST_CELLS_AT_ONCE + 1].tolist(), "")
        elif position:
            distances = np.nan_to_num(_distances(y, x, *position, geographic), nan=np.inf)
            cell = int(np.argmin(distances))
            if not (away := distances.flat[cell]) <= _reach(y, x, cell, geographic):
                raise question(f"{name} does not cover {text}: it has {extent}.")
            far = geographic and away >= 0.1
            cells[cell] = f"The cell nearest to {text} was read, {away:.3g} km from it." if far else ""
        elif text.isdecimal() and len(shape) == 1 and 1 <= int(text) <= shape[0]:
            cells[int(text) - 1] = ""
        else:
            raise question(f'{name} is a grid of {extent}, and "{text}" is no position on it.')
    if not 0 < len(cells) <= _MOST_CELLS_AT_ONCE:
        raise question(f"From 1 to {_MOST_CELLS_AT_ONCE} wet cells of {name} can be opened as sites at once.")
    places = []
    for cell, note in cells.items():
        at = np.unravel_index(cell, shape)
        label = _cell_name(y[at], x[at], geographic)
        point = point_at(label, y[at], x[at]) if geographic else Point(label)
        index = dict(zip(layout.point_dims, map(int, at), strict=True))
        places.append(_with_depth(layout, Place(point, index, note=note)))
    return places


def _parse_xy(text: str) -> tuple[float, float] | None:
    try:
        x, y = map(float, text.split(","))
    except ValueError:
        return None
    return y, x


def _reach(y: Floats, x: Floats, cell: int, geographic: bool) -> float:
    """How far from a cell a position may be and still count as on the grid: as far as its neighbours are."""
    at = np.unravel_index(cell, y.shape)
    around = tuple(slice(max(int(place) - 1, 0), int(place) + 2) for place in at) if y.ndim > 1 else ...
    distances = _distances(y[around], x[around], float(y[at]), float(x[at]), geographic)
    return float(np.sort(distances[np.isfinite(distances)])[:9].max(initial=0.0))


def _stations(layout: Layout) -> list[Place]:
    shape = _shape(layout)
    y, x, geographic = _positions(layout)
    labels = find_labels(layout.dataset, layout.point_dims[int(np.argmax(shape))])
    places = []
    for number, at in enumerate(np.ndindex(*shape)):
        position = (y[at], x[at]) if geographic else (math.nan, math.nan)
        point = station_point([own[number] for own in labels], number + 1, *position)
        if not geographic and np.isfinite(y[at] + x[at]):
            point = replace(point, aliases=(*point.aliases, _cell_name(y[at], x[at], False)))
        places.append(Place(point, dict(zip(layout.point_dims, at, strict=True))))
    return places


def _only_place(layout: Layout) -> Place:
    position = []
    for axis, short in ((layout.latitude, "lat"), (layout.longitude, "lon")):
        limits = {*layout.dataset.attrs.numbers(f"geospatial_{short}_min")}
        limits |= {*layout.dataset.attrs.numbers(f"geospatial_{short}_max")}
        position.append(middle_value(axis.read()) if axis else limits.pop() if len(limits) == 1 else math.nan)
    north, east, note = layout.latitude, layout.longitude, ""
    if north and east and north.dims == east.dims:
        note = track_note(north.read().ravel(), east.read().ravel())
    return Place(point_at("", position[0], position[1]), dict.fromkeys(layout.point_dims, 0), note=note)


def _with_depth(layout: Layout, place: Place) -> Place:
    if place.rows is not None and layout.depth and layout.depth.variable.dims == layout.time_dims:
        depth = middle_value(layout.depth.convert(layout.depth.variable.read()[place.rows]))
    else:
        depth = float(read_depth(layout, place.index))
    if math.isnan(depth) and not place.point.name:
        stated = (_LENGTH.fullmatch(layout.dataset.attrs.text(name).strip()) for name in _DEPTH_ATTRIBUTES)
        depth = next((float(own[1]) * metres_in(own[2]) for own in stated if own), math.nan)
    return replace(place, point=replace(place.point, depth=round(depth, 4) if 1e-3 < depth < 2e4 else None))

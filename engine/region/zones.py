"""What lies inside an exclusion zone, its buffer included."""

import re
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import Any

import numpy as np

from engine.arrays import Floats, Mask
from engine.errors import InputError
from engine.memo import memo
from engine.project.project import Project
from engine.readers.numbers import to_number
from engine.region.grid import LON_LAT, Grid, ellipsoid
from engine.region.study import Zone

Geometry = Any  # shapely's

_PATCH_DEGREES = 5.0  # a patch this size is flat to 0.1 %
_LONGEST_EDGE_DEGREES = 0.02  # so that an edge keeps its course in another coordinate system
_STRETCH = 100  # corners
_SLACK = 2e-4  # of a buffer: how far its outline may be smoothed
_ARC_SEGMENTS = 32  # to a quarter circle, which leaves a buffer short by 0.03 % at most


def drawn_zone(name: str, corners: Sequence[tuple[float, float]], crs: str) -> Zone:
    """A zone from the corners clicked on a map: an area, or with fewer than three a line or a point."""
    import shapely

    corners = list(dict.fromkeys(corners))
    if len(corners) >= 3:
        return Zone(name, shapely.make_valid(shapely.Polygon(corners)).wkt, crs)
    return Zone(name, (shapely.LineString(corners) if corners[1:] else shapely.Point(corners)).wkt, crs)


def typed_corners(text: str, geographic: bool) -> list[tuple[float, float]]:
    """The x and y of lines that each hold "latitude, longitude", or on a grid in metres "x, y"."""
    corners = []
    for number, line in enumerate(text.strip().splitlines() or [""], 1):
        words = re.split(r"\s*;\s*|,?\s+", line.strip())
        first, second, *extra = (*map(to_number, words if words[1:] else line.split(",")), None)
        if (
            first is None
            or second is None
            or len(extra) != 1
            or (geographic and (abs(first) > 90 or abs(second) > 360))
        ):
            example = "a latitude and a longitude, such as 41.2, -8.9" if geographic else "an x and a y"
            raise InputError(f"Line {number} must hold {example}.")
        corners.append((second, first) if geographic else (first, second))
    return corners


@memo(2)
def area(zone: Zone, crs: str) -> Geometry | None:
    """A zone with its buffer, in a coordinate system. None if the two systems cannot be related.

    Metres in an unnamed system are taken to be the same as any other metres.
    """
    import shapely

    shape = shapely.from_wkt(zone.wkt)
    if crs and zone.crs:
        shape = converted(shape, zone.crs, LON_LAT)
        shape = converted(_buffered_on_earth(shape, zone.buffer), LON_LAT, crs)
    elif LON_LAT in (crs, zone.crs):
        return None
    elif zone.buffer:
        shape = _grown(shape, zone.buffer)
    return shape


@lru_cache(maxsize=8)
def transformer(source: str, target: str) -> Any:
    from pyproj import Transformer, network

    network.set_network_enabled(False)
    return Transformer.from_crs(source, target, always_xy=True)


def converted(shape: Geometry, source: str, target: str) -> Geometry:
    import shapely

    if source == target or shape.is_empty:
        return shape
    west, south, east, north = shape.bounds
    if size := max(east - west, north - south):
        shape = shapely.segmentize(shape, size / 200)

    def convert(points: Floats) -> Floats:
        x, y = transformer(source, target).transform(points[:, 0].tolist(), points[:, 1].tolist())
        moved = np.column_stack([x, y])
        if not np.isfinite(moved).all():
            raise InputError(
                "A zone lies outside the area that its coordinate system, or the grid's, covers."
            )
        if target == LON_LAT and np.ptp(moved[:, 0]) > 180:  # it crosses the 180° meridian
            moved[:, 0] %= 360.0
        return moved

    return shapely.make_valid(shapely.transform(shape, convert))


def _grown(shape: Geometry, metres: float) -> Geometry:
    """On a plane. A long outline is buffered in short stretches: whole, a ragged one takes gigabytes."""
    import shapely

    shape = shape.simplify(_SLACK * metres)
    parts = [shape]
    if shapely.get_num_coordinates(shape) > 4 * _STRETCH:
        lines = [line for line in _lines(shape) if len(line) > 1]
        parts = [
            shapely.LineString(line[at : at + _STRETCH + 1])
            for line in lines
            for at in range(0, len(line) - 1, _STRETCH)
        ]
        parts += [shapely.Point(line[0]) for line in _lines(shape) if len(line) == 1]
    grown = shapely.buffer(parts, metres, quad_segs=_ARC_SEGMENTS)
    return shapely.union_all([shapely.make_valid(shape), *grown]).simplify(_SLACK * metres)


def _lines(shape: Geometry) -> list[Floats]:
    """Every ring, line and point, as rows of x and y."""
    import shapely

    parts = shapely.get_parts(shapely.get_parts(shape))
    lines = (
        line
        for part in parts
        for line in (shapely.get_rings(part) if part.geom_type == "Polygon" else [part])
    )
    return [shapely.get_coordinates(line) for line in lines if not line.is_empty]


def _buffered_on_earth(shape: Geometry, metres: float) -> Geometry:
    import shapely

    if not metres:
        return shape
    return shapely.union_all([shape, *(_buffered_patch(patch, metres) for patch in _patches(shape))])


def _patches(shape: Geometry) -> Iterator[Geometry]:
    import shapely

    west, south, east, north = shape.bounds
    if max(east - west, north - south) <= _PATCH_DEGREES:
        yield shape
        return
    for x in np.arange(west, east + 1e-9, _PATCH_DEGREES):
        for y in np.arange(south, north + 1e-9, _PATCH_DEGREES):
            patch = shape.intersection(shapely.box(x, y, x + _PATCH_DEGREES, y + _PATCH_DEGREES))
            if not patch.is_empty:
                yield patch


def _buffered_patch(patch: Geometry, metres: float) -> Geometry:
    """Buffered on the plane that keeps distances and bearings from the patch's middle."""
    import shapely

    west, south, east, north = patch.bounds
    lon, lat, earth = (west + east) / 2, (south + north) / 2, ellipsoid()

    def to_plane(points: Floats) -> Floats:
        middle = [lon] * len(points), [lat] * len(points)
        bearing, _, distance = earth.inv(*middle, points[:, 0].tolist(), points[:, 1].tolist())
        angle = np.radians(bearing)
        return np.column_stack([distance * np.sin(angle), distance * np.cos(angle)])

    def to_earth(points: Floats) -> Floats:
        middle = [lon] * len(points), [lat] * len(points)
        x, y, _ = earth.fwd(*middle, np.degrees(np.arctan2(*points.T)).tolist(), np.hypot(*points.T).tolist())
        return np.column_stack([lon + (np.array(x) - lon + 180.0) % 360.0 - 180.0, y])

    flat = shapely.transform(shapely.segmentize(patch, _LONGEST_EDGE_DEGREES), to_plane)
    grown = shapely.segmentize(_grown(flat, metres), 2000.0)
    return shapely.make_valid(shapely.transform(grown, to_earth))


def _turns(crs: str) -> tuple[float, ...]:
    """The shifts of x that name the same place."""
    return (0.0, -360.0, 360.0) if crs == LON_LAT else (0.0,)


def _covered(shape: Geometry, x: Floats, y: Floats, crs: str) -> Mask:
    import shapely

    west, south, east, north = shape.bounds
    inside = np.zeros(len(x), bool)
    shapely.prepare(shape)
    for turn in _turns(crs):
        near = np.flatnonzero((x >= west - turn) & (x <= east - turn) & (y >= south) & (y <= north))
        inside[near] |= shapely.intersects_xy(shape, x[near] + turn, y[near])
    return inside


@memo(1)
def cells_inside(zone: Zone, grid: Grid) -> np.ndarray:
    """The flat numbers of the cells whose centres are in the zone or on its edge."""
    shape = area(zone, grid.crs)
    if shape is None:
        theirs, ours = ("metres", "degrees") if grid.geographic else ("degrees", "metres")
        raise InputError(
            f"The zone “{zone.name}” is in {theirs} and the grid in {ours}, and the metres are in no named "
            "coordinate system. Give the zone in the grid's own coordinates, or remove it."
        )
    return np.flatnonzero(_covered(shape, grid.east, grid.north, grid.crs))


@memo(1)
def outlines(zone: Zone, grid: Grid) -> list[Floats]:
    """The rings and lines that draw a zone on a grid's map, each as rows of x and y."""
    shape = area(zone, grid.crs)
    if shape is None:
        return []
    west, east = grid.east.min(), grid.east.max()
    lines = _lines(shape.simplify(min((east - west) / 20_000, shape.length / 2000)))
    turns = np.array(_turns(grid.crs))
    nearest = (turns[np.abs(line[0, 0] + turns - (west + east) / 2).argmin()] for line in lines)
    return [line + np.array([turn, 0.0]) for line, turn in zip(lines, nearest, strict=True)]


def zones_of_sites(project: Project) -> dict[str, tuple[str, ...]]:
    """Site id → the names of the zones that hold it. Sites in no zone, or with no position, are left out."""
    sites = [site for site in project.sites if site.longitude is not None and site.latitude is not None]
    if project.region is None or not sites:
        return {}
    x, y = np.array([(site.longitude, site.latitude) for site in sites], float).T
    found: dict[str, tuple[str, ...]] = {}
    for zone in project.region.zones:
        if (shape := area(zone, LON_LAT)) is not None:
            for number in np.flatnonzero(_covered(shape, x, y, LON_LAT)):
                found[sites[number].id] = (*found.get(sites[number].id, ()), zone.name)
    return found

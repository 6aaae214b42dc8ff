"""The map of the sea bed and its points, and the map of SWAN's mean power."""

import math
from collections.abc import Sequence

import numpy as np

from engine.arrays import Floats
from engine.memo import memo
from engine.nearshore.bathymetry import Bathymetry
from engine.nearshore.points import contour_lines
from engine.nearshore.sea import DRY, EDGES, Sea
from engine.nearshore.study import PowerMap
from widgets.charts.colours import ColourScale
from widgets.charts.map import MapChart
from widgets.charts.map_layers import MapLine, Marker, Raster, Shade, joined

_CONTOURS = (5, 10, 20, 50, 100, 200, 500, 1000, 2000, 4000)  # m
_MOST_CONTOURS = 5
_CONTOURED_NODES = 120_000  # a larger grid is thinned for its contours
_LAND, _SHORE, _CONTOUR = "#cfc6ae", "#4a4535", "#1f4a70"


@memo(1)
def _sea_bed(bed: Bathymetry, level: float) -> tuple[Raster, Shade, list[MapLine]]:
    depth = bed.depth + np.float32(level)
    wet = depth > DRY
    step = math.ceil(math.sqrt(depth.size / _CONTOURED_NODES))
    across, up = (slice(None, None, max(min(step, len(axis) // 2), 1)) for axis in (bed.x, bed.y))
    x, y, thinned = bed.x[across], bed.y[up], np.nan_to_num(depth[up, across], nan=-1.0)
    deepest = float(np.percentile(thinned[thinned > DRY], 98)) if (thinned > DRY).any() else 1.0
    levels = [each for each in _CONTOURS if each < deepest]
    lines = [
        MapLine(*joined(contour_lines(x, y, thinned, each)), _CONTOUR, opacity=0.45, tag=f"{each:,} m")
        for each in levels[:: 1 if len(levels) <= _MOST_CONTOURS else 2]
    ]
    lines.append(MapLine(*joined(contour_lines(x, y, thinned, DRY)), _SHORE))
    raster = Raster(
        bed.x, bed.y, np.where(wet, depth, np.nan), ColourScale("Depth (m)", 0.0, deepest, "CET-L12")
    )
    return (
        raster,
        Shade(bed.x, bed.y, ~wet, "Land or no data" if np.isnan(depth).any() else "Land", _LAND),
        lines,
    )


def open_edges(sea: Sea) -> MapLine:
    """The wet stretches of the sides that waves enter by."""
    bed = sea.bathymetry
    x, y = np.broadcast_arrays(bed.x, bed.y[:, None])
    pieces = [
        np.where(sea.wet[edge][:, None], np.column_stack([x[edge], y[edge]]), np.nan)
        for edge in (EDGES[side] for side in sea.open_sides)
    ]
    return MapLine(*joined(pieces), "green", 3.0, label="Waves enter")


def ray_lines(paths: Sequence[Floats], period: float) -> MapLine:
    return MapLine(*joined(paths), "orange", opacity=0.9, label=f"Rays, {period:.0f} s")


def sea_bed_map(
    bed: Bathymetry, level: float, markers: Sequence[Marker], lines: Sequence[MapLine], subtitle: str
) -> MapChart:
    """Markers that have a value are coloured by it, as mean power."""
    raster, land, contours = _sea_bed(bed, level)
    powers = [marker.value for marker in markers if marker.value is not None]
    scale = None
    if powers:
        # From the least, not from zero: hot spots differ from their neighbours by tens of per cent.
        least = min(min(powers), 0.9 * max(powers))
        scale = ColourScale("Mean power (kW/m)", least, max(*powers, 1e-3), "plasma")
    return MapChart(
        title="Mean power at the points" if powers else "Sea bed",
        subtitle=subtitle,
        geographic=bed.geographic,
        raster=raster,
        shades=[land],
        lines=[*contours, *lines],
        markers=markers,
        marker_scale=scale,
    )


def swan_map(
    bed: Bathymetry, level: float, power: PowerMap, markers: Sequence[Marker], subtitle: str
) -> MapChart:
    raster, land, contours = _sea_bed(bed, level)
    scale = ColourScale.spanning("Mean net power (kW/m)", power.net_power)
    return MapChart(
        title="Mean net power, from SWAN",
        subtitle=subtitle,
        geographic=bed.geographic,
        raster=Raster(power.x, power.y, power.net_power, scale),
        shades=[land],
        lines=contours,
        markers=markers,
        extent=raster.extent(),
    )

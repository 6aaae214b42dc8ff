"""The maps of a screening as plain values, for the page, the report and the command."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import cast

import numpy as np
from PySide6.QtCore import QRectF

from engine.errors import InputError
from engine.files import safe_name, unique_name
from engine.progress import Progress, part, silent
from engine.project.project import Project
from engine.region.basis import out_of_date
from engine.region.exports import export_screening
from engine.region.grid import Grid
from engine.region.hot_spots import Selection, select
from engine.region.layers import LAYERS, available_layers, device_number, layer_name, layer_values, suited
from engine.region.tables import cell_value, hot_spot_table, marked, place_name, selection_notes, zone_table
from engine.region.zones import outlines
from engine.report.table import figure
from ui.chart_panel import write_png
from ui.tabs.figures import Item, caption
from widgets.charts.axes import Axis
from widgets.charts.chart import Row
from widgets.charts.colours import ColourScale
from widgets.charts.map import MapChart
from widgets.charts.map_layers import MapLine, Marker, Raster, Shade, joined
from widgets.charts.surface import Projection, Surface
from widgets.theme import Colour

_LAND, _RULED_OUT = "#cbbf9f", "#8d949c"
_DEVICE_COLOURS: tuple[Colour, ...] = (*range(7), "#5b3a91", "#7a4b2a", "#1f4d3a", "#f2a7a0", "#10265c")
_REPORTED = ("mean_power_kw_m", "winter_power_kw_m", "cov", "best_device")
_PNG_LAYERS_OF_A_DEVICE = ("device_energy_mwh", "capacity_factor_pct")
_HALF_A_PAGE = 0.68
_PNG_PIXELS = 1800


@dataclass(frozen=True, eq=False, kw_only=True)
class RegionMap(MapChart):
    """Its read-out and its table are of the hindcast's own cells, however they are drawn."""

    selection: Selection
    layer: str
    device_id: str | None
    tallest: float = 1.0  # when printed, over its width

    def print_height(self) -> float:
        return min(super().print_height(), self.tallest)

    def axes(self) -> tuple[Axis, Axis]:
        across, up = super().axes()
        numbered = self.selection.maps.grid.numbered
        return (Axis("Column", across.limits), Axis("Row", up.limits)) if numbered else (across, up)

    def colour_bar(self) -> ColourScale:
        return cast(ColourScale, None) if LAYERS[self.layer].kind == "choice" else super().colour_bar()

    def _paint_scale_bar(self, surface: Surface) -> QRectF:
        return QRectF() if self.selection.maps.grid.numbered else super()._paint_scale_bar(surface)

    def cell_at(self, x: float, y: float) -> int | None:
        """The flat number of the sea cell at a point."""
        maps = self.selection.maps
        (column,), (row,) = self.raster.indices(np.array([x]), np.array([y]))
        cell = int(maps.grid.raster.cell[row, column]) if min(row, column) >= 0 else -1
        return cell if cell >= 0 and not np.isnan(maps.mean_power.flat[cell]) else None

    def readout(self, x: float, y: float, at: Projection) -> str:
        if (cell := self.cell_at(x, y)) is None:
            return super().readout(x, y, at)
        maps = self.selection.maps
        lines = [place_name(maps.grid, cell)]
        for key in dict.fromkeys((self.layer, "mean_power_kw_m", "depth_m", "shore_distance_km")):
            lines.append(f"{LAYERS[key].heading}: {figure(cell_value(maps, key, cell, self.device_id))}")
        lines += [f"Inside {zone.name}" for zone in self.selection.zones_at(cell)[:5]]
        veils = (shade for shade in self.shades if shade.opacity < 1)
        return "\n".join(lines + [shade.label for shade in veils if shade.value_at(x, y) == 1])

    def rows(self) -> Sequence[Row]:
        maps = self.selection.maps
        heading = [*(axis.label for axis in self.axes()), f"{self.title} {LAYERS[self.layer].unit}".strip()]
        cells = np.flatnonzero(maps.sea).tolist()
        rows = (
            [*maps.grid.position(cell), cell_value(maps, self.layer, cell, self.device_id)] for cell in cells
        )
        return [heading, *rows]


def region_map(
    selection: Selection, layer: str, device_id: str | None = None, stale: bool = False
) -> RegionMap:
    maps, grid, kind = selection.maps, selection.maps.grid, LAYERS[layer].kind
    x, y, values = grid.raster.x, grid.raster.y, layer_values(maps, layer, device_id)
    masks: list[tuple[np.ndarray, str, Colour, float]] = [(~maps.sea, "Land or no data", _LAND, 1.0)]
    if kind == "choice":
        winners = np.unique(values[~np.isnan(values)]).astype(int)
        palette = _DEVICE_COLOURS * len(maps.devices)
        numbers = winners if len(maps.devices) <= len(_DEVICE_COLOURS) else range(len(winners))
        pairs = zip(winners, numbers, strict=True)
        masks += [(values == each, maps.devices[each].name, palette[colour], 1.0) for each, colour in pairs]
        masks.append((maps.sea & np.isnan(values), "No device suits", "grid", 1.0))
    elif kind == "device":
        unfit = selection.allowed & ~suited(maps)[device_number(maps, device_id)]
        masks.append((unfit, "Does not suit this device", "#e8d9ef", 0.55))
    masks.append((maps.sea & ~selection.allowed, "Ruled out", _RULED_OUT, 0.72))
    shown = grid.raster.of(np.full(grid.shape, np.nan) if kind == "choice" else values)
    return RegionMap(
        title=marked(layer_name(maps, layer, device_id), maps, stale),
        subtitle=caption(maps.summary, *maps.remarks),
        geographic=grid.geographic,
        raster=Raster(x, y, shown, _scale(LAYERS[layer].heading, values)),
        shades=[Shade(x, y, grid.raster.of(mask) == 1, *look) for mask, *look in masks if mask.any()],  # type: ignore[arg-type]
        lines=_zone_lines(selection),
        markers=[cell_marker(grid, cell, str(rank)) for rank, cell in enumerate(selection.cells, 1)],
        selection=selection,
        layer=layer,
        device_id=device_id,
    )


def cell_marker(grid: Grid, cell: int, label: str = "") -> Marker:
    return Marker(float(grid.east[cell]), float(grid.north[cell]), label, colour="#ffffff")


def site_markers(project: Project, grid: Grid) -> list[Marker]:
    """The project's sites, on a map in degrees."""
    middle, markers = (grid.east.min() + grid.east.max()) / 2, []
    for site in project.sites if grid.geographic else ():
        if site.longitude is not None and site.latitude is not None:
            east = site.longitude - 360.0 * round((site.longitude - middle) / 360.0)
            markers.append(Marker(east, site.latitude, site.name, colour="orange"))
    return markers


def _scale(label: str, values: np.ndarray) -> ColourScale:
    """Over the values' own range: an open coast may vary by only a tenth."""
    low, high = np.fmin.reduce(values, axis=None), np.fmax.reduce(values, axis=None)
    if not high - low > 1e-6 * high or low < 0.2 * high:
        return ColourScale.spanning(label, values)
    return ColourScale(label, float(low), float(high))


def _zone_lines(selection: Selection) -> list[MapLine]:
    lines = []
    for zone in selection.zones:
        x, y = joined(outlines(zone, selection.maps.grid))
        tag = zone.name[:30] if len(selection.zones) <= 12 else ""
        lines.append(MapLine(x, y, "red", 1.6, label="Exclusion zone", tag=tag))
    return lines


def export_all(folder: Path, project: Project, progress: Progress = silent) -> list[str]:
    """NetCDF, CSV, GeoJSON, and a PNG of each map. Gives the files' names."""
    assert project.region is not None
    selection, stale = select(project.region, part(progress, 0.0, 0.1)), out_of_date(project)
    names = export_screening(folder, selection, stale, part(progress, 0.1, 0.4))
    maps = selection.maps
    wanted: list[tuple[str, str | None]] = [
        (key, None) for key in available_layers(maps) if LAYERS[key].kind != "device"
    ]
    wanted += [(key, device.id) for device in maps.devices for key in _PNG_LAYERS_OF_A_DEVICE]
    stems: list[str] = []
    for number, (key, device_id) in enumerate(wanted):
        progress(0.4 + 0.6 * number / len(wanted), "Drawing the maps")
        if not np.isnan(layer_values(maps, key, device_id)).all():
            stems.append(unique_name(safe_name(f"{key}_{device_id}" if device_id else key), stems))
            chart = region_map(selection, key, device_id, bool(stale))
            write_png(folder / f"{stems[-1]}.png", chart, _PNG_PIXELS)
    return names + [f"{stem}.png" for stem in stems]


def left_over(folder: Path, written: Sequence[str]) -> str:
    """A warning if the folder also holds pictures of an earlier export, which would pass for part of this."""
    pictures = (path.name for path in sorted(folder.glob("*.png")) if path.name.startswith(tuple(LAYERS)))
    old = [name for name in pictures if name not in written]
    listed = ", ".join(old[:4]) + (f" and {len(old) - 4} more" if old[4:] else "")
    return (
        f"These pictures in {folder} are left from earlier maps, and are out of date: {listed}."
        if old
        else ""
    )


def report_items(project: Project, progress: Progress = silent) -> list[Item]:
    if project.region is None or (maps := project.region.maps) is None:
        return []
    stale = out_of_date(project)
    opening: list[Item] = [f"{stale} {maps.summary}.".strip()]
    try:
        selection = select(project.region, progress)
    except InputError as error:
        return [*opening, str(error)]
    ranking = selection.ranking
    keys = [key for key in dict.fromkeys((ranking.layer, *_REPORTED)) if key in available_layers(maps)]
    charts = [
        replace(region_map(selection, key, ranking.device_id, bool(stale)), tallest=_HALF_A_PAGE)
        for key in keys
    ]
    tables = [hot_spot_table(selection, bool(stale)), *[zone_table(selection)] * bool(selection.zones)]
    return [*opening, charts[0], *tables, " ".join(selection_notes(selection)), *charts[1:]]

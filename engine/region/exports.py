"""A screening as NetCDF, CSV and GeoJSON. Each file says so if its maps are out of date."""

import json
import math
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from engine.files import make_folder, replacing
from engine.progress import Progress, part, silent
from engine.region.grid import LON_LAT, Grid
from engine.region.hot_spots import Selection
from engine.region.layers import LAYERS, all_values
from engine.region.tables import selection_notes
from engine.region.zones import area, transformer
from engine.report.csv_file import write_rows
from engine.report.table import Cell
from engine.version import VERSION

if TYPE_CHECKING:
    import xarray as xr

_ROWS_AT_A_TIME = 200


def to_dataset(selection: Selection, stale: str = "") -> "xr.Dataset":
    """Every map on the hindcast's own grid, in its own order and with its own longitudes."""
    import xarray as xr

    maps, grid = selection.maps, selection.maps.grid

    def on_grid(values: np.ndarray, attrs: dict[str, Any]) -> tuple[Any, ...]:
        dims = (*["device"] * (values.ndim - 2), *grid.dims)
        return dims, values[..., 0, :] if grid.scattered else values, attrs

    variables = {}
    for key, layer in LAYERS.items():
        attrs = {"long_name": layer.label, "units": layer.unit or "1"}
        if layer.kind == "choice":
            attrs["comment"] = "position along the device dimension, from 0"
        variables[key] = on_grid(all_values(maps, key), attrs)
    variables["records"] = on_grid(maps.records.astype(np.int32), {"long_name": "Records that take part"})
    variables["allowed"] = on_grid(selection.allowed, {"long_name": "Sea, within the limits and in no zone"})
    coordinates = {
        "device": ("device", np.array([device.id for device in maps.devices], str)),
        "device_name": ("device", np.array([device.name for device in maps.devices], str)),
    }
    axes = ((grid.x_name, grid.x, "degrees_east", -1), (grid.y_name, grid.y, "degrees_north", 0))
    positions = {}
    for name, values, degrees, axis in axes:
        unit = {"units": degrees if grid.geographic else "1" if grid.numbered else "m"}
        positions[name] = (
            (grid.dims[axis], values.ravel(), unit)
            if grid.rectilinear
            else on_grid(np.broadcast_to(values, grid.shape), unit)
        )
    about = {
        "title": f"Wave energy screening of {maps.summary}",
        "source": f"WaveYield {VERSION}",
        "status": stale or "current",
        "comment": "\n".join(selection_notes(selection)),
        "crs": grid.crs or "unknown",
        "weighting": maps.basis.weighting,
        "water_density_kg_m3": maps.basis.density,
    }
    return xr.Dataset(variables, coordinates | positions, about)


def _columns(selection: Selection, cells: np.ndarray, stale: str) -> dict[str, list[Any]]:
    maps, grid = selection.maps, selection.maps.grid
    places = [grid.position(cell) for cell in cells]
    columns: dict[str, list[Any]] = {}
    for name, axis in (("latitude", 1), ("longitude", 0)) if grid.geographic else (("x", 0), ("y", 1)):
        columns[name] = [place[axis] for place in places]
    for key, layer in LAYERS.items():
        values = all_values(maps, key).reshape(-1, maps.records.size)[:, cells].tolist()
        if layer.kind == "choice":
            columns[key] = [
                None if math.isnan(number) else maps.devices[int(number)].id for number in values[0]
            ]
        elif layer.kind == "cell":
            columns[key] = values[0]
        else:
            columns |= {f"{key}_{device.id}": row for device, row in zip(maps.devices, values, strict=True)}
    columns["records"] = maps.records.ravel()[cells].tolist()
    columns["allowed"] = selection.allowed.ravel()[cells].astype(int).tolist()
    marks = {"out of date": stale, "synthetic": maps.synthetic, "not annual": maps.part_year}
    columns["note"] = ["; ".join(mark for mark, holds in marks.items() if holds)] * len(cells)
    return columns


def hot_spot_records(selection: Selection, stale: str = "") -> list[dict[str, Any]]:
    """Each hot spot's figures by name, best first, with None for what is unknown."""
    columns = _columns(selection, np.array(selection.cells, int), stale)
    return [
        {"rank": rank}
        | {key: None if value != value else value for key, value in zip(columns, row, strict=True)}
        for rank, row in enumerate(zip(*columns.values(), strict=True), 1)
    ]


def _cell_rows(selection: Selection, stale: str, progress: Progress) -> Iterator[tuple[Cell, ...]]:
    sea = np.flatnonzero(selection.maps.sea)
    for start in range(0, len(sea), _ROWS_AT_A_TIME):
        progress(start / len(sea), "Writing cells.csv")
        columns = _columns(selection, sea[start : start + _ROWS_AT_A_TIME], stale)
        if not start:
            yield tuple(columns)
        yield from zip(*columns.values(), strict=True)


def _write_features(path: Path, grid: Grid, features: Iterable[tuple[Any, dict[str, Any]]]) -> None:
    """Shapes are in longitude and latitude, unless the grid's metres are in no named system."""
    from shapely.geometry import mapping
    from shapely.ops import orient

    listed = [
        {
            "type": "Feature",
            "properties": properties,
            "geometry": mapping(orient(shape)),
        }
        for shape, properties in features
    ]
    unnamed = {} if grid.crs else {"crs": None}
    with replacing(path) as scratch:
        text = json.dumps({"type": "FeatureCollection", **unnamed, "features": listed}, ensure_ascii=False)
        scratch.write_text(text, encoding="utf-8")


def _write_geojson(folder: Path, selection: Selection, stale: str) -> None:
    import shapely

    grid = selection.maps.grid
    places = [grid.position(cell) for cell in selection.cells]
    if grid.crs and not grid.geographic:
        places = [transformer(grid.crs, LON_LAT).transform(*place) for place in places]
    records = hot_spot_records(selection, stale)
    _write_features(folder / "hot_spots.geojson", grid, zip(map(shapely.Point, places), records, strict=True))
    zones = [
        (shape, {"name": zone.name, "included_buffer_m": zone.buffer})
        for zone in selection.zones
        if (shape := area(zone, grid.crs and LON_LAT)) is not None
    ]
    _write_features(folder / "zones.geojson", grid, zones)


def export_screening(
    folder: Path, selection: Selection, stale: str = "", progress: Progress = silent
) -> list[str]:
    """Write every file but the pictures, and give their names. `stale` is from `basis.out_of_date`."""
    make_folder(folder)
    progress(0.0, "Writing screen.nc")
    with replacing(folder / "screen.nc") as scratch:
        to_dataset(selection, stale).to_netcdf(scratch, engine="h5netcdf")
    progress(0.2, "Writing the hot spots")
    header = ["rank", *_columns(selection, np.empty(0, int), stale)]
    rows = (list(record.values()) for record in hot_spot_records(selection, stale))
    write_rows(folder / "hot_spots.csv", [header, *rows])
    _write_geojson(folder, selection, stale)
    write_rows(folder / "cells.csv", _cell_rows(selection, stale, part(progress, 0.3, 1.0)))
    return ["screen.nc", "hot_spots.csv", "hot_spots.geojson", "zones.geojson", "cells.csv"]

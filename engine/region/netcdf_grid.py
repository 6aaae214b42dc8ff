"""A NetCDF grid as a source, read by the same functions that read one of its cells as a site."""

import math
from dataclasses import replace
from functools import partial
from itertools import pairwise
from pathlib import Path

import numpy as np

from engine.arrays import Floats
from engine.errors import InputError
from engine.readers.netcdf_file import Attributes, Dataset, Variable, open_netcdf
from engine.readers.netcdf_layout import Layout, aligned, find_layout, read_depth
from engine.readers.netcdf_names import Field, find_fields
from engine.readers.netcdf_spectra import find_spectra
from engine.readers.netcdf_time import find_time, read_times
from engine.readers.options import NoWaveData
from engine.readers.swan_text import STATIONARY_TIME
from engine.region.grid import LON_LAT, Grid
from engine.region.source import NEEDED, Source, Window, check_cells, make_grid

_CACHED_VALUES = 200_000


def netcdf_source(path: Path, name: str) -> Source:
    with open_netcdf(path, name) as dataset:
        layout, fields = _understand(dataset)
        check_cells(name, math.prod(layout.sizes[dim] for dim in layout.point_dims))
        variable = next(iter(fields.values())).variable
        source = Source(
            name,
            "NetCDF",
            _grid(layout, variable),
            read_times(layout.time).ravel(),
            tuple(fields),
            partial(partial, _read, path, name),
            partial(_depth, path, name) if layout.depth else None,
            notes=tuple(field.assumption for field in fields.values() if field.assumption),
            dated=layout.time.name in dataset.variables,
            synthetic=any("synthetic" in dataset.attrs.text(key).lower() for key in ("title", "source")),
        )
        if layout.members > 1:
            note = f"Only the first of the {layout.members} ensemble members is read."
            source = replace(source, notes=(*source.notes, note))
        if find_spectra(dataset):
            note = "The maps use Hs and period. A site made here uses the file's spectra, and will differ."
            source = replace(source, notes=(*source.notes, note))
        if variable.chunks:
            chunk = dict(zip(variable.dims, variable.chunks, strict=True))
            source = replace(source, chunks=tuple(chunk.get(dim, 1) for dim in _axes(layout)))
        return source


def _understand(dataset: Dataset, wanted: tuple[str, ...] = NEEDED) -> tuple[Layout, dict[str, Field]]:
    found = find_fields(dataset)
    first = next((found[quantity][0].variable for quantity in NEEDED if quantity in found), None)
    if first is None:
        raise NoWaveData(
            f"{dataset.name} has no grid of wave height or period. Spectra at stations open as sites instead."
        )
    if find_time(dataset, first) is None and all(size > 1 for size in first.shape[-2:]):
        dataset = _with_a_time(dataset)
    layout = find_layout(dataset, first)
    places = layout.point_dims
    while len(places) > 2 and (single := [dim for dim in places if layout.sizes[dim] == 1]):
        places = tuple(dim for dim in places if dim != single[0])
    if len(places) > 2 or (not places and layout.latitude is None):
        raise InputError(
            f"{dataset.name}: “{first.name}” runs along {', '.join(first.dims)}, which is not a grid in time."
        )
    if layout.longitude and layout.latitude and layout.longitude.dims + layout.latitude.dims == places:
        places = places[::-1]  # rows are latitudes, whichever way the file is stored
    layout = replace(layout, point_dims=places)
    held = {name: [field for field in found.get(name, ()) if layout.holds(field.variable)] for name in wanted}
    return layout, {name: fields[0] for name, fields in held.items() if fields}


def _with_a_time(dataset: Dataset) -> Dataset:
    """A stationary run, as one record."""
    attrs = Attributes({"units": f"seconds since {STATIONARY_TIME}", "standard_name": "time"})
    time = Variable("time", (), (), attrs, True, None, dataset.name, np.zeros(()))
    return replace(dataset, variables={**dataset.variables, "time": time})


def _axes(layout: Layout) -> tuple[str, ...]:
    """The dimensions of times, rows and columns. One that the file lacks, or cannot slice, is unnamed."""
    time = layout.time_dims if len(layout.time_dims) == 1 else ("",)
    return (*time, *("", "", *layout.point_dims)[-2:])


def _grid(layout: Layout, data: Variable) -> Grid:
    dataset, axes = layout.dataset, _axes(layout)[1:]
    pair, crs, scale = (layout.longitude, layout.latitude), LON_LAT, 1.0
    if None in pair:
        pair = (dataset.named("x", "xp", "easting", "xc"), dataset.named("y", "yp", "northing", "yc"))
        crs = _stated_crs(dataset, data)
        scale = 1000.0 if pair[0] and pair[0].attrs.text("units").lower().startswith(("km", "kilo")) else 1.0
    east, north = pair
    if east is None or north is None:
        raise InputError(
            f"{dataset.name} has no longitude and latitude, nor x and y, so it cannot be mapped."
        )

    def values(variable: Variable) -> Floats:
        read = aligned(variable, {}, axes) * scale
        return read.astype(np.float32) if variable.stored.dtype.str[1:] == "f4" and scale == 1 else read

    x, y = values(east), values(north)
    if np.broadcast_shapes(x.shape, y.shape) != tuple(layout.sizes.get(dim, 1) for dim in axes):
        raise InputError(f"{dataset.name}: “{east.name}” and “{north.name}” do not place every cell.")
    return make_grid(dataset.name, x, y, crs, layout.point_dims or ("node",), (east.name, north.name))


def _stated_crs(dataset: Dataset, data: Variable) -> str:
    """The projection that the file names, if it is one in metres."""
    if (mapping := dataset.named(data.attrs.text("grid_mapping") or "crs")) is None:
        return ""
    from pyproj import CRS
    from pyproj.exceptions import CRSError

    attrs = mapping.attrs
    numbers = {key: attrs.numbers(key) for key in attrs.values}
    stated = {
        key: found[0] if len(found) == 1 else found or attrs.text(key) for key, found in numbers.items()
    }
    try:
        crs = CRS.from_cf(stated)
    except (CRSError, KeyError, ValueError, TypeError):
        return ""
    return crs.to_wkt() if crs.is_projected and crs.axis_info[0].unit_conversion_factor == 1 else ""


def _read(path: Path, name: str, window: Window, wanted: tuple[str, ...]) -> dict[str, Floats]:
    with open_netcdf(path, name) as dataset:
        layout, fields = _understand(dataset, wanted)
        return {quantity: _slab(layout, field, window) for quantity, field in fields.items()}


def _slab(layout: Layout, field: Field, window: Window) -> Floats:
    """Read a few chunks at a time, so that unpacking them stays in the processor's cache."""
    axes, times = _axes(layout), window[0]
    index = {dim: part for dim, part in zip(axes, window, strict=True) if dim}
    values = np.empty([part.stop - part.start for part in window])
    if not axes[0]:
        return layout.read(field, index)[0].reshape(-1, *values.shape[1:])[times]
    deep = dict(zip(field.variable.dims, field.variable.chunks or (), strict=False)).get(axes[0], 1)
    step = deep * max(_CACHED_VALUES // (deep * values[0].size), 1)
    for start, end in pairwise(
        [times.start, *range(times.start // step * step + step, times.stop, step), times.stop]
    ):
        read = layout.read(field, {**index, axes[0]: slice(start, end)})[0]
        values[start - times.start : end - times.start] = read.reshape(-1, *values.shape[1:])
    return values


def _depth(path: Path, name: str) -> Floats:
    with open_netcdf(path, name) as dataset:
        layout, _ = _understand(dataset)
        sizes = [layout.sizes[dim] for dim in layout.point_dims]
        return np.broadcast_to(read_depth(layout, {}), sizes).reshape(-1, sizes[-1] if sizes else 1)

"""How a NetCDF file lays out its waves: along which dimensions time and place run, and what else there is."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from engine.arrays import Floats, Mask
from engine.errors import InputError
from engine.readers.netcdf_file import Dataset, Index, Variable
from engine.readers.netcdf_flags import find_flags
from engine.readers.netcdf_names import Field, description, plain_name, unit_for
from engine.readers.netcdf_time import find_time, time_dims

# Dimensions that are neither time nor place. A value is in one layer (a sensor's depth, ERA5 or its early
# release), or each layer is a member of an ensemble.
_LAYERS = re.compile(r"expver|dep(th|h)\d*|z|zlev|lev(el)?|height\d*|altitude|surface")
_MEMBERS = re.compile(r"number|member|realization|ens(emble)?(_member)?")
_LATITUDE_NAMES = "latitude lat lats navlat latrho metadeploylatitude metastationlatitude"
_LONGITUDE_NAMES = "longitude lon long lons navlon lonrho metadeploylongitude metastationlongitude"
_DEPTH_NAMES = "dpt wmb deptho metawaterdepth waterdepth bottomdepth botl botlev bathymetry modeldepth"
_DEPTH_SAMPLES = 24
_DEEPEST = 11_100.0  # m
_SEA_BED = re.compile(r"sea floor depth|water depth|bottom depth|bathymetry")


@dataclass(frozen=True, eq=False)
class Layout:
    dataset: Dataset
    sizes: dict[str, int]  # of the dimensions of the waves
    time: Variable
    time_dims: tuple[str, ...]  # usually one
    point_dims: tuple[str, ...]  # none, a list of stations, or the two axes of a grid
    latitude: Variable | None
    longitude: Variable | None
    depth: Field | None

    @property
    def members(self) -> int:
        """The size of the ensemble, of which only the first member is read."""
        return math.prod(size for dim, size in self.sizes.items() if _MEMBERS.fullmatch(dim.lower()))

    def holds(self, variable: Variable) -> bool:
        """Whether a variable has a value for each time and point, and no dimension that the waves lack."""
        dims = {dim for dim, size in variable.sizes.items() if size != 1 or dim in self.sizes}
        return {*self.time_dims, *self.point_dims} <= dims <= set(self.sizes) and 0 not in variable.shape

    def read(self, field: Field, index: Index) -> tuple[Floats, Mask]:
        """Values in our units, shaped (time, the point dimensions left), and which the flags removed."""
        values, flagged = self.read_raw(field.variable, index)
        return field.convert(np.where(flagged, np.nan, values)), flagged

    def read_raw(self, variable: Variable, index: Index, last: Sequence[str] = ()) -> tuple[Floats, Mask]:
        """Values as the file has them, and which are flagged. The dimensions `last` are a spectrum's."""
        index = {**{dim: 0 for dim in variable.dims if _MEMBERS.fullmatch(dim.lower())}, **index}
        left = variable.dims_left(index)
        times, points = ([dim for dim in dims if dim in left] for dims in (self.time_dims, self.point_dims))
        layers = [dim for dim in left if dim not in (*times, *points, *last)]
        order = (*layers, *times, *points, *last)
        values = aligned(variable, index, order)
        flagged = np.zeros(values.shape, bool)
        for judged in (variable, self.time):
            for flag, rejected in find_flags(self.dataset, judged, set(variable.dims) - set(last)):
                flagged |= np.isin(aligned(flag, index, order), rejected) & ~np.isnan(values)
        cut, end = len(layers), len(layers) + len(times)
        shape = (math.prod(values.shape[:cut]), math.prod(values.shape[cut:end]), *values.shape[end:])
        values, flagged = values.reshape(shape), flagged.reshape(shape)
        if shape[0] == 1:
            return values[0], flagged[0]
        best = np.argmin(2 * np.isnan(values) + flagged, axis=0)[None]
        return np.take_along_axis(values, best, 0)[0], np.take_along_axis(flagged, best, 0)[0]


def read_depth(layout: Layout, index: Index) -> Floats:
    """Metres of water along the point dimensions left by `index`; NaN where dry or unknown.

    A depth that follows the tide is averaged over some evenly spaced times.
    """
    if (depth := layout.depth) is None:
        return np.array(np.nan)
    samples = {dim: slice(None, None, -(-layout.sizes[dim] // _DEPTH_SAMPLES)) for dim in layout.time_dims}
    left = [dim for dim in layout.point_dims if not isinstance(index.get(dim), int)]
    values = depth.convert(aligned(depth.variable, {**index, **samples}, (*layout.time_dims, *left)))
    if depth.variable.attrs.text("positive").lower() == "up":
        values = -values
    wet = (values > 0) & (values < _DEEPEST)
    times = tuple(range(len(layout.time_dims)))
    count = wet.sum(axis=times)
    return np.where(count > 0, np.where(wet, values, 0.0).sum(axis=times) / np.maximum(count, 1), np.nan)


def aligned(variable: Variable, index: Index, order: Sequence[str]) -> Floats:
    """A variable's values with an axis for each dimension in `order`, of length 1 where it has none."""
    index = {**{dim: 0 for dim in variable.dims if dim not in order}, **index}
    left = variable.dims_left(index)
    if len(set(left)) != len(left) or 0 in (size for dim, size in variable.sizes.items() if dim not in left):
        raise InputError(f"{variable.file_name}: “{variable.name}” has an empty or a repeated dimension.")
    values = variable.read(index).transpose([left.index(dim) for dim in order if dim in left])
    return values[tuple(slice(None) if dim in left else None for dim in order) or ...]


def find_layout(dataset: Dataset, data: Variable, spectral_dims: Sequence[str] = ()) -> Layout:
    """The layout of `data`, which is the file's wave height or its spectra."""
    if (time := find_time(dataset, data)) is None:
        raise InputError(
            f"{dataset.name}: “{data.name}” has no time axis, so it is not a series of sea states."
        )
    sizes = {dim: size for dim, size in data.sizes.items() if dim not in spectral_dims}
    if 0 in data.shape:
        raise InputError(f"{dataset.name} has no records: “{data.name}” is empty.")
    latitude = _coordinate(dataset, sizes, "latitude", _LATITUDE_NAMES, "n")
    longitude = _coordinate(dataset, sizes, "longitude", _LONGITUDE_NAMES, "e")
    along = time_dims(time)
    if len(along) > 1 and latitude and len(latitude.dims) == 1:  # each station has its own times
        along = tuple(dim for dim in along if dim not in latitude.dims)
    point_dims = tuple(
        dim
        for dim in sizes
        if dim not in along and not _LAYERS.fullmatch(dim.lower()) and not _MEMBERS.fullmatch(dim.lower())
    )
    depth = _depth(dataset, data, point_dims)
    return Layout(dataset, sizes, time, along, point_dims, latitude, longitude, depth)


def _coordinate(
    dataset: Dataset, sizes: dict[str, int], standard: str, names: str, letter: str
) -> Variable | None:
    def is_it(variable: Variable) -> bool:
        units, stated = variable.attrs.text("units").lower(), variable.attrs.text("standard_name").lower()
        if (
            stated.startswith(("grid_", "projection_"))
            or units in ("m", "km")
            or "bounds" in description(variable)
        ):
            return False
        marked = stated == standard or re.fullmatch(rf"degrees?_?{letter}(orth|ast)?", units)
        return variable.numeric and bool(marked or plain_name(variable.name) in names.split())

    def preference(variable: Variable) -> tuple[bool, bool]:
        foreign = any(dim not in sizes and size > 1 for dim, size in variable.sizes.items())
        return foreign, plain_name(variable.name) not in names.split()

    return min(filter(is_it, dataset.variables.values()), key=preference, default=None)


def _depth(dataset: Dataset, data: Variable, point_dims: tuple[str, ...]) -> Field | None:
    for variable in dataset.variables.values():
        name = plain_name(variable.name)
        # A bare "depth" is the sensor's, unless it varies from place to place and is no coordinate.
        bare = (
            name in ("depth", "dep", "h")
            and bool(set(variable.dims) & set(point_dims))
            and variable.attrs.text("axis") != "Z"
            and variable.name not in data.attrs.text("coordinates").split()
            and not re.search("sensor|instrument|measurement", description(variable, "comment"))
        )
        named = name in _DEPTH_NAMES.split() or _SEA_BED.search(description(variable))
        fits = all(dim in data.dims or size == 1 for dim, size in variable.sizes.items())
        if (bare or named) and fits and variable.numeric and (unit := unit_for(variable, "hs")):
            return Field("hs", variable, unit)  # a length, as Hs is
    return None

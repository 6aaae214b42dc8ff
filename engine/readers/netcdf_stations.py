"""What a NetCDF file calls its stations, and stations whose records share one dimension."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from engine.arrays import Floats, Indices
from engine.errors import InputError
from engine.readers.netcdf_file import Dataset, Index, Variable
from engine.readers.netcdf_layout import Layout
from engine.readers.netcdf_names import plain_name
from engine.readers.netcdf_time import read_times
from engine.readers.points import Point

MOST_STATIONS = 2_000  # a longer list is the nodes of a mesh
_LABEL_NAMES = (
    "stationname stationnames metastationname name station stationid site siteid sitename platformcode "
    "platformid buoy buoyid location point points id"
)


@dataclass(frozen=True, eq=False)
class Place:
    point: Point
    index: Index
    rows: Indices | None = None  # where stations share one dimension with time
    note: str = ""


def degrees_east(longitude: float) -> float:
    return round((longitude + 180) % 360 - 180 if abs(longitude) > 180 else longitude, 4) + 0.0


def point_at(name: str, latitude: float, longitude: float, aliases: tuple[str, ...] = ()) -> Point:
    if abs(latitude) <= 90 and abs(longitude) <= 360:
        return Point(name, round(float(latitude), 4), degrees_east(float(longitude)), aliases=aliases)
    return Point(name, aliases=aliases)


def find_labels(dataset: Dataset, dim: str) -> list[list[str]]:
    """The names and the numbers that the file gives to the items along `dim`, names first."""
    found = []
    for variable in dataset.variables.values():
        named = plain_name(variable.name) in _LABEL_NAMES.split() or variable.name == dim
        marked = variable.attrs.text("cf_role").endswith("_id")
        dated = " since " in variable.attrs.text("units")
        if (named or marked) and not dated and variable.dims[:1] == (dim,):
            labels = _texts(variable)
            if len(labels) == variable.shape[0] and any(labels):
                found.append((variable.numeric, labels))
    return [labels for _, labels in sorted(found, key=lambda item: item[0])]


def _texts(variable: Variable) -> list[str]:
    if not variable.numeric:
        return variable.strings()
    values, which = np.unique(variable.read(), return_inverse=True)
    return np.array([f"{value:.12g}" for value in values], object)[which.ravel()].tolist()


def station_point(labels: Sequence[str], number: int, latitude: float, longitude: float) -> Point:
    """A station answers to all that the file calls it, or else to its place in the list, from 1."""
    labels = [label for label in labels if label] or [str(number)]
    numbered = [f"station {label}" for label in labels if label.isdecimal()]
    name = numbered[0] if labels[0].isdecimal() and len(labels[0]) < 4 else labels[0]
    return point_at(name, latitude, longitude, (*labels, *numbered) if numbered else (*labels, str(number)))


def middle_value(values: Floats) -> float:
    known = values[np.isfinite(values)]
    return float(np.sort(known)[len(known) // 2]) if len(known) else math.nan


def stations_by_rows(layout: Layout) -> list[Place]:
    """Stations whose records follow one another along one dimension, as in a table or a ragged array."""
    if len(layout.time_dims) != 1:
        return []
    dataset, (dim,) = layout.dataset, layout.time_dims
    rows = layout.sizes[dim]
    axes = [axis for axis in (layout.latitude, layout.longitude) if axis]
    owner, label_dim = _ragged_owners(dataset, dim, rows)
    labels = find_labels(dataset, label_dim) if label_dim != dim or layout.time.name != dim else []
    labels = [own for own in labels if label_dim != dim or len(set(own)) <= rows / 2]  # not a row's number
    positions = [axis.read() if axis.dims == (label_dim,) else None for axis in axes]
    if owner is None and labels:
        owner = np.unique(labels[0], return_inverse=True)[1]
    elif owner is None and len(known := [axis for axis in positions if axis is not None]) == 2:
        # A buoy wanders on its mooring. Only places that share their times are separate stations.
        shared = len(np.unique(read_times(layout.time))) <= rows / 1.5
        owner = np.unique(np.nan_to_num(known[0] + 1j * known[1]), return_inverse=True)[1] if shared else None
    if owner is None or len(owners := np.unique(owner)) < 2:
        return []
    if len(owners) > MOST_STATIONS:
        raise InputError(
            f"{dataset.name} lists more than {MOST_STATIONS:,} stations row by row. Download fewer."
        )
    places = []
    for number, station in enumerate(owners, 1):
        own = np.flatnonzero(owner == station)
        at = own if label_dim == dim else np.array([station])
        place = [math.nan if axis is None else middle_value(axis[at]) for axis in (*positions, None, None)]
        point = station_point([names[at[0]] for names in labels], number, place[0], place[1])
        index = {
            **dict.fromkeys(layout.point_dims, 0),
            **({} if label_dim == dim else {label_dim: int(station)}),
        }
        places.append(Place(point, index, own))
    return places


def _ragged_owners(dataset: Dataset, dim: str, rows: int) -> tuple[Indices | None, str]:
    """The station of each row of a CF ragged array, and the stations' dimension."""
    sizes = {name: size for variable in dataset.variables.values() for name, size in variable.sizes.items()}
    for variable in dataset.variables.values():
        stations = variable.attrs.text("instance_dimension")
        counted = variable.attrs.text("sample_dimension") == dim and len(variable.dims) == 1
        if counted or (stations in sizes and variable.dims == (dim,)):
            values = variable.read()
            if counted and np.all(values >= 0) and np.floor(values).sum() == rows:
                return np.repeat(np.arange(len(values)), values.astype(int)), variable.dims[0]
            if not counted and np.all((values >= 0) & (values < sizes[stations])):
                return values.astype(int), stations
            raise InputError(
                f"{dataset.name}: “{variable.name}” does not match the records. The file is damaged."
            )
    return None, dim

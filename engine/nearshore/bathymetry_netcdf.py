"""Bathymetry in NetCDF: one two-dimensional variable on two coordinate axes."""

import re

import numpy as np

from engine.nearshore.bathymetry import Positive
from engine.nearshore.raw_grid import (
    DEGREE_NAMES,
    X_NAMES,
    Y_NAMES,
    GridError,
    RawGrid,
    check_size,
    first_word,
    in_metres,
    metres_in,
    sign_of_name,
)
from engine.progress import Progress
from engine.readers.netcdf_file import Dataset, Variable

_VALUE_NAMES = ("elevation", "depth", "deptho", "z", "band1", "bathymetry", "bathy", "topo", "altitude", "h")
_CF_AXES = {
    "X": r"degrees?_?e(ast)?|projection_x_coordinate",
    "Y": r"degrees?_?n(orth)?|projection_y_coordinate",
}
_VALUES_AT_ONCE = 1_000_000


def read_netcdf_grid(dataset: Dataset, progress: Progress) -> RawGrid:
    variable = _sea_bed(dataset)
    x, y = _axis(dataset, variable, X_NAMES, "X"), _axis(dataset, variable, Y_NAMES, "Y")
    if x is None or y is None or x.dims == y.dims:
        raise GridError(
            f"“{variable.name}” is not on a regular grid of longitude and latitude, or of x and y. "
            "Export it as XYZ instead."
        )
    check_size(x.shape[0], y.shape[0])
    (across,), (up,) = x.dims, y.dims
    values = np.empty((y.shape[0], x.shape[0]), np.float32)
    step = max(_VALUES_AT_ONCE // x.shape[0], 1)
    for start in range(0, len(values), step):
        progress(start / len(values), f"Reading {dataset.name}")
        rows = slice(start, start + step)
        block = variable.read(dict.fromkeys(variable.dims, 0) | {across: slice(None), up: rows})
        block = np.clip(block, -1e9, 1e9)
        values[rows] = block if variable.dims.index(up) < variable.dims.index(across) else block.T
    values = in_metres(values, variable.attrs.text("units"))
    return RawGrid(
        x.read() * _to_metres(x), y.read() * _to_metres(y), values, _declared_sign(variable), _in_degrees(x)
    )


def _sea_bed(dataset: Dataset) -> Variable:
    grids = {
        name.casefold(): variable
        for name, variable in dataset.variables.items()
        if variable.numeric
        and len(variable.shape) >= 2
        and sum(size > 1 for size in variable.shape) <= 2
        and first_word(name) not in X_NAMES + Y_NAMES
    }
    for name in _VALUE_NAMES:
        if name in grids:
            return grids[name]
    lengths = [
        grid
        for grid in grids.values()
        if _declared_sign(grid) and "wave" not in grid.attrs.text("standard_name")
    ]
    if len(lengths) == 1:
        return lengths[0]
    found = ", ".join(list(dataset.variables)[:20]) or "nothing"
    raise GridError(f"no two-dimensional variable is named elevation, depth or z. The file holds: {found}.")


def _axis(dataset: Dataset, variable: Variable, names: tuple[str, ...], letter: str) -> Variable | None:
    """The coordinate along one of the variable's dimensions. Geographic names are preferred."""
    along = [
        each for each in dataset.variables.values() if len(each.dims) == 1 and each.dims[0] in variable.dims
    ]
    for wanted in names:
        for axis in along:
            if wanted in (first_word(axis.name), axis.attrs.text("standard_name")):
                return axis
    for axis in along:
        marks = (axis.attrs.text(key).casefold() for key in ("units", "standard_name"))
        if axis.attrs.text("axis") == letter or any(re.fullmatch(_CF_AXES[letter], mark) for mark in marks):
            return axis
    return None


def _in_degrees(axis: Variable) -> bool | None:
    unit = axis.attrs.text("units").casefold()
    if metres_in(unit):
        return False
    return True if unit.startswith("deg") or first_word(axis.name) in DEGREE_NAMES else None


def _to_metres(variable: Variable) -> float:
    return metres_in(variable.attrs.text("units")) or 1.0


def _declared_sign(variable: Variable) -> Positive | None:
    stated = variable.attrs.text("positive").casefold()
    if stated in ("up", "down"):
        return "up" if stated == "up" else "down"
    return sign_of_name(variable.name) or sign_of_name(variable.attrs.text("standard_name"))

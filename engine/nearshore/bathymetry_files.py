"""Reading bathymetry: NetCDF (GEBCO, EMODnet and the like), ESRI ASCII grids and XYZ tables."""

from pathlib import Path

import numpy as np

from engine.arrays import Floats
from engine.errors import InputError
from engine.nearshore.bathymetry import SIGN_GUESSED, Bathymetry, Positive, fits_degrees, split_position
from engine.nearshore.bathymetry_netcdf import read_netcdf_grid
from engine.nearshore.bathymetry_text import read_text_grid
from engine.nearshore.raw_grid import GridError, RawGrid, check_size, measured, sign_of_name
from engine.progress import Progress, silent
from engine.readers.data_file import DataFile, plain_file, unpack
from engine.readers.decoding import decode, looks_binary
from engine.readers.netcdf_file import is_netcdf, open_netcdf

FILE_PATTERNS = "*.nc *.nc4 *.grd *.dtm *.asc *.xyz *.txt *.csv *.dat *.gz *.zip"

_LOW_LAND = 50.0  # m


def read_bathymetry(path: Path, positive: Positive | None = None, progress: Progress = silent) -> Bathymetry:
    """Read a grid. Without `positive`, depths are told from elevations, and a guess is noted."""
    progress(0.0, f"Reading {path.name}")
    file = _grid_file(path)
    try:
        return _settled(_read_raw(file, progress), path.name, positive)
    except GridError as error:
        raise InputError(f"{file.name}: {error}") from None


def _grid_file(path: Path) -> DataFile:
    """The file itself, or the grid in a download that also holds its documents and source codes."""
    files = unpack(plain_file(path))
    if len(files) > 1:
        suffixes = tuple(FILE_PATTERNS.replace("*", "").split())
        files = [
            file
            for file in files
            if file.member.lower().endswith(suffixes) and "_tid" not in file.member.lower()
        ]
    if len(files) != 1:
        raise InputError(f"{path.name} holds {len(files)} grids. Unpack it, and choose one.")
    return files[0]


def _read_raw(file: DataFile, progress: Progress) -> RawGrid:
    if is_netcdf(file.head):
        with file.on_disk(progress) as path, open_netcdf(path, file.name) as dataset:
            return read_netcdf_grid(dataset, progress)
    if file.head.startswith((b"PK", b"II*", b"MM\0*")) or looks_binary(decode(file.head)):
        raise GridError(
            "it is not NetCDF, ESRI ASCII or XYZ text. Export a GeoTIFF or workbook as one of those."
        )
    return read_text_grid(file, progress)


def _settled(raw: RawGrid, name: str, positive: Positive | None) -> Bathymetry:
    check_size(len(raw.x), len(raw.y))
    values = measured(raw.values)
    if np.isnan(values).all():
        raise GridError("the grid holds no values.")
    geographic = _look_like_degrees(raw.x, raw.y) if raw.geographic is None else raw.geographic
    x, values = _evenly_spaced(np.unwrap(raw.x, period=360.0) if geographic else raw.x, values.T)
    y, values = _evenly_spaced(raw.y, values.T)
    notes = raw.notes
    if positive is None:
        positive, sure = _detect_sign(values, raw.positive, name, geographic)
        if not sure:
            kind = "depths" if positive == "down" else "elevations"
            notes += (f"{name} {SIGN_GUESSED}. Its values look like {kind}: check this.",)
    depth = np.ascontiguousarray(values if positive == "down" else -values)
    return Bathymetry(x, y, depth, geographic, positive, name, notes)


def _look_like_degrees(x: Floats, y: Floats) -> bool:
    """A harbour in local metres can fit the range of degrees, but its nodes are not a fraction apart."""
    return fits_degrees(x, y) and float(np.abs(np.diff(y)).mean()) < 0.45


def _evenly_spaced(axis: Floats, values: Floats) -> tuple[Floats, Floats]:
    """`values` with its first axis rising in equal steps, resampled if the file's steps are uneven."""
    axis = np.asarray(axis, dtype=float)
    if axis[0] > axis[-1]:
        axis, values = axis[::-1], values[::-1]
    steps = np.diff(axis)
    if not (steps > 0).all():
        raise GridError("its coordinates do not rise or fall steadily.")
    even = np.linspace(axis[0], axis[-1], len(axis))
    if np.abs(even - axis).max() < 0.1 * steps.mean():
        return even, values
    nodes = min(round((axis[-1] - axis[0]) / steps.min()) + 1, 4 * len(axis))
    check_size(nodes, values.shape[1])
    even = np.linspace(axis[0], axis[-1], nodes)
    below, share = split_position(np.interp(even, axis, np.arange(len(axis))), len(axis))
    share = share[:, None].astype(np.float32)
    return even, values[below] * (1 - share) + values[below + 1] * share


def _detect_sign(
    values: Floats, declared: Positive | None, name: str, geographic: bool
) -> tuple[Positive, bool]:
    """Whether the sea is the positive or the negative side, and whether that is certain."""
    known = values[~np.isnan(values)]
    above, below = known[known > 0], -known[known < 0]
    if not (above.size and below.size):
        return ("up" if below.size else "down"), bool(below.size) or declared != "up"
    if declared == "up":
        return "up", True
    if _is_filled_land(above, below) or _is_filled_land(below, above):
        return ("up" if above.max() < below.max() else "down"), True
    stated = declared or sign_of_name(name)
    if stated == "up":
        return "up", True
    by_volume: Positive = "down" if known.sum(dtype=float) > 0 else "up"
    if stated == "down":
        # Many files call their elevations "depth", so the name holds only against weak evidence.
        return ("down", by_volume == "down") if above.max() > 0.1 * below.max() else ("up", False)
    # Relief on both sides of zero, in degrees, is nearly always from a global model of elevations.
    return ("up" if geographic and below.max() > _LOW_LAND else by_volume), False


def _is_filled_land(side: Floats, other: Floats) -> bool:
    """A model's land is often one low value, or cut off at one. The sea bed is not."""
    return bool(side.max() < min(other.max() / 2, _LOW_LAND) and np.mean(side == side.max()) > 0.3)

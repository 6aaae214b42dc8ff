"""Synthetic files for the self-test. Each holds a year of one steady sea, in the open Atlantic."""

from pathlib import Path
from typing import Literal

import numpy as np

from ui.self_test.expectations import FROM, HS, TE

DAYS = np.arange("2021-01-01", "2022-01-01", dtype="datetime64[D]").astype("datetime64[s]")
LATITUDES, LONGITUDES = np.array([40.0, 40.5, 41.0]), np.array([-12.0, -11.5, -11.0, -10.5])
_TITLE = "Synthetic waves for the self-test"
_HEADINGS = ("time", "Hs (m)", "Te (s)", "Direction from (deg)")
_UTM_29N = 32629


def write_csv(path: Path) -> None:
    lines = [f"# {_TITLE}", ",".join(_HEADINGS), *(f"{day}Z,{HS},{TE},{FROM}" for day in DAYS)]
    path.write_text("\n".join(lines), encoding="utf-8")


def write_workbook(path: Path) -> None:
    import openpyxl

    book = openpyxl.Workbook()
    for row in ([_TITLE], _HEADINGS, *((day, HS, TE, FROM) for day in DAYS.tolist())):
        book.active.append(row)
    book.save(path)


def write_netcdf(path: Path, engine: Literal["scipy", "h5netcdf"], gridded: bool = False) -> None:
    """scipy writes NetCDF 3, and h5netcdf NetCDF 4."""
    import xarray as xr

    axes = {"time": xr.Variable("time", DAYS)}
    if gridded:
        axes["latitude"] = xr.Variable("latitude", LATITUDES, {"units": "degrees_north"})
        axes["longitude"] = xr.Variable("longitude", LONGITUDES, {"units": "degrees_east"})
    fields = {
        "hs": (HS, "m", "significant_height"),
        "te": (TE, "s", "mean_period_from_variance_spectral_density_inverse_frequency_moment"),
        "dir": (FROM, "degree", "from_direction"),
    }
    shape = [axis.size for axis in axes.values()]
    variables = {
        name: (list(axes), np.full(shape, value), {"units": unit, "standard_name": f"sea_surface_wave_{cf}"})
        for name, (value, unit, cf) in fields.items()
    }
    xr.Dataset(variables, axes, {"title": _TITLE}).to_netcdf(path, engine=engine)


def write_zone(path: Path) -> None:
    """A shapefile in UTM, with a 2 km square round the grid's first cell."""
    import shapefile
    from pyproj import CRS, Transformer

    x, y = Transformer.from_crs(4326, _UTM_29N).transform(LATITUDES[0], LONGITUDES[0])
    corners = [(-1, -1), (-1, 1), (1, 1), (1, -1), (-1, -1)]
    with shapefile.Writer(path) as zone:
        zone.field("name", "C")
        zone.poly([[(x + 1000 * east, y + 1000 * north) for east, north in corners]])
        zone.record("Synthetic zone")
    path.with_suffix(".prj").write_text(CRS(_UTM_29N).to_wkt("WKT1_ESRI"))


def write_sea_bed(path: Path) -> None:
    """An Esri grid of depths, 4 km square: deep and flat, with a cliff along its eastern side."""
    header = ["ncols 40", "nrows 40", "xllcorner 500000", "yllcorner 4400000", "cellsize 100"]
    path.write_text("\n".join([*header, *[" ".join(["200"] * 37 + ["-5"] * 3)] * 40]))

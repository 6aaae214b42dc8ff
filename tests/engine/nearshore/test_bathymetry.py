import gzip
import zipfile

import numpy as np
import pytest
import xarray as xr

from engine.errors import InputError
from engine.nearshore.bathymetry_files import read_bathymetry
from engine.nearshore.points_file import read_points

X, Y = 1000 + 50.0 * np.arange(8), 2000 + 50.0 * np.arange(6)
DEPTH = 30.25 - (X - 1000) / 10 + (Y[:, None] - 2000) / 100  # the last column is land
ESRI = "ncols 8\nnrows 6\nxllcorner 975\nyllcorner 1975\ncellsize 50\nNODATA_value -9999\n" + "".join(
    " ".join(map(str, row)) + "\n" for row in DEPTH[::-1]
)
ROWS = [(x, y, DEPTH[j, i]) for j, y in enumerate(Y) for i, x in enumerate(X)]
XYZ = "".join(f"{x} {y} {z}\n" for x, y, z in ROWS)


def read(tmp_path, content, name="grid.txt", **options):
    (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
    return read_bathymetry(tmp_path / name, **options)


@pytest.mark.parametrize(
    "content",
    [
        ESRI,
        ESRI.upper().replace("XLLCORNER 975", "XLLCENTER 1000").replace("\n", "\r\n").encode("utf-16"),
        ESRI.replace(".", ",").encode("utf-8-sig"),
        ESRI.replace("cellsize 50", "dx 50\ndy 50").replace(" 2", "\t2") + "\n\n",
        gzip.compress(ESRI.encode()),
        XYZ,
        "# A survey\n\n" + XYZ.replace(" ", ",") + "\n",
        "x;y;Depth (m);\n" + XYZ.replace(" ", ";").replace(".", ",").replace("\n", ";\n"),
        "elevation,northing,easting\n" + "".join(f'"{-z}","{y}","{x}"\n' for x, y, z in ROWS[::-1]),
        "x (m)  y (m)  depth (ft)\n" + "".join(f"{x} {y} {z / 0.3048}\n" for x, y, z in ROWS),
        "x (km),y (km),depth_cm\n" + "".join(f"{x / 1000},{y / 1000},{z * 100}\n" for x, y, z in ROWS),
        "x,y,Depth [fathoms]\n" + "".join(f"{x},{y},{z / 1.8288}\n" for x, y, z in ROWS),
    ],
    ids=range(12),
)
def test_every_spelling_gives_the_same_grid(tmp_path, content):
    bed = read(tmp_path, content)
    assert (list(bed.x), list(bed.y), bed.geographic) == (list(X), list(Y), False)
    assert bed.depth == pytest.approx(DEPTH)
    assert bed.depth_at([1025, 900], [2075, 2000]) == pytest.approx([28.5, np.nan], nan_ok=True)


@pytest.mark.parametrize(
    ("name", "shape", "place", "depths"),
    [
        ("gebco_2014_hebrides.nc", (121, 541), (-9.9, 56.5), (1000, 2200)),  # the Rockall Trough
        (
            "gebco_2022_n33.7802_s32.3273_w-119.5189_e-116.992.asc",
            (348, 607),
            (241.57, 33.38),
            (-650, -50),
        ),  # Catalina
        ("gebco_2024_n35.61_s35.6_w-75.48_e-75.33.nc", (2, 36), (-75.34, 35.605), (15, 40)),
    ],
)
def test_gebco_files_are_elevations_in_degrees(shared_data, name, shape, place, depths):
    bed = read_bathymetry(shared_data / "propagation" / "bathymetry_formats" / name)
    assert (bed.depth.shape, bed.geographic, bed.positive, bed.notes) == (shape, True, "up", ())
    assert depths[0] < bed.depth_at(*place) < depths[1]


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize(
    ("code", "unit", "size"), [(-999, "m", 1), (99.99, "m", 1), (-99, "m", 1), (-9999, "ft", 0.3048)]
)
def test_an_undeclared_code_for_land_is_not_a_depth(tmp_path, sign, code, unit, size):
    rows = "".join(f"{x},{y},{sign * z / size if z > 0 else code}\n" for x, y, z in ROWS)
    bed = read(tmp_path, f"x,y,z ({unit})\n{rows}")
    assert bed.depth == pytest.approx(np.where(DEPTH > 0, DEPTH, np.nan), nan_ok=True)


def test_a_bed_that_slopes_down_to_99_m_keeps_that_depth(tmp_path):
    bed = read(tmp_path, "".join(f"{x} {y} {z + 66.25}\n" for x, y, z in ROWS))
    assert bed.depth.max() == 99
    assert read(tmp_path, "".join(f"{x} {y} {99 if z > 0 else -2}\n" for x, y, z in ROWS)).depth.max() == 99


def test_netcdf_axes_are_known_by_their_units_as_in_older_emodnet_tiles(tmp_path):
    axes = {
        "LINES": ("LINES", 40 + Y / 1e4, {"units": "degrees_north"}),
        "COLUMNS": ("COLUMNS", X / 1e4, {"units": "degrees_east"}),
    }
    depth = (("LINES", "COLUMNS"), DEPTH / 0.3048, {"units": "foot"})
    xr.Dataset({"DEPTH": depth}, axes).to_netcdf(tmp_path / "a.dtm", engine="scipy")
    bed = read_bathymetry(tmp_path / "a.dtm")
    assert bed.geographic and bed.x == pytest.approx(X / 1e4) and bed.depth == pytest.approx(DEPTH)


def test_points_may_be_in_the_same_kilometres_as_the_grid(tmp_path):
    (tmp_path / "points.csv").write_text("name,x (km),y (km)\nQuay,1.1,2.2\n")
    (point,) = read_points(tmp_path / "points.csv", read(tmp_path, XYZ))
    assert (point.x, point.y) == pytest.approx((1100, 2200))


@pytest.mark.parametrize("engine", ["scipy", "h5netcdf"])
def test_netcdf_may_be_turned_packed_and_zipped_with_other_files(tmp_path, engine):
    elevation = np.where(DEPTH > 0, -DEPTH, np.nan)[::-1].T
    variables = {"elevation": (("lon", "lat"), elevation), "stdev": (("lon", "lat"), 0 * elevation)}
    packing = {"elevation": {"dtype": "i2", "scale_factor": 0.25, "_FillValue": -32000}}
    xr.Dataset(variables, {"lon": X / 1e4, "lat": 40 + Y[::-1] / 1e4}).to_netcdf(
        tmp_path / "a.nc", engine=engine, encoding=packing
    )
    with zipfile.ZipFile(tmp_path / "a.zip", "w") as archive:
        archive.write(tmp_path / "a.nc", "a.nc")
        archive.writestr("terms.pdf", "%PDF")
    bed = read_bathymetry(tmp_path / "a.zip")
    assert bed.geographic and bed.depth == pytest.approx(np.where(DEPTH > 0, DEPTH, np.nan), nan_ok=True)


@pytest.mark.parametrize(
    ("values", "degrees", "positive", "guessed"),
    [
        (DEPTH, False, "down", True),
        (-DEPTH, False, "up", True),
        (np.maximum(DEPTH - 20, -2), False, "down", False),  # mostly land, cut off at 2 m
        (30 * (25 - DEPTH), True, "up", True),  # mountains beside a little sea
    ],
)
def test_the_sign_is_detected_and_a_guess_is_noted(tmp_path, values, degrees, positive, guessed):
    scale = 1e-4 if degrees else 1
    text = "".join(
        f"{x * scale} {y * scale} {z}\n" for (x, y, _), z in zip(ROWS, values.ravel(), strict=True)
    )
    bed, other = read(tmp_path, text), "up" if positive == "down" else "down"
    assert (bed.positive, bed.geographic, bool(bed.notes)) == (positive, degrees, guessed)
    assert bed.taken_as(other).depth == pytest.approx(read(tmp_path, text, positive=other).depth)
    assert not bed.taken_as(other).notes


def test_a_small_harbour_in_local_metres_is_not_taken_for_degrees(tmp_path):
    assert not read(tmp_path, "".join(f"{x / 10 - 100} {y / 10 - 200} {z}\n" for x, y, z in ROWS)).geographic


def test_soundings_may_lack_the_land_or_be_scattered(tmp_path):
    bed = read(tmp_path, "".join(f"{x} {y} {z}\n" for x, y, z in ROWS if x < 1300 or y > 2100))
    assert np.isnan(bed.depth[:3, 6:]).all() and bed.depth[3:] == pytest.approx(DEPTH[3:])
    x, y = np.random.default_rng(1).uniform(0, 1000, (2, 600)).round(1)
    bed = read(tmp_path, "".join(f"{a} {b} {5 + a / 50}\n" for a, b in zip(x, y, strict=True)))
    assert bed.depth_at([250, 800], [600, 300]) == pytest.approx([10, 21], abs=0.01)
    assert "interpolated" in bed.notes[0]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (ESRI[:-40], "cut short"),
        (ESRI + "1 2\n", "more values"),
        (ESRI.replace("30.25", "deep"), "line 12 has “deep”"),
        (ESRI.replace("cellsize 50\n", ""), "cellsize"),
        (ESRI.replace("cellsize 50", "cellsize 0"), "do not rise"),
        (ESRI.replace("ncols 8", "ncols 80000000"), "over the limit"),
        (XYZ + "1 2\n", "line 49 has too few"),
        ("1 1 5\n2 1 5\n3 1 5\n4 1 5\n", "do not cover an area"),
        ("", "neither"),
        (b"II*\0" + bytes(400), "GeoTIFF"),
        (b"CDF\x01\0\0", "cut short or damaged"),
    ],
    ids=range(11),
)
def test_a_bad_file_is_refused_by_name(tmp_path, content, message):
    with pytest.raises(InputError, match=f"grid.txt.*{message}"):
        read(tmp_path, content)

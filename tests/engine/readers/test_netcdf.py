"""Layouts as their providers document them, built here with known values."""

import zipfile

import numpy as np
import pytest
import xarray as xr

from engine.errors import Cancelled, InputError
from engine.readers import ImportOptions, read_sites
from engine.readers.netcdf_file import Variable
from engine.readers.points import PointQuestion
from engine.readers.sites import read_parts

HOURS = ("time", [0, 1, 2], {"units": "hours since 2020-01-01"})
HS = np.array([1.0, 2.0, 3.0])
METRES = {"units": "m"}
GRID = ("time", "latitude", "longitude")


@pytest.fixture
def save(tmp_path):
    def write(variables, name="ondas São João.nc", engine="h5netcdf"):
        xr.Dataset(variables).to_netcdf(tmp_path / name, engine=engine)
        return tmp_path / name

    return write


def read(path, *points, **options):
    return read_sites([path], ImportOptions(points=points, **options))[0]


def values(site):
    return {name: own.round(4).tolist() for name, own in site.states.fields.items()}


def grid():
    """Two latitudes by three longitudes across Greenwich. The north-east cell is land."""
    hs = HS[:, None, None] + np.array([[0.1, 0.2, np.nan], [0.4, 0.5, 0.6]])
    return {
        "latitude": [51.0, 50.5],
        "longitude": [359.5, 0.0, 0.5],
        "time": HOURS,
        "swh": (GRID, hs, METRES),
    }


@pytest.mark.parametrize("engine", ["h5netcdf", "scipy"])
def test_only_the_chosen_cells_are_read_in_either_longitude_convention(save, engine, monkeypatch):
    depth = (GRID[1:], [[10.0, 20, np.nan], [40, 50, 60]], METRES)
    path, sizes, raw = save(grid() | {"wmb": depth}, engine=engine), [], Variable._raw
    monkeypatch.setattr(Variable, "_raw", lambda *own: sizes.append(raw(*own).size) or raw(*own))
    west, east = read_sites([path], ImportOptions(points=("51.1,-0.4", "50.5,0.5")))
    assert (values(west)["hs"], west.longitude, west.depth) == ([1.1, 2.1, 3.1], -0.5, 10)
    assert (values(east)["hs"], east.latitude, east.depth) == ([1.6, 2.6, 3.6], 50.5, 60)
    assert max(sizes) == 3


def test_a_grid_asks_for_a_point_and_land_offers_the_nearest_sea(save):
    path = save(grid())
    with pytest.raises(PointQuestion) as asked:
        read(path)
    assert asked.value.grid.wet.tolist() == [[True, True, False], [True, True, True]]
    with pytest.raises(PointQuestion, match="on land") as asked:
        read(path, "51,0.5")
    assert values(read(path, asked.value.suggestion))["hs"] == [1.2, 2.2, 3.2]
    with pytest.raises(PointQuestion, match="does not cover"):
        read(path, "0.5,51")


def test_the_preview_shows_the_chosen_cells_first_values(save):
    preview = read_parts([save(grid())], ImportOptions(points=("51,0",)))[0].reading.preview
    assert (preview.roles, preview.rows) == ({"swh": "hs"}, [("1.2",), ("2.2",), ("3.2",)])


def test_a_point_between_the_rows_of_a_polar_grid_is_on_it(save):
    assert read(save(grid() | {"latitude": [80.5, 80.0]}), "80.24,0").latitude == 80


def test_a_zip_from_the_current_climate_data_store(save, tmp_path):
    place = {"latitude": [40.0], "longitude": [-10.0], "number": ((), 0)}
    seconds = ("valid_time", 1577836800 + 3600 * np.arange(3), {"units": "seconds since 1970-01-01"})
    common = place | {"valid_time": seconds, "expver": ("valid_time", ["0001", "0001", "0005"])}

    def field(numbers, units, name):
        attrs = {"units": units, "long_name": name, "standard_name": "unknown"}
        return ("valid_time", *GRID[1:]), np.float32(numbers).reshape(3, 1, 1), attrs

    members = {
        "data_stream-oper_stepType-accum.nc": {"tp": field(HS, "m", "Total precipitation")},
        "data_stream-wave_stepType-instant.nc": {
            "shww": field(HS / 2, "m", "Significant height of wind waves"),
            "swh": field(HS, "m", "Significant height of combined wind waves and swell"),
            "mwd": field(HS * 100, "Degree true", "Mean wave direction"),
        },
        "period.nc": {"mwp": field(HS + 7, "s", "Mean wave period")},
    }
    with zipfile.ZipFile(tmp_path / "era5.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        for name, variables in members.items():
            archive.write(save(common | variables, name), name)
    site = read(tmp_path / "era5.zip")
    assert values(site) == {"hs": [1, 2, 3], "te": [8, 9, 10], "direction": [100, 200, 300]}
    assert (str(site.states.time[0]), site.latitude) == ("2020-01-01T00:00:00", 40)


def test_era5_and_its_early_release_are_joined_and_an_ensemble_gives_its_first_member(save):
    hs = np.array([[1, np.nan], [2, np.nan], [np.nan, 3]])[..., None] + [0, 5]
    site = read(save({"time": HOURS, "swh": (("time", "expver", "number"), hs, METRES)}))
    assert values(site)["hs"] == [1, 2, 3]
    assert any("2 members" in warning for warning in site.source.warnings)


def test_a_rotated_grid_with_directions_of_travel(save):
    dims, ones = ("time", "rlat", "rlon"), np.ones((3, 2, 2))
    variables = {
        "time": HOURS,
        "rlat": ("rlat", [0.0, 1.0], {"standard_name": "grid_latitude", "units": "degrees"}),
        "latitude": (dims[1:], [[60.0, 60.1], [60.2, 60.3]]),
        "longitude": (dims[1:], [[4.0, 4.2], [3.9, 4.1]]),
        "hs": (dims, ones * [[1, 2], [3, 4]], METRES),
        "thq": (dims, ones * 90, {"standard_name": "sea_surface_wave_to_direction", "units": "degree"}),
    }
    assert values(read(save(variables), "60.2,3.9")) == {"hs": [3, 3, 3], "direction": [270, 270, 270]}


def test_stations_by_name_number_or_position(save):
    variables = {
        "time": HOURS,
        "station": [7, 3],
        "station_name": ("station", np.array([b"Leixoes", b"Sines"])),
        "lat": ("station", [41.3, 37.9]),
        "lon": ("station", [-9.0, -8.9]),
        "depth": ("station", [83.0, 97.0], METRES),
        "hs": (("station", "time"), [HS, HS + 1], METRES),
    }
    path = save(variables, engine="scipy")
    for wanted in ("sines", "3", "38,-9"):
        site = read(path, wanted)
        assert (values(site)["hs"], site.depth, site.latitude) == ([2, 3, 4], 97, 37.9)


@pytest.mark.parametrize(
    "owners",
    [
        {"station_id": ("row", ["A", "A", "B", "B"])},
        {"latitude": ("row", [50.0, 50, 51, 51]), "longitude": ("row", [-9.0] * 4)},
        {"size": ("station", [2, 2], {"sample_dimension": "row"})},
        {"which": ("row", [0, 0, 1, 1], {"instance_dimension": "station"}), "name": ("station", ["A", "B"])},
    ],
)
def test_stations_listed_row_by_row_are_never_mixed(save, owners):
    path = save(owners | {"time": ("row", [0, 1, 0, 1], HOURS[2]), "VHM0": ("row", [1.0, 2, 3, 4], METRES)})
    with pytest.raises(PointQuestion):
        read(path)
    assert values(read(path, "2"))["hs"] == [3, 4]


def test_flags_are_applied_field_by_field_and_a_sensors_depth_is_not_the_sea_bed(save):
    scheme = {"flag_values": [1, 2, 3, 4], "flag_meanings": "pass not_evaluated suspect fail"}
    variables = {
        "time": HOURS,
        "depth": ((), 0.5, {"standard_name": "depth", "units": "m"}),
        "hs": ("time", HS, METRES | {"ancillary_variables": "verdict"}),
        "verdict": ("time", [1, 2, 4], scheme),
        "tp": ("time", HS + 7, {"units": "s"}),
        "tp_qc": ("time", [4, 1, 1]),
    }
    site = read(path := save(variables))
    assert (values(site)["hs"], site.depth) == ([1, 2], None)
    assert np.isnan(site.states.fields["tp"]).tolist() == [True, False]
    assert sum(site.source.dropped.values()) == 2
    assert values(read(path, keep_flagged=True)) == {"hs": [1, 2, 3], "tp": [8, 9, 10]}


def test_an_empty_variable_gives_way_to_the_next_best(save):
    path = save({"time": HOURS, "VHM0": ("time", HS * np.nan, METRES), "VAVH": ("time", HS, METRES)})
    assert values(read(path))["hs"] == [1, 2, 3]


def test_records_that_only_another_height_has_and_a_distant_only_point_are_pointed_out(save):
    heights = {"VHM0": ("time", [np.nan, np.nan, 3], METRES), "VAVH": ("time", HS, METRES)}
    site = read(save({"time": HOURS, "lat": 40.0, "lon": -9.0} | heights), "41,-9")
    assert values(site)["hs"] == [3]
    assert all(words in " ".join(site.source.warnings) for words in ("“VAVH” has 2 records", "111 km"))


def test_unknown_variables_are_listed_and_can_be_named(save):
    path = save({"time": HOURS, "a": ("time", HS * 100), "b": ("time", HS + 7)})
    with pytest.raises(InputError, match="a, b"):
        read(path)
    site = read(path, columns={"a": "hs", "b": "te"}, units={"hs": "cm"})
    assert values(site) == {"hs": [1, 2, 3], "te": [8, 9, 10]}


@pytest.mark.parametrize(
    ("units", "per_degree", "direction", "axis"),
    [
        (
            "m2 s rad-1",
            np.degrees(1),
            {"standard_name": "sea_surface_wave_to_direction"},
            [0.0, 90, 180, 270],
        ),
        ("m2/Hz/deg", 1, {"units": "radians", "long_name": "coming from"}, np.radians([180, 270, 0, 90])),
    ],
)
def test_directional_spectra_in_any_unit_convention_and_order(save, units, per_degree, direction, axis):
    density = np.zeros((4, 3, 3))
    density[1, 1] = 25 / 90 * per_degree  # Hs 2 m at 0.1 Hz from the west
    variables = {"time": HOURS, "freq": [0.11, 0.1, 0.09], "dir": ("dir", axis, direction)}
    site = read(save(variables | {"efth": (("dir", "freq", "time"), density, {"units": units})}))
    first = {name: own[0] for name, own in values(site).items()}
    expected = {"hs": 2, "te": 10, "direction": 270, "resolved_direction": 270, "directionality": 1}
    assert {name: first[name] for name in expected} == expected
    assert site.states.spectra.density[0] == pytest.approx([0, 25, 0])


def test_spectra_that_contradict_the_files_height_are_not_used(save):
    spectra = {"frequency": [0.1, 0.2], "ef": (("time", "frequency"), np.full((3, 2), 500.0))}
    site = read(save({"time": HOURS, "hs": ("time", HS, METRES)} | spectra))
    assert site.states.spectra is None
    assert any("do not match" in warning for warning in site.source.warnings)


@pytest.mark.parametrize("engine", ["h5netcdf", "scipy"])
@pytest.mark.parametrize("unlimited", [[], ["time"]])
def test_a_file_cut_anywhere_is_refused_and_never_read_as_zeros(tmp_path, engine, unlimited):
    path = tmp_path / "cut.nc"
    xr.Dataset(grid()).to_netcdf(path, engine=engine, unlimited_dims=unlimited)
    whole = path.read_bytes()
    for length in (*range(8, len(whole), len(whole) // 12), len(whole) - 1):
        path.write_bytes(whole[:length])
        with pytest.raises(InputError, match=r"cut\.nc is cut short"):
            read(path, "51,0")


def test_a_heap_overwritten_with_zeros_is_refused(save):
    path = save(grid())
    before, mark, after = path.read_bytes().partition(b"GCOL")
    path.write_bytes(before + mark + after[:12] + bytes(64) + after[76:])
    with pytest.raises(InputError, match="damaged"):
        read(path, "51,0")


def test_reading_can_be_cancelled(save):
    def cancel(fraction, message):
        raise Cancelled

    with pytest.raises(Cancelled):
        read_sites([save(grid())], ImportOptions(points=("51,0",)), cancel)


def test_waves_in_groups_are_found_and_several_groups_are_asked_about(save):
    path = save({"time": HOURS})

    def add(group, scale):
        xr.Dataset({"hs": ("time", scale * HS, METRES)}).to_netcdf(path, "a", group=group, engine="h5netcdf")

    add("swell", 0.5)
    add("buoys/north", 1)
    assert values(read(path)) == {"hs": [1, 2, 3]}
    add("buoys/south", 2)
    with pytest.raises(InputError, match="buoys/north or buoys/south"):
        read(path)
    assert values(read(path, sheet="buoys/south")) == {"hs": [2, 4, 6]}

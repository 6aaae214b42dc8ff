"""A cell's figures are those of the same cell opened as a site."""

import zipfile
from dataclasses import replace

import numpy as np
import pytest
import xarray as xr
from hypothesis import given
from hypothesis import strategies as st
from pyproj import CRS

from engine.assessment import assess
from engine.devices.device import Device, Matrix
from engine.devices.library import find_device
from engine.errors import Cancelled, InputError
from engine.project.project import Project, Settings
from engine.readers import ImportOptions, read_sites
from engine.region import blocks
from engine.region.cell_site import cell_site
from engine.region.screening import screen
from engine.region.study import RegionStudy
from engine.region.sums import cell_power
from engine.region.tally import Run, Tally
from engine.resource.months import WINTER, make_calendar
from engine.resource.weights import record_weights
from engine.waves.power import wave_power
from tests.engine.region.synthetic import hindcast, save, steady, times

RATIOS = Matrix(
    np.array([1.0, 3, 5]), np.array([6.0, 9, 12]), np.array([[0.3, 0.4, np.nan], [0.2, 0.3, 0.2], [0.1] * 3])
)
DEVICES = (
    find_device("pelamis"),
    Device("chamber", "Chamber", (RATIOS,), "tz", "ratio", rating=120.0, width=10.0),
    find_device("wave-dragon"),
    find_device("owc"),
    replace(find_device("rm3"), scale=0.7, count=3, availability=0.9),
    replace(find_device("oyster"), cut_out_hs=3.0),
)


def assert_cells_are_sites(paths, project, cells=None):
    maps = screen(paths, project)
    for cell in np.flatnonzero(maps.sea) if cells is None else cells:
        x, y = maps.grid.position(cell)
        site = read_sites(paths, ImportOptions(points=(f"{y},{x}",)))[0]
        if project.region:
            site = replace(site, depth=project.region.depth)
        result = assess(site, project.devices, project.settings)
        gross, at = result.climate.gross, np.unravel_index(cell, maps.grid.shape)
        assert maps.records[at] == len(result.climate.states)
        mapped = [maps.mean_power[at], maps.winter_power[at], maps.cov[at]]
        mapped += [*maps.device_power[:, *at], *maps.device_outside[:, *at]]
        expected = [gross.mean(), gross.mean(WINTER), gross.cov()]
        expected += [each.mean_power() for each in result.yields]
        expected += [each.outside_time_pct() for each in result.yields]
        assert mapped == pytest.approx(expected, rel=1e-6, abs=1e-7, nan_ok=True)
    return maps


@pytest.fixture(scope="module")
def awkward_years(tmp_path_factory):
    """Overlapping files whose step changes, with land, ice, gaps, markers, repeats and missing periods."""
    folder = tmp_path_factory.mktemp("years")
    first = hindcast(
        np.concatenate([times("2018-12-20", "2019-05-01", 6), times("2019-05-01", "2019-09-10")])
    )
    second = hindcast(times("2019-09-01", "2020-03-05", 2), seed=1).drop_vars("pp1d")
    for data in (first, second):
        hs, te, month = data["swh"].values, data["mwp"].values, data["time.month"].values
        gaps = np.random.default_rng(2).random(len(hs))
        hs[:, 0, 0] = np.nan
        hs[month <= 2, 0, 1] = np.nan
        hs[gaps < 0.6, 0, 2] = np.nan
        hs[::7, 1, 0], hs[3::11, 1, 0], te[::5, 1, 0], hs[1::40, 1, 0] = -999.0, 99.0, 0.0, 0.0
        te[(gaps < 0.3) & (month != 4), 1, 1] = np.nan
        data["wmb"] = (("latitude", "longitude"), [[np.nan, 8, 25], [60, 3000, np.nan]], {"units": "m"})
    repeats = hindcast(first["time"].values[100:160], seed=3)
    repeats["swh"][:, 0, 0] = np.nan
    first = xr.concat([first, repeats.assign(wmb=first["wmb"])], "time", data_vars="minimal")
    return [
        save(first, folder / "2019.nc"),
        save(second.isel(time=slice(None, None, -1)), folder / "2020.nc"),
    ]


@pytest.mark.parametrize(
    "settings", [Settings(), Settings(1030.0, "records", "bilinear"), Settings(hold_edge=True)]
)
def test_cells_with_gaps_markers_and_repeats_equal_their_sites(awkward_years, settings):
    maps = assert_cells_are_sites(awkward_years, Project(devices=DEVICES, settings=settings))
    assert maps.sea.tolist() == [[False, True, True], [True, True, True]]


def test_the_cut_into_tiles_and_blocks_changes_nothing(awkward_years, monkeypatch):
    project = Project(devices=DEVICES[1:2])
    whole = screen([awkward_years[0].parent], project)
    monkeypatch.setattr(blocks, "BLOCK_VALUES", 2500)
    monkeypatch.setattr(blocks, "_MOST_TILE_CELLS", 3)
    cut = screen(awkward_years, project)
    for name in ("records", "mean_power", "winter_power", "cov", "device_power"):
        np.testing.assert_allclose(getattr(cut, name), getattr(whole, name), rtol=1e-10)


@given(st.integers(0, 10_000), st.sampled_from([0.002, 0.05, 0.5, 0.97]))
def test_weights_are_those_of_a_site_whatever_the_gaps(seed, share_kept):
    random = np.random.default_rng(seed)
    seconds = np.cumsum(random.choice([3600, 10800, 21600, 200_000], 1500, p=[0.3, 0.4, 0.27, 0.03]))
    valid, values = random.random((1500, 4)) < share_kept, random.random((1500, 4))
    month = seconds.astype("datetime64[s]").astype("datetime64[M]").astype(int)
    tally = Tally(1, 4, "time")
    for number in np.unique(month):
        for rows in np.array_split(np.flatnonzero(month == number), 2):
            sums = (values * valid)[rows].sum(axis=0, keepdims=True)
            tally.add(Run(number, seconds[rows], np.packbits(valid[rows], axis=1), sums))
    for kept, column, mean in zip(valid.T, values.T, tally.means().year[0], strict=True):
        weights = kept.any() and record_weights(make_calendar(seconds[kept].astype("datetime64[s]")), "time")
        assert mean == pytest.approx(weights @ column[kept] if kept.any() else np.nan, nan_ok=True)


def test_the_quick_wave_power_is_the_exact_one():
    depth = np.array([0.05, 1, 12, 30, 250, 6000])
    te = np.broadcast_to(np.linspace(0.5, 40, 400), (6, 400))
    quick = cell_power(np.full(te.shape, 2.0), te, depth, 1025.0)
    np.testing.assert_allclose(quick, wave_power(2.0, te, depth[:, None]), rtol=2e-7)


@pytest.mark.parametrize(
    "name", ["era5/ERA5_DutchCoast.nc", "copernicus-model/CMEMS_DutchCoast_2017-10-28.nc"]
)
def test_real_grids_equal_their_sites(shared_data, name):
    paths = [shared_data / "series" / name]
    project = Project(devices=DEVICES, region=RegionStudy(depth_source="value", depth=28.0))
    sea = np.flatnonzero(screen(paths, Project()).sea)
    assert assert_cells_are_sites(paths, project, sea[:: len(sea) // 4]).part_year


def test_known_powers_at_the_files_depths(tmp_path):
    data = steady(
        [[2.0, 3.0, 1.0]], [40.0], [0.0, 1.0, 2.0], te=[[10.0, 14.0, 5.0]], depth=[[30.0, 12.0, 30.0]]
    )
    maps = screen([save(data, tmp_path / "grid.nc")], Project())
    assert maps.mean_power[0] == pytest.approx([23.3488, 54.1434, 2.45405], rel=1e-5)


def laid_out(data, layout):
    if layout == "new CDS":
        return data.rename(time="valid_time").assign_coords(number=0, expver="0001")
    if layout == "expver":
        early = data["time"] < data["time"][20]
        return xr.concat([data.where(early), data.where(~early)], xr.DataArray([1, 5], dims="expver"))
    if layout == "longitude first":
        return data.transpose("longitude", "latitude", "time")
    if layout == "nodes":
        return data.stack(node=("latitude", "longitude")).reset_index("node")
    turned = data.rename(latitude="j", longitude="i")
    return turned.assign_coords(
        lon=turned["i"] + 0.1 * turned["j"], lat=turned["j"] + 0 * turned["i"]
    ).drop_vars(["i", "j"])


@pytest.mark.parametrize("layout", ["new CDS", "expver", "longitude first", "nodes", "curvilinear"])
def test_other_layouts_equal_their_sites(tmp_path, layout):
    path = save(laid_out(hindcast(times("2020-03-25", "2020-04-05")), layout), tmp_path / "grid.nc")
    maps = assert_cells_are_sites([path], Project(devices=DEVICES[:1]), [0, 4])
    assert set(maps.grid.raster.cell.ravel()) - {-1} == set(range(6))


def test_a_zip_with_a_file_for_each_variable(tmp_path):
    data = hindcast(times("2020-01-01", "2020-01-09"))
    with zipfile.ZipFile(tmp_path / "cds.zip", "w") as archive:
        for name in ("mwp", "swh"):
            archive.write(save(data[[name]], tmp_path / f"{name}.nc", engine="scipy"), f"{name}.nc")
    assert_cells_are_sites([tmp_path / "cds.zip"], Project(), [0, 1])


def test_nines_are_judged_by_the_whole_file_and_zeros_are_land(tmp_path, monkeypatch):
    data = steady([[2.0, 2.0, 2.0, 0.0]], [40.0], [0.0, 1.0, 2.0, 3.0])
    hs = data["swh"].values[:, 0]
    hs[1, :3] = hs[-1, 1:3] = 9.99  # once; twice, far above the rest; and twice, with a storm between
    hs[8, 2] = 9.0
    monkeypatch.setattr(blocks, "BLOCK_VALUES", 16)
    maps = assert_cells_are_sites([save(data, tmp_path / "grid.nc", engine="scipy")], Project())
    assert maps.records.tolist() == [[16, 14, 16, 0]]


def test_a_stationary_netcdf_grid_in_a_named_projection(tmp_path):
    data = steady(2.0, [4_539_000.0, 4_540_000.0], [500_000.0, 501_000.0], te=10.0, depth=30.0)
    data = data.isel(time=0, drop=True).rename(latitude="y", longitude="x")
    data["crs"] = ((), 0, CRS(32629).to_cf())
    maps = screen([save(data, tmp_path / "swan.nc")], Project())
    site = cell_site(maps, 0)
    assert maps.mean_power == pytest.approx(np.full((2, 2), 23.3488), rel=1e-5)
    assert (site.longitude, site.latitude) == pytest.approx((-9.0, 41.002), abs=1e-3)
    assert "direction" in site.states.fields


def test_a_hot_spot_opens_as_a_site_until_the_file_changes(tmp_path):
    data = steady([[2.0, 1.0]], [40.0], [350.0, 350.5], te=10.0)
    path = save(data, tmp_path / "grid.nc")
    maps = screen([path], Project(region=RegionStudy(depth_source="value", depth=30.0)))
    site = cell_site(maps, 0)
    assert (site.name, site.longitude, site.latitude, site.depth) == ("40°N 10°W", -10.0, 40.0, 30.0)
    assert assess(site).figures()["mean_power_kw_m"] == pytest.approx(23.3488, rel=1e-5)
    save(data.assign(swh=data["swh"] + 1), path)
    with pytest.raises(InputError, match="has changed"):
        cell_site(maps, 0)
    path.unlink()
    with pytest.raises(InputError, match="no longer there"):
        cell_site(maps, 0)


def test_assumptions_are_stated(tmp_path):
    data = hindcast(times("2020-06-01", "2020-06-09"), latitude=(-33.0, -34.0)).drop_vars("mwp")
    maps = screen([save(data.assign_attrs(title="Synthetic"), tmp_path / "grid.nc")], Project())
    for words in (
        "deep water",
        "Not annual",
        "Only 8 days",
        "0.9033 × Tp",
        "south of the equator",
        "synthetic",
    ):
        assert words in " ".join(maps.notes)
    assert np.isnan(maps.winter_power).all()


def test_cancel_stops_the_pass(awkward_years):
    def progress(fraction, message):
        if fraction > 0.1:
            raise Cancelled

    with pytest.raises(Cancelled):
        screen(awkward_years, Project(), progress=progress)


def test_unusable_files_are_refused_by_name(tmp_path):
    data = hindcast(times("2020-01-01", "2020-01-03"))
    good = save(data, tmp_path / "good.nc")
    (tmp_path / "cut.nc").write_bytes(good.read_bytes()[:3000])
    (tmp_path / "buoy.csv").write_text("time,hs\n2020-01-01,1\n")
    (tmp_path / "empty").mkdir()
    cases = {
        "heights.nc has wave heights but no period": [save(data[["swh"]], tmp_path / "heights.nc")],
        "moved.nc is not on the same grid": [
            good,
            save(data.assign_coords(latitude=[1, 2]), tmp_path / "moved.nc"),
        ],
        "No cell of land.nc": [save(data.where(False), tmp_path / "land.nc")],
        "cut.nc is cut short": [good, tmp_path / "cut.nc"],
        "buoy.csv is not a NetCDF grid": [tmp_path / "buoy.csv"],
        "holds no NetCDF": [tmp_path / "empty"],
        "absent.nc": [tmp_path / "absent.nc"],
    }
    for message, paths in cases.items():
        with pytest.raises(InputError, match=message):
            screen(paths, Project())

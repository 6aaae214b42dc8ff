"""Layers, limits, hot spots, and whether the maps still match the project."""

from dataclasses import replace

import numpy as np
import pytest
import xarray as xr

from engine.devices.library import find_device
from engine.errors import InputError
from engine.nearshore.bathymetry import Bathymetry
from engine.nearshore.study import NearshoreStudy
from engine.project.project import Project
from engine.project.store import open_project, save_project
from engine.region.basis import changes, out_of_date
from engine.region.exports import export_screening
from engine.region.hot_spots import select
from engine.region.layers import layer_values
from engine.region.screening import screen
from engine.region.study import Limits, Ranking, RegionStudy, Zone
from engine.region.tables import cell_value, hot_spot_table
from tests.engine.region.synthetic import save, steady

KM = 11.132  # between cells, a tenth of a degree along the equator
DEPTHS = [200.0, 60.0, 30.0, 15.0, 5.0, np.nan]


@pytest.fixture(scope="module")
def project(tmp_path_factory):
    """A line of cells with land at its east end."""
    data = steady([[3.0, 2.9, 2.0, 2.5, 1.0, np.nan]], [0.0], np.arange(6) / 10, depth=[DEPTHS])
    path = save(data, tmp_path_factory.mktemp("coast") / "coast.nc")
    project = Project(devices=tuple(map(find_device, ("pelamis", "wave-dragon", "oyster", "ssg"))))
    return replace(project, region=RegionStudy(screen([path], project)))


def spots(project, **changes):
    return select(replace(project.region, **changes)).cells


def test_layers(project):
    maps = project.region.maps
    best = [cell_value(maps, "best_device", cell) for cell in range(6)]
    assert best == ["Pelamis", "Pelamis", "Wave Dragon", "Oyster", "SSG", "none"]
    output = 332.0  # Silva's Table A2, at 3 m and 8 s
    assert layer_values(maps, "capacity_factor_pct", "pelamis")[0, 0] == pytest.approx(100 * output / 750)
    assert layer_values(maps, "device_energy_mwh", "pelamis")[0, 0] == pytest.approx(8.766 * output)
    normalised = layer_values(maps, "normalised_power")[0, :5]
    assert normalised == pytest.approx(maps.mean_power[0, :5] / maps.mean_power[0, :5].max())
    assert maps.shore_distance[0, :5] == pytest.approx(KM * np.array([4.5, 3.5, 2.5, 1.5, 0.5]), rel=1e-4)


def test_hot_spots_are_the_best_allowed_cells_that_are_far_enough_apart(project):
    assert spots(project, ranking=Ranking(spacing=0)) == (0, 1, 3, 2, 4)
    assert spots(project, ranking=Ranking(count=2, spacing=KM - 0.01)) == (0, 1)
    assert spots(project, ranking=Ranking(spacing=KM + 0.01)) == (0, 3)
    near = Ranking(spacing=0)
    assert spots(project, ranking=near, limits=Limits(15, 60)) == (1, 3, 2)
    assert spots(project, ranking=near, limits=Limits(max_shore_distance=20)) == (3, 4)
    assert spots(project, ranking=near, zones=(Zone("wreck", "POINT (0.05 0)", buffer=6000),)) == (3, 2, 4)
    assert spots(project, ranking=Ranking("device_energy_mwh", "oyster", spacing=0)) == (3,)


def test_a_limit_that_cannot_be_checked_allows_nothing_and_says_why(tmp_path):
    maps = screen([save(steady(2.0, [0.0], [0.0, 1.0]), tmp_path / "ocean.nc")], Project())
    for limits, why in ((Limits(10), "depth is unknown"), (Limits(max_shore_distance=5), "shows no land")):
        selection = select(RegionStudy(maps, limits=limits))
        assert not selection.allowed.any()
        assert why in selection.notes[0]


def test_depth_and_shore_from_the_bathymetry(tmp_path):
    path = save(steady(2.0, [40.0], [350.0, 350.5, 351.0, 352.0], te=10.0), tmp_path / "grid.nc")
    x = np.arange(-10.195, -8.9, 0.01)
    bed = Bathymetry(x, np.array([39.99, 40.0, 40.01]), np.tile(-100 * (x + 9.2), (3, 1)), True, name="bed")
    project = Project(nearshore=NearshoreStudy(bed), region=RegionStudy(depth_source="bathymetry"))
    maps = screen([path], project)
    assert maps.depth[0] == pytest.approx([80, 30, np.nan, np.nan], nan_ok=True)
    assert maps.sea[0].tolist() == [True, True, False, True]
    assert maps.mean_power[0, 1] == pytest.approx(23.3488, rel=1e-5)
    assert maps.shore_distance[0, 1] == pytest.approx(0.3 * 85.39, rel=1e-3)  # km in a degree at 40°
    with pytest.raises(InputError, match="covers no cell"):
        screen([path], replace(project, nearshore=NearshoreStudy(replace(bed, x=x + 50))))


def test_what_makes_the_maps_out_of_date(project):
    pelamis = project.devices[0]
    edited = replace(pelamis, matrices=(replace(pelamis.matrix, values=pelamis.matrix.values + 1),))
    assert changes(project.with_device(edited)) == ["Pelamis"]
    assert changes(project.with_device(replace(pelamis, min_depth=70.0))) == ["Pelamis"]
    assert changes(project.without_device("ssg")) == ["SSG (removed)"]
    assert changes(project.adding_devices([find_device("rm3")])) == ["RM3 (added)"]
    assert changes(project.with_settings(density=1000.0)) == ["the water density"]
    assert changes(replace(project, region=replace(project.region, depth_source="value"))) == ["the depth"]
    assert not changes(project.with_settings(hs_bin=1.0).with_device(replace(pelamis, notes="checked")))


def test_out_of_date_exports_say_so(project, tmp_path):
    stale, selection = out_of_date(project.with_settings(weighting="records")), select(project.region)
    export_screening(tmp_path, selection, stale)
    assert "the weighting" in xr.load_dataset(tmp_path / "screen.nc").attrs["status"]
    for name in ("hot_spots.csv", "cells.csv", "hot_spots.geojson"):
        assert "out of date" in (tmp_path / name).read_text("utf-8")
    assert "OUT OF DATE" in hot_spot_table(selection, True).title


def test_the_project_file_keeps_the_maps_and_zones(project, tmp_path):
    study = replace(project.region, zones=(Zone("Ría", "POINT (0 0)", buffer=10),), limits=Limits(10))
    save_project(replace(project, region=study), tmp_path / "coast.wyp")
    opened = open_project(tmp_path / "coast.wyp")
    assert not changes(opened)
    assert opened.region.zones == study.zones
    np.testing.assert_equal(hot_spot_table(select(opened.region)).rows, hot_spot_table(select(study)).rows)

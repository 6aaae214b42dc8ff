"""A small synthetic project of each released format opens whole. Never save over these files."""

from pathlib import Path

import h5py
import numpy as np
import pytest

from engine import assess, open_project, save_project

VERSION_1 = Path(__file__).with_name("version-1.wyp")


def contents(path):
    found = {}

    def note(name, item):
        plain = {key: item.attrs[key] for key in item.attrs if not key.isupper()}
        found.update({f"{name}@{key}": value for key, value in plain.items()})
        if isinstance(item, h5py.Dataset):
            found[name] = item[()]

    with h5py.File(path) as file:
        file.visititems(note)
    return {name: value for name, value in found.items() if not name.startswith("results")}


def test_version_1_loses_nothing_on_being_opened_and_saved(tmp_path):
    save_project(open_project(VERSION_1), tmp_path / "again.wyp")
    again = contents(tmp_path / "again.wyp")
    for name, value in contents(VERSION_1).items():
        np.testing.assert_array_equal(again[name], value, err_msg=name)


def test_version_1_gives_its_figures():
    project = open_project(VERSION_1)
    series, table, spectrum, quay = (
        assess(site, project.devices, project.settings) for site in project.sites
    )
    powers = [each.figures()["mean_power_kw_m"] for each in (series, table, spectrum)]
    assert powers == pytest.approx([23.3488, 15.6886, 23.3488], rel=1e-5)
    assert series.site.name == "São Roque (synthetic)"
    assert series.figures()["exploitable_energy_mwh_m"] == pytest.approx(10 * 8.766)  # capped at 10 kW/m
    assert series.yields[0].mean_power() == pytest.approx(116 * 2 * 0.9)  # two units, 90 % available
    assert (quay.site.depth, project.nearshore.points[0].name) == (30, "Quay")
    assert (project.region.zones[0].name, project.region.maps.mean_power.shape) == ("Reserve", (3, 4))

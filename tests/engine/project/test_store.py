import errno
import os
from collections.abc import Mapping
from dataclasses import fields, is_dataclass, replace

import h5py
import numpy as np
import pytest
import xarray as xr
from hypothesis import given
from hypothesis import strategies as st

from engine import Breakwater, Cancelled, InputError, Project, Settings, assess, open_project, save_project
from engine.project.site import Source, SourceFile
from engine.project.store import holds_project
from engine.resource.settings import Correction, Exclusion
from engine.waves.states import Spectra

TEXT = st.text(st.characters(codec="utf-8", exclude_characters="\0"), max_size=20)


def assert_same(left, right):
    if is_dataclass(left):
        for each in fields(left):
            assert_same(getattr(left, each.name), getattr(right, each.name))
    elif isinstance(left, Mapping | tuple):
        assert len(left) == len(right)
        pairs = (left.items(), right.items()) if isinstance(left, Mapping) else (left, right)
        for one, other in zip(*pairs, strict=True):
            assert_same(one, other)
    else:
        np.testing.assert_array_equal(left, right, strict=isinstance(left, np.ndarray))


@pytest.fixture
def saved(tmp_path, make_site, example):
    site = make_site([2, 2, 2], te=10, direction=270, depth=30, name="São Roque")
    save_project(Project((site,), example.devices[:2]), tmp_path / "costa à vista.wyp")
    return tmp_path / "costa à vista.wyp"


@given(name=TEXT, reason=TEXT, depth=st.none() | st.floats(1, 5000), facing=st.none() | st.floats(0, 360))
def test_save_then_open_changes_nothing(tmp_path_factory, make_site, example, name, reason, depth, facing):
    site = make_site(
        [1.5, 2, 0],
        tp=[8, np.nan, 9],
        direction=[0, 99, np.nan],
        name=name,
        depth=depth,
        breakwater=Breakwater(facing, over_threshold="cap", retained_only=True),
        source=Source("CSV", (SourceFile(name, "ab12"),), '{"a": 1}', {reason: 3, "a/b": 1}, (reason, "")),
        exclusions=(Exclusion(5, 6, reason),),
        corrections=(Correction("hs", 1.1, -0.02, name),),
    )
    spectra = Spectra(np.array([0.1, 0.2]), np.full(2, 0.1), np.ones((3, 2), np.float32))
    sites = (site, replace(site, id="other", states=replace(site.states, spectra=spectra)))
    project = Project(sites, example.devices[1:3], Settings(1030, "records"), monthly_demand=(1.5,) * 12)
    path = tmp_path_factory.mktemp("store") / "project.wyp"
    save_project(project, path, results=False)
    assert_same(open_project(path), project)


def test_the_example_gives_the_same_figures_after_a_round_trip(tmp_path, example):
    save_project(example, tmp_path / "example.wyp")
    opened = open_project(tmp_path / "example.wyp")
    assert_same(opened, example)
    assert (
        assess(opened.sites[2], opened.devices).to_dict()
        == assess(example.sites[2], example.devices).to_dict()
    )


def test_other_programs_can_read_series_and_results_with_their_units(saved):
    with xr.open_dataset(saved, group="sites/0/states", engine="h5netcdf", phony_dims="access") as series:
        assert series.hs.dims == ("time",)
        assert series.hs.units == "m"
        assert series.time[1] == np.datetime64("2001-01-01T01:00")
    with xr.open_dataset(saved, group="results/0", engine="h5netcdf", phony_dims="access") as results:
        assert results.occurrence.sel(hs=2.25, te=10.5) == pytest.approx(100)
        assert results.device_mean_power_kw.dims == ("device",)
    with h5py.File(saved) as file:
        assert file["results/0"].attrs["mean_power_kw_m"] == pytest.approx(23.3488, rel=1e-5)
        assert file["sites/0"].attrs["depth_units"] == "m"


def test_a_site_that_cannot_be_assessed_is_still_saved(tmp_path, make_site):
    save_project(Project((make_site([1, 2]),)), tmp_path / "heights.wyp")
    assert open_project(tmp_path / "heights.wyp").sites[0].states.fields["hs"].tolist() == [1, 2]


@pytest.mark.parametrize("kept", [0.0001, 0.01, 0.5, 0.99])
def test_a_truncated_file_says_so(saved, kept):
    saved.write_bytes(saved.read_bytes()[: int(kept * saved.stat().st_size) + 1])
    with pytest.raises(InputError, match="damaged or cut short"):
        open_project(saved)


@pytest.mark.parametrize("part", [b"TREE", b"GCOL", b"OHDR"])
def test_a_changed_bit_anywhere_is_noticed(saved, part):
    content = bytearray(saved.read_bytes())
    content[content.index(part) + 33] ^= 1
    saved.write_bytes(content)
    with pytest.raises(InputError, match="checksum does not match"):
        open_project(saved)


def test_a_file_that_another_program_has_written_to_opens_unless_it_is_damaged(saved):
    with h5py.File(saved, "r+") as file:
        file["sites/0/states/hs"][0] = 3.0
    assert open_project(saved).sites[0].states.fields["hs"].tolist() == [3, 2, 2]
    content = bytearray(saved.read_bytes())
    heap = content.index(b"GCOL")
    content[heap + 40 : heap + 200] = bytes(160)  # on which HDF5 itself would loop for ever
    saved.write_bytes(content)
    with pytest.raises(InputError, match="damaged"):
        open_project(saved)
    assert not holds_project(saved.rename(saved.with_suffix(".nc")))


def test_newer_foreign_and_missing_files_say_so(saved):
    with h5py.File(saved, "r+") as file:
        file.attrs["format_version"] = 2
    with pytest.raises(InputError, match="newer WaveYield"):
        open_project(saved)
    h5py.File(saved, "w").close()
    with pytest.raises(InputError, match="not a WaveYield project"):
        open_project(saved)
    saved.write_text("time,hs\n")
    with pytest.raises(InputError, match="not a WaveYield project"):
        open_project(saved)
    with pytest.raises(InputError, match="no such file"):
        open_project(saved.with_name("gone.wyp"))


def test_a_full_disk_leaves_the_old_file(saved, monkeypatch):
    def full(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    before = saved.read_bytes()
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(InputError, match="disk is full"):
        save_project(Project(), saved)
    assert [path.read_bytes() for path in saved.parent.iterdir()] == [before]


@pytest.mark.parametrize("moment", [0.0, 0.6, 0.9])
def test_a_cancelled_save_leaves_the_old_file(saved, moment):
    def progress(fraction, message):
        if fraction >= moment:
            raise Cancelled

    before = saved.read_bytes()
    with pytest.raises(Cancelled):
        save_project(open_project(saved), saved, progress)
    assert [path.read_bytes() for path in saved.parent.iterdir()] == [before]

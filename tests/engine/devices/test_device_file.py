from dataclasses import asdict, replace
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from engine.devices.device import Chamber, Costs, Matrix
from engine.devices.device_file import read_device, write_device
from engine.errors import InputError

VERSION_1 = Path(__file__).with_name("version-1.wyd")


def test_a_version_1_file_reads_whole():
    device = read_device(VERSION_1)
    assert (device.name, device.notes, device.count, device.losses) == ('Câmara "B"', "Two\nlines", 3, 0.1)
    assert device.costs == Costs(2e6, 5e4, 0.08)
    assert device.chamber == Chamber(10, 4, 3, 10, 6, "wells")
    assert (device.matrix.damping, device.baseline[0].values[1, 0]) == (160.5, 0.4)
    np.testing.assert_array_equal(device.matrices[0].values, [[0.1, 0.2, 0.3], [np.nan, 0.5, 0.6]])


@given(st.text(), st.lists(st.floats(0, 1e300), min_size=4, max_size=4), st.integers(0, 2))
def test_any_device_reads_back_exactly(tmp_path_factory, text, cells, baseline):
    first = read_device(VERSION_1)
    family = (
        first.matrices[0],
        Matrix(np.array([0.1, 1 / 3]), np.array([5.0, 6]), np.reshape(cells, (2, 2))),
    )
    device = replace(first, name=text, matrices=family, baseline=[(), family, first.baseline][baseline])
    path = tmp_path_factory.getbasetemp() / "any.wyd"
    write_device(path, device)
    np.testing.assert_equal(asdict(read_device(path)), asdict(device))


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_file_saved_again_by_an_editor_reads_the_same(tmp_path, encoding):
    path = tmp_path / "saved.wyd"
    path.write_text(VERSION_1.read_text("utf-8"), encoding, newline="\r\n")
    np.testing.assert_equal(asdict(read_device(path)), asdict(read_device(VERSION_1)))


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("version = 1", "version = 2", "newer WaveYield"),
        ('format = "WaveYield device"', "", "not a WaveYield device file"),
        ("rating = 150", "ratting = 150", "unknown key, “ratting”"),
        ("rating = 150", 'rating = "150"', "must be a number"),
        ("rating = 150", "rating = 1,5", "line 9"),
        ('period_kind = "tp"', "", "needs “period_kind”"),
        ('period_kind = "tp"', 'period_kind = "T"', "one of te, tp"),
        ("[0.7, 0],", "[0.7],", "all of one length"),
        ("[0.7, 0],", "[0.7, -1],", "negative"),
        ("count = 3", "count = 2.5", "whole number"),
    ],
)
def test_a_faulty_file_is_refused_by_name(tmp_path, old, new, message):
    path = tmp_path / "faulty.wyd"
    path.write_text(VERSION_1.read_text("utf-8").replace(old, new), "utf-8")
    with pytest.raises(InputError, match=f"faulty.wyd.*{message}"):
        read_device(path)

from dataclasses import replace

import numpy as np
import pytest

from engine.devices import editing, library
from engine.errors import InputError


@pytest.mark.parametrize(
    ("device_id", "published"),
    {
        "pelamis": (750, "te", 50, None, "floating"),
        "aquabuoy": (250, "tp", 50, None, "floating"),
        "oyster": (291, "te", 10, 20, "seabed"),
        "wave-dragon": (7000, "tp", 25, 50, "floating"),
        "ssg": (20000, "te", None, 30, "breakwater"),
        "rm3": (286, "te", None, None, "floating"),
        "rm5": (360, "te", 50, 100, "floating"),
        "rm6": (350.5, "te", None, None, "floating"),
    }.items(),
)
def test_the_bundled_devices(device_id, published):
    device = library.find_device(device_id)
    assert (
        device.rating,
        device.period_kind,
        device.min_depth,
        device.max_depth,
        device.mounting,
    ) == published
    assert device.source


def test_an_unknown_device_lists_the_known_ones():
    with pytest.raises(InputError, match=r"“pelamys”.*pelamis"):
        library.find_device("pelamys")


def test_reset_restores_what_was_published_and_keeps_the_deployment(small):
    copy = replace(editing.duplicate(library.find_device("oyster")), rating=9.0, period_kind="tz", count=4)
    reset = library.as_published(replace(copy, matrices=small.matrices))
    assert (reset.name, reset.rating, reset.period_kind, reset.count) == ("Oyster copy", 291, "te", 4)
    assert reset.matrix.values[1, 0] == 20


def test_the_personal_library_keeps_one_device_of_each_name_inside_its_folder(small):
    for name, rating in (("../a:b", 1.0), ("../a?b", 2.0), ("../a:b", 3.0)):
        path = library.save_to_library(replace(small, name=name, rating=rating))
        assert path.parent == library.library_folder()
    (library.library_folder() / "broken.wyd").write_text("=")
    devices, faults = library.personal_devices()
    assert {each.name: each.rating for each in devices.values()} == {"../a:b": 3, "../a?b": 2}
    assert "broken.wyd" in faults[0]
    assert library.find_device("../a?b").rating == 2
    library.remove_from_library(path)
    assert len(library.personal_devices()[0]) == 1


def test_original_values_follow_their_labels(small):
    grown = editing.with_matrix(small, np.array([1, 1.5, 2]), np.array([8.0, 12]), np.zeros((3, 2)))
    assert editing.original_values(grown).tolist() == [[20, 30], [-1, -1], [80, 120]]


def test_dampings_are_added_renumbered_and_removed_in_order(small):
    family = editing.adding_damping(editing.with_damping(small, 100.0), 50.0)
    assert ([each.damping for each in family.matrices], family.selected) == ([50, 100], 0)
    family = editing.with_damping(family, 150.0)
    assert ([each.damping for each in family.matrices], family.selected) == ([100, 150], 1)
    with pytest.raises(InputError, match="already has"):
        editing.adding_damping(family, 100.0)
    assert [each.damping for each in editing.without_damping(family).matrices] == [100]

from dataclasses import replace

import numpy as np
import pytest

from engine.devices.checks import doubts
from engine.devices.editing import new_device, with_matrix
from engine.devices.library import bundled_devices, find_device


def edited(device_id, cells, value):
    device = find_device(device_id)
    values = device.matrix.values.copy()
    values[cells] = value
    return with_matrix(device, device.matrix.hs, device.matrix.period, values)


@pytest.mark.parametrize("device", [*bundled_devices(), new_device()], ids=lambda device: device.id)
def test_sound_matrices_raise_no_doubt(device):
    assert doubts(device) == ()


def test_the_shifted_row_printed_by_silva():
    (doubt,) = doubts(edited("aquabuoy", 6, [0, 0, 0, 122, 176, 198, 188, 164, 137, 112, 91, 91, 49]))
    assert doubt.text == "The row for Hs 4 m looks shifted one cell right."


def test_the_wrong_digit_printed_by_silva():
    (doubt,) = doubts(edited("ssg", (6, 5), 7203))
    assert doubt.cells == ((6, 5),)
    assert "Hs 3.5 m, Te 7.5 s" in doubt.text
    assert "about 7290" in doubt.text


@pytest.mark.parametrize("typed", [0, 31.5, 135, 513])
def test_a_slip_for_315_is_blamed_on_its_own_cell(typed):
    assert [doubt.cells for doubt in doubts(edited("pelamis", (5, 7), typed))] == [((5, 7),)]


def test_cells_over_the_rating():
    (doubt,) = doubts(replace(find_device("oyster"), rating=290.0))
    assert doubt.cells == ((7, 1), (8, 1))


def test_watts_taken_for_kilowatts_and_percentages_for_ratios_are_implausible(small):
    oyster = find_device("oyster")
    watts = replace(edited("oyster", np.s_[:], oyster.matrix.values * 1000), rating=None)
    for device in (watts, replace(small, unit="ratio", width=10.0)):
        assert "capture width" in doubts(device)[-1].text
    assert doubts(replace(small, unit="%", width=10.0)) == ()

"""Edits to a device. Each gives a new one."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from engine.arrays import Floats
from engine.devices.device import Device, Matrix, MatrixUnit
from engine.errors import InputError


def new_device() -> Device:
    hs, period = np.arange(0.5, 8.1, 0.5), np.arange(4.0, 17.0)
    return Device("new-device", "New device", (Matrix(hs, period, np.zeros((len(hs), len(period)))),), "te")


def duplicate(device: Device) -> Device:
    return replace(device, id=f"{device.id}-copy", name=f"{device.name} copy")


def renamed(device: Device, name: str, others: Iterable[Device]) -> Device:
    if not name:
        raise InputError("A device needs a name.")
    if any(each.id != device.id and each.name.casefold() == name.casefold() for each in others):
        raise InputError(f"Another device is already named {name}.")
    return replace(device, name=name)


def with_matrix(device: Device, hs: Floats, period: Floats, values: Floats) -> Device:
    """With other axes or values in its selected matrix."""
    changed = Matrix(hs, period, values, device.matrix.damping)
    return replace(
        device, matrices=tuple(changed if old is device.matrix else old for old in device.matrices)
    )


def with_unit(device: Device, unit: MatrixUnit) -> Device:
    """With its numbers read in another unit. They are not converted: this mends a wrong label."""
    if unit != "kW" and device.width is None:
        raise InputError("An efficiency matrix needs the device's width. Enter the width first.")
    return replace(device, unit=unit)


def original_values(device: Device) -> Floats | None:
    """What each cell of the selected matrix was, as published or imported; -1 in a new row or column."""
    matrix = device.matrix
    same = [each for each in device.baseline if each.damping == matrix.damping]
    if not (same or len(device.baseline) == 1):
        return None
    baseline = (same or device.baseline)[0]
    rows, columns = (
        np.where(matches.any(axis=1), matches.argmax(axis=1), -1)
        for matches in (
            np.isclose(matrix.hs[:, None], baseline.hs),
            np.isclose(matrix.period[:, None], baseline.period),
        )
    )
    return np.pad(baseline.values, (0, 1), constant_values=-1.0)[np.ix_(rows, columns)]


def with_damping(device: Device, damping: float) -> Device:
    """With another number for the damping of its selected matrix."""
    old = device.matrix
    others = [each for each in device.matrices if each is not old]
    baseline = tuple(
        replace(each, damping=damping) if each.damping == old.damping else each for each in device.baseline
    )
    return _family(replace(device, baseline=baseline), others, replace(old, damping=damping))


def adding_damping(device: Device, damping: float) -> Device:
    """With a copy of its selected matrix for another damping, which is then selected."""
    return _family(device, list(device.matrices), replace(device.matrix, damping=damping))


def without_damping(device: Device) -> Device:
    """Without its selected matrix."""
    if len(device.matrices) == 1:
        raise InputError("A device needs at least one matrix.")
    matrices = tuple(each for each in device.matrices if each is not device.matrix)
    return replace(device, matrices=matrices, selected=min(device.selected, len(matrices) - 1))


def _family(device: Device, others: list[Matrix], chosen: Matrix) -> Device:
    if not 0 < (chosen.damping or 0) < np.inf:
        raise InputError("A damping must be a number above 0.")
    if any(each.damping == chosen.damping for each in others):
        raise InputError(f"{device.name} already has a matrix for damping {chosen.damping:g}.")
    matrices = tuple(sorted([*others, chosen], key=lambda each: each.damping or 0.0))
    return replace(device, matrices=matrices, selected=matrices.index(chosen))

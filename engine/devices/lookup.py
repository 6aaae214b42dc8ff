"""Reading a device's matrix for sea states."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from engine.arrays import Floats, Indices, Mask
from engine.devices.device import Device, Matrix
from engine.resource.bins import bin_numbers, edges_around

DEPTH_SLACK = 0.0025  # a depth that reads as 20.0 m suits a device for up to 20 m


def at_scale(device: Device) -> Device:
    """The device at its Froude scale λ: lengths × λ, periods × √λ, power × λ^3.5."""
    scale = device.scale
    if scale == 1.0:
        return device

    def times(value: float | None, factor: float) -> float | None:
        return None if value is None else value * factor

    gain = scale**3.5 if device.unit == "kW" else 1.0
    return replace(
        device,
        matrices=tuple(
            replace(
                matrix, hs=matrix.hs * scale, period=matrix.period * scale**0.5, values=matrix.values * gain
            )
            for matrix in device.matrices
        ),
        rating=times(device.rating, scale**3.5),
        width=times(device.width, scale),
        min_depth=times(device.min_depth, scale),
        max_depth=times(device.max_depth, scale),
        cut_out_hs=times(device.cut_out_hs, scale),
        scale=1.0,
    )


@dataclass(frozen=True, eq=False)
class Cells:
    """Where sea states fall in a matrix that has a ring of extra cells around it for all that is outside."""

    index: Indices
    hs: tuple[Floats, Floats]  # the matrix's axis, and the sea states
    period: tuple[Floats, Floats]

    def read(self, matrix: Matrix, hold_edge: bool) -> Floats:
        """The value of the cell that holds each sea state. Untested cells give nothing."""
        values = np.nan_to_num(matrix.values)
        return (np.pad(values, 1, mode="edge") if hold_edge else np.pad(values, 1)).ravel().take(self.index)

    @cached_property
    def _corners(self) -> tuple[Indices, Floats, Floats]:
        (row, up), (column, along) = _between(*self.hs), _between(*self.period)
        return row * (len(self.period[0]) - 1) + column, up, along

    def interpolate(self, matrix: Matrix) -> Floats:
        """Bilinear between cell centres, and level beyond the outermost ones."""
        corner, up, along = self._corners

        def in_row(rows: Floats) -> Floats:
            row = np.diff(rows).take(corner)
            row *= along
            row += rows[:, :-1].take(corner)
            return row

        values = np.nan_to_num(matrix.values).astype(float)
        between = in_row(np.diff(values, axis=0))
        between *= up
        between += in_row(values[:-1])
        return np.maximum(between, 0.0, out=between)

    def outside(self, matrix: Matrix) -> Mask:
        return beyond_the_matrix(matrix).take(self.index)


def beyond_the_matrix(matrix: Matrix) -> Mask:
    """For each cell that `Cells.index` can name, whether it is in the outer ring or untested."""
    return np.pad(np.isnan(matrix.values), 1, constant_values=True).ravel()


def locate(hs_axis: Floats, period_axis: Floats, hs: Floats, period: Floats) -> Cells:
    """Sea states may have any shape, and hold no NaN."""
    index = bin_numbers(hs, edges_around(hs_axis))
    index *= len(period_axis) + 2
    index += bin_numbers(period, edges_around(period_axis))
    return Cells(index, (hs_axis, hs), (period_axis, period))


def _between(centres: Floats, values: Floats) -> tuple[Indices, Floats]:
    position = np.interp(values, centres, np.arange(len(centres)))
    below = np.minimum(position.astype(np.intp), len(centres) - 2)
    return below, position - below


def matrix_values(matrix: Matrix, cells: Cells, interpolate: bool, hold_edge: bool) -> Floats:
    if not interpolate:
        return cells.read(matrix, hold_edge)
    values = cells.interpolate(matrix)
    values *= cells.read(replace(matrix, values=np.where(np.isnan(matrix.values), 0.0, 1.0)), hold_edge)
    return values


def rated_power(device: Device) -> float | None:
    """Of one unit of a device already `at_scale`, in kW. An efficiency matrix without a rating has none."""
    if device.rating is not None or device.unit != "kW":
        return device.rating
    return float(np.nan_to_num(device.matrix.values).max()) * _conversion(device) or None


def _conversion(device: Device) -> float:
    return device.turbine_efficiency if device.pneumatic and device.turbine_efficiency is not None else 1.0


def delivered_power(device: Device, values: Floats, hs: Floats, waves: Floats | None) -> Floats:
    """kW from all units of a device already `at_scale`, given its `matrix_values`, which are overwritten.

    `waves` is the exploitable power in kW/m for an efficiency matrix, the onshore cosine for a kW
    matrix in a breakwater that has a facing, and otherwise None.
    """
    if waves is not None:
        values *= waves
    gain = _conversion(device)
    if device.unit != "kW":
        assert device.width is not None and waves is not None
        values *= gain * device.width * (0.01 if device.unit == "%" else 1.0)
        gain = 1.0
        if device.rating is not None:
            np.minimum(values, device.rating, out=values)
    if device.cut_out_hs is not None:
        values *= hs <= device.cut_out_hs * (1 + 2e-7)
    gain *= device.availability * (1.0 - device.losses) * device.count
    if gain != 1.0:
        values *= gain
    return values


def unsuited_to(device: Device, depth: float | None) -> str | None:
    """Why a device already `at_scale` cannot stand at a depth. None if it can, or the depth is unknown."""
    if depth is not None and device.min_depth is not None and depth < device.min_depth * (1 - DEPTH_SLACK):
        return f"needs {device.min_depth:.4g} m of water or more"
    if depth is not None and device.max_depth is not None and depth > device.max_depth * (1 + DEPTH_SLACK):
        return f"needs {device.max_depth:.4g} m of water or less"
    return None

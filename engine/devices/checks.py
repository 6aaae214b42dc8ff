"""Cells of a matrix that deserve a second look. They are warned of, and used as they stand."""

from dataclasses import dataclass

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from engine.arrays import Floats, Mask
from engine.devices.device import Device
from engine.resource.bins import edges_around
from engine.waves.dispersion import wavenumber
from engine.waves.periods import PERIOD_SYMBOLS, PeriodRatios
from engine.waves.power import wave_power

_WIDEST_DEVICE = 300.0  # m, assumed where no width is given


@dataclass(frozen=True)
class Doubt:
    cells: tuple[tuple[int, int], ...]  # (row, column)
    text: str


def doubts(device: Device) -> tuple[Doubt, ...]:
    """About the selected matrix, at its published size."""
    shifted = _shifted_lines(device)
    explained = {cell for doubt in shifted for cell in doubt.cells}
    odd = [doubt for doubt in _odd_cells(device) if doubt.cells[0] not in explained]
    return (*shifted, *odd, *_over_rating(device), *_too_wide(device))


def _cells(mask: Mask) -> tuple[tuple[int, int], ...]:
    return tuple((row, column) for row, column in np.argwhere(mask).tolist())


def _place(device: Device, cell: tuple[int, int]) -> str:
    matrix = device.matrix
    return f"Hs {matrix.hs[cell[0]]:g} m, {PERIOD_SYMBOLS[device.period_kind]} {matrix.period[cell[1]]:g} s"


def _several(device: Device, mask: Mask, text: str) -> list[Doubt]:
    if not (cells := _cells(mask)):
        return []
    more = f" and {len(cells) - 1} more" if len(cells) > 1 else ""
    return [Doubt(cells, f"{_place(device, cells[0])}{more}: {text}")]


def _over_rating(device: Device) -> list[Doubt]:
    if device.unit != "kW" or device.rating is None:
        return []
    output = device.matrix.values * ((device.turbine_efficiency or 1.0) if device.pneumatic else 1.0)
    return _several(device, output > device.rating * (1 + 1e-9), f"over the rating of {device.rating:g} kW.")


def _too_wide(device: Device) -> list[Doubt]:
    """A body draws on at most its own width and 3λ/2π of crest, the limit for a point in heave and surge."""
    matrix = device.matrix
    te = edges_around(matrix.period)[1:] * PeriodRatios().factor(device.period_kind, "te")
    width = device.width or _WIDEST_DEVICE
    if device.unit == "kW":
        capture = matrix.values / wave_power(edges_around(matrix.hs)[1:, None], te)
    else:
        capture = matrix.values * width * (0.01 if device.unit == "%" else 1.0)
    mask = capture > width + 3.0 / wavenumber(te)
    widest = np.max(capture, where=mask, initial=0.0)
    return _several(
        device, mask, f"a capture width of up to {widest:,.0f} m is implausible. Is the unit right?"
    )


def _logs(values: Floats) -> Floats:
    return np.log(np.where(values > 0, values, np.nan))


def _median(values: Floats) -> Floats:
    """Along the last axis, of what is known; NaN where nothing is."""
    ordered = np.sort(values, axis=-1)
    count = np.count_nonzero(~np.isnan(ordered), axis=-1, keepdims=True)
    middle = [np.take_along_axis(ordered, np.maximum(count - each, 0) // 2, -1) for each in (0, 1)]
    return 0.5 * (middle[0] + middle[1])[..., 0]


def _odd_cells(device: Device) -> list[Doubt]:
    values = device.matrix.values
    expected = _spikes(values)
    expected = np.where(np.isnan(expected), _slips(values), expected)
    return [
        Doubt(
            (cell,),
            f"{_place(device, cell)}: {values[cell]:g} is out of line with its neighbours, "
            f"which suggest about {float(f'{expected[cell]:.3g}'):g}.",
        )
        for cell in _cells(~np.isnan(expected))
    ]


def _spikes(values: Floats) -> Floats:
    """What the neighbours suggest for a cell far above or below all of them, and NaN for the others."""
    padded = np.pad(values, 1, constant_values=np.nan)
    sides = np.stack([padded[:-2, 1:-1], padded[2:, 1:-1], padded[1:-1, :-2], padded[1:-1, 2:]], axis=-1)
    highest, lowest = np.fmax.reduce(sides, axis=-1), np.fmin.reduce(sides, axis=-1)
    enclosed = ~np.isnan(sides).any(axis=-1)
    # Power rises steeply from the first row and falls away at the corners, so a dip there is no surprise.
    dip = (values < lowest / 2.5) & (enclosed | (np.count_nonzero(sides > 0, axis=-1) == 3) & (values == 0))
    dip[0] = False
    typical = _median(sides)
    matters = np.abs(values - typical) > 0.03 * _median(np.where(values > 0, values, np.nan).ravel())
    return np.where(((values > 2.5 * highest) | dip) & matters, typical, np.nan)


def _slips(values: Floats) -> Floats:
    """What the neighbours suggest for a cell that breaks a smooth pattern, and NaN for the others.

    Where power is nearly f(Hs) × g(T), the cross-ratio of each 2 × 2 block is nearly 1. One wrong cell
    spoils its four blocks alike, and leaves the twelve around them as they were.
    """
    twist = np.pad(np.diff(np.diff(_logs(values), axis=0), axis=1), 2, constant_values=np.nan)
    blocks = sliding_window_view(twist, (4, 4)).reshape(*values.shape, 16)
    own = [5, 6, 9, 10]
    errors = blocks[..., own] * np.array([1, -1, -1, 1])
    around = np.abs(np.delete(blocks, own, axis=-1))
    error = _median(errors)
    least = np.fmin.reduce(errors * np.sign(error)[..., None], axis=-1)
    counts = [np.count_nonzero(~np.isnan(each), axis=-1) for each in (errors, around)]
    expected = values * np.exp(-error)
    odd = (least > 0.005 + 4.0 * np.fmax.reduce(around, axis=-1)) | (least > 0.35 + 6.0 * _median(around))
    odd &= (counts[0] >= 2) & (counts[1] >= 4) & (np.abs(values - expected) > 4.0 * _last_digit(values))
    # A wrong cell also spoils two blocks of each neighbour: blame only the cell with the most against it.
    blame = np.where(odd, np.abs(np.nansum(errors, axis=-1)), 0.0)
    worst = sliding_window_view(np.pad(blame, 1), (3, 3)).max(axis=(2, 3))
    return np.where(odd & (blame == worst), expected, np.nan)


def _last_digit(values: Floats) -> float:
    """The step that the table was rounded to."""
    known = np.nan_to_num(values)
    return next(
        (step for step in (10, 1, 0.1, 0.01) if np.allclose(known / step, np.round(known / step), 0, 1e-6)), 0
    )


def _shifted_lines(device: Device) -> list[Doubt]:
    matrix, symbol = device.matrix, PERIOD_SYMBOLS[device.period_kind]
    logs = _logs(matrix.values)
    found = []
    for row, step in _shifts(logs):
        side = "right" if step > 0 else "left"
        cells = tuple((row, column) for column in range(len(matrix.period)))
        found.append(Doubt(cells, f"The row for Hs {matrix.hs[row]:g} m looks shifted one cell {side}."))
    for column, step in _shifts(logs.T):
        side = "down" if step > 0 else "up"
        cells = tuple((row, column) for row in range(len(matrix.hs)))
        text = f"The column for {symbol} {matrix.period[column]:g} s looks shifted one cell {side}."
        found.append(Doubt(cells, text))
    return found


def _shifts(logs: Floats) -> list[tuple[int, int]]:
    """The rows that, moved back one cell, have much more nearly the shape of the rows around them."""
    rows = len(logs)
    if rows < 3:
        return []
    nearest = np.arange(rows)[:, None] + np.array([-1, 1])
    nearest[0, 0], nearest[-1, 1] = 2, rows - 3
    models = np.concatenate([logs[nearest], logs[nearest].mean(axis=1, keepdims=True)], axis=1)
    padded = np.pad(logs, ((0, 0), (1, 1)), constant_values=np.nan)

    def misfit(step: int) -> Floats:
        """Of each row to each of its two nearest rows, and to their blend."""
        ratios = padded[:, None, 1 + step : padded.shape[1] - 1 + step] - models
        count = np.count_nonzero(~np.isnan(ratios), axis=-1)
        return np.where(count >= 5, _median(np.abs(ratios - _median(ratios)[..., None])), np.nan)

    allowed = misfit(0) * np.array([0.8, 0.8, 0.35])
    allowed[[0, -1]] *= 0.5  # the first and last rows are not between their models
    return [
        (int(row), step)
        for step in (-1, 1)
        for row in np.flatnonzero((misfit(step) + 0.002 < allowed).all(axis=1))
    ]

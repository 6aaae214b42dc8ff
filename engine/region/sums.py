"""From a block of sea states to each cell's monthly sums of wave power and device output.

This is the inner loop of a screening. It works on pieces that stay in the processor's cache, and reads
tables filled by the functions that assess a single site.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cache, cached_property

import numpy as np

from engine.arrays import Floats, Mask, Times
from engine.devices import lookup
from engine.devices.device import Device
from engine.project.project import Settings
from engine.region.tally import Run
from engine.resource.bins import bin_numbers, edges_around
from engine.resource.breakwater import THRESHOLD_SLACK
from engine.waves.dispersion import group_velocity
from engine.waves.periods import PERIOD_KINDS, PeriodKind, PeriodRatios, period_of_kind
from engine.waves.power import wave_power

# The rows of the sums. Each device then has two: its output, and its records outside the matrix.
POWER, POWER_SQUARED, NOT_CALM, FIRST_DEVICE = range(4)

_PIECE = 60_000  # values at a time
_DEEP_RATIO = 2.5  # √depth ÷ period at which kh is 25
_SHOALING_STEPS = 25_000
_LATTICE_STEPS = (0.5, 0.25, 0.125, 0.05)
_MOST_SHOALING = 1.21  # Cg is never more than 1.2 times its deep-water value
_MOST_JOINT_VALUES = 2_000_000

Fields = Mapping[str, Floats]


@cache
def _shoaling_table() -> tuple[Floats, Floats]:
    """Cg ÷ deep-water Cg at even steps of √depth ÷ period, and its slopes. Good to 1 part in 10⁷."""
    ratio = np.linspace(0.0, _DEEP_RATIO, _SHOALING_STEPS + 1)[1:]
    values = np.concatenate([[0.0], group_velocity(1.0, ratio**2) / group_velocity(1.0)])
    return values, np.append(np.diff(values), 0.0)


def cell_power(hs: Floats, te: Floats, depth: Floats, density: float) -> Floats:
    """`wave_power`, quickly. Each row is a cell with its own depth; NaN is deep water."""
    power = hs * hs
    power *= te
    power *= float(wave_power(1.0, 1.0, None, density))
    if not np.isnan(depth).all():
        values, slopes = _shoaling_table()
        root = np.sqrt(np.nan_to_num(depth, nan=1e9)) * (_SHOALING_STEPS / _DEEP_RATIO)
        position = np.minimum(root[:, None] / te, _SHOALING_STEPS)
        below = position.astype(np.intp)
        position -= below
        position *= slopes.take(below)
        position += values.take(below)
        power *= position
    return power


def _read(device: Device, hs: Floats, period: Floats, power: Floats, how: Settings) -> list[Floats]:
    """A device's output in each sea state, and whether that is outside its matrix."""
    matrix = device.matrix
    cells = lookup.locate(matrix.hs, matrix.period, hs, period)
    values = lookup.matrix_values(matrix, cells, how.lookup == "bilinear", how.hold_edge)
    waves = None if device.unit == "kW" else power
    return [lookup.delivered_power(device, values, hs, waves), cells.outside(matrix).astype(float)]


def _shared_edges(axes: Sequence[Floats]) -> Floats:
    """Edges that include those of all these axes: evenly spaced if they can be, which is faster."""
    edges = np.unique(np.concatenate([edges_around(axis.astype(float)) for axis in axes]))
    for step in _LATTICE_STEPS:
        if np.ptp(edges) < 500 * step and np.abs(edges / step - np.round(edges / step)).max() < 1e-10:
            return step * np.arange(round(edges[0] / step), round(edges[-1] / step) + 1)
    return edges


@dataclass(frozen=True, eq=False)
class _JointMatrix:
    """Several devices read at once, in bins so fine that each lies within one cell of every matrix."""

    hs_edges: Floats
    period_edges: Floats
    # Rows of the sums, and a table of joint bins × those rows: per record, and per kW/m of waves.
    per_record: tuple[list[int], Floats]
    per_power: tuple[list[int], Floats]

    def add_to(self, sums: Floats, hs: Floats, period: Floats, counted: Floats, power: Floats) -> None:
        from scipy.sparse import csr_array

        index = bin_numbers(hs, self.hs_edges)
        index *= len(self.period_edges) + 1
        index += bin_numbers(period, self.period_edges)
        starts = np.arange(len(hs) + 1) * hs.shape[1]
        for (rows, table), weights in ((self.per_record, counted), (self.per_power, power)):
            if rows:
                records = csr_array((weights.ravel(), index.ravel(), starts), shape=(len(hs), len(table)))
                sums[rows] = (records @ table).T


def _joint_matrix(devices: Mapping[int, Device], settings: Settings) -> _JointMatrix | None:
    hs = _shared_edges([device.matrix.hs for device in devices.values()])
    period = _shared_edges([device.matrix.period for device in devices.values()])
    if len(hs) * len(period) * len(devices) > _MOST_JOINT_VALUES:
        return None
    at_hs, at_period = (
        axis.ravel() for axis in np.meshgrid(edges_around(hs), edges_around(period), indexing="ij")
    )
    columns = {}
    for row, device in devices.items():
        columns[row], columns[row + 1] = _read(device, at_hs, at_period, np.ones(len(at_hs)), settings)
    per_power = [row for row, device in devices.items() if device.unit != "kW"]
    per_record = [row for row in columns if row not in per_power]
    tables = ((rows, np.array([columns[row] for row in rows]).T.copy()) for rows in (per_record, per_power))
    return _JointMatrix(hs, period, *tables)


def _runs(time: Times, fields: Fields, sums_of: Callable[[Fields, Mask], Floats]) -> list[Run]:
    """A run for each month. `sums_of` takes that month's fields, and which of its records take part."""
    valid = np.zeros(fields["hs"].shape, bool)
    for kind in fields.keys() & set(PERIOD_KINDS):
        valid |= ~np.isnan(fields[kind])
    valid &= ~np.isnan(fields["hs"])
    months, starts = np.unique(time.astype("datetime64[M]").astype(int), return_index=True)
    runs = []
    for month, part in zip(months, map(slice, starts, [*starts[1:], len(time)]), strict=True):
        sums = sums_of({name: values[part] for name, values in fields.items()}, valid[part])
        seconds = time[part].astype("datetime64[s]").astype(np.int64)
        runs.append(Run(int(month), seconds, np.packbits(valid[part], axis=1), sums))
    return runs


def _period(fields: Fields, kind: PeriodKind) -> Floats:
    return period_of_kind(fields, kind, PeriodRatios())[0]


@dataclass(frozen=True, eq=False)
class Summer:
    """Sums every record, with no storm threshold. The devices are `at_scale`."""

    devices: tuple[Device, ...]
    settings: Settings

    @property
    def quantities(self) -> int:
        return FIRST_DEVICE + 2 * len(self.devices)

    @property
    def period_kinds(self) -> set[PeriodKind]:
        return {"te", *(device.period_kind for device in self.devices)}

    @cached_property
    def _readers(self) -> tuple[dict[PeriodKind, _JointMatrix], dict[int, Device]]:
        """The devices that can be read together, by their kind of period, and the others by their row."""
        alone = {FIRST_DEVICE + 2 * number: device for number, device in enumerate(self.devices)}
        together = {}
        for kind in PERIOD_KINDS if self.settings.lookup == "cell" else ():
            plain = {
                row: device
                for row, device in alone.items()
                if device.period_kind == kind
                and device.cut_out_hs is None
                and (device.unit == "kW" or device.rating is None)
            }
            if plain and (joint := _joint_matrix(plain, self.settings)):
                together[kind] = joint
                alone = {row: device for row, device in alone.items() if row not in plain}
        return together, alone

    def runs(self, time: Times, fields: Fields, depth: Floats, threshold: Floats) -> list[Run]:
        """`fields` are times × cells, with NaN for what is missing."""
        return _runs(time, fields, lambda month, valid: self._month_sums(month, valid, depth, threshold))

    def _month_sums(self, fields: Fields, valid: Mask, depth: Floats, threshold: Floats) -> Floats:
        sums, sea = np.zeros((self.quantities, len(depth))), np.flatnonzero(valid.any(axis=0))
        step = max(_PIECE // len(valid), 1)
        for cells in (sea[first : first + step] for first in range(0, len(sea), step)):
            piece = {name: values.T[cells] for name, values in fields.items()}
            sums[:, cells] = self._piece_sums(piece, valid.T[cells], depth[cells])
        return sums

    def _piece_sums(self, fields: Fields, valid: Mask, depth: Floats) -> Floats:
        """Here the arrays are cells × times."""
        if not valid.all():
            for name, values in fields.items():
                values[~valid] = 0.0 if name == "hs" else 1.0
        hs, counted = fields["hs"], valid.astype(float)
        periods = {kind: _period(fields, kind) for kind in self.period_kinds}
        power = cell_power(hs, periods["te"], depth, self.settings.density)
        sums = np.zeros((self.quantities, len(hs)))
        sums[POWER] = power.sum(axis=1)
        sums[POWER_SQUARED] = np.einsum("ct,ct->c", power, power)
        sums[NOT_CALM] = hs.shape[1] if hs.min() > 0 else np.count_nonzero(hs, axis=1)
        together, alone = self._readers
        for kind, joint in together.items():
            joint.add_to(sums, hs, periods[kind], counted, power)
        for row, device in alone.items():
            read = _read(device, hs, periods[device.period_kind], power, self.settings)
            sums[row : row + 2] = [np.einsum("ct,ct->c", values, counted) for values in read]
        return sums


class StormSummer(Summer):
    """Sums only what each device would give in the few records whose power is over the cell's threshold."""

    @property
    def quantities(self) -> int:
        return len(self.devices)

    def _month_sums(self, fields: Fields, valid: Mask, depth: Floats, threshold: Floats) -> Floats:
        density, sums = self.settings.density, np.zeros((self.quantities, len(depth)))
        least = threshold / (_MOST_SHOALING * wave_power(1.0, 1.0, None, density))  # of Hs² Te
        step = max(_PIECE // len(depth), 1)
        for start in range(0, len(valid), step):
            piece = {name: values[start : start + step] for name, values in fields.items()}
            found = np.flatnonzero(np.square(piece["hs"]) * _period(piece, "te") > least)
            storms, cell = (
                {name: values.take(found)[:, None] for name, values in piece.items()},
                found % len(depth),
            )
            power = cell_power(storms["hs"], _period(storms, "te"), depth[cell], density)
            over = power[:, 0] > threshold[cell] * THRESHOLD_SLACK
            for row, device in zip(sums, self.devices, strict=True):
                output = _read(
                    device, storms["hs"], _period(storms, device.period_kind), power, self.settings
                )[0]
                row += np.bincount(cell[over], output[over, 0], len(depth))
        return sums

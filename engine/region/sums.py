"""From a block of sea states to each cell's monthly sums of wave power and device output.

This is the inner loop of a screening. It works on pieces that stay in the processor's cache, and reads
tables filled by the functions that assess a single site.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache, cached_property

import numpy as np

from engine.arrays import Floats, Times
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
_MOST_JOINT_BINS = 300_000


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


def _read(device: Device, hs: Floats, period: Floats, waves: Floats | None, how: Settings) -> list[Floats]:
    """A device's output in each sea state, and whether that is outside its matrix."""
    matrix = device.matrix
    cells = lookup.locate(matrix.hs, matrix.period, hs, period)
    values = lookup.matrix_values(matrix, cells, how.lookup == "bilinear", how.hold_edge)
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

    rows: list[int]  # of the sums
    hs_edges: Floats
    period_edges: Floats
    table: Floats  # joint bins × rows

    def sums(self, hs: Floats, period: Floats, counted: Floats) -> Floats:
        from scipy.sparse import csr_array

        index = bin_numbers(hs, self.hs_edges)
        index *= len(self.period_edges) + 1
        index += bin_numbers(period, self.period_edges)
        starts = np.arange(len(hs) + 1) * hs.shape[1]
        records = csr_array((counted.ravel(), index.ravel(), starts), shape=(len(hs), len(self.table)))
        return (records @ self.table).T


def _joint_matrix(devices: Mapping[int, Device], settings: Settings) -> _JointMatrix | None:
    hs = _shared_edges([device.matrix.hs for device in devices.values()])
    period = _shared_edges([device.matrix.period for device in devices.values()])
    if len(hs) * len(period) * len(devices) > 8 * _MOST_JOINT_BINS:
        return None
    middles = (edges_around(edges) for edges in (hs, period))
    at_hs, at_period = (axis.ravel() for axis in np.meshgrid(*middles, indexing="ij"))
    columns = [
        part for device in devices.values() for part in _read(device, at_hs, at_period, None, settings)
    ]
    return _JointMatrix(
        [row + each for row in devices for each in (0, 1)], hs, period, np.column_stack(columns)
    )


@dataclass(frozen=True, eq=False)
class Summer:
    """What is summed. The devices are `at_scale`."""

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
                if device.period_kind == kind and device.unit == "kW" and device.cut_out_hs is None
            }
            if plain and (joint := _joint_matrix(plain, self.settings)):
                together[kind] = joint
                alone = {row: device for row, device in alone.items() if row not in plain}
        return together, alone

    def runs(
        self, time: Times, fields: Mapping[str, Floats], depth: Floats, threshold: Floats | None
    ) -> list[Run]:
        """`fields` are times × cells, with NaN for what is missing. Efficiency matrices need `threshold`."""
        valid = np.zeros(fields["hs"].shape, bool)
        for kind in fields.keys() & set(PERIOD_KINDS):
            valid |= ~np.isnan(fields[kind])
        valid &= ~np.isnan(fields["hs"])
        months, starts = np.unique(time.astype("datetime64[M]").astype(int), return_index=True)
        runs = []
        for month, start, end in zip(months, starts, [*starts[1:], len(time)], strict=True):
            sums = np.zeros((self.quantities, len(depth)))
            sea = np.flatnonzero(valid[start:end].any(axis=0))
            step = max(_PIECE // (end - start), 1)
            for cells in (sea[first : first + step] for first in range(0, len(sea), step)):
                piece = {name: values[start:end].T[cells] for name, values in fields.items()}
                limit = None if threshold is None else threshold[cells]
                sums[:, cells] = self._piece_sums(piece, valid[start:end].T[cells], depth[cells], limit)
            seconds = time[start:end].astype("datetime64[s]").astype(np.int64)
            runs.append(Run(int(month), seconds, np.packbits(valid[start:end], axis=1), sums))
        return runs

    def _piece_sums(
        self, fields: dict[str, Floats], valid: np.ndarray, depth: Floats, threshold: Floats | None
    ) -> Floats:
        """Here the arrays are cells × times."""
        if not valid.all():
            for name, values in fields.items():
                values[~valid] = 0.0 if name == "hs" else 1.0
        hs, counted = fields["hs"], valid.astype(float)
        periods = {kind: period_of_kind(fields, kind, PeriodRatios())[0] for kind in self.period_kinds}
        power = cell_power(hs, periods["te"], depth, self.settings.density)
        sums = np.zeros((self.quantities, len(hs)))
        sums[POWER] = power.sum(axis=1)
        sums[POWER_SQUARED] = np.einsum("ct,ct->c", power, power)
        sums[NOT_CALM] = hs.shape[1] if hs.min() > 0 else np.count_nonzero(hs, axis=1)
        together, alone = self._readers
        for kind, joint in together.items():
            sums[joint.rows] = joint.sums(hs, periods[kind], counted)
        if threshold is not None:
            power *= power <= threshold[:, None] * THRESHOLD_SLACK
        for row, device in alone.items():
            waves = None if device.unit == "kW" else power
            for offset, values in enumerate(
                _read(device, hs, periods[device.period_kind], waves, self.settings)
            ):
                sums[row + offset] = np.einsum("ct,ct->c", values, counted)
        return sums

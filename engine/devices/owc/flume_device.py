"""Flume runs sorted by damping and into bins, as a device."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from engine.arrays import Floats, Indices
from engine.devices.device import Device, Matrix
from engine.devices.matrix_cells import MOST_BINS
from engine.devices.owc.flume import FlumeSettings, RunResult, run_warnings, work_up
from engine.devices.owc.flume_runs import Runs
from engine.errors import InputError
from engine.report.table import Table, figure
from engine.resource.bins import EDGE_SLACK

_NEW_ORIFICE = 1.08  # a step in B* that scatter does not explain; López's closest two differ by 1.21
_WIDE_SCATTER = 1.25


@dataclass(frozen=True, eq=False)
class FlumeStudy:
    results: tuple[RunResult, ...]
    device: Device
    warnings: tuple[str, ...]

    def table(self) -> Table:
        columns = [
            "Run",
            "Hm0 (m)",
            "Te (s)",
            "Depth (m)",
            "Pneumatic power (kW)",
            "Capture-width ratio",
            "B*",
        ]
        columns += ["Model K (kg/m⁷)", "Model power (W)"]
        rows = [
            (run.name, run.hm0, run.te, run.depth, run.power, run.ratio, run.damping, run.k, run.model_power)
            for run in self.results
        ]
        left_out = frozenset(number for number, run in enumerate(self.results) if not run.possible)
        return Table("Flume runs at full size", columns, rows, muted=left_out)


def flume_study(runs: Runs, settings: FlumeSettings) -> FlumeStudy:
    results = tuple(work_up(run, settings) for run in runs.runs)
    used = [run for run in results if run.possible]
    if not used:
        raise InputError(
            f"{runs.name}: every run gives a capture-width ratio over 1, which is more power than the waves "
            "bring. Check the units of the records, and which of the table's values are at full size."
        )
    widths, depths = [run.width for run in used], [run.depth for run in used]
    if max(widths) > 1.02 * min(widths):
        raise InputError(
            f"{runs.name}: the full-size width goes from {min(widths):.3g} to {max(widths):.3g} m. "
            "Keep one device in a table."
        )
    warnings = run_warnings(runs, results)
    if max(depths) > 1.05 * min(depths):
        warnings.append(f"Runs in depths from {min(depths):.3g} to {max(depths):.3g} m share the matrices.")
    matrices = _matrices(used, settings, warnings)
    scales = ", ".join(f"1:{scale:g}" for scale in sorted({run.scale for run in used}))
    device = Device(
        id="owc-flume",
        name=f"OWC, {Path(runs.name).stem}",
        matrices=matrices,
        period_kind="te",
        unit="ratio",
        selected=len(matrices) // 2,
        width=float(f"{np.median(widths):.6g}"),
        mounting="breakwater",
        source=f"{len(used)} flume runs at {scales} in {runs.name}, for {np.median(depths):.3g} m of water.",
        notes=" ".join(warnings),
        pneumatic=True,
        baseline=matrices,
    )
    return FlumeStudy(results, device, tuple(warnings))


def _matrices(used: Sequence[RunResult], settings: FlumeSettings, warnings: list[str]) -> tuple[Matrix, ...]:
    hs, rows = _axis(np.array([run.hm0 for run in used]), settings.hs_bin)
    te, columns = _axis(np.array([run.te for run in used]), settings.period_bin)
    ratios, dampings = np.array([run.ratio for run in used]), np.array([run.damping for run in used])
    matrices, shared = [], 0
    for group in _groups(used):
        cells = rows[group] * len(te) + columns[group]
        count = np.bincount(cells, minlength=len(hs) * len(te))
        mean = np.bincount(cells, ratios[group], minlength=len(count)) / np.where(count, count, np.nan)
        damping = float(f"{np.median(dampings[group]):.4g}")
        matrices.append(Matrix(hs, te, mean.reshape(len(hs), len(te)), damping))
        shared += int(np.count_nonzero(count > 1))
        low, high = dampings[group].min(), dampings[group].max()
        if high > _WIDE_SCATTER * low:
            warnings.append(
                f"Runs with B* from {figure(low)} to {figure(high)} make one matrix. "
                'Check the column "orifice".'
            )
    if len(matrices) > 1 and not all(run.group for run in used):
        warnings.append(
            'Runs were grouped by their measured B*. A column "orifice" would group them instead.'
        )
    if shared:
        warnings.append(f"Runs that share a bin were averaged, in {shared} of the bins.")
    return tuple(sorted(matrices, key=lambda matrix: matrix.damping or 0.0))


def _groups(runs: Sequence[RunResult]) -> list[Indices]:
    """By the table's names for the dampings, or else where the measured B* jumps."""
    if all(run.group for run in runs):
        named = defaultdict(list)
        for number, run in enumerate(runs):
            named[run.group.casefold()].append(number)
        return [np.array(numbers) for numbers in named.values()]
    dampings = np.array([run.damping for run in runs])
    order = np.argsort(dampings)
    return np.split(order, 1 + np.flatnonzero(dampings[order][1:] > _NEW_ORIFICE * dampings[order][:-1]))


def _axis(values: Floats, step: float) -> tuple[Floats, Indices]:
    """Bin centres, and each value's bin. Multiples of the step are edges, unless the tests lie on them."""
    position = values * EDGE_SLACK / step
    shift = 0.5 if np.abs(position - position.round()).mean() < 0.2 and position.min() >= 0.5 else 0.0
    numbers = np.floor(position + shift).astype(int)
    if np.ptp(numbers) >= MOST_BINS:
        raise InputError(f"Bins of {step:g} would number over {MOST_BINS} along one side. Use larger ones.")
    first = numbers.min()
    centres = step * (np.arange(first, max(numbers.max(), first + 1) + 1) + 0.5 - shift)
    return centres.round(9), numbers - first

"""Hs × period tables of occurrence, mean power and energy, and the energy core."""

from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from engine.arrays import Floats, Indices, Mask
from engine.errors import InputError
from engine.memo import memo
from engine.resource.bins import bin_numbers, edges_from_zero
from engine.resource.breakwater import expose
from engine.resource.climate import Climate
from engine.resource.months import YEAR, Span
from engine.resource.settings import Breakwater
from engine.waves.periods import PERIOD_KINDS, PERIOD_SYMBOLS, PeriodKind

if TYPE_CHECKING:
    import xarray as xr

BIN_PRESETS = ((0.5, 1.0), (0.5, 0.5), (0.25, 2.0))  # m × s
CORE_SHARE = 0.8


@dataclass(frozen=True, eq=False)
class EnergyCore:
    """The fewest bins, largest first, that hold 80 % of the energy."""

    bins: Mask
    hs_range: tuple[float, float]
    period_range: tuple[float, float]
    time_pct: float


@dataclass(frozen=True, eq=False)
class Diagram:
    """Rows are Hs and columns are period. Energy is summed from the records, not from bin centres."""

    hs_edges: Floats
    period_edges: Floats
    period_kind: PeriodKind
    span: Span
    hours: Floats  # in that part of a mean year
    energy: Floats  # MWh/m of wave energy, or MWh of a device's, in that part of a mean year

    @property
    def occurrence_pct(self) -> Floats:
        return 100.0 * self.hours / self.span.hours

    @property
    def energy_pct(self) -> Floats:
        return 100.0 * self.energy / (self.energy.sum() or 1.0)

    @property
    def mean_power(self) -> Floats:
        """Of the records in each bin; NaN in an empty one."""
        return 1000.0 * self.energy / np.where(self.hours > 0, self.hours, np.nan)

    @cached_property
    def core(self) -> EnergyCore | None:
        """None where there is no energy."""
        if not self.energy.sum() > 0:
            return None
        order = np.argsort(-self.energy, axis=None, kind="stable")
        held = np.cumsum(self.energy.ravel()[order])
        count = np.searchsorted(held, CORE_SHARE * held[-1] * (1 - 1e-12)) + 1
        bins = np.zeros(self.energy.shape, bool)
        bins.flat[order[:count]] = True
        rows, columns = np.nonzero(bins)
        return EnergyCore(
            bins,
            (float(self.hs_edges[rows.min()]), float(self.hs_edges[rows.max() + 1])),
            (float(self.period_edges[columns.min()]), float(self.period_edges[columns.max() + 1])),
            float(self.occurrence_pct[bins].sum()),
        )

    def to_xarray(self) -> "xr.Dataset":
        """The wave tables, labelled by bin centre."""
        import xarray as xr

        axes = {"hs": (self.hs_edges, "m"), self.period_kind: (self.period_edges, "s")}
        tables = {"hours": "h", "occurrence_pct": "%", "mean_power": "kW/m", "energy": "MWh/m"}
        return xr.Dataset(
            {name: (list(axes), getattr(self, name), {"units": unit}) for name, unit in tables.items()},
            {
                name: (name, 0.5 * (edges[1:] + edges[:-1]), {"units": unit})
                for name, (edges, unit) in axes.items()
            },
        )


@dataclass(frozen=True, eq=False)
class Binning:
    """A climate's records sorted into bins that hold them all."""

    climate: Climate
    hs_edges: Floats
    period_edges: Floats
    period_kind: PeriodKind
    cells: Indices  # numbered through the twelve months' tables in turn

    def sums(self, values: Floats) -> Floats:
        """Month × Hs × period sums of a value for each record. A scatter table is all in the first month."""
        shape = (12, len(self.hs_edges) - 1, len(self.period_edges) - 1)
        return np.bincount(self.cells, values, minlength=int(np.prod(shape))).astype(float).reshape(shape)

    def diagram(self, time: Floats, energy: Floats, month_weights: Floats, span: Span) -> Diagram:
        """From `sums` of weight and of weight × power, and each month's whole weight."""
        months = list(span.months)
        hours_per_weight = span.hours / (month_weights[months].sum() or np.inf)
        return Diagram(
            self.hs_edges,
            self.period_edges,
            self.period_kind,
            span,
            time[months].sum(axis=0) * hours_per_weight,
            energy[months].sum(axis=0) * hours_per_weight / 1000.0,
        )

    @cached_property
    def gross(self) -> tuple[Floats, Floats]:
        return self.sums(self.climate.weights), self.sums(self.climate.weights * self.climate.power)


def bin_records(climate: Climate, hs_edges: Floats, kind: PeriodKind, period_edges: Floats) -> Binning:
    """The edges must hold every record, and a scatter table must already be cut at them."""
    rows, columns = len(hs_edges) - 1, len(period_edges) - 1
    cells = (np.clip(bin_numbers(climate.hs, hs_edges), 1, rows) - 1) * columns
    cells += np.clip(bin_numbers(climate.period(kind), period_edges), 1, columns) - 1
    if climate.calendar is not None:
        cells += climate.calendar.spread(climate.calendar.month * (rows * columns))
    return Binning(climate, hs_edges, period_edges, kind, cells)


def covering_edges(
    climate: Climate, hs_bin: float, kind: PeriodKind, period_bin: float
) -> tuple[Floats, Floats]:
    """Even Hs and period edges from zero that hold every record, or the whole of every scatter bin."""
    hs, period = climate.hs, climate.period(kind)
    if (bins := climate.states.bins) is not None:
        own = next(each for each in PERIOD_KINDS if each in climate.states.fields)
        hs = hs + 0.4999 * bins.hs_width
        period = period + 0.4999 * bins.period_width * climate.ratios.factor(own, kind)
    if (hs.max() / hs_bin) * (period.max() / period_bin) > 250_000:
        raise InputError(
            f"Hs × {PERIOD_SYMBOLS[kind]} bins this small would number over 250,000. Use larger ones."
        )
    return edges_from_zero(float(hs.max()), hs_bin), edges_from_zero(float(period.max()), period_bin)


@memo(1)
def _even_binning(climate: Climate, hs_bin: float, kind: PeriodKind, period_bin: float) -> Binning:
    hs_edges, period_edges = covering_edges(climate, hs_bin, kind, period_bin)
    return bin_records(climate.cut_at(hs_edges, kind, period_edges), hs_edges, kind, period_edges)


def wave_diagram(
    climate: Climate,
    hs_bin: float,
    period_bin: float,
    span: Span = YEAR,
    breakwater: Breakwater | None = None,
    kind: PeriodKind = "te",
) -> Diagram:
    """Of the gross resource; or, given a breakwater, of the records that it retains and their power."""
    if breakwater is not None:
        climate = expose(climate, breakwater).climate
    climate.within(span)
    binning = _even_binning(climate, hs_bin, kind, period_bin)
    if breakwater is None:
        time, energy = binning.gross
        return binning.diagram(time, energy, time.sum(axis=(1, 2)), span)
    exposure = expose(binning.climate, breakwater)
    weights, power = exposure.weights, exposure.power
    time, energy = binning.sums(weights * (power > 0)), binning.sums(weights * power)
    return binning.diagram(time, energy, binning.sums(weights).sum(axis=(1, 2)), span)

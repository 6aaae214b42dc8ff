"""One device at one site, looked at closely: where its energy comes from, and what it misses."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from engine.arrays import Floats
from engine.devices.device import Device
from engine.devices.lookup import at_scale
from engine.devices.performance import Yield, device_output, device_yield
from engine.memo import memo
from engine.progress import Progress, silent
from engine.project.project import Settings
from engine.project.site import Site
from engine.resource.averages import weighted_quantiles
from engine.resource.bins import edges_around
from engine.resource.climate import Climate, site_climate
from engine.resource.diagrams import Binning, Diagram, bin_records
from engine.resource.months import YEAR, Span
from engine.waves.periods import PeriodKind

_CURVE_SCALES = np.round(np.geomspace(0.1, 4.0, 33), 3)


def _edges(device: Device) -> tuple[Floats, Floats]:
    matrix = at_scale(device).matrix
    return edges_around(matrix.hs), edges_around(matrix.period)


def captured_energy(site: Site, device: Device, settings: Settings, span: Span = YEAR) -> Diagram:
    """The device's MWh in each bin of its matrix (López, figure 6). The total is its energy for the span.

    Where the edge is held, what it yields beyond the matrix is counted in the edge bin that it is read from.
    """
    climate, output = device_output(site, device, settings)
    climate.within(span)
    hs_edges, period_edges = _edges(device)
    binning = bin_records(climate, hs_edges, device.period_kind, period_edges)
    time = binning.sums(climate.weights)
    return binning.diagram(time, binning.sums(climate.weights * output), time.sum(axis=(1, 2)), span)


@memo(1)
def _ringed_binning(climate: Climate, kind: PeriodKind, *edges: tuple[float, ...]) -> Binning:
    hs_edges, period_edges = (np.pad(each, 1, mode="reflect", reflect_type="odd") for each in edges)
    return bin_records(climate.cut_at(hs_edges, kind, period_edges), hs_edges, kind, period_edges)


def waves_on_matrix(site: Site, device: Device, settings: Settings, span: Span = YEAR) -> Diagram:
    """The gross resource in the matrix's bins, with a ring of bins around them for all that lies beyond."""
    climate = site_climate(site, settings)
    climate.within(span)
    binning = _ringed_binning(climate, device.period_kind, *(tuple(each) for each in _edges(device)))
    time, energy = binning.gross
    return binning.diagram(time, energy, time.sum(axis=(1, 2)), span)


@dataclass(frozen=True)
class Missed:
    """What lies outside a matrix."""

    shares: dict[str, tuple[float, float]]  # where → % of time and % of wave energy; no place counts twice
    edge_energy: float  # MWh that holding the edge adds


def missed(site: Site, device: Device, settings: Settings, span: Span = YEAR) -> Missed:
    waves = waves_on_matrix(site, device, settings, span)
    hs, period = _edges(device)
    places: dict[str, Any] = {
        f"Hs under {hs[0]:.4g} m": np.s_[0, :],
        f"Hs from {hs[-1]:.4g} m": np.s_[-1, :],
        f"Period under {period[0]:.4g} s": np.s_[1:-1, 0],
        f"Period from {period[-1]:.4g} s": np.s_[1:-1, -1],
        "Untested cells": np.pad(np.isnan(device.matrix.values), 1),
    }
    shares = {
        name: (time, float(waves.energy_pct[cells].sum()))
        for name, cells in places.items()
        if (time := float(waves.occurrence_pct[cells].sum())) > 0
    }
    held, cut = (device_yield(site, device, replace(settings, hold_edge=each)) for each in (True, False))
    return Missed(shares, held.energy(span) - cut.energy(span))


def duration_curve(
    site: Site, device: Device, settings: Settings, span: Span = YEAR
) -> tuple[Floats, Floats]:
    """Shares of time in %, and the output in kW that is reached or passed for each."""
    climate, output = device_output(site, device, settings)
    chosen = climate.within(span)
    time_pct = np.linspace(0.0, 100.0, 501)
    return time_pct, weighted_quantiles(output[chosen], climate.weights[chosen], 1.0 - time_pct / 100.0)


def scale_curve(
    site: Site, device: Device, settings: Settings, progress: Progress = silent
) -> tuple[Yield, ...]:
    """The device's yield at Froude scales from 0.1 to 4, and at its published and its present size."""
    scales = np.union1d(_CURVE_SCALES, [1.0, device.scale])
    yields = []
    for number, scale in enumerate(scales):
        progress(number / len(scales), f"Scaling {device.name}")
        yields.append(device_yield(site, _scaled(device, float(scale)), settings))
    return tuple(yields)


@memo(40)
def _scaled(device: Device, scale: float) -> Device:
    """The same object each time, so that its yield stays cached."""
    return replace(device, scale=scale)

"""What a device yields at a site (Silva §3, Arean §2.4.3, Rusu §2.4, López §4.2)."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from engine.arrays import Floats
from engine.devices import lookup
from engine.devices.device import Device
from engine.devices.owc.chamber import LINEAR_ESTIMATE
from engine.memo import memo
from engine.notes import Note
from engine.project.project import Settings
from engine.project.site import Site
from engine.resource.assumptions import conversion_notes
from engine.resource.averages import Averages, ratio
from engine.resource.bins import edges_around
from engine.resource.breakwater import expose, onshore_cosine
from engine.resource.climate import Climate, site_climate
from engine.resource.months import YEAR, Span
from engine.resource.settings import Breakwater
from engine.resource.weights import thin_months
from engine.waves.periods import PeriodKind

# A computed chamber's ratios are over the power of a JONSWAP spectrum (docs/owc.md).
PARAMETRIC_BIAS = "Wave power from Hs and Te, not from spectra, adds up to 4 % to its yield."


@dataclass(frozen=True, eq=False)
class Yield:
    """Figures are for all units together, after availability and losses; NaN where they cannot be known."""

    device: Device
    output: Averages  # kW
    gross: Averages  # the site's wave power, kW/m
    rating: float | None  # kW
    outside: "_Outside"
    unsuited: str | None  # why the site's depth does not suit it
    notes: tuple[Note, ...]

    def mean_power(self, span: Span = YEAR) -> float:
        """kW"""
        return self.output.mean(span)

    def energy(self, span: Span = YEAR) -> float:
        """MWh in that part of a mean year."""
        return self.output.energy(span)

    def capacity_factor_pct(self, span: Span = YEAR) -> float:
        return 100.0 * ratio(self.output.mean(span), self.rating)

    def full_load_hours(self, span: Span = YEAR) -> float:
        return span.hours * ratio(self.output.mean(span), self.rating)

    def capture_width(self, span: Span = YEAR) -> float:
        """Of one unit, in m."""
        return ratio(self.output.mean(span), self.gross.mean(span)) / self.device.count

    def outside_time_pct(self, span: Span = YEAR) -> float:
        """The share of time beyond the matrix's axes or in its untested cells."""
        return self.outside.share_pct(self.outside.time, span)

    def outside_energy_pct(self, span: Span = YEAR) -> float:
        """The share of gross wave energy beyond the matrix's axes or in its untested cells."""
        return self.outside.share_pct(self.outside.energy, span)


@dataclass(frozen=True, eq=False)
class _Outside:
    """For each month, the weight and the weighted wave power (outside the matrix, in all)."""

    time: Floats
    energy: Floats
    has_months: bool

    def share_pct(self, sums: Floats, span: Span) -> float:
        if not (self.has_months or span.is_year):
            return float("nan")
        outside, whole = sums[:, list(span.months)].sum(axis=1)
        return 100.0 * ratio(outside, whole)


@dataclass(frozen=True, eq=False)
class _Placement:
    """A climate's records in the cells of one pair of axes. It outlasts edits to the cells' values."""

    cells: lookup.Cells
    size: int
    climate: Climate

    @cached_property
    def monthly_sums(self) -> tuple[Floats, Floats]:
        """Month × cell sums of weight, and of weight × gross power."""
        calendar, weights = self.climate.calendar, self.climate.weights
        index = self.cells.index
        if calendar is not None:
            index = index + calendar.spread(calendar.month * self.size)
        time, energy = (
            np.bincount(index, each, minlength=12 * self.size).astype(float).reshape(12, self.size)
            for each in (weights, weights * self.climate.power)
        )
        return time, energy


@memo(2)
def _place(climate: Climate, kind: PeriodKind, hs_axis: bytes, period_axis: bytes) -> _Placement:
    rows, columns = np.frombuffer(hs_axis), np.frombuffer(period_axis)
    cells = lookup.locate(rows, columns, climate.hs, climate.period(kind))
    return _Placement(cells, (len(rows) + 2) * (len(columns) + 2), climate)


def _placement(climate: Climate, sized: Device) -> _Placement:
    axes = (axis.astype(float).tobytes() for axis in (sized.matrix.hs, sized.matrix.period))
    return _place(climate, sized.period_kind, *axes)


def _felt_breakwater(device: Device, breakwater: Breakwater) -> Breakwater | None:
    """As much of the breakwater as this device's output depends on, so that the rest can change for free."""
    if device.unit != "kW":
        return breakwater
    if device.mounting == "breakwater" and breakwater.facing is not None:
        return Breakwater(facing=breakwater.facing)
    return None


def _output(
    climate: Climate, sized: Device, breakwater: Breakwater | None, interpolate: bool, hold_edge: bool
) -> tuple[Climate, Floats]:
    matrix = sized.matrix
    hs_cuts = np.union1d(edges_around(matrix.hs), [sized.cut_out_hs or 0.0])
    climate = climate.cut_at(hs_cuts, sized.period_kind, edges_around(matrix.period))
    waves = None
    if breakwater is not None and sized.unit != "kW":
        exposure = expose(climate, breakwater)
        climate, waves = exposure.climate, exposure.power
    elif breakwater is not None and breakwater.facing is not None and (directed := climate.with_directions()):
        climate, waves = directed, onshore_cosine(directed, breakwater.facing)
    values = lookup.matrix_values(matrix, _placement(climate, sized).cells, interpolate, hold_edge)
    return climate, lookup.delivered_power(sized, values, climate.hs, waves)


def device_output(site: Site, device: Device, settings: Settings) -> tuple[Climate, Floats]:
    """The records that the device's figures rest on, and its output in kW for each."""
    breakwater = _felt_breakwater(device, site.breakwater)
    climate = site_climate(site, settings)
    return _output(
        climate, lookup.at_scale(device), breakwater, settings.lookup == "bilinear", settings.hold_edge
    )


def device_yield(site: Site, device: Device, settings: Settings) -> Yield:
    """Cached, so that editing one device, or turning the breakwater, leaves the others alone."""
    breakwater = _felt_breakwater(device, site.breakwater)
    climate = site_climate(site, settings)
    return _yield(climate, device, breakwater, settings.lookup == "bilinear", settings.hold_edge)


@memo(256)
def _yield(
    climate: Climate, device: Device, breakwater: Breakwater | None, interpolate: bool, hold_edge: bool
) -> Yield:
    sized = lookup.at_scale(device)
    used, output = _output(climate, sized, breakwater, interpolate, hold_edge)
    beyond = lookup.beyond_the_matrix(sized.matrix)
    time, energy = (
        np.array([sums[:, beyond].sum(axis=1), sums.sum(axis=1)])
        for sums in _placement(used, sized).monthly_sums
    )
    outside = _Outside(time, energy, used.calendar is not None)
    rating = lookup.rated_power(sized)
    return Yield(
        device,
        used.average(output),
        climate.gross,
        None if rating is None else rating * device.count,
        outside,
        lookup.unsuited_to(sized, climate.depth),
        _notes(climate, used, device, outside, hold_edge),
    )


def _notes(
    whole: Climate, used: Climate, device: Device, outside: _Outside, hold_edge: bool
) -> tuple[Note, ...]:
    notes = list(conversion_notes(used, device.period_kind, "device"))
    if used.calendar is not None and len(used.states) < len(whole.states):
        text = f"Output is from the {len(used.states):,} of {len(whole.states):,} records with a direction."
        if whole.calendar and thin_months(used.calendar) and not thin_months(whole.calendar):
            text += " They leave months uncovered, so it is not an annual figure."
        notes.append(Note("device", "directions missing", text))
    if (time := outside.share_pct(outside.time, YEAR)) > 0:
        energy = outside.share_pct(outside.energy, YEAR)
        treatment = "takes the nearest edge cell" if hold_edge else "gives nothing"
        if hold_edge and np.isnan(device.matrix.values).any():
            treatment += ", though an untested cell gives nothing"
        text = f"{time:.1f} % of the time, with {energy:.1f} % of the wave energy, is outside the matrix"
        notes.append(Note("device", f"{time:.1f} % outside", f"{text} and {treatment}."))
    if device.pneumatic and device.turbine_efficiency is None:
        text = "Output is air power in the chamber. Enter a turbine and generator efficiency for electricity."
        notes.append(Note("device", "pneumatic", text))
    if device.chamber is not None:
        parametric = whole.power_from_file + whole.power_from_spectra < len(whole.states)
        bias = f" {PARAMETRIC_BIAS}" if parametric and whole.depth is not None else ""
        notes.append(Note("device", "linear estimate", LINEAR_ESTIMATE + bias))
    return tuple(notes)

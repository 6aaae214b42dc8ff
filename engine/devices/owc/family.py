"""A device's turbine dampings compared month by month at one site (López §4.2)."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from engine.arrays import Floats
from engine.devices.device import Device
from engine.devices.lookup import at_scale
from engine.devices.owc.chamber import damping_label
from engine.devices.performance import Yield, device_yield
from engine.errors import InputError
from engine.memo import memo
from engine.progress import Progress, silent
from engine.project.project import Settings
from engine.project.site import Site
from engine.resource.averages import Averages, ratio
from engine.resource.breakwater import expose
from engine.resource.climate import site_climate
from engine.resource.months import MONTHS, YEAR, Span


@dataclass(frozen=True, eq=False)
class Demand:
    """A monthly demand against a family's energy."""

    met_pct: Floats  # damping × month; NaN for a month without demand or without records
    worst_month: int  # the month that is served least well even by its best damping
    damping: int  # which serves that month best


@dataclass(frozen=True, eq=False)
class Family:
    """Arrays are damping × month, and NaN for a month without records."""

    device: Device
    yields: tuple[Yield, ...]
    captured: tuple[Averages, ...]  # kW of one unit before its turbine, rating and losses
    waves: Averages  # kW/m that the matrices apply to: the exploitable power, for efficiency matrices

    @cached_property
    def labels(self) -> tuple[str, ...]:
        return labels_of(self.device)

    @property
    def energy_name(self) -> str:
        pneumatic = self.device.pneumatic and self.device.turbine_efficiency is None
        return "Pneumatic energy" if pneumatic else "Electrical energy"

    @cached_property
    def energy(self) -> Floats:
        """MWh"""
        return np.array([each.output.monthly_energy() for each in self.yields])

    @cached_property
    def annual_energy(self) -> Floats:
        return np.array([each.energy() for each in self.yields])

    def capture_ratio(self, span: Span = YEAR) -> Floats:
        """For each damping, the captured power over the wave power across the device's width."""
        incident = self.waves.mean(span) * (at_scale(self.device).width or math.nan)
        return np.array([ratio(each.mean(span), incident) for each in self.captured])

    @cached_property
    def monthly_ratio(self) -> Floats:
        return np.column_stack([self.capture_ratio(month) for month in MONTHS])

    @property
    def best(self) -> int | None:
        """The damping with the most energy in the year. None where nothing is captured."""
        return _most(self.annual_energy)

    @property
    def best_by_month(self) -> tuple[int | None, ...]:
        return tuple(_most(month) for month in self.energy.T)

    def difference_pct(self, first: int, second: int) -> Floats:
        """How much more the first damping captures than the second, in each month and then in the year."""
        energy = np.column_stack([self.energy, self.annual_energy])
        return 100.0 * (energy[first] / np.where(energy[second] > 0, energy[second], np.nan) - 1.0)

    @property
    def switching_gain(self) -> tuple[float, float]:
        """The MWh and the % that the best damping of each month adds. It needs records in every month."""
        fixed = float(self.energy.sum(axis=1).max())
        gain = max(float(self.energy.max(axis=0).sum()) - fixed, 0.0) if math.isfinite(fixed) else math.nan
        return gain, 100.0 * ratio(gain, fixed)

    def against(self, demand: Sequence[float]) -> Demand | None:
        """For twelve demands in MWh. None if no month has both a demand and records."""
        if len(demand) not in (0, 12) or not all(0 <= each < math.inf for each in demand):
            raise InputError("A monthly demand is twelve numbers of MWh, none of them negative.")
        if not len(demand):
            return None
        met = 100.0 * self.energy / np.where(np.array(demand) > 0, demand, np.nan)
        if np.isnan(met).all():
            return None
        worst = int(np.nanargmin(met.max(axis=0)))
        return Demand(met, worst, int(met[:, worst].argmax()))


def labels_of(device: Device) -> tuple[str, ...]:
    return tuple(
        f"Matrix {number}" if each.damping is None else damping_label(each.damping, device)
        for number, each in enumerate(device.matrices, 1)
    )


def month_range_pct(power: Averages) -> float:
    """López's measure of variability: the rise in energy from the poorest month to the richest."""
    energy = power.monthly_energy()
    return 100.0 * ratio(float(np.ptp(energy)), float(energy.min()))


def _most(energy: Floats) -> int | None:
    return int(energy.argmax()) if energy.max() > 0 else None


@memo(1)
def members(device: Device) -> tuple[Device, ...]:
    """The device with each damping in turn. The same objects each time, so their yields stay cached."""
    return tuple(replace(device, selected=number) for number in range(len(device.matrices)))


@memo(1)
def _bare(device: Device) -> Device:
    return replace(device, rating=None, turbine_efficiency=None, availability=1.0, losses=0.0, count=1)


def compare_dampings(site: Site, device: Device, settings: Settings, progress: Progress = silent) -> Family:
    yields, captured = [], []
    for number, member in enumerate(members(device)):
        progress(number / len(device.matrices), f"Comparing the dampings of {device.name}")
        yields.append(device_yield(site, member, settings))
        captured.append(device_yield(site, _bare(member), settings).output)
    climate = site_climate(site, settings)
    exposure = expose(climate, site.breakwater)
    waves = climate.gross if device.unit == "kW" else exposure.climate.average(exposure.power)
    return Family(device, tuple(yields), tuple(captured), waves)

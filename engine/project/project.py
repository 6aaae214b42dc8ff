"""The project: a frozen value. An edit makes another one that shares the arrays."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from typing import Any, Literal

from engine.arrays import units
from engine.choices import check_choices
from engine.devices.device import Device
from engine.errors import InputError
from engine.files import unique_name
from engine.nearshore.study import NearshoreStudy
from engine.project.site import Site
from engine.region.study import RegionStudy
from engine.resource.settings import Weighting
from engine.waves.constants import SEA_WATER_DENSITY


@dataclass(frozen=True)
class Settings:
    """The choices of method that hold for every site and device."""

    density: float = field(default=SEA_WATER_DENSITY, metadata=units("kg/m3"))
    weighting: Weighting = "time"
    lookup: Literal["cell", "bilinear"] = "cell"
    hold_edge: bool = False
    hs_bin: float = field(default=0.5, metadata=units("m"))
    period_bin: float = field(default=1.0, metadata=units("s"))

    def __post_init__(self) -> None:
        check_choices(self)
        if not 900 <= self.density <= 1300:
            raise InputError("The water density must be from 900 to 1300 kg/m³.")
        if not (0.05 <= self.hs_bin <= 10 and 0.1 <= self.period_bin <= 10):
            raise InputError("Bins must be from 0.05 to 10 m in Hs, and from 0.1 to 10 s in period.")


@dataclass(frozen=True)
class Comparison:
    """How sites are compared: the weights of the score, and whether only their shared time counts."""

    yield_weight: float = 0.5
    steadiness_weight: float = 0.25
    storm_weight: float = 0.25
    common_period: bool = False
    currency: str = "EUR"
    storm_percentile: float = field(default=99.0, metadata=units("%"))  # of Hs: the threshold of a storm
    storm_gap_hours: float = field(default=48.0, metadata=units("h"))  # below it, between two storms

    def __post_init__(self) -> None:
        if not all(0 <= each <= 1 for each in (self.yield_weight, self.steadiness_weight, self.storm_weight)):
            raise InputError("A weight must be from 0 to 1.")
        if not (90 <= self.storm_percentile <= 99.9 and 6 <= self.storm_gap_hours <= 240):
            raise InputError("The storm threshold must be from 90 to 99.9 %, and the gap from 6 to 240 h.")


@dataclass(frozen=True, eq=False)
class Project:
    sites: tuple[Site, ...] = ()
    devices: tuple[Device, ...] = ()
    settings: Settings = field(default_factory=Settings)
    comparison: Comparison = field(default_factory=Comparison)
    nearshore: NearshoreStudy | None = None
    region: RegionStudy | None = None
    monthly_demand: tuple[float, ...] = field(default=(), metadata=units("MWh"))  # none, or twelve

    def site(self, site_id: str | None) -> Site | None:
        return next((site for site in self.sites if site.id == site_id), None)

    def device(self, device_id: str | None) -> Device | None:
        return next((device for device in self.devices if device.id == device_id), None)

    def with_site(self, changed: Site) -> "Project":
        """With `changed` in place of the site that has its id."""
        return replace(self, sites=tuple(changed if site.id == changed.id else site for site in self.sites))

    def with_device(self, changed: Device) -> "Project":
        """With `changed` in place of the device that has its id."""
        return replace(self, devices=tuple(changed if old.id == changed.id else old for old in self.devices))

    def with_settings(self, **changes: Any) -> "Project":
        return replace(self, settings=replace(self.settings, **changes))

    def adding_sites(self, new: Iterable[Site]) -> "Project":
        """With more sites at the end, numbered where a name or id is taken."""
        return replace(self, sites=_appended(self.sites, new))

    def adding_devices(self, new: Iterable[Device]) -> "Project":
        """With more devices at the end, numbered where a name or id is taken."""
        return replace(self, devices=_appended(self.devices, new))

    def without_site(self, site_id: str) -> "Project":
        return replace(self, sites=tuple(site for site in self.sites if site.id != site_id))

    def without_device(self, device_id: str) -> "Project":
        return replace(self, devices=tuple(device for device in self.devices if device.id != device_id))


def _appended(items: tuple[Any, ...], new: Iterable[Any]) -> tuple[Any, ...]:
    for item in new:
        name = unique_name(item.name, (old.name for old in items))
        item_id = unique_name(item.id, (old.id for old in items))
        items = (
            *items,
            item if (name, item_id) == (item.name, item.id) else replace(item, name=name, id=item_id),
        )
    return items

"""What a project keeps of its screening of a coast: maps, zones and limits, but never the hindcast."""

import math
from dataclasses import dataclass, field
from typing import Literal

import numpy as np

from engine.arrays import Floats, Indices, Mask, units
from engine.errors import InputError
from engine.region.grid import LON_LAT, Grid

DepthSource = Literal["file", "bathymetry", "value"]

MOST_HOT_SPOTS = 200
WIDEST_BUFFER_M = 500_000.0


@dataclass(frozen=True)
class Zone:
    """An area, line or point to keep out of, as well-known text. No `crs` means the grid's own metres."""

    name: str
    wkt: str
    crs: str = LON_LAT
    buffer: float = field(default=0.0, metadata=units("m"))

    def __post_init__(self) -> None:
        if not 0 <= self.buffer <= WIDEST_BUFFER_M:
            raise InputError(f"{self.name}: the buffer must be from 0 to {WIDEST_BUFFER_M:,.0f} m.")


@dataclass(frozen=True)
class Limits:
    """Where a hot spot may be. The ends of each range are allowed."""

    min_depth: float | None = field(default=None, metadata=units("m"))
    max_depth: float | None = field(default=None, metadata=units("m"))
    max_shore_distance: float | None = field(default=None, metadata=units("km"))

    def __post_init__(self) -> None:
        if not 0 <= (self.min_depth or 0) <= (math.inf if self.max_depth is None else self.max_depth):
            raise InputError("The least depth must be from 0 to the greatest depth.")
        if self.max_shore_distance is not None and not self.max_shore_distance > 0:
            raise InputError("The greatest distance from the shore must be above 0 km.")


@dataclass(frozen=True)
class Ranking:
    """How hot spots are chosen. No `spacing` means about three cells."""

    layer: str = "mean_power_kw_m"  # a key of `layers.LAYERS`
    device_id: str | None = None  # for a layer of one device
    count: int = 10
    spacing: float | None = field(default=None, metadata=units("km"))

    def __post_init__(self) -> None:
        if not 1 <= self.count <= MOST_HOT_SPOTS:
            raise InputError(f"The number of hot spots must be from 1 to {MOST_HOT_SPOTS}.")
        if self.spacing is not None and not 0 <= self.spacing < math.inf:
            raise InputError("The distance between hot spots must be 0 km or more.")


@dataclass(frozen=True)
class MappedDevice:
    """A device as it was when the maps were made, at its scale and with all its units."""

    id: str
    name: str
    fingerprint: str
    rating: float | None = field(default=None, metadata=units("kW"))
    min_depth: float | None = field(default=None, metadata=units("m"))
    max_depth: float | None = field(default=None, metadata=units("m"))
    on_shore: bool = False  # it is built into a breakwater


@dataclass(frozen=True)
class Basis:
    """What the maps were made from, to tell when they no longer match the project."""

    files: tuple[str, ...]
    depth_fingerprint: str
    density: float = field(metadata=units("kg/m3"))
    weighting: str
    lookup: str
    hold_edge: bool


@dataclass(frozen=True, eq=False)
class Maps:
    """Each cell's figures, rows × columns as in `grid`. NaN is land, or unknown."""

    grid: Grid
    basis: Basis
    summary: str  # the hindcast in a line
    records: Indices = field(metadata=units("1"))
    depth: Floats = field(metadata=units("m"))
    shore_distance: Floats = field(metadata=units("km"))
    mean_power: Floats = field(metadata=units("kW/m"))
    winter_power: Floats = field(metadata=units("kW/m"))
    cov: Floats = field(metadata=units("1"))
    device_power: Floats = field(metadata=units("kW"))  # devices × rows × columns
    device_outside: Floats = field(metadata=units("%"))  # of the time, beyond each device's matrix
    devices: tuple[MappedDevice, ...] = ()
    notes: tuple[str, ...] = ()
    remarks: tuple[str, ...] = ()  # the chief notes, in a few words each
    part_year: bool = False
    synthetic: bool = False

    @property
    def sea(self) -> Mask:
        return ~np.isnan(self.mean_power)


@dataclass(frozen=True, eq=False)
class RegionStudy:
    """The maps, the exclusion zones and the limits."""

    maps: Maps | None = None
    depth_source: DepthSource = "file"
    depth: float = field(default=50.0, metadata=units("m"))  # when the source is "value"
    period_kind: str = ""  # of a period that the files do not name
    zones: tuple[Zone, ...] = ()
    limits: Limits = field(default_factory=Limits)
    ranking: Ranking = field(default_factory=Ranking)

    def __post_init__(self) -> None:
        if not 0 < self.depth < math.inf:
            raise InputError(f"The depth must be a number of metres above 0, not {self.depth:g}.")

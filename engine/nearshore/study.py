"""What a project keeps of its offshore-to-nearshore transfer."""

import math
from dataclasses import dataclass, field
from typing import Literal

from engine.arrays import Floats, units
from engine.errors import InputError
from engine.nearshore.bathymetry import Bathymetry
from engine.notes import Note

MOST_POINTS = 200


@dataclass(frozen=True)
class Point:
    """A place to carry the waves to, in the coordinates of the bathymetry."""

    name: str
    x: float
    y: float


@dataclass(frozen=True)
class SwanSettings:
    """The choices that only SWAN has. The wind blows from the direction of each case's waves."""

    energy_share: float = field(default=95.0, metadata=units("%"))
    triads: bool = False
    diffraction: bool = False
    wind_speed: float = field(default=0.0, metadata=units("m/s"))
    nest_refinement: int = 1  # above 1, a grid so many times finer is nested round the points

    def __post_init__(self) -> None:
        if not 1 <= self.energy_share <= 100:
            raise InputError("The share of energy to run in SWAN must be from 1 to 100 %.")
        if not 0 <= self.wind_speed <= 50:
            raise InputError("The wind speed must be from 0 to 50 m/s.")
        if not 1 <= self.nest_refinement <= 10:
            raise InputError("The nested grid must be from 1 to 10 times finer than the bathymetry.")


@dataclass(frozen=True)
class TransferSettings:
    model: Literal["rays", "swan"] = "rays"
    water_level: float = field(default=0.0, metadata=units("m"))  # above the bathymetry's datum
    spread: float = field(default=25.0, metadata=units("degree"))
    friction: bool = True
    breaking: bool = True
    open_sides: str = ""  # those of N, E, S and W that waves enter by; if empty, all that reach deep water
    swan: SwanSettings = field(default_factory=SwanSettings)

    def __post_init__(self) -> None:
        if not -20 <= self.water_level <= 20:
            raise InputError("The water level must be from -20 to 20 m.")
        if not 10 <= self.spread <= 35:
            raise InputError("The directional spread must be from 10 to 35°.")
        if set(self.open_sides) - set("NESW"):
            raise InputError("The open sides are given by the letters N, E, S and W, such as NW.")

    @property
    def spreading_power(self) -> float:
        """The m of cosᵐ(θ − mean), as SWAN derives it from a spread."""
        return max(1.2 / math.radians(self.spread) ** 2 - 2.0, 1.0)


@dataclass(frozen=True)
class PointOutcome:
    """A point's means over time, and the site that it became."""

    point: Point
    site_id: str
    depth: float = field(metadata=units("m"))
    facing: float = field(metadata=units("degree"))
    hs: float = field(metadata=units("m"))
    power: float = field(metadata=units("kW/m"))
    net_power: float = field(metadata=units("kW/m"))
    cautions: tuple[Note, ...] = ()


@dataclass(frozen=True, eq=False)
class PowerMap:
    """SWAN's mean net power, on its own grid in the coordinates of the bathymetry. NaN on land."""

    x: Floats = field(metadata=units("degrees_east or m", "x"))
    y: Floats = field(metadata=units("degrees_north or m", "y"))
    net_power: Floats = field(metadata=units("kW/m", "y", "x"))


@dataclass(frozen=True, eq=False)
class Outcome:
    """What a transfer gave, and from what."""

    offshore_site_id: str
    offshore_name: str
    offshore_power: float = field(metadata=units("kW/m"))
    settings: TransferSettings
    points: tuple[PointOutcome, ...]
    notes: tuple[str, ...] = ()  # those that hold for every point
    power_map: PowerMap | None = None


@dataclass(frozen=True, eq=False)
class NearshoreStudy:
    """The bathymetry, the points, the model's settings, and the last transfer made on that bathymetry."""

    bathymetry: Bathymetry | None = None
    points: tuple[Point, ...] = ()
    offshore_site_id: str | None = None
    settings: TransferSettings = field(default_factory=TransferSettings)
    outcome: Outcome | None = None

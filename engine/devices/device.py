"""A wave energy converter: its matrix or family of matrices, and its properties."""

import math
from dataclasses import dataclass, field
from typing import Literal

import numpy as np

from engine.arrays import Floats, units
from engine.errors import InputError
from engine.waves.periods import PeriodKind

MatrixUnit = Literal["kW", "ratio", "%"]
Mounting = Literal["floating", "seabed", "breakwater"]


@dataclass(frozen=True, eq=False)
class Matrix:
    """Values by Hs (rows) and period (columns). The axes are rising bin centres; NaN is an untested cell."""

    hs: Floats = field(metadata=units("m", "hs"))
    period: Floats = field(metadata=units("s", "period"))
    values: Floats = field(metadata=units("the device's unit", "hs", "period"))
    damping: float | None = None  # turbine damping, in the family of an oscillating water column

    def __post_init__(self) -> None:
        for name, axis in (("Hs", self.hs), ("period", self.period)):
            if len(axis) < 2:
                raise InputError(f"A matrix needs at least two {name} values, to tell how wide its bins are.")
            if not (np.isfinite(axis).all() and axis[0] >= 0 and (np.diff(axis) > 0).all()):
                raise InputError(
                    f"The {name} values of a matrix must rise, with no repeats and none negative."
                )
        if self.values.shape != (len(self.hs), len(self.period)):
            raise InputError("A matrix needs one value for each Hs and period.")
        if (self.values < 0).any() or np.isinf(self.values).any():
            raise InputError("A matrix cannot hold negative or infinite values.")


@dataclass(frozen=True)
class Costs:
    """Of one unit, in the user's currency."""

    capital: float
    yearly: float
    fixed_charge_rate: float  # a fraction a year

    def __post_init__(self) -> None:
        if not (0 <= self.capital < math.inf and 0 <= self.yearly < math.inf):
            raise InputError("A cost must be a number, 0 or more.")
        if not 0 <= self.fixed_charge_rate <= 1:
            raise InputError("The fixed charge rate must be from 0 to 100 %.")


@dataclass(frozen=True)
class Chamber:
    """An oscillating water column against a wall, from which a device's matrices were computed."""

    depth: float = field(metadata=units("m"))
    length: float = field(metadata=units("m"))  # from the wall to the lip
    draught: float = field(metadata=units("m"))  # of the lip
    width: float = field(metadata=units("m"))  # along the wall
    air_height: float = field(metadata=units("m"))
    turbine: Literal["impulse", "wells"] = "impulse"


@dataclass(frozen=True, eq=False)
class Device:
    """A converter at its published size. `scale` and what follows it are the user's deployment of it."""

    id: str
    name: str
    matrices: tuple[Matrix, ...]  # one, or one for each turbine damping
    period_kind: PeriodKind
    unit: MatrixUnit = "kW"
    selected: int = 0  # the matrix that is ranked
    rating: float | None = field(default=None, metadata=units("kW"))  # none: a kW matrix's largest cell
    width: float | None = field(default=None, metadata=units("m"))
    min_depth: float | None = field(default=None, metadata=units("m"))
    max_depth: float | None = field(default=None, metadata=units("m"))
    mounting: Mounting = "floating"
    cut_out_hs: float | None = field(default=None, metadata=units("m"))
    source: str = ""
    notes: str = ""
    scale: float = 1.0  # Froude
    availability: float = 1.0
    losses: float = 0.0
    count: int = 1
    costs: Costs | None = None
    pneumatic: bool = False  # the matrix gives air power, before the turbine
    turbine_efficiency: float | None = None  # turbine and generator together
    chamber: Chamber | None = None
    wells: bool = False  # without a chamber to say so: the dampings are Δp/Q, not B*
    baseline: tuple[Matrix, ...] = ()  # as published or imported, to mark edits against

    def __post_init__(self) -> None:
        sizes = {"rating": self.rating, "width": self.width, "cut-out": self.cut_out_hs, "scale": self.scale}
        for name, value in sizes.items():
            if value is not None and not 0 < value < math.inf:
                raise InputError(f"{self.name}: the {name} must be a number above 0.")
        fractions = {
            "availability": self.availability,
            "losses": self.losses,
            "turbine efficiency": self.turbine_efficiency,
        }
        for name, value in fractions.items():
            if value is not None and not 0 <= value <= 1:
                raise InputError(f"{self.name}: the {name} must be from 0 to 100 %.")
        if not 0 <= (self.min_depth or 0) <= (math.inf if self.max_depth is None else self.max_depth):
            raise InputError(f"{self.name}: the least depth must be from 0 to the greatest depth.")
        if self.unit != "kW" and self.width is None:
            raise InputError(f"{self.name}: an efficiency matrix needs the device's width.")
        if self.count < 1:
            raise InputError(f"{self.name}: there must be at least one unit.")
        if not 0 <= self.selected < len(self.matrices):
            raise InputError(f"{self.name}: the selected matrix does not exist.")

    @property
    def matrix(self) -> Matrix:
        return self.matrices[self.selected]

    @property
    def turbine(self) -> Literal["impulse", "wells"]:
        return self.chamber.turbine if self.chamber else "wells" if self.wells else "impulse"

    @property
    def label(self) -> str:
        """The name to show, which says so when the output is air power and not electricity."""
        return f"{self.name} (pneumatic)" if self.pneumatic and self.turbine_efficiency is None else self.name

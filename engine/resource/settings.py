"""The choices that turn a site's sea states into its resource."""

import math
from dataclasses import dataclass, field
from typing import Literal

from engine.arrays import units
from engine.choices import check_choices
from engine.errors import InputError

Weighting = Literal["time", "records"]


@dataclass(frozen=True)
class Breakwater:
    """`facing` is the bearing that the seaward face looks toward. Without one, all directions count."""

    facing: float | None = field(default=None, metadata=units("degree"))
    threshold: Literal["factor", "value", "none"] = "factor"
    threshold_factor: float = 4.0
    threshold_value: float = field(default=100.0, metadata=units("kW/m"))
    over_threshold: Literal["discard", "cap"] = "discard"
    retained_only: bool = False  # average as Anastas does, which inflates the year

    def __post_init__(self) -> None:
        check_choices(self)
        if self.facing is not None and not math.isfinite(self.facing):
            raise InputError("The facing must be a bearing in degrees.")
        if not (0 < self.threshold_factor < math.inf and 0 < self.threshold_value < math.inf):
            raise InputError("The threshold must be a number above 0.")


@dataclass(frozen=True)
class Exclusion:
    """Records from `start` to `end` inclusive, in seconds since 1970 UTC, that the user has left out."""

    start: int = field(metadata=units("seconds since 1970-01-01"))
    end: int = field(metadata=units("seconds since 1970-01-01"))
    reason: str = "excluded by the user"


@dataclass(frozen=True)
class Correction:
    """A linear correction of one field of a model: corrected = slope × value + intercept."""

    quantity: str
    slope: float
    intercept: float
    reference: str = ""  # the buoy that it was fitted to

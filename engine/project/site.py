"""A site: its sea states, where they came from, and the user's settings for it."""

import math
import uuid
from collections.abc import Mapping
from dataclasses import dataclass, field

from engine.arrays import units
from engine.errors import InputError
from engine.resource.settings import Breakwater, Correction, Exclusion
from engine.waves.periods import PeriodRatios
from engine.waves.states import SeaStates


@dataclass(frozen=True)
class SourceFile:
    name: str
    sha256: str = ""
    path: str = ""  # where it was, so that it can be read again with other import settings


@dataclass(frozen=True)
class Source:
    """Where a site's sea states came from, and what reading them lost or assumed."""

    format: str = ""
    files: tuple[SourceFile, ...] = ()
    import_settings: str = "{}"  # JSON
    dropped: Mapping[str, int] = field(default_factory=dict)  # reason → records or values
    warnings: tuple[str, ...] = ()
    synthetic: bool = False


@dataclass(frozen=True, eq=False)
class Site:
    """A place with sea states. No depth means deep water."""

    name: str
    states: SeaStates
    source: Source = field(default_factory=Source)
    depth: float | None = field(default=None, metadata=units("m"))
    latitude: float | None = field(default=None, metadata=units("degrees_north"))
    longitude: float | None = field(default=None, metadata=units("degrees_east"))
    breakwater: Breakwater = field(default_factory=Breakwater)
    ratios: PeriodRatios = field(default_factory=PeriodRatios)
    use_file_power: bool = False
    exclusions: tuple[Exclusion, ...] = ()
    corrections: tuple[Correction, ...] = ()
    id: str = field(default_factory=lambda: uuid.uuid4().hex[:12])

    def __post_init__(self) -> None:
        if self.depth is not None and not 0 < self.depth < math.inf:
            raise InputError(f"The depth must be a number of metres above 0, not {self.depth:g}.")

    @property
    def label(self) -> str:
        """The name to show. Synthetic data says so even after it is renamed."""
        unmarked = self.source.synthetic and "synthetic" not in self.name.casefold()
        return f"{self.name} (synthetic)" if unmarked else self.name

"""What a project keeps of its screening of a coast."""

from dataclasses import dataclass


@dataclass(frozen=True, eq=False)
class RegionStudy:
    """The maps, the exclusion zones and the limits."""

"""What a project keeps of its offshore-to-nearshore transfer."""

from dataclasses import dataclass


@dataclass(frozen=True, eq=False)
class NearshoreStudy:
    """The bathymetry, the points and the model's settings."""

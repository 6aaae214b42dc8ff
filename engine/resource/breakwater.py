"""The power that a breakwater can exploit (Anastas §3): facing it, and not over the threshold."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from engine.arrays import Floats, Mask
from engine.memo import memo
from engine.resource.averages import Averages, average, ratio
from engine.resource.climate import Climate
from engine.resource.settings import Breakwater
from engine.waves.states import SeaStates

# A wave exactly along the wall has a cosine of ±1e-16. It brings nothing, whichever the sign.
GRAZING_COSINE = 1e-9
# A record typed at the threshold is not over it, however its cosine was rounded.
THRESHOLD_SLACK = 1.0 + 1e-12


@dataclass(frozen=True, eq=False)
class Exposure:
    """Powers are kW/m, and shares are fractions of all time."""

    climate: Climate  # with a facing, only the records that have a direction
    breakwater: Breakwater
    facing: float | None  # none also where the site has no directions
    incident: Floats  # on the wall; 0 for a record that heads offshore
    threshold: float  # infinite if there is none
    over: Mask

    @property
    def power(self) -> Floats:
        """The exploitable power of each record."""
        if self.breakwater.over_threshold == "cap":
            return np.minimum(self.incident, self.threshold)
        return np.where(self.over, 0.0, self.incident)

    @property
    def weights(self) -> Floats:
        """What exploitable power is averaged with: all time, or by option only the retained records."""
        return (
            self.climate.weights * (self.power > 0) if self.breakwater.retained_only else self.climate.weights
        )

    @cached_property
    def exploitable(self) -> Averages:
        return average(self.power, self.weights, self.climate.calendar)

    @cached_property
    def facing_the_wall(self) -> Averages:
        return self.climate.average(self.incident)

    @cached_property
    def over_share(self) -> float:
        return float(self.climate.weights[self.over].sum())

    @cached_property
    def offshore_share(self) -> float:
        return weighted_sum(self.incident <= 0, self.climate.weights)


def weighted_sum(values: np.ndarray, weights: Floats) -> float:
    # Not `@`: BLAS starts threads for a dot product, which costs more than it saves.
    return float(np.einsum("i,i->", values, weights))


@memo(1)
def unit_vectors(states: SeaStates) -> tuple[Floats, Floats]:
    """The north and east parts of each record's direction."""
    angle = np.radians(states.fields["direction"])
    return np.cos(angle), np.sin(angle)


def onshore_cosine(climate: Climate, facing: float) -> Floats:
    """max(cos(direction − facing), 0) of each record."""
    north, east = unit_vectors(climate.states)
    cosine = north * math.cos(math.radians(facing))
    cosine += east * math.sin(math.radians(facing))
    cosine *= cosine > GRAZING_COSINE
    return np.abs(cosine, out=cosine)


def threshold_for(breakwater: Breakwater, mean_onshore_power: float) -> float:
    if breakwater.threshold == "value":
        return breakwater.threshold_value
    if breakwater.threshold == "none" or math.isnan(mean_onshore_power):
        return math.inf
    return breakwater.threshold_factor * mean_onshore_power


@memo(1)
def expose(climate: Climate, breakwater: Breakwater) -> Exposure:
    directed = None if breakwater.facing is None else climate.with_directions()
    if directed is None or breakwater.facing is None:
        facing, incident = None, climate.power
    else:
        climate, facing = directed, breakwater.facing % 360.0
        incident = onshore_cosine(climate, facing)
        incident *= climate.power
    mean_onshore = ratio(weighted_sum(incident, climate.weights), weighted_sum(incident > 0, climate.weights))
    threshold = threshold_for(breakwater, mean_onshore)
    return Exposure(climate, breakwater, facing, incident, threshold, incident > threshold * THRESHOLD_SLACK)

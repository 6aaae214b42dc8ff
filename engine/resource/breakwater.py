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

# A wave exactly along the wall has a cosine of ±1e-16. Whichever the sign, it brings nothing and counts
# among the onshore records, so that turning waves and wall together changes no figure.
GRAZING_COSINE = 1e-9
# A record typed at the threshold is not over it, however its cosine was rounded.
THRESHOLD_SLACK = 1.0 + 1e-12


@dataclass(frozen=True, eq=False)
class Incidence:
    """The power that meets a wall, whatever its threshold."""

    climate: Climate  # with a facing, only the records that have a direction
    facing: float | None  # none also where the site has no directions
    power: Floats  # kW/m; 0 for a record that heads offshore
    offshore_share: float  # of all time, with flat calms

    @cached_property
    def mean(self) -> float:
        """Over all time."""
        return weighted_sum(self.power, self.climate.weights)

    @property
    def mean_onshore(self) -> float:
        return ratio(self.mean, 1.0 - self.offshore_share) if self.mean > 0 else math.nan


@dataclass(frozen=True, eq=False)
class Exposure:
    """Powers are kW/m, and shares are fractions of all time."""

    incidence: Incidence
    breakwater: Breakwater
    threshold: float  # infinite if there is none
    over: Mask

    @property
    def climate(self) -> Climate:
        return self.incidence.climate

    @property
    def facing(self) -> float | None:
        return self.incidence.facing

    @property
    def power(self) -> Floats:
        """The exploitable power of each record."""
        if self.breakwater.over_threshold == "cap":
            return np.minimum(self.incidence.power, self.threshold)
        return np.where(self.over, 0.0, self.incidence.power)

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
    def over_share(self) -> float:
        return float(self.climate.weights[self.over].sum())


def weighted_sum(values: np.ndarray, weights: Floats) -> float:
    # Not `@`: BLAS starts threads for a dot product, which costs more than it saves.
    return float(np.einsum("i,i->", values, weights))


@memo(1)
def unit_vectors(states: SeaStates) -> tuple[Floats, Floats]:
    """The north and east parts of each record's direction."""
    angle = np.radians(states.fields["direction"])
    return np.cos(angle), np.sin(angle)


def _cosine(climate: Climate, facing: float) -> Floats:
    north, east = unit_vectors(climate.states)
    angle = math.radians(facing % 360.0)
    cosine = north * math.cos(angle)
    cosine += east * math.sin(angle)
    return cosine


def _onshore_part(cosine: Floats) -> Floats:
    cosine *= cosine > GRAZING_COSINE
    return np.abs(cosine, out=cosine)


def onshore_cosine(climate: Climate, facing: float) -> Floats:
    """max(cos(direction − facing), 0) of each record."""
    return _onshore_part(_cosine(climate, facing))


def threshold_for(breakwater: Breakwater, mean_onshore_power: float) -> float:
    if breakwater.threshold == "value":
        return breakwater.threshold_value
    if breakwater.threshold == "none" or math.isnan(mean_onshore_power):
        return math.inf
    return breakwater.threshold_factor * mean_onshore_power


@memo(1)
def _incidence(climate: Climate, facing: float | None) -> Incidence:
    if facing is None or (directed := climate.with_directions()) is None:
        return Incidence(climate, None, climate.power, float(climate.weights[climate.power <= 0].sum()))
    cosine = _cosine(directed, facing)
    offshore = weighted_sum((cosine < -GRAZING_COSINE) | (directed.power <= 0), directed.weights)
    power = np.multiply(_onshore_part(cosine), directed.power, out=cosine)
    return Incidence(directed, facing % 360.0, power, offshore)


@memo(1)
def expose(climate: Climate, breakwater: Breakwater) -> Exposure:
    incidence = _incidence(climate, breakwater.facing)
    threshold = threshold_for(breakwater, incidence.mean_onshore)
    return Exposure(incidence, breakwater, threshold, incidence.power > threshold * THRESHOLD_SLACK)

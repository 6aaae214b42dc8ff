"""Exploitable energy at every whole-degree facing, exactly, without 360 passes over the records.

Records are grouped by degree and sorted by power. For a facing, a group's cosines lie in a narrow
range, so most of its records are plainly under or over the threshold and come from running sums.
Only the few in between are looked at one by one.
"""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from engine.arrays import Floats, Indices
from engine.memo import memo
from engine.resource.breakwater import THRESHOLD_SLACK, threshold_for, unit_vectors
from engine.resource.climate import Climate
from engine.resource.settings import Breakwater
from engine.waves.constants import HOURS_PER_YEAR

_OFFSETS = np.arange(-90, 90)  # of a group's lower edge from the facing
_EDGE_COSINES = np.cos(np.radians([_OFFSETS, _OFFSETS + 1]))
_LEAST_COSINE = np.maximum(_EDGE_COSINES.min(axis=0) - 1e-6, 1e-12)
_GREATEST_COSINE = _EDGE_COSINES.max(axis=0) + 1e-6
_DEGREES = np.arange(360)
_FACINGS = (_DEGREES[:, None] - _OFFSETS) % 360  # group × offset
_NORTH, _EAST = np.cos(np.radians(_DEGREES)), np.sin(np.radians(_DEGREES))


@dataclass(frozen=True, eq=False)
class _Sorted:
    key: Floats  # the group, plus power scaled into [0, 0.5]
    key_per_power: float
    north: Floats  # the parts of each record's power vector
    east: Floats
    weights: Floats
    running: Floats  # sums of weight, and of weight × each part, over the records before each
    bounds: Indices
    on_the_degree: Floats  # the weight of each group's records that lie exactly on its lower edge

    def totals(self, facing: Indices, start: Indices, stop: Indices) -> tuple[Floats, Floats]:
        """Weight and weighted incident power for each facing, of ranges of records that face it."""
        weight, north, east = (
            _by_facing(facing, sums.take(stop) - sums.take(start)) for sums in self.running
        )
        return weight, north * _NORTH + east * _EAST

    def first_above(self, group: Indices, power: Floats) -> Indices:
        return np.searchsorted(self.key, group + np.minimum(power * self.key_per_power, 0.75), side="right")

    @cached_property
    def strongest(self) -> Floats:
        """A little over each group's highest power; 0 for an empty group."""
        last = self.key.take(self.bounds[1:] - 1) - _DEGREES
        return np.where(np.diff(self.bounds) > 0, (last + 1e-12) / self.key_per_power, 0.0)

    @cached_property
    def onshore(self) -> tuple[Floats, Floats]:
        group = np.repeat(_DEGREES, len(_OFFSETS))
        weight, power = self.totals(_FACINGS.ravel(), self.bounds[group], self.bounds[group + 1])
        weight -= np.roll(self.on_the_degree, 90)  # exactly along the wall, at the range's closed end
        return np.where(weight < 1e-12, 0.0, weight), power


def _by_facing(facing: Indices, values: Floats) -> Floats:
    return np.bincount(facing, values, minlength=360).astype(float)


@memo(1)
def _sort(climate: Climate) -> _Sorted:
    direction = np.round(climate.states.fields["direction"], 7) % 360.0
    group = direction.astype(np.intp)
    weights = climate.weights * (climate.power > 0)
    key_per_power = 0.5 / max(float(climate.power.max()), 1e-12)
    key = group + climate.power * key_per_power
    order = np.argsort(key)
    north, east = ((part * climate.power)[order] for part in unit_vectors(climate.states))
    on_the_degree = np.bincount(group, weights * (direction == group), minlength=360).astype(float)
    key, weights = key[order], weights[order]
    running = np.zeros((3, len(key) + 1))
    for sums, values in zip(running, (weights, weights * north, weights * east), strict=True):
        np.cumsum(values, out=sums[1:])
    bounds = np.searchsorted(key, np.arange(361))
    return _Sorted(key, key_per_power, north, east, weights, running, bounds, on_the_degree)


def _over_threshold(records: _Sorted, threshold: Floats) -> tuple[Floats, Floats]:
    """Weight and weighted incident power, for each facing, of the records over its threshold."""
    group, offset = np.nonzero(threshold.take(_FACINGS) < records.strongest[:, None] * _GREATEST_COSINE)
    facing = _FACINGS[group, offset]
    maybe = records.first_above(group, threshold[facing] / _GREATEST_COSINE[offset])
    surely = records.first_above(group, threshold[facing] / _LEAST_COSINE[offset])
    weight, power = records.totals(facing, surely, records.bounds[group + 1])
    counts = surely - maybe
    index = np.repeat(maybe - np.cumsum(counts) + counts, counts) + np.arange(counts.sum())
    facing = np.repeat(facing, counts)
    incident = records.north.take(index) * _NORTH.take(facing) + records.east.take(index) * _EAST.take(facing)
    over = records.weights.take(index) * (incident > threshold.take(facing) * THRESHOLD_SLACK)
    return weight + _by_facing(facing, over), power + _by_facing(facing, over * incident)


@memo(2)
def _curve(climate: Climate, breakwater: Breakwater) -> Floats:
    records = _sort(climate)
    weight, power = (totals.copy() for totals in records.onshore)
    grazing = np.roll(records.on_the_degree, 90) + np.roll(records.on_the_degree, -90)
    means = np.divide(power, weight + grazing, out=np.full(360, np.nan), where=weight > 0)
    threshold = np.array([threshold_for(breakwater, mean) for mean in means.tolist()])
    if breakwater.threshold != "none":
        over_weight, over_power = _over_threshold(records, threshold)
        power -= over_power
        if breakwater.over_threshold == "cap":
            power += over_weight * np.where(np.isfinite(threshold), threshold, 0.0)
        else:
            weight -= over_weight
    if breakwater.retained_only:
        power = np.divide(power, weight, out=np.zeros(360), where=weight > 1e-12)
    return np.maximum(power, 0.0) * HOURS_PER_YEAR / 1000.0


def energy_by_facing(climate: Climate, breakwater: Breakwater) -> Floats | None:
    """Exploitable MWh/m a year at facings 0 to 359. None where the site has no directions."""
    directed = climate.with_directions()
    return None if directed is None else _curve(directed, replace(breakwater, facing=None))


def best_facing(climate: Climate, breakwater: Breakwater) -> int | None:
    curve = energy_by_facing(climate, breakwater)
    return None if curve is None else int(np.argmax(curve))

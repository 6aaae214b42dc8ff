"""Records that look like faults of an instrument: spikes and stuck values. Only the user excludes them."""

from collections.abc import Iterator, Sequence

import numpy as np

from engine.arrays import Floats, Indices, Mask, Times
from engine.memo import memo
from engine.resource.settings import Exclusion
from engine.waves.states import SeaStates

SPIKE, STUCK = "spike", "stuck value"

# Field → the least jump that can be a spike, in m or s. Tp is not here: it leaps between sea and swell.
_LEAST_JUMP = {"hs": 1.0, "te": 5.0, "tm01": 5.0, "tz": 5.0}
_SPIKE_RATIO = 0.6  # a jump as a share of the lower value, between records an hour or less apart
_LONGEST_GAP_HOURS = 6.0
_FROZEN_RECORD = (4, 3.0)  # records and hours for which every field repeats
_FROZEN_HS = (8, 24.0)  # the same for Hs alone
_FROZEN_COARSE_HS = (8, 96.0)  # and where Hs is rounded to 0.1 m
_CALM = 0.1  # m: a sheltered site may really stay this low


@memo(1)
def find_suspects(states: SeaStates) -> tuple[Exclusion, ...]:
    """Each spike and each run of stuck values, in time order, as the exclusion that would remove it."""
    if states.time is None or len(states) < 3:
        return ()
    seconds = as_seconds(states.time)
    spikes = np.zeros(len(states), bool)
    for name, least in _LEAST_JUMP.items():
        if name in states.fields:
            known = np.flatnonzero(~np.isnan(states.fields[name]))
            spikes[known] |= _spikes(seconds[known], states.fields[name][known], least)
    stuck = _stuck(seconds, states)
    found = [
        Exclusion(int(seconds[start]), int(seconds[end - 1]), reason)
        for reason, marked in ((SPIKE, spikes & ~stuck), (STUCK, stuck))
        for start, end in _runs(marked)
    ]
    return tuple(sorted(found, key=lambda suspect: suspect.start))


def as_seconds(time: Times) -> Indices:
    """Since 1970."""
    return time.astype("datetime64[s]", copy=False).view(np.int64)


def within(time: Times, ranges: Sequence[Exclusion]) -> Mask:
    """Which of these rising times lie in any of the ranges."""
    seconds, inside = as_seconds(time), np.zeros(len(time), bool)
    starts = np.searchsorted(seconds, [one.start for one in ranges])
    for start, end in zip(
        starts, np.searchsorted(seconds, [one.end for one in ranges], "right"), strict=True
    ):
        inside[start:end] = True
    return inside


def _runs(marked: Mask) -> Iterator[tuple[int, int]]:
    """The start and the end, exclusive, of each run of true values."""
    edges = np.flatnonzero(np.diff(marked, prepend=False, append=False)).tolist()
    return zip(edges[::2], edges[1::2], strict=True)


def _spikes(seconds: Indices, values: Floats, least: float) -> Mask:
    """One or two records far above, or far below, both of their neighbours."""
    spikes = np.zeros(len(values), bool)
    jumps = np.flatnonzero(np.abs(np.diff(values)) > least) + 1
    for length in (1, 2):
        first = jumps[jumps + length < len(values)]
        last = first + length - 1
        hours = np.maximum(seconds[first] - seconds[first - 1], seconds[last + 1] - seconds[last]) / 3600.0
        ratio = 1 + _SPIKE_RATIO * np.sqrt(np.maximum(hours, 1.0))
        # The median of the surroundings keeps a good record between two faults from being a spike itself.
        around = np.clip(first[:, None] + np.arange(-4, 5), 0, len(values) - 1)
        outer = np.stack([values[first - 1], values[last + 1], np.median(values[around], axis=1)])
        inner = np.stack([values[first], values[last]])
        for high, low in ((inner.min(axis=0), outer.max(axis=0)), (outer.min(axis=0), inner.max(axis=0))):
            found = (high > low * ratio) & (high - low > least) & (hours <= _LONGEST_GAP_HOURS / length)
            spikes[first[found]] = spikes[last[found]] = True
    return spikes


def _stuck(seconds: Indices, states: SeaStates) -> Mask:
    """The repeats of a value that stays the same for too long. Its first record may be real, and is kept."""
    hs = states.fields["hs"]
    same_hs = (hs[1:] == hs[:-1]) & (hs[1:] > _CALM) & (np.diff(seconds) <= 24 * 3600)
    sample = hs[:: max(1, len(hs) // 10_000)]
    coarse = bool(np.mean(np.abs(sample * 10 - np.rint(sample * 10)) < 1e-4) > 0.3)
    tests = [(same_hs, _FROZEN_COARSE_HS if coarse else _FROZEN_HS)]
    if others := [values for name, values in states.fields.items() if name != "hs"]:
        repeated = np.sum([values[1:] == values[:-1] for values in others], axis=0)
        present = np.sum([~np.isnan(values[1:]) for values in others], axis=0)
        tests.append(
            (same_hs & (repeated == present) & (present >= 2), _FROZEN_HS if coarse else _FROZEN_RECORD)
        )
    stuck = np.zeros(len(hs), bool)
    for same, (records, hours) in tests:
        edges = np.flatnonzero(np.diff(same, prepend=False, append=False))
        first, last = edges[::2], edges[1::2]
        long = (last - first + 1 >= records) & (seconds[last] - seconds[first] >= hours * 3600)
        for start, end in zip(first[long], last[long], strict=True):
            stuck[start + 1 : end + 1] = True
    return stuck

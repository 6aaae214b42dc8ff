"""Whether readings from several files are of one station."""

from collections.abc import Sequence
from itertools import combinations

import numpy as np

from engine.readers.points import distance_km
from engine.readers.reading import Reading

_SAME_PLACE_KM = 5.0  # a buoy swings, and is laid again nearby
_MOST_COMPARED = 40


def different_stations(readings: Sequence[Reading]) -> str:
    """Why they cannot all be of one station, or nothing if they can."""
    return next(filter(None, (difference(*pair) for pair in combinations(readings[:_MOST_COMPARED], 2))), "")


def difference(one: Reading, other: Reading) -> str:
    """Why two cleaned readings cannot be of one station, or nothing if they can."""
    if one.time is None or other.time is None:
        return "a scatter table stands alone"
    if (apart := _apart_km(one, other)) is not None and apart > _SAME_PLACE_KM:
        return f"they lie {apart:,.0f} km apart"
    if apart is None and one.point.name and other.point.name and one.point.name != other.point.name:
        return f'one is "{one.point.name}" and another "{other.point.name}"'
    agreement = _agreement(one, other)
    return (
        "they have different heights at the same times" if agreement is not None and agreement < 0.5 else ""
    )


def same_station(one: Reading, other: Reading) -> bool:
    """Whether the files themselves show it: by position, by name, or by records that they share."""
    named = bool(one.point.name) and one.point.name == other.point.name
    shown = named or _apart_km(one, other) is not None or _agreement(one, other) is not None
    return shown and not difference(one, other)


def _apart_km(one: Reading, other: Reading) -> float | None:
    here, there = one.point, other.point
    if here.latitude is None or here.longitude is None or there.latitude is None or there.longitude is None:
        return None
    return float(distance_km(here.latitude, here.longitude, there.latitude, there.longitude))


def _agreement(one: Reading, other: Reading) -> float | None:
    """The share of their common times at which Hs is the same. None if they have too few to tell."""
    if one.time is None or other.time is None or "hs" not in one.fields or "hs" not in other.fields:
        return None
    if not len(one) or not len(other):
        return None
    step = len(one) // 5000 + 1
    times, heights = one.time[::step], one.fields["hs"][::step]
    inside = np.flatnonzero((other.time >= np.fmin.reduce(times)) & (other.time <= np.fmax.reduce(times)))
    _, mine, theirs = np.intersect1d(times, other.time[inside], return_indices=True)
    gaps = np.abs(heights[mine] - other.fields["hs"][inside[theirs]])
    gaps = gaps[~np.isnan(gaps)]
    return float(np.mean(gaps < 0.051)) if len(gaps) >= 3 else None

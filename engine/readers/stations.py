"""Whether readings from several files are of one station."""

import re
from collections.abc import Sequence
from itertools import combinations

import numpy as np

from engine.arrays import Floats
from engine.readers.points import distance_km
from engine.readers.reading import Reading

_SAME_PLACE_KM = 5.0  # a buoy swings, and is laid again nearby
_SAME_HS = 0.051  # m, after rounding
_MOST_COMPARED = 40
_SAMPLE = 5000
_PLAIN_FORMATS = {"Text", "Excel", "NetCDF"}  # the first words of formats that name no provider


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
    gaps = _gaps(one, other)
    mostly_shared = len(gaps) >= max(3, 0.5 * min(len(one), _SAMPLE) * min(len(other) / max(len(one), 1), 1))
    unlike = mostly_shared and np.mean(gaps < _SAME_HS) < 0.5
    return "they have different heights at the same times" if unlike else ""


def same_station(one: Reading, other: Reading) -> bool:
    """Whether the files themselves show it: by position, by name, or by records that they share."""
    named = bool(one.point.name) and one.point.name == other.point.name
    copied = len(gaps := _gaps(one, other)) >= 3 and bool(np.mean(gaps < _SAME_HS) > 0.9)
    return (named or copied or _apart_km(one, other) is not None) and not difference(one, other)


def unlike_sources(one: Reading, other: Reading) -> bool:
    """Whether they come from two providers, and nothing shows that they are of one station."""
    providers = {re.sub(r"^NetCDF \(?", "", own.format).split(" ")[0].rstrip(")") for own in (one, other)}
    return len(providers - _PLAIN_FORMATS) > 1 and not same_station(one, other)


def _apart_km(one: Reading, other: Reading) -> float | None:
    here, there = one.point, other.point
    if here.latitude is None or here.longitude is None or there.latitude is None or there.longitude is None:
        return None
    return float(distance_km(here.latitude, here.longitude, there.latitude, there.longitude))


def _gaps(one: Reading, other: Reading) -> Floats:
    """How far apart their Hs is, at those of a sample of the first one's times that both have."""
    if (
        one.time is None
        or other.time is None
        or not all(len(own) and "hs" in own.fields for own in (one, other))
    ):
        return np.empty(0)
    sample = np.linspace(0, len(one) - 1, min(len(one), _SAMPLE)).astype(int)
    times = one.time[sample]
    inside = np.flatnonzero((other.time >= np.fmin.reduce(times)) & (other.time <= np.fmax.reduce(times)))
    _, mine, theirs = np.intersect1d(times, other.time[inside], return_indices=True)
    gaps = np.abs(one.fields["hs"][sample[mine]] - other.fields["hs"][inside[theirs]])
    return gaps[~np.isnan(gaps)]

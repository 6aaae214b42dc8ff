"""The stations or cells of a file, and choosing among them."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from engine.arrays import Floats, Mask
from engine.readers.options import Question

_EARTH_RADIUS_KM = 6371.0
_NEAR_KM, _FARTHEST_STATION_KM = 40.0, 100.0
_NAMES_IN_A_MESSAGE = 12
_WIDEST_MOORING_KM = 10.0


@dataclass(frozen=True)
class Point:
    """`name` is what `--point` takes, and so is each of `aliases`."""

    name: str = ""
    latitude: float | None = None
    longitude: float | None = None
    depth: float | None = None  # m
    aliases: tuple[str, ...] = ()


@dataclass(frozen=True, eq=False)
class PointGrid:
    """The cells of a gridded file, as arrays of one shape."""

    latitude: Floats
    longitude: Floats
    wet: Mask


class PointQuestion(Question):
    """Asks which of `points`, or which cell of `grid`. `suggestion` is an answer to offer first."""

    def __init__(
        self, text: str, points: Sequence[Point] = (), grid: PointGrid | None = None, suggestion: str = ""
    ) -> None:
        self.points, self.grid, self.suggestion = tuple(points), grid, suggestion
        names = [f'"{point.name}"' for point in points[:_NAMES_IN_A_MESSAGE]]
        listed = ", ".join(names) + (", ..." if len(points) > len(names) else "")
        super().__init__(
            text, "points", example=suggestion or (f"and one of {listed}" if names else "LAT,LON")
        )


def parse_position(text: str) -> tuple[float, float] | None:
    """The latitude and longitude in "LAT,LON", or None if that is not what `text` is."""
    try:
        latitude, longitude = (float(part) for part in text.replace("−", "-").split(","))
    except ValueError:
        return None
    return (latitude, longitude) if abs(latitude) <= 90 and abs(longitude) <= 360 else None


def distance_km(latitude: float, longitude: float, latitudes: ArrayLike, longitudes: ArrayLike) -> Floats:
    """Great-circle distances from one position to others."""
    here, there = math.radians(latitude), np.radians(latitudes)
    across = np.sin(np.radians(np.subtract(longitudes, longitude)) / 2) ** 2
    haversine = np.sin((there - here) / 2) ** 2 + math.cos(here) * np.cos(there) * across
    return 2 * _EARTH_RADIUS_KM * np.arcsin(np.sqrt(np.minimum(haversine, 1.0)))


def choose_points(file_name: str, points: Sequence[Point], wanted: Sequence[str]) -> list[int]:
    """The index in `points` of each wanted one. A file of one point needs no choice."""
    if len(points) == 1 or "all" in wanted:
        return list(range(len(points)))
    if not wanted:
        raise PointQuestion(f"{file_name} holds {len(points):,} points. Which do you want?", points)
    return list(dict.fromkeys(_find(file_name, points, text) for text in wanted))


def mismatch(point: Point, wanted: str) -> str:
    """A warning if the point that was read is not, or lies far from, the one that was asked for."""
    position = parse_position(wanted)
    if position and point.latitude is not None and point.longitude is not None:
        away = float(distance_km(*position, point.latitude, point.longitude))
        return f"The data are from {away:,.0f} km away from {wanted}." if away > _NEAR_KM else ""
    if "," in wanted or _squeezed(wanted) in map(_squeezed, ("all", point.name, *point.aliases)):
        return ""
    return f'The data are from the file\'s only point, which it does not call "{wanted}".'


def track_note(latitudes: Floats, longitudes: Floats) -> str:
    """A warning if the records' positions are not one site's. A few bad fixes do not count."""
    known = (np.abs(latitudes) <= 90) & (np.abs(longitudes) <= 360) & ((latitudes != 0) | (longitudes != 0))
    step = len(known) // 20_000 + 1
    north, east = latitudes[known][::step], longitudes[known][::step]
    if not len(north):
        return ""
    middle = (float(np.percentile(axis, 50, method="nearest")) for axis in (north, east))
    away = float(np.percentile(distance_km(next(middle), next(middle), north, east), 95))
    if away <= _WIDEST_MOORING_KM:
        return ""
    return (
        f"The position moves {away:,.0f} km or more from its middle, as on a track or after a buoy is moved. "
        "All the records were taken as one site, whose figures may hold for no one place."
    )


def _find(file_name: str, points: Sequence[Point], text: str) -> int:
    key = _squeezed(text)
    for names in ([(point.name,) for point in points], [point.aliases for point in points]):
        found = [index for index, own in enumerate(names) if key in map(_squeezed, own)]
        if len(found) == 1:
            return found[0]
    position = parse_position(text)
    places = np.array([(point.latitude, point.longitude) for point in points], dtype=float).reshape(-1, 2)
    if position is None or np.isnan(places).any(axis=1).all():
        raise PointQuestion(f'{file_name} has no point "{text}".', points)
    distances = distance_km(*position, places[:, 0], places[:, 1])
    nearest = int(np.nanargmin(distances))
    if distances[nearest] > _FARTHEST_STATION_KM:
        name, away = points[nearest].name, distances[nearest]
        raise PointQuestion(f'{file_name} has no point near {text}: "{name}" is {away:,.0f} km away.', points)
    return nearest


def _squeezed(text: str) -> str:
    return "".join(text.casefold().split())

"""Bearings in degrees, clockwise from north."""

import numpy as np
from numpy.typing import ArrayLike

from engine.arrays import Floats

_COMPASS_POINTS = "N NNE NE ENE E ESE SE SSE S SSW SW WSW W WNW NW NNW"
COMPASS_POINTS = tuple(_COMPASS_POINTS.split())


def mean_direction(directions: Floats, weights: Floats | None = None) -> float:
    """The direction of the mean unit vector, ignoring NaN. NaN if there is no direction."""
    known = ~np.isnan(directions)
    if not known.any():
        return float("nan")
    angle = np.radians(directions[known])
    weight = 1.0 if weights is None else weights[known]
    return float(np.degrees(np.arctan2(np.sum(weight * np.sin(angle)), np.sum(weight * np.cos(angle)))) % 360)


def wrap_difference(degrees: ArrayLike) -> Floats:
    """An angle brought into [-180, 180)."""
    return (np.asarray(degrees, dtype=float) + 180.0) % 360.0 - 180.0


def compass_point(bearing: float) -> str:
    return COMPASS_POINTS[round(bearing / 22.5) % 16]

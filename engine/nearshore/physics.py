"""The offshore spectrum and the losses, with the constants that the built-in model and SWAN decks share."""

import numpy as np
from numpy.typing import ArrayLike

from engine.arrays import Floats
from engine.waves.constants import GRAVITY
from engine.waves.directions import wrap_difference
from engine.waves.dispersion import wavenumber

FREQUENCIES = np.geomspace(0.04, 0.6, 28)  # Hz
FRICTION = 0.067  # m²/s³, the JONSWAP coefficient
BREAKER_INDEX = 0.73  # the highest wave, as a share of the depth


def spreading(directions: ArrayLike, mean: ArrayLike, power: float) -> Floats:
    """cosᵐ(θ − mean) as a density per degree. Directions are in degrees, and broadcast."""
    whole = np.sum(np.cos(np.radians(np.arange(-89.5, 90.0))) ** power)
    cosine = np.cos(np.radians(wrap_difference(np.subtract(directions, mean))))
    return np.maximum(cosine, 0.0) ** power / whole


def friction_rate(period: ArrayLike, depth: ArrayLike) -> Floats:
    """The share of its energy that a wave loses to the bed each second (Hasselmann et al. 1973)."""
    kh = np.minimum(wavenumber(period, depth) * np.asarray(depth), 30.0)
    return FRICTION * (2.0 * np.pi / (np.asarray(period) * GRAVITY * np.sinh(kh))) ** 2


def breaking_share(fullness: Floats) -> Floats:
    """Qb / B of Battjes and Janssen (1978), where B = (Hrms / Hmax)² and (1 − Qb) / ln Qb = −B.

    A sea of mean frequency f loses 2 f Qb / B of its energy each second.
    """
    broken = np.concatenate([np.geomspace(1e-12, 0.01, 200), np.linspace(0.011, 1.0 - 1e-9, 400)])
    known = (broken - 1.0) / np.log(broken)
    return np.interp(fullness, known, broken / known, left=0.0)

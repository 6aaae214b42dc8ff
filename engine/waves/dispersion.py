"""The linear dispersion relation, ω² = g k tanh kh."""

import numpy as np
from numpy.typing import ArrayLike

from engine.arrays import Floats
from engine.waves.constants import GRAVITY

_DEEP_KH = 30.0  # tanh is 1 to machine precision beyond this


def _solve_kh(deep_kh: Floats) -> Floats:
    """Solve kh tanh kh = k₀h by Newton's method, from Beji's (2013) explicit formula.

    The start is within 0.2 %, so two steps leave a relative error below 1e-12.
    """
    boost = deep_kh**1.3 * np.exp(-(1.1 + 2.0 * deep_kh))
    kh = deep_kh * (1.0 + boost) / np.sqrt(np.tanh(deep_kh))
    for _ in range(2):
        tanh = np.tanh(kh)
        kh = kh - (kh * tanh - deep_kh) / (tanh + kh * (1.0 - tanh * tanh))
    return kh


def _deep_wavenumber(period: Floats) -> Floats:
    return (4.0 * np.pi**2 / GRAVITY) / (period * period)


def wavenumber(period: ArrayLike, depth: ArrayLike | None = None) -> Floats:
    """Wavenumber in rad/m for a period in s and a depth in m. No depth means deep water."""
    deep = _deep_wavenumber(np.asarray(period, dtype=float))
    if depth is None:
        return deep
    return deep / np.tanh(_solve_kh(np.minimum(deep * np.asarray(depth), _DEEP_KH)))


def group_velocity(period: ArrayLike, depth: ArrayLike | None = None) -> Floats:
    """Group velocity in m/s for a period in s and a depth in m. No depth means deep water."""
    seconds = np.asarray(period, dtype=float)
    deep_velocity = seconds * (GRAVITY / (4.0 * np.pi))
    if depth is None:
        return deep_velocity
    deep_kh = np.minimum(_deep_wavenumber(seconds) * np.asarray(depth), _DEEP_KH)
    kh = _solve_kh(deep_kh)
    tanh = deep_kh / kh
    return deep_velocity * (tanh + kh * (1.0 - tanh * tanh))

"""The flow under a thin lip in front of a wall, by Galerkin's method (Evans and Porter 1995).

Lengths are in units of the depth. The velocity in the gap is a sum of Chebyshev polynomials over the square
root that it has at the lip's edge. Their projections on the water's depth modes are Bessel functions.
"""

import math
from functools import lru_cache

import numpy as np

from engine.arrays import Floats

_MOST_EXACT_MODES = 8192


def gap_coefficients(draught: float, length: float, kh: float) -> tuple[float, float, float]:
    """Three real numbers that hold all that the evanescent modes do to a wave of wavenumber `kh`.

    For a potential P + w·ψ across the gap, ψ being the travelling mode, let u be the part of the flow that
    is in that mode. Then the whole flow is `bypass`·P + `coupling`·u, and w = `inertia`·u − `coupling`·P.
    They are returned in that order, `coupling` over e^(ka) and `inertia` over its square. All three are
    smooth in frequency, however sharp the chamber's resonances are.
    """
    from scipy.special import ive

    gap = 1.0 - draught
    terms = 6 + math.ceil(1.5 * math.sqrt(gap / min(draught, length)))
    deep_kh = kh * math.tanh(kh)
    exact = min(2 ** math.ceil(math.log2(100.0 + 3.0 * deep_kh + 2.0 / draught)), _MOST_EXACT_MODES)
    kernel = _kernel(_evanescent_wavenumbers(deep_kh, exact), gap, length, terms)
    kernel += _far_kernel(gap, length, terms, exact)

    order = np.arange(terms)
    norm = 0.5 * math.exp(-2.0 * kh) - math.expm1(-4.0 * kh) / (8.0 * kh)
    loads = np.array([order == 0, (-1.0) ** order * ive(2 * order, kh * gap) / math.sqrt(norm)])
    (uniform, cross), (_, travelling) = loads @ np.linalg.solve(kernel, loads.T)
    return uniform - cross**2 / travelling, cross / travelling, 1.0 / travelling


def _evanescent_wavenumbers(deep_kh: float, count: int) -> Floats:
    """The first roots of k tan k = −Kh. Newton's method finds how far each is below a multiple of π."""
    multiple = np.pi * np.arange(1, count + 1)
    below = np.arctan(deep_kh / multiple)
    for _ in range(4):
        root = multiple - below
        below -= (below - np.arctan(deep_kh / root)) / (1.0 - deep_kh / (root**2 + deep_kh**2))
    return multiple - below


def _kernel(wavenumbers: Floats, gap: float, length: float, terms: int) -> Floats:
    """The jump in potential across the gap that these modes give, between each pair of polynomials."""
    norm = 0.5 + np.sin(2.0 * wavenumbers) / (4.0 * wavenumbers)
    weight = (1.0 + 1.0 / np.tanh(wavenumbers * length)) / (wavenumbers * norm)
    projections = _even_bessels(wavenumbers * gap, terms)
    return np.einsum("in,jn->ij", projections * weight, projections)


@lru_cache(maxsize=16)
def _far_kernel(gap: float, length: float, terms: int, exact: int) -> Floats:
    """The modes after the first `exact`. They no longer feel the surface, so one sum serves every period.

    The series converges only as 1/n, so what is left after the last mode is added from its asymptotic form.
    """
    last = exact + math.ceil(max(4000.0, 10.0 * terms**2 / gap, 20.0 / (1.0 - gap), 5.0 / length))
    signs = (-1.0) ** np.arange(terms)
    remainder = np.outer(signs, signs) * 4.0 / (np.pi**3 * gap * (last + 0.5))
    return _kernel(np.pi * np.arange(exact + 1, last + 1), gap, length, terms) + remainder


def _even_bessels(rising: Floats, terms: int) -> Floats:
    """J₀, J₂, J₄… in rows. The upward recurrence is far quicker, but stable only beyond the order."""
    from scipy.special import j0, j1, jv

    values = np.empty((terms, len(rising)))
    split = np.searchsorted(rising, 2 * terms)
    values[:, :split] = jv(2 * np.arange(terms)[:, None], rising[:split])
    beyond = rising[split:]
    even, odd = j0(beyond), j1(beyond)
    for row in range(terms):
        values[row, split:] = even
        even = (4 * row + 2) / beyond * odd - even
        odd = (4 * row + 4) / beyond * even - odd
    return values

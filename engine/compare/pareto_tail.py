"""The generalised Pareto distribution, fitted by maximum likelihood (Coles 2001, §4.3).

For a given ratio θ = shape ÷ scale the best scale has a closed form (Grimshaw 1993), so both the fit and
its profile-likelihood band are searches along θ alone.
"""

from dataclasses import dataclass

import numpy as np

from engine.arrays import Floats

_HALF_CHI_SQUARE_95 = 1.920729  # one degree of freedom
_GRID = 400
_LEAST_SHAPE = -1.0  # below it the likelihood grows without bound


@dataclass(frozen=True, eq=False)
class Tail:
    shape: float
    scale: float
    edge_ratios: Floats  # with `edge_scales`, the outline of the 95 % likelihood region
    edge_scales: Floats

    def excess(self, peaks: Floats) -> Floats:
        """The excess that is passed once, on average, in each of these numbers of peaks."""
        return _quantile(np.array(self.shape / self.scale), np.array(self.scale), peaks)

    def band(self, peaks: Floats) -> tuple[Floats, Floats]:
        """The 95 % profile-likelihood interval of `excess`."""
        around = _quantile(self.edge_ratios[:, None], self.edge_scales[:, None], peaks)
        return around.min(axis=0), around.max(axis=0)


def fit_tail(excesses: Floats) -> Tail | None:
    """None where the likelihood has no peak, as when the excesses crowd against a ceiling."""
    ratios = np.expm1(np.linspace(-12.0, 10.0, _GRID)) / excesses.max()
    scales, likelihood = _profile(excesses, ratios)
    inner = likelihood[1:-1]
    is_peak = (inner > likelihood[:-2]) & (inner >= likelihood[2:]) & (ratios * scales > _LEAST_SHAPE)[1:-1]
    if not is_peak.any():
        return None
    best, near = 1 + int(np.argmax(np.where(is_peak, inner, -np.inf))), ratios
    for _ in range(3):
        near = np.linspace(near[best - 1], near[best + 1], 101)
        near_scales, near_likelihood = _profile(excesses, near)
        best = 1 + int(np.argmax(near_likelihood[1:-1]))
    floor = near_likelihood[best] - _HALF_CHI_SQUARE_95
    inside = np.append(ratios[(likelihood >= floor) & (ratios * scales > _LEAST_SHAPE)], near[best])
    low, high = np.searchsorted(ratios, [inside.min(), inside.max()])
    across = np.linspace(ratios[max(low - 1, 0)], ratios[min(high + 1, _GRID - 1)], _GRID)
    scale = float(near_scales[best])
    return Tail(float(near[best]) * scale, scale, *_outline(excesses, np.append(across, near[best]), floor))


def _profile(excesses: Floats, ratios: Floats) -> tuple[Floats, Floats]:
    """For each θ, the best scale and its log-likelihood."""
    ratios = _not_zero(ratios)
    scales = np.log1p(ratios[:, None] * excesses).mean(axis=1) / ratios
    return scales, -len(excesses) * (np.log(scales) + ratios * scales + 1.0)


def _outline(excesses: Floats, ratios: Floats, floor: float) -> tuple[Floats, Floats]:
    """For each θ that reaches `floor`, the two scales at which the log-likelihood falls to it."""
    scales, likelihood = _profile(excesses, ratios)
    inside = (likelihood > floor) & (ratios * scales > _LEAST_SHAPE)
    slack = np.tile((likelihood[inside] - floor) / len(excesses), 2)
    # A scale e^s times the best costs s + e^-s - 1 for each excess: Newton's method from either side.
    step = np.sqrt(2.0 * slack) * np.repeat([-1.0, 1.0], np.count_nonzero(inside))
    for _ in range(8):
        step -= (step + np.expm1(-step) - slack) / -np.expm1(-step)
    return np.tile(ratios[inside], 2), np.tile(scales[inside], 2) * np.exp(step)


def _quantile(ratio: Floats, scale: Floats, peaks: Floats) -> Floats:
    ratio = _not_zero(ratio)
    return np.expm1(ratio * scale * np.log(peaks)) / ratio


def _not_zero(ratios: Floats) -> Floats:
    """θ = 0 is the exponential distribution, which the formulas reach only as a limit."""
    return np.where(ratios == 0.0, 1e-12, ratios)

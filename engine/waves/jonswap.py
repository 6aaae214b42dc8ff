"""The JONSWAP spectrum (Hasselmann et al. 1973)."""

import numpy as np
from numpy.typing import ArrayLike

from engine.arrays import Floats


def jonswap(frequency: Floats, bandwidth: Floats, tp: ArrayLike, gamma: float = 3.3) -> Floats:
    """The share of a sea's variance in each band, shaped `tp` × frequency. Shares sum to 1."""
    relative = frequency * np.asarray(tp, dtype=float)[..., None]
    width = np.where(relative <= 1.0, 0.07, 0.09)
    peak = np.log(gamma) * np.exp(-0.5 * ((relative - 1.0) / width) ** 2)
    logarithm = -5.0 * np.log(relative) - 1.25 / relative**4 + peak
    # Taken about its maximum so that a peak far outside the bands does not underflow to 0 / 0.
    variance = np.exp(logarithm - logarithm.max(axis=-1, keepdims=True)) * bandwidth
    return variance / variance.sum(axis=-1, keepdims=True)

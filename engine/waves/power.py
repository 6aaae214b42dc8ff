"""Wave power per metre of crest."""

import numpy as np
from numpy.typing import ArrayLike

from engine.arrays import Floats
from engine.waves.constants import GRAVITY, SEA_WATER_DENSITY
from engine.waves.dispersion import group_velocity
from engine.waves.states import Spectra


def wave_power(
    hs: ArrayLike, te: ArrayLike, depth: ArrayLike | None = None, density: float = SEA_WATER_DENSITY
) -> Floats:
    """ρ g Hs² Cg(Te, h) / 16 in kW/m, for Hs in m, Te in s and depth in m. No depth means deep water."""
    return (density * GRAVITY / 16_000.0) * np.square(hs, dtype=float) * group_velocity(te, depth)


def spectral_power(spectra: Spectra, depth: float | None, density: float = SEA_WATER_DENSITY) -> Floats:
    """ρ g Σ S Cg(f, h) Δf in kW/m for each record; NaN where a record has no spectrum."""
    flux_per_variance = group_velocity(1.0 / spectra.frequency, depth) * spectra.bandwidth
    return (density * GRAVITY / 1000.0) * np.einsum("rf,f->r", spectra.density, flux_per_variance)

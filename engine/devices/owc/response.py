"""Linear theory of a chamber against a wall, behind a thin lip, in regular waves (Evans and Porter 1995)."""

from dataclasses import dataclass

import numpy as np
from numpy.polynomial import chebyshev
from numpy.typing import ArrayLike, NDArray

from engine.arrays import Floats
from engine.devices.owc.chamber import AIR_BULK_MODULUS, check_shape
from engine.devices.owc.gap import gap_coefficients
from engine.errors import InputError
from engine.progress import Progress, silent
from engine.waves.constants import GRAVITY, SEA_WATER_DENSITY
from engine.waves.dispersion import wavenumber

Phasors = NDArray[np.complexfloating]

_KH_RANGE = (1e-4, 1e6)
_NODES = 28


@dataclass(frozen=True, eq=False)
class Response:
    """One value for each period.

    A `resistance` is the turbine's pressure drop over its flow for each square metre of the chamber's plan,
    in Pa·s/m. It broadcasts against the periods. `air_height` is the air's volume over that area, in m.
    """

    periods: Floats
    radiation: Phasors  # μ + iν: the mean φz on the inner surface, where φz − Kφ = 1
    excitation: Phasors  # the mean φz there that a wave of unit potential gives, with the chamber open
    open_reflection: Phasors  # the wave that then goes back
    radiated: Phasors  # the wave that φz − Kφ = 1 sends out

    @property
    def mu(self) -> Floats:
        return self.radiation.real

    @property
    def nu(self) -> Floats:
        return self.radiation.imag

    @property
    def best_efficiency(self) -> Floats:
        """With the best linear turbine for each period and incompressible air: 2 / (1 + √(1 + (μ/ν)²))."""
        return 2.0 * self.nu / (self.nu + np.abs(self.radiation))

    def efficiency(
        self, resistance: ArrayLike, air_height: float = 0.0, density: float = SEA_WATER_DENSITY
    ) -> Floats:
        """The share of the incident power that the turbine absorbs."""
        spring, damper = self._load(resistance, air_height, density)
        return 4.0 * damper * self.nu / ((self.mu + spring) ** 2 + (self.nu + damper) ** 2)

    def reflected(
        self, resistance: ArrayLike, air_height: float = 0.0, density: float = SEA_WATER_DENSITY
    ) -> Floats:
        """The share of the incident power that goes back to sea, from the waves and not by difference."""
        spring, damper = self._load(resistance, air_height, density)
        pressure = -self.excitation / (self.radiation + spring + 1j * damper)
        return np.abs(self.open_reflection + pressure * self.radiated) ** 2

    def _load(self, resistance: ArrayLike, air_height: float, density: float) -> tuple[float, Floats]:
        """What the air's springiness adds to μ, and the turbine to ν."""
        weight = density * GRAVITY
        damper = weight * self.periods / (2.0 * np.pi * np.asarray(resistance, dtype=float))
        return weight * air_height / AIR_BULK_MODULUS, damper


def solve_chamber(
    depth: float, length: float, draught: float, periods: ArrayLike, progress: Progress = silent
) -> Response:
    """Solved afresh for each period. Sizes are in m and periods in s."""
    seconds, kh = _checked(depth, length, draught, periods)
    coefficients = _solved(draught / depth, length / depth, kh, progress)
    return _response(seconds, kh, draught / depth, length / depth, coefficients)


def sweep_chamber(
    depth: float, length: float, draught: float, periods: ArrayLike, progress: Progress = silent
) -> Response:
    """The same for thousands of periods at the cost of a few: only what is smooth is interpolated."""
    seconds, kh = _checked(depth, length, draught, periods)
    low, high = np.log(kh.min()), np.log(kh.max())
    nodes = chebyshev.chebpts1(_NODES)
    node_kh = np.exp(low + 0.5 * (nodes + 1.0) * (high - low))
    series = chebyshev.chebfit(
        nodes, _solved(draught / depth, length / depth, node_kh, progress).T, _NODES - 1
    )
    coefficients = chebyshev.chebval(2.0 * (np.log(kh) - low) / (high - low) - 1.0, series)
    return _response(seconds, kh, draught / depth, length / depth, coefficients)


def _checked(depth: float, length: float, draught: float, periods: ArrayLike) -> tuple[Floats, Floats]:
    check_shape(depth, length, draught)
    seconds = np.atleast_1d(np.asarray(periods, dtype=float))
    longest, shortest = (2.0 * np.pi * np.sqrt(depth / (GRAVITY * kh * np.tanh(kh))) for kh in _KH_RANGE)
    if (wrong := seconds[~((seconds >= shortest) & (seconds <= longest))]).size:
        raise InputError(
            f"At this depth a period must be from {shortest:.2g} to {longest:,.0f} s, not {wrong[0]:g}."
        )
    return seconds, wavenumber(seconds, depth) * depth


def _solved(draught: float, length: float, kh: Floats, progress: Progress) -> Floats:
    rows = []
    for number, each in enumerate(kh):
        progress(number / len(kh), "Solving the chamber")
        rows.append(gap_coefficients(draught, length, float(each)))
    return np.array(rows).T


def _response(periods: Floats, kh: Floats, draught: float, length: float, coefficients: Floats) -> Response:
    """Join the travelling waves inside and outside to the flow in the gap. Lengths are in depths."""
    bypass, coupling, inertia = coefficients
    deep_kh = kh * np.tanh(kh)
    reach = np.exp(-kh * draught)  # how much of the wave is left at the lip's edge
    standing = -kh * np.sin(kh * length) * np.exp(1j * kh * length)
    detuning = reach**2 + standing * inertia
    # Written out so that rounding cannot make the damping negative where it is all but zero.
    admittance = ((standing * detuning.conj()).real + 1j * standing.imag * reach**2) / np.abs(detuning) ** 2
    return Response(
        periods,
        radiation=-(bypass + coupling**2 * admittance) / (deep_kh * length),
        excitation=-2.0 * coupling * reach * admittance / length,
        open_reflection=1.0 + 2.0 * reach**2 * admittance / (1j * kh),
        radiated=coupling * reach * admittance / (1j * kh * deep_kh),
    )

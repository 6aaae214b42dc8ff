"""A chamber with a turbine in JONSWAP seas: the capture-width ratio of each sea state."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from engine.arrays import Floats
from engine.devices.device import Chamber, Matrix
from engine.devices.owc.chamber import AIR_DENSITY, DAMPING_RANGE, check_chamber
from engine.devices.owc.response import Response, sweep_chamber
from engine.errors import InputError
from engine.waves.constants import GRAVITY, SEA_WATER_DENSITY
from engine.waves.dispersion import group_velocity
from engine.waves.jonswap import jonswap
from engine.waves.periods import PeriodRatios

MATRIX_HS = np.arange(0.25, 10.0, 0.5)
MATRIX_TE = np.arange(2.5, 22.0, 1.0)

_FREQUENCY = np.geomspace(0.02, 2.0, 1500)  # Hz, fine enough for the resonance of a narrow, deep chamber
_LOG_RESISTANCE = np.log(np.geomspace(1e-2, 1e9, 500))
_DECIMALS = 5


def jonswap_flux(te: Floats, depth: float | None) -> tuple[Floats, Floats]:
    """Periods, and for each Te the variance × Cg in their bands, in m³/s, of a sea with an Hs of 1 m."""
    variance = jonswap(_FREQUENCY, np.gradient(_FREQUENCY), te / PeriodRatios().te) / 16.0
    return 1.0 / _FREQUENCY, variance * group_velocity(1.0 / _FREQUENCY, depth)


@lru_cache(maxsize=8)
def chamber_response(depth: float, length: float, draught: float) -> Response:
    """At the periods of `jonswap_flux`."""
    return sweep_chamber(depth, length, draught, 1.0 / _FREQUENCY)


@dataclass(frozen=True, eq=False)
class _LinearTurbines:
    """Te × resistance tables. Any turbine, in any sea, is one of these linear ones."""

    ratio: Floats
    log_speed: Floats  # of the deviation of the turbine's flow over the plan area, in m/s, for an Hs of 1 m


@lru_cache(maxsize=8)
def _linear_turbines(
    depth: float, length: float, draught: float, air_height: float, density: float
) -> _LinearTurbines:
    resistance = np.exp(_LOG_RESISTANCE)
    efficiency = chamber_response(depth, length, draught).efficiency(resistance[:, None], air_height, density)
    flux = jonswap_flux(MATRIX_TE, depth)[1]
    absorbed = np.maximum(np.einsum("tf,rf->tr", flux, efficiency), np.finfo(float).tiny)
    # The power absorbed by a metre of width is resistance × speed² × length.
    log_speed = 0.5 * (np.log(absorbed * (density * GRAVITY / length)) - _LOG_RESISTANCE)
    return _LinearTurbines(absorbed / flux.sum(axis=1, keepdims=True), log_speed)


def _turbines(chamber: Chamber, density: float) -> _LinearTurbines:
    check_chamber(chamber)
    return _linear_turbines(chamber.depth, chamber.length, chamber.draught, chamber.air_height, density)


def resistances(chamber: Chamber, damping: float, density: float = SEA_WATER_DENSITY) -> Floats:
    """Hs × Te: the linear resistance, in Pa·s/m, that the turbine has in each sea state of the matrix.

    An impulse turbine's Δp is ρa B*² w|w|, w being its flow over the plan area. For a Gaussian w of deviation
    σ, the linear turbine that takes the same power has the resistance √(8/π) ρa B*² σ, on which σ depends.
    """
    turbines = _turbines(chamber, density)
    least, most = DAMPING_RANGE[chamber.turbine]
    if not least <= damping <= most:
        raise InputError(f"The damping must be from {least:g} to {most:,.0f}, not {damping:g}.")
    if chamber.turbine == "wells":
        return np.full((len(MATRIX_HS), len(MATRIX_TE)), damping * chamber.length * chamber.width)
    wanted = np.log(math.sqrt(8.0 / math.pi) * AIR_DENSITY * damping**2 * MATRIX_HS)
    columns = [np.interp(wanted, _LOG_RESISTANCE - speed, _LOG_RESISTANCE) for speed in turbines.log_speed]
    return np.exp(np.column_stack(columns))


def efficiency_matrices(
    chamber: Chamber, dampings: Sequence[float], density: float = SEA_WATER_DENSITY
) -> tuple[Matrix, ...]:
    """Pneumatic power over the power of the incident spectrum across the chamber's width (López, eq. 3)."""
    if repeated := [each for number, each in enumerate(dampings) if each in dampings[:number]]:
        raise InputError(f"The damping {repeated[0]:g} is given twice. Give each once.")
    ratios = _turbines(chamber, density).ratio

    def matrix(damping: float) -> Matrix:
        logs = np.log(resistances(chamber, damping, density)).T
        columns = [np.interp(log, _LOG_RESISTANCE, ratio) for log, ratio in zip(logs, ratios, strict=True)]
        return Matrix(MATRIX_HS, MATRIX_TE, np.column_stack(columns).round(_DECIMALS), float(damping))

    return tuple(map(matrix, dampings))

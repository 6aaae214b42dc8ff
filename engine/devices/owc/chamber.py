"""A chamber's air, the limits of its shape, and how its turbine's damping is named."""

import math

from engine.devices.device import Chamber, Device
from engine.errors import InputError

AIR_DENSITY = 1.225  # kg/m³
AIR_BULK_MODULUS = 1.4 * 101_325.0  # Pa, compressed without losing heat
USUAL_AIR_HEIGHT = 5.0  # m
LINEAR_ESTIMATE = "A linear estimate without viscous losses, which is optimistic."
DAMPING_RANGE = {"impulse": (1.0, 10_000.0), "wells": (0.1, 1_000_000.0)}
DAMPING_HEADINGS = {"impulse": "Damping B*", "wells": "Damping Δp/Q (Pa·s/m³)"}

_FINEST = 0.001  # of the depth: the solver's work grows with the ratio of the depth to the smallest size


def check_shape(depth: float, length: float, draught: float) -> None:
    for name, value in (("depth", depth), ("length", length), ("draught", draught)):
        if not 0 < value < math.inf:
            raise InputError(f"The chamber's {name} must be a number of metres above 0, not {value:g}.")
    if draught >= depth:
        raise InputError(
            f"A lip of draught {draught:g} m closes the chamber in {depth:g} m of water. "
            "Make the draught less than the depth."
        )
    for name, value in (("length", length), ("draught", draught), ("gap under the lip", depth - draught)):
        if value < _FINEST * depth * (1 - 1e-9):
            raise InputError(
                f"The chamber's {name} must be at least a thousandth of the depth, {_FINEST * depth:g} m."
            )


def check_chamber(chamber: Chamber) -> None:
    check_shape(chamber.depth, chamber.length, chamber.draught)
    if not 0 < chamber.width < math.inf:
        raise InputError(f"The chamber's width must be a number of metres above 0, not {chamber.width:g}.")
    if not 0 <= chamber.air_height <= 1000:
        raise InputError(f"The chamber's air height must be from 0 to 1000 m, not {chamber.air_height:g}.")


def damping_label(damping: float, owc: Chamber | Device) -> str:
    """B* for an impulse turbine or an orifice, and pressure over flow for a Wells turbine."""
    return f"{damping:.5g} Pa·s/m³" if owc.turbine == "wells" else f"B* {damping:.5g}"


def describe(chamber: Chamber) -> str:
    turbine = "a Wells" if chamber.turbine == "wells" else "an impulse"
    return (
        f"The chamber is {chamber.length:g} m long with a lip of draught {chamber.draught:g} m, in "
        f"{chamber.depth:g} m of water, under {chamber.air_height:g} m of air and {turbine} turbine."
    )

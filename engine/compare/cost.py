"""Cost of energy by the fixed-charge-rate method, as in NREL's System Advisor Model."""

import math

from engine.devices.performance import Yield
from engine.resource.averages import ratio


def cost_of_energy(result: Yield) -> float:
    """(fixed charge rate × capital + yearly cost) ÷ annual energy, in the user's currency for each MWh.

    NaN where no costs were entered, or the device gives no energy.
    """
    costs = result.device.costs
    if costs is None:
        return math.nan
    yearly_charge = costs.fixed_charge_rate * costs.capital + costs.yearly
    return ratio(yearly_charge * result.device.count, result.energy())


def cost_unit(currency: str) -> str:
    return f"{currency}/MWh"

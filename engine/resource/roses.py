"""Where waves come from, and how strong they are: roses, and the distribution of power."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from engine.arrays import Floats
from engine.memo import memo
from engine.resource.bins import bin_numbers
from engine.resource.breakwater import Incidence
from engine.resource.climate import Climate
from engine.resource.months import Span

RoseQuantity = Literal["hs", "te", "power"]
SECTORS = 16

_CLASS_EDGES: dict[RoseQuantity, tuple[float, ...]] = {
    "hs": (0, 0.5, 1, 1.5, 2, 3, 4, 6),
    "te": (0, 4, 6, 8, 10, 12, 14),
    "power": (0, 2, 5, 10, 20, 50, 100, 200),
}


@dataclass(frozen=True, eq=False)
class Rose:
    """Sector × class shares in %. Sector 0 is centred on north, and the last class has no upper end."""

    class_edges: Floats
    time_pct: Floats
    energy_pct: Floats


@memo(4)
def rose(directed: Climate, quantity: RoseQuantity, span: Span) -> Rose:
    """Of a climate whose records all have a direction."""
    chosen = directed.within(span)
    values = {"hs": directed.hs, "te": directed.period("te"), "power": directed.power}[quantity][chosen]
    edges = np.array(_CLASS_EDGES[quantity], float)
    width = 360.0 / SECTORS
    sector = bin_numbers(directed.states.fields["direction"][chosen], width * (np.arange(SECTORS) + 0.5))
    classes = bin_numbers(values, edges) - 1
    count = int(classes.max()) + 1
    cells = (sector % SECTORS) * count + classes

    def shares(weights: Floats) -> Floats:
        sums = np.bincount(cells, weights, minlength=SECTORS * count).reshape(SECTORS, count)
        return 100.0 * sums / (sums.sum() or 1.0)

    weights = directed.weights[chosen]
    return Rose(edges[:count], shares(weights), shares(weights * directed.power[chosen]))


@dataclass(frozen=True, eq=False)
class PowerDistribution:
    """Shares in % for even bins of incident power; the last bin holds everything beyond as well."""

    edges: Floats
    time_pct: Floats
    energy_pct: Floats


@memo(1)
def power_distribution(incidence: Incidence, reach: float, bins: int = 60) -> PowerDistribution:
    """Of the onshore records' power from 0 to `reach` kW/m, as shares of all time and of their energy."""
    edges = np.linspace(0.0, reach, bins + 1)
    number = np.minimum(incidence.power * (bins / reach), bins - 1).astype(np.intp)
    weights = incidence.climate.weights
    time = np.bincount(number, weights, minlength=bins).astype(float)
    time[0] = max(time[0] - incidence.offshore_share, 0.0)
    energy = np.bincount(number, weights * incidence.power, minlength=bins)
    return PowerDistribution(edges, 100.0 * time, 100.0 * energy / (energy.sum() or 1.0))

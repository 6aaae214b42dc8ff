"""Devices in order of merit at one site."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from engine.compare.cost import cost_of_energy, cost_unit
from engine.devices.performance import Yield
from engine.report.table import Table
from engine.resource.months import MONTHS, YEAR, Span
from engine.waves.constants import HOURS_PER_YEAR

LEAST_YEARS_FOR_P90 = 10


def worst_month_power(result: Yield, span: Span = YEAR) -> float:
    """The lowest monthly mean output in kW. Unknown if any month of the span has no records."""
    return float(np.min([result.mean_power(MONTHS[month]) for month in span.months]))


def p90_energy(result: Yield) -> float:
    """The MWh that nine calendar years in ten exceed, interpolated between the well-covered years."""
    years = result.output.yearly()
    means = years.mean[years.full]
    if len(means) < LEAST_YEARS_FOR_P90:
        return math.nan
    return float(np.quantile(means, 0.1)) * HOURS_PER_YEAR / 1000.0


@dataclass(frozen=True)
class Measure:
    label: str
    unit: str
    value: Callable[[Yield, Span], float]  # NaN where unknown
    meaning: str
    lowest_first: bool = False
    optional: bool = False  # left out of a table in which no device has it


MEASURES = {
    "energy": Measure("Annual energy", "MWh", Yield.energy, "Energy from all units in a mean year."),
    "mean_power": Measure("Mean power", "kW", Yield.mean_power, "Mean output of all units."),
    "capacity_factor": Measure("Capacity factor", "%", Yield.capacity_factor_pct, "Mean power ÷ rating."),
    "capture_width": Measure(
        "Capture width", "m", Yield.capture_width, "Mean power of one unit ÷ mean gross wave power."
    ),
    "worst_month": Measure("Worst month", "kW", worst_month_power, "The lowest monthly mean power."),
    "steadiness": Measure(
        "Steadiness",
        "COV",
        lambda result, span: result.output.cov(span),
        "Standard deviation of output ÷ its mean. Lower is steadier.",
        lowest_first=True,
    ),
    "full_load_hours": Measure("Full-load hours", "h", Yield.full_load_hours, "Energy ÷ rating."),
    "p90": Measure(
        "P90 year",
        "MWh",
        lambda result, span: p90_energy(result) if span.is_year else math.nan,
        f"The energy that nine years in ten exceed. It needs {LEAST_YEARS_FOR_P90} full calendar years.",
        optional=True,
    ),
    "cost": Measure(
        "Cost of energy",
        "",
        lambda result, span: cost_of_energy(result) if span.is_year else math.nan,
        "(Capital × fixed charge rate + yearly cost) ÷ annual energy. It needs the device's costs.",
        lowest_first=True,
        optional=True,
    ),
    "outside_time": Measure(
        "Time outside",
        "%",
        Yield.outside_time_pct,
        "The share of time beyond the matrix's axes or in its untested cells.",
        lowest_first=True,
    ),
    "outside_energy": Measure(
        "Resource outside",
        "%",
        Yield.outside_energy_pct,
        "The share of gross wave energy beyond the matrix's axes or in its untested cells.",
        lowest_first=True,
    ),
}


def heading(key: str, span: Span = YEAR, currency: str = "EUR") -> str:
    """A measure's name with its unit."""
    label = "Energy" if key == "energy" and not span.is_year else MEASURES[key].label
    return f"{label} ({cost_unit(currency) if key == 'cost' else MEASURES[key].unit})"


@dataclass(frozen=True, eq=False)
class Ranked:
    result: Yield
    place: int | None  # from 1, shared by ties; none if the depth does not suit or the measure is unknown
    values: dict[str, float]  # of every measure


def rank(yields: Sequence[Yield], by: str = "energy", span: Span = YEAR) -> tuple[Ranked, ...]:
    """Best first. Devices that the depth does not suit follow all the others, in their own order of merit."""
    sign = 1.0 if MEASURES[by].lowest_first else -1.0
    rows = [(each, {key: measure.value(each, span) for key, measure in MEASURES.items()}) for each in yields]

    def demerit(values: dict[str, float]) -> float:
        return sign * values[by] if math.isfinite(values[by]) else math.inf

    rows.sort(key=lambda row: (row[0].unsuited is not None, demerit(row[1])))
    field = [demerit(values) for result, values in rows if result.unsuited is None]
    return tuple(
        Ranked(
            result,
            None if result.unsuited or demerit(values) == math.inf else field.index(demerit(values)) + 1,
            values,
        )
        for result, values in rows
    )


def _known_measures(ranking: Sequence[Ranked], by: str) -> list[str]:
    """The keys of the measures worth a column."""
    return [
        key
        for key, measure in MEASURES.items()
        if key == by or not measure.optional or any(math.isfinite(row.values[key]) for row in ranking)
    ]


def ranking_title(by: str, span: Span) -> str:
    name = heading(by, span).partition(" (")[0]
    return f"Devices by {name if by == 'p90' else name.lower()}" + ("" if span.is_year else f", {span.name}")


def ranking_table(
    yields: Sequence[Yield], by: str = "energy", span: Span = YEAR, currency: str = "EUR"
) -> Table:
    """Every measure of every device, best first. Devices that the depth does not suit are muted."""
    return table_of(rank(yields, by, span), by, span, currency)


def table_of(
    ranking: Sequence[Ranked], by: str, span: Span, currency: str, first: Sequence[str] = ()
) -> Table:
    """`first` names the measures whose columns lead."""
    keys = list(dict.fromkeys([*first, *_known_measures(ranking, by)]))
    return Table(
        ranking_title(by, span),
        ["Rank", "Device", *(heading(key, span, currency) for key in keys), "Depth"],
        [
            [
                row.place,
                row.result.device.label,
                *(row.values[key] for key in keys),
                row.result.unsuited or "",
            ]
            for row in ranking
        ],
        marked=frozenset(
            (number, 2 + keys.index(by)) for number, row in enumerate(ranking) if row.place == 1
        ),
        muted=frozenset(number for number, row in enumerate(ranking) if row.result.unsuited),
    )

"""A family of dampings in tables and in words, for the window and the report."""

import math

import numpy as np

from engine.devices.owc.family import Demand, Family, month_range_pct
from engine.report.table import Cell, Table, figure
from engine.resource.averages import Averages
from engine.resource.months import MONTH_NAMES


def summary_table(family: Family, demand: Demand | None = None) -> Table:
    """A row for each damping, and one for the waves, against whose variability López judges them."""

    def variability(power: Averages) -> list[Cell]:
        return [month_range_pct(power), power.cov(), power.sv, power.mv, power.iav]

    columns = ["Damping", f"{family.energy_name} (MWh a year)", "Capture-width ratio", "Best in (months)"]
    columns += [
        "Richest month over poorest (%)",
        "COV",
        "SV",
        "MV",
        "IAV",
        "Wave energy outside the matrix (%)",
    ]
    ratios, best_by_month = family.capture_ratio(), family.best_by_month
    rows: list[list[Cell]] = [
        [
            family.labels[number],
            result.energy(),
            float(ratios[number]),
            best_by_month.count(number) if family.waves.calendar else None,
            *variability(result.output),
            result.outside_energy_pct(),
        ]
        for number, result in enumerate(family.yields)
    ]
    rows.append(["The waves", None, None, None, *variability(family.waves), None])
    if demand is not None:
        columns.append("Least share of demand met (%)")
        for row, least in zip(rows, [*np.nanmin(demand.met_pct, axis=1).tolist(), None], strict=True):
            row.append(least)
    marked = frozenset() if family.best is None else frozenset({(family.best, 0), (family.best, 1)})
    return Table(f"Dampings of {family.device.label}", columns, rows, marked, frozenset({len(rows) - 1}))


def monthly_table(family: Family, demand: Demand | None = None) -> Table:
    columns = ["Month", "Best damping", *(f"{family.energy_name}, {each} (MWh)" for each in family.labels)]
    columns += [f"Capture-width ratio, {each}" for each in family.labels]
    blocks = [np.column_stack([family.energy, family.annual_energy])]
    blocks.append(np.column_stack([family.monthly_ratio, family.capture_ratio()]))
    if demand is not None:
        columns += [f"Demand met, {each} (%)" for each in family.labels]
        blocks.append(np.pad(demand.met_pct, ((0, 0), (0, 1)), constant_values=np.nan))
    best = (*family.best_by_month, family.best)
    rows = [
        [name, "–" if each is None else family.labels[each], *values.tolist()]
        for name, each, values in zip((*MONTH_NAMES, "Year"), best, np.vstack(blocks).T, strict=True)
    ]
    marked = frozenset((row, 2 + each) for row, each in enumerate(best) if each is not None)
    return Table(f"Dampings of {family.device.label} by month", columns, rows, marked)


def verdict(family: Family, demand: Demand | None = None) -> str:
    """The best damping, what switching would gain, and the worst month."""
    if (best := family.best) is None:
        return "No damping captures anything at this site."
    energy = f"{figure(float(family.annual_energy[best]))} MWh of {family.energy_name.lower()} a year"
    several = len(family.labels) > 1
    sentences = [f"{family.labels[best]} {'is best, with' if several else 'gives'} {energy}."]
    gain, gain_pct = family.switching_gain
    if several and math.isnan(gain):
        sentences.append("What switching monthly would gain is unknown without records in every month.")
    elif several and gain_pct > 1e-9:
        sentences.append(f"Switching monthly would gain {figure(gain)} MWh ({figure(gain_pct)} %).")
    elif several:
        sentences.append("It is best in every month, so switching would gain nothing.")
    if demand is not None:
        met = figure(float(demand.met_pct[demand.damping, demand.worst_month]))
        serves = "serves it best, and meets" if several else "meets"
        sentences.append(
            f"The worst month is {MONTH_NAMES[demand.worst_month]}: "
            f"{family.labels[demand.damping]} {serves} {met} % of its demand."
        )
    return " ".join(sentences)

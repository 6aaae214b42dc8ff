"""The charts that compare a device's dampings (López, figures 6 to 9)."""

from collections.abc import Sequence

import numpy as np

from engine.assessment import assess
from engine.devices.detail import captured_energy
from engine.devices.owc.family import Family, members
from engine.project.project import Settings
from engine.project.site import Site
from engine.report.table import figure
from engine.resource.months import MONTH_LABELS, Span
from engine.waves.periods import PERIOD_SYMBOLS
from ui.tabs.figures import caption
from widgets.charts.axes import Axis
from widgets.charts.bars import BarChart, Bars
from widgets.charts.colours import ColourScale
from widgets.charts.grid import GridChart
from widgets.charts.xy import Series, XYChart


def family_caption(site: Site, family: Family, settings: Settings) -> str:
    device = family.device
    estimate = "linear estimate, optimistic" if device.chamber else ""
    return caption(site.label, device.label, estimate, *assess(site, (), settings).notes)


def energy_chart(family: Family, subtitle: str, demand: Sequence[float] = ()) -> BarChart:
    bars = [Bars(label, family.energy[number], number) for number, label in enumerate(family.labels)]
    return BarChart(
        title=f"{family.energy_name} by month",
        subtitle=subtitle,
        categories=MONTH_LABELS,
        bars=[*bars, Bars("Demand", demand, "grey")] if any(demand) else bars,
        value_label="MWh",
        category_label="Month",
    )


def ratio_chart(family: Family, subtitle: str) -> XYChart | None:
    """None without a width."""
    if (known := family.monthly_ratio[np.isfinite(family.monthly_ratio)]).size == 0:
        return None
    months, spare = np.arange(12.0), 0.15 * float(np.ptp(known)) + 0.01
    series = []
    for number, (label, ratios) in enumerate(zip(family.labels, family.monthly_ratio, strict=True)):
        series += [Series(label, months, ratios, number)]
    best = [
        np.nan if each is None else family.monthly_ratio[each, month]
        for month, each in enumerate(family.best_by_month)
    ]
    waves = "gross" if family.device.unit == "kW" else "exploitable"
    return XYChart(
        title="Capture-width ratio by month",
        subtitle=subtitle,
        x=Axis("", categories=MONTH_LABELS),
        y=Axis(f"Share of {waves} power", (max(float(known.min()) - spare, 0.0), float(known.max()) + spare)),
        series=[*series, Series("Best of the month", months, np.array(best), "ink", "dots")],
    )


def difference_chart(family: Family, subtitle: str, first: int, second: int) -> BarChart:
    return BarChart(
        title=f"{family.energy_name}: {family.labels[first]} against {family.labels[second]}",
        subtitle=subtitle,
        categories=(*MONTH_LABELS, "Year"),
        bars=[Bars("", family.difference_pct(first, second), first)],
        value_label="Relative difference (%)",
        category_label="Month",
    )


def capture_charts(
    site: Site, family: Family, settings: Settings, span: Span, subtitle: str
) -> list[GridChart | None]:
    """One for each damping, all on one colour scale. None for a damping that captures nothing."""
    diagrams = [captured_energy(site, member, settings, span) for member in members(family.device)]
    label = f"{family.energy_name} (MWh)"
    scale = ColourScale.spanning(label, np.array([each.energy.max() for each in diagrams]))
    charts: list[GridChart | None] = []
    for name, diagram in zip(family.labels, diagrams, strict=True):
        rows, columns = np.nonzero(diagram.energy > 0)
        if not len(rows):
            charts.append(None)
            continue
        cells = np.s_[: rows.max() + 1, columns.min() : columns.max() + 1]
        charts.append(
            GridChart(
                title=f"{name}, {span.name}: {figure(float(diagram.energy.sum()))} MWh",
                subtitle=caption(subtitle, "numbers are hours"),
                x=Axis(f"{PERIOD_SYMBOLS[diagram.period_kind]} (s)"),
                y=Axis("Hs (m)"),
                x_edges=diagram.period_edges[columns.min() : columns.max() + 2],
                y_edges=diagram.hs_edges[: rows.max() + 2],
                values=np.where(diagram.energy > 0, diagram.energy, np.nan)[cells],
                value_label=label,
                numbers=diagram.hours[cells],
                number_label="Time (h)",
                scale=scale,
                zoom="xy",
            )
        )
    return charts

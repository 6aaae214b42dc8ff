"""Hs × period diagrams as charts."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from engine.assessment import Assessment
from engine.project.project import Settings
from engine.report.table import figure
from engine.resource.assumptions import conversion_notes
from engine.resource.climate import Climate
from engine.resource.diagrams import Diagram, wave_diagram
from engine.resource.months import YEAR, Span
from engine.waves.periods import PERIOD_SYMBOLS, PeriodKind
from engine.waves.power import wave_power
from ui.tabs.figures import caption
from widgets.charts.axes import Axis, Limits
from widgets.charts.grid import GridChart, Isoline

Shown = Literal["combined", "occurrence_pct", "hours", "mean_power", "energy", "energy_pct"]

# What a diagram can show → its title, and the label of its values.
SHOWN: dict[Shown, tuple[str, str]] = {
    "combined": ("Energy and hours", "Energy (MWh/m)"),
    "occurrence_pct": ("Occurrence, %", "Time (%)"),
    "hours": ("Occurrence, hours", "Time (h)"),
    "mean_power": ("Mean power", "Mean power (kW/m)"),
    "energy": ("Energy, MWh/m", "Energy (MWh/m)"),
    "energy_pct": ("Energy, %", "Energy (%)"),
}
_ISOLINE_POWERS = (1, 2, 5, 10, 20, 50, 100, 200, 500, 1000, 2000)  # kW/m


@dataclass(frozen=True)
class DiagramChoice:
    shown: Shown = "combined"
    span: Span = YEAR
    exploitable: bool = False
    kind: PeriodKind = "te"
    isolines: bool = True
    core: bool = True


def diagram_of(assessment: Assessment, settings: Settings, choice: DiagramChoice) -> Diagram:
    breakwater = assessment.site.breakwater if choice.exploitable else None
    return wave_diagram(
        assessment.climate, settings.hs_bin, settings.period_bin, choice.span, breakwater, choice.kind
    )


def bin_chart(assessment: Assessment, diagram: Diagram, choice: DiagramChoice) -> GridChart | None:
    """None where no sea state is left to show."""
    rows, columns = np.nonzero(diagram.hours > 0)
    if not len(rows):
        return None
    up, across = slice(0, rows.max() + 1), slice(columns.min(), columns.max() + 1)

    def cells(values: np.ndarray) -> np.ndarray:
        return np.where(diagram.hours > 0, values, np.nan)[up, across]

    hs_edges, period_edges = (
        diagram.hs_edges[: up.stop + 1],
        diagram.period_edges[across.start : across.stop + 1],
    )
    first, last = float(period_edges[0]), float(period_edges[-1])
    reach = (first, last + 0.05 * (last - first) * choice.isolines)  # with room for the isolines' labels
    title, label = SHOWN[choice.shown]
    combined, core = choice.shown == "combined", diagram.core if choice.core else None
    notes = [note for note in assessment.notes if choice.exploitable or note.topic != "breakwater"]
    notes += conversion_notes(assessment.climate, choice.kind, "power")
    return GridChart(
        title=f"{title}: {'exploitable' if choice.exploitable else 'gross'} resource, {choice.span.name}",
        subtitle=caption(assessment.site.label, "colour is energy, numbers are hours" * combined, *notes),
        x=Axis(f"{PERIOD_SYMBOLS[choice.kind]} (s)", reach, step=float(period_edges[1] - period_edges[0])),
        y=Axis("Hs (m)", step=float(hs_edges[1])),
        x_edges=period_edges,
        y_edges=hs_edges,
        values=cells(diagram.energy if combined else getattr(diagram, choice.shown)),
        value_label=label,
        numbers=cells(diagram.hours) if combined else None,
        number_label="Time (h)",
        outlined=None if core is None else core.bins[up, across],
        outline_label="80 % of the energy",
        isolines=_isolines(assessment.climate, choice.kind, float(hs_edges[-1]), reach)
        if choice.isolines
        else (),
        isoline_label="Wave power (kW/m)",
        zoom="xy",
    )


def _isolines(climate: Climate, kind: PeriodKind, highest: float, periods: Limits) -> list[Isoline]:
    period = np.linspace(max(periods[0], 0.1), periods[1], 160)
    per_hs_squared = wave_power(
        1.0, period * climate.ratios.factor(kind, "te"), climate.depth, climate.density
    )
    lines = [Isoline(f"{power:,}", period, np.sqrt(power / per_hs_squared)) for power in _ISOLINE_POWERS]
    return [line for line in lines if 0.09 * highest < line.y[-1] < 0.97 * highest]


def diagram_summary(diagram: Diagram) -> str:
    when = "a year" if diagram.span.is_year else f"in {diagram.span.name}"
    text = f"In all, {figure(float(diagram.energy.sum()))} MWh/m {when}."
    if (core := diagram.core) is None:
        return text
    heights, periods = (f"{low:g}–{high:g}" for low, high in (core.hs_range, core.period_range))
    return (
        f"{text} The energy core, the fewest bins that hold 80 % of it, lies within Hs {heights} m and "
        f"{PERIOD_SYMBOLS[diagram.period_kind]} {periods} s, and takes {figure(core.time_pct)} % of the time."
    )

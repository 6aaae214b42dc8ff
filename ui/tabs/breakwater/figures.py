"""The Breakwater tab's charts."""

import math
from dataclasses import dataclass

import numpy as np

from engine.assessment import Assessment, assess
from engine.progress import Progress
from engine.project.project import Project, Settings
from engine.project.site import Site
from engine.report.site_tables import energy_steps
from engine.report.table import figure
from engine.resource.facing import best_facing, energy_by_facing
from engine.resource.months import YEAR
from engine.resource.roses import power_distribution, rose
from ui.tabs.figures import Item, caption, rose_classes
from widgets.charts.axes import Axis
from widgets.charts.bars import BarChart, Bars
from widgets.charts.rose import RoseChart
from widgets.charts.xy import Marker, Series, XYChart

_REACH_IN_MEANS = 10  # of the power axis; fixed by the site, so that it holds still under a drag


@dataclass(frozen=True)
class BreakwaterFigures:
    dial: RoseChart | None  # these two need directions
    curve: XYChart | None
    distribution: XYChart
    steps: BarChart
    best_facing: int | None
    threshold: float
    mean_onshore: float
    summary: str


def breakwater_figures(site: Site, settings: Settings) -> BreakwaterFigures:
    assessment = assess(site, (), settings)
    climate, exposure = assessment.climate, assessment.exposure
    best = best_facing(climate, site.breakwater)
    return BreakwaterFigures(
        _dial(assessment),
        _curve(assessment, best),
        _distribution(assessment),
        _steps(assessment),
        best,
        exposure.threshold,
        exposure.incidence.mean_onshore,
        _summary(assessment),
    )


def report_items(project: Project, site: Site, progress: Progress) -> list[Item]:
    figures = breakwater_figures(site, project.settings)
    charts = (figures.dial, figures.curve, figures.distribution, figures.steps)
    return [figures.summary, *(chart for chart in charts if chart is not None)]


def _dial(assessment: Assessment) -> RoseChart | None:
    if (directed := assessment.climate.with_directions()) is None:
        return None
    power, facing = rose(directed, "power", YEAR), assessment.exposure.facing
    wall = "no wall" if facing is None else f"wall facing {facing:g}°"
    return RoseChart(
        title=f"Wave power rose, {wall}",
        subtitle=caption(assessment.site.label, "% of energy, coming from"),
        shares=power.energy_pct,
        classes=rose_classes(power, "kW/m"),
        share_label="% of energy",
        facing=facing,
    )


def _curve(assessment: Assessment, best: int | None) -> XYChart | None:
    energy = energy_by_facing(assessment.climate, assessment.site.breakwater)
    if energy is None or best is None:
        return None
    markers = [Marker(f"best {best}°: {figure(float(energy[best]))}", best, colour="green", dashed=True)]
    if (facing := assessment.exposure.facing) is not None:
        markers.append(Marker(f"now {facing:g}°: {figure(assessment.exposure.exploitable.energy())}", facing))
    return XYChart(
        title="Exploitable energy against facing",
        subtitle=assessment.site.label,
        x=Axis("Facing (°)", (0, 360), step=45),
        y=Axis("MWh/m a year", (0, 1.45 * float(energy.max()) or 1.0)),
        series=[Series("", np.arange(360.0), energy)],
        markers=markers,
    )


def _distribution(assessment: Assessment) -> XYChart:
    exposure = assessment.exposure
    reach = float(f"{_REACH_IN_MEANS * assessment.climate.gross.mean():.1g}") or 1.0
    limited = math.isfinite(exposure.threshold)
    while limited and exposure.threshold > reach:
        reach *= 2
    shares = power_distribution(exposure.incidence, reach)
    label = f"threshold {figure(exposure.threshold)} kW/m"
    return XYChart(
        title="Wave power and the threshold",
        subtitle=caption(assessment.site.label, "the last bar holds all beyond it"),
        x=Axis(f"{'Wave power' if exposure.facing is None else 'Power facing the wall'} (kW/m)"),
        y=Axis("Share (%)"),
        series=[
            Series("of time", shares.edges, shares.time_pct, "sky", "steps"),
            Series("of energy", shares.edges, shares.energy_pct, "orange", "steps"),
        ],
        markers=[Marker("", exposure.threshold, until=reach), Marker(label, exposure.threshold)]
        if limited
        else [],
    )


def _steps(assessment: Assessment) -> BarChart:
    steps = energy_steps(assessment.climate, assessment.exposure)
    gross = steps["Gross"] or 1.0
    return BarChart(
        title="Where the energy goes",
        subtitle=caption(assessment.site.label, *assessment.notes),
        categories=[f"{name}, {energy / gross:.0%}".replace("%", " %") for name, energy in steps.items()],
        bars=[Bars("", list(steps.values()))],
        value_label="MWh/m a year",
        category_label="Step",
        lying=True,
    )


def _summary(assessment: Assessment) -> str:
    exposure, sentences = assessment.exposure, []
    if exposure.facing is not None:
        sentences.append(
            f"Waves head away from the wall {100 * exposure.incidence.offshore_share:.1f} % of the time."
        )
    if math.isfinite(exposure.threshold):
        fate = "count as the threshold" if exposure.breakwater.over_threshold == "cap" else "give nothing"
        sentences.append(
            f"The threshold is {figure(exposure.threshold)} kW/m. "
            f"Seas pass it {figure(100 * exposure.over_share)} % of the time, and {fate}."
        )
    return " ".join([*sentences, *(note.text for note in assessment.notes if note.topic == "breakwater")])

"""The ranking as the tab shows it."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from engine.assessment import assess
from engine.devices.performance import Yield
from engine.devices.ranking import MEASURES, rank, table_of
from engine.errors import InputError
from engine.progress import Progress
from engine.project.project import Project
from engine.project.site import Site
from engine.report.table import Table
from engine.resource.months import Span
from ui.tabs.devices.figures import ranking_chart
from widgets.charts.bars import BarChart

_LONGEST_REASONS = 135  # letters: two lines
_ALWAYS_IN_VIEW = ("energy", "mean_power", "capacity_factor", "capture_width", "outside_time")


@dataclass(frozen=True)
class Standings:
    ids: list[str]  # of the table's rows and the chart's bars
    table: Table
    chart: BarChart | str  # or why there is none
    greyed: str = ""
    yields: Mapping[str, Yield] = field(default_factory=dict)


def standings(project: Project, site: Site | None, by: str, span: Span, progress: Progress) -> Standings:
    """Where nothing can be ranked, the devices are still listed, so that they can be edited."""
    if site is None:
        return _unranked(project, "Add a wave file (File ▸ Add wave files…) to rank these devices.")
    try:
        assessment = assess(site, project.devices, project.settings, progress)
        assessment.climate.within(span)
    except InputError as error:
        return _unranked(project, str(error))
    ranking, currency = rank(assessment.yields, by, span), project.comparison.currency
    chart: BarChart | str = ranking_chart(
        site, project.settings, ranking, assessment.notes, by, span, currency
    )
    if not any(math.isfinite(row.values[by]) for row in ranking):
        chart = f"“{MEASURES[by].label}” is not known here for any device. {MEASURES[by].meaning}"
    reasons: dict[str, list[str]] = {}
    for row in ranking:
        if row.result.unsuited:
            reasons.setdefault(row.result.unsuited, []).append(row.result.device.name)
    greyed = "; ".join(
        f"{', '.join(names)} {reason if len(names) == 1 else reason.replace('needs', 'need')}"
        for reason, names in reasons.items()
    )
    if len(greyed) > _LONGEST_REASONS:
        greyed = "those that the depth does not suit. Select one to see what it needs"
    return Standings(
        [row.result.device.id for row in ranking],
        replace(table_of(ranking, by, span, currency, first=(by, *_ALWAYS_IN_VIEW)), marked=frozenset()),
        chart,
        f"Greyed at {site.depth:g} m: {greyed}." if greyed else "",
        {each.device.id: each for each in assessment.yields},
    )


def _unranked(project: Project, reason: str) -> Standings:
    rows = [[device.label, device.rating] for device in project.devices]
    return Standings(
        [device.id for device in project.devices], Table("Devices", ["Device", "Rating (kW)"], rows), reason
    )

"""The Diagrams tab's roses, months and years, and its part of the report."""

from dataclasses import replace

import numpy as np

from engine.assessment import Assessment, assess
from engine.progress import Progress
from engine.project.project import Project
from engine.project.site import Site
from engine.report.table import figure
from engine.resource.averages import LEAST_YEAR_COVERAGE, Averages
from engine.resource.months import MONTH_LABELS, YEAR, Span
from engine.resource.roses import RoseQuantity, rose
from engine.waves.constants import HOURS_PER_YEAR
from ui.tabs.diagrams.bin_charts import DiagramChoice, Shown, bin_chart, diagram_of, diagram_summary
from ui.tabs.figures import Item, caption, rose_classes
from widgets.charts.bars import BarChart, Bars
from widgets.charts.rose import RoseChart

_ROSES: dict[RoseQuantity, tuple[str, str]] = {
    "hs": ("Hs", "m"),
    "te": ("Te", "s"),
    "power": ("Power", "kW/m"),
}
_REPORTED: tuple[Shown, ...] = ("occurrence_pct", "mean_power", "energy", "combined")


def rose_charts(assessment: Assessment, span: Span) -> list[RoseChart]:
    """None where the site has no directions."""
    if (directed := assessment.climate.with_directions()) is None:
        return []
    charts = []
    for quantity, (name, unit) in _ROSES.items():
        petals, share = rose(directed, quantity, span), "% of energy" if quantity == "power" else "% of time"
        charts.append(
            RoseChart(
                title=f"{name} rose, {span.name}",
                subtitle=caption(assessment.site.label, f"{share}, coming from"),
                shares=petals.energy_pct if quantity == "power" else petals.time_pct,
                classes=rose_classes(petals, unit),
                share_label=share,
            )
        )
    return charts


def calendar_charts(assessment: Assessment) -> list[BarChart]:
    """Energy by month and by year. None for a scatter table."""
    if assessment.climate.calendar is None:
        return []
    gross, exploitable = assessment.climate.gross, assessment.exposure.exploitable
    years = gross.yearly().year
    by_month = BarChart(
        title="Energy by month",
        subtitle=caption(
            assessment.site.label,
            f"gross: COV {figure(gross.cov())}, SV {figure(gross.sv)}, MV {figure(gross.mv)}",
            *assessment.notes,
        ),
        categories=MONTH_LABELS,
        bars=[
            Bars("Gross", gross.monthly_energy(), "blue"),
            Bars("Exploitable", exploitable.monthly_energy(), "orange"),
        ],
        value_label="MWh/m a month",
        category_label="Month",
    )
    every_year = np.arange(years[0], years[-1] + 1)
    by_year = BarChart(
        title="Energy by year",
        subtitle=caption(assessment.site.label, f"gross: IAV {figure(gross.iav)}"),
        categories=[str(year) for year in every_year],
        bars=[
            _year_bars("Gross", gross, every_year, "blue"),
            _year_bars("Exploitable", exploitable, every_year, "orange"),
        ],
        value_label="MWh/m a year",
        category_label="Year",
        muted_label=f"Under {100 * LEAST_YEAR_COVERAGE:.0f} % covered, stretched to a year",
    )
    return [by_month, by_year]


def _year_bars(label: str, power: Averages, every_year: np.ndarray, colour: str) -> Bars:
    yearly, energy = power.yearly(), np.full(len(every_year), np.nan)
    places = yearly.year - every_year[0]
    energy[places] = yearly.mean * HOURS_PER_YEAR / 1000.0
    return Bars(label, energy, colour, frozenset(places[~yearly.full].tolist()))


def report_items(project: Project, site: Site, progress: Progress) -> list[Item]:
    assessment, items = assess(site, (), project.settings), list[Item | None]()
    for choice, shown in ((DiagramChoice(), _REPORTED), (DiagramChoice(exploitable=True), _REPORTED[-1:])):
        progress(0.5 * choice.exploitable, f"Diagrams of {site.label}")
        diagram = diagram_of(assessment, project.settings, choice)
        items.append(
            f"{'Exploitable' if choice.exploitable else 'Gross'} resource. {diagram_summary(diagram)}"
        )
        items += [bin_chart(assessment, diagram, replace(choice, shown=each)) for each in shown]
    items += [*rose_charts(assessment, YEAR), *calendar_charts(assessment)]
    return [item for item in items if item is not None]

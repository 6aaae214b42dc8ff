"""A site's figures as tables."""

from engine.assessment import SITE_FIGURES, Assessment
from engine.report.table import Table
from engine.resource.breakwater import Exposure
from engine.resource.climate import Climate
from engine.waves.constants import HOURS_PER_YEAR


def figures_table(assessment: Assessment) -> Table:
    rows = [
        (SITE_FIGURES[key][0], value, SITE_FIGURES[key][1]) for key, value in assessment.figures().items()
    ]
    return Table(assessment.site.label, ("Figure", "Value", "Unit"), rows)


def energy_steps(climate: Climate, exposure: Exposure) -> dict[str, float]:
    """MWh/m a year at each step from the open sea to what can be used."""
    steps = {"Gross": climate.gross.energy()}
    if exposure.climate is not climate:
        steps["With a direction"] = exposure.climate.gross.energy()
    if exposure.facing is not None:
        steps["Facing the wall"] = exposure.incidence.mean * HOURS_PER_YEAR / 1000.0
    return steps | {"Exploitable": exposure.exploitable.energy()}

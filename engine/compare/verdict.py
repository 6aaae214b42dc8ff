"""The answer in a few sentences: the best pairs, and the best site."""

from collections.abc import Iterator
from dataclasses import dataclass

from engine.compare.cost import cost_of_energy, cost_unit
from engine.compare.pairs import Pair, pair_grid
from engine.compare.scores import Scores
from engine.compare.study import Study
from engine.report.table import figure
from engine.resource.months import YEAR, Span

_NOTABLE_PCT_OUTSIDE = 10.0


@dataclass(frozen=True, eq=False)
class Finding:
    question: str
    answer: str
    figure: str  # with its unit
    pair: Pair | None = None

    def __str__(self) -> str:
        return f"{self.question}: {self.answer}, {self.figure}"


def best_pairs(study: Study, span: Span = YEAR) -> tuple[Finding, ...]:
    """By energy, by capacity factor and, where costs were entered, by cost of energy."""
    findings = []
    within = "a year" if span.is_year else f"in {span.name.partition(' ')[0].lower()}"
    if pair := pair_grid(study, "energy", span).best:
        findings.append(
            Finding("Most energy", pair.name, f"{figure(pair.result.energy(span))} MWh {within}", pair)
        )
    if pair := pair_grid(study, "capacity_factor", span).best:
        value = figure(pair.result.capacity_factor_pct(span))
        findings.append(Finding("Highest capacity factor", pair.name, f"{value} %", pair))
    if pair := pair_grid(study, "cost", span).best:
        value = f"{figure(cost_of_energy(pair.result))} {cost_unit(study.project.comparison.currency)}"
        costed = [device.costs is not None for device in study.project.devices]
        among = "" if all(costed) else f" ({sum(costed)} of {len(costed)} devices have costs)"
        findings.append(Finding(f"Lowest cost of energy{among}", pair.name, value, pair))
    return tuple(findings)


def best_site(scores: Scores) -> tuple[Finding, ...]:
    """Nothing where there is no other site to beat."""
    if len(scores.candidates) < 2:
        return ()
    total = figure(float(scores.totals[0]))
    return (Finding("Best-scoring site", scores.candidates[0].label, f"{total} points of 100"),)


def pair_cautions(pair: Pair) -> Iterator[str]:
    """What must be known before a winning pair's figure is relied on."""
    result, assessment = pair.result, pair.candidate.assessment
    device, site = result.device, pair.candidate.site.label
    if device.mounting == "breakwater" and assessment.exposure.facing is None:
        yield f"{device.name} is built into a breakwater, but {site} has no facing, so all directions count."
    if (outside := result.outside_energy_pct()) >= _NOTABLE_PCT_OUTSIDE:
        yield f"{pair.name}: {figure(outside)} % of the wave energy falls outside the device's matrix."
    if device.pneumatic and device.turbine_efficiency is None:
        yield f"The figures for {device.name} are air power in the chamber, not electricity."

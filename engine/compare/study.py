"""Every site of a project assessed on the same footing."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from engine.assessment import Assessment, assess
from engine.compare.common_period import CommonPeriod, common_period
from engine.compare.extremes import Extremes, fit_extremes
from engine.compare.indicators import DESIGN_RETURN_PERIOD, Range, breakwater_figures, sea_state_figures
from engine.errors import InputError
from engine.notes import Note
from engine.progress import Progress, part, silent
from engine.project.project import Project
from engine.project.site import Site
from engine.region.zones import zones_of_sites
from engine.resource.climate import Climate, site_climate
from engine.resource.weights import thin_months

PART_YEAR = "part year"
IN_A_ZONE = "in an exclusion zone"


@dataclass(frozen=True, eq=False)
class Candidate:
    site: Site  # as the project has it
    assessment: Assessment  # over the common period, where that is chosen
    figures: Mapping[str, float | Range]
    survival: Extremes | str  # always of the whole record; or why there is no fit
    flag: str = ""  # a few words to show with the name
    eligible: bool = True  # to be scored, and named as the best
    zones: tuple[str, ...] = ()  # the exclusion zones that it lies in

    @property
    def label(self) -> str:
        return f"{self.site.label} ({self.flag})" if self.flag else self.site.label

    def figure(self, key: str) -> float:
        return float(self.figures.get(key, math.nan))


@dataclass(frozen=True, eq=False)
class Study:
    project: Project
    candidates: tuple[Candidate, ...]
    refused: tuple[str, ...]  # why each other site cannot be assessed
    common: CommonPeriod | None

    @property
    def on_common_period(self) -> bool:
        return bool(self.project.comparison.common_period and self.common and self.common.cuts)

    @property
    def notes(self) -> tuple[Note, ...]:
        """What makes the comparison less than even. Each site's own assumptions are in its assessment."""
        left_out = (Note("power", "site left out", reason) for reason in self.refused)
        return (*self._period_notes(), *left_out, *self._site_notes())

    def _period_notes(self) -> Iterator[Note]:
        if self.common is None:
            return
        if self.on_common_period:
            text = f"Sites are compared over their common period, {self.common.label}."
            yield Note("year", "common period", f"{text} Return levels use each site's whole record.")
        elif self.common.records_differ:
            shared = (
                f"Their common period is {self.common.label}."
                if self.common.cuts
                else "No time is common to all."
            )
            text = "The sites cover different years, so some of the difference between them is weather."
            yield Note("year", "different years", f"{text} {shared}")

    def _site_notes(self) -> Iterator[Note]:
        for each in self.candidates:
            if each.zones:
                text = f"{each.site.label} is inside {', '.join(each.zones)}"
                yield Note("power", IN_A_ZONE, f"{text}, so it is neither scored nor named as best.")
        if (region := self.project.region) and region.zones:
            unplaced = (each for each in self.candidates if None in (each.site.latitude, each.site.longitude))
            if names := _names(unplaced):
                yield Note("power", "no position", f"No position, so not checked against the zones: {names}.")
        if partial := [each for each in self.candidates if each.flag == PART_YEAR]:
            outcome = "not annual figures" if partial[0].eligible else "neither scored nor named as best"
            yield Note("year", PART_YEAR, f"Not a whole year of data, so {outcome}: {_names(partial)}.")
        if names := _names(each for each in self.candidates if each.site.depth is None):
            text = f"No depth is set, so power is for deep water and every device counts as suited: {names}."
            yield Note("power", "no depth", text)
        if names := _names(each for each in self.candidates if each.site.states.bins is not None):
            text = "A scatter table has no winter or years, and its highest values are bin centres"
            yield Note("year", "scatter table", f"{text}: {names}.")
        walls = [each.assessment.exposure for each in self.candidates]
        if len({(wall.facing is None, replace(wall.breakwater, facing=None)) for wall in walls}) > 1:
            text = "Exploitable energy is not like for like: thresholds differ, or some sites lack a facing."
            yield Note("breakwater", "breakwaters differ", text)


def _names(candidates: Iterable[Candidate]) -> str:
    return listed([each.site.label for each in candidates])


def listed(names: Sequence[str], most: int = 6) -> str:
    return ", ".join(names[:most]) + (f" and {len(names) - most} more" if len(names) > most else "")


def compare_sites(project: Project, progress: Progress = silent) -> Study:
    """A site that cannot be assessed is left out, with the reason."""
    climates: dict[Site, Climate] = {}
    refused = []
    for number, site in enumerate(project.sites):
        progress(0.2 * number / len(project.sites), f"Assessing {site.label}")
        try:
            climates[site] = site_climate(site, project.settings)
        except InputError as error:
            refused.append(str(error))
    common = common_period(list(climates.values()))
    candidates = []
    for number, (site, whole) in enumerate(climates.items()):
        step = part(progress, 0.2 + 0.8 * number / len(climates), 0.2 + 0.8 * (number + 1) / len(climates))
        compared = common.applied_to(site) if common and project.comparison.common_period else site
        try:
            assessment = assess(compared, project.devices, project.settings, step)
            candidates.append(_candidate(project, site, whole, assessment))
        except InputError as error:
            refused.append(str(error) if site.label in str(error) else f"{site.label}: {error}")
    return Study(project, _with_eligibility(project, candidates), tuple(refused), common)


def _candidate(project: Project, site: Site, whole: Climate, assessment: Assessment) -> Candidate:
    settings, comparison, climate = project.settings, project.comparison, assessment.climate
    figures = {
        **sea_state_figures(climate),
        **breakwater_figures(climate, site.breakwater, settings.hs_bin, settings.period_bin),
    }
    survival: Extremes | str
    try:
        survival = fit_extremes(whole, comparison.storm_percentile, comparison.storm_gap_hours)
        figures["design_hs"] = float(survival.levels((DESIGN_RETURN_PERIOD,)).hs[0])
    except InputError as error:
        survival = str(error)
    calendar = assessment.exposure.climate.calendar
    flag = PART_YEAR if calendar is not None and thin_months(calendar) else ""
    return Candidate(site, assessment, figures, survival, flag)


def _with_eligibility(project: Project, candidates: Sequence[Candidate]) -> tuple[Candidate, ...]:
    """One stormy month would beat any whole year, so part years compete only where there is nothing else."""
    zones = zones_of_sites(project)
    candidates = [
        replace(each, flag=IN_A_ZONE, zones=zones[each.site.id]) if each.site.id in zones else each
        for each in candidates
    ]
    admitted = "" if any(not each.flag for each in candidates) else PART_YEAR
    return tuple(replace(each, eligible=each.flag == admitted) for each in candidates)

"""The hindcast behind the maps, and what was assumed of it, in words."""

from collections.abc import Iterator

import numpy as np

from engine.arrays import Floats, Mask
from engine.project.project import Project
from engine.region.hindcast import Hindcast
from engine.region.tally import Means
from engine.resource.settings import Breakwater
from engine.resource.weights import LEAST_MONTH_HOURS
from engine.waves.constants import HOURS_PER_YEAR
from engine.waves.periods import PERIOD_KINDS, PERIOD_SYMBOLS, PeriodKind, PeriodRatios


def summary(hindcast: Hindcast, sea: Mask) -> str:
    files, time = hindcast.files, hindcast.time.astype("datetime64[D]")
    name = files[0].name if len(files) == 1 else f"{len(files):,} files in {files[0].resolve().parent.name}"
    days = " to ".join(map(str, dict.fromkeys((time[0], time[-1]))))
    span = f"{len(time):,} times, {days}" if len(time) > 1 else "one sea state"
    return f"{name}: {np.count_nonzero(sea):,} sea cells, {span}"


def remarks(hindcast: Hindcast, project: Project, sea_depths: Floats) -> Iterator[str]:
    """For under a map's title."""
    if (unknown := np.isnan(sea_depths)).any():
        yield "deep water" if unknown.all() else "deep water where no depth is known"
    elif not np.ptp(sea_depths):
        yield f"{sea_depths[0]:g} m deep"
    for kind, source, _ in _conversions(hindcast, project):
        yield f"{PERIOD_SYMBOLS[kind]} from {PERIOD_SYMBOLS[source]}"


def hindcast_notes(
    hindcast: Hindcast, project: Project, means: Means, sea: Mask, depth: Floats
) -> Iterator[str]:
    def share(cells: Mask) -> str:
        count, total = np.count_nonzero(cells & sea), np.count_nonzero(sea)
        return "" if not count else "any cell" if count == total else f"{count:,} of {total:,} sea cells"

    if any(source.synthetic for source in hindcast.sources):
        yield "This hindcast is synthetic. It describes no real place."
    if cells := share(np.isnan(depth)):
        yield f"No depth is known for {cells}: power there is for deep water, and no device is ruled out."
    yield from _year_notes(hindcast, means, sea)
    if cells := share(means.records < 0.95 * len(hindcast.time)):
        cells = cells.replace("any", "every")
        yield f"Over 5 % of the times are missing in {cells}. Gaps, such as ice, are not counted as calm."
    if hindcast.grid.geographic and len(hindcast.time) > 1 and (hindcast.grid.north[sea.ravel()] < 0).any():
        yield "Winter means October to March, which is summer south of the equator."
    for kind, source, always in _conversions(hindcast, project):
        formula = f"{PeriodRatios().factor(source, kind):.4g} × {PERIOD_SYMBOLS[source]}"
        where = "the data" if always else "some of the files"
        yield f"{PERIOD_SYMBOLS[kind]} is not in {where}, and is taken as {formula}."
    if names := [device.label for device in project.devices if device.unit != "kW"]:
        factor = Breakwater().threshold_factor
        rule = f"waves from all sides count, up to {factor:g} × the mean power"
        yield f"{', '.join(names)}: as at a new site, {rule}."
    if repeats := sum(len(each.time) for each in hindcast.sources if "hs" in each.quantities) - len(
        hindcast.time
    ):
        yield f"{repeats:,} times are repeated or unreadable. Of repeats, the first with an Hs is used."
    if skipped := hindcast.skipped:
        yield f"Passed over, with no grid of waves: {', '.join(skipped[:5])}{', …' * (len(skipped) > 5)}."
    yield from dict.fromkeys(note for source in hindcast.sources for note in source.notes)


def _year_notes(hindcast: Hindcast, means: Means, sea: Mask) -> Iterator[str]:
    if len(hindcast.time) == 1:
        yield "Not annual figures: this is one sea state, and yields stretch it over a year."
        return
    if (thin := means.part_year[sea]).any():
        where = "" if thin.all() else f" in {np.count_nonzero(thin):,} of {thin.size:,} sea cells"
        yield (
            f"Not annual figures{where}: some months have under {LEAST_MONTH_HOURS:.0f} h of data. "
            "The mean of the data is stretched over a year."
        )
    if (years := means.hours[sea].max() / HOURS_PER_YEAR) < 9.95:
        days = f"{years * 365.25:.3g}"
        length = f"{years:.1f} years" if years >= 0.95 else f"{days} day{'s' * (days != '1')}"
        yield f"Only {length} of data: annual figures want 10 years."


def _conversions(hindcast: Hindcast, project: Project) -> Iterator[tuple[PeriodKind, PeriodKind, bool]]:
    """Each period that the files lack at some time, what it is taken from, and whether they always do."""
    times = {
        kind: np.concatenate([hindcast.time[:0], *(s.time for s in hindcast.sources if kind in s.quantities)])
        for kind in PERIOD_KINDS
    }
    for kind in PERIOD_KINDS:
        if kind != "te" and all(device.period_kind != kind for device in project.devices):
            continue
        lacking = hindcast.time[~np.isin(hindcast.time, times[kind])]
        source = next((other for other in PERIOD_KINDS if np.isin(lacking, times[other]).any()), None)
        if source:
            yield kind, source, len(lacking) == len(hindcast.time)

"""The time that every site's record covers, so that a stormy decade is not set against a calm one."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import reduce

import numpy as np

from engine.arrays import Indices
from engine.project.site import Site
from engine.resource.climate import Climate
from engine.resource.months import MONTH_LABELS, Calendar
from engine.resource.settings import Exclusion

OUTSIDE = "outside the common period"
_TOLERATED_SHARE_OUTSIDE = 0.05
_FOR_EVER = 2**60  # s


@dataclass(frozen=True)
class CommonPeriod:
    label: str  # empty where the sites share no time
    cuts: tuple[Exclusion, ...]
    records_differ: bool  # enough for the comparison to be unfair

    def applied_to(self, site: Site) -> Site:
        return site if site.states.time is None else replace(site, exclusions=site.exclusions + self.cuts)


def period_label(climate: Climate) -> str:
    """The first and last month of a record."""
    if climate.calendar is None:
        return "no dates"
    return _label(_month_numbers(climate.calendar))


def common_period(climates: Sequence[Climate]) -> CommonPeriod | None:
    """From the latest start to the earliest end, less the months in which some site has no record.

    None with fewer than two sites that have dates.
    """
    dated = [(each.calendar, _seconds(each)) for each in climates if each.calendar is not None]
    if len(dated) < 2:
        return None
    months = reduce(np.intersect1d, (_month_numbers(calendar) for calendar, _ in dated))
    first, last = max(int(time[0]) for _, time in dated), min(int(time[-1]) for _, time in dated)
    if not len(months) or first > last:
        return CommonPeriod("", (), True)
    breaks = np.flatnonzero(np.diff(months) > 1)
    starts = np.maximum(_month_start(months[np.append(0, breaks + 1)]), first)
    ends = np.minimum(_month_start(months[np.append(breaks, -1)] + 1) - 1, last)
    kept = [
        np.sum(np.searchsorted(time, ends + 1) - np.searchsorted(time, starts)) / len(time)
        for _, time in dated
    ]
    if min(kept) == 0:
        return CommonPeriod("", (), True)
    gaps = zip([-_FOR_EVER, *(ends + 1).tolist()], [*(starts - 1).tolist(), _FOR_EVER], strict=True)
    missing = int(months[-1] - months[0] + 1 - len(months))
    label = _label(months) + (f", less {missing} month{'s' * (missing > 1)}" if missing else "")
    cuts = tuple(Exclusion(start, end, OUTSIDE) for start, end in gaps)
    return CommonPeriod(label, cuts, bool(min(kept) < 1.0 - _TOLERATED_SHARE_OUTSIDE))


def _seconds(climate: Climate) -> Indices:
    assert climate.states.time is not None
    return climate.states.time.astype("datetime64[s]", copy=False).view(np.int64)


def _month_numbers(calendar: Calendar) -> Indices:
    """Counted from January 1970."""
    return (calendar.year - 1970) * 12 + calendar.month


def _month_start(numbers: Indices) -> Indices:
    return numbers.astype("datetime64[M]").astype("datetime64[s]").view(np.int64)


def _label(months: Indices) -> str:
    ends = (f"{MONTH_LABELS[number % 12]} {1970 + number // 12}" for number in months[[0, -1]])
    return " – ".join(dict.fromkeys(ends))

"""Parts of the year, and which records fall in each month."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from engine.arrays import Floats, Indices, Times

MONTH_NAMES = (
    *("January", "February", "March", "April", "May", "June"),
    *("July", "August", "September", "October", "November", "December"),
)
MONTH_LABELS = tuple(name[:3] for name in MONTH_NAMES)
MONTH_HOURS = 24.0 * np.array([31, 28.25, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31])

LONGEST_STEP_HOURS = 24.0


@dataclass(frozen=True)
class Span:
    """A part of the mean year. Months are numbered from 0."""

    name: str
    months: tuple[int, ...]

    @property
    def hours(self) -> float:
        return float(MONTH_HOURS[list(self.months)].sum())

    @property
    def is_year(self) -> bool:
        return len(self.months) == 12


YEAR = Span("Year", tuple(range(12)))
WINTER = Span("Winter (Oct–Mar)", (9, 10, 11, 0, 1, 2))
SUMMER = Span("Summer (Apr–Sep)", (3, 4, 5, 6, 7, 8))
SEASONS = (
    Span("Dec–Feb", (11, 0, 1)),
    Span("Mar–May", (2, 3, 4)),
    Span("Jun–Aug", (5, 6, 7)),
    Span("Sep–Nov", (8, 9, 10)),
)
MONTHS = tuple(Span(name, (number,)) for number, name in enumerate(MONTH_NAMES))
SPANS = (YEAR, WINTER, SUMMER, *SEASONS, *MONTHS)


@dataclass(frozen=True, eq=False)
class Calendar:
    """A sorted series cut into runs, one for each month of each year that has records."""

    starts: Indices
    counts: Indices
    year: Indices
    month: Indices
    step_hours: Floats  # the time that each record of the run stands for
    length_hours: Floats  # of that month in that year

    @property
    def hours(self) -> Floats:
        """The time that each run stands for."""
        return self.counts * self.step_hours

    @property
    def covered_hours(self) -> Floats:
        return np.minimum(self.hours, self.length_hours)

    def sums(self, values: Floats) -> Floats:
        """The sum of a value for each record, over each run."""
        return np.add.reduceat(values, self.starts)

    def by_month(self, run_values: Floats) -> Floats:
        """The sum of a value for each run, over each of the twelve months."""
        return np.bincount(self.month, run_values, minlength=12).astype(float)

    def spread(self, run_values: np.ndarray) -> np.ndarray:
        """A value for each run, repeated for each of its records."""
        return np.repeat(run_values, self.counts)

    def runs(self) -> Iterator[slice]:
        return (slice(start, start + count) for start, count in zip(self.starts, self.counts, strict=True))


def length_in_words(years: float) -> str:
    if years >= 0.95:
        return f"{years:.1f} years"
    return f"{years * 365.25:.3g} days" if years * 365.25 >= 2 else f"{years * 365.25 * 24:.3g} h"


def make_calendar(time: Times) -> Calendar:
    seconds = time.astype("datetime64[s]", copy=False).view(np.int64)
    months = np.arange(time[0].astype("datetime64[M]"), time[-1].astype("datetime64[M]") + 2)
    month_starts = months.astype("datetime64[s]").view(np.int64)
    bounds = np.searchsorted(seconds, month_starts)
    counts = np.diff(bounds)
    used = counts > 0
    starts, counts, number = bounds[:-1][used], counts[used], months[:-1][used].astype(np.int64)
    return Calendar(
        starts=starts,
        counts=counts,
        year=1970 + number // 12,
        month=number % 12,
        step_hours=np.minimum(_median_steps(seconds, starts, counts) / 3600.0, LONGEST_STEP_HOURS),
        length_hours=np.diff(month_starts)[used] / 3600.0,
    )


def _median_steps(seconds: Indices, starts: Indices, counts: Indices) -> Floats:
    """Each run's median step to the next record, in seconds."""
    if len(seconds) == 1:
        return np.array([3600.0])
    steps = np.diff(seconds)
    steps = np.append(steps, steps[-1])
    medians = np.minimum.reduceat(steps, starts).astype(float)
    for run in np.flatnonzero(np.maximum.reduceat(steps, starts) != medians):
        medians[run] = np.median(steps[starts[run] : starts[run] + counts[run]])
    return medians

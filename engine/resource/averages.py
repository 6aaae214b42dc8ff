"""Weighted means of one quantity over the year and its parts, and its variability (Anastas §4.2.6)."""

import math
from dataclasses import dataclass

import numpy as np

from engine.arrays import Floats, Indices
from engine.resource.months import MONTH_HOURS, MONTHS, SEASONS, YEAR, Calendar, Span
from engine.waves.constants import HOURS_PER_YEAR

LEAST_YEAR_COVERAGE = 0.8
_LEAST_YEARS_FOR_IAV = 3
_OCTOBER = 9


def ratio(numerator: float, denominator: float | None) -> float:
    """A quotient that is unknown (NaN), not an error, when there is nothing to divide by."""
    return float(numerator) / float(denominator) if denominator else math.nan


@dataclass(frozen=True, eq=False)
class Yearly:
    year: Indices  # in which it starts
    mean: Floats
    coverage: Floats  # 0-1

    @property
    def full(self) -> np.ndarray:
        return (self.coverage >= LEAST_YEAR_COVERAGE) & ~np.isnan(self.mean)


@dataclass(frozen=True, eq=False)
class Averages:
    """What cannot be known, such as a month with no records or any month of a scatter table, is NaN."""

    calendar: Calendar | None
    weights: Floats  # these three hold one sum for each run of the calendar
    sums: Floats
    squares: Floats

    def _mean_of(self, sums: Floats, span: Span) -> float:
        if span.is_year:
            return ratio(sums.sum(), self.weights.sum())
        if self.calendar is None:
            return math.nan
        months = list(span.months)
        by_month = self.calendar.by_month
        return ratio(by_month(sums)[months].sum(), by_month(self.weights)[months].sum())

    def mean(self, span: Span = YEAR) -> float:
        return self._mean_of(self.sums, span)

    def deviation(self, span: Span = YEAR) -> float:
        variance = self._mean_of(self.squares, span) - self.mean(span) ** 2
        return 0.0 if variance < 0 else math.sqrt(variance)

    def cov(self, span: Span = YEAR) -> float:
        return ratio(self.deviation(span), self.mean(span))

    def energy(self, span: Span = YEAR) -> float:
        """For a power in kW, the MWh of that part of a mean year."""
        return self.mean(span) * span.hours / 1000.0

    def monthly(self) -> Floats:
        return np.array([self.mean(month) for month in MONTHS])

    def monthly_energy(self) -> Floats:
        return self.monthly() * MONTH_HOURS / 1000.0

    def yearly(self, first_month: int = 0) -> Yearly:
        """The mean of each year that has records, a year starting in `first_month`."""
        if self.calendar is None:
            return Yearly(np.empty(0, int), np.empty(0), np.empty(0))
        years, which = np.unique(
            self.calendar.year - (self.calendar.month < first_month), return_inverse=True
        )
        weights = np.bincount(which, self.weights)
        means = np.bincount(which, self.sums) / np.where(weights > 0, weights, np.nan)
        covered = np.bincount(which, self.calendar.covered_hours)
        return Yearly(years, means, np.minimum(covered / HOURS_PER_YEAR, 1.0))

    @property
    def sv(self) -> float:
        """Seasonal variability: the range of the four seasons' means over the mean."""
        return ratio(float(np.ptp([self.mean(season) for season in SEASONS])), self.mean())

    @property
    def mv(self) -> float:
        """Monthly variability: the range of the twelve months' means over the mean."""
        return ratio(float(np.ptp(self.monthly())), self.mean())

    @property
    def iav(self) -> float:
        """Inter-annual variability: the deviation of the October-September years' means over the mean."""
        years = self.yearly(_OCTOBER)
        means = years.mean[years.full]
        return ratio(means.std(), self.mean()) if len(means) >= _LEAST_YEARS_FOR_IAV else math.nan


def average(values: Floats, weights: Floats, calendar: Calendar | None) -> Averages:
    def sums(each: Floats) -> Floats:
        return each.sum(keepdims=True) if calendar is None else calendar.sums(each)

    weighted = values * weights
    first = sums(weighted)
    weighted *= values
    return Averages(calendar, sums(weights), first, sums(weighted))


def weighted_quantiles(values: Floats, weights: Floats, fractions: Floats) -> Floats:
    """The least value that at least each fraction of the weight does not exceed."""
    order = np.argsort(values)
    cumulative = np.cumsum(weights[order])
    reached = np.searchsorted(cumulative, np.asarray(fractions) * cumulative[-1] * (1 - 1e-12))
    return values[order[np.minimum(reached, len(order) - 1)]]

"""Return levels of Hs, from declustered peaks over a threshold."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from engine.arrays import Floats, Indices, Times
from engine.compare.pareto_tail import Tail, fit_tail
from engine.errors import InputError
from engine.memo import memo
from engine.resource.averages import weighted_quantiles
from engine.resource.climate import Climate
from engine.resource.months import MONTH_HOURS, MONTH_NAMES, length_in_words
from engine.resource.weights import record_weights
from engine.waves.constants import HOURS_PER_YEAR

RETURN_PERIODS = (10, 50, 100)  # years
LEAST_YEARS = 5
LEAST_STORMS = 20
_LEAST_YEARS_OF_EACH_MONTH = 3
_LONGEST_EXTRAPOLATION = 4  # times the length of the record
_BREAKING_HS_PER_DEPTH = 0.6
_LONGEST_STEP_HOURS = 3


class Levels(NamedTuple):
    """Hs in m, and its 95 % confidence band."""

    hs: Floats
    low: Floats
    high: Floats


@dataclass(frozen=True, eq=False)
class Extremes:
    threshold: float  # m
    peaks: Floats  # m, highest first
    storms_a_year: float
    years: float  # of data, without the gaps
    tail: Tail
    cautions: tuple[str, ...] = ()

    def levels(self, return_periods: Floats | tuple[int, ...] = RETURN_PERIODS) -> Levels:
        """NaN for a period shorter than the time between storms."""
        storms = self.storms_a_year * np.asarray(return_periods, dtype=float)
        storms[storms < 1.0] = np.nan
        low, high = self.tail.band(storms)
        return Levels(self.threshold + self.tail.excess(storms), self.threshold + low, self.threshold + high)

    @property
    def peak_return_periods(self) -> Floats:
        """Where each peak is plotted, in years (Weibull's positions)."""
        count = len(self.peaks)
        return (count + 1) / np.arange(1, count + 1) / self.storms_a_year


def storm_peaks(time: Times, hs: Floats, threshold: float, gap_hours: float) -> Indices:
    """The highest record of each storm. A storm ends when more than the gap passes without an exceedance."""
    over = np.flatnonzero(hs > threshold)
    gaps = np.diff(time[over]) / np.timedelta64(1, "h")
    storms = np.split(over, np.flatnonzero(gaps > gap_hours) + 1) if len(over) else []
    return np.array([storm[np.argmax(hs[storm])] for storm in storms], dtype=np.intp)


@memo(2)
def fit_extremes(climate: Climate, percentile: float, gap_hours: float) -> Extremes:
    """The threshold is that percentile of Hs. Raises `InputError` where the record cannot support a fit."""
    calendar, time, hs = climate.calendar, climate.states.time, climate.hs
    if calendar is None or time is None:
        raise InputError("A scatter table has no dates, so its storms cannot be told apart.")
    years = float(calendar.covered_hours.sum() / HOURS_PER_YEAR)
    years_of_month = calendar.by_month(calendar.covered_hours) / MONTH_HOURS
    _check_length(years, years_of_month)
    # Always by time: with equal weights a densely sampled decade would set the threshold.
    weights = record_weights(calendar, "time")
    threshold = float(weighted_quantiles(hs, weights, np.array([percentile / 100.0]))[0])
    peaks = storm_peaks(time, hs, threshold, gap_hours)
    if len(peaks) < LEAST_STORMS:
        raise InputError(
            f"Only {len(peaks)} storms pass {threshold:.2f} m, and a fit needs {LEAST_STORMS}. "
            "Lower the storm threshold, or use a longer record."
        )
    tail = fit_tail(hs[peaks] - threshold)
    if tail is None:
        raise InputError(
            f"The storm peaks crowd against a ceiling near {hs.max():.2f} m, as they do where the depth "
            "limits the waves, so no tail can be fitted. Try another storm threshold."
        )
    # Month by month, so that a buoy that fails in winter does not seem to see fewer storms.
    months = time[peaks].astype("datetime64[M]").astype(np.int64) % 12
    rate = float(np.sum(1.0 / years_of_month[months]))
    fit = Extremes(threshold, np.sort(hs[peaks])[::-1], rate, years, tail)
    return replace(fit, cautions=tuple(_cautions(fit, climate, time)))


def _check_length(years: float, years_of_month: Floats) -> None:
    if years < LEAST_YEARS - 0.05:
        length = length_in_words(years)
        raise InputError(
            f"The record is too short: {length} of data, where {LEAST_YEARS} years is the least. "
            "A few winters say little about the worst storm in fifty."
        )
    thinnest = int(np.argmin(years_of_month))
    if years_of_month[thinnest] < _LEAST_YEARS_OF_EACH_MONTH - 0.05:
        raise InputError(
            f"{MONTH_NAMES[thinnest]} is covered {years_of_month[thinnest]:.1f} times over, where "
            f"{_LEAST_YEARS_OF_EACH_MONTH} is the least, so a season's storms may be missing."
        )


def _cautions(fit: Extremes, climate: Climate, time: Times) -> Iterator[str]:
    if beyond := [period for period in RETURN_PERIODS if period > _LONGEST_EXTRAPOLATION * fit.years]:
        yield (
            f"{beyond[0]} years is over {_LONGEST_EXTRAPOLATION} times the length of the record: "
            "use the band, not the single figure."
        )
    longest_level, _, top_of_band = (level[-1] for level in fit.levels())
    if top_of_band > 2.0 * longest_level:
        yield "A few exceptional storms leave the tail too uncertain to design on."
    if climate.depth is not None and longest_level > _BREAKING_HS_PER_DEPTH * climate.depth:
        yield f"In {climate.depth:g} m of water the largest of these seas would break; the fit ignores that."
    highest = int(np.argmax(climate.hs))
    if np.sort(climate.hs[max(highest - 1, 0) : highest + 2])[-2] < 0.5 * climate.hs[highest]:
        yield (
            f"The highest peak, {climate.hs[highest]:.2f} m on {time[highest].astype('datetime64[D]')}, is "
            "over twice its neighbours. If it is a spike, exclude it in the Data tab."
        )
    if climate.calendar and (step := float(np.median(climate.calendar.step_hours))) > _LONGEST_STEP_HOURS:
        yield f"Records are {step:.3g} h apart, so storm peaks are missed and the levels are low."

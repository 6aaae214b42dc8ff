"""Month by month: the mean, the deviation and percentiles of a site's sea states."""

import math
from collections.abc import Iterator

import numpy as np

from engine.arrays import Floats
from engine.assessment import Assessment
from engine.progress import Progress, silent
from engine.report.table import Cell, Table
from engine.resource.averages import average, weighted_quantiles
from engine.resource.climate import Climate
from engine.resource.months import MONTHS, YEAR

_PERCENTILES = (10, 50, 90)
_SPANS = (*MONTHS, YEAR)


def monthly_tables(assessment: Assessment, progress: Progress = silent) -> Iterator[Table]:
    """Wave power with Hs, then exploitable power with Te. Nothing for a scatter table."""
    climate, exposure = assessment.climate, assessment.exposure
    if climate.calendar is None:
        return
    pairs = {
        "Wave power and Hs by month": (
            ("Power", "kW/m", climate, climate.power, climate.weights),
            ("Hs", "m", climate, climate.hs, climate.weights),
        ),
        "Exploitable power and Te by month": (
            ("Exploitable", "kW/m", exposure.climate, exposure.power, exposure.weights),
            ("Te", "s", climate, climate.period("te"), climate.weights),
        ),
    }
    statistics = ("mean", "std. dev.", *(f"{each}th" for each in _PERCENTILES))
    for title, quantities in pairs.items():
        columns = ["Month"]
        rows: list[list[Cell]] = [[span.name] for span in _SPANS]
        for name, unit, records, values, weights in quantities:
            columns += [f"{name} {statistic} ({unit})" for statistic in statistics]
            for row, cells in zip(rows, _statistics(records, values, weights), strict=True):
                progress(0.0, f"Monthly figures of {assessment.site.label}")
                row += cells
        yield Table(f"{title}, with percentiles", columns, rows)


def _statistics(climate: Climate, values: Floats, weights: Floats) -> Iterator[list[float]]:
    averages = average(values, weights, climate.calendar)
    for span in _SPANS:
        if math.isnan(mean := averages.mean(span)):
            yield [math.nan] * (2 + len(_PERCENTILES))
            continue
        chosen = climate.within(span)
        levels = weighted_quantiles(values[chosen], weights[chosen], np.array(_PERCENTILES) / 100.0)
        yield [mean, averages.deviation(span), *levels.tolist()]

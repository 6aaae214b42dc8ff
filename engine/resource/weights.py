"""How much each record counts. Buoys fail in winter and archives change step, so equal weights are biased."""

import numpy as np

from engine.arrays import Floats
from engine.resource.months import MONTH_HOURS, Calendar
from engine.resource.settings import Weighting

LEAST_MONTH_HOURS = 240.0


def thin_months(calendar: Calendar) -> list[int]:
    """The calendar months with too little data, over all years, to stand for that month."""
    return np.flatnonzero(calendar.by_month(calendar.hours) < LEAST_MONTH_HOURS).tolist()


def record_weights(calendar: Calendar, weighting: Weighting) -> Floats:
    """Each record's share of time. They sum to 1."""
    if weighting == "records":
        per_record: Floats = np.ones(len(calendar.counts))
    elif thin_months(calendar):
        per_record = calendar.step_hours
    else:
        per_record = calendar.step_hours * (MONTH_HOURS / calendar.by_month(calendar.hours))[calendar.month]
    return calendar.spread(per_record / np.sum(per_record * calendar.counts))

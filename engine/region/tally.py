"""Weighted means of each cell from monthly sums, with the weights that the cell would have as a site.

A record stands for the median step to the cell's next record, over its month (`resource.months`). The
last step of a month ends in a later one, so each cell's latest month waits until its next record comes.
"""

from dataclasses import dataclass

import numpy as np

from engine.arrays import Floats, Indices, Mask
from engine.resource.months import LONGEST_STEP_HOURS as LONGEST_STEP_HOURS
from engine.resource.months import MONTH_HOURS, WINTER
from engine.resource.settings import Weighting
from engine.resource.weights import LEAST_MONTH_HOURS

_LONE_RECORD_SECONDS = 3600.0


@dataclass(frozen=True, eq=False)
class Run:
    """Consecutive times of one month of one year, summed for each cell."""

    month: int  # since January 1970
    seconds: Indices
    packed_valid: np.ndarray  # bits, times × cells: which records take part
    sums: Floats  # quantities × cells


@dataclass(frozen=True, eq=False)
class Means:
    year: Floats  # quantities × cells
    winter: Floats
    records: Indices
    hours: Floats  # that the records stand for
    part_year: Mask


class Tally:
    """Takes runs in time order. Its size does not depend on how many there are."""

    def __init__(self, quantities: int, cells: int, weighting: Weighting) -> None:
        self._weighting, self._cells = weighting, cells
        self._sums = np.zeros((12, quantities, cells))
        self._weights, self._hours = np.zeros((12, cells)), np.zeros((12, cells))
        self._records = np.zeros(cells, int)
        self._month, self._month_sums = 0, np.zeros((quantities, cells))
        self._month_times: list[tuple[Indices, np.ndarray]] = []
        # Each cell's waiting month.
        self._waiting_sums = np.zeros((quantities, cells))
        self._waiting_count, self._waiting_month = np.zeros(cells, int), np.zeros(cells, int)
        self._middle_steps = np.zeros((4, cells))
        self._last_time, self._last_step = np.zeros(cells), np.full(cells, _LONE_RECORD_SECONDS)

    def add(self, run: Run) -> None:
        if run.month != self._month:
            self._end_month()
        self._month = run.month
        self._month_sums += run.sums
        self._month_times.append((run.seconds, run.packed_valid))

    def means(self) -> Means:
        """Call once, after the last run."""
        self._end_month()
        self._settle(self._waiting_count > 0, self._last_step)
        part_year = self._hours.min(axis=0) < LEAST_MONTH_HOURS
        scale = np.ones((12, self._cells))
        if self._weighting == "time":
            scale[:, ~part_year] = MONTH_HOURS[:, None] / self._hours[:, ~part_year]

        def mean(months: Floats) -> Floats:
            weight = (self._weights * months).sum(axis=0)
            return np.einsum("mqc,mc->qc", self._sums, months) / np.where(weight > 0, weight, np.nan)

        winter = np.isin(np.arange(12), WINTER.months)[:, None]
        return Means(mean(scale), mean(scale * winter), self._records, self._hours.sum(axis=0), part_year)

    def _end_month(self) -> None:
        if not self._month_times:
            return
        seconds = np.concatenate([times for times, _ in self._month_times]).astype(float)
        packed = np.concatenate([bits for _, bits in self._month_times])
        count, first, last, last_step, middle = _spacing(seconds, packed, self._cells)
        present = count > 0
        follows = present & (self._waiting_count > 0)
        gap = first - self._last_time
        self._settle(follows, gap)
        np.copyto(self._last_step, gap, where=follows)
        np.copyto(self._last_step, last_step, where=count > 1)
        np.copyto(self._last_time, last, where=present)
        np.copyto(self._middle_steps, middle, where=present)
        np.copyto(self._waiting_sums, self._month_sums, where=present)
        np.copyto(self._waiting_count, count, where=present)
        self._waiting_month[present] = self._month % 12
        self._records += count
        self._month_sums[:], self._month_times = 0.0, []

    def _settle(self, cells: Mask, final_step: Floats) -> None:
        """Add these cells' waiting months, now that the step after their last records is known."""
        lower, upper = (np.clip(final_step, *self._middle_steps[pair : pair + 2]) for pair in (0, 2))
        step_hours = np.minimum((lower + upper) / 7200.0, LONGEST_STEP_HOURS)
        for month in np.unique(self._waiting_month[cells]):
            chosen = cells & (self._waiting_month == month)
            weight = np.where(chosen, step_hours if self._weighting == "time" else 1.0, 0.0)
            self._sums[month] += self._waiting_sums * weight
            self._weights[month] += self._waiting_count * weight
            self._hours[month] += self._waiting_count * np.where(chosen, step_hours, 0.0)


def _spacing(
    seconds: Floats, packed: np.ndarray, cells: int
) -> tuple[Indices, Floats, Floats, Floats, Floats]:
    """For each cell of a month: its records, first and last time, last step, and four middle steps.

    With one more step x, the two middle ones of all are x held between the first pair, and the second.
    """
    some, every = (
        np.unpackbits(combine.reduce(packed), count=cells).astype(bool)
        for combine in (np.bitwise_or, np.bitwise_and)
    )
    gappy = np.flatnonzero(some & ~every)
    facts = np.zeros((8, cells))
    facts[:, every] = _spacing_of(seconds, np.ones((len(seconds), 1), bool))
    for some_cells in np.array_split(gappy, 1 + len(gappy) * len(seconds) // 500_000):
        bits = packed[:, some_cells // 8] >> (7 - some_cells % 8).astype(np.uint8)
        facts[:, some_cells] = _spacing_of(seconds, (bits & 1).astype(bool))
    return facts[0].astype(int), facts[1], facts[2], facts[3], facts[4:]


def _spacing_of(seconds: Floats, valid: Mask) -> Floats:
    column, count = np.arange(valid.shape[1]), valid.sum(axis=0)
    latest = np.maximum.accumulate(np.where(valid, seconds[:, None], -np.inf), axis=0)
    steps = np.full((len(seconds) + 1, len(column)), np.inf)
    steps[0] = 0.0
    steps[1:-1] = np.where(valid[1:], seconds[1:, None] - latest[:-1], np.inf)
    last_step = steps[len(seconds) - 1 - valid[::-1].argmax(axis=0), column]
    steps.sort(axis=0)
    middle = (steps[rank + side, column] for rank in ((count - 1) // 2, count // 2) for side in (0, 1))
    return np.array([count, seconds[valid.argmax(axis=0)], latest[-1], last_step, *middle])

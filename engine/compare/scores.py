"""Sites scored on yield, steadiness and storm severity."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from engine.arrays import Floats, Mask
from engine.compare.indicators import DESIGN_RETURN_PERIOD
from engine.compare.study import Candidate, Study

CRITERIA = ("Yield", "Steadiness", "Storms")
_MORE_IS_BETTER = np.array([True, False, False])


@dataclass(frozen=True, eq=False)
class Scores:
    """Rows are the eligible sites, best first; columns are `CRITERIA`."""

    candidates: tuple[Candidate, ...]
    measures: tuple[str, str, str]  # what each criterion is measured by, with its unit
    values: Floats
    merits: Floats  # against the best site, which has 1
    weights: Floats  # points, summing to 100
    unbeaten: Mask

    @property
    def points(self) -> Floats:
        return self.merits * self.weights

    @property
    def totals(self) -> Floats:
        return self.points.sum(axis=1)


def merits_of(values: Floats) -> Floats:
    """Value ÷ best, or best ÷ value where less is better: a small lead earns few points. Unknown is 0."""
    ordered = _more_is_better(values)
    best = np.abs(ordered.max(axis=0, initial=-np.inf))
    with np.errstate(divide="ignore", invalid="ignore"):
        ratios = np.where(_MORE_IS_BETTER, values / best, best / values)
    return np.where(values == best, 1.0, np.nan_to_num(ratios))


def unbeaten_rows(values: Floats) -> Mask:
    """The sites for which no other is as good on every criterion and better on one."""
    ordered = _more_is_better(values)
    as_good = (ordered[:, None] >= ordered[None, :]).all(axis=2)
    return np.count_nonzero(as_good & ~as_good.T, axis=0) == 0


def _more_is_better(values: Floats) -> Floats:
    return np.where(np.isnan(values), -np.inf, np.where(_MORE_IS_BETTER, values, -values))


def _storm_measure(candidates: Sequence[Candidate]) -> tuple[str, str]:
    """One measure for all. The highest Hs on record is not used: it grows with the record's length."""
    if all(math.isfinite(each.figure("design_hs")) for each in candidates):
        return "design_hs", f"{DESIGN_RETURN_PERIOD}-year Hs (m)"
    return "storm_hs", "Hs exceeded 1 % of the time (m)"


def score_sites(study: Study) -> Scores:
    """With all three weights at zero, the criteria count equally."""
    candidates = [each for each in study.candidates if each.eligible]
    storm_key, storm_label = _storm_measure(candidates)
    keys = ("exploitable_energy", "cov", storm_key)
    values = np.array([[each.figure(key) for key in keys] for each in candidates]).reshape(-1, 3)
    chosen = study.project.comparison
    weights = np.array([chosen.yield_weight, chosen.steadiness_weight, chosen.storm_weight], dtype=float)
    weights = 100.0 * weights / weights.sum() if weights.sum() > 0 else np.full(3, 100.0 / 3)
    merits, unbeaten = merits_of(values), unbeaten_rows(values)
    order = np.lexsort((~unbeaten, -merits @ weights))
    return Scores(
        tuple(candidates[row] for row in order),
        ("Exploitable energy (MWh/m a year)", "COV of exploitable power", storm_label),
        values[order],
        merits[order],
        weights,
        unbeaten[order],
    )

"""Every device at every site (Silva's Table 5 and figures 6-8, Arean's figures 10-11, Rusu's indicators)."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from engine.arrays import Floats, Mask
from engine.compare.study import Candidate, Study
from engine.devices.performance import Yield
from engine.devices.ranking import MEASURES, heading
from engine.resource.months import YEAR, Span

NORMALISED = "normalised"
PAIR_MEASURES = ("energy", "mean_power", "capacity_factor", "capture_width", NORMALISED, "cost")


@dataclass(frozen=True, eq=False)
class Pair:
    candidate: Candidate
    result: Yield

    @property
    def name(self) -> str:
        return f"{self.result.device.label} at {self.candidate.label}"


@dataclass(frozen=True, eq=False)
class PairGrid:
    """Rows are the project's devices and columns are the study's sites. NaN is unknown."""

    study: Study
    measure: str
    span: Span
    values: Floats
    unsuited: Mask  # by depth

    @property
    def heading(self) -> str:
        return pair_heading(self.measure, self.span, self.study.project.comparison.currency)

    @property
    def title(self) -> str:
        return f"{self.heading} by device and site" + ("" if self.span.is_year else f", {self.span.name}")

    @property
    def known_rows(self) -> list[int]:
        """The devices that have this measure somewhere."""
        return np.flatnonzero(np.isfinite(self.values).any(axis=1)).tolist()

    @cached_property
    def ruled_out(self) -> Mask:
        """By the depth, or because the site is not eligible."""
        return self.unsuited | ~np.array([each.eligible for each in self.study.candidates], bool)

    @cached_property
    def ranked_cells(self) -> list[tuple[int, int]]:
        """Best first, and those that are ruled out last."""
        demerit = self.values if self.measure == "cost" else -self.values
        order = np.lexsort((demerit.ravel(), self.ruled_out.ravel()))
        return [divmod(flat, self.values.shape[1]) for flat in order.tolist()]

    @property
    def best_cell(self) -> tuple[int, int] | None:
        """Normalised power has none: every device has its own 1."""
        if self.measure == NORMALISED or not self.values.size:
            return None
        cell = self.ranked_cells[0]
        gives_energy = np.isfinite(self.values[cell]) and self.pair(*cell).result.energy(self.span) > 0
        return cell if gives_energy and not self.ruled_out[cell] else None

    @property
    def best(self) -> Pair | None:
        return None if (cell := self.best_cell) is None else self.pair(*cell)

    def pair(self, row: int, column: int) -> Pair:
        candidate = self.study.candidates[column]
        return Pair(candidate, candidate.assessment.yields[row])


def pair_heading(measure: str, span: Span, currency: str) -> str:
    return "Normalised power" if measure == NORMALISED else heading(measure, span, currency)


def pair_grid(study: Study, measure: str = "energy", span: Span = YEAR) -> PairGrid:
    """Normalised power is mean power ÷ the device's best all-year mean power among the sites."""
    shape = (len(study.candidates), len(study.project.devices))
    results = [result for each in study.candidates for result in each.assessment.yields]

    def values_of(key: str, within: Span) -> Floats:
        return np.array([MEASURES[key].value(result, within) for result in results], float).reshape(shape).T

    values = values_of("mean_power" if measure == NORMALISED else measure, span)
    if measure == NORMALISED:
        best = values_of("mean_power", YEAR).max(axis=1, initial=0.0, keepdims=True)
        values /= np.where(best > 0, best, np.nan)
    unsuited = np.array([result.unsuited is not None for result in results], bool).reshape(shape).T
    return PairGrid(study, measure, span, values, unsuited)

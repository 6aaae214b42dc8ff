"""A study's results as tables."""

import math

import numpy as np

from engine.compare.extremes import RETURN_PERIODS, Extremes
from engine.compare.indicators import INDICATORS, Best, Range
from engine.compare.pairs import PAIR_MEASURES, PairGrid, pair_grid
from engine.compare.scores import CRITERIA, Scores
from engine.compare.study import Study
from engine.report.table import Cell, Table, figure
from engine.resource.climate import Climate

SITES_KEY = (
    "Marked: most energy, mildest extremes, least variability, and the most frequent and narrowest core. "
    "COV, SV, IAV: variability of records, seasons, years."
)
SCORES_KEY = (
    "The best site on a criterion takes all its points, and the others a share by their ratio to it. "
    "A site is unbeaten if no other is at least as good on all three and better on one."
)


def sites_table(study: Study) -> Table:
    """A column for each site. The best in each row is marked, where more or less is better."""
    candidates = study.candidates
    rows: list[list[Cell]] = [["Period", *(_years(each.assessment.climate) for each in candidates)]]
    marked = set()
    for indicator in INDICATORS:
        values = [each.figure(indicator.key) for each in candidates]
        if indicator.optional and all(math.isnan(value) for value in values):
            continue
        contest = [
            value if each.eligible else math.nan for each, value in zip(candidates, values, strict=True)
        ]
        marked |= {(len(rows), 1 + column) for column in _best_of(contest, indicator.best)}
        cells = (each.figures.get(indicator.key) for each in candidates)
        rows.append([indicator.label, *(str(cell) if isinstance(cell, Range) else cell for cell in cells)])
    return Table(
        "Sites side by side", ["Figure", *(each.label for each in candidates)], rows, frozenset(marked)
    )


def _years(climate: Climate) -> str:
    calendar = climate.calendar
    return " to ".join(dict.fromkeys(map(str, calendar.year[[0, -1]]))) if calendar else "no dates"


def _best_of(values: list[float], best: Best | None) -> list[int]:
    known = [value for value in values if math.isfinite(value)]
    if best is None or len(known) < 2:
        return []
    winner = max(known) if best == "highest" else min(known)
    return [column for column, value in enumerate(values) if math.isclose(value, winner)]


def pairs_table(grid: PairGrid) -> Table:
    """A row for each of `grid.ranked_cells`, with every measure. Pairs that cannot be built are muted."""
    grids = [pair_grid(grid.study, measure, grid.span) for measure in PAIR_MEASURES]
    grids = [each for each in grids if each.measure != "cost" or np.isfinite(each.values).any()]
    cells = grid.ranked_cells
    rows: list[list[Cell]] = []
    for cell in cells:
        pair = grid.pair(*cell)
        names = [pair.result.device.label, pair.candidate.label]
        rows.append([*names, *(float(each.values[cell]) for each in grids), pair.result.unsuited or ""])
    bests = [(each.best_cell, column) for column, each in enumerate(grids, 2)]
    return Table(
        "Every pair of device and site" + ("" if grid.span.is_year else f", {grid.span.name}"),
        ["Device", "Site", *(each.heading for each in grids), "Depth"],
        rows,
        frozenset((cells.index(cell), column) for cell, column in bests if cell is not None),
        frozenset(row for row, cell in enumerate(cells) if grid.ruled_out[cell]),
    )


def scores_table(scores: Scores) -> Table:
    """Each criterion's measure, and the points that it earns."""
    columns = ["Site", "Unbeaten", "Score"]
    for criterion, measure, weight in zip(CRITERIA, scores.measures, scores.weights, strict=True):
        columns += [measure, f"Points for {criterion.lower()} (of {weight:.3g})"]
    paired = np.stack([scores.values, scores.points], axis=2).reshape(-1, 6).tolist()
    rows: list[list[Cell]] = [
        [each.label, "yes" if unbeaten else "no", total, *cells]
        for each, total, unbeaten, cells in zip(
            scores.candidates, scores.totals.tolist(), scores.unbeaten, paired, strict=True
        )
    ]
    marked = {(int(row), 1) for row in np.flatnonzero(scores.unbeaten)} | ({(0, 2)} if rows else set())
    return Table("Site scores", columns, rows, frozenset(marked))


def score_arithmetic(scores: Scores, row: int) -> str:
    """One site's score written out."""
    terms = []
    for column, (weight, value) in enumerate(zip(scores.weights, scores.values[row], strict=True)):
        best = figure(float(scores.values[np.argmax(scores.merits[:, column]), column]))
        quotient = f"{figure(float(value))} ÷ {best}" if column == 0 else f"{best} ÷ {figure(float(value))}"
        terms.append(f"{weight:.3g} × ({quotient})" if math.isfinite(value) else "0")
    return f"{scores.candidates[row].site.label}: {' + '.join(terms)} = {figure(float(scores.totals[row]))}"


def survival_table(study: Study) -> Table:
    """Sites with no fit are muted."""
    columns = ["Site"]
    for period in RETURN_PERIODS:
        columns += [f"{period}-year Hs (m)", f"{period}-year low (m)", f"{period}-year high (m)"]
    columns += ["Years of data", "Storms over (m)", "Storms", "Tail shape"]
    rows: list[list[Cell]] = []
    for each in study.candidates:
        cells: list[Cell] = []
        if isinstance(fit := each.survival, Extremes):
            cells += np.column_stack(fit.levels()).ravel().tolist()
            cells += [fit.years, fit.threshold, len(fit.peaks), fit.tail.shape]
        rows.append([each.site.label, *(cells or [None] * (len(columns) - 1))])
    muted = frozenset(row for row, each in enumerate(study.candidates) if isinstance(each.survival, str))
    return Table("Return levels of Hs, with 95 % bands", columns, rows, muted=muted)

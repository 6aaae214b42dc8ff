"""The Compare tab's charts."""

import numpy as np

from engine.compare.extremes import RETURN_PERIODS, Extremes
from engine.compare.pairs import PairGrid
from engine.compare.scores import CRITERIA, Scores
from engine.compare.study import Study
from engine.project.site import Site
from engine.report.table import figure
from ui.tabs.figures import caption
from widgets.charts.axes import Axis
from widgets.charts.bars import BarChart, Bars
from widgets.charts.colours import ColourScale
from widgets.charts.grid import GridChart
from widgets.charts.xy import Series, XYChart

_UNSUITED = "The depth does not suit"
_MOST_IN_A_GROUP = 7  # the series colours, without grey
_MOST_SCORED_BARS = 7
_LOG_BEYOND = 8  # times the median


def _study_caption(study: Study, *more: str) -> str:
    synthetic = any(each.site.source.synthetic for each in study.candidates)
    period = f"common period, {study.common.label}" if study.common and study.on_common_period else ""
    notes = (note for note in study.notes if note.short != "common period")
    return caption(*more, "synthetic sea states" * synthetic, period, *notes)


def heat_map(grid: PairGrid, sites: slice = slice(None)) -> GridChart:
    """Its rows are `grid.known_rows`."""
    study, rows, best = grid.study, grid.known_rows, np.zeros(grid.values.shape, bool)
    if (cell := grid.best_cell) is not None:
        best[cell] = True
    return GridChart(
        title=grid.title,
        subtitle=_study_caption(study),
        x=Axis(categories=[each.label for each in study.candidates[sites]]),
        y=Axis(categories=[study.project.devices[row].label for row in rows]),
        values=grid.values[rows, sites],
        value_label=grid.heading,
        scale=_colour_scale(grid),
        outlined=best[rows, sites],
        outline_label="Best pair",
        muted=_out_of_the_running(grid)[rows, sites],
        muted_label=_muted_label(grid),
        zoom="xy" if len(rows) > 15 or len(study.candidates) > 15 else "",
    )


def _out_of_the_running(grid: PairGrid) -> np.ndarray:
    """One stormy month must not be the brightest cell of the map."""
    return grid.unsuited | np.array([not each.eligible for each in grid.study.candidates])


def _muted_label(grid: PairGrid) -> str:
    flags = dict.fromkeys(each.flag for each in grid.study.candidates if not each.eligible)
    return ", or ".join([*[_UNSUITED.lower()] * bool(grid.unsuited.any()), *flags]).capitalize() or _UNSUITED


def _colour_scale(grid: PairGrid) -> ColourScale:
    """Logarithmic where one large device would leave all the others the same colour."""
    values = grid.values[~_out_of_the_running(grid) & (grid.values > 0)]
    if not len(values) or values.max() < _LOG_BEYOND * np.median(values):
        return ColourScale.spanning(grid.heading, values)
    return ColourScale(grid.heading, max(values.min(), 1e-4 * values.max()), values.max(), kind="log")


def grouped_bars(grid: PairGrid) -> BarChart:
    """A group for each device and a colour for each site, or the other way round where sites are many."""
    rows = grid.known_rows
    devices = [grid.study.project.devices[row].label for row in rows]
    sites = [each.label for each in grid.study.candidates]
    by_site = len(sites) > _MOST_IN_A_GROUP >= len(devices)
    groups, members = (sites, devices) if by_site else (devices, sites)
    values, unsuited = (each[rows] if by_site else each[rows].T for each in (grid.values, grid.unsuited))
    leading = range(len(devices)) if by_site else dict.fromkeys(site for _, site in grid.ranked_cells)
    shown = sorted(list(leading)[:_MOST_IN_A_GROUP])
    cut = f"the {len(shown)} of {len(members)} sites with the best pairs" if len(shown) < len(members) else ""
    return BarChart(
        title=grid.title,
        subtitle=_study_caption(grid.study, cut),
        categories=groups,
        bars=[
            Bars(
                members[member], values[member], colour, frozenset(np.flatnonzero(unsuited[member]).tolist())
            )
            for colour, member in enumerate(shown)
        ],
        value_label=grid.heading,
        category_label="Site" if by_site else "Device",
        muted_label=_UNSUITED,
    )


def score_chart(study: Study, scores: Scores) -> BarChart:
    top, count = slice(_MOST_SCORED_BARS), len(scores.candidates)
    weights = ", ".join(f"{n.lower()} {w:.3g}" for n, w in zip(CRITERIA, scores.weights, strict=True))
    beaten = frozenset(np.flatnonzero(~scores.unbeaten[top]).tolist())
    return BarChart(
        title="Site scores" + (f", the first {top.stop} of {count}" if count > top.stop else ""),
        subtitle=_study_caption(study, weights),
        categories=[each.label for each in scores.candidates[top]],
        bars=[Bars("Unbeaten", scores.totals[top], "blue", beaten)],
        value_label="Score (points of 100)",
        category_label="Site",
        lying=True,
        muted_label="Another site is at least as good on all three",
    )


def return_level_chart(site: Site, fit: Extremes) -> XYChart:
    observed = fit.peak_return_periods
    periods = np.geomspace(observed.min(), max(2.0 * RETURN_PERIODS[-1], observed.max()), 80)
    curve, named = fit.levels(periods), fit.levels()
    levels = ", ".join(
        f"{n} years {figure(hs)} m" for n, hs in zip(RETURN_PERIODS, named.hs.tolist(), strict=True)
    )
    top = min(float(np.nanmax(curve.high)), 2.0 * float(np.nanmax(curve.hs)))
    return XYChart(
        title=f"Return levels of Hs: {site.label}",
        subtitle=levels,
        x=Axis("Return period (years)", kind="log"),
        y=Axis("Hs (m)", (0.9 * fit.threshold, 1.04 * max(top, float(fit.peaks[0])))),
        series=[
            Series("95 % band", periods, curve.high, "sky", "area", low=curve.low),
            Series("Fit", periods, curve.hs, "blue"),
            Series(
                f"{len(fit.peaks)} storms over {figure(fit.threshold)} m",
                observed,
                fit.peaks,
                "orange",
                "dots",
                5.0,
            ),
            Series("", np.array(RETURN_PERIODS, float), named.hs, "ink", "dots", 8.0),
        ],
    )

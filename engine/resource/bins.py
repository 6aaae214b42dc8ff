"""Bins are [low, high). A value on an edge, even one rounded to float32, belongs to the upper bin."""

import numpy as np

from engine.arrays import Floats, Indices

EDGE_SLACK = 1.0 + 2e-7  # float32 rounds by up to 6e-8


def edges_around(centres: Floats) -> Floats:
    """Edges midway between centres, and half a step beyond the ends."""
    middles = 0.5 * (centres[1:] + centres[:-1])
    first = 2 * centres[0] - middles[0]
    # No slack reaches an edge of 1e-17, which would put a flat calm outside.
    first = 0.0 if abs(first) < 1e-6 * middles[0] else first
    return np.concatenate([[first], middles, [2 * centres[-1] - middles[-1]]])


def edges_from_zero(largest: float, step: float) -> Floats:
    return step * np.arange(int(largest * EDGE_SLACK**2 / step) + 2)


def bin_numbers(values: Floats, edges: Floats) -> Indices:
    """1 for the first bin, 0 below it and len(edges) above the last. The values hold no NaN."""
    steps = np.diff(edges)
    if np.ptp(steps) > 1e-9 * steps[0]:
        return np.searchsorted(edges, values * EDGE_SLACK, side="right")
    position = values * (EDGE_SLACK / steps[0])
    position += 1.0 - edges[0] / steps[0]
    return np.clip(position, 0, len(edges), out=position).astype(np.intp)


def cut_intervals(centres: Floats, widths: Floats, edges: Floats) -> tuple[Indices, Floats, Floats]:
    """Cut intervals at `edges`. For each piece: the interval that it is from, its centre and its width."""
    cuts = np.concatenate([[-np.inf], edges, [np.inf]])
    low = np.maximum((centres - widths / 2)[:, None], cuts[:-1])
    high = np.minimum((centres + widths / 2)[:, None], cuts[1:])
    real = high - low > 1e-9 * widths[:, None]
    return np.nonzero(real)[0], 0.5 * (low[real] + high[real]), (high - low)[real]

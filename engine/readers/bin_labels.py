"""The labels along one axis of a binned table: centres ("1.25") or ranges ("1.0-1.5", "[1, 1.5)", ">8")."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from engine.arrays import Floats, Mask
from engine.errors import InputError
from engine.readers.numbers import to_number
from engine.resource.bins import edges_around

_NUMBER = r"(\d+(?:[.,]\d*)?|[.,]\d+)"
_UNIT = re.compile(r"(?<=[\d\s)\]])[(\[]?(?:m|s|secs?|seg|cm|ft)[)\]]?(?![a-z])")
_SYMBOL = r"(?:h|t)[a-z]{0,3}(?:0\d?)?"
_RANGE = re.compile(rf"{_NUMBER}\s*(?:-+|to|a|à|_|;|:|\.\.|,\s|<=?\s*(?:{_SYMBOL}\s*<=?)?)\s*{_NUMBER}")
_BRACKETED = re.compile(r"(\d+(?:\.\d*)?),(\d+(?:\.\d*)?)")
_BELOW = re.compile(rf"<=?\s*{_NUMBER}")
_ABOVE = re.compile(rf">=?\s*{_NUMBER}|{_NUMBER}\s*(?:\+|-\s*inf|-)")
_TIDY = str.maketrans({"–": "-", "—": "-", "−": "-", "≤": "<=", "≥": ">=", "\u00a0": " "})


@dataclass(frozen=True, eq=False)
class BinAxis:
    """Bins in the order of their labels, which rises or falls."""

    centres: Floats
    widths: Floats
    from_ranges: bool


def parse_bin_label(label: str, decimal: str | None = ".") -> tuple[float, float] | None:
    """A label's low and high ends: equal for a centre, infinite where open. None if it is no bin label."""
    text = _UNIT.sub("", label[:80].translate(_TIDY).casefold()).strip().lstrip("'")
    text = re.sub(rf"^{_SYMBOL}\s*(?:=|(?=[<>]))\s*", "", text)
    bare = text.strip("[]() ")

    def number(digits: str) -> float:
        return to_number(digits, decimal or ".") or 0.0

    if match := (bare != text and _BRACKETED.fullmatch(bare)) or _RANGE.fullmatch(bare):
        low, high = number(match[1]), number(match[2])
        return (low, high) if low < high else None
    if match := _BELOW.fullmatch(bare):
        return -math.inf, number(match[1])
    if match := _ABOVE.fullmatch(bare):
        return number(match[1] or match[2]), math.inf
    centre = to_number(bare, decimal or ".")
    return None if centre is None or not 0 <= centre < 1e9 else (centre, centre)


def bin_axis(labels: Sequence[str], where: str, decimal: str | None = ".") -> BinAxis:
    """The bins of two or more labels. An open end is as wide as its neighbour. `where` starts any message."""
    ends = [parse_bin_label(label, decimal) for label in labels]
    if None in ends:
        raise InputError(
            f'{where}: "{labels[ends.index(None)]}" is neither a bin centre nor a range such as 1.0-1.5.'
        )
    if len(ends) < 2:
        raise InputError(f"{where}: at least two bins are needed.")
    low, high = np.array(ends, dtype=float).T
    order = slice(None, None, -1 if low[0] > low[-1] else 1)
    low, high = low[order], high[order]
    if not (np.all(low[1:] >= low[:-1]) and np.all(high[1:] >= high[:-1])) or len(set(ends)) < len(ends):
        raise InputError(f"{where}: the bins must rise or fall in order, without repeats.")
    closed = np.isfinite(low) & np.isfinite(high)
    points = low == high
    if closed.sum() < 1 or not closed[1:-1].all() or (points.any() and points.sum() < max(closed.sum(), 2)):
        raise InputError(f"{where}: label the bins all by their centres or all by their ranges.")
    if points.any():
        edges = _edges_of_points(low, high, closed)
        centres = low if closed.all() else (edges[1:] + edges[:-1]) / 2
        axis = BinAxis(centres[order], np.diff(edges)[order], not closed.all())
    else:
        low, high = _closed_ranges(low, high, where)
        axis = BinAxis(((low + high) / 2)[order], (high - low)[order], True)
    if axis.widths.min() < 1e-9:
        raise InputError(f"{where}: a bin has no width. Write each as a range, such as 1.0-1.5.")
    return axis


def _edges_of_points(low: Floats, high: Floats, closed: Mask) -> Floats:
    """Single numbers are centres, unless an open end shows them to be edges: "<=1, 2, 3, >3"."""
    values = low[closed]
    first_step, last_step = values[1] - values[0], values[-1] - values[-2]
    below, above = high[0] if not closed[0] else None, low[-1] if not closed[-1] else None
    if above == values[-1] or (below is not None and math.isclose(below, values[0] - first_step)):
        edges = np.concatenate([[values[0] - first_step], values])
    elif below == values[0] or (above is not None and math.isclose(above, values[-1] + last_step)):
        edges = np.concatenate([values, [values[-1] + last_step]])
    else:
        edges = edges_around(values)
    before = [] if below is None else [max(edges[0] - first_step, 0.0)]
    after = [] if above is None else [edges[-1] + last_step]
    return np.concatenate([before, edges, after])


def _closed_ranges(low: Floats, high: Floats, where: str) -> tuple[Floats, Floats]:
    # "0.5-0.99, 1.0-1.49" leaves gaps that are only rounding.
    gaps = low[1:] - high[:-1]
    if np.any(gaps < -1e-9):
        raise InputError(f"{where}: the ranges overlap.")
    rounding = gaps <= 0.26 * np.minimum((high - low)[:-1], (high - low)[1:])
    high = np.append(np.where(rounding, low[1:], high[:-1]), high[-1] + (gaps[-1] if rounding[-1] else 0))
    if np.isinf(low[0]):
        low[0] = max(high[0] - (high[1] - low[1]), 0.0)
    if np.isinf(high[-1]):
        high[-1] = low[-1] + high[-2] - low[-2]
    return low, high

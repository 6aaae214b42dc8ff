"""A matrix as the editor sees it, and the edits to it. Each gives a new grid, or raises ValueError."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from widgets.fields import typed_number

MOST_BINS = 200
_STEPPED = re.compile(r"(\S+)\s+to\s+(\S+)\s+(?:by|step)\s+(\S+)", re.IGNORECASE)
_UNTESTED = ("nan", "n/a", "na", "?")


def typed_value(text: str) -> float:
    """A cell's value. A blank or a dash is 0, and n/a is untested (NaN)."""
    bare = text.strip().casefold()
    if bare in _UNTESTED:
        return math.nan
    if re.search(r"\s(?!\d{3}(?!\d))", bare):
        raise ValueError(f"“{text}” is not one number.")
    value = 0.0 if bare in ("", "-", "–") else typed_number(text)
    if not 0 <= value <= 1e12:
        raise ValueError(f"“{text}” is {'negative' if value < 0 else 'too large'}.")
    return value + 0.0


def typed_axis(text: str) -> np.ndarray:
    """Rising labels from "5 6 7.5 10" or "0.5 to 8 by 0.5"."""
    if stepped := _STEPPED.fullmatch(text.strip()):
        first, last, step = map(typed_number, stepped.groups())
        count = min((last - first) / step + 1e-9, MOST_BINS) if step > 0 else -1
        labels = np.round(first + step * np.arange(math.floor(max(count, -1)) + 1), 9)
    else:
        labels = np.array([typed_number(word) for word in re.split(r",?[\s;]+", text.strip()) if word])
    if not 2 <= len(labels) <= MOST_BINS:
        raise ValueError(f"Give from 2 to {MOST_BINS} values, with spaces between them.")
    if labels[0] < 0 or (np.diff(labels) <= 0).any():
        raise ValueError("The values must rise, with no repeats and none negative.")
    return labels


def exact_text(value: float, decimal: str = ".") -> str:
    """Text that reads back as the same number, and that nothing takes for thousands."""
    text = repr(float(value)).removesuffix(".0")
    return (f"{text}0" if re.fullmatch(r"[1-9]\d{0,2}\.\d{3}", text) else text).replace(".", decimal)


@dataclass(frozen=True, eq=False)
class Grid:
    """Rows are Hs and columns are period. Below, `axis` is 0 for rows and 1 for columns."""

    hs: np.ndarray
    period: np.ndarray
    values: np.ndarray

    def labels(self, axis: int) -> np.ndarray:
        return self.period if axis else self.hs

    def same_as(self, other: "Grid") -> bool:
        pairs = ((self.hs, other.hs), (self.period, other.period), (self.values, other.values))
        return all(np.array_equal(*pair, equal_nan=True) for pair in pairs)

    def _along(self, axis: int, labels: np.ndarray, values: np.ndarray) -> "Grid":
        return Grid(self.hs, labels, values) if axis else Grid(labels, self.period, values)

    def filled(self, cells: np.ndarray, value: float | np.ndarray) -> "Grid":
        return replace(self, values=np.where(cells, value, self.values))

    def scaled(self, cells: np.ndarray, factor: float) -> "Grid":
        # Rounded so that 110 × 1.1 is 121, not 121.00000000000001.
        products = [float(f"{value * factor:.14g}") for value in self.values.ravel().tolist()]
        return self.filled(cells, np.reshape(products, self.values.shape))

    def filled_along(self, cells: np.ndarray, axis: int) -> "Grid":
        """With the first chosen cell of each line copied to its others; a lone line copies the one before."""
        first = np.expand_dims(cells.argmax(axis), axis)
        if cells.sum(axis).max() == 1:
            first = np.maximum(first - 1, 0)
        return self.filled(cells, np.take_along_axis(self.values, first, axis))

    def inserted(self, axis: int, place: int) -> "Grid":
        """With a new line: between two others it is their mean, and at either end it is empty."""
        labels = self.labels(axis)
        if len(labels) >= MOST_BINS:
            raise ValueError(f"A matrix has at most {MOST_BINS} rows and {MOST_BINS} columns.")
        line: float | np.ndarray = 0.0
        if 0 < place < len(labels):
            label = labels[place - 1 : place + 1].mean()
            line = np.round(self.values.take([place - 1, place], axis).mean(axis), 12)
        elif place:
            label = 2 * labels[-1] - labels[-2]
        elif labels[0] > 0:
            label = max(2 * labels[0] - labels[1], 0.0) or labels[0] / 2
        else:
            raise ValueError("This axis already starts at 0.")
        values = np.insert(self.values.astype(float), place, line, axis)
        return self._along(axis, np.insert(labels.astype(float), place, round(label, 9)), values)

    def removed(self, axis: int, places: Sequence[int]) -> "Grid":
        if len(self.labels(axis)) - len(places) < 2:
            raise ValueError("A matrix needs at least two rows and two columns.")
        return self._along(axis, np.delete(self.labels(axis), places), np.delete(self.values, places, axis))

    def relabelled(self, axis: int, labels: np.ndarray, follow: bool) -> "Grid":
        """With other labels. Values `follow` their own label, or stay in place; new lines are empty."""
        old = self.labels(axis)
        if follow:
            same = np.isclose(labels[:, None], old)
            source = np.where(same.any(axis=1), same.argmax(axis=1), len(old))
        else:
            source = np.minimum(np.arange(len(labels)), len(old))
        return self._along(axis, labels, np.insert(self.values, len(old), 0, axis).take(source, axis))

    def text(self, rows: range, columns: range, decimal: str, corner: str | None = None) -> str:
        """For a spreadsheet; with the axes if there is a `corner`."""
        lines = [[exact_text(self.values[row, column], decimal) for column in columns] for row in rows]
        if corner is not None:
            lines = [
                [exact_text(self.hs[row], decimal), *line] for row, line in zip(rows, lines, strict=True)
            ]
            lines.insert(0, [corner, *(exact_text(self.period[column], decimal) for column in columns)])
        return "".join("\t".join(line) + "\n" for line in lines)

"""A table of results, and how its figures read on screen."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

Cell = str | int | float | None


@dataclass(frozen=True)
class Table:
    """Rows of text and unrounded numbers. Headings carry the units. None and NaN are both unknown."""

    title: str
    columns: Sequence[str]
    rows: Sequence[Sequence[Cell]]
    marked: frozenset[tuple[int, int]] = frozenset()  # (row, column) of the cells to emphasise
    muted: frozenset[int] = frozenset()  # rows to grey

    @cached_property
    def text_columns(self) -> list[bool]:
        """Which columns hold words and no numbers, and so are set flush left."""
        kinds = [
            {type(row[column]) for row in self.rows} - {type(None)} for column in range(len(self.columns))
        ]
        return [bool(each) and all(issubclass(kind, str) for kind in each) for each in kinds]


def figure(value: Cell) -> str:
    """A cell as it is shown: a count in full, a measure to three significant figures, a dash if unknown."""
    if isinstance(value, str):
        return value
    if value is None or not math.isfinite(value):
        return "–"
    if not isinstance(value, float):
        return f"{value:,}"
    if value == 0:
        return "0"
    rounded = float(f"{value:.3g}")
    decimals = 2 - math.floor(math.log10(abs(rounded)))
    return f"{rounded:,.{max(decimals, 0)}f}" if decimals <= 6 else f"{rounded:.2e}"

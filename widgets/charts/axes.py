"""An axis, and where its ticks go."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

Limits = tuple[float, float]
Ticks = list[tuple[float, str]]

_TIME_STEPS = (  # unit, count, and the length of the ISO text that labels it
    *(("m", count, 16) for count in (10, 30)),
    *(("h", count, 16) for count in (1, 3, 6, 12)),
    *(("D", count, 10) for count in (1, 2, 7, 14)),
    *(("M", count, 7) for count in (1, 2, 3, 6)),
    *(("Y", count, 4) for count in (1, 2, 5, 10, 20, 50, 100, 1000)),
)
_SECONDS = {"m": 60.0, "h": 3600.0, "D": 86400.0, "M": 2629800.0, "Y": 31557600.0}


@dataclass(frozen=True)
class Axis:
    """Time is in seconds since 1970 UTC. Categories stand at 0, 1, 2…"""

    label: str = ""  # with its unit
    limits: Limits | None = None  # none: those of the data
    kind: Literal["linear", "log", "time"] = "linear"
    categories: Sequence[str] = ()
    step: float | None = None  # ticks fall on multiples of this

    def forward(self, values: ArrayLike) -> np.ndarray:
        """Values as positions along the axis."""
        numbers = np.asarray(values, dtype=float)
        return np.log10(np.where(numbers > 0, numbers, np.nan)) if self.kind == "log" else numbers

    def back(self, position: float) -> float:
        return 10.0**position if self.kind == "log" else position

    def reach(self) -> Limits:
        """The limits as positions."""
        low, high = self.forward(self.limits or (1.0, 10.0))
        return (float(low), float(high)) if low != high else (float(low) - 0.5, float(high) + 0.5)

    def ticks(self, reach: Limits, pixels: float, spacing: float) -> Ticks:
        """Positions and labels, at least about `spacing` pixels apart."""
        low, high = sorted(reach)
        least = (high - low) * spacing / max(pixels, spacing)
        if self.categories:
            every = math.ceil(least)
            ticks = [(float(number), name) for number, name in enumerate(self.categories)][::every]
        elif self.kind == "time":
            ticks = _time_ticks(low, high, least)
        elif self.kind == "log":
            leads = (1, 2, 5) if least <= 0.3 else (1,)
            powers = range(math.floor(low), math.ceil(high) + 1, math.ceil(least))
            values = [lead * 10.0**power for power in powers for lead in leads]
            ticks = [(math.log10(value), f"{value:,g}") for value in values]
        else:
            ticks = even_ticks(low, high, least, self.step)
        slack = 1e-9 * (high - low)
        return [tick for tick in ticks if low - slack <= tick[0] <= high + slack]

    def text(self, value: float) -> str:
        """A value for the hover read-out."""
        if self.kind == "time":
            return str(np.datetime64(round(value), "s"))[:16].replace("T", " ")
        if self.categories:
            return self.categories[min(max(round(value), 0), len(self.categories) - 1)]
        return f"{value:.0f}" if self.step and value == round(value) else number_text(value)


def number_text(value: float) -> str:
    """Three significant figures."""
    if not math.isfinite(value):
        return "–"
    if abs(value) >= 999.5:
        return f"{float(f'{value:.3g}'):,.0f}"
    return f"{value:#.3g}".rstrip(".") if value else "0"


def even_ticks(low: float, high: float, least: float, unit: float | None = None) -> Ticks:
    multiple = max(least / unit, 1.0) if unit else least
    power = 10.0 ** math.floor(math.log10(multiple))
    step = next(lead * power for lead in (1, 2, 5, 10) if lead * power >= multiple * (1 - 1e-9)) * (unit or 1)
    decimals = next((count for count in range(9) if abs(round(step, count) - step) < 1e-6 * step), 9)
    grouping = "," if max(abs(low), abs(high)) >= 10_000 else ""
    numbers = range(math.ceil(low / step - 1e-9), math.floor(high / step + 1e-9) + 1)
    return [(n * step, f"{n * step:{grouping}.{decimals}f}".replace("-", "−")) for n in numbers]


def _time_ticks(low: float, high: float, least: float) -> Ticks:
    fitting = (step for step in _TIME_STEPS if _SECONDS[step[0]] * step[1] >= least * (0.35 + step[2] / 8))
    unit, count, length = next(fitting, _TIME_STEPS[-1])
    first, last = np.array([low, high]).astype("datetime64[s]").astype(f"datetime64[{unit}]").astype(int)
    numbers = np.arange(first - (first + (1970 if unit == "Y" else 0)) % count, last + 1, count)
    times = numbers.astype(f"datetime64[{unit}]").astype("datetime64[s]")
    return [(float(time.astype(int)), str(time)[:length].replace("T", " ")) for time in times]

"""The figures by which sites are set side by side: Anastas's Table 18, and Silva's Tables 1 and 3."""

import math
from dataclasses import dataclass
from typing import Literal

import numpy as np

from engine.memo import memo
from engine.resource.averages import weighted_quantiles
from engine.resource.breakwater import expose
from engine.resource.climate import Climate
from engine.resource.diagrams import wave_diagram
from engine.resource.months import WINTER, YEAR, Span
from engine.resource.settings import Breakwater
from engine.waves.constants import HOURS_PER_YEAR
from engine.waves.directions import mean_direction

Best = Literal["highest", "lowest"]
DESIGN_RETURN_PERIOD = 50  # years


@dataclass(frozen=True)
class Indicator:
    key: str
    label: str
    best: Best | None = None  # none where neither more nor less is better
    optional: bool = False  # left out where no site has it


def _sea_state_rows(prefix: str, lead: str) -> tuple[Indicator, ...]:
    rows = (
        Indicator("mean_hs", "mean Hs (m)", "highest"),
        Indicator("highest_hs", "highest Hs (m)", "lowest"),
        Indicator("mean_te", "mean Te (s)"),
        Indicator("highest_te", "highest Te (s)"),
        Indicator("mean_tp", "mean Tp (s)"),
        Indicator("highest_tp", "highest Tp (s)"),
        Indicator("mean_power", "mean power (kW/m)", "highest"),
        Indicator("highest_power", "highest power (kW/m)", "lowest"),
        Indicator("direction", "mean direction (°)"),
        Indicator("mean_swell_hs", "mean swell height (m)", optional=True),
        Indicator("highest_swell_hs", "highest swell height (m)", optional=True),
    )
    return tuple(
        Indicator(prefix + row.key, f"{lead}: {row.label}", row.best, row.optional or bool(prefix))
        for row in rows
    )


INDICATORS = (
    Indicator("years", "Years of data"),
    Indicator("depth", "Depth (m)"),
    Indicator("facing", "Facing (°)", optional=True),
    Indicator("exploitable_energy", "Exploitable energy (MWh/m a year)", "highest"),
    Indicator("gross_energy", "Gross energy (MWh/m a year)", "highest"),
    Indicator("highest_hs", "Highest Hs before filtering (m)", "lowest"),
    Indicator("design_hs", f"{DESIGN_RETURN_PERIOD}-year Hs (m)", "lowest", optional=True),
    Indicator("cov", "COV of exploitable power", "lowest"),
    Indicator("sv", "SV of exploitable power", "lowest"),
    Indicator("iav", "IAV of exploitable power", "lowest"),
    Indicator("threshold", "Threshold (kW/m)"),
    Indicator("over_threshold", "Time over the threshold (%)", "lowest"),
    Indicator("core_time", "80 % energy core: share of time (%)", "highest"),
    Indicator("core_te", "80 % energy core: Te range (s)", "lowest"),
    *_sea_state_rows("", "Year"),
    *_sea_state_rows("winter_", "Winter"),
)


@dataclass(frozen=True)
class Range:
    """It is judged by its width."""

    low: float
    high: float

    def __float__(self) -> float:
        return self.high - self.low

    def __str__(self) -> str:
        # Not "8-14", which a spreadsheet takes for a date.
        return f"{self.low:g} to {self.high:g}"


@memo(1)
def sea_state_figures(climate: Climate) -> dict[str, float]:
    """What does not depend on the breakwater. NaN where unknown."""
    calendar = climate.calendar
    return {
        "years": math.nan if calendar is None else float(calendar.covered_hours.sum() / HOURS_PER_YEAR),
        "depth": math.nan if climate.depth is None else float(climate.depth),
        "gross_energy": climate.gross.energy(),
        "storm_hs": float(weighted_quantiles(climate.hs, climate.weights, np.array([0.99]))[0]),
        **_statistics(climate, YEAR),
        **{f"winter_{key}": value for key, value in _statistics(climate, WINTER).items()},
    }


def _statistics(climate: Climate, span: Span) -> dict[str, float]:
    """Without the figures that cannot be known."""
    if math.isnan(climate.gross.mean(span)):
        return {}
    chosen, fields = climate.within(span), climate.states.fields
    weights = climate.weights[chosen]
    series = {
        "hs": climate.hs,
        "te": climate.period("te"),
        "tp": climate.period("tp"),
        "power": climate.power,
    }
    if "swell_hs" in fields:
        series["swell_hs"] = fields["swell_hs"]
    figures = {}
    for name, all_year in series.items():
        values = all_year[chosen]
        if (known := ~np.isnan(values)).any():
            figures[f"mean_{name}"] = float(np.average(values[known], weights=weights[known]))
            figures[f"highest_{name}"] = float(values[known].max())
    if "direction" in fields:
        figures["direction"] = mean_direction(fields["direction"][chosen], weights)
    return figures


@memo(2)
def breakwater_figures(
    climate: Climate, breakwater: Breakwater, hs_bin: float, period_bin: float
) -> dict[str, float | Range]:
    exposure = expose(climate, breakwater)
    power = exposure.exploitable
    figures: dict[str, float | Range] = {
        "facing": math.nan if exposure.facing is None else float(exposure.facing),
        "exploitable_energy": power.energy(),
        "cov": power.cov(),
        "sv": power.sv,
        "iav": power.iav,
    }
    if math.isfinite(exposure.threshold):
        figures |= {"threshold": float(exposure.threshold), "over_threshold": 100.0 * exposure.over_share}
    if core := wave_diagram(climate, hs_bin, period_bin, YEAR, breakwater).core:
        figures |= {"core_time": core.time_pct, "core_te": Range(*core.period_range)}
    return figures

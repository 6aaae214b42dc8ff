"""Flume runs worked up into power, damping and capture-width ratio, at full size (López §3.2)."""

import math
from collections import defaultdict
from dataclasses import dataclass
from typing import Literal

from engine.devices.owc.chamber import AIR_DENSITY
from engine.devices.owc.flume_runs import Run, Runs
from engine.errors import InputError
from engine.waves.constants import SEA_WATER_DENSITY
from engine.waves.power import wave_power

FRESH_WATER_DENSITY = 1000.0
POLYTROPIC_EXPONENT = 1.2  # of air that passes a turbine: 1 for an orifice, 1.4 for a perfect turbine

# Value → the power of the scale that it grows with.
_FROUDE = {"hm0": 1.0, "te": 0.5, "incident": 2.5, "depth": 1.0, "width": 1.0, "length": 1.0, "area": 2.0}
_WAVES = ("hm0", "te", "incident")
_SEA_PERIODS = (1.5, 30.0)  # s


@dataclass(frozen=True)
class FlumeSettings:
    full_size: Literal["nothing", "waves", "everything"] = "nothing"  # what the table gives at full size
    area: float | None = None  # the model chamber's plan in m², if the table has no length or area
    flume_density: float = FRESH_WATER_DENSITY
    sea_density: float = SEA_WATER_DENSITY
    hs_bin: float = 1.0
    period_bin: float = 1.0

    @property
    def density_ratio(self) -> float:
        return self.flume_density / self.sea_density


@dataclass(frozen=True)
class RunResult:
    name: str
    group: str
    scale: float
    hm0: float  # these four at full size, in m and s
    te: float
    depth: float
    width: float
    power: float  # pneumatic, at full size, in kW
    model_power: float  # W
    k: float  # the model's Δp/Q², in kg/m⁷
    damping: float  # B*
    ratio: float

    @property
    def possible(self) -> bool:
        return self.ratio <= 1.0


def damping_coefficient(k: float, area: float) -> float:
    """B* = √K · Ac / √ρa, for K = Δp/Q² in kg/m⁷ and the chamber's plan area in m²."""
    return area * math.sqrt(k / AIR_DENSITY)


def model_air_volume(
    full_volume: float,
    scale: float,
    polytropic: float = POLYTROPIC_EXPONENT,
    density_ratio: float = FRESH_WATER_DENSITY / SEA_WATER_DENSITY,
) -> float:
    """The air that makes a model as springy as the real chamber: Vp/Vm = λ² np δ (López, eq. 1)."""
    return full_volume / (scale**2 * polytropic * density_ratio)


def work_up(run: Run, settings: FlumeSettings) -> RunResult:
    model = {name: value / _table_size(run, name, settings) for name, value in run.values.items()}
    area = model.get("area") or model.get("length", 0.0) * model["width"] or settings.area
    if not area:
        raise InputError(
            "B* needs the chamber's plan area. Enter the model's area, or give the table a column "
            '"length (m)" or "area (m2)".'
        )
    te = model["te"] * math.sqrt(run.scale)
    if not _SEA_PERIODS[0] <= te <= _SEA_PERIODS[1]:
        raise InputError(
            f"Run {run.name} would have a Te of {te:.3g} s at full size. "
            "Check its scale, and say which of the table's values are already at full size."
        )
    power = run.record.power * (area if run.record.from_level else 1.0)
    # An orifice passes √(|Δp|/K), so the mean power is mean(|Δp|^1.5)/√K. Unlike a fit of Δp to Q|Q|, this
    # holds when Q is the water's flow, part of which only compresses the air.
    k = (run.record.pressure_moment / power) ** 2
    incident = model.get("incident") or 1000.0 * float(
        wave_power(model["hm0"], model["te"], model["depth"], settings.flume_density)
    )
    return RunResult(
        name=run.name,
        group=run.group,
        scale=run.scale,
        hm0=model["hm0"] * run.scale,
        te=te,
        depth=model["depth"] * run.scale,
        width=model["width"] * run.scale,
        power=power * run.scale**3.5 / settings.density_ratio / 1000.0,
        model_power=power,
        k=k,
        damping=damping_coefficient(k, area),
        ratio=power / (incident * model["width"]),
    )


def _table_size(run: Run, name: str, settings: FlumeSettings) -> float:
    """A value in the table over the model's."""
    unless_stated = settings.full_size == "everything" or (settings.full_size == "waves" and name in _WAVES)
    if not run.full_size.get(name, unless_stated):
        return 1.0
    return run.scale ** _FROUDE[name] / (settings.density_ratio if name == "incident" else 1.0)


def run_warnings(runs: Runs, results: tuple[RunResult, ...]) -> list[str]:
    """What was assumed or looks wrong, each thing once, with the runs that it touches."""
    touched = defaultdict(list)
    if impossible := [result.name for result in results if not result.possible]:
        touched["left out, as a ratio over 1 is more power than the waves bring; check the units"] = (
            impossible
        )
    for run, result in zip(runs.runs, results, strict=True):
        texts = list(run.record.assumed)
        if abs(math.log(run.record.period * math.sqrt(run.scale) / result.te)) > math.log(2.0):
            texts.append(
                "the record's period is far from the table's Te; check that it is the model's own record"
            )
        if result.hm0 > result.depth:
            texts.append("Hm0 is greater than the depth; check their units")
        for text in texts:
            touched[text].append(run.name)

    def named(names: list[str]) -> str:
        if len(names) == len(results) > 1:
            return "Every run"
        more = f" and {len(names) - 3} more" if len(names) > 3 else ""
        return f"Run{'s' if names[1:] else ''} {', '.join(names[:3])}{more}"

    return [*(f"{named(names)}: {text}." for text, names in touched.items()), *runs.assumed]

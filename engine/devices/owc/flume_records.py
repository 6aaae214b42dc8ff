"""One flume run's record of chamber pressure and flow or water level, reduced to the means that matter."""

import math
import re
from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np

from engine.arrays import Floats, Indices
from engine.devices.owc.flume_headings import FLOW, LENGTH, PRESSURE, TIME, Column, Role, Vocabulary
from engine.errors import InputError
from engine.readers.cells import Cells

_VOCABULARY = Vocabulary(
    {
        "time": Role(r"t|time(stamp)?|seconds|tiempo|tempo|temps|zeit", TIME),
        "pressure": Role(r"(d|delta)?(pc?|press?|pressure(drop)?|press?ion|pressao|druck)\d?", PRESSURE),
        "flow": Role(r"(q[ct]?|(air)?flow(rate)?|discharge|caudal|debit)\d?", FLOW),
        "level": Role(r"((water)?level|etac?|(surface)?elevation|surface|z|nivel|niveau)\d?", LENGTH),
    },
    fillers="chamber|owc|inner|inside|internal|air|water|free|relative|differential|diff|sensor|orifice|turbine"
    "|volume|volumetric|elapsed|mean|in|the|camara",
)
_CLOCK = re.compile(r"(?:.*[ T])?(\d+):(\d\d):(\d\d(?:[.,]\d+)?)Z?")
_MISSING_MARKS = (-99999.0, -9999.0, -999.9, -999.0, -99.0, 999.0, 9999.0, 99999.0)
_LEAST_SAMPLES = 16
_DAY = 86_400.0


@dataclass(frozen=True)
class Record:
    """At the model's size, in SI units. From a water level, flow is for each square metre of the chamber."""

    power: float  # the time mean of Δp·Q
    pressure_moment: float  # the time mean of |Δp|^1.5
    from_level: bool
    period: float  # the energy period of the pressure; NaN without times
    assumed: tuple[str, ...] = ()


def reduce_record(time: Floats | None, pressure: Floats, signal: Floats, from_level: bool) -> Record:
    """`signal` is the flow out of the chamber, or its water level. Gaps and NaN samples take no part."""
    assumed = []
    steps = np.ones(len(pressure) - 1) if time is None else np.diff(time)
    if not (steps > 0).any():
        raise InputError("its times are not numbers, or do not advance.")
    whole = steps <= 3.0 * np.median(steps[steps > 0])
    if abs(np.nanmean(pressure)) > np.nanstd(pressure):
        pressure = pressure - np.nanmean(pressure)
        assumed.append("the pressure is far from zero, so its mean was taken off")
    if from_level:
        # ∫ p dη, with p mid-step to fourth order: plain differences lose 1.6 % at 20 a wave.
        padded = np.pad(pressure, 1, mode="reflect", reflect_type="odd")
        work = np.diff(signal) * (7.0 * (padded[1:-2] + padded[2:-1]) - padded[:-3] - padded[3:]) / 12.0
    elif abs(np.nanmean(signal)) > 0.5 * np.nanstd(signal):
        raise InputError("its flow does not swing about zero. Give it a sign, positive out of the chamber.")
    else:
        work = _middles(pressure * signal) * steps
    used = whole & ~np.isnan(work)
    if used.sum() < max(_LEAST_SAMPLES - 1, len(used) / 2):
        raise InputError("over half of its samples are missing or not numbers.")
    if not used.all():
        assumed.append("gaps and missing samples were left out")
    duration = steps[used].sum()
    power = float(work[used].sum() / duration)
    if not abs(power) > 0 or not np.nanstd(pressure) > 0:
        raise InputError("it shows no power. Check that the pressure and the flow or level both vary.")
    if power < 0:
        assumed.append("the power came out negative, so one sensor's sign was taken as reversed")
    moment = float((_middles(np.abs(pressure) ** 1.5) * steps)[used].sum() / duration)
    period = math.nan if time is None else _energy_period(pressure, duration / used.sum())
    return Record(abs(power), moment, from_level, period, tuple(assumed))


def _middles(values: Floats) -> Floats:
    return 0.5 * (values[1:] + values[:-1])


def _energy_period(pressure: Floats, step: float) -> float:
    variance = np.abs(np.fft.rfft(np.nan_to_num(pressure - np.nanmean(pressure)))[1:]) ** 2
    return float(np.average(1.0 / np.fft.rfftfreq(len(pressure), step)[1:], weights=variance))


def read_record(cells: Cells, rate: float | None = None) -> Record:
    """`rate` is the samples a second of a record that has no times."""
    name = f"{cells.name}, sheet {cells.sheet}" if cells.sheet else cells.name
    header = _VOCABULARY.find_header(cells, {"pressure", "flow"}) or _VOCABULARY.find_header(
        cells, {"pressure", "level"}
    )
    if header is None:
        raise InputError(
            f"{name} has no headings for the chamber's pressure and its flow or water level. Head them "
            '"time (s)", "pressure (Pa)", and "flow (m3/s)" or "level (m)".'
        )
    line, columns = header
    end = len(cells.rows)
    while end > line + 1 and sum(map(bool, cells.rows[end - 1])) < 2:
        end -= 1  # a footer
    lines = np.array([number for number in range(line + 1, end) if any(cells.rows[number])], int)
    if len(lines) < _LEAST_SAMPLES:
        raise InputError(f"{name} has {len(lines)} samples. A record needs {_LEAST_SAMPLES} or more.")
    by_role = {role: [each for each in columns if each.role == role] for role in _VOCABULARY.roles}
    signal = "flow" if by_role["flow"] else "level"
    assumed = []

    def series(role: str) -> Floats:
        chosen = by_role[role]
        if len({re.sub(r"\d", "", each.heading) for each in chosen}) > 1 or (role == "flow" and chosen[1:]):
            headings = " and ".join(f'"{each.heading}"' for each in chosen)
            raise InputError(f"{name}: {headings} could each be the chamber's {role}. Rename all but one.")
        if chosen[1:]:
            assumed.append(f"its {len(chosen)} {role} sensors were averaged")
        if not chosen[0].unit:
            assumed.append(
                f"the {role} has no unit, and was taken as {next(iter(_VOCABULARY.roles[role].units or ()))}"
            )
        each = [
            _signal(cells, lines, column, name) * _VOCABULARY.check_unit(column, name) for column in chosen
        ]
        return np.mean(each, axis=0)

    pressure, flow = series("pressure"), series(signal)
    time: Floats | None = None if rate is None else np.arange(len(lines)) / rate
    if by_role["time"]:
        time = _times(cells, lines, by_role["time"][0], name)
    if time is None and signal == "level":
        raise InputError(
            f'{name} needs a column "time (s)", or the table of runs a column "sampling rate (Hz)".'
        )
    try:
        record = reduce_record(time, pressure, flow, signal == "level")
    except InputError as error:
        raise InputError(f"{name}: {error}") from None
    return replace(record, assumed=(*assumed, *record.assumed))


def _numbers(cells: Cells, lines: Indices, column: Column) -> Floats:
    texts = [cells.rows[line][column.index] for line in lines.tolist()]
    values = None
    if cells.decimal == "." or (cells.decimal == "," and not any("." in text for text in texts)):
        with suppress(ValueError):  # the quick way, for a column with nothing but plain numbers
            values = np.array([text.replace(cells.decimal, ".") for text in texts], dtype=float)
    if values is None:
        values = np.array([cells.number(text) for text in texts], dtype=float)
    return np.where(np.isfinite(values), values, np.nan)


def _signal(cells: Cells, lines: Indices, column: Column, name: str) -> Floats:
    values = _numbers(cells, lines, column)
    marked = np.isin(values, _MISSING_MARKS)
    real = values[~marked & ~np.isnan(values)]
    if not len(real):
        raise InputError(f'{name}: the column "{column.heading}" holds no numbers.')
    middle, reach = 0.5 * (real.max() + real.min()), 0.6 * np.ptp(real)
    return np.where(marked & (np.abs(values - middle) > reach), np.nan, values)


def _times(cells: Cells, lines: Indices, column: Column, name: str) -> Floats:
    if _CLOCK.fullmatch(cells.rows[lines[0]][column.index]):
        clocks = (_CLOCK.fullmatch(cells.rows[line][column.index]) for line in lines)
        time = np.array(
            [
                3600 * int(at[1]) + 60 * int(at[2]) + float(at[3].replace(",", ".")) if at else np.nan
                for at in clocks
            ]
        )
        known = ~np.isnan(time)
        time[known] = np.unwrap(time[known], period=_DAY)
    else:
        time = _numbers(cells, lines, column) * _VOCABULARY.check_unit(column, name)
    if (back := np.flatnonzero(np.diff(time) < 0)).size:
        raise InputError(
            f"{name}, line {lines[back[0] + 1] + 1}: the time goes back. Keep one run in a file, in order."
        )
    return time

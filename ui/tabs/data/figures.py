"""The Data tab's charts and tables of one site."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np

from engine.arrays import Floats
from engine.errors import InputError
from engine.memo import memo
from engine.progress import Progress
from engine.project.project import Project, Settings
from engine.project.site import Site
from engine.readers.quality import KEPT
from engine.report.table import Cell, Table
from engine.resource.climate import site_climate
from engine.resource.months import MONTH_LABELS, make_calendar
from engine.resource.records import Records, corrected, usable_records
from engine.resource.settings import Correction, Exclusion
from engine.resource.suspects import as_seconds, find_suspects, within
from engine.waves.periods import PERIOD_KINDS
from engine.waves.states import QUANTITIES, SeaStates
from ui.tabs.figures import Item, caption
from widgets.charts.axes import Axis
from widgets.charts.colours import ColourScale
from widgets.charts.grid import GridChart
from widgets.charts.xy import Marker, Series, XYChart

PERIODS, WAVE_POWER = "periods", "wave power"
TIME_LABEL = "Time (UTC)"
_MOST_SHADED = 300  # exclusions; beyond these only the records themselves are marked
_PERIOD_COLOURS = {"tp": "orange", "te": "blue", "tm01": "purple", "tz": "green"}  # the noisiest lies behind


def clock(seconds: float) -> str:
    """A time as it is shown and typed."""
    return str(np.datetime64(round(seconds), "s")).replace("T", " ").removesuffix(":00")


def axis_label(quantity: str) -> str:
    label, unit = QUANTITIES[quantity]
    return label if unit == "1" else f"{label} ({unit.replace('degree', '°')})"


def formula(correction: Correction) -> str:
    label, unit = QUANTITIES[correction.quantity]
    slope = "" if correction.slope == 1 else f"{correction.slope:.3f} × "
    offset = f"{'−' if correction.intercept < 0 else '+'} {abs(correction.intercept):.3g}"
    return f"Corrected {label} = {slope}{label} {offset}{'°' if unit == 'degree' else f' {unit}'}"


def value_axis(quantity: str, label: str = "") -> Axis:
    circular = QUANTITIES[quantity].unit == "degree"
    return Axis(label or axis_label(quantity), (0, 360) if circular else None, step=90 if circular else None)


def time_axis(seconds: Floats) -> Axis:
    spare = max(0.004 * (seconds[-1] - seconds[0]), 60.0)
    return Axis(TIME_LABEL, (float(seconds[0] - spare), float(seconds[-1] + spare)), "time")


def in_time(label: str, seconds: Floats, values: Floats, quantity: str, colour: str) -> Series:
    """A line, or for a direction dots, which do not streak across the chart at north."""
    if QUANTITIES[quantity].unit == "degree":
        return Series(label, seconds, values, colour, "dots", 2.0 if len(values) > 500 else 4.0)
    if (missing := np.isnan(values)).any():  # a field that is given less often must still be a line
        seconds, values = seconds[~missing], values[~missing]
    return Series(label, seconds, values, colour, "line" if len(values) > 1 else "dots")


@memo(1)
def record_seconds(states: SeaStates) -> Floats:
    assert states.time is not None
    return as_seconds(states.time).astype(float)


def open_suspects(site: Site) -> tuple[Exclusion, ...]:
    """The suspects that the user has not excluded."""
    suspects = find_suspects(site.states)
    if not suspects or not site.exclusions:
        return suspects
    ends = np.array([(one.start, one.end) for one in suspects]).ravel().astype("datetime64[s]")
    gone = within(ends, site.exclusions).reshape(-1, 2)
    return tuple(one for one, excluded in zip(suspects, gone, strict=True) if not excluded.all())


def lower_choices(states: SeaStates) -> dict[str, str]:
    """What can be plotted beneath Hs."""
    timed = any(kind in states.fields for kind in PERIOD_KINDS)
    own = {name: QUANTITIES[name].label for name in states.fields if name not in ("hs", *PERIOD_KINDS)}
    return {PERIODS: "Periods", WAVE_POWER: "Wave power"} | own if timed or not own else own


def _shading(site: Site) -> list[Marker]:
    ranges = [one for one in site.exclusions if one.end > one.start][:_MOST_SHADED]
    return [Marker("", one.start, colour="grey", until=one.end) for one in ranges]


def _corrected_fields(site: Site) -> SeaStates:
    states = replace(site.states, spectra=None)
    for correction in site.corrections:
        states = corrected(states, correction)
    return states


def height_chart(site: Site) -> XYChart:
    """Every record as it was read, with the suspect and the excluded ones marked."""
    states = site.states
    assert states.time is not None
    seconds, hs = record_seconds(states), states.fields["hs"]
    series = [in_time("", seconds, hs, "hs", "blue")]
    if any(correction.quantity == "hs" for correction in site.corrections):
        new = _corrected_fields(site).fields["hs"]
        series = [
            in_time("As read", seconds, hs, "hs", "grey"),
            in_time("Corrected", seconds, new, "hs", "blue"),
        ]
    shaded = {(marker.x, marker.until) for marker in _shading(site)}
    single = [one for one in site.exclusions if (one.start, one.end) not in shaded]
    for label, ranges, colour in (("Suspect", open_suspects(site), "red"), ("Excluded", single, "grey")):
        if ranges and (marked := within(states.time, ranges)).any():
            series.append(Series(label, seconds[marked], hs[marked], colour, "dots", 7.0))
    return XYChart(
        title="Significant wave height",
        subtitle=caption(site.label, "shaded time is excluded" if shaded else ""),
        x=time_axis(seconds),
        y=value_axis("hs"),
        series=series,
        markers=_shading(site),
        zoom="x",
    )


def lower_chart(site: Site, settings: Settings, shown: str) -> XYChart | str:
    """One of `lower_choices`, or why it cannot be drawn."""
    seconds, fields = record_seconds(site.states), _corrected_fields(site).fields
    notes = [f"{QUANTITIES[fix.quantity].label} corrected" for fix in site.corrections]
    if shown == PERIODS:
        title, axis = "Periods", Axis("Period (s)")
        series = [
            in_time(QUANTITIES[kind].label, seconds, fields[kind], kind, colour)
            for kind, colour in _PERIOD_COLOURS.items()
            if kind in fields
        ]
        if not series:
            return "This site has no period (Te, Tp, Tm01 or Tz), so its wave power is unknown."
    elif shown == WAVE_POWER:
        try:
            climate = site_climate(site, settings)
        except InputError as error:
            return str(error)
        title, axis = "Wave power", Axis("Wave power (kW/m)")
        series = [in_time("", record_seconds(climate.states), climate.power, "power", "purple")]
        depth = f"depth {site.depth:g} m" if site.depth else "deep water"
        notes.append("the file's own" if climate.power_from_file else depth)
    else:
        title, (_, unit) = QUANTITIES[shown].label, QUANTITIES[shown]
        axis = value_axis(
            shown, {"degree": "Coming from (°)", "1": "Ratio", "kW/m": "Power (kW/m)"}.get(unit, "")
        )
        series = [in_time("", seconds, fields[shown], shown, "green")]
    subtitle = caption(site.label, *notes)
    return XYChart(
        title=title,
        subtitle=subtitle,
        x=time_axis(seconds),
        y=axis,
        series=series,
        markers=_shading(site),
        zoom="x",
    )


def _assessed(site: Site) -> Records | None:
    with suppress(InputError):
        return usable_records(site.states, site.exclusions, site.corrections)
    return None


def coverage_chart(site: Site) -> GridChart:
    """The share of each month and year that records stand for. Outside the record, cells are blank."""
    assert site.states.time is not None
    records = _assessed(site)
    calendar = records.calendar if records and records.calendar else make_calendar(site.states.time)
    first, last = site.states.time[[0, -1]].astype("datetime64[M]").astype(int) + 1970 * 12
    years = np.arange(first // 12, last // 12 + 1)
    months = np.arange(years[0] * 12, years[-1] * 12 + 13)
    hours = np.diff((months - 1970 * 12).astype("datetime64[M]").astype("datetime64[h]")).astype(float)
    covered = np.zeros(len(hours))
    covered[(calendar.year - years[0]) * 12 + calendar.month] = calendar.covered_hours
    monthly = np.where((months[:-1] >= first) & (months[:-1] <= last), covered / hours, np.nan)
    yearly = covered.reshape(-1, 12).sum(axis=1) / hours.reshape(-1, 12).sum(axis=1)
    return GridChart(
        title="Coverage by year and month",
        subtitle=caption(site.label, "the records that are assessed" if records else "all records"),
        x=Axis("Month", categories=[*MONTH_LABELS, "Year"]),
        y=Axis("Year", categories=[str(year) for year in years]),
        values=100.0 * np.column_stack([monthly.reshape(-1, 12), yearly]),
        value_label="Time covered (%)",
        scale=ColourScale("Time covered (%)", 0.0, 100.0),
    )


def left_out_table(site: Site) -> Table:
    """The single values that were masked, then what became of every record of the file."""
    records, dropped = _assessed(site), site.source.dropped
    unused = records.left_out if records else {"no period, or excluded": len(site.states)}
    counts = [
        *(
            (why.removesuffix(KEPT), "Value masked, record kept", n)
            for why, n in dropped.items()
            if KEPT in why
        ),
        *((why, "Record dropped on reading", n) for why, n in dropped.items() if KEPT not in why),
        *((why, "Record kept, but not assessed", n) for why, n in unused.items() if n),
        (
            "bins used" if site.states.bins else "records used",
            "Assessed",
            len(records.states) if records else 0,
        ),
    ]
    rows = [(_sentence(why), effect, count) for why, effect, count in counts]
    total = frozenset((len(rows) - 1, column) for column in range(3))
    return Table(f"What was left out of {site.label}", ("Reason", "Effect", "Count"), rows, total)


def _sentence(text: str) -> str:
    return text[:1].upper() + text[1:]


@dataclass(frozen=True)
class Review:
    """The suspects and the exclusions of a site, in time order."""

    ranges: list[Exclusion]
    table: Table
    open: tuple[Exclusion, ...]


def review(site: Site) -> Review:
    seconds, hs, suspects = record_seconds(site.states), site.states.fields["hs"], open_suspects(site)
    ranges, excluded = (
        sorted({*suspects, *site.exclusions}, key=lambda one: (one.start, one.end)),
        {*site.exclusions},
    )
    rows: list[Sequence[Cell]] = []
    for one in ranges:
        own = hs[np.searchsorted(seconds, one.start) : np.searchsorted(seconds, one.end, "right")]
        highest, state = (
            float(own.max()) if len(own) else None,
            "Excluded" if one in excluded else "Still counted",
        )
        rows.append([clock(one.start), clock(one.end), _sentence(one.reason), state, len(own), highest])
    columns = ("From (UTC)", "To (UTC)", "Why", "State", "Records", "Highest Hs (m)")
    muted = frozenset(row for row, one in enumerate(ranges) if one in excluded)
    return Review(
        ranges, Table(f"Suspect and excluded records of {site.label}", columns, rows, muted=muted), suspects
    )


def report_items(project: Project, site: Site, progress: Progress) -> list[Item]:
    if site.states.time is None or not len(site.states):
        return [left_out_table(site)]
    return [height_chart(site), coverage_chart(site), left_out_table(site)]

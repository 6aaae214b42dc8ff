"""A table with a row for each time, or for each time and parameter."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from engine.errors import InputError
from engine.readers.numbers import to_number
from engine.readers.options import CONVENTIONS, ImportOptions, Question
from engine.readers.plausibility import doubt_unit
from engine.readers.points import track_note
from engine.readers.reading import Reading
from engine.readers.separators import SPACES
from engine.readers.tables.column_names import key_of, words_of
from engine.readers.tables.flags import bad_values, flag_targets
from engine.readers.tables.lines import DAMAGED, LineSorter
from engine.readers.tables.places import Arrays, chosen_points, station_keys
from engine.readers.tables.plan import Plan
from engine.readers.tables.preamble import read_preamble
from engine.readers.tables.roles import Column, Roles, assign_roles
from engine.readers.tables.rows import RowReader, Wanted
from engine.readers.tables.spotter import add_spectra, spectral_columns
from engine.readers.tables.stamps import form_of
from engine.readers.tables.times import TimeReader
from engine.readers.tables.vocabulary import TIME_ROLES
from engine.readers.tables.zones import place_in_time
from engine.readers.units import known_unit
from engine.waves.states import QUANTITIES

Labels = Mapping[str, Sequence[str]]


def read_series(plan: Plan, options: ImportOptions) -> list[Reading]:
    try:
        return _read(plan, options)
    except Question as question:
        question.preview = question.preview or plan.preview
        raise


def _read(plan: Plan, options: ImportOptions) -> list[Reading]:
    sheet, used = plan.sheet, plan.roles.used()
    if plan.header.refusal:
        raise InputError(plan.header.refusal)
    if plan.roles.question:
        raise plan.roles.question
    flags = flag_targets(plan.roles.columns.get("flag", []), used, plan.header.names)
    rows = RowReader(sheet.name, plan.header, sheet.separator, plan.decimal, _wanted(plan, flags))
    lines = LineSorter(
        sheet.name,
        plan.header,
        sheet.separator,
        next(used[role].name for role in (*QUANTITIES, "value") if role in used),
    )
    arrays = rows.read(lines.rows(sheet.blocks()))
    labels = {key: list(known) for key, known in rows.labels.items()}
    stamp = next(used[role] for role in TIME_ROLES if role in used)
    clock = TimeReader(
        sheet.name, f"{stamp.name} {stamp.below}", options.date_order or _stated_order(plan, stamp)
    )
    time = clock.read({role: arrays.pop(role) for role in TIME_ROLES if role in arrays})
    if np.isnat(time).all():
        example = f', such as "{stamp.sample[0][:40]}",' if stamp.sample else ""
        text = (
            f'The times in "{stamp.name}" of {sheet.name}{example} are not dates. '
            "Which column holds the dates?"
        )
        raise Question(text, "columns", example="NAME=time, or write the dates as 2020-01-31 18:00")
    readings = []
    for point, own in chosen_points(plan, time, arrays, labels, options.points):
        mine = {key: values[own] for key, values in arrays.items()}
        reading = Reading(plan.provider.name or sheet.kind, time[own], {}, point, preview=plan.preview)
        for quantity, column in flags.items():
            key = f"flag {quantity}"
            reading.flagged |= bad_values(
                quantity, column, mine[key], labels[key], plan.provider, reading.warnings
            )
        roles = _pivot(plan, reading, mine, labels, options) if plan.is_long else plan.roles
        if not plan.is_long:
            reading.fields = {role: mine[role] for role in used if role in QUANTITIES}
            add_spectra(reading, mine)
        _describe(reading, plan, roles, options, _mentioned_unit(plan, lines.remarks))
        place_in_time(reading, plan, clock, options)
        if {"latitude", "longitude"} <= set(mine) and (
            note := track_note(mine["latitude"], mine["longitude"])
        ):
            reading.guesses["points"] = note
        _report_lines(reading, lines, rows)
        reading.warnings += _unusable(reading, plan, roles)
        readings.append(reading)
    return readings


def _wanted(plan: Plan, flags: Mapping[str, Column]) -> dict[str, Wanted]:
    wanted: dict[str, Wanted] = {}
    for role, column in plan.roles.used().items():
        places = tuple(own.index for own in plan.roles.spread(role))
        if any(set(places) & set(other.columns) for other in wanted.values()):
            raise InputError(
                f'In {plan.sheet.name}, "{column.name}" cannot be both part of the time and {role}.'
            )
        written = [cell for cell in column.sample[:50] if to_number(cell) is None and form_of(cell)]
        if role in ("time", "clock", "hour") and (
            len(places) > 1 or 2 * len(written) > len(column.sample[:50])
        ):
            wanted[role] = Wanted("stamp", places)
        elif role not in ("station", "flag"):
            wanted[role] = Wanted("label" if role == "parameter" else "number", places)
    labelled = dict(zip(station_keys(plan), plan.roles.columns.get("station", []), strict=False))
    labelled |= {f"flag {quantity}": column for quantity, column in flags.items()}
    if plan.is_long and (
        unit := next(
            (name for name in plan.header.names if key_of(name).startswith(("uni", "eenheid"))), None
        )
    ):
        wanted["unit"] = Wanted("label", (plan.header.names.index(unit),))
    wanted |= {key: Wanted("label", (column.index,)) for key, column in labelled.items()}
    return wanted | {
        name: Wanted("number", (place,)) for name, place in spectral_columns(plan.header.names).items()
    }


def _stated_order(plan: Plan, stamp: Column) -> str:
    """From a heading such as "Date (dd/mm/yyyy)", or from the provider."""
    heading = f"{stamp.name} {stamp.below}".casefold()
    patterns = {
        "ymd": r"(yy|aa)\W?mm\W?(dd|jj)",
        "dmy": r"(dd|jj)\W?mm\W?(yy|aa)",
        "mdy": r"mm\W?(dd|jj)\W?(yy|aa)",
    }
    return next(
        (order for order, pattern in patterns.items() if re.search(pattern, heading)),
        plan.provider.date_order,
    )


def _pivot(plan: Plan, reading: Reading, arrays: Arrays, labels: Labels, options: ImportOptions) -> Roles:
    """Turn rows of parameter and value into a field for each parameter."""
    assert reading.time is not None
    codes, firsts = np.unique(arrays["parameter"], return_index=True)
    columns = [
        Column(
            int(code),
            labels["parameter"][code],
            labels["unit"][arrays["unit"][row]] if "unit" in arrays else "",
            (),
        )
        for code, row in zip(codes[:500], firsts, strict=False)
    ]
    names = [column.name for column in columns]
    given = {name: role for name, role in options.columns.items() if name in names or role in names}
    roles = assign_roles(
        plan.sheet.name, columns, plan.preamble, plan.provider, replace(options, columns=given)
    )
    if roles.question:
        raise roles.question
    if "hs" not in roles.columns:
        text = (
            f"Which parameter of {plan.sheet.name} is the significant wave height? It has: "
            f"{', '.join(names[:30])}."
        )
        raise Question(text, "columns", example="NAME=hs")
    bad = reading.flagged.pop("hs", np.zeros(len(reading), bool))
    heights = np.flatnonzero(arrays["parameter"] == roles.used()["hs"].index)
    for role, column in roles.used().items():
        if role in QUANTITIES:
            rows = heights
            if role != "hs":
                own = np.flatnonzero(arrays["parameter"] == column.index)
                own = own[np.argsort(reading.time[own], kind="stable")]
                rows = own[
                    np.minimum(np.searchsorted(reading.time[own], reading.time[heights]), len(own) - 1)
                ]
                reading.dropped[f"{QUANTITIES[role].label} at a time with no Hs"] += int(
                    np.count_nonzero(~np.isin(reading.time[own], reading.time[heights]))
                )
            reading.fields[role] = np.where(
                reading.time[rows] == reading.time[heights], arrays["value"][rows], np.nan
            )
            reading.flagged[role] = bad[rows]
    reading.time = reading.time[heights]
    return roles


def _describe(reading: Reading, plan: Plan, roles: Roles, options: ImportOptions, unit: str) -> None:
    """Units, direction convention, and whatever was guessed about the columns."""
    used = roles.used()
    reading.units = {role: column.meaning.unit for role, column in used.items() if column.meaning.unit}
    if "hs" in used and "hs" not in {*reading.units, *options.units} and unit:
        reading.units["hs"] = unit
        reading.guesses["hs"] = f"Hs was taken to be in {unit}, which the text around the rows mentions."
    for role, column in used.items():
        if column.meaning.odd_unit and role not in {*reading.units, *options.units}:
            # Where the other columns have units, so has this one. A direction's is often a remark.
            surely = role == "hs" and bool(reading.units) and not column.name.lower().endswith("in")
            doubt_unit(plan.sheet.name, reading, role, column.meaning.odd_unit, surely)
    reading.missing, reading.synthetic = plan.preamble.missing, plan.preamble.synthetic
    reading.exact_power = {"power", "net_power"} <= set(used)  # as `transfer` writes them
    reading.warnings += roles.warnings
    reading.guesses |= roles.guesses
    if plan.header.doubt and not options.columns:
        reading.guesses["columns"] = plan.header.doubt
    for topic, text in plan.provider.guesses.items():
        open_ = (
            "direction" in used and not options.convention
            if topic == "convention"
            else topic in used and topic not in options.columns.values()
        )
        if open_:
            reading.guesses[topic] = text
    if "direction" not in used:
        return
    stated = used["direction"].meaning.convention or plan.provider.convention
    reading.convention = stated or plan.preamble.convention or "from"
    if not stated and not options.convention:
        taken = f"Directions were taken as {CONVENTIONS[reading.convention]}"
        if reading.convention != "from":
            reading.guesses["convention"] = f"{taken}, as the text above the table seems to say."
        elif not plan.preamble.convention:
            reading.warnings.append(f"{taken}: the file does not say.")
    if re.search(
        r"\bmag", f"{used['direction'].name} {used['direction'].below}".casefold().replace("_", " ")
    ):
        reading.warnings.append("Directions are from magnetic north, and were not corrected for declination.")


def _mentioned_unit(plan: Plan, footer: Sequence[str]) -> str:
    """A unit of height in the preamble, the footer, or a row of units that is out of line."""
    loose = [
        word for line in plan.header.lines[1:] for word in words_of(line) if word in ("cm", "ft", "feet")
    ]
    placed = [word for cell in plan.header.units for word in words_of(cell)]
    lined_up = plan.sheet.separator != SPACES or (set(loose) <= set(placed) and all(plan.header.units))
    stated = plan.preamble.height_unit or read_preamble(footer, plan.sheet.separator).height_unit
    return stated if lined_up or not loose else known_unit(loose[0]) or ""


def _unusable(reading: Reading, plan: Plan, roles: Roles) -> list[str]:
    """Sentences on a position, depth or direction that the file seems to have, but that was not read."""
    used, found = plan.roles.used(), []
    speaks_of_position = {"latitude", "longitude"} & set(used) or "latitude" in plan.preamble.text.casefold()
    if speaks_of_position and None in (reading.point.latitude, reading.point.longitude):
        found.append("The file's position could not be read as a latitude and a longitude in degrees.")
    if "depth" in used and reading.point.depth is None:
        found.append(f'"{used["depth"].name}" was not used: it is empty, or seems to be the sensor\'s depth.')
    if "direction" in reading.fields and np.isnan(reading.fields["direction"]).all():
        found.append(f'"{roles.used()["direction"].name}" holds no directions that can be read.')
    return found


def _report_lines(reading: Reading, lines: LineSorter, rows: RowReader) -> None:
    reading.dropped += lines.dropped
    reading.warnings += lines.warnings()
    if lines.dropped[DAMAGED] > 0.1 * len(reading) > 1:
        reading.guesses["columns"] = (
            "Many lines do not fit the header. Check that one separator is used throughout."
        )
    for key, texts in rows.unreadable.items():
        if key in QUANTITIES:
            reading.warnings.append(
                f"{texts.total():,} values of {QUANTITIES[key].label} are not numbers, such as "
                f'"{next(iter(texts))}". '
                "They count as missing."
            )

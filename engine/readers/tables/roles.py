"""Deciding what each column of a table is taken for."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from engine.errors import InputError
from engine.readers.numbers import to_number
from engine.readers.options import IGNORE, ImportOptions, Question
from engine.readers.tables.column_names import Meaning, key_of, meaning_of, words_of
from engine.readers.tables.preamble import Preamble
from engine.readers.tables.providers import Provider
from engine.readers.tables.stamps import CLOCK_ONLY, form_of
from engine.readers.tables.vocabulary import ANY_PERIOD, DATES, DIRECTION, MEAN_PERIOD, ROLES, TIME_PARTS
from engine.waves.periods import PERIOD_KINDS, PERIOD_SYMBOLS
from engine.waves.states import QUANTITIES

_GIVEN, _KNOWN, _BESIDE_WIND, _EMPTY, _NAMELESS = -20, -10, 8, 20, 40  # ranks
_WIND_SPEED = re.compile(r"^(wind|viento|vento|vent)\W*(\(|$)|wspd|speed|^vel|vitesse|^ws\b|^u10")
_DAY_ZERO = re.compile(r"1899-12-3[01]")  # the date that exports of a spreadsheet put before a time of day
_PART_RANGES = {"year": (1800, 2300), "month": (1, 12), "day": (1, 31), "hour": (0, 24), "minute": (0, 59)}


@dataclass(frozen=True)
class Column:
    index: int
    name: str
    below: str  # its unit, or its line in a legend
    sample: Sequence[str]  # its first cells that are not blank
    meaning: Meaning = Meaning(IGNORE)  # noqa: RUF009

    @property
    def numbers(self) -> list[float]:
        numbers = (to_number(cell, "," if "," in cell else ".") for cell in self.sample)
        return [number for number in numbers if number is not None]

    def taken_for(self, role: str, rank: int | None = None) -> "Column":
        rank = self.meaning.rank if rank is None else rank
        return replace(self, meaning=replace(self.meaning, role=role, rank=rank, sure=True))


@dataclass
class Roles:
    """`columns` has each role's candidates, the one that is used first."""

    columns: dict[str, list[Column]] = field(default_factory=dict)
    guesses: dict[str, str] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)
    question: Question | None = None

    def used(self) -> dict[str, Column]:
        return {role: columns[0] for role, columns in self.columns.items() if role in ROLES}

    def by_name(self) -> dict[str, str]:
        return {column.name: role for role in self.used() for column in self.spread(role)}

    def spread(self, role: str) -> list[Column]:
        """The column that is used for a role, and for a time any others that hold the rest of it."""
        first, *others = self.columns[role]
        if role not in ("time", "clock", "hour"):
            return [first]
        if first.meaning.rank == _GIVEN and role != "hour":
            return [first, *(other for other in others if other.meaning.rank == _GIVEN)]
        own = [first]
        rest = [*self.columns.get("time", []), *self.columns.get(IGNORE, [])]
        for other in sorted(rest, key=lambda column: column.index):
            half_day = other.sample and {cell.upper() for cell in other.sample} <= {"AM", "PM"}
            if other.index == own[-1].index + 1 and (half_day or other.name.startswith(f"{first.name} (")):
                own.append(other)
        return own if form_of(" ".join(column.sample[0] for column in own if column.sample)) else [first]


def assign_roles(
    file_name: str, columns: Sequence[Column], preamble: Preamble, provider: Provider, options: ImportOptions
) -> Roles:
    given = _given_roles(file_name, columns, options)
    roles = Roles()
    for column in columns:
        column = replace(column, below=column.below or preamble.legend(column.name))
        column = _understood(column, given.get(column.index), provider, roles)
        if column.meaning.rank > _KNOWN and _may_be_wind(column, columns):
            column = replace(column, meaning=replace(column.meaning, rank=_BESIDE_WIND, sure=False))
        roles.columns.setdefault(column.meaning.role, []).append(column)
    _settle_time(roles, [column for column in roles.columns.get(IGNORE, []) if column.index not in given])
    for role, candidates in roles.columns.items():
        if role != "time":
            candidates.sort(key=_preference)
    _settle_periods(file_name, roles, options)
    for role, column in roles.used().items():
        if role in QUANTITIES and column.meaning.rank > _KNOWN:
            _doubt(roles, role)
    return roles


def _given_roles(file_name: str, columns: Sequence[Column], options: ImportOptions) -> dict[int, str]:
    given = {}
    for name, role in options.columns.items():
        if role.lower() not in (*ROLES, IGNORE):
            name, role = role, name  # hs=Height says the same as Height=hs
        if role.lower() not in (*ROLES, IGNORE):
            raise InputError(
                f'A column cannot be taken for "{name}". Use one of: {", ".join((*ROLES, IGNORE))}.'
            )
        matches = (
            [column for column in columns if column.name == name]
            or [column for column in columns if name == str(column.index + 1)]
            or [column for column in columns if key_of(column.name) == key_of(name)]
        )
        if matches:
            given[matches[0].index] = role.lower()
        elif role != IGNORE and not any(
            column.name in ("parameter", "value") for column in _plain_roles(columns)
        ):
            names = ", ".join(column.name for column in columns[:30])
            raise InputError(f'{file_name} has no column "{name}". It has: {names}.')
    return given


def _plain_roles(columns: Sequence[Column]) -> list[Column]:
    return [replace(column, name=meaning.role) for column in columns if (meaning := meaning_of(column.name))]


def _understood(column: Column, given: str | None, provider: Provider, roles: Roles) -> Column:
    meaning = meaning_of(column.name, column.below)
    described = meaning_of(column.below) if len(column.below) > 8 else None
    vague = meaning is None or not meaning.sure or meaning.role in (MEAN_PERIOD, ANY_PERIOD)
    if vague and described and described.role in QUANTITIES:
        meaning = replace(described, rank=described.rank + 3)
    column = replace(column, meaning=meaning or Meaning(IGNORE))
    if role := given or provider.roles.get(key_of(column.name)):
        if role in QUANTITIES and role != column.meaning.role:
            # Its unit still counts, though its name says nothing.
            brackets = re.sub(r"^[^(\[]*", "", column.name)
            unit_only = meaning_of(f"{role} {brackets}", column.below)
            keeps_unit = role in PERIOD_KINDS and column.meaning.unit == "Hz"
            column = column if keeps_unit else replace(column, meaning=unit_only or Meaning(role))
        return column.taken_for(role, _GIVEN if given else _KNOWN)
    hours = [] if "minute" in roles.columns else roles.columns.get("hour", [])
    after_hour = key_of(column.name) == "mm" and any(hour.index == column.index - 1 for hour in hours)
    if column.meaning.role == "month" and ("month" in roles.columns or after_hour):
        return column.taken_for("minute")  # MM, then mm
    if column.meaning.role == "power" and not column.meaning.unit and key_of(column.name) != "cge":
        return replace(column, meaning=replace(column.meaning, sure=False))
    return column


def _preference(column: Column) -> tuple[int, int]:
    role = column.meaning.role
    if role == "station":
        return column.meaning.rank, len(column.numbers)  # a name before a number
    return column.meaning.rank + _EMPTY * (role in QUANTITIES and _is_empty(column)), column.index


def _is_empty(column: Column) -> bool:
    """Whether its first cells are all blank or markers. A column that the user chose never is."""
    filled = any(0 < number < 990 and number != 99 for number in column.numbers)
    return not filled and column.meaning.rank != _GIVEN


def _form(column: Column) -> int:
    """The kind of time that most of a column's cells hold."""
    if column.sample and all(_DAY_ZERO.match(cell) for cell in column.sample[:21]):
        return CLOCK_ONLY
    forms = sorted(form_of(cell) if to_number(cell) is None else 0 for cell in column.sample[:21])
    return forms[len(forms) // 2] if forms else 0


def _settle_time(roles: Roles, unknown: list[Column]) -> None:
    """Names such as "Time" and "Hora" serve for dates and for hours, so the cells decide."""
    named = [column for role in ("time", "day", "hour") for column in roles.columns.pop(role, [])]
    taken: list[Column] = []
    for column in named:
        role, numbers = column.meaning.role, column.numbers
        continued = next(
            (old for old in taken if re.fullmatch(rf"{re.escape(old.name)} \(\d\)", column.name)), None
        )
        if column.meaning.rank == _GIVEN:
            taken.append(column)
        elif continued and continued.meaning.role == "clock" and numbers:
            taken.append(column.taken_for("minute" if column.index == continued.index + 1 else "second"))
        elif continued:
            taken.append(column.taken_for("time", _NAMELESS))
        elif _form(column):
            taken.append(column.taken_for("clock" if _form(column) == CLOCK_ONLY else "time"))
        elif role != "time":
            taken.append(column)
        elif numbers:
            has_date = "year" in roles.columns or any(old.meaning.role == "time" for old in taken)
            is_clock = (
                has_date and max(numbers) <= 240000 and not set(words_of(column.name)) & {"date", "fecha"}
            )
            taken.append(
                column.taken_for("clock", column.meaning.rank + 3)
                if is_clock
                else column.taken_for("time", column.meaning.rank + 3)
            )
    for column in [*unknown, *roles.columns.get(ANY_PERIOD, [])]:
        if _form(column):
            taken.append(column.taken_for("clock" if _form(column) == CLOCK_ONLY else "time", _NAMELESS))
    if ANY_PERIOD in roles.columns:
        roles.columns[ANY_PERIOD] = [column for column in roles.columns[ANY_PERIOD] if not _form(column)]
    stale = _stale_times(taken)
    for column in sorted(
        taken, key=lambda column: (column.index in stale, column.meaning.rank, column.index)
    ):
        roles.columns.setdefault(column.meaning.role, []).append(column)
    roles.columns = {role: columns for role, columns in roles.columns.items() if columns}
    _drop_spare_times(roles, unknown)


def _stale_times(columns: Sequence[Column]) -> set[int]:
    """The places of times that stand still while another runs on, as that of a forecast's issue does."""
    if any(column.meaning.role != "time" or column.meaning.rank == _GIVEN for column in columns):
        return set()
    counts = {
        own.index: len(set(own.sample)) for own in columns if _form(own) and own.meaning.rank < _NAMELESS
    }
    return {index for index, count in counts.items() if 2 * count <= max(counts.values())}


def _drop_spare_times(roles: Roles, unknown: list[Column]) -> None:
    found = roles.columns
    in_parts = any(parts <= set(found) for parts in DATES)
    if "time" in found and not (in_parts and found["time"][0].meaning.rank > 2):
        for part in TIME_PARTS[:-3]:
            found.pop(part, None)
        if "clock" in found and found["clock"][0].meaning.rank == _NAMELESS:
            after_date = found["clock"][0].index == found["time"][0].index + 1
            found["clock"] = found["clock"][:1] if after_date else []
    elif in_parts:
        found.pop("time", None)
    else:
        # Unnamed year, month, day and hour are known by their ranges, and by standing first.
        for column, (part, (low, high)) in zip(unknown, _PART_RANGES.items(), strict=False):
            numbers = column.numbers
            if not numbers or not all(low <= number <= high and number % 1 == 0 for number in numbers):
                break
            found[part] = [column.taken_for(part)]
            roles.guesses["time"] = "The first columns were taken for the year, month, day and time of day."
    if not found.get("clock", True):
        del found["clock"]
    if "hour" in found and "clock" in found:
        del found["hour" if _form(found["clock"][0]) else "clock"]


def _settle_periods(file_name: str, roles: Roles, options: ImportOptions) -> None:
    """Give a kind to a period whose name has none."""
    found = roles.columns
    vague = found.get(MEAN_PERIOD) or found.get(ANY_PERIOD)
    if not vague:
        return
    column = vague[0]
    named = [kind for kind in PERIOD_KINDS if kind in found]
    if column.numbers:  # a logger may list a period that it never fills
        named = [kind for kind in named if not _is_empty(found[kind][0])]
    if options.period:
        found[options.period] = [column.taken_for(options.period, _GIVEN)]
    elif MEAN_PERIOD in found and not {"tz", "tm01"} & set(named) and "te" not in named:
        found["tz"] = [column.taken_for("tz", _KNOWN)]
        roles.guesses["tz"] = (
            f'"{column.name}" does not say which mean period it is. It was taken as Tz (Tm02).'
        )
    elif named:
        roles.warnings.append(f'"{column.name}" was not used, as it does not say which kind of period it is.')
    else:
        roles.question = period_question(f'"{column.name}" in {file_name}')


def period_question(what: str) -> Question:
    kinds = {"te": "energy", "tp": "peak", "tm01": "mean", "tz": "zero-crossing"}
    choices: dict[str, str] = {
        kind: f"{PERIOD_SYMBOLS[kind]}, the {kinds[kind]} period" for kind in PERIOD_KINDS
    }
    return Question(f"Which kind of period is {what}?", "period", choices)


def _may_be_wind(column: Column, columns: Sequence[Column]) -> bool:
    """Whether this is a bare "direction" that stands next to a speed which has no other."""
    if column.meaning.role != "direction" or key_of(column.name) not in DIRECTION:
        return False
    for step in (-1, 1):
        beside, beyond = (
            columns[place].name.casefold() if 0 <= place < len(columns) else ""
            for place in (column.index + step, column.index + 2 * step)
        )
        if _WIND_SPEED.search(beside) and "dir" not in beside + beyond:
            return True
    return False


def _doubt(roles: Roles, role: str) -> None:
    column, *others = roles.columns[role]
    taken = f'"{column.name}" was taken for {ROLES[role]}'
    if others and _preference(others[0])[0] == _preference(column)[0]:
        roles.guesses[role] = f'{taken}, but "{others[0].name}" could be too.'
    elif role == "direction" and column.meaning.rank == _BESIDE_WIND:
        roles.guesses[role] = f"{taken} of the waves, but it may be that of the wind."
    elif not column.meaning.sure:
        roles.guesses[role] = f"{taken}, though its name does not quite say so."

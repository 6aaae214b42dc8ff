"""All that the top of a table tells about how to read it."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

from engine.readers.numbers import decimal_mark
from engine.readers.options import IGNORE, ImportOptions, Preview
from engine.readers.tables.header import Header, find_header
from engine.readers.tables.preamble import Preamble, read_preamble
from engine.readers.tables.providers import Provider, find_provider, with_known_names
from engine.readers.tables.roles import Column, Roles, assign_roles
from engine.readers.tables.vocabulary import DATES
from engine.waves.states import QUANTITIES

_PREVIEW_ROWS = 60


@dataclass(frozen=True, eq=False)
class Sheet:
    """Text that may hold a table: a file, or one sheet of a workbook."""

    name: str  # for messages
    kind: str  # the format's name, unless a provider is recognised
    lines: Sequence[str]  # the first ones
    separator: str
    blocks: Callable[[], Iterable[str]]  # all the lines
    whole: bool  # `lines` are all that there is


@dataclass(frozen=True, eq=False)
class Plan:
    sheet: Sheet
    header: Header
    preamble: Preamble
    provider: Provider
    roles: Roles
    decimal: str

    @property
    def has_time(self) -> bool:
        found = set(self.roles.columns)
        return "time" in found or any(parts <= found for parts in DATES)

    @property
    def is_long(self) -> bool:
        """Whether each row holds one parameter's name and value."""
        return {"parameter", "value"} <= set(self.roles.columns) and "hs" not in self.roles.columns

    @property
    def has_waves(self) -> bool:
        """A table with no Hs counts if none of its columns is unknown: Hs may be in another file."""
        others = set(self.roles.columns) & set(QUANTITIES) and IGNORE not in self.roles.columns
        return "hs" in self.roles.columns or self.is_long or bool(others)

    @property
    def preview(self) -> Preview:
        return Preview(self.header.names, self.roles.by_name(), self.header.rows[:_PREVIEW_ROWS])


def plan_table(sheet: Sheet, options: ImportOptions) -> Plan | None:
    """None if no line looks like data."""
    header = find_header(
        sheet.name, sheet.lines, sheet.separator, {*options.columns, *options.columns.values()}
    )
    if header is None:
        return None
    header = with_known_names(header)
    preamble = read_preamble(header.preamble, sheet.separator)
    provider = find_provider(header.names, preamble.text)
    columns = [
        Column(index, name, header.units[index], [row[index] for row in header.rows if row[index]])
        for index, name in enumerate(header.names)
    ]
    roles = assign_roles(sheet.name, columns, preamble, provider, options)
    measures = [column for role, column in roles.used().items() if role in (*QUANTITIES, "value")]
    decimal = options.decimal or decimal_mark(cell for column in measures for cell in column.sample) or ","
    return Plan(sheet, header, preamble, provider, roles, decimal)

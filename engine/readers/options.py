"""What the user can tell a reader, and how a reader asks."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, field, fields, replace
from pathlib import Path, PureWindowsPath

from engine.errors import InputError

CONVENTIONS = {
    "from": "coming from, clockwise from north",
    "to": "going to, clockwise from north",
    "cartesian": "going to, anticlockwise from east",
    "cartesian-from": "coming from, anticlockwise from east",
}
DATE_ORDERS = {"dmy": "day first", "mdy": "month first", "ymd": "year first"}
IGNORE = "ignore"

# Option → the command flag that sets it.
FLAGS = {
    "points": "--point",
    "columns": "--column",
    "units": "--unit",
    "period": "--period-kind",
    "date_order": "--date-order",
    "time_zone": "--time-zone",
    "convention": "--direction",
    "missing": "--missing",
    "decimal": "--decimal",
    "sheet": "--sheet",
    "keep_flagged": "--keep-flagged",
}


@dataclass(frozen=True)
class ImportOptions:
    """Corrections to what a reader would work out. An empty option leaves it to the reader."""

    points: tuple[str, ...] = ()  # a station's name or number, "LAT,LON", or "all"
    columns: Mapping[str, str] = field(default_factory=dict)  # column or variable → "hs", "time", "ignore"...
    units: Mapping[str, str] = field(default_factory=dict)  # quantity → its unit in the file
    period: str = ""  # the kind of a period that the file does not name: te, tp, tm01 or tz
    date_order: str = ""  # one of DATE_ORDERS
    time_zone: str = ""  # of the times as written: "UTC+10", "Europe/Lisbon"
    convention: str = ""  # of the directions as written: one of CONVENTIONS
    missing: tuple[float, ...] = ()  # markers beyond the usual ones
    decimal: str = ""  # "." or ","
    sheet: str = ""  # a workbook's sheet, or an archive's member
    keep_flagged: bool = False  # do not apply the provider's quality flags
    # Of a site whose files were read in different ways: path → its own options as JSON, or "" for these.
    files: Mapping[str, str] = field(default_factory=dict)

    def for_file(self, path: Path) -> "ImportOptions":
        """A file that has been moved is known by its name."""
        by_name = {PureWindowsPath(known).name: own for known, own in self.files.items()}
        own = self.files.get(str(path.resolve()), by_name.get(path.name))
        return self.from_json(own) if own else replace(self, files={})

    def to_json(self) -> str:
        return json.dumps({name: value for name, value in asdict(self).items() if value}, ensure_ascii=False)

    @classmethod
    def from_json(cls, text: str) -> "ImportOptions":
        """Saved options. Whatever this version cannot use is left out."""
        try:
            saved = dict(json.loads(text))
        except (ValueError, TypeError):
            return cls()
        known = {}
        for option in fields(cls):
            value = saved.get(option.name)
            value = tuple(value) if isinstance(value, list) else value
            if isinstance(value, type(getattr(cls(), option.name))):
                known[option.name] = value
        return cls(**known)


NO_OPTIONS = ImportOptions()


@dataclass(frozen=True)
class Preview:
    """The top of a file as the import dialog shows it. A file of variables has names and no rows."""

    names: Sequence[str]
    roles: Mapping[str, str]  # name → what it was taken for
    rows: Sequence[Sequence[str]] = ()


class Question(InputError):
    """The file can be read once the user has set `option`, a field of `ImportOptions`.

    `text` is the question alone, for a dialog. The message adds the flag that answers it.
    `choices` maps each answer to its label.
    """

    def __init__(
        self, text: str, option: str, choices: Mapping[str, str] | None = None, example: str = ""
    ) -> None:
        self.text, self.option, self.choices = text, option, dict(choices or {})
        self.preview: Preview | None = None
        super().__init__(f"{text} Answer with {FLAGS[option]} {example or ' or '.join(self.choices)}.")


class NoWaveData(InputError):
    """The file holds no waves. In an archive such a member is passed over."""

"""A flume's table of runs, read with the record that each run names."""

import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path, PureWindowsPath

from engine.devices.owc.flume_headings import AREA, FLUX, LENGTH, RATE, TIME, Column, Role, Vocabulary
from engine.devices.owc.flume_records import Record, read_record
from engine.errors import InputError
from engine.progress import Progress, silent
from engine.readers.cells import Cells, read_cells, read_sheets

MOST_RUNS = 2000

_VOCABULARY = Vocabulary(
    {
        "hm0": Role(r"(significant)?(height)?(hm0|hmo|hs|hsig)|significantheight", LENGTH),
        "te": Role(r"(energyperiod)?(te|tm10)|energyperiod", TIME),
        "depth": Role(r"depth(h|d)?|h|d|profundidade?|calado", LENGTH),
        "width": Role(r"widthw?|w|ancho|anchura|largura", LENGTH),
        "length": Role(r"length[bl]?|longitud|comprimento", LENGTH),
        "area": Role(r"(plane?)?area(ac)?|ac", AREA),
        "incident": Role(r"power|pw", FLUX),
        "rate": Role(r"sampl(e|ing)(rate|frequency)|fs", RATE),
        "scale": Role(r"(length|froude)?(scale|escala)(factor|ratio)?(lambda|1n?)?|lambda"),
        "record": Role(r"(record|data)(file)?(name)?|file(name)?|path|sheet|archivo|fichero|ficheiro"),
        "name": Role(r"(run|test|case)(id|name|no|number)?|id|name|ensayo|ensaio"),
        "group": Role(r"damping(coefficient)?(b\*?)?|b\*|bstar|orifice(diameter)?d?(mm)?|turbine|orificio"),
    },
    fillers="chamber|owc|water|wave|incident|measured|still|of|the",
)
_SHARED = (
    "depth",
    "width",
    "length",
    "area",
    "rate",
    "scale",
    "group",
)  # often typed once, for the rows below
_NEEDED = {"hm0": "Hm0 (m)", "te": "Te (s)", "depth": "depth (m)", "width": "width (m)", "scale": "scale"}
_NOT_A_RUN = re.compile(r"#|(total|sum|mean|average)$", re.IGNORECASE)
_RECORD_SUFFIXES = ("", ".csv", ".txt", ".dat", ".tsv", ".xlsx", ".csv.gz")


@dataclass(frozen=True)
class Run:
    """A run as its table gives it, in SI units."""

    name: str
    values: Mapping[str, float]  # hm0, te, depth and width; perhaps length, area, and incident power in W/m
    scale: float  # full size over the model's, 1 or more
    record: Record
    group: str = ""  # the orifice or damping, if the table names it
    full_size: Mapping[str, bool] = field(default_factory=dict)  # where a heading says which size it is at


@dataclass(frozen=True)
class Runs:
    name: str  # of the file
    runs: tuple[Run, ...]
    assumed: tuple[str, ...] = ()


def read_runs(path: Path, progress: Progress = silent) -> Runs:
    """Records are files beside the table, or sheets or members of the same workbook or archive."""
    progress(0.0, f"Reading {path.name}")
    grids = read_sheets(path)
    for cells in grids:
        if header := _VOCABULARY.find_header(cells, {"hm0", "te"}):
            break
    else:
        raise InputError(
            f"{path.name} is not a table of runs: it has no headings for Hm0 and Te. Head its columns "
            '"record", "Hm0 (m)", "Te (s)", "depth (m)", "width (m)", "length (m)" and "scale".'
        )
    line, found = header
    columns = _one_for_each_role(found, path.name)
    above = _stated_above(cells.rows[:line])
    columns = {role: column for role, (column, _) in above.items()} | columns
    for role, heading in _NEEDED.items():
        if role not in columns:
            raise InputError(f'{path.name} needs a column "{heading}".')
    if not columns.keys() & {"record", "name"}:
        raise InputError(f'{path.name} needs a column "record" that names the file of each run.')

    own = {column.role: columns[column.role].index for column in found}
    rows = [
        (number, row)
        for number, row in enumerate(cells.rows[line + 1 :], line + 2)
        if sum(bool(row[index]) for index in own.values()) > 1 and not _NOT_A_RUN.match(row[0])
    ]
    if not 0 < len(rows) <= MOST_RUNS:
        raise InputError(f"{path.name} has {len(rows):,} runs. It must have from 1 to {MOST_RUNS:,}.")
    texts = {role: text for role, (_, text) in above.items()}
    runs: list[Run] = []
    for number, row in rows:
        progress(len(runs) / len(rows), f"Reading run {len(runs) + 1} of {len(rows)}")
        texts |= {role: row[index] for role, index in own.items() if row[index] or role not in _SHARED}
        place = f"{path.name}, line {number}"
        values = _values(cells, columns, texts, place)
        wanted = texts.get("record") or texts.get("name", "")
        record = read_record(_record_cells(path, grids, wanted, place), values.pop("rate", None))
        sizes = {role: each.full_size for role, each in columns.items() if each.full_size is not None}
        scale = _scale(cells, texts.get("scale", ""), place)
        runs.append(Run(texts.get("name") or wanted, values, scale, record, texts.get("group", ""), sizes))
    bare = [each.heading for each in columns.values() if _VOCABULARY.roles[each.role].units and not each.unit]
    assumed = (f"No unit is given for {', '.join(bare)}: metres and seconds were assumed.",) if bare else ()
    return Runs(path.name, tuple(runs), assumed)


def _one_for_each_role(found: Sequence[Column], file_name: str) -> dict[str, Column]:
    """Where a value is given at both sizes, the model's is used. A lone letter yields to a word."""

    def doubt(column: Column) -> tuple[bool, bool]:
        return bool(column.full_size), re.match(r"\w\b|\w_", column.heading) is not None

    columns: dict[str, Column] = {}
    for column in sorted(found, key=doubt):
        first = columns.setdefault(column.role, column)
        if first is not column and doubt(first) == doubt(column) and column.role not in ("name", "group"):
            raise InputError(
                f'{file_name}: "{first.heading}" and "{column.heading}" could each be the {column.role}. '
                "Rename one of them."
            )
    return columns


def _stated_above(rows: Sequence[Sequence[str]]) -> dict[str, tuple[Column, str]]:
    """Lines such as "Scale, 1:25" or "Depth (m): 0.42" above the headings, which hold for every run."""
    stated = {}
    for row in rows:
        filled = [cell for cell in row if cell]
        if len(filled) == 1:
            filled = [part.strip() for part in re.split(r"[:=]", filled[0], maxsplit=1)]
        if len(filled) in (2, 3) and filled[1][:1].isdigit():
            column = _VOCABULARY.column(0, filled[0], "".join(filled[2:]))
            if column is not None and column.role in _SHARED:
                stated[column.role] = (column, filled[1])
    return stated


def _values(
    cells: Cells, columns: Mapping[str, Column], texts: Mapping[str, str], place: str
) -> dict[str, float]:
    values = {}
    for role, column in columns.items():
        text = texts.get(role, "")
        if _VOCABULARY.roles[role].units is None or not (text or role in _NEEDED):
            continue
        value = cells.number(text)
        if value is None or not 1e-6 < value < 1e9:
            raise InputError(f'{place}: "{column.heading}" must be a number above 0, not "{text}".')
        values[role] = value * _VOCABULARY.check_unit(column, place)
    return values


def _scale(cells: Cells, text: str, place: str) -> float:
    """25, 0.04, 1:25 or 1/25; or 01:25:00, which is what a spreadsheet makes of 1:25."""
    parts = [cells.number(part) or 0.0 for part in re.split("[:/]", text)]
    scale = 0.0
    if len(parts) == 3 and ":" in text and not parts[2]:
        scale = 60.0 * (parts[0] - 1.0) + parts[1]
    elif len(parts) <= 2 and min(parts) > 0:
        small, large = sorted([*parts, 1.0][:2])
        scale = large / small
    if not 1 <= scale <= 1000:
        raise InputError(f'{place}: the scale must be like 25 or 1:25, up to 1:1000, not "{text}".')
    return scale


def _record_cells(table: Path, grids: Sequence[Cells], wanted: str, place: str) -> Cells:
    """The name may have come from another computer: its folders, case and suffix are allowed to differ."""
    written = PureWindowsPath(wanted)
    if not written.name:
        raise InputError(f"{place} names no record.")
    names = [f"{written.name}{suffix}".casefold() for suffix in _RECORD_SUFFIXES]
    inside = [
        grid
        for grid in grids
        if grid.name.removesuffix(f" in {table.name}").casefold() in names
        or (grid.name == table.name and grid.sheet.casefold() in (names[0], written.stem.casefold()))
    ]
    if len(inside) > 1:
        raise InputError(
            f'{place}: {len(inside)} records are named "{written.name}". Unpack {table.name} first.'
        )
    if inside:
        return inside[0]
    folders = written.parts[bool(written.anchor) : -1]
    tried = [table.parent.joinpath(*folders[start:]) for start in range(len(folders) + 1)]
    for folder in [Path(wanted).parent, *tried] if Path(wanted).is_absolute() else tried:
        with suppress(OSError):
            files = {each.name.casefold(): each for each in folder.iterdir()}
            for name in names:
                if name in files and files[name].is_file():
                    return read_cells(files[name])
    raise InputError(
        f'{place}: the record "{wanted}" was not found. Put it beside the table, or give its folder.'
    )

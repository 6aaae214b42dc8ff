"""Text files and workbooks: finding the table in them, and which kind it is."""

import re
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from itertools import chain, islice, pairwise

from engine.errors import InputError
from engine.progress import Progress, part
from engine.readers.cells import make_cells
from engine.readers.data_file import DataFile
from engine.readers.decoding import looks_binary
from engine.readers.limits import MOST_RECORDS, check_records
from engine.readers.options import ImportOptions, NoWaveData, Question
from engine.readers.reading import Reading
from engine.readers.separators import find_separator, split_line
from engine.readers.tables.header import names_a_series
from engine.readers.tables.plan import Plan, Sheet, plan_table
from engine.readers.tables.scatter import read_scatter
from engine.readers.tables.series import read_series
from engine.readers.workbook import Rows, open_sheets
from engine.waves.states import QUANTITIES

_FIRST_ROWS = 1000
_ROWS_IN_A_BLOCK = 5000


class UnnamedColumns(Question, NoWaveData):
    """A table of numbers in which the waves or the times were not found."""


def is_text(file: DataFile) -> bool:
    return not looks_binary("\n".join(file.head_lines[:100]))


def read_text(file: DataFile, options: ImportOptions, progress: Progress) -> list[Reading]:
    lines = file.head_lines
    if re.match(r"\s*(<[!?a-z]|[{\[]\s*[\"{\[])", "".join(lines[:5]), re.IGNORECASE):
        raise NoWaveData(
            f"{file.name} is a web page, XML or JSON, not a table. Download the data as CSV or NetCDF."
        )
    whole = file.size <= len(file.head)
    if not whole:
        if not lines:
            raise NoWaveData(f"{file.name} is not a table: its first line does not end.")
        _check_length(file, progress)
    sheet = Sheet(
        file.name, "Text table", lines, find_separator(lines), partial(file.text_blocks, progress), whole
    )
    return _read_sheet(sheet, plan_table(sheet, options), options)


def _check_length(file: DataFile, progress: Progress) -> None:
    """Refuse too many lines before any is parsed: at once if the head shows it, and otherwise by counting."""
    expected = file.size * len(file.head_lines) / len(file.head)
    check_records(file.name, expected / 2)
    if expected > MOST_RECORDS / 2:
        lines = 0
        for block in file.text_blocks(part(progress, 0.0, 0.1)):
            lines += block.count("\n")
            check_records(file.name, lines)


def read_workbook(file: DataFile, options: ImportOptions, progress: Progress) -> list[Reading]:
    """Sheets that have the same columns and different times are one series."""
    progress(0.0, f"Reading {file.name}")
    with open_sheets(file) as found:
        titles = [title for title in found if title.casefold() == options.sheet.casefold()] or list(found)
        if options.sheet and not file.member and titles[0].casefold() != options.sheet.casefold():
            raise Question(
                f'{file.name} has no sheet "{options.sheet}".', "sheet", {title: title for title in found}
            )
        read: dict[str, list[Reading]] = {}
        refusals: list[InputError] = []
        for title in titles:
            name = f'{file.name}, sheet "{title}"' if len(found) > 1 else file.name
            sheet = _as_sheet(name, *found[title], progress)
            try:
                read[title] = _read_sheet(sheet, plan_table(sheet, options), options)
            except NoWaveData as refusal:
                refusals.append(refusal)
    if not read:
        raise most_telling(refusals or [NoWaveData(f"{file.name} has no sheets.")])
    series = {title: own for title, own in read.items() if own[0].time is not None} or read
    if len(series) == 1:
        return next(iter(series.values()))
    if not _follow_one_another(list(series.values())):
        text = f"{file.name} has wave data in {len(series)} sheets. Which do you want?"
        raise Question(text, "sheet", {title: title for title in series})
    note = f"The sheets {', '.join(series)} were read as one series."
    return [
        replace(reading, slot=slot, warnings=[*reading.warnings, note])
        for own in series.values()
        for slot, reading in enumerate(own)
    ]


def most_telling(refusals: list[InputError]) -> InputError:
    """Of the reasons why each sheet or member was passed over, one that the user can answer."""
    return next((refusal for refusal in refusals if isinstance(refusal, Question)), refusals[0])


def _follow_one_another(sheets: list[list[Reading]]) -> bool:
    spans = []
    for first, *_ in sheets:
        if first.time is None or first.point != sheets[0][0].point:
            return False
        known = first.time[first.time == first.time]
        spans.append((known.min(), known.max()))
    spans.sort()
    return all(end <= start for (_, end), (start, _) in pairwise(spans))


def _as_sheet(name: str, rows: Rows, count: int, progress: Progress) -> Sheet:
    def each_line() -> Iterator[str]:
        for number, row in enumerate(rows):
            if number % 200 == 0:
                progress(min(number / max(count, 1), 1.0), f"Reading {name}")
            yield "\t".join(row).replace('"', "")

    lines = each_line()
    first = list(islice(lines, _FIRST_ROWS))

    def blocks() -> Iterator[str]:
        every = chain(first, lines)
        while block := list(islice(every, _ROWS_IN_A_BLOCK)):
            yield "\n".join(block) + "\n"

    # A CSV file that a spreadsheet did not split is all in the first column.
    separator = "\t" if any("\t" in line for line in first) else find_separator(first)
    return Sheet(name, "Excel workbook", first, separator, blocks, len(first) < _FIRST_ROWS)


def _read_sheet(sheet: Sheet, plan: Plan | None, options: ImportOptions) -> list[Reading]:
    if sheet.whole and not (plan and plan.has_time and _has_dates(plan)):
        rows = (split_line(line, sheet.separator) for line in sheet.lines)
        cells = make_cells(sheet.name, rows, decimal=options.decimal, separator=sheet.separator)
        if scatter := read_scatter(cells, options):
            return [scatter]
    if plan is None:
        raise _no_rows(sheet)
    if plan.has_time and plan.has_waves:
        return read_series(plan, options)
    names = ", ".join(plan.header.names[:30])
    if plan.has_waves:
        question = UnnamedColumns(
            f"No dates were found in {sheet.name}. Which column holds them? It has: {names}.",
            "columns",
            example="NAME=time",
        )
    else:
        others = [QUANTITIES[role].label for role in plan.roles.used() if role in QUANTITIES]
        found = f", though it has {' and '.join(others)}" if others else ""
        text = (
            f"No significant wave height was found in {sheet.name}{found}. Which column is it? It has: "
            f"{names}."
        )
        question = UnnamedColumns(text, "columns", example="NAME=hs, or NUMBER=hs counting from 1")
    question.preview = plan.preview
    raise question


def _has_dates(plan: Plan) -> bool:
    """Whether its times are beyond doubt: a range such as 10.5-11.0 can pass for one, and so can "Hours"."""
    stamps = plan.roles.columns.get("time")
    return not stamps or any(re.search(r"\d{4}|:\d\d|\d/\d+/\d", cell) for cell in stamps[0].sample[:3])


def _no_rows(sheet: Sheet) -> InputError:
    if not any(line.strip() for line in sheet.lines):
        return NoWaveData(f"{sheet.name} is empty.")
    if any(names_a_series(line, sheet.separator) for line in sheet.lines[:3000]):
        return NoWaveData(f"{sheet.name} has a header but no rows of data: it is empty or cut short.")
    return NoWaveData(
        f"{sheet.name} has no rows of numbers. A wave table needs columns of time, Hs and period."
    )

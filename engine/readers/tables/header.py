"""Finding a table's header under any preamble, and matching its names to the cells below."""

import re
from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import islice

from engine.errors import InputError
from engine.files import unique_name
from engine.readers.numbers import to_number
from engine.readers.separators import SPACES, split_line
from engine.readers.tables.column_names import meaning_of
from engine.readers.tables.stamps import CLOCK_ONLY, form_of
from engine.readers.tables.vocabulary import ROLES, TIME_PARTS

COMMENT_MARKS = "#%!*"
_LONGEST_PREAMBLE = 3000
_SAMPLE_ROWS = 300
_MOST_ROWS_UNDER_HEADER = 5
_MOST_COLUMNS = 5000
_MOST_WRAPPED_LINES = 40
_TIME_ROLES = {"time", *TIME_PARTS}


@dataclass(frozen=True)
class Header:
    """`names`, `units` and each of `rows` have one cell for each column."""

    names: list[str]
    units: list[str]  # the text under each name
    rows: list[list[str]]  # the first data rows
    start: int  # the line of the first one, from 0
    preamble: Sequence[str]
    lines: Sequence[str]  # the header itself, and its rows of units
    doubt: str = ""
    refusal: str = ""  # why its rows cannot be read as a series


@lru_cache(8192)
def is_value(cell: str) -> bool:
    return to_number(cell) is not None or bool(form_of(cell))


def is_data(line: str, separator: str) -> bool:
    """Whether a line has a date, or mostly numbers."""
    if line.lstrip(' \t"')[:1] in COMMENT_MARKS:
        return False
    cells = list(filter(None, split_line(line, separator)))[:40]
    if cells[:1] == ["Unit"]:  # MIKE writes its units as numbers
        return False
    numbers = sum(to_number(cell) is not None for cell in cells)
    dated = any(to_number(cell) is None and form_of(cell) for cell in cells[:8])
    if separator == SPACES:
        return numbers + dated >= 2 and (numbers + dated >= 4 or 2 * (numbers + dated) >= len(cells))
    return numbers >= 2 or (dated and (numbers > 0 or is_value(cells[0])))


def names_in(line: str, separator: str) -> Iterator[list[str]]:
    """The ways in which a line may be a row of names, the likeliest first."""
    line = re.sub(r'^\s*("?)(?:[#%!*]+|//) *', r"\1", line)
    if separator != SPACES and separator in line:
        yield _mend_brackets(split_line(line, separator), separator)
        return
    yield _mend_brackets(split_line(line, SPACES), SPACES)
    for gap in (r"\s*\t\s*|\s{2,}", r"\s*[,;]\s*", r"(?<=[)\]])\s+"):
        yield re.split(gap, line.strip())


def roles_in(names: Sequence[str]) -> set[str]:
    return {meaning.role for name in names[:_MOST_COLUMNS] if (meaning := meaning_of(name))}


def names_a_series(line: str, separator: str) -> bool:
    names = next(names_in(line, separator))
    roles = roles_in(names)
    waves = "hs" in roles or {"parameter", "value"} <= roles
    return waves and bool(roles & _TIME_ROLES) and not any(form_of(name) > CLOCK_ONLY for name in names)


def find_header(
    file_name: str, lines: Sequence[str], separator: str, named: Collection[str]
) -> Header | None:
    """The likeliest header, or None if there is no data. `named` are names that the user has given."""
    lines, found = _unwrapped(lines, separator), []
    for above, run in _runs(lines, separator):
        width = _usual_width([lines[number] for number in run[:50]], separator)
        merits = {number: _merit(lines[number], separator, width, named) for number in above}
        line = max(merits, key=merits.__getitem__, default=run[0])
        merit = merits.get(line, (0, 0, 0))
        found.append((merit[0], min(len(run), 5), -run[0], line if any(merit) else run[0]))
    if not found:
        return None
    *_, start, line = max(found)
    return _header(file_name, lines, separator, line, -start)


def _unwrapped(lines: Sequence[str], separator: str) -> Sequence[str]:
    """With quoted cells that run over several lines, as wrapped headings do, put back on their first."""
    if separator == SPACES:
        return lines
    joined, opened = list(lines), re.compile(rf'(^|{re.escape(separator)})"[^"]*$')
    for number, line in enumerate(joined[:_LONGEST_PREAMBLE]):
        if joined[number] and line.count('"') % 2 and opened.search(line):
            for end in range(number + 1, min(number + _MOST_WRAPPED_LINES, len(joined))):
                if joined[end].count('"') % 2:
                    joined[number : end + 1] = [" ".join(joined[number : end + 1])] + [""] * (end - number)
                    break
    return joined


def _runs(lines: Sequence[str], separator: str) -> Iterator[tuple[list[int], list[int]]]:
    """The numbers of the lines in each run of data rows, after those of the few lines of text above it."""
    above: list[int] = []
    run: list[int] = []
    for number, line in enumerate(lines[: _LONGEST_PREAMBLE + _SAMPLE_ROWS]):
        if not line.strip(f' \t"{separator}'):
            continue
        if is_data(line, separator) and (len(run) > 3 or not names_a_series(line, separator)):
            run.append(number)
            if len(run) == _SAMPLE_ROWS:
                break
            continue
        if run:
            yield above[-_MOST_ROWS_UNDER_HEADER:], run
            above, run = [], []
        above.append(number)
    if run:
        yield above[-_MOST_ROWS_UNDER_HEADER:], run


def _merit(line: str, separator: str, width: int, named: Collection[str]) -> tuple[int, int, int]:
    """How much a line looks like the header of rows of this width."""
    names = _fitting(line, separator, width)
    roles = roles_in(names)
    waves = "hs" in roles or {"parameter", "value"} <= roles or any(name in named for name in names)
    fits = -6 <= len(_trimmed(names)) - width <= (0 if separator == SPACES else _MOST_COLUMNS)
    worded = sum(bool(re.search(r"[^\W\d]", name)) for name in names) >= max(2, width // 2)
    worded |= waves and len(names) == width  # ",hs" over a column of times and one of heights
    if not (fits and (worded or roles & _TIME_ROLES)) and not (waves and roles & _TIME_ROLES):
        return 0, 0, 0
    return waves + bool(roles & _TIME_ROLES), len(_trimmed(names)) == width, len(roles) + 1


def _clarity(names: Sequence[str]) -> int:
    """Clear meanings less vague ones. The words of a name that is wrongly split are vague."""
    meanings = filter(None, map(meaning_of, names[:_MOST_COLUMNS]))
    return sum(1 if meaning.sure and meaning.role in ROLES else -1 for meaning in meanings)


def _fitting(line: str, separator: str, width: int) -> list[str]:
    return max(names_in(line, separator), key=lambda names: (_clarity(names), -abs(len(names) - width)))


def _header(file_name: str, lines: Sequence[str], separator: str, line: int, start: int) -> Header:
    sample = list(islice((text for text in lines[start:] if is_data(text, separator)), _SAMPLE_ROWS))
    rows = [split_line(text, separator) for text in sample]
    width = _usual_width(sample, separator)
    if width > _MOST_COLUMNS:
        raise InputError(f"{file_name} has more than the limit of {_MOST_COLUMNS:,} columns.")
    full = next(row for row in rows if len(_trimmed(row)) == width)
    names = _trimmed(_fitting(lines[line], separator, width)) if line < start else [""] * width
    row, over = sample[rows.index(full)], []
    if separator == SPACES and len(names) > width and "   " in row.strip():
        over = _words_over(lines[line], row)
        over = over if all(over) else []
    names = over or names
    units = [""] * len(names)
    for text in lines[line + 1 : start]:
        cells = _words_over(text, row) if over else _trimmed(_fitting(text, separator, width))
        # Blanks cannot be counted between spaces, so a short row of units belongs to the last columns.
        cells = [""] * (len(names) - len(cells)) + cells if separator == SPACES else cells
        if separator != SPACES or len(cells) == len(names):
            units = [
                ";".join(filter(None, pair)) for pair in zip(units, cells + [""] * len(units), strict=False)
            ]
    if line and separator != SPACES:
        grouped = _grouped(names, split_line(lines[line - 1], separator))
        repeats = len(set(filter(None, names))) < len(list(filter(None, names)))
        names = grouped if repeats or _clarity(grouped) > _clarity(names) else names
    doubt = refusal = ""
    if len(names) < width or (separator == SPACES and len(names) > width):
        place, extra = _unnamed_place(names, full, separator), width - len(names)
        if place is None:
            mismatch = f"{file_name} has {len(names)} names in line {line + 1} but {width} values in a row."
            if separator == "," and not any("." in cell for row in rows for cell in row[1:]):
                refusal = f"{mismatch} If its commas are also decimal marks, save it with semicolons."
            doubt = f"{mismatch} The names were matched from the left."
            place = len(names)
        added = [names[place - 1] if 0 < place < len(names) else ""] * extra
        names, units = names[:place] + added + names[place:], units[:place] + [""] * extra + units[place:]
        names, units = names[:width], units[:width]
    if separator == SPACES:
        rows = [row for row in rows if len(row) == width]
    unique: list[str] = []
    for number, name in enumerate(names, 1):
        unique.append(unique_name(name, unique) if name in unique else name or f"column {number}")
    rows = [(row + [""] * len(names))[: len(names)] for row in rows]
    return Header(unique, units, rows, start, lines[:line], lines[line:start], doubt, refusal)


def _unnamed_place(names: list[str], row: list[str], separator: str) -> int | None:
    """Where the cells that have no name are: the rest of a time written with blanks, or a row's label."""
    extra = len(row) - len(names)
    time = next((place for place, name in enumerate(names) if roles_in([name]) == {"time"}), None)
    if extra < 0:
        return None
    if time is None:
        dated = form_of(" ".join(row[:extra])) > CLOCK_ONLY
        return 0 if dated and not roles_in(names) & _TIME_ROLES else None
    if (
        separator == SPACES
        and form_of(" ".join(row[time : time + extra + 1]))
        and (to_number(row[time]) is None or not form_of(row[time + 1]) > CLOCK_ONLY)
    ):
        return time + 1 + (roles_in(names[time + 1 : time + 2]) == {"time"})
    return 0 if extra == 1 and form_of(row[time + 1]) > CLOCK_ONLY >= form_of(row[time]) else None


def _words_over(header: str, row: str) -> list[str]:
    """The word that stands over each value and no other, in a table of fixed widths with blank columns."""
    names = list(re.finditer(r"[^\s#%]+(?: ?[(\[][^)\]]*[)\]])?", header))
    over = [
        [name for name in names if name.start() < value.end() and name.end() > value.start()]
        for value in re.finditer(r"\S+", row)
    ]
    return [own[0][0] if len(own) == 1 and over.count(own) == 1 else "" for own in over]


def _grouped(names: list[str], above: list[str]) -> list[str]:
    """Names completed by the headings that stand over them: "Swell" over "Hs", "Tp"."""
    if len(list(filter(None, above))) < 2:
        return names
    group, grouped = "", []
    for name, heading in zip(names, above + [""] * len(names), strict=False):
        group = heading or group
        meaning = meaning_of(name)
        # A heading that would leave Hs the total sea's adds nothing to a name that is clear alone.
        clear = meaning and meaning.role in ROLES and names.count(name) == 1 and meaning_of(f"{group} Hs")
        alone = not name or clear or (meaning and meaning.role in _TIME_ROLES)
        grouped.append(name if alone else f"{group} {name}".strip())
    return grouped


def _mend_brackets(cells: list[str], separator: str) -> list[str]:
    """Join what the separator split inside brackets, and between blanks a unit to its name."""
    mended: list[str] = []
    for place, cell in enumerate(cells):
        last = mended[-1] if mended else ""
        unclosed = last.count("(") + last.count("[") > last.count(")") + last.count("]")
        closes = (
            any(re.match(r"[^(\[]*[)\]]", later) for later in cells[place : place + 3]) if unclosed else False
        )
        if closes or (separator == SPACES and cell[:1] in "([" and last and last[0] not in "(["):
            mended[-1] += f"{separator.strip()} {cell}"
        else:
            mended.append(cell)
    return mended


def _usual_width(lines: Sequence[str], separator: str) -> int:
    """The cells in a full row. Trailing blanks do not count, and neither do a few rows that are too long."""
    widths = Counter(len(_trimmed(split_line(line, separator))) for line in lines)
    often = max(widths.values())
    return max(width for width, count in widths.items() if count >= 0.3 * often and (count > 1 or often == 1))


def _trimmed(cells: list[str]) -> list[str]:
    return cells[: max((place + 1 for place, cell in enumerate(cells) if cell), default=0)]

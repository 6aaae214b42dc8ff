"""Bathymetry as text: an ESRI ASCII grid, or a table of x, y and z."""

import io
import re
from collections.abc import Iterator
from contextlib import suppress

import numpy as np

from engine.arrays import Floats
from engine.nearshore.raw_grid import (
    DEGREE_NAMES,
    MOST_NODES,
    X_NAMES,
    Y_NAMES,
    GridError,
    RawGrid,
    check_size,
    first_word,
    in_metres,
    metres_in,
    sign_of_name,
)
from engine.nearshore.soundings import grid_of_soundings
from engine.progress import Progress, part
from engine.readers.data_file import DataFile
from engine.readers.numbers import decimal_mark, to_number
from engine.readers.separators import SPACES, find_separator, split_line

_ESRI_LINE = re.compile(
    r"\W*(ncols|nrows|[xy]llcorner|[xy]llcent(?:er|re)|cellsize|dx|dy|nodata_value)[\s,;\"]+([^\s;\"]*[^\s,;\"])",
    re.IGNORECASE,
)
_Z_NAMES = ("z", "depth", "elevation", "elev", "height", "altitude", "bathymetry", "bathy")
_NO_VALUE = ("", "nan", "na", "n/a", "null", "*")
_LINES_AT_ONCE = 20_000


def read_text_grid(file: DataFile, progress: Progress) -> RawGrid:
    found = [(number, _ESRI_LINE.match(line)) for number, line in enumerate(file.head_lines[:30], 1)]
    header = {match[1].lower().replace("centre", "center"): match[2] for _, match in found if match}
    if "ncols" not in header:
        return _read_table(file, progress)
    return _read_esri(file, header, max(number for number, match in found if match), progress)


def _lines(file: DataFile, skip: int, progress: Progress) -> Iterator[tuple[int, list[str]]]:
    """The lines after the first `skip`, some thousands at a time, with the number of the first."""
    done = 0
    for block in file.text_blocks(progress):
        lines = block.rstrip("\x1a").removesuffix("\n").split("\n")
        for start in range(max(skip - done, 0), len(lines), _LINES_AT_ONCE):
            yield done + start + 1, lines[start : start + _LINES_AT_ONCE]
        done += len(lines)


def _number(cell: str, decimal: str, line: int) -> float:
    value = np.nan if cell.casefold() in _NO_VALUE else to_number(cell, decimal)
    if value is None:
        raise GridError(f"line {line:,} has “{cell[:30]}” where a number is expected. Correct or remove it.")
    return value


def _read_esri(file: DataFile, header: dict[str, str], skip: int, progress: Progress) -> RawGrid:
    def entry(*names: str) -> float:
        value = next(
            (
                to_number(header[name], "," if "," in header[name] else ".")
                for name in names
                if name in header
            ),
            None,
        )
        if value is None:
            raise GridError(f"its header has no number for {names[0]}.")
        return value

    columns, rows = int(entry("ncols")), int(entry("nrows"))
    check_size(columns, rows)
    x, y = (
        entry(f"{axis}llcorner", f"{axis}llcenter")
        + (np.arange(count) + 0.5 * (f"{axis}llcorner" in header)) * entry("cellsize", f"d{axis}")
        for axis, count in (("x", columns), ("y", rows))
    )
    separator = find_separator(
        [line[:2000].rpartition(" ")[0] or line for line in file.head_lines[skip : skip + 20]]
    )
    parts, count = [], 0
    for first, lines in _lines(file, skip, progress):
        for number, line in enumerate(lines, first):
            words = line.replace(separator, " ").replace(",", ".").replace('"', "").split()
            try:
                parts.append(np.array(words, dtype=float))
            except ValueError:
                parts.append(np.array([_number(word, ".", number) for word in words]))
            if (count := count + len(words)) > columns * rows:
                raise GridError(
                    f"by line {number:,} it holds more values than its header's {columns} × {rows}."
                )
    if count < columns * rows:
        raise GridError(
            f"it holds {count:,} of the {columns * rows:,} values in its header: it is cut short."
        )
    values = np.concatenate(parts).reshape(rows, columns)[::-1]
    if "nodata_value" in header and header["nodata_value"].casefold() not in _NO_VALUE:
        values[values == entry("nodata_value")] = np.nan
    return RawGrid(x, y, values)


def _read_table(file: DataFile, progress: Progress) -> RawGrid:
    separator = find_separator(file.head_lines)
    rows = [split_line(line, separator) for line in file.head_lines[:2000]]
    start = next(
        (
            n
            for n, row in enumerate(rows)
            if sum(to_number(cell) is not None for cell in row) >= 2
            and len(row) >= 3
            and not row[0].startswith(("#", "%"))
        ),
        None,
    )
    if start is None:
        raise GridError("it is neither an ESRI ASCII grid nor a table with columns of x, y and depth.")
    decimal = decimal_mark(cell for row in rows[start:] for cell in row) or ("." if separator == "," else ",")
    headings, columns = _headings(file.head_lines[:start], separator)
    if not headings and sum(map(bool, rows[start])) > 4:
        raise GridError(
            "it has many columns and no headings. Head them x, y and depth, or lon, lat and depth."
        )
    parts, count = [], 0
    for first, lines in _lines(file, start, part(progress, 0.0, 0.7)):
        parts.append(_table_values(lines, first, separator, decimal, columns))
        if (count := count + len(parts[-1])) > MOST_NODES:
            raise GridError(
                f"it has more than the limit of {MOST_NODES:,} soundings. Cut out the site's area."
            )
    x, y, z = np.concatenate(parts).T
    geographic = True if headings and first_word(headings[0]) in DEGREE_NAMES else None
    if headings:
        z = in_metres(z, headings[2])
    if headings and not geographic and (size := metres_in(headings[0]) or metres_in(headings[1])):
        x, y, geographic = x * size, y * size, False
    positive = sign_of_name(headings[2]) if headings else None
    return grid_of_soundings(x, y, z, positive, geographic, part(progress, 0.7, 1.0))


def _headings(lines: list[str], separator: str) -> tuple[list[str], list[int]]:
    """The headings and the columns of x, y and z. Without headings, the first three columns."""
    for line in reversed(lines):
        text = line.lstrip("#%/ ")
        cells = split_line(re.sub(r"\s+(?=[(\[])", "", text) if separator == SPACES else text, separator)
        words = [first_word(cell) for cell in cells]
        x, y, z = (
            next((words.index(name) for name in names if name in words), None)
            for names in (X_NAMES, Y_NAMES, _Z_NAMES)
        )
        if x is not None and y is not None:
            z = z if z is not None else next((at for at in range(len(cells)) if at not in (x, y)), None)
            if z is not None:
                return [cells[x], cells[y], cells[z]], [x, y, z]
    return [], [0, 1, 2]


def _table_values(lines: list[str], first: int, separator: str, decimal: str, columns: list[int]) -> Floats:
    text = "\n".join(lines)
    if decimal == "," and separator != "," and "." not in text:
        text = text.replace(",", ".")
    if (decimal == "." or "," not in text) and re.search(r"^[^#%\n]*\d", text, re.MULTILINE):
        with suppress(ValueError):
            delimiter = None if separator == SPACES else separator
            return np.loadtxt(
                io.StringIO(text), comments=("#", "%"), delimiter=delimiter, usecols=columns, ndmin=2
            )
    values = []
    for number, line in enumerate(lines, first):
        cells = split_line(line, separator)
        if any(cells) and not cells[0].startswith(("#", "%")):
            if len(cells) <= max(columns):
                raise GridError(
                    f"line {number:,} has too few values for x, y and depth. Correct or remove it."
                )
            values.append([_number(cells[column], decimal, number) for column in columns])
    return np.reshape(values, (-1, 3))

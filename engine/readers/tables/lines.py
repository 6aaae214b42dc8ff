"""Sorting a table's lines into rows, which are mended if need be, and the rest, which are counted."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field

import numpy as np

from engine.arrays import Indices, Mask
from engine.errors import InputError
from engine.readers.limits import check_records
from engine.readers.numbers import to_number
from engine.readers.separators import SPACES, split_line
from engine.readers.tables.header import COMMENT_MARKS, Header, is_data, names_a_series, names_in

NOT_DATA = "line of text, not data"
DAMAGED = "line with too many or too few values"
CUT_SHORT = "last line cut short"
_SHORT = "short row"
_MOST_REMARKS = 30
_DIGITS_OF_A_ROW = 8  # a line with fewer is looked at more closely


@dataclass(eq=False)
class LineSorter:
    file_name: str
    header: Header
    separator: str
    telling_name: str  # the column's name that gives away a header among the rows
    dropped: Counter[str] = field(default_factory=Counter)
    remarks: list[str] = field(default_factory=list)  # the first lines of text among or under the rows
    _first_lines: dict[str, int] = field(default_factory=dict)  # of each trouble
    _short_rows: int = 0
    _line: int = 0  # lines before this block
    _other_header: int = 0
    _places: Sequence[tuple[int, int]] = ()  # of the cells, if they are lined up

    def rows(self, blocks: Iterable[str]) -> Iterator[bytes]:
        """Blocks of data lines in UTF-8, none of which has more cells than the header."""
        for block in blocks:
            if (skip := self.header.start - self._line) > 0:
                *skipped, block = block.split("\n", skip)
                self._line += len(skipped)
            if data := self._regular(block):
                yield data
            self._line += block.count("\n")
            check_records(self.file_name, self._line - self.header.start)

    def warnings(self) -> list[str]:
        name, first = self.file_name, self._first_lines
        found = []
        if CUT_SHORT in first:
            found.append(
                f"{name} is cut short: "
                f"it ends in the middle of line {first[CUT_SHORT]:,}, which was left out. "
                "Download or copy it again."
            )
        if DAMAGED in first:
            found.append(
                f"Lines of {name} with too many or too few values were left out: "
                f"{self.dropped[DAMAGED]:,}, starting with line {first[DAMAGED]:,}."
            )
        if _SHORT in first:
            found.append(
                f"Lines of {name} that are shorter than the rest were taken to lack their last values: "
                f"{self._short_rows:,}, starting with line {first[_SHORT]:,}."
            )
        return found

    def _regular(self, block: str) -> bytes:
        if self.separator == SPACES and not self._places:
            self._places = _lined_up(block[:50000].split("\n")[:-1], len(self.header.names))
        text = re.sub("[\0\x1a\ufeff]", "", block) if any(odd in block for odd in "\0\x1a\ufeff") else block
        if not text.endswith("\n"):
            text = self._without_cut_line(text)
        data = text.encode(errors="replace")
        if not data:
            return data
        width = len(self.header.names)
        odd, cells = self._survey(data)
        if self.separator == SPACES:
            odd |= cells != width
        else:
            short = np.flatnonzero(~odd & (cells < min(np.median(cells), width)))
            if len(short):
                self._short_rows += len(short)
                self._first_lines.setdefault(_SHORT, self._line + int(short[0]) + 1)
            if cells.max() > width:
                data = b"\n".join([line.rstrip(self.separator.encode()) for line in data.split(b"\n")])
                odd, cells = self._survey(data)
            odd |= cells > width
        if odd.any() or self._other_header:
            lines = data.split(b"\n")[:-1]
            for place in np.flatnonzero(odd).tolist():
                lines[place] = self._mended(lines[place].decode(), self._line + place + 1).encode()
            if self._other_header and any(lines[max(self._other_header - self._line, 0) :]):
                raise InputError(
                    f"{self.file_name} starts another table, with other columns, in line "
                    f"{self._other_header}. "
                    "Save each table as a file of its own, and open them together."
                )
            data = b"\n".join(filter(None, lines))
        return data

    def _survey(self, data: bytes) -> tuple[Mask, Indices]:
        """Which lines may not be data, and how many cells each line has."""
        letters = np.frombuffer(data, np.uint8)
        ends = np.flatnonzero(letters == 10)
        starts = np.concatenate([[0], ends[:-1] + 1])

        def per_line(marks: Mask) -> Indices:
            return np.diff(np.searchsorted(np.flatnonzero(marks), ends, "right"), prepend=0)

        if self.separator == SPACES:
            filled = letters > 32
            marks = filled & ~np.concatenate([[False], filled[:-1]])
        else:
            marks = (letters == ord(self.separator)) | (letters == 10)
        digits = np.add.reduceat(letters - np.uint8(48) < 10, starts, dtype=np.int32)
        odd = np.isin(letters[starts], list(COMMENT_MARKS.encode())) | (digits < _DIGITS_OF_A_ROW)
        if name := self.telling_name.split(" ")[0].encode():
            odd[np.searchsorted(ends, [match.start() for match in re.finditer(re.escape(name), data)])] = True
        if b'"' in data:
            quotes = letters == 34
            if np.any(per_line(quotes) % 2):
                odd |= per_line(quotes) > 0
            else:
                marks &= ~np.logical_xor.accumulate(quotes) | quotes
        return odd, per_line(marks)

    def _mended(self, line: str, number: int) -> str:
        """The line with the right number of cells, or nothing."""
        width, separator = len(self.header.names), self.separator
        cells = split_line(line, separator)
        if not any(cells) or (len(cells) == 1 and not cells[0].strip('"')):
            return ""
        if not is_data(line, separator) or names_a_series(line, separator):
            own = [next(names_in(text, separator)) for text in self.header.lines]
            if names_a_series(line, separator) and next(names_in(line, separator)) not in own:
                self._other_header = self._other_header or number
            self.remarks += [line] * (len(self.remarks) < _MOST_REMARKS)
            return self._drop(NOT_DATA, number)
        if separator == SPACES and len(cells) != width:
            cells = _by_place(line, self._places)
            if not cells:
                return self._drop(DAMAGED, number)
        last_is_remark = all(to_number(row[-1]) is None for row in self.header.rows[:20])
        if any(cells[width:]) and not (
            last_is_remark and to_number(cells[width - 1]) is None and cells[width - 1]
        ):
            return self._drop(DAMAGED, number)
        cells = [cell.replace('"', "") for cell in (cells + [""] * width)[:width]]
        return separator.join(f'"{cell}"' if separator in cell or not cell else cell for cell in cells)

    def _drop(self, reason: str, number: int) -> str:
        self.dropped[reason] += 1
        self._first_lines.setdefault(reason, number)
        return ""

    def _without_cut_line(self, text: str) -> str:
        """The end of a file that has no last line feed, which may be because a download stopped."""
        *before, last = text.rsplit("\n", 21)
        rows = [split_line(line, self.separator) for line in before[-20:] if is_data(line, self.separator)]
        cells = split_line(last, self.separator)
        begun = is_data(last, self.separator) or re.match(r'[\s"]*\d', last)
        if rows and begun and (len(cells) < min(map(len, rows)) or _lacks_digits(cells, rows)):
            self._drop(CUT_SHORT, self._line + text.count("\n") + 1)
            return text.removesuffix(last)
        return f"{text}\n"


def _lacks_digits(cells: Sequence[str], rows: Sequence[Sequence[str]]) -> bool:
    """Whether the last number has fewer decimals than it has in every one of the rows before."""
    usual, own = (
        {len(re.sub(r"^[^.,]*", "", row[-1])) for row in rows},
        len(re.sub(r"^[^.,]*", "", cells[-1])),
    )
    number = to_number(cells[-1])
    return (
        len(rows) >= 5 and len(usual) == 1 and own < min(usual) and number is not None and 0 <= number < 999
    )


def _lined_up(lines: Sequence[str], width: int) -> list[tuple[int, int]]:
    """Where the cells of a table of fixed widths lie. Nothing if they are not padded into line."""
    rows = [[word.span() for word in re.finditer(r"\S+", line)] for line in lines if "  " in line.strip()]
    full = np.array([row for row in rows if len(row) == width][:100]).reshape(-1, width, 2)
    if len(full) < 2 or not np.all((full == full[0]).all(axis=0).any(axis=1)):
        return []
    return list(zip(full[..., 0].min(axis=0).tolist(), full[..., 1].max(axis=0).tolist(), strict=True))


def _by_place(line: str, places: Sequence[tuple[int, int]]) -> list[str]:
    """The cells of a line that has blank ones. Nothing if a word does not lie in one column."""
    cells = [""] * len(places)
    for word in re.finditer(r"\S+", line):
        under = [
            index for index, (start, end) in enumerate(places) if word.start() < end and word.end() > start
        ]
        if len(under) != 1 or cells[under[0]] or not {word.start(), word.end()} & set(places[under[0]]):
            return []
        cells[under[0]] = word[0]
    return cells

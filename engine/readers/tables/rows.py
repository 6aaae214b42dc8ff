"""Reading chosen columns of a table a block at a time, and counting the lines that are not rows."""

import io
import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from engine.arrays import Floats, Indices, Mask
from engine.errors import InputError
from engine.readers.limits import check_records
from engine.readers.numbers import to_number
from engine.readers.separators import SPACES, split_line
from engine.readers.tables.header import COMMENT_MARKS, Header, is_data, names_a_series, names_in
from engine.readers.tables.stamps import STAMP_TYPE, month_number, read_stamps
from engine.waves.directions import COMPASS_POINTS

Kind = Literal["number", "stamp", "label"]

NOT_DATA, DAMAGED, CUT_SHORT = (
    "line of text, not data",
    "line with too many or too few values",
    "last line cut short",
)
_BLANKS = [
    "",
    "MM",
    "NaN",
    "nan",
    "NAN",
    "NA",
    "N/A",
    "n/a",
    "#N/A",
    "null",
    "NULL",
    "None",
    "-",
    "--",
    "---",
]
_BEARINGS = {
    spelling: 22.5 * place
    for place, point in enumerate(COMPASS_POINTS)
    for spelling in (point, point.replace("W", "O"))
}


@dataclass(frozen=True)
class Wanted:
    """One array to make. A stamp may be spread over several columns."""

    kind: Kind
    columns: tuple[int, ...]


@dataclass(eq=False)
class RowReader:
    """A label is given as its place in `labels`. What is not a number is NaN, and listed in `unreadable`."""

    file_name: str
    header: Header
    separator: str
    decimal: str
    wanted: Mapping[str, Wanted]
    dropped: Counter[str] = field(default_factory=Counter)
    first_lines: dict[str, int] = field(default_factory=dict)  # reason → the first line dropped for it
    labels: dict[str, dict[str, int]] = field(default_factory=dict)
    unreadable: dict[str, Counter[str]] = field(default_factory=dict)
    _line: int = 0  # lines before this block
    _other_header: int = 0
    _places: Sequence[tuple[int, int]] = ()  # of the cells, if they are lined up

    def read(self, blocks: Iterable[str]) -> dict[str, NDArray[Any]]:
        parts: dict[str, list[NDArray[Any]]] = {key: [] for key in self.wanted}
        for block in blocks:
            if (skip := self.header.start - self._line) > 0:
                *skipped, block = block.split("\n", skip)
                self._line += len(skipped)
            if data := self._regular(block):
                for key, values in self._parse(data).items():
                    parts[key].append(values)
            self._line += block.count("\n")
            check_records(self.file_name, self._line - self.header.start)
        if not all(parts.values()):
            raise InputError(
                f"{self.file_name} has a header but no whole row of data: it is empty or cut short."
            )
        return {key: np.concatenate(parts.pop(key)) for key in self.wanted}

    def _regular(self, block: str) -> bytes:
        """The block's data lines, each with as many cells as the header."""
        if self.separator == SPACES and not self._places:
            self._places = _lined_up(block[:50000].split("\n")[:-1], len(self.header.names))
        text = re.sub("[\0\x1a\ufeff]", "", block) if any(odd in block for odd in "\0\x1a\ufeff") else block
        if not text.endswith("\n"):
            text = self._without_cut_line(text)
        data = text.encode(errors="replace")
        if not data:
            return data
        odd = self._odd_lines(data)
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

    def _odd_lines(self, data: bytes) -> Mask:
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
        odd = np.isin(letters[starts], list(f"{COMMENT_MARKS}{self.separator.strip(' ')}".encode()))
        for name in filter(None, self._telling_names()):
            odd[np.searchsorted(ends, [match.start() for match in re.finditer(re.escape(name), data)])] = True
        if b'"' in data:
            quotes = letters == 34
            if np.any(per_line(quotes) % 2):
                odd |= per_line(quotes) > 0
            else:
                marks &= ~np.logical_xor.accumulate(quotes) | quotes
        return odd | (per_line(marks) != len(self.header.names))

    def _telling_names(self) -> list[bytes]:
        """Names that give away a header that is repeated among the rows."""
        named = [self.wanted[key].columns[0] for key in ("hs", "value") if key in self.wanted]
        return [self.header.names[place].split(" ")[0].encode() for place in named]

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
        self.first_lines.setdefault(reason, number)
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

    def _parse(self, data: bytes) -> dict[str, NDArray[Any]]:
        try:
            frame = self._frame(data, float)
        except (ValueError, TypeError):  # there is text among the numbers
            frame = self._frame(data, object)
        arrays: dict[str, NDArray[Any]] = {}
        for key, wanted in self.wanted.items():
            column = frame[wanted.columns[0]]
            if wanted.kind == "stamp":
                joined = np.asarray(column, STAMP_TYPE)
                for other in wanted.columns[1:]:
                    joined = joined + b" " + np.asarray(frame[other], STAMP_TYPE)
                arrays[key] = read_stamps(joined)
            elif wanted.kind == "label":
                known = self.labels.setdefault(key, {})
                codes, texts = column.factorize()
                places = [known.setdefault(text.strip(), len(known)) for text in [*texts, ""]]
                arrays[key] = np.array(places, np.int32)[codes]
            elif column.dtype == float:
                arrays[key] = column.to_numpy()
            else:
                arrays[key] = self._numbers(key, *column.factorize())
        return arrays

    def _frame(self, data: bytes, number_type: Any) -> Any:
        import pandas as pd

        types = {"number": number_type, "stamp": STAMP_TYPE, "label": object}
        used = {place: types[wanted.kind] for wanted in self.wanted.values() for place in wanted.columns}
        try:
            return pd.read_csv(
                io.BytesIO(data),
                sep=r"\s+" if self.separator == SPACES else self.separator,
                header=None,
                names=range(len(self.header.names)),
                index_col=False,
                usecols=list(used),
                dtype=used,
                decimal=self.decimal,
                na_values={place: _BLANKS for place, kind in used.items() if kind is number_type},
                keep_default_na=False,
                skipinitialspace=True,
                low_memory=False,
            )
        except pd.errors.ParserError as error:
            raise InputError(
                f"{self.file_name} has stray quotation marks after line {self._line + 1}. Remove them."
            ) from error

    def _numbers(self, key: str, codes: Indices, texts: Sequence[str]) -> Floats:
        values = np.full(len(texts) + 1, np.nan)
        counts = np.bincount(codes[codes >= 0], minlength=len(texts))
        for place, text in enumerate(texts):
            # No wave parameter but power reaches a thousand, so there 1,234 and 1.234 are both fractions.
            bare = re.sub(r"(?<=\d)\s*(m|s|°|º)$", "", text.strip())
            number = to_number(bare, self.decimal if "power" in key else "," if "," in bare else ".")
            if number is None and key in ("direction", "month"):
                number = _BEARINGS.get(bare.upper()) if key == "direction" else month_number(bare)
            if number is not None:
                values[place] = number
            elif re.search(r"\d", text):
                self.unreadable.setdefault(key, Counter())[text[:30]] += int(counts[place])
        return values[codes]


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

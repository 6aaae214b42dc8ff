"""Reading chosen columns of a table as arrays, a block of rows at a time."""

import io
import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from engine.arrays import Floats, Indices
from engine.errors import InputError
from engine.readers.numbers import to_number
from engine.readers.separators import SPACES
from engine.readers.tables.header import Header
from engine.readers.tables.stamps import STAMP_TYPE, month_number, read_stamps
from engine.waves.directions import COMPASS_POINTS

Kind = Literal["number", "stamp", "label"]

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
    labels: dict[str, dict[str, int]] = field(default_factory=dict)
    unreadable: dict[str, Counter[str]] = field(default_factory=dict)

    def read(self, blocks: Iterable[bytes]) -> dict[str, NDArray[Any]]:
        parts: dict[str, list[NDArray[Any]]] = {key: [] for key in self.wanted}
        for block in blocks:
            for key, values in self._parse(block).items():
                parts[key].append(values)
        if not all(parts.values()):
            raise InputError(
                f"{self.file_name} has a header but no whole row of data: it is empty or cut short."
            )
        return {key: np.concatenate(parts.pop(key)) for key in self.wanted}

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
        # A full row goes first, because pandas takes the width of the table from it.
        full = self.separator.join("0" * len(self.header.names)).encode()
        try:
            return pd.read_csv(
                io.BytesIO(full + b"\n" + data),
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
            )[1:]
        except pd.errors.ParserError as error:
            raise InputError(f"{self.file_name} has stray quotation marks. Remove them.") from error

    def _numbers(self, key: str, codes: Indices, texts: Sequence[str]) -> Floats:
        values = np.full(len(texts) + 1, np.nan)
        counts = np.bincount(codes[codes >= 0], minlength=len(texts))
        for place, text in enumerate(texts):
            # No wave parameter but power reaches a thousand, so there 1,234 and 1.234 are both fractions.
            bare = re.sub(r"(?<=\d)\s*(m|s|°|º)$", "", text.strip().lstrip("'"))
            number = to_number(bare, self.decimal if "power" in key else "," if "," in bare else ".")
            if number is None and key in ("direction", "month"):
                number = _BEARINGS.get(bare.upper()) if key == "direction" else month_number(bare)
            if number is not None:
                values[place] = number
            elif re.search(r"\d", text):
                self.unreadable.setdefault(key, Counter())[text[:30]] += int(counts[place])
        return values[codes]

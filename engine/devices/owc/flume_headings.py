"""What the column headings of a flume's tables mean. A heading that is not wholly understood is not used."""

import re
import unicodedata
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import islice

from engine.errors import InputError
from engine.readers.cells import Cells

# Unit → its factor to SI. The SI unit is first.
LENGTH = {"m": 1.0, "cm": 0.01, "mm": 0.001, "ft": 0.3048, "in": 0.0254}
AREA = {"m2": 1.0, "dm2": 0.01, "cm2": 1e-4, "mm2": 1e-6}
TIME = {"s": 1.0, "ms": 0.001, "min": 60.0}
RATE = {"Hz": 1.0, "kHz": 1000.0}
FLUX = {"W/m": 1.0, "kW/m": 1000.0}
FLOW = {"m3/s": 1.0, "l/s": 0.001, "dm3/s": 0.001, "l/min": 0.001 / 60, "m3/min": 1 / 60, "m3/h": 1 / 3600}
PRESSURE = {
    **{"Pa": 1.0, "N/m2": 1.0, "hPa": 100.0, "kPa": 1000.0, "mbar": 100.0, "bar": 1e5, "psi": 6894.757},
    **{"mmH2O": 9.80665, "cmH2O": 98.0665, "mH2O": 9806.65},
}

_LINES_TO_SEARCH = 200
_BRACKETS = re.compile(r"[(\[{]([^)\]}]*)[)\]}]")
_FULL_SIZE = re.compile(r"\b(full ?(scale|size)?|prototype|proto|prototipo)\b")
_MODEL_SIZE = re.compile(r"\b(model scale|model|modelo)\b")


@dataclass(frozen=True)
class Role:
    names: str  # a pattern for the heading's words, once its unit and the table's fillers are gone
    units: Mapping[str, float] | None = None  # None: text, or a pure number


@dataclass(frozen=True)
class Column:
    index: int
    heading: str
    role: str
    unit: str  # as written; empty if there is none
    factor: float | None  # to SI; None if the unit is not one of the role's
    full_size: bool | None  # None if the heading does not say


@dataclass(frozen=True)
class Vocabulary:
    roles: Mapping[str, Role]
    fillers: str  # a pattern for the words that do not change a heading's meaning

    def column(self, index: int, heading: str, below: str = "") -> Column | None:
        """`below` is the cell under the heading, if that row holds units."""
        text = _plain(heading)
        size = (
            True if _FULL_SIZE.search(_words(text)) else False if _MODEL_SIZE.search(_words(text)) else None
        )
        for name, unit in _readings(text):
            words = re.sub(rf"\b({self.fillers})\b", " ", _unsized(name))
            for key, role in self.roles.items():
                if re.fullmatch(role.names, "".join(words.split())):
                    if role.units is None:
                        return Column(index, heading, key, "", 1.0, size)
                    factor = _factor(role.units, unit or _plain(below))
                    if factor is not None or not unit or _BRACKETS.search(text):
                        return Column(index, heading, key, unit or below, factor, size)
        return None

    def find_header(self, cells: Cells, needed: set[str]) -> tuple[int, list[Column]] | None:
        """The last line of the heading that has the needed roles, and the columns that it names."""
        for line, row in enumerate(islice(cells.rows, _LINES_TO_SEARCH)):
            if needed <= {each.role for each in self._columns(row, [""] * len(row))}:
                below = cells.rows[line + 1] if line + 1 < len(cells.rows) else ()
                if self._holds_units(below):
                    return line + 1, self._columns(row, below)
                return line, self._columns(row, [""] * len(row))
        return None

    def _columns(self, row: Sequence[str], below: Sequence[str]) -> list[Column]:
        found = (
            self.column(index, cell, below[index]) for index, cell in enumerate(row) if 0 < len(cell) < 100
        )
        return [each for each in found if each is not None]

    def _holds_units(self, row: Sequence[str]) -> bool:
        filled = [_plain(cell) for cell in row if cell]
        return bool(filled) and not any(re.match(r"[-+−]?[.,]?\d", cell) for cell in filled)

    def check_unit(self, column: Column, file_name: str) -> float:
        """The factor to SI."""
        if column.factor is None:
            units = ", ".join(self.roles[column.role].units or ())
            raise InputError(
                f'{file_name}: the column "{column.heading}" is in "{column.unit}". Give it in {units}.'
            )
        return column.factor


def _plain(text: str) -> str:
    decomposed = unicodedata.normalize("NFKD", text.replace("∆", "Δ")).casefold()
    bare = "".join(each for each in decomposed if not unicodedata.combining(each))
    return bare.replace("δ", "d").replace("η", "eta").replace("λ", "lambda").lstrip("#% ")


def _words(text: str) -> str:
    return " ".join(re.findall(r"[^\W_]+\*?", text))


def _unsized(text: str) -> str:
    return _MODEL_SIZE.sub(" ", _FULL_SIZE.sub(" ", _words(text)))


def _readings(text: str) -> list[tuple[str, str]]:
    """The ways to take a heading as a name and a unit: "p (kPa)", "p_kPa", "Q in m3/s", "p"."""
    text = _BRACKETS.sub(lambda match: match[0] if _unsized(match[1]).strip() else " ", text)
    if brackets := list(_BRACKETS.finditer(text)):
        last = brackets[-1]
        return [(text[: last.start()] + " " + text[last.end() :], last[1])]
    cuts = re.finditer(r" in |[ _,/]+", text)
    return [*((text[: cut.start()], text[cut.end() :]) for cut in cuts), (text, "")]


def _factor(units: Mapping[str, float], written: str) -> float | None:
    def squeezed(unit: str) -> str:
        unit = re.sub(r"sec(ond)?s?", "s", re.sub(r"met(er|re)s?", "m", unit.casefold()))
        return re.sub(r"[\W_]|per|(?<=[-−])1", "", unit)

    wanted = squeezed(written)
    return (
        next((factor for unit, factor in units.items() if squeezed(unit) == wanted), None) if wanted else 1.0
    )

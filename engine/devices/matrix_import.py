"""Matrices from CSV files and workbooks, and what must still be asked before they are devices."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from engine.devices import matrix_words as words
from engine.devices.device import Device, Matrix, MatrixUnit
from engine.devices.matrix_cells import where
from engine.devices.matrix_layout import FoundTable, find_tables
from engine.errors import InputError
from engine.readers.cells import Cells, read_sheets
from engine.report.csv_file import write_rows
from engine.report.table import Cell
from engine.waves.periods import PERIOD_SYMBOLS, PeriodKind

UNIT_NAMES: dict[MatrixUnit, str] = {"kW": "Power (kW)", "ratio": "Efficiency (ratio)", "%": "Efficiency (%)"}
PERIOD_NAMES: dict[PeriodKind, str] = {
    "te": "Te, energy period",
    "tp": "Tp, peak period",
    "tm01": "Tm01, mean period",
    "tz": "Tz, zero-crossing",
}

_LARGEST_RATIO = 3.0
_LONGEST_TITLE = 300


@dataclass(frozen=True, eq=False)
class Draft:
    """A matrix, or a family of them, and what its file says of it. None is what the file leaves open."""

    name: str
    origin: str
    matrices: tuple[Matrix, ...]
    period_kind: PeriodKind | None
    unit: MatrixUnit | None
    rating: float | None
    width: float | None
    pneumatic: bool
    titles: tuple[str, ...]
    wells: bool = False

    @property
    def likely_unit(self) -> MatrixUnit | None:
        """kW where none is stated, unless the values are small enough to be ratios or MW."""
        return self.unit or ("kW" if _largest(self.matrices[0].values) > _LARGEST_RATIO else None)

    def device(self) -> Device:
        unit = self.likely_unit
        if self.period_kind is None:
            raise InputError(
                f"{self.origin} does not say which period its axis is. Answer with --matrix-period "
                "te, tp, tm01 or tz, or name it in the corner cell: “Hs (m) / Te (s)”."
            )
        if unit is None:
            raise InputError(
                f"{self.origin} does not give the unit of its values, and they are too small to be sure that "
                "it is kW. Add a title row that says “kW”, “MW” or “efficiency”."
            )
        if unit != "kW" and self.width is None:
            raise InputError(
                f"{self.origin} holds efficiencies, which need the device's width. "
                "Add a row such as “Width (m), 10” above the table."
            )
        return Device(
            self.name,
            self.name,
            self.matrices,
            self.period_kind,
            unit,
            rating=self.rating,
            width=self.width,
            mounting="breakwater" if self.pneumatic and unit != "kW" else "floating",
            source=f"Imported from {self.origin}"
            + ("" if self.unit else ", which gives no unit: read as kW"),
            notes="\n".join(self.titles),
            pneumatic=self.pneumatic,
            wells=self.wells,
            baseline=self.matrices,
        )


def _largest(values: np.ndarray) -> float:
    return float(np.nan_to_num(values).max())


def draft_of(table: FoundTable, cells: Cells, name: str) -> Draft:
    titles = tuple(title[:_LONGEST_TITLE] for title in table.titles[:40])
    texts, decimal = (table.axis_titles[:_LONGEST_TITLE], *titles), cells.decimal or "."
    try:
        kind = words.stated_period_kind([texts[0], " ".join(titles), cells.sheet])
        stated = words.stated_unit(["%"] if table.percent_signs else [*texts, cells.sheet])
        unit, factor = stated or (None, 1.0)
        values = table.values if factor == 1.0 else np.round(table.values * factor, 9)
        damping = words.stated_damping([*texts, cells.sheet], decimal)
        matrix = Matrix(table.hs, table.period, values, damping)
    except InputError as error:
        raise InputError(f"{where(cells)}: {error}") from None
    if unit == "ratio" and _largest(values) > _LARGEST_RATIO:
        unit = "%"
    rating, width = words.stated_rating(texts, decimal), words.stated_width(texts, decimal)
    pneumatic = any("pneumatic" in text.casefold() for text in texts)
    wells = damping is not None and words.states_wells_turbine([*texts, cells.sheet])
    return Draft(name, where(cells), (matrix,), kind, unit, rating, width, pneumatic, titles, wells)


def read_drafts(path: Path) -> tuple[list[Draft], list[str]]:
    """Every matrix in a file, and why any other table in it was passed over."""
    drafts, faults = [], []
    sheets = read_sheets(path)
    for cells in sheets:
        try:
            drafts += [(cells, draft_of(table, cells, path.stem)) for table in find_tables(cells)]
        except InputError as error:
            faults.append(str(error))
    if not drafts:
        raise InputError(
            faults[0]
            if faults
            else f"{path.name} holds no matrix. It needs a row of periods, then rows that each start "
            "with an Hs; or the other way round."
        )
    if len(joined := join_family([draft for _, draft in drafts])) == 1:
        return joined, faults
    places = [cells.sheet or Path(cells.name).stem for cells, _ in drafts]
    return [
        replace(draft, name=place if places.count(place) == 1 else f"{place} {number}")
        for number, (place, (_, draft)) in enumerate(zip(places, drafts, strict=True), 1)
    ], faults


def join_family(drafts: Sequence[Draft]) -> list[Draft]:
    """One draft for all, if they differ only in their dampings. Otherwise as they are."""
    matrices = [matrix for draft in drafts for matrix in draft.matrices]
    dampings = {matrix.damping for matrix in matrices} - {None}
    kinds = {(draft.period_kind, draft.unit, draft.width, draft.rating, draft.pneumatic) for draft in drafts}
    if len(dampings) < len(matrices) or len(kinds) != 1:
        return list(drafts)
    family = tuple(sorted(matrices, key=lambda matrix: matrix.damping or 0.0))
    return [replace(drafts[0], matrices=family, wells=any(draft.wells for draft in drafts))]


def corner_title(kind: PeriodKind) -> str:
    return f"Hs (m) / {PERIOD_SYMBOLS[kind]} (s)"


def write_matrices(path: Path, device: Device, separator: str = ",", titles: Sequence[str] = ()) -> None:
    """A CSV file for a spreadsheet, at the published size. It imports again without a question."""
    rows: list[list[Cell]] = [[UNIT_NAMES[device.unit] + (", pneumatic" if device.pneumatic else "")]]
    rows += [[title] for title in titles]
    stated = {"Rating (kW)": device.rating, "Width (m)": device.width}
    rows += [[label, value] for label, value in stated.items() if value is not None]
    damping = "Damping (Pa·s/m³)" if device.turbine == "wells" else "Damping"
    for matrix in device.matrices:
        rows += [[]] if matrix.damping is None else [[], [damping, matrix.damping]]
        rows.append([corner_title(device.period_kind), *matrix.period])
        for hs, values in zip(matrix.hs, matrix.values, strict=True):
            rows.append([hs, *("nan" if np.isnan(value) else value for value in values)])
    write_rows(path, rows, separator)

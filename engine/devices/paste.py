"""Text from a spreadsheet or a PDF, pasted into a device's matrix."""

from dataclasses import dataclass, replace

import numpy as np

from engine.arrays import Floats
from engine.devices.device import Device, Matrix
from engine.devices.editing import with_matrix
from engine.devices.matrix_cells import MOST_BINS, is_value, read_values, settle_thousands
from engine.devices.matrix_import import UNIT_NAMES, Draft, draft_of
from engine.devices.matrix_layout import find_tables
from engine.errors import InputError
from engine.readers.cells import Cells, parse_cells
from engine.readers.numbers import decimal_mark, to_number
from engine.readers.separators import split_line
from engine.waves.periods import PERIOD_SYMBOLS

_NAME = "The pasted text"
_LONGEST_TEXT = 1_000_000
_HIGHEST_FIRST_HS = 4.0  # m


@dataclass(frozen=True, eq=False)
class Pasted:
    device: Device
    rows: range  # where the values went
    columns: range
    message: str


def paste(device: Device, text: str, rows: range, columns: range, values_only: bool = False) -> Pasted:
    """Into the selected rows and columns. A table that brings its own axes replaces the whole matrix."""
    cells = _grid(text)
    draft = None if values_only else _labelled(cells, device.matrix)
    if draft is not None:
        return _paste_labelled(device, draft, rows, columns)
    values = read_values(cells, range(len(cells.rows)), range(len(cells.rows[0]))) if values_only else None
    if values is None:
        values, rows, columns = _without_lone_axis(cells, device.matrix, rows, columns)
    if any(cell.endswith("%") for row in cells.rows for cell in row):
        values = _in_unit(values, "%", device)
    return _put(device, _fitted(values, len(rows), len(columns)), rows[0], columns[0])


def _grid(text: str) -> Cells:
    if len(text) > _LONGEST_TEXT:
        raise InputError(f"{_NAME} is too long: a matrix has at most {MOST_BINS} rows and columns.")
    lines = text.splitlines()
    if not lines:
        raise InputError("The clipboard holds no text to paste.")
    if "\t" in text or all(
        is_value(line.strip()) and " " not in line.strip() for line in lines if line.strip()
    ):
        # From a spreadsheet: empty cells at the ends count, and a lone 1,5 is one number.
        rows = [split_line(line, "\t") for line in lines]
        width = max(map(len, rows))
        if width * len(rows) > _LONGEST_TEXT:
            raise InputError(f"{_NAME} is too large: a matrix has at most {MOST_BINS} rows and columns.")
        rows = [row + [""] * (width - len(row)) for row in rows]
        return settle_thousands(Cells(_NAME, rows, decimal_mark(cell for row in rows for cell in row)))
    cells = parse_cells("\n".join(line for line in lines if line.strip()), _NAME)
    if not cells.rows:
        raise InputError("The clipboard holds no numbers to paste.")
    return settle_thousands(cells)


def _labelled(cells: Cells, matrix: Matrix) -> Draft | None:
    """The table with axes that the cells hold. Bare numbers with an empty corner may be just values."""
    bare = all(is_value(cell) for row in cells.rows for cell in row if cell)
    try:
        tables = find_tables(cells, zero_corner=False)
    except InputError:
        if bare:
            return None
        raise
    if len(tables) > 1:
        raise InputError(f"{_NAME} holds {len(tables)} tables. Copy one at a time.")
    if not tables:
        return None
    table = tables[0]
    if bare and table.hs[0] > _HIGHEST_FIRST_HS and _place(table.hs, matrix.hs) is None:
        return None
    return draft_of(table, cells, "")


def _place(labels: Floats, axis: Floats) -> range | None:
    """Where the labels stand in an axis, if they are an unbroken part of it."""
    start = int(np.argmin(np.abs(axis - labels[0])))
    part = axis[start : start + len(labels)]
    return range(start, start + len(part)) if len(part) == len(labels) and np.allclose(part, labels) else None


def _paste_labelled(device: Device, draft: Draft, rows: range, columns: range) -> Pasted:
    table, matrix = draft.matrices[0], device.matrix
    values = _in_unit(table.values, draft.unit or device.unit, device)
    kind = draft.period_kind or device.period_kind
    own_rows, own_columns = _place(table.hs, matrix.hs), _place(table.period, matrix.period)
    if own_rows and own_columns and kind == device.period_kind:
        same_corner = (own_rows[0], own_columns[0]) == (rows[0], columns[0]) != (0, 0)
        if same_corner or (own_rows, own_columns) == (rows, columns):
            return _put(device, values, rows[0], columns[0])
    symbol = PERIOD_SYMBOLS[kind]
    if kind != device.period_kind and len(device.matrices) > 1:
        raise InputError(f"{_NAME} is in {symbol}, and this device's other matrices are not.")
    pasted = with_matrix(replace(device, period_kind=kind), table.hs, table.period, values)
    message = f"Replaced the matrix and its axes: {len(table.hs)} Hs × {len(table.period)} {symbol}."
    if draft.period_kind is None:
        message += f" The text does not say which period it is, so it is taken as {symbol}: see Properties."
    return Pasted(pasted, range(len(table.hs)), range(len(table.period)), message)


def _in_unit(values: Floats, unit: str, device: Device) -> Floats:
    if unit == device.unit:
        return values
    if "kW" in (unit, device.unit):
        raise InputError(
            f"{_NAME} is {'power' if unit == 'kW' else 'efficiency'}, and this matrix holds "
            f"{UNIT_NAMES[device.unit].lower().replace('kw', 'kW')}. Change the unit in Properties first."
        )
    return np.round(values * (100.0 if unit == "ratio" else 0.01), 12)


def _without_lone_axis(
    cells: Cells, matrix: Matrix, rows: range, columns: range
) -> tuple[Floats, range, range]:
    """The values, and where they go, if the first row or column repeats the matrix's own labels."""
    body, across = range(len(cells.rows)), range(len(cells.rows[0]))

    def place(labels: list[str], axis: Floats, enough: bool) -> range | None:
        numbers = np.array([to_number(label, cells.decimal or ".") for label in labels], dtype=float)
        return _place(numbers, axis) if enough else None

    whole_rows = len(across) == len(matrix.period) + 1
    if found := place(
        [row[0] for row in cells.rows], matrix.hs, whole_rows or (len(body) > 3 and len(across) > 1)
    ):
        across, rows, columns = across[1:], found, range(1) if whole_rows else columns[:1]
    elif found := place(list(cells.rows[0]), matrix.period, len(across) > 3 and len(body) > 1):
        body, rows, columns = body[1:], rows[:1], found
    if len(across) == 1 and len(body) == len(rows) * len(columns):
        # Some PDF viewers copy a table as one number a line.
        parts = [read_values(cells, body[at : at + MOST_BINS], across) for at in body[::MOST_BINS]]
        return np.concatenate(parts).reshape(len(rows), len(columns)), rows, columns
    return read_values(cells, body, across), rows, columns


def _fitted(values: Floats, rows: int, columns: int) -> Floats:
    """Repeated to fill a selection that is a whole multiple of it, as in a spreadsheet."""
    if rows % values.shape[0] or columns % values.shape[1]:
        return values
    return np.tile(values, (rows // values.shape[0], columns // values.shape[1]))


def _put(device: Device, block: Floats, row: int, column: int) -> Pasted:
    matrix = device.matrix
    rows, columns = range(row, row + block.shape[0]), range(column, column + block.shape[1])
    if max(rows.stop, columns.stop) > MOST_BINS:
        raise InputError(f"A matrix has at most {MOST_BINS} rows and {MOST_BINS} columns.")
    hs, period = _continued(matrix.hs, rows.stop), _continued(matrix.period, columns.stop)
    added = len(hs) - len(matrix.hs), len(period) - len(matrix.period)
    values = np.pad(matrix.values.astype(float), ((0, added[0]), (0, added[1])))
    values[rows.start : rows.stop, columns.start : columns.stop] = block
    message = f"Pasted {len(rows)} × {len(columns)} cells."
    if any(added):
        message += (
            f" To hold them the axes now run on to {hs[-1]:g} m and {period[-1]:g} s: check the labels."
        )
    return Pasted(with_matrix(device, hs, period, values), rows, columns, message)


def _continued(axis: Floats, length: int) -> Floats:
    more = axis[-1] + (axis[-1] - axis[-2]) * np.arange(1, length - len(axis) + 1)
    return np.concatenate([axis, np.round(more, 9)])

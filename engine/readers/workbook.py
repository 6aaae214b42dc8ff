"""The sheets of an .xlsx workbook, as rows of text."""

import datetime as dt
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from engine.errors import Cancelled, InputError
from engine.readers.data_file import DataFile

Rows = Iterator[list[str]]

_MOST_ROWS = 1_048_576  # Excel's own limit
_MIDNIGHT = dt.datetime(2000, 1, 1)


@contextmanager
def open_sheets(file: DataFile) -> Iterator[dict[str, tuple[Rows, int]]]:
    """Each visible sheet's rows, and how many it says it has. Numbers have a decimal point; dates are ISO."""
    import openpyxl

    warnings.filterwarnings("ignore", module="openpyxl")  # about styles and extensions, which are not read
    with file.on_disk() as path, path.open("rb") as stream:
        with _explained(file):
            book = openpyxl.load_workbook(stream, read_only=True, data_only=True)
            sheets = {
                sheet.title: (_rows(file, sheet), sheet.max_row or 0)
                for sheet in book.worksheets
                if sheet.sheet_state == "visible"
            }
        try:
            yield sheets
        finally:
            book.close()


def refuse_other_spreadsheets(file: DataFile) -> None:
    if file.head.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError(f"{file.name} is an old or password-protected Excel file. Save it as .xlsx or CSV.")


@contextmanager
def _explained(file: DataFile) -> Iterator[None]:
    try:
        yield
    except (InputError, Cancelled):
        raise
    except Exception as error:  # openpyxl lets through whatever its zip and XML parsers raise
        raise InputError(f"{file.name} is a damaged workbook. Open it in Excel and save it again.") from error


def _rows(file: DataFile, sheet: Any) -> Rows:
    with _explained(file):
        sheet.reset_dimensions()  # some programs write a wrong extent
        for number, row in enumerate(sheet.iter_rows(values_only=True)):
            if number == _MOST_ROWS:
                raise ValueError("more rows than a sheet can have")
            cells = [_text(value) for value in row]
            while cells and not cells[-1]:
                cells.pop()
            yield cells


def _text(value: Any) -> str:
    if value is None:
        return ""
    if isinstance(value, float):
        text = repr(value)
        return f"{text}0" if text[-4:-3] == "." else text  # 1.2340 cannot be taken for a thousand
    if isinstance(value, dt.timedelta):
        seconds = round(value.total_seconds())
        return f"{seconds // 3600:02}:{seconds // 60 % 60:02}:{seconds % 60:02}"
    if isinstance(value, dt.time):
        return _text(dt.datetime.combine(_MIDNIGHT, value) - _MIDNIGHT)
    if isinstance(value, dt.datetime):
        return (value + dt.timedelta(seconds=0.5)).isoformat(" ", "seconds")
    return " ".join(str(value).split())

"""The formats, in the order in which they are tried."""

from collections.abc import Callable
from typing import NamedTuple

from engine.progress import Progress
from engine.readers import netcdf, spectral_ndbc, spectral_swan, spectral_wavewatch, swan_table
from engine.readers.data_file import DataFile, is_workbook
from engine.readers.options import ImportOptions
from engine.readers.reading import Reading
from engine.readers.tables import sheets


class Format(NamedTuple):
    """`recognises` looks only at the file's head. `read` gives one reading for each chosen point."""

    recognises: Callable[[DataFile], bool]
    read: Callable[[DataFile, ImportOptions, Progress], list[Reading]]


FORMATS = (
    Format(netcdf.recognises, netcdf.read),
    Format(spectral_swan.recognises, spectral_swan.read),
    Format(swan_table.recognises, swan_table.read),
    Format(spectral_wavewatch.recognises, spectral_wavewatch.read),
    Format(spectral_ndbc.recognises, spectral_ndbc.read),
    Format(is_workbook, sheets.read_workbook),
    Format(sheets.is_text, sheets.read_text),  # takes any text, so it comes last
)

"""What a run of SWAN left behind. It exits with 0 whatever happened, so its files are the only evidence."""

import re
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from engine.arrays import Floats
from engine.errors import InputError
from engine.nearshore.swan.decks import SPECTRA, TABLE, Deck
from engine.progress import silent
from engine.readers import spectral_swan
from engine.readers.data_file import plain_file
from engine.readers.options import ImportOptions
from engine.readers.swan_table import read_columns
from engine.readers.swan_text import fortran_numbers
from engine.waves.dispersion import group_velocity

_ACCURACY = re.compile(r"accuracy OK in\s+([\d.]+) % of wet grid points \(\s*([\d.]+) % required")
_TABLE_FIELDS = ("hs", "te", "tp", "direction", "net_power")


@dataclass(frozen=True)
class Verdict:
    fault: str = ""  # why the run cannot be used
    unconverged: float | None = None  # the % of wet nodes that had settled, if that is too few


def _text(path: Path) -> str:
    try:
        return path.read_text("latin-1")
    except OSError:
        return ""


def judge(folder: Path, deck: Deck) -> Verdict:
    printed = _text(folder / "PRINT")
    if (folder / "Errfile").exists():
        return Verdict(
            f"SWAN reports “{' '.join(_text(folder / 'Errfile').strip().split(chr(10))[0].split())}”"
        )
    if not printed:
        return Verdict("SWAN has not run there")
    if deck.stamp not in printed:
        return Verdict("its results are from another sea state, grid, set of points or settings")
    if not (folder / "norm_end").exists():
        return Verdict("SWAN stopped before the end")
    if missing := [
        name for name in deck.outputs if not (folder / name).is_file() or not (folder / name).stat().st_size
    ]:
        return Verdict(f"SWAN wrote no {missing[0]}")
    if not (iterations := _ACCURACY.findall(printed)):
        return Verdict("its PRINT file shows no iteration")
    settled, required = map(float, iterations[-1])
    return Verdict(unconverged=settled if settled < required else None)


def read_points_output(
    folder: Path, count: int, table: str = TABLE, spectra: str = SPECTRA
) -> dict[str, Floats]:
    """For each point: the table's fields, and `speed`, the spectrum's mean group velocity. NaN where dry."""
    columns = read_columns(plain_file(folder / table))
    if columns.depth is None or len(columns.depth) != count or set(_TABLE_FIELDS) - set(columns.fields):
        raise InputError(
            f"{folder / table} is cut short, or is not the table that was asked for. Run it again."
        )
    speed = np.full(count, np.nan)
    if len(wet := np.flatnonzero(columns.fields["hs"] > 0)):
        options = ImportOptions(points=tuple(str(number + 1) for number in wet))
        for number, reading in zip(
            wet, spectral_swan.read(plain_file(folder / spectra), options, silent), strict=True
        ):
            assert reading.spectra is not None
            variance = reading.spectra.density[0] * reading.spectra.bandwidth
            if variance.sum() > 0:
                velocity = group_velocity(1 / reading.spectra.frequency, columns.depth[number])
                speed[number] = np.average(velocity, weights=variance)
    return {**{name: columns.fields[name] for name in _TABLE_FIELDS}, "speed": speed}


def read_map(path: Path, shape: tuple[int, ...]) -> Floats:
    """Net power in kW/m, rows from the south."""
    try:
        transport = fortran_numbers(_text(path).split()).reshape(*shape, 2)
    except ValueError:
        raise InputError(f"{path} is cut short or damaged. Delete it, and run that case again.") from None
    return np.hypot(transport[..., 0], transport[..., 1]) / 1000

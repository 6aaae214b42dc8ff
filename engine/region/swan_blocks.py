"""SWAN's BLOCK output, as text with headers or as a MATLAB file."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from engine.arrays import Floats
from engine.errors import InputError
from engine.progress import Progress
from engine.readers.data_file import DataFile
from engine.readers.options import Question
from engine.waves.periods import PERIOD_SYMBOLS

_HEADING = re.compile(r"%\s*Run:.*Frame:.*\*\*\s+(.*?)\s*, Unit:\s*(\d*\.\d+E[-+]\d+)\s*(\S*)")
_STAMP = re.compile(r"(\d{4})(\d\d)(\d\d)[._](\d\d)(\d\d)(\d\d)")
_MEAN_PERIOD = "average absolute wave period"  # heads TMM10, TM01 and PER alike
# Short names (MATLAB) and long names (text) → quantity. Of two for one quantity, the first is used.
_NAMES = {
    **dict.fromkeys(("xp", "x user coordinate"), "x"),
    **dict.fromkeys(("yp", "y user coordinate"), "y"),
    **dict.fromkeys(("depth", "botlev", "bottom level"), "depth"),
    **dict.fromkeys(("hsig", "significant wave height"), "hs"),
    "tm_10": "te",
    **dict.fromkeys(("rtpeak", "relative peak period", "tpsmoo", "relative peak period (smooth)"), "tp"),
    "tm01": "tm01",
    **dict.fromkeys(("tm02", "zero-crossing period"), "tz"),
}


@dataclass(frozen=True, eq=False)
class Block:
    name: str  # lower case
    time: str  # ISO, or empty
    values: Floats  # rows from the south, unless the file's own x and y say otherwise
    step: float = 0.0  # that the text was rounded to
    unit: str = ""


@dataclass(frozen=True, eq=False)
class Blocks:
    by_quantity: Mapping[str, list[Block]]
    notes: tuple[str, ...]


def is_block_text(file: DataFile) -> bool:
    return any(_HEADING.match(line) for line in file.head_lines[:20])


def is_matlab(file: DataFile) -> bool:
    return file.head.startswith((b"MATLAB 5", b"Data produced by SWAN")) or file.name.lower().endswith(".mat")


def read_blocks(file: DataFile, path: Path, period_kind: str, progress: Progress) -> Blocks:
    """`period_kind` says what a text block that is only headed "average period" holds."""
    blocks = list(_matlab_blocks(file, path) if is_matlab(file) else _text_blocks(file, progress))
    vague = [block for block in blocks if block.name == _MEAN_PERIOD]
    alone = len({block.time for block in vague}) == len(vague)
    by_quantity: dict[str, list[Block]] = {period_kind: vague} if vague and alone and period_kind else {}
    for name, quantity in _NAMES.items():
        if found := [block for block in blocks if block.name == name]:
            by_quantity.setdefault(quantity, found)
    notes = []
    if vague and not (alone and period_kind):
        doubt = f"{file.name} has an “Average absolute wave period”, which SWAN writes for Te and Tm01 alike."
        if alone:
            raise Question(f"{doubt} Which is it?", "period", {"te": "Te (TMM10)", "tm01": "Tm01 (TM01)"})
        if not by_quantity.keys() & PERIOD_SYMBOLS.keys():
            raise InputError(f"{doubt} Write the block to a .mat file, which names each one.")
        notes.append(f"{doubt} There are two, so neither is used. A .mat file names each one.")
    if "hs" not in by_quantity:
        raise InputError(f"{file.name} has no significant wave height. Add HSIGN to SWAN's BLOCK command.")
    if len({block.values.shape for found in by_quantity.values() for block in found}) > 1:
        raise InputError(
            f"{file.name} is cut short, or holds blocks of different frames. Write one frame a file."
        )
    if step := by_quantity["hs"][0].step:
        notes.append(
            f"Text blocks are rounded (Hs to {step:g} m), and values too wide for their column are lost. "
            "A .mat file or a table is exact."
        )
    return Blocks(by_quantity, tuple(notes))


def _iso(text: str) -> str:
    return "{}-{}-{}T{}:{}:{}".format(*found.groups()) if (found := _STAMP.search(text)) else ""


def _matlab_blocks(file: DataFile, path: Path) -> Iterator[Block]:
    from scipy.io import loadmat

    try:
        with path.open("rb") as stream:
            arrays = loadmat(stream)
    except Exception as error:  # SciPy raises nearly every kind on a damaged file
        raise InputError(f"{file.name} is cut short, damaged, or not a MATLAB file from SWAN.") from error
    for key, values in arrays.items():
        if isinstance(values, np.ndarray) and values.ndim == 2 and values.size and values.dtype.kind in "fiu":
            with np.errstate(invalid="ignore"):  # SWAN marks land with a signalling NaN
                numbers = values[::-1].astype(float)
            yield Block(_STAMP.sub("", key).rstrip("_").lower(), _iso(key), numbers)


def _text_blocks(file: DataFile, progress: Progress) -> Iterator[Block]:
    sections: list[tuple[re.Match[str], list[tuple[int, str]]]] = []
    lines = (line.rstrip() for text in file.text_blocks(progress) for line in text.splitlines())
    for number, line in enumerate(lines, 1):
        if heading := _HEADING.match(line):
            sections.append((heading, []))
        elif line and sections:
            sections[-1][1].append((number, line))
    for done, (heading, body) in enumerate(sections):
        progress(done / len(sections), f"Reading {file.name}")
        name, step = heading[1].lower(), float(heading[2])
        if name in (*_NAMES, _MEAN_PERIOD):
            time = next((_iso(line) for _, line in body[:2] if "Time:" in line), "")
            yield Block(name, time, step * _panels(file.name, body)[::-1], step, heading[3])


def _panels(name: str, body: list[tuple[int, str]]) -> Floats:
    """Fixed-width numbers that touch, in panels of up to 151 columns. Stars are values that did not fit."""
    panels: list[list[list[float]]] = []
    columns = width = 0
    previous = ""
    for number, line in body:
        try:
            if line == "%Y":
                width = len(re.findall(r"^%  ( *\d{1,3})", previous)[0])
                width = width if width >= 4 and len(previous) % width == 3 % width else 4
                columns = (len(previous) - 3) // width
                panels.append([])
            elif not line.startswith("%"):
                start = len(line) - columns * width
                if not 4 <= start <= 7:
                    raise ValueError(line)
                cells = (line[at : at + width] for at in range(start, len(line), width))
                panels[-1].append([np.nan if "*" in cell else float(cell) for cell in cells])
                row = int(line[:start])
        except (ValueError, IndexError):
            raise InputError(f"{name}, line {number}: this is not a whole row of a SWAN block.") from None
        previous = line
    if len({len(panel) for panel in panels}) != 1 or not panels[0] or row != 0:
        raise InputError(f"{name} is cut short: a block lacks rows. Run SWAN again, or copy the file again.")
    return np.hstack([np.array(panel) for panel in panels])

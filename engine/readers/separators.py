"""Finding what separates the cells of a line, and splitting by it."""

import csv
import re
from collections.abc import Sequence

from engine.readers.numbers import to_number

SPACES = " "  # any run of blanks
_DECLARED = re.compile(r'"?sep=(.)"?[,;\t]*', re.IGNORECASE)
_WORD = re.compile(r'"([^"]*)"|(\S+)')
_LINES_TO_JUDGE = 120


def split_line(line: str, separator: str) -> list[str]:
    """The cells of a line, without their quotes and padding."""
    if '"' not in line:
        cells = line.split() if separator == SPACES else line.split(separator)
    elif separator == SPACES:
        cells = [quoted or bare for quoted, bare in _WORD.findall(line)]
    else:
        try:
            cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True))
        except csv.Error:
            cells = line.split(separator)
    return [cell.strip() for cell in cells]


def find_separator(lines: Sequence[str]) -> str:
    """A tab, semicolon, bar, comma or `SPACES`, judged by the lines that are richest in numbers."""
    if lines and (declared := _DECLARED.fullmatch(lines[0].strip())):
        return declared[1]
    filled = [line for line in lines if line.strip()]
    numeric = [line for line in filled[:: len(filled) // 2000 + 1] if _is_numeric(line)] or filled
    sample = numeric[:: len(numeric) // _LINES_TO_JUDGE + 1]
    shares = {mark: sum(_splits(line, mark) for line in sample) for mark in ("\t", ";", "|", ",", SPACES)}
    best = max(shares.values())
    if best == 0:
        return next((mark for mark in "\t;|," if any(mark in line for line in sample)), SPACES)
    separator = next(mark for mark, share in shares.items() if share >= 0.6 * best)
    if separator == "," and sum(map(_has_decimal_commas, sample)) > 0.6 * len(sample):
        return SPACES
    return separator


def _is_numeric(line: str) -> bool:
    return 3 * len(re.findall(r"\d", line)) > len(re.findall(r"[^\W\d]", line))


def _splits(line: str, separator: str) -> bool:
    cells = split_line(line, separator)
    if separator in ("\t", SPACES) and any(cell.endswith((",", ";")) for cell in cells):
        return False
    if separator == ";" and cells[0].count(",") > 2:  # a list within a row that commas separate
        return False
    return len(cells) > 1 and any(to_number(cell.rstrip("%")) is not None for cell in cells[:200])


def _has_decimal_commas(line: str) -> bool:
    """Whether blanks separate this line's values, so that its commas are inside numbers."""
    words = line.split()
    return len(words) > 1 and all(
        to_number(word) is not None and word[0] != "," and word[-1] != "," for word in words if "," in word
    )

"""Numbers as people write them: with either decimal mark, grouped thousands or a typographic minus."""

import math
import re
from collections.abc import Iterable

_TIDY = str.maketrans({"−": "-", "–": "-", "\u00a0": " ", "\u202f": " ", "\u2009": " ", "’": " ", "'": " "})
_PLAIN = re.compile(r"[-+]?(\d+[.,]?\d*|[.,]\d+)([eEdD][-+]?\d+)?", re.ASCII)
_GROUPED = re.compile(
    r"[-+]?[1-9]\d{0,2}(?P<group>[., ])\d{3}((?P=group)\d{3})*(?P<fraction>[.,]\d*)?", re.ASCII
)
_EITHER = re.compile(r"[-+]?[1-9]\d{0,2}[.,]\d{3}", re.ASCII)
_LONGEST = 64
_ENOUGH_VOTES = 200


def to_number(text: str, decimal: str = ".") -> float | None:
    """The finite number in a cell, or None. `decimal` settles only what reads both ways, such as 1,234."""
    text = text.translate(_TIDY).strip()
    if len(text) > _LONGEST:
        return None
    grouped = _GROUPED.fullmatch(text)
    if grouped and not (grouped["group"] == decimal and _EITHER.fullmatch(text)):
        if (grouped["fraction"] or "")[:1] == grouped["group"]:
            return None
        text = text.replace(grouped["group"], "")
    if not _PLAIN.fullmatch(text):
        return None
    value = float(text.replace(",", ".").lower().replace("d", "e"))
    return value if math.isfinite(value) else None


def decimal_mark(cells: Iterable[str]) -> str | None:
    """The mark that these cells use. None if their only commas read both ways, as in 1,234."""
    votes = {".": 0, ",": 0}
    unsure = set()
    for cell in cells:
        text = cell.strip()
        last = max(text.rfind("."), text.rfind(","))
        if last < 0 or to_number(text) is None:
            continue
        if _EITHER.fullmatch(text):
            unsure.add(text[last])
        elif text.count(text[last]) == 1:
            votes[text[last]] += 1
            if votes[text[last]] == _ENOUGH_VOTES:
                break
    if any(votes.values()):
        return max(votes, key=votes.__getitem__)
    return None if "," in unsure else "."

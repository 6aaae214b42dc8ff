"""What the tabs' `figures` modules share."""

from itertools import pairwise

from engine.notes import Note
from engine.report.table import Table
from engine.resource.roses import Rose
from widgets.charts.chart import Chart

Item = Chart | Table | str  # of a report; a string is a paragraph


def caption(*parts: str | Note) -> str:
    """A chart's subtitle: its site, and the assumptions that an exported copy must carry."""
    words: list[str] = []
    for part in parts:
        text = part if isinstance(part, str) else part.short
        if text and not (text == "synthetic" and any(text in each.casefold() for each in words)):
            words.append(text)
    return " · ".join(dict.fromkeys(words))


def rose_classes(rose: Rose, unit: str) -> list[str]:
    edges = [f"{edge:g}" for edge in rose.class_edges]
    return [*(f"{low}–{high}" for low, high in pairwise(edges)), f"≥ {edges[-1]} {unit}"]

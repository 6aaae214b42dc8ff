"""Strips of a page that cannot be broken, and the text in them. Lengths are in the charts' units."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Literal

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QFontMetricsF, QPainter

from widgets.charts.surface import chart_font
from widgets.theme import LIGHT

PAGE_WIDTH, PAGE_HEIGHT = 900.0, 1273.0  # A4, which makes 12 units about 8 points
WIDTH, HEIGHT = 750.0, 1120.0  # inside the margins

_BEFORE_A_UNIT = re.compile(r"(?<=[\d°]) (?=(%|[msNSEWh]|kW(/m)?|MWh(/m)?)(?![\w/]))")

Mark = Callable[[QPainter], None]


@dataclass(eq=False)
class Slab:
    height: float
    marks: list[Mark] = field(default_factory=list)
    space_above: float = 0.0  # none at the top of a page
    keep_with_next: bool = False
    room: float = 0.0  # the least that it wants left on its page
    after_break: "Slab | None" = None  # what goes above it if it starts a page


class Style:
    def __init__(self, size: int, colour: str = "ink", bold: bool = False) -> None:
        self.font, self.colour = chart_font(size, bold), LIGHT.colour(colour)
        self.metrics = QFontMetricsF(self.font)
        self.leading = 1.36 * size

    def width(self, text: str) -> float:
        return self.metrics.horizontalAdvance(text)

    def elided(self, text: str, width: float) -> str:
        return self.metrics.elidedText(" ".join(text.split()), Qt.TextElideMode.ElideRight, width)

    def wrap(self, text: str, width: float) -> list[str]:
        """Between words, or inside one that is too long for a line."""
        lines = [""]
        for word in _BEFORE_A_UNIT.sub("\0", text).split():
            word = word.replace("\0", " ")
            if self.width(joined := f"{lines[-1]} {word}".lstrip()) <= width + 0.01:
                lines[-1] = joined
                continue
            lines += [""] if lines[-1] else []
            if self.width(word) <= width + 0.01:
                lines[-1] = word
                continue
            for letter in word:
                lines += [""] if lines[-1] and self.width(lines[-1] + letter) > width else []
                lines[-1] += letter
        return lines

    def text(
        self, lines: Sequence[str], x: float, top: float, side: Literal["left", "right"] = "left"
    ) -> Mark:
        def paint(painter: QPainter) -> None:
            painter.setFont(self.font)
            painter.setPen(self.colour)
            for number, line in enumerate(lines):
                left = x - self.width(line) if side == "right" else x
                painter.drawText(QPointF(left, top + (number + 0.76) * self.leading), line)

        return paint


def fill(x: float, y: float, width: float, height: float, colour: str) -> Mark:
    return lambda painter: painter.fillRect(QRectF(x, y, width, height), LIGHT.colour(colour))


def text_slabs(text: str, style: Style, space_above: float, indent: float = 0.0) -> list[Slab]:
    """A slab for each line. No page starts or ends with a single one."""
    lines = style.wrap(text, WIDTH - indent)
    slabs = [Slab(style.leading, [style.text([line], indent, 0.0)]) for line in lines]
    slabs[0].space_above = space_above
    for slab in (*slabs[:-1][:1], *slabs[-2:-1]):
        slab.keep_with_next = True
    return slabs


def kept(slabs: list[Slab]) -> list[Slab]:
    """On one page with what follows."""
    for slab in slabs:
        slab.keep_with_next = True
    return slabs


def paginate(slabs: Sequence[Slab]) -> list[list[tuple[float, Slab]]]:
    """For each page, its slabs and how far down they start."""
    pages: list[list[tuple[float, Slab]]] = [[]]
    y, together = 0.0, 0.0
    needs = []  # the height of each slab with all that it is kept with
    for slab in reversed(slabs):
        together = slab.space_above + slab.height + (together if slab.keep_with_next else 0.0)
        needs.append(together)
    held = False
    for slab, need in zip(slabs, reversed(needs), strict=True):
        need = slab.space_above + slab.height if held else need
        if pages[-1] and y + max(need, slab.room) > HEIGHT:
            pages.append([(0.0, slab.after_break)] if slab.after_break else [])
            y = slab.after_break.height if slab.after_break else 0.0
        elif pages[-1]:
            y += slab.space_above
        pages[-1].append((y, slab))
        y, held = y + slab.height, slab.keep_with_next
    return pages

"""What every chart is: a frozen value that can paint itself, be read by hovering, and be a table."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from widgets.charts.axes import Axis
from widgets.charts.colours import ColourScale
from widgets.charts.surface import Projection, Surface
from widgets.theme import Colour

Row = Sequence[str | int | float | None]


@dataclass(frozen=True)
class Key:
    """An entry of the legend."""

    label: str
    colour: Colour
    mark: Literal["box", "line", "dashed", "dot", "outline"] = "box"


@dataclass(frozen=True, eq=False, kw_only=True)
class Chart:
    """All text is plain text. A chart can be made, and painted to an image, on any thread."""

    title: str
    subtitle: str = ""  # the site, and the assumptions that an exported copy must carry
    zoom: Literal["", "x", "xy"] = ""

    def axes(self) -> tuple[Axis, Axis]:
        """Across and up, both with limits."""
        raise NotImplementedError

    def paint(self, surface: Surface) -> None:
        raise NotImplementedError

    def rows(self) -> Sequence[Row]:
        """The numbers behind the picture, unrounded, under a row of headings with units."""
        raise NotImplementedError

    def readout(self, x: float, y: float, at: Projection) -> str:
        """What lies under the pointer."""
        raise NotImplementedError

    def legend(self) -> Sequence[Key]:
        return ()

    def colour_bar(self) -> ColourScale | None:
        return None

    def decorations(self) -> Literal["grid", "axes", "none"]:
        """What is drawn around and under the chart."""
        return "grid"

    def aspect(self) -> float | None:
        """The length of a unit across over that of a unit up, where shapes must be true."""
        return None

    def print_height(self) -> float:
        """Of an exported copy, as a fraction of its width."""
        return 0.6

"""Colours for light and dark. Charts name a colour, and the theme decides its shade."""

from collections.abc import Mapping
from dataclasses import dataclass

from PySide6.QtGui import QColor, QPalette
from PySide6.QtWidgets import QWidget

Colour = str | int  # a name in `Theme.colours`, "#rrggbb", or the number of a series

_SERIES = ("blue", "orange", "green", "purple", "sky", "red", "yellow", "grey")


@dataclass(frozen=True)
class Theme:
    dark: bool
    colours: Mapping[str, str]

    def colour(self, name: Colour, opacity: float = 1.0) -> QColor:
        if not isinstance(name, str):
            name = _SERIES[name % len(_SERIES)]
        colour = QColor(self.colours.get(name, name))
        colour.setAlphaF(opacity)
        return colour

    def palette(self) -> QPalette:
        role, colour = QPalette.ColorRole, self.colour
        palette = QPalette(colour("button"), colour("window"))
        shades = {
            "paper": (role.Base, role.ToolTipBase),
            "ink": (role.Text, role.WindowText, role.ButtonText, role.ToolTipText),
            "window": (role.AlternateBase,),
            "muted": (role.PlaceholderText,),
            "accent": (role.Highlight, role.Accent),
            "blue": (role.Link,),
            "#ffffff": (role.HighlightedText,),
        }
        for name, roles in shades.items():
            for each in roles:
                palette.setColor(each, colour(name))
        for each in (role.Text, role.WindowText, role.ButtonText):
            palette.setColor(QPalette.ColorGroup.Disabled, each, colour("grey"))
        return palette


# The series colours start from Okabe and Ito's, which stay distinct to colour-blind readers.
_SHADES = {
    "paper": ("#ffffff", "#1b1e23"),
    "window": ("#f2f4f6", "#272b32"),
    "button": ("#f4f5f7", "#383d46"),
    "ink": ("#1c2530", "#e6e9ed"),
    "muted": ("#5a6572", "#a3acb8"),
    "grid": ("#e3e7eb", "#343a43"),
    "accent": ("#0a6aa6", "#1f78b4"),
    "warning": ("#8a5200", "#f0b95a"),
    "blue": ("#0072b2", "#4da6e0"),
    "orange": ("#e08a00", "#f0a830"),
    "green": ("#009e73", "#35c49b"),
    "purple": ("#b85f98", "#d98fbd"),
    "sky": ("#56b4e9", "#9bd4f5"),
    "red": ("#cf4a17", "#f07a4a"),
    "yellow": ("#bfae16", "#e6da4e"),
    "grey": ("#9aa3ad", "#78818c"),
}
LIGHT = Theme(False, {name: shades[0] for name, shades in _SHADES.items()})
DARK = Theme(True, {name: shades[1] for name, shades in _SHADES.items()})


def theme_of(widget: QWidget) -> Theme:
    return DARK if widget.palette().color(QPalette.ColorRole.Window).lightness() < 128 else LIGHT

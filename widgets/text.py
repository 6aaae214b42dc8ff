"""Showing text as text: Qt would otherwise take a name such as "<b>x" for markup."""

import html
import re

from PySide6.QtCore import Qt
from PySide6.QtGui import QPainter, QPaintEvent, QPalette
from PySide6.QtWidgets import QLabel, QMessageBox, QSizePolicy, QWidget

from widgets.theme import theme_of


def plain_tip(text: str) -> str:
    """A tool tip that wraps, and shows `text` as it is."""
    return f"<p>{html.escape(text).replace(chr(10), '<br>')}</p>" if text else ""


def menu_text(text: str) -> str:
    """For a menu, tab or button, where "&" would mark a shortcut."""
    return text.replace("&", "&&")


def unbroken(text: str) -> str:
    """So that a line never ends between a number and its unit, or inside the unit."""
    return re.sub(r"(?<=\d) (?=%|(?:kW|MWh|m|s)\b)", "\u00a0", text).replace("/m", "/\u2060m")


class Label(QLabel):
    """Plain, wrapped text in one of the theme's colours."""

    def __init__(
        self, text: str = "", colour: str = "ink", bold: bool = False, scale: float = 1.0, wrap: bool = True
    ) -> None:
        super().__init__()
        self.colour = colour
        self.setTextFormat(Qt.TextFormat.PlainText)
        self.setWordWrap(wrap)
        self.setText(text)
        if wrap:
            self.setMinimumWidth(40)  # a long word must not widen the window
        font = self.font()
        font.setBold(bold)
        font.setPointSizeF(font.pointSizeF() * scale)
        self.setFont(font)

    def paintEvent(self, event: QPaintEvent) -> None:
        palette, wanted = self.palette(), theme_of(self).colour(self.colour)
        if palette.color(QPalette.ColorGroup.Active, QPalette.ColorRole.WindowText) != wanted:
            for group in (QPalette.ColorGroup.Active, QPalette.ColorGroup.Inactive):
                palette.setColor(group, QPalette.ColorRole.WindowText, wanted)
            self.setPalette(palette)
        super().paintEvent(event)


class Line(Label):
    """One line that takes the room it is given, and ends in "…" where that is too little."""

    def __init__(self, text: str = "", colour: str = "ink", scale: float = 1.0) -> None:
        super().__init__(text, colour, scale=scale, wrap=False)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)

    def paintEvent(self, event: QPaintEvent) -> None:
        text = self.fontMetrics().elidedText(self.text(), Qt.TextElideMode.ElideRight, self.width())
        with QPainter(self) as painter:
            painter.setPen(theme_of(self).colour(self.colour))
            painter.drawText(self.rect(), int(self.alignment()), text)


def message_box(
    parent: QWidget | None, text: str, icon: QMessageBox.Icon = QMessageBox.Icon.Warning
) -> QMessageBox:
    box = QMessageBox(icon, "WaveYield", "", parent=parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setText(text)
    box.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
    return box


def show_message(
    parent: QWidget | None, text: str, icon: QMessageBox.Icon = QMessageBox.Icon.Warning
) -> None:
    """Returns at once."""
    box = message_box(parent, text, icon)
    box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    box.open() if parent else box.exec()


def ask(parent: QWidget | None, text: str, *answers: str) -> str | None:
    """The chosen answer, the first being the default; None for Cancel."""
    box = message_box(parent, text, QMessageBox.Icon.Question)
    buttons = [box.addButton(answer, QMessageBox.ButtonRole.AcceptRole) for answer in answers]
    box.addButton(QMessageBox.StandardButton.Cancel)
    box.setDefaultButton(buttons[0])
    box.exec()
    box.deleteLater()
    return next(
        (a for a, button in zip(answers, buttons, strict=True) if button is box.clickedButton()), None
    )

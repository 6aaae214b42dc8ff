"""The first screen."""

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QIcon, QPainter, QPixmap, QShowEvent
from PySide6.QtWidgets import QCommandLinkButton, QHBoxLayout, QPushButton, QVBoxLayout, QWidget

from ui.preferences import recent_projects
from widgets.text import Label, menu_text, plain_tip
from widgets.theme import DARK

_WIDTH = 560
_RECENT = 5


def _arrow() -> QIcon:
    """Qt's own is black, and is lost on a dark window."""
    picture = QPixmap(48, 48)
    picture.fill(Qt.GlobalColor.transparent)
    with QPainter(picture) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(DARK.colour("accent"))
        painter.drawPolygon([QPoint(14, 6), QPoint(40, 22), QPoint(14, 38)])
    return QIcon(picture)


class Welcome(QWidget):
    def __init__(
        self, choices: Sequence[tuple[str, str, Callable[[], object]]], open_project: Callable[[Path], object]
    ) -> None:
        super().__init__()
        self._open_project = open_project
        column = QVBoxLayout()
        column.addStretch(2)
        column.addWidget(Label("WaveYield", "blue", bold=True, scale=2.4))
        column.addWidget(
            Label("Which site, facing which way, with which wave energy converter?", "muted", scale=1.1)
        )
        column.addSpacing(16)
        self.buttons = [QCommandLinkButton(title, words) for title, words, _ in choices]
        for button, (_, _, action) in zip(self.buttons, choices, strict=True):
            button.setFixedWidth(_WIDTH)
            button.setAutoDefault(True)
            button.setIcon(_arrow())
            button.clicked.connect(lambda _=False, action=action: action())
            column.addWidget(button)
        self._recent = QVBoxLayout()
        self._recent.setSpacing(0)
        column.addSpacing(12)
        column.addLayout(self._recent)
        column.addStretch(3)
        layout = QHBoxLayout(self)
        layout.addStretch()
        layout.addLayout(column)
        layout.addStretch()

    def showEvent(self, event: QShowEvent) -> None:
        while (item := self._recent.takeAt(0)) and (widget := item.widget()):
            widget.deleteLater()
        if recent := recent_projects()[:_RECENT]:
            self._recent.addWidget(Label("Recent projects", bold=True))
        for path in recent:
            text = self.fontMetrics().elidedText(
                f"{path.stem}  —  {path.parent}", Qt.TextElideMode.ElideMiddle, _WIDTH - 30
            )
            button = QPushButton(menu_text(text), flat=True, autoDefault=True)
            button.setToolTip(plain_tip(str(path)))
            button.clicked.connect(partial(self._open, path))
            self._recent.addWidget(button, 0, Qt.AlignmentFlag.AlignLeft)
        self.buttons[0].setFocus()

    def _open(self, path: Path, *_: object) -> None:
        self._open_project(path)

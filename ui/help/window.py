"""What the help windows have in common."""

from typing import Self

from PySide6.QtCore import Qt
from PySide6.QtGui import QFontDatabase
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QPlainTextEdit, QWidget


class HelpWindow(QDialog):
    @classmethod
    def bring_up(cls, parent: QWidget) -> Self:
        """Show the parent's one window of this kind, made on first use."""
        window = parent.findChild(cls) or cls(parent)
        window.show()
        window.raise_()
        window.activateWindow()
        return window

    def frame(self, title: str, width: int, height: int) -> None:
        self.setWindowTitle(title)
        self.setWindowFlag(Qt.WindowType.WindowMaximizeButtonHint)
        room = self.screen().availableGeometry()
        self.resize(min(width, room.width() - 40), min(height, room.height() - 80))

    def close_buttons(self) -> QDialogButtonBox:
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
        buttons.rejected.connect(self.reject)
        return buttons


def plain_view(name: str) -> QPlainTextEdit:
    view = QPlainTextEdit(readOnly=True, tabChangesFocus=True)
    view.setAccessibleName(name)
    view.setFont(QFontDatabase.systemFont(QFontDatabase.SystemFont.FixedFont))
    return view

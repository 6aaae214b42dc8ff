"""Help ▸ Show log."""

import os
from pathlib import Path

from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import QDesktopServices, QGuiApplication, QTextCursor
from PySide6.QtWidgets import QDialogButtonBox, QLabel, QVBoxLayout, QWidget

from engine.files import explain, user_folder
from ui.help.window import HelpWindow, plain_view

_SHOWN_BYTES = 100_000


def show_log(parent: QWidget) -> "LogWindow":
    window = LogWindow.bring_up(parent)
    window.read(user_folder() / "waveyield.log")
    return window


class LogWindow(HelpWindow):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.frame("WaveYield log", 860, 520)
        self.place = QLabel(textFormat=Qt.TextFormat.PlainText, wordWrap=True)
        self.place.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.view = plain_view("Log")
        buttons = self.close_buttons()
        action = QDialogButtonBox.ButtonRole.ActionRole
        buttons.addButton("Copy &all", action).clicked.connect(self._copy)
        self._folder_button = buttons.addButton("Open its &folder", action)
        self._folder_button.clicked.connect(self._open_folder)
        layout = QVBoxLayout(self)
        for widget in (self.place, self.view, buttons):
            layout.addWidget(widget)

    def read(self, path: Path) -> None:
        self.place.setText(f"Attach this file when you report a fault: {path}")
        self._folder_button.setEnabled(path.parent.is_dir())
        self.view.setPlainText(_tail(path) or "Nothing has been logged.")
        self.view.moveCursor(QTextCursor.MoveOperation.End)

    def _copy(self) -> None:
        QGuiApplication.clipboard().setText(self.view.toPlainText())

    def _open_folder(self) -> None:
        QDesktopServices.openUrl(QUrl.fromLocalFile(user_folder()))


def _tail(path: Path) -> str:
    try:
        with path.open("rb") as log:
            skipped = log.seek(max(0, log.seek(0, os.SEEK_END) - _SHOWN_BYTES))
            text = log.read().decode(errors="replace")
    except FileNotFoundError:
        return ""
    except OSError as error:
        return f"Could not read the log: {explain(error)}."
    return "(Earlier lines are in the file.)\n" + text.partition("\n")[2] if skipped else text

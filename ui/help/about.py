"""Help ▸ About: the version, and the licences."""

import platform

from PySide6.QtCore import Qt, qVersion
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QGridLayout, QLabel, QListWidget, QWidget

import resources
from engine.version import VERSION
from ui.help.window import HelpWindow, plain_view


def show_about(parent: QWidget) -> "AboutWindow":
    return AboutWindow.bring_up(parent)


class AboutWindow(HelpWindow):
    def __init__(self, parent: QWidget) -> None:
        # Reading the packages' records is too slow for start-up.
        from ui.help.licences import third_party_licences

        super().__init__(parent)
        self.frame("About WaveYield", 920, 560)
        self._licences = third_party_licences()
        icon = QLabel(alignment=Qt.AlignmentFlag.AlignCenter)
        icon.setPixmap(QIcon(str(resources.FOLDER / "icons" / "waveyield.svg")).pixmap(96))
        self.summary = QLabel(
            f"<h2>WaveYield {VERSION}</h2>"
            "<p>Choose a wave energy site and converter from buoy or model data.<br>"
            "Free software under the MIT licence, with no warranty. "
            "It uses Qt under the GNU LGPL, version 3.</p>"
            f"<p>Python {platform.python_version()}, Qt {qVersion()}, "
            f"{platform.system()} {platform.machine()}</p>",
            wordWrap=True,
        )
        self.summary.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.names = QListWidget()
        self.names.setFixedWidth(self.fontMetrics().averageCharWidth() * 32)
        self.names.addItems([f"{licence.name} {licence.version}" for licence in self._licences])
        heading = QLabel("Third-party &licences")
        heading.setBuddy(self.names)
        self.view = plain_view("Licence text")
        self.names.currentRowChanged.connect(self._show_licence)
        self.names.setCurrentRow(0)
        layout = QGridLayout(self)
        layout.addWidget(icon, 0, 0)
        layout.addWidget(self.summary, 0, 1)
        layout.addWidget(heading, 1, 0)
        layout.addWidget(self.names, 2, 0)
        layout.addWidget(self.view, 2, 1)
        layout.addWidget(self.close_buttons(), 3, 0, 1, 2)

    def _show_licence(self, row: int) -> None:
        self.view.setPlainText(self._licences[row].text)

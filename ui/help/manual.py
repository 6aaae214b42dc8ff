"""Help ▸ Manual: the pages of docs/, read offline."""

from pathlib import Path

from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import QDesktopServices, QKeySequence, QShortcut, QTextCursor
from PySide6.QtWidgets import QGridLayout, QLabel, QLineEdit, QListWidget, QWidget

from ui.help.page_view import PageView
from ui.help.pages import manual_folder, read_pages
from ui.help.window import HelpWindow


def show_manual(parent: QWidget, page: str | None = None) -> "ManualWindow":
    """Open the manual where it was left, or at a `page` such as "owc" or "methods#threshold"."""
    window = ManualWindow.bring_up(parent)
    if page:
        window.follow(QUrl(page))
    return window


class ManualWindow(HelpWindow):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.frame("WaveYield manual", 1120, 800)
        self._pages = read_pages(manual_folder())
        self.search = QLineEdit(placeholderText="Search (Enter for the next)", clearButtonEnabled=True)
        self.search.setAccessibleName("Search the manual")
        self.contents = QListWidget()
        self.contents.setWordWrap(True)
        self.contents.setSpacing(3)
        self.contents.setAccessibleName("Contents")
        self.contents.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.contents.addItems([page.title for page in self._pages])
        self.nothing_found = QLabel("No page has these words.")
        self.nothing_found.hide()
        self.view = PageView()
        layout = QGridLayout(self)
        for row, widget in enumerate((self.search, self.nothing_found, self.contents)):
            widget.setFixedWidth(self.fontMetrics().averageCharWidth() * 34)
            layout.addWidget(widget, row, 0)
        layout.addWidget(self.view, 0, 1, 3, 1)
        self.contents.currentRowChanged.connect(self._show_page)
        self.view.anchorClicked.connect(self.follow)
        self.search.textChanged.connect(self._filter)
        self.search.returnPressed.connect(self._find_next)
        QShortcut(QKeySequence.StandardKey.Find, self).activated.connect(self.search.setFocus)
        self.contents.setCurrentRow(0)
        self.contents.setFocus()

    def follow(self, link: QUrl) -> None:
        if link.scheme() in ("http", "https"):
            QDesktopServices.openUrl(link)
            return
        stems = [page.path.stem for page in self._pages]
        if (stem := Path(link.path()).stem) in stems:
            self.search.clear()
            self.contents.setCurrentRow(stems.index(stem))
        self.view.go_to_heading(link.fragment())

    def _show_page(self, row: int) -> None:
        if row >= 0:
            self.view.show_page(self._pages[row])
            self.view.find(self.search.text())

    def _matching_rows(self) -> list[int]:
        words = self.search.text().casefold()
        return [row for row, page in enumerate(self._pages) if words in page.text.casefold()]

    def _filter(self) -> None:
        rows = self._matching_rows()
        self.nothing_found.setVisible(not rows)
        for row in range(len(self._pages)):
            self.contents.setRowHidden(row, row not in rows)
        self.view.moveCursor(QTextCursor.MoveOperation.Start)
        if self.search.text():
            self._find_next()

    def _find_next(self) -> None:
        rows = self._matching_rows()
        if rows and self.search.text() and not self.view.find(self.search.text()):
            following = next((row for row in rows if row > self.contents.currentRow()), rows[0])
            self.contents.setCurrentRow(-1)
            self.contents.setCurrentRow(following)

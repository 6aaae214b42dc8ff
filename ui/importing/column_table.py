"""A file's first rows, under a row that says what each column was taken for and lets the user change it."""

from collections.abc import Collection

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QMenu, QTableWidget, QTableWidgetItem

from engine.readers.options import IGNORE, Preview
from engine.readers.tables.vocabulary import ROLES, TIME_PARTS
from engine.waves.periods import PERIOD_KINDS
from widgets.text import plain_tip
from widgets.theme import theme_of

_FIRST = ("hs", *PERIOD_KINDS, "direction", "power")
_TIMES = ("time", "clock", *TIME_PARTS)
_ROWS, _WIDEST, _LONGEST_CELL = 20, 190, 60
_OPENING_KEYS = (Qt.Key.Key_Space, Qt.Key.Key_Return, Qt.Key.Key_Enter, Qt.Key.Key_F2)


class ColumnTable(QTableWidget):
    role_chosen = Signal(str, str)  # a column's name, and its role

    def __init__(self) -> None:
        super().__init__()
        self.preview = Preview((), {})
        self._assignable = True
        self.setAccessibleName("Columns of the file")
        self.setEditTriggers(self.EditTrigger.NoEditTriggers)
        self.setSelectionMode(self.SelectionMode.SingleSelection)
        self.setHorizontalScrollMode(self.ScrollMode.ScrollPerPixel)
        self.setTabKeyNavigation(False)
        self.setWordWrap(False)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 8)
        self.horizontalHeader().setMaximumSectionSize(_WIDEST)
        self.horizontalHeader().setTextElideMode(Qt.TextElideMode.ElideRight)
        self.horizontalHeader().setDefaultAlignment(
            Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
        )
        self.horizontalHeader().setHighlightSections(False)
        self.horizontalHeader().setResizeContentsPrecision(5)
        self.horizontalHeader().sectionClicked.connect(self.offer_roles)
        self.cellClicked.connect(lambda row, column: row == 0 and self.offer_roles(column))

    def show_preview(self, preview: Preview, guessed: Collection[str], assignable: bool) -> None:
        """`guessed` are the roles that are only guesses."""
        same_rows = (preview.names, preview.rows) == (self.preview.names, self.preview.rows)
        self.preview, self._assignable = preview, assignable
        if not same_rows:
            self._fill()
        self.setRowHidden(0, not assignable)
        for column, name in enumerate(preview.names):
            role = preview.roles.get(name, IGNORE)
            guess = role in guessed or (role in _TIMES and "time" in guessed)
            label = ROLES.get(role, "not used" if role == IGNORE else role)
            item = QTableWidgetItem(f"{label}{' (guess)' if guess else ''} ▾")
            colour = "warning" if guess else "muted" if role == IGNORE else "blue"
            item.setForeground(theme_of(self).colour(colour))
            item.setBackground(theme_of(self).colour(colour, 0.06 if role == IGNORE else 0.16))
            font = item.font()
            font.setBold(role != IGNORE)
            item.setFont(font)
            item.setToolTip(plain_tip(f"Click to say what {name} holds."))
            self.setItem(0, column, item)
            if role != IGNORE or not same_rows:
                self.resizeColumnToContents(column)
                self.setColumnWidth(column, self.columnWidth(column) + 8)

    def show_unused(self, shown: bool) -> None:
        for column, name in enumerate(self.preview.names):
            self.setColumnHidden(column, not shown and self.preview.roles.get(name, IGNORE) == IGNORE)

    def _fill(self) -> None:
        rows = self.preview.rows[:_ROWS]
        self.clear()
        self.setRowCount(len(rows) + 1)
        self.setColumnCount(len(self.preview.names))
        self.setVerticalHeaderLabels(["Read as", *(str(number + 1) for number in range(len(rows)))])
        for column, name in enumerate(self.preview.names):
            heading = QTableWidgetItem(name)
            heading.setToolTip(plain_tip(name))
            self.setHorizontalHeaderItem(column, heading)
        for number, row in enumerate(rows, 1):
            for column, cell in enumerate(row):
                self.setItem(number, column, QTableWidgetItem(cell[:_LONGEST_CELL]))

    def offer_roles(self, column: int) -> QMenu | None:
        if not self._assignable or column < 0:
            return None
        name, menu = self.preview.names[column], QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)

        def add(to: QMenu, role: str) -> None:
            action = to.addAction(ROLES.get(role, "Not used"))
            action.setCheckable(True)
            action.setChecked(role == self.preview.roles.get(name, IGNORE))
            action.triggered.connect(lambda: self.role_chosen.emit(name, role))

        for role in (IGNORE, *_FIRST):
            add(menu, role)
        times, others = menu.addMenu("Time"), menu.addMenu("Other")
        for role in ROLES:
            if role not in _FIRST:
                add(times if role in _TIMES else others, role)
        corner = self.visualRect(self.model().index(0, column)).bottomLeft()
        corner.setY(max(corner.y(), 0))
        menu.popup(self.viewport().mapToGlobal(corner))
        return menu

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in _OPENING_KEYS:
            self.offer_roles(self.currentColumn())
        else:
            super().keyPressEvent(event)

"""A matrix table with its commands, its key and a line for messages."""

from collections.abc import Callable

import numpy as np
from PySide6.QtCore import QLocale, QPoint, Qt, Signal
from PySide6.QtGui import QAction, QGuiApplication, QKeySequence
from PySide6.QtWidgets import QHBoxLayout, QMenu, QPushButton, QVBoxLayout, QWidget

from widgets.matrix_dialogs import ask_axes, ask_number, ask_text
from widgets.matrix_grid import Grid, typed_value
from widgets.matrix_model import Sheet, SheetKey
from widgets.matrix_table import MatrixTable
from widgets.text import Label

_Standard = QKeySequence.StandardKey


class MatrixEditor(QWidget):
    """It asks for changes through its signals, and shows them once it is given the new sheet."""

    edited = Signal(object, str)  # the new `Grid`, and a name for the undo step
    pasted = Signal(str, object, object, bool)  # text, the selected rows and columns, whether values only

    def __init__(self) -> None:
        super().__init__()
        self.table, self.menu = MatrixTable(), QMenu(self)
        self.title, self.message = Label(bold=True), Label()
        self.key = SheetKey(self.table.sheet_model)
        self.decimal = QLocale.system().decimalPoint()  # of copied text, as this user's spreadsheet expects
        self._add_commands()
        self.button = QPushButton("Edit cells")
        self.button.setMenu(self.menu)
        self.tools = QHBoxLayout()
        self.tools.addWidget(self.title, 1)
        self.tools.addWidget(self.button)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(3)
        layout.addLayout(self.tools)
        layout.addWidget(self.table, 1)
        layout.addWidget(self.key)
        layout.addWidget(self.message)
        self.say("")
        self.table.entered.connect(
            lambda cells, value: self._edit("Edit cells", self.grid.filled(cells, value))
        )
        self.table.refused.connect(self.refuse)
        for axis, header in enumerate((self.table.verticalHeader(), self.table.horizontalHeader())):
            header.sectionDoubleClicked.connect(lambda place, axis=axis: self._edit_axes(axis, place))
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        self.customContextMenuRequested.connect(self._open_menu)

    @property
    def grid(self) -> Grid:
        return self.table.sheet.grid

    def show_sheet(self, sheet: Sheet, afresh: bool = False) -> None:
        """`afresh` is for another matrix, to which the selection does not carry over."""
        if afresh or not sheet.grid.same_as(self.grid):
            self.table.drop_entry()
            self.say("")
        self.table.show_sheet(sheet)
        if afresh:
            self.table.go_to(0, 0)
            self.table.active = self.table.hasFocus()
        self.title.setText(f"{sheet.value_label} by Hs (m) ↓ and {sheet.period_symbol} (s) →")
        self.key.update()

    def say(self, text: str, colour: str = "muted") -> None:
        self.message.colour = colour
        self.message.setText(text)
        self.message.setVisible(bool(text))

    def refuse(self, text: str) -> None:
        self.say(text, "red")

    def _add_commands(self) -> None:
        def add(text: str, action: Callable[[], object], *keys: str | QKeySequence.StandardKey) -> QAction:
            command = self.menu.addAction(text, lambda: self._attempt(action))
            sequences = (
                QKeySequence.keyBindings(k) if isinstance(k, _Standard) else [QKeySequence(k)] for k in keys
            )
            command.setShortcuts([each for group in sequences for each in group])
            command.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
            command.setShortcutVisibleInContextMenu(True)
            self.table.addAction(command)
            return command

        add("Cu&t", self._cut, _Standard.Cut)
        add("&Copy", self._copy, _Standard.Copy)
        add("Copy with &headers", lambda: self._copy(headers=True), "Ctrl+Shift+C")
        add("&Paste", self._paste, _Standard.Paste)
        add("Paste as &values only", lambda: self._paste(values_only=True), "Ctrl+Shift+V")
        add("C&lear to zero", lambda: self._fill(0.0, "Clear cells"), "Del", "Backspace")
        self.menu.addSeparator()
        add("Fill &down", lambda: self._fill_along(0), "Ctrl+D")
        add("Fill &right", lambda: self._fill_along(1), "Ctrl+R")
        add("&Fill with…", self._ask_fill)
        add("&Scale by…", self._ask_scale, "Ctrl+M")
        add("Mark as &untested", lambda: self._fill(np.nan, "Mark cells as untested"))
        self.menu.addSeparator()
        add("Insert row &above", lambda: self._insert(0, after=False))
        add("Insert row &below", lambda: self._insert(0, after=True))
        add("Insert column l&eft", lambda: self._insert(1, after=False))
        add("Insert column r&ight", lambda: self._insert(1, after=True))
        add("Remove ro&ws", lambda: self._remove(0))
        add("Remove colu&mns", lambda: self._remove(1))
        add("Edit the a&xes…", lambda: self._edit_axes(0, self.table.currentIndex().row()))

    def _open_menu(self, point: QPoint) -> None:
        """A click on a header outside the selection is about that row or column."""
        everywhere, (rows, columns) = self.mapToGlobal(point), self.table.chosen_block()
        for header, chosen, select in (
            (self.table.verticalHeader(), rows, self.table.selectRow),
            (self.table.horizontalHeader(), columns, self.table.selectColumn),
        ):
            inside = header.mapFromGlobal(everywhere)
            if header.rect().contains(inside) and header.logicalIndexAt(inside) not in chosen:
                select(header.logicalIndexAt(inside))
        self.menu.popup(everywhere)

    def _attempt(self, action: Callable[[], object]) -> None:
        self.table.setFocus()
        try:
            action()
        except ValueError as error:
            self.refuse(str(error))

    def _edit(self, name: str, grid: Grid) -> None:
        self.say("")
        if not grid.same_as(self.grid):
            self.edited.emit(grid, name)

    def _copy(self, headers: bool = False) -> None:
        """With headers and only one cell selected, the whole matrix."""
        sheet, (rows, columns) = self.table.sheet, self.table.chosen_block()
        if headers and len(rows) == len(columns) == 1:
            rows, columns = range(len(self.grid.hs)), range(len(self.grid.period))
        elif self.table.chosen_cells().sum() < len(rows) * len(columns):
            raise ValueError("Select one block of cells to copy.")
        corner = f"Hs (m) / {sheet.period_symbol} (s)" if headers else None
        QGuiApplication.clipboard().setText(self.grid.text(rows, columns, self.decimal, corner))
        self.say(f"Copied {len(rows)} × {len(columns)} cells{' with their headers' if headers else ''}.")

    def _cut(self) -> None:
        self._copy()
        self._fill(0.0, "Cut cells")

    def _paste(self, values_only: bool = False) -> None:
        self.pasted.emit(QGuiApplication.clipboard().text(), *self.table.chosen_block(), values_only)

    def _fill(self, value: float, name: str) -> None:
        self._edit(name, self.grid.filled(self.table.chosen_cells(), value))

    def _fill_along(self, axis: int) -> None:
        self._edit("Fill cells", self.grid.filled_along(self.table.chosen_cells(), axis))

    def _ask_fill(self) -> None:
        ask_text(
            self, "Fill the selection", "Value", "", lambda text: self._fill(typed_value(text), "Fill cells")
        )

    def _ask_scale(self) -> None:
        def scale(factor: float) -> None:
            if not 0 <= factor <= 1e9:
                raise ValueError("The factor must be from 0 to 1e9.")
            self._edit("Scale cells", self.grid.scaled(self.table.chosen_cells(), factor))

        ask_number(self, "Scale the selection", "Multiply by", "1", scale, "0.9 takes off 10 %.")

    def _insert(self, axis: int, after: bool) -> None:
        block = self.table.chosen_block()
        place = block[axis].stop if after else block[axis].start
        between = 0 < place < len(self.grid.labels(axis))
        self._edit(f"Insert a {'column' if axis else 'row'}", self.grid.inserted(axis, place))
        self.table.go_to(*((block[0].start, place) if axis else (place, block[1].start)))
        if between:
            self.say("The new cells are the mean of their neighbours. Double-click a label to change it.")

    def _remove(self, axis: int) -> None:
        places = np.flatnonzero(self.table.chosen_cells().any(axis=1 - axis)).tolist()
        self._edit(f"Remove {'columns' if axis else 'rows'}", self.grid.removed(axis, places))

    def _edit_axes(self, axis: int, place: int) -> None:
        symbol = self.table.sheet.period_symbol
        ask_axes(self, self.grid, symbol, axis, place, lambda grid: self._edit("Edit the axes", grid))

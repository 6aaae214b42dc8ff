"""The cells of a matrix, with a spreadsheet's keys. It changes nothing itself: it reports what was typed."""

import numpy as np
from PySide6.QtCore import QEvent, QItemSelection, QItemSelectionModel, QObject, QRectF, Qt, Signal
from PySide6.QtGui import (
    QAction,
    QFont,
    QFontMetrics,
    QKeyEvent,
    QKeySequence,
    QMouseEvent,
    QPainter,
    QPen,
    QResizeEvent,
)
from PySide6.QtWidgets import (
    QApplication,
    QHeaderView,
    QLineEdit,
    QStyle,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QTableView,
    QWidget,
)

from widgets.matrix_grid import typed_value
from widgets.matrix_model import Index, Sheet, SheetModel, paint_cell, short_text
from widgets.theme import theme_of

_Key = Qt.Key
_ENTER, _TABS = (_Key.Key_Return, _Key.Key_Enter), (_Key.Key_Tab, _Key.Key_Backtab)
_ARROWS = (_Key.Key_Left, _Key.Key_Right, _Key.Key_Up, _Key.Key_Down)
_JUMPS: dict[int, tuple[int, int]] = {
    _Key.Key_Left: (0, -1),
    _Key.Key_Right: (0, 1),
    _Key.Key_Up: (-1, 0),
    _Key.Key_Down: (1, 0),
    _Key.Key_Home: (-1, -1),
    _Key.Key_End: (1, 1),
}
_FONT_SHRINKS = (1.0, 0.92, 0.84)


class _Entry(QLineEdit):
    def __init__(self, parent: QWidget, table: "MatrixTable") -> None:
        super().__init__(parent, maxLength=40)
        self._table = table
        self.setMinimumWidth(table.fontMetrics().horizontalAdvance("00000000"))

    def finish_typing(self) -> None:
        self._table.take_entry(self, self._table.currentIndex())
        self._table.drop_entry()


class _Cells(QStyledItemDelegate):
    def __init__(self, table: "MatrixTable") -> None:
        super().__init__(table)
        self._table = table

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        table, box, theme = self._table, QRectF(option.rect), theme_of(self._table)
        selected = bool(option.state & QStyle.StateFlag.State_Selected)
        selected &= table.active
        painter.save()
        painter.setFont(table.cell_font)
        painter.fillRect(box, theme.colour("paper"))
        paint_cell(painter, box, table.sheet, (index.row(), index.column()), theme, selected)
        if option.state & QStyle.StateFlag.State_HasFocus:
            painter.setPen(QPen(theme.colour("#ffffff" if selected else "ink"), 1))
            painter.drawRect(box.adjusted(1, 1, -2, -2))
        painter.restore()

    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        return _Entry(parent, self._table)

    def setEditorData(self, editor: QWidget, index: Index) -> None:
        """Once only: Qt calls this again whenever a result lands, which would wipe what is being typed."""
        if not editor.property("filled"):
            editor.setProperty("filled", True)
            super().setEditorData(editor, index)

    def setModelData(self, editor: QWidget, model: object, index: Index) -> None:
        assert isinstance(editor, QLineEdit)
        self._table.take_entry(editor, index)

    def eventFilter(self, editor: QObject, event: QEvent) -> bool:
        if isinstance(event, QKeyEvent) and event.type() == QEvent.Type.KeyPress:
            assert isinstance(editor, QLineEdit)
            if event.key() in (*_ENTER, *_TABS) or (event.key() in _ARROWS and self._table.replacing):
                self._table.finish_entry(editor, event)
                return True
            if (
                event.matches(QKeySequence.StandardKey.Paste)
                and len(QApplication.clipboard().text().split()) > 1
            ):
                self._table.drop_entry()
                self._table.keyPressEvent(event)
                return True
        return super().eventFilter(editor, event)


class MatrixTable(QTableView):
    entered = Signal(object, float)  # a mask of cells, and the value for them
    refused = Signal(str)

    def __init__(self) -> None:
        super().__init__()
        self.sheet_model = SheetModel(self)
        self.cell_font = self.font()
        self.replacing = False  # the entry began by typing, so the arrow keys end it
        self.active = False  # until the user comes to it, a selection would only hide a cell's colour
        self._tabbed_from: int | None = None  # Enter goes back to the column where a run of Tabs began
        self._longest_text = ""
        self.setModel(self.sheet_model)
        self.setItemDelegate(_Cells(self))
        self.setAccessibleName("Matrix")
        self.setTabKeyNavigation(False)
        self.setSelectionMode(self.SelectionMode.ExtendedSelection)
        self.setHorizontalScrollMode(self.ScrollMode.ScrollPerPixel)
        self.setVerticalScrollMode(self.ScrollMode.ScrollPerPixel)
        trigger = self.EditTrigger
        self.setEditTriggers(trigger.DoubleClicked | trigger.EditKeyPressed | trigger.AnyKeyPressed)
        self.pressed.connect(self._forget_tabs)
        for header in (self.horizontalHeader(), self.verticalHeader()):
            header.setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
            header.setMinimumSectionSize(12)
            header.setHighlightSections(False)

    @property
    def sheet(self) -> Sheet:
        return self.sheet_model.sheet

    def show_sheet(self, sheet: Sheet) -> None:
        current, grid = self.currentIndex(), sheet.grid
        row, column = max(current.row(), 0), max(current.column(), 0)
        self.sheet_model.show_sheet(sheet)
        if not self.currentIndex().isValid():
            self.go_to(row, column)
        numbers = np.unique(np.concatenate([grid.values.ravel(), grid.period]))
        self._longest_text = max(map(short_text, numbers[:: len(numbers) // 400 + 1].tolist()), key=len)
        self._fit()

    def _fit(self) -> None:
        """Cells share the room. The print shrinks a little before the table scrolls."""
        rows, columns = (max(count, 1) for count in self.sheet.grid.values.shape)
        metrics = self.fontMetrics()
        side, top = metrics.horizontalAdvance("0.125") + 8, metrics.height() + 4
        down = (self.height() - top - 2 * self.frameWidth()) // rows
        scroll_bar = self.verticalScrollBar().sizeHint().width() if down < metrics.height() + 2 else 0
        across = (self.width() - side - scroll_bar - 2 * self.frameWidth()) // columns
        for shrink in _FONT_SHRINKS:
            self.cell_font = QFont(self.font())
            self.cell_font.setPointSizeF(self.font().pointSizeF() * shrink)
            metrics = QFontMetrics(self.cell_font)
            least = metrics.horizontalAdvance(self._longest_text) + 4
            if least <= across:
                break
        self.verticalHeader().setFixedWidth(side)
        self.horizontalHeader().setFixedHeight(top)
        self.horizontalHeader().setDefaultSectionSize(max(min(across, 90), least))
        self.verticalHeader().setDefaultSectionSize(max(min(down, 32), metrics.height() + 2))

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit()

    def chosen_cells(self) -> np.ndarray:
        """A mask of the selection, or else of the current cell."""
        cells = np.zeros(self.sheet.grid.values.shape, bool)
        selection = self.selectionModel().selection()
        for part in map(selection.at, range(selection.count())):
            cells[part.top() : part.bottom() + 1, part.left() : part.right() + 1] = True
        cells[self.currentIndex().row(), self.currentIndex().column()] |= not cells.any()
        return cells

    def chosen_block(self) -> tuple[range, range]:
        """The rows and columns that enclose the selection."""
        rows, columns = np.nonzero(self.chosen_cells())
        return range(rows.min(), rows.max() + 1), range(columns.min(), columns.max() + 1)

    def go_to(self, row: int, column: int) -> None:
        rows, columns = self.sheet.grid.values.shape
        index = self.sheet_model.index(min(max(row, 0), rows - 1), min(max(column, 0), columns - 1))
        self.selectionModel().setCurrentIndex(index, QItemSelectionModel.SelectionFlag.ClearAndSelect)

    def choose(self, rows: range, columns: range) -> None:
        self.go_to(rows[0], columns[0])
        block = QItemSelection(self.currentIndex(), self.sheet_model.index(rows[-1], columns[-1]))
        self.selectionModel().select(block, QItemSelectionModel.SelectionFlag.ClearAndSelect)

    def take_entry(self, line: QLineEdit, index: Index, whole_selection: bool = False) -> bool:
        """Whether the text in a cell's editor was acceptable."""
        if not (line.isModified() or whole_selection):
            return True
        line.setModified(False)
        cell = index.row(), index.column()
        try:
            value = typed_value(line.text())
        except ValueError as error:
            self.refused.emit(f"{error} The cell keeps {short_text(self.sheet.grid.values[cell])}.")
            return False
        cells = self.chosen_cells() & whole_selection
        cells[cell] = True
        self.entered.emit(cells, value)
        return True

    def finish_entry(self, line: QLineEdit, key: QKeyEvent) -> None:
        fills = key.key() in _ENTER and bool(key.modifiers() & Qt.KeyboardModifier.ControlModifier)
        accepted = self.take_entry(line, self.currentIndex(), fills)
        self.closeEditor(line, QStyledItemDelegate.EndEditHint.NoHint)
        if accepted and not fills:
            self.keyPressEvent(key)

    def drop_entry(self) -> None:
        """Close a cell's editor without taking its text."""
        if line := self.indexWidget(self.currentIndex()):
            self.closeEditor(line, QStyledItemDelegate.EndEditHint.NoHint)

    def _forget_tabs(self) -> None:
        self._tabbed_from = None

    def event(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.FocusIn:
            self.active = True
        if isinstance(event, QKeyEvent) and not event.modifiers() & Qt.KeyboardModifier.ControlModifier:
            if event.type() == QEvent.Type.KeyPress and event.key() in _TABS and self._tab(event):
                return True
        elif isinstance(event, QKeyEvent) and event.type() == QEvent.Type.ShortcutOverride:
            event.setAccepted(self._action_for(event) is not None)
            return True
        return super().event(event)

    def _action_for(self, event: QKeyEvent) -> QAction | None:
        """The table's own shortcuts come before the window's."""
        pressed = QKeySequence(event.keyCombination())
        return next((action for action in self.actions() if pressed in action.shortcuts()), None)

    def _tab(self, event: QKeyEvent) -> bool:
        """Move along the row, and on to the next. False beyond the first or last cell."""
        rows, columns = self.sheet.grid.values.shape
        row, column = self.currentIndex().row(), self.currentIndex().column()
        back = event.key() == _Key.Key_Backtab or event.modifiers() & Qt.KeyboardModifier.ShiftModifier
        place = row * columns + column + (-1 if back else 1)
        if not 0 <= place < rows * columns:
            return False
        start = column if self._tabbed_from is None else self._tabbed_from
        self._tabbed_from = start if place // columns == row else None
        self.go_to(*divmod(place, columns))
        return True

    def _jump(self, event: QKeyEvent) -> None:
        """To an edge or a corner. Qt would move the cursor and leave the selection behind."""
        current, shape = self.currentIndex(), self.sheet.grid.values.shape
        start = current.row(), current.column()
        ways = _JUMPS[event.key()]
        end = [
            min(max(at + way * size, 0), size - 1) for at, way, size in zip(start, ways, shape, strict=True)
        ]
        self._forget_tabs()
        if event.modifiers() & Qt.KeyboardModifier.ShiftModifier:
            lines = zip(self.chosen_block(), end, strict=True)
            self.choose(*(range(min(each.start, at), max(each.stop, at + 1)) for each, at in lines))
        else:
            self.go_to(*end)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        row, column = self.currentIndex().row(), self.currentIndex().column()
        if action := self._action_for(event):
            action.trigger()
        elif event.key() in _TABS:
            self._tab(event)
        elif event.key() in _ENTER:
            up = event.modifiers() & Qt.KeyboardModifier.ShiftModifier
            self.go_to(row + (-1 if up else 1), column if self._tabbed_from is None else self._tabbed_from)
            self._forget_tabs()
        elif event.key() in _JUMPS and event.modifiers() & Qt.KeyboardModifier.ControlModifier:
            self._jump(event)
        elif event.key() == _Key.Key_Escape:
            self.focusPreviousChild()
        else:
            if event.key() in _ARROWS:
                self._forget_tabs()
            self.replacing = bool(event.text().strip())
            super().keyPressEvent(event)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        self.replacing = False
        super().mouseDoubleClickEvent(event)

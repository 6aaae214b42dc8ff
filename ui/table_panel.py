"""A table of results: sortable, with Copy and Save CSV."""

import math
import textwrap
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt, Signal
from PySide6.QtGui import QFont, QGuiApplication, QKeySequence, QResizeEvent
from PySide6.QtWidgets import QTableView

from engine.report.csv_file import as_text, write_table
from engine.report.table import Cell, Table, figure
from ui.chart_panel import save_in_background
from ui.document import Document
from ui.file_dialogs import file_to_save
from ui.preferences import csv_separator
from widgets.text import plain_tip
from widgets.theme import theme_of

Index = QModelIndex | QPersistentModelIndex
_Role = Qt.ItemDataRole
_ROOT = QModelIndex()
_WIDEST_COLUMN = 300
_FEWEST_COLUMNS = 3


def _unknown(cell: Cell) -> bool:
    return cell is None or (isinstance(cell, float) and math.isnan(cell))


class _Model(QAbstractTableModel):
    def __init__(self, view: "TablePanel") -> None:
        super().__init__(view)
        self.view = view
        self.table = Table("", (), ())
        self.order: list[int] = []  # the table's row at each place in the view

    def rowCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.order)

    def columnCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.table.columns)

    def data(self, index: Index, role: int = _Role.DisplayRole) -> Any:
        row, column = self.order[index.row()], index.column()
        cell = self.table.rows[row][column]
        if role == _Role.DisplayRole:
            return figure(cell)
        if role == _Role.TextAlignmentRole and not self.table.text_columns[column]:
            return Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
        if role == _Role.ToolTipRole and isinstance(cell, str):
            return plain_tip(cell)
        if role == _Role.ForegroundRole and row in self.table.muted:
            return theme_of(self.view).colour("muted", 0.8)
        if role == _Role.FontRole and (row, column) in self.table.marked:
            font = QFont(self.view.font())
            font.setBold(True)
            return font
        if role == _Role.BackgroundRole and (row, column) in self.table.marked:
            return theme_of(self.view).colour("green", 0.2)
        return None

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = _Role.DisplayRole) -> Any:
        if orientation == Qt.Orientation.Vertical and role == _Role.DisplayRole and section < len(self.order):
            return figure(self.table.rows[self.order[section]][0])
        if orientation != Qt.Orientation.Horizontal or section >= len(self.table.columns):
            return None
        heading = self.table.columns[section]
        if role == _Role.DisplayRole:
            name, bracket, unit = heading.partition(" (")
            lines = textwrap.wrap(name, 15, max_lines=3, placeholder="…")
            if self.view.compact:
                lines = textwrap.wrap(name, 9, break_long_words=False)
            return "\n".join([*lines, f"({unit}"] if bracket else lines)
        if role == _Role.TextAlignmentRole:
            kinds = {type(row[section]) for row in self.table.rows[:20]} - {type(None)}
            side = Qt.AlignmentFlag.AlignLeft if kinds == {str} else Qt.AlignmentFlag.AlignRight
            return side | Qt.AlignmentFlag.AlignBottom
        return plain_tip(heading) if role == _Role.ToolTipRole else None


class TablePanel(QTableView):
    """Rows are always numbered as in the `Table`, however the user has sorted them."""

    row_chosen = Signal(int)  # by the user
    compact = False  # narrow columns, for a table that shares the page's width
    whole_columns = False  # leave out the columns that do not fit, instead of scrolling to them

    def __init__(self, document: Document, sortable: bool = False, pinned: bool = False) -> None:
        """A `pinned` first column stays in view while the others scroll."""
        super().__init__()
        self._document, self._model, self._quiet = document, _Model(self), False
        self.setModel(self._model)
        self.setAlternatingRowColors(True)
        self.setShowGrid(False)
        self.setWordWrap(False)
        self.setTabKeyNavigation(False)
        self.setSelectionBehavior(self.SelectionBehavior.SelectRows)
        self.setSelectionMode(self.SelectionMode.SingleSelection)
        self.setHorizontalScrollMode(self.ScrollMode.ScrollPerPixel)
        self.verticalHeader().setVisible(pinned)
        self.verticalHeader().setHighlightSections(False)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 6)
        header = self.horizontalHeader()
        header.setHighlightSections(False)
        header.setSectionsClickable(sortable)
        header.setSortIndicator(-1, Qt.SortOrder.DescendingOrder)
        header.setSortIndicatorClearable(True)
        header.sortIndicatorChanged.connect(lambda *_: self.show_table(self.table))
        self.selectionModel().currentRowChanged.connect(self._report_row)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        copy = self.addAction("&Copy table", self.copy)
        copy.setShortcut(QKeySequence.StandardKey.Copy)
        copy.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        self.addAction("Save C&SV…", self.save_csv)

    @property
    def table(self) -> Table:
        return self._model.table

    @property
    def chosen_row(self) -> int | None:
        return self._model.order[self.currentIndex().row()] if self.currentIndex().isValid() else None

    def show_table(self, table: Table) -> None:
        chosen, scrolled = (
            self.chosen_row,
            (self.horizontalScrollBar().value(), self.verticalScrollBar().value()),
        )
        self._model.beginResetModel()
        self._model.table, self._model.order = table, self._sorted(table)
        self._model.endResetModel()
        self.setAccessibleName(table.title)
        self.horizontalHeader().setSortIndicatorShown(self.horizontalHeader().sortIndicatorSection() >= 0)
        self._fit_columns()
        self.choose_row(chosen)
        self.horizontalScrollBar().setValue(scrolled[0])
        self.verticalScrollBar().setValue(scrolled[1])

    def choose_row(self, row: int | None) -> None:
        self._quiet = True
        if row is not None and row in self._model.order:
            self.selectRow(self._model.order.index(row))
        else:
            self.selectionModel().clear()
        self._quiet = False

    def _report_row(self) -> None:
        if not self._quiet and self.chosen_row is not None:
            self.row_chosen.emit(self.chosen_row)

    def _sorted(self, table: Table) -> list[int]:
        column, rows = self.horizontalHeader().sortIndicatorSection(), range(len(table.rows))
        if not 0 <= column < len(table.columns):
            return list(rows)
        cells = [row[column] for row in table.rows]
        keys = {
            n: (True, c.casefold()) if isinstance(c, str) else (False, c)
            for n, c in enumerate(cells)
            if not _unknown(c)
        }
        falling = self.horizontalHeader().sortIndicatorOrder() == Qt.SortOrder.DescendingOrder
        return sorted(keys, key=keys.__getitem__, reverse=falling) + [row for row in rows if row not in keys]

    def _fit_columns(self) -> None:
        """From the text itself: Qt's own measuring asks the model for every role of every cell."""
        metrics, widths = self.fontMetrics(), []
        padding, widest = (8, max(self.width() // 4, 80)) if self.compact else (14, _WIDEST_COLUMN)
        for column in range(len(self.table.columns)):
            texts = [figure(row[column]) for row in self.table.rows[:200]]
            texts += self._model.headerData(column, Qt.Orientation.Horizontal).split("\n")
            widths.append(min(round(1.06 * max(map(metrics.horizontalAdvance, texts))) + padding, widest))
        pinned = not self.verticalHeader().isHidden()
        room, shown = self.viewport().width(), range(pinned, len(widths))
        while self.whole_columns and len(shown) > _FEWEST_COLUMNS and sum(widths[n] for n in shown) > room:
            shown = shown[:-1]
        spare = max(room - sum(widths[n] for n in shown), 0) // max(len(shown), 1)
        for column, width in enumerate(widths):
            self.setColumnHidden(column, column not in shown)
            self.setColumnWidth(column, width + spare)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit_columns()

    def copy(self) -> None:
        decimal = "," if csv_separator() == ";" else "."

        def text(cell: Cell) -> str:
            if isinstance(cell, str):
                return as_text(" ".join(cell.split()))
            return "" if _unknown(cell) else f"{cell:.12g}".replace(".", decimal)

        rows = [self.table.columns, *(self.table.rows[row] for row in self._model.order)]
        QGuiApplication.clipboard().setText("\n".join("\t".join(map(text, row)) for row in rows))

    def save_csv(self) -> None:
        table, separator = self.table, csv_separator()
        path = file_to_save(self, "Save table", table.title, ".csv", "CSV")
        save_in_background(self._document, path, lambda to: write_table(to, table, separator))

"""Entering the energy that is wanted in each month."""

from dataclasses import replace

from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QGridLayout, QWidget

from engine.errors import InputError
from engine.readers.cells import parse_cells
from engine.resource.months import MONTH_NAMES
from ui.document import Document
from widgets.form import Form
from widgets.text import Label

_LARGEST = 1e9  # MWh


def pasted_demand(text: str) -> list[float]:
    """Twelve numbers in a row or a column, or the last such row or column of a table."""
    cells = parse_cells(text[:20_000])
    columns = list(zip(*cells.rows, strict=True))
    for line in reversed(columns if len(cells.rows) >= 12 else cells.rows):
        numbers = [number for cell in line if (number := cells.number(cell)) is not None]
        if len(numbers) == 12 and all(0 <= number <= _LARGEST for number in numbers):
            return numbers
    raise InputError("Copy twelve numbers, January to December and none negative, in one row or column.")


class DemandDialog(QDialog):
    def __init__(self, parent: QWidget, document: Document) -> None:
        super().__init__(parent)
        self._document = document
        self.setWindowTitle("Monthly demand")
        halves = Form(), Form()
        self.fields = [
            halves[number // 6].number(name, "MWh", 0, _LARGEST, blank="none")
            for number, name in enumerate(MONTH_NAMES)
        ]
        self._show(list(document.project.monthly_demand))
        self.message = Label("The energy wanted from all the device's units in each month.", "muted")
        standard, role = QDialogButtonBox.StandardButton, QDialogButtonBox.ButtonRole.ResetRole
        buttons = QDialogButtonBox(standard.Ok | standard.Cancel)
        buttons.addButton("&Paste twelve", role).clicked.connect(self.paste)
        buttons.addButton("C&lear", role).clicked.connect(lambda: self._show([]))
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        layout = QGridLayout(self)
        layout.setHorizontalSpacing(24)
        layout.addWidget(self.message, 0, 0, 1, 2)
        layout.addWidget(halves[0], 1, 0)
        layout.addWidget(halves[1], 1, 1)
        layout.addWidget(buttons, 2, 0, 1, 2)

    def _show(self, demand: list[float]) -> None:
        for number, field in enumerate(self.fields):
            field.show_value(demand[number] if number < len(demand) else None)

    def paste(self) -> None:
        try:
            self._show(pasted_demand(QGuiApplication.clipboard().text()))
        except InputError as error:
            self.message.colour = "warning"
            self.message.setText(str(error))

    def accept(self) -> None:
        for field in self.fields:
            field.editingFinished.emit()  # a shortcut can accept the dialog without moving the focus
        typed = tuple(field.value or 0.0 for field in self.fields)
        demand, project = typed if any(typed) else (), self._document.project
        if demand != project.monthly_demand:
            self._document.edit("Set monthly demand", replace(project, monthly_demand=demand))
        super().accept()

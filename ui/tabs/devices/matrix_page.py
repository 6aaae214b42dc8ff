"""The selected device's matrix, to be edited."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace

import numpy as np
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QVBoxLayout, QWidget

from engine.devices import editing
from engine.devices.checks import Doubt, doubts
from engine.devices.detail import waves_on_matrix
from engine.devices.device import Device
from engine.devices.matrix_import import UNIT_NAMES
from engine.devices.owc.chamber import damping_label
from engine.devices.paste import paste
from engine.errors import InputError
from engine.progress import Progress
from engine.resource.diagrams import Diagram
from engine.waves.periods import PERIOD_SYMBOLS
from ui.document import Document
from ui.page import Empty, Work
from ui.preferences import csv_separator
from ui.tabs.devices.device_page import DevicePage, edit_device
from widgets.fields import CheckField, ChoiceField
from widgets.form import Form, enable_row
from widgets.matrix_dialogs import ask_number
from widgets.matrix_editor import MatrixEditor
from widgets.matrix_grid import Grid
from widgets.matrix_model import Sheet
from widgets.text import Label, plain_tip

_DOUBTS_SHOWN = 2
_HINT = (
    "Type over a cell, or paste a table from a spreadsheet or a PDF. Double-click a label to edit the axes."
)


class MatrixPage(DevicePage):
    needs_site = False

    def __init__(self, document: Document, span: ChoiceField) -> None:
        super().__init__(document, span)
        self._wants_focus = False
        self._shown: tuple[str, int] | None = None
        self.editor, self.footer = MatrixEditor(), Label(colour="muted")
        self.editor.edited.connect(self._edit)
        self.editor.pasted.connect(self._paste)
        self.overlay = CheckField("Show the site's wave energy")
        self.overlay.edited.connect(self.refresh)
        self.editor.tools.insertWidget(1, self.overlay)
        self.family = self._make_family_row()
        results = QWidget()
        column = QVBoxLayout(results)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(3)
        column.addWidget(self.family)
        column.addWidget(self.editor, 1)
        column.addWidget(self.footer)
        self.arrange(results)
        self.setTabOrder(self.remove_damping, self.overlay)
        self.setTabOrder(self.overlay, self.editor.button)
        self.setTabOrder(self.editor.button, self.editor.table)

    def _make_family_row(self) -> Form:
        form = Form(across=True)
        self.damping = form.choice(
            "Damping", {}, self._choose_damping, "The matrix that is shown and ranked."
        )
        self.add_damping = form.button("Add…", lambda: ask_damping(self, self.document))
        self.change_damping = form.button("Change…", lambda: ask_damping(self, self.document, add=False))
        self.remove_damping = form.button(
            "Remove",
            lambda: edit_device(self.document, "Remove a damping", editing.without_damping(self.device)),
        )
        return form

    def take_focus(self) -> None:
        """Now, or as soon as the cells are in view."""
        self._wants_focus = not self.editor.isVisible()
        self.editor.table.setFocus()

    def _choose_damping(self, number: int) -> None:
        if number != self.device.selected:
            edit_device(self.document, "Choose a damping", replace(self.device, selected=number))

    def _edit(self, grid: Grid, text: str) -> None:
        try:
            edit_device(
                self.document, text, editing.with_matrix(self.device, grid.hs, grid.period, grid.values)
            )
        except InputError as error:
            self.editor.refuse(str(error))

    def _paste(self, text: str, rows: range, columns: range, values_only: bool) -> None:
        try:
            pasted = paste(self.device, text, rows, columns, values_only)
        except InputError as error:
            self.editor.refuse(f"Nothing was pasted. {error}")
            return
        edit_device(self.document, "Paste", pasted.device)
        self.editor.table.choose(pasted.rows, pasted.columns)
        self.editor.say(pasted.message, "ink")

    def show_device(self, device: Device) -> None:
        """The cells show at once, so that fast typing builds on the last edit. Their marks follow."""
        matrix, old = device.matrix, self.editor.table.sheet
        grid = Grid(matrix.hs, matrix.period, matrix.values)
        symbol, original = PERIOD_SYMBOLS[device.period_kind], editing.original_values(device)
        sheet = Sheet(grid, symbol, UNIT_NAMES[device.unit], original)
        same = self._shown == (device.id, device.selected)
        if same and old.grid.values.shape == grid.values.shape:
            sheet = replace(sheet, doubts=old.doubts, wave_energy_pct=old.wave_energy_pct, core=old.core)
        self.editor.show_sheet(sheet, afresh=not same)
        self._shown = device.id, device.selected
        if csv_separator() == ";":
            self.editor.decimal = ","
        self.overlay.setEnabled(self.document.site is not None)
        self.family.setVisible(len(device.matrices) > 1 or matrix.damping is not None)
        self.damping.set_choices(
            {
                number: "not given" if each.damping is None else damping_label(each.damping, device)
                for number, each in enumerate(device.matrices)
            }
        )
        self.damping.show_value(device.selected)
        enable_row(self.remove_damping, len(device.matrices) > 1)

    def work(self) -> Work | Empty:
        device, settings, span = self.document.device, self.document.project.settings, self._span.value
        site = self.document.site if self.overlay.value else None
        if device is None:
            return super().work()

        def marks(_: Progress) -> tuple[tuple[Doubt, ...], Diagram | None]:
            waves = None
            with suppress(InputError):  # the ranking beside it says why
                waves = waves_on_matrix(site, device, settings, span) if site else None
            return doubts(device), waves

        return marks

    def present(self, result: tuple[tuple[Doubt, ...], Diagram | None]) -> None:
        found, waves = result
        shares = core = None
        if waves is not None and waves.core is not None:
            shares, core = waves.energy_pct[1:-1, 1:-1], waves.core.bins[1:-1, 1:-1]
        texts: dict[tuple[int, int], str] = {}
        for doubt in found:
            texts |= {cell: f"{texts.get(cell, '')} {doubt.text}".strip() for cell in doubt.cells}
        self.editor.show_sheet(
            replace(self.editor.table.sheet, doubts=texts, wave_energy_pct=shares, core=core)
        )
        if self._wants_focus:
            self._wants_focus = False
            QTimer.singleShot(0, self, self.editor.table.setFocus)
        self._show_footer([doubt.text for doubt in found])

    def _show_footer(self, warnings: list[str]) -> None:
        device, more = self.device, len(warnings) - _DOUBTS_SHOWN
        lines = [f"⚠ {text}" for text in warnings[:_DOUBTS_SHOWN]]
        if more > 0:
            lines[-1] += f" (And {more} more: point at a red corner.)"
        if device.scale != 1:
            lines.append(f"The matrix is shown at its published size, and ranked at scale {device.scale:g}.")
        typed_in = not device.source or not np.nan_to_num(device.matrix.values).any()
        self.footer.colour = "warning" if lines else "muted"
        self.footer.setText("\n".join(lines) or (_HINT if typed_in else f"Source: {device.source[:220]}"))
        self.footer.setToolTip(plain_tip("\n".join(warnings[:20]) or _HINT))


def ask_damping(parent: QWidget, document: Document, add: bool = True) -> None:
    """A matrix that has no damping yet is given one before another is added."""
    if (device := document.device) is None:
        return
    add = add and device.matrix.damping is not None
    change: Callable[[Device, float], Device] = editing.adding_damping if add else editing.with_damping
    title = "Add a damping" if add else "Set this matrix's damping"
    note = "Its matrix starts as a copy of this one: type or paste over it." if add else ""
    shown = "" if add or device.matrix.damping is None else f"{device.matrix.damping:g}"
    ask_number(
        parent,
        title,
        "Damping",
        shown,
        lambda value: edit_device(document, title, change(device, value)),
        note,
    )

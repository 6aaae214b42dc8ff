"""Importing device files and matrices, asking what the files leave open."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from PySide6.QtWidgets import QGridLayout, QScrollArea, QWidget

from engine.devices.device import Device
from engine.devices.device_file import SUFFIX, read_device
from engine.devices.matrix_import import PERIOD_NAMES, UNIT_NAMES, Draft, join_family, read_drafts
from engine.errors import InputError
from engine.progress import Progress
from ui.document import Document
from widgets.fields import CheckField, ChoiceField, NumberField
from widgets.matrix_dialogs import Question
from widgets.text import Label, menu_text, plain_tip, show_message

_LONGEST_NAME = 36
_FAULTS_SHOWN = 6


@dataclass
class _Found:
    devices: list[Device] = field(default_factory=list)
    drafts: list[Draft] = field(default_factory=list)
    faults: list[str] = field(default_factory=list)


def add_devices(document: Document, text: str, devices: Sequence[Device]) -> None:
    """As one undo step. The last is selected."""
    if devices:
        document.edit(text, document.project.adding_devices(devices))
        document.select(device=document.project.devices[-1].id)


def import_devices(document: Document, paths: Sequence[Path], parent: QWidget) -> None:
    """A file that cannot be read does not stop the others."""

    def finish(found: _Found, made: list[Device]) -> None:
        devices = [*found.devices, *made]
        add_devices(document, "Import devices", devices)
        if devices:
            document.announced.emit(f"Imported {', '.join(device.name for device in devices)}")
        if found.faults:
            more = len(found.faults) - _FAULTS_SHOWN
            lines = ["Not imported:", *found.faults[:_FAULTS_SHOWN], f"And {more} more." * (more > 0)]
            show_message(parent, "\n\n".join(lines).strip())

    def land(found: _Found) -> None:
        try:
            made = [draft.device() for draft in found.drafts]
        except InputError:
            _ask(parent, found.drafts, lambda answered: finish(found, answered))
        else:
            finish(found, made)

    document.run("Reading devices", lambda progress: _read(paths, progress), land)


def _read(paths: Sequence[Path], progress: Progress) -> _Found:
    found = _Found()
    for number, path in enumerate(paths):
        progress(number / len(paths), f"Reading {path.name}")
        try:
            if path.suffix.lower() == SUFFIX:
                found.devices.append(read_device(path))
            else:
                drafts, faults = read_drafts(path)
                found.drafts += drafts
                found.faults += faults
        except InputError as error:
            found.faults.append(str(error))
    found.drafts = join_family(found.drafts)
    return found


class _Row:
    def __init__(self, draft: Draft) -> None:
        self.draft, matrix = draft, draft.matrices[0]
        self.wanted = CheckField(menu_text(draft.name[:_LONGEST_NAME]))
        self.wanted.setToolTip(plain_tip("\n".join([draft.origin, *draft.titles[:8]])))
        self.wanted.show_value(True)
        self.period, self.unit = ChoiceField(PERIOD_NAMES), ChoiceField(UNIT_NAMES)
        for choice, value in ((self.period, draft.period_kind), (self.unit, draft.likely_unit)):
            choice.setPlaceholderText("Choose…")
            choice.show_value(value)
        self.width = NumberField(0.001, 10_000, blank="not given")
        self.width.show_value(draft.width)
        heights, periods = (f"{axis[0]:g}–{axis[-1]:g}" for axis in (matrix.hs, matrix.period))
        self.extent = Label(f"{heights} m × {periods} s", "muted", wrap=False)

    def device(self) -> Device:
        self.width.editingFinished.emit()
        name = self.draft.name
        if self.period.value is None or self.unit.value is None:
            raise ValueError(f"Choose the {'unit' if self.period.value else 'period'} of {name}.")
        if self.unit.value != "kW" and self.width.value is None:
            raise ValueError(f"{name} holds efficiencies, so enter its width.")
        answers = {"period_kind": self.period.value, "unit": self.unit.value, "width": self.width.value}
        return replace(self.draft, **answers).device()


def _ask(parent: QWidget, drafts: Sequence[Draft], answer: Callable[[list[Device]], object]) -> None:
    rows = [_Row(draft) for draft in drafts]
    dialog = Question(
        parent, "Import matrices", lambda: answer([row.device() for row in rows if row.wanted.value])
    )
    dialog.form.note(
        "Fill in what the files do not say. Look the period up in the matrix's source: Te is about 10 % "
        "shorter than Tp, so the wrong one reads the wrong columns.",
        "ink",
    )
    table, area = QWidget(), QScrollArea()
    grid = QGridLayout(table)
    for column, title in enumerate(("Import", "Hs × period", "Period axis", "Cells hold", "Width (m)")):
        grid.addWidget(Label(title, bold=True, wrap=False), 0, column)
        for number, row in enumerate(rows, 1):
            part = (row.wanted, row.extent, row.period, row.unit, row.width)[column]
            part.setAccessibleName(f"{title}, {row.draft.name}")
            grid.addWidget(part, number, column)
    area.setWidget(table)
    area.setMinimumSize(table.sizeHint().width() + 24, min(table.sizeHint().height() + 6, 380))
    dialog.form.add(area)
    dialog.open()

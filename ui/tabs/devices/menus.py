"""Adding devices, and what can be done with the selected one."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtGui import QAction
from PySide6.QtWidgets import QMenu, QWidget

from engine.devices import editing, library
from engine.devices.device import Device
from engine.devices.device_file import SUFFIX, write_device
from engine.devices.matrix_import import write_matrices
from engine.errors import InputError
from ui.chart_panel import save_in_background
from ui.document import Document
from ui.file_dialogs import ALL_FILES, file_to_save, files_to_open
from ui.preferences import csv_separator
from ui.tabs.devices.device_page import edit_device
from ui.tabs.devices.importing import add_devices, import_devices
from ui.tabs.devices.matrix_page import ask_damping
from ui.tabs.owc.chamber_page import new_owc
from ui.tabs.owc.flume_dialog import new_flume_owc
from widgets.matrix_dialogs import ask_text
from widgets.text import ask, menu_text, plain_tip

_FILES = f"Matrices and devices (*.csv *.txt *.tsv *.xlsx *{SUFFIX});;{ALL_FILES}"


class AddMenu(QMenu):
    def __init__(self, document: Document, page: QWidget, show_when_added: Callable[[str], object]) -> None:
        super().__init__(page)
        self._document, self._page, self._show_when_added = document, page, show_when_added
        self.addAction("&Import CSV, Excel or device files…", self._import)
        self.addAction("&New, to type or paste", self._new)
        self.addAction("&OWC from its dimensions", self._new_owc)
        self.addAction("OWC from &flume tests…", lambda: new_flume_owc(page, document))
        self.addSeparator()
        published = self.addMenu("&Bundled")
        for device in library.bundled_devices():
            published.addAction(menu_text(device.name), partial(self._add, device))
        self.personal = self.addMenu("From &my library")
        self.personal.setToolTipsVisible(True)
        self.personal.aboutToShow.connect(self._list_personal)

    def _add(self, device: Device) -> None:
        add_devices(self._document, f"Add {device.name}", [device])

    def add_bundled(self) -> None:
        add_devices(self._document, "Add the bundled devices", library.bundled_devices())

    def _import(self) -> None:
        if paths := files_to_open(self._page, "Import devices", _FILES):
            import_devices(self._document, paths, self._page)

    def _new(self) -> None:
        self._show_when_added("Matrix")
        add_devices(self._document, "Add a device", [editing.new_device()])

    def _new_owc(self) -> None:
        self._show_when_added("Chamber")
        new_owc(self._page, self._document)

    def _list_personal(self) -> None:
        menu, (devices, faults) = self.personal, library.personal_devices()
        menu.clear()
        for device in devices.values():
            menu.addAction(menu_text(device.name), partial(self._add, device))
        for fault in faults:
            broken = menu.addAction(menu_text(f"Unreadable: {fault[:60]}…"))
            broken.setToolTip(plain_tip(fault))
            broken.setEnabled(False)
        if not devices:
            menu.addAction("Empty: use “This device ▸ Save to my library”").setEnabled(False)
            return
        menu.addSeparator()
        removal = menu.addMenu("Remove from my library")
        for path, device in devices.items():
            removal.addAction(menu_text(device.name), partial(self._remove, path, device.name))

    def _remove(self, path: Path, name: str) -> None:
        question = f"Remove {name} from your library? Projects keep their own copies. This cannot be undone."
        if ask(self._page, question, "Remove"):
            self._document.run(
                "Removing",
                lambda _: library.remove_from_library(path),
                lambda _: self._document.announced.emit(f"Removed {name} from your library"),
            )


class DeviceMenu(QMenu):
    def __init__(self, document: Document, page: QWidget) -> None:
        super().__init__(page)
        self._document, self._page = document, page
        self._add(
            "D&uplicate", lambda device: add_devices(document, "Duplicate", [editing.duplicate(device)])
        )
        self.rename = self._add("&Rename…", self._rename)
        self._add("Reset to &published values", self._reset)
        self._add("Add a turbine d&amping…", lambda _: ask_damping(page, document))
        self.addSeparator()
        self._add("Save to my &library", self._save)
        self._add("&Export device file…", self._export)
        self._add("Export matrix as &CSV…", self._export_csv)
        self.addSeparator()
        self.delete = self._add("&Delete", self._delete)

    def _add(self, text: str, action: Callable[[Device], object]) -> QAction:
        def run() -> None:
            try:
                if self._document.device is not None:
                    action(self._document.device)
            except InputError as error:
                self._document.complained.emit(str(error))

        return self.addAction(text, run)

    def _rename(self, device: Device) -> None:
        def rename(name: str) -> None:
            edit_device(
                self._document, "Rename", editing.renamed(device, name, self._document.project.devices)
            )

        ask_text(self._page, "Rename the device", "Name", device.name, rename)

    def _reset(self, device: Device) -> None:
        edit_device(self._document, f"Reset {device.name}", library.as_published(device))

    def _delete(self, device: Device) -> None:
        self._document.edit(f"Delete {device.name}", self._document.project.without_device(device.id))
        self._document.announced.emit(f"Deleted {device.name}. Undo brings it back.")

    def _save(self, device: Device) -> None:
        question = f"Your library already has a device named {device.name}. Replace it?"
        if library.library_file(device.name) is None or ask(self._page, question, "Replace"):
            self._document.run(
                "Saving",
                lambda _: library.save_to_library(device),
                lambda path: self._document.announced.emit(f"Saved {device.name} to your library: {path}"),
            )

    def _export(self, device: Device) -> None:
        path = file_to_save(self._page, "Export the device", device.name, SUFFIX, "WaveYield device")
        save_in_background(self._document, path, lambda to: write_device(to, device))

    def _export_csv(self, device: Device) -> None:
        path, separator = (
            file_to_save(self._page, "Export the matrix", device.name, ".csv", "CSV"),
            csv_separator(),
        )
        save_in_background(self._document, path, lambda to: write_matrices(to, device, separator))

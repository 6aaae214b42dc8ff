"""The menu bar."""

from collections.abc import Callable
from functools import partial
from importlib import import_module
from typing import TYPE_CHECKING

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QActionGroup, QKeySequence
from PySide6.QtWidgets import QMenu

from ui.appearance import SCHEMES, apply_scheme, chosen_scheme
from ui.preferences import recent_projects
from ui.settings_dialog import SettingsDialog
from ui.tabs import TABS
from widgets.fields import finish_typing
from widgets.text import menu_text

if TYPE_CHECKING:
    from ui.window import MainWindow

_Key = QKeySequence.StandardKey


def _add(menu: QMenu, text: str, action: Callable[[], object], keys: str | _Key = "") -> QAction:
    item = menu.addAction(text)
    item.setShortcut(QKeySequence(keys))
    item.triggered.connect(finish_typing)
    item.triggered.connect(lambda: action())
    return item


def _later(module: str, function: str, *arguments: object) -> Callable[[], object]:
    """Imported when it is chosen, which keeps start-up short."""
    return lambda: getattr(import_module(module), function)(*arguments)


def build_menus(window: "MainWindow") -> None:
    bar = window.menuBar()
    _file_menu(bar.addMenu("&File"), window)
    _edit_menu(bar.addMenu("&Edit"), window)
    _view_menu(bar.addMenu("&View"), window)
    menu = bar.addMenu("&Help")
    _add(menu, "&Manual", _later("ui.help", "show_manual", window), "F1")
    _add(menu, "Show &log", _later("ui.help", "show_log", window))
    _add(menu, "&About WaveYield", _later("ui.help", "show_about", window))


def _file_menu(menu: QMenu, window: "MainWindow") -> None:
    files, document = window.files, window.document
    _add(menu, "Add &wave files…", window.add_wave_files, "Ctrl+I")
    menu.addSeparator()
    _add(menu, "&New project", files.new, _Key.New)
    _add(menu, "&Open project…", files.choose_and_open, _Key.Open)
    recent = menu.addMenu("Open recen&t")
    _add(menu, "Open the e&xample", files.open_example)
    menu.addSeparator()
    _add(menu, "&Save", files.save, _Key.Save)
    _add(menu, "Save &as…", files.save_as, "Ctrl+Shift+S")
    menu.addSeparator()
    exports = (
        _add(menu, "Export &report…", _later("ui.reporting", "export_report", document, window), "Ctrl+R"),
        _add(
            menu,
            "&Export all (PNG and CSV)…",
            _later("ui.reporting", "export_all", document, window),
            "Ctrl+E",
        ),
    )
    menu.addSeparator()
    _add(menu, "&Quit", window.close, "Ctrl+Q")

    def list_recent() -> None:
        recent.clear()
        for path in recent_projects():
            _add(recent, menu_text(str(path)), partial(files.open, path))
        recent.setEnabled(not recent.isEmpty())

    def enable_exports() -> None:
        for action in exports:
            action.setEnabled(bool(document.project.sites or document.project.region))

    menu.aboutToShow.connect(list_recent)
    document.changed.connect(enable_exports)


def _edit_menu(menu: QMenu, window: "MainWindow") -> None:
    history = window.document.history
    undo, redo = history.createUndoAction(window, "&Undo"), history.createRedoAction(window, "&Redo")
    undo.setShortcut(_Key.Undo)
    redo.setShortcuts([QKeySequence("Ctrl+Shift+Z"), QKeySequence("Ctrl+Y")])
    menu.addActions([undo, redo])
    menu.addSeparator()
    for action in window.sites.list.actions():
        item = _add(menu, action.text(), action.trigger)
        action.enabledChanged.connect(item.setEnabled)
    menu.addSeparator()

    def show_settings() -> None:
        dialog = SettingsDialog(window.document, window)
        dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        dialog.open()

    _add(menu, "&Settings…", show_settings, "Ctrl+,")


def _view_menu(menu: QMenu, window: "MainWindow") -> None:
    _add(menu, "List of sites", window.sites.list.setFocus, "Ctrl+L")
    for number, title in enumerate(TABS, 1):
        _add(menu, title, partial(window.show_page, title), f"Ctrl+{number}")
    menu.addSeparator()
    group = QActionGroup(menu)
    for scheme, text in SCHEMES.items():
        action = group.addAction(_add(menu, text, partial(apply_scheme, scheme)))
        action.setCheckable(True)
        action.setChecked(scheme == chosen_scheme())

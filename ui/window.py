"""The main window: a list of sites, the headline figures and the tabs."""

from collections.abc import Sequence
from pathlib import Path

from PySide6.QtCore import QByteArray, Qt, QTimer
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QApplication, QMainWindow, QSplitter, QStackedWidget, QVBoxLayout, QWidget

from engine.devices.device_file import SUFFIX as DEVICE_SUFFIX
from engine.devices.library import bundled_devices
from engine.project.project import Project
from engine.project.store import is_project
from ui.appearance import apply_scheme
from ui.document import Document
from ui.file_dialogs import add_wave_files
from ui.headline import Headline
from ui.menus import build_menus
from ui.preferences import preferences
from ui.preload import preload
from ui.project_files import ProjectFiles
from ui.site_list import SiteList
from ui.status_bar import StatusBar
from ui.tabs import TABS, Tabs
from ui.welcome import Welcome
from widgets.fields import finish_typing
from widgets.text import show_message

_SIZE = (1280, 800)
_SITES_WIDTH = 150


class MainWindow(QMainWindow):
    def __init__(self) -> None:
        super().__init__()
        apply_scheme()
        QApplication.styleHints().colorSchemeChanged.connect(self._follow_system)
        self.document = document = Document(self)
        self.files = ProjectFiles(document, self)
        self.sites, self.headline, self.tabs = SiteList(document), Headline(document), Tabs(document, TABS)
        self.welcome = self._make_welcome()
        self._screens = QStackedWidget()
        self._screens.addWidget(self.welcome)
        self._screens.addWidget(self._make_workspace())
        self._may_close = False
        self.setCentralWidget(self._screens)
        self.setStatusBar(StatusBar(document))
        self.setAcceptDrops(True)
        build_menus(self)
        document.changed.connect(self._sync)
        document.announced.connect(self._sync)
        document.replaced.connect(lambda: self._screens.setCurrentWidget(self.welcome))
        document.complained.connect(lambda text: show_message(self, text))
        document.tab_requested.connect(self.show_page)
        document.open(Project(devices=bundled_devices()))
        room = self.screen().availableGeometry()
        self.resize(min(_SIZE[0], room.width()), min(_SIZE[1], room.height() - 30))
        if isinstance(geometry := preferences().value("geometry"), QByteArray):
            self.restoreGeometry(geometry)

    def _make_welcome(self) -> Welcome:
        choices = [
            (
                "Open wave files…",
                "A buoy or model series: CSV, text, Excel, NetCDF, spectra or SWAN. Or drop files here.",
                self.add_wave_files,
            ),
            (
                "Open the example",
                "Three synthetic sites, twenty years each, and the bundled devices.",
                self.files.open_example,
            ),
            ("Open a project…", "Work that you saved earlier.", self.files.choose_and_open),
            (
                "Screen a coast",
                "No site yet? Map the power of a gridded hindcast and find its hot spots.",
                lambda: self.show_page("Map", "Screen a coast"),
            ),
        ]
        return Welcome(choices, self.files.open)

    def _make_workspace(self) -> QWidget:
        main = QWidget()
        column = QVBoxLayout(main)
        column.setContentsMargins(0, 0, 6, 0)
        column.setSpacing(2)
        column.addWidget(self.headline)
        column.addWidget(self.tabs, 1)
        splitter = QSplitter()
        splitter.addWidget(self.sites)
        splitter.addWidget(main)
        splitter.setStretchFactor(1, 1)
        splitter.setChildrenCollapsible(False)
        splitter.setSizes([_SITES_WIDTH, _SIZE[0] - _SITES_WIDTH])
        return splitter

    def start(self, paths: Sequence[Path] = (), example: bool = False) -> None:
        """Once the window shows: recover from a crash, or open what the command line names."""

        def begin() -> None:
            if not self.files.offer_recovery():
                self.files.open_example() if example else self.open_paths(paths)

        QTimer.singleShot(0, self, lambda: preload(self.document, begin))

    def open_paths(self, paths: Sequence[Path]) -> None:
        """One project, or any number of wave files, or of device files."""
        if len(paths) > 1 and any(map(is_project, paths)):
            show_message(self, "Open one project at a time, without other files.")
        elif paths and is_project(paths[0]):
            self.files.open(paths[0])
        elif paths and all(path.suffix.lower() == DEVICE_SUFFIX for path in paths):
            from ui.tabs.devices.importing import import_devices

            import_devices(self.document, paths, self)
            self.show_page("Devices")
        elif paths:
            from ui.importing import import_files

            import_files(self.document, list(paths), self)

    def add_wave_files(self) -> None:
        add_wave_files(self.document, self)

    def show_page(self, *titles: str) -> QWidget:
        page = self.tabs.show_page(*titles)
        self._screens.setCurrentIndex(1)
        self.tabs.setFocus(Qt.FocusReason.ShortcutFocusReason)
        return page

    def _follow_system(self) -> None:
        apply_scheme()

    def _sync(self) -> None:
        document = self.document
        self.setWindowTitle(f"{self.files.name.replace('[*]', '[*][*]')}[*] – WaveYield")
        self.setWindowModified(document.modified)
        self.headline.setVisible(document.site is not None)
        if document.project.sites or document.path or document.modified:
            self._screens.setCurrentIndex(1)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if any(url.isLocalFile() for url in event.mimeData().urls()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        paths = [Path(url.toLocalFile()) for url in event.mimeData().urls() if url.isLocalFile()]
        # After the drop has ended, or a dialog would freeze the program that the files came from.
        QTimer.singleShot(0, self, lambda: self.open_paths(paths))

    def closeEvent(self, event: QCloseEvent) -> None:
        finish_typing()
        if focused := self.focusWidget():
            focused.clearFocus()  # a value still being typed counts as a change
        if self._may_close or self.files.safe_to_leave:
            preferences().setValue("geometry", self.saveGeometry())
            self.document.engine.close()
            self.files.recovery.close()
        else:
            event.ignore()
            self.files.when_safe(lambda: QTimer.singleShot(0, self, self.close_without_asking))

    def close_without_asking(self) -> None:
        self._may_close = True
        self.close()

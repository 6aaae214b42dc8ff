"""The list of sites at the window's side."""

from dataclasses import replace

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QInputDialog, QListWidget, QListWidgetItem, QPushButton, QVBoxLayout, QWidget

from engine.files import unique_name
from ui.document import Document
from ui.file_dialogs import add_wave_files
from widgets.text import Label, plain_tip


class SiteList(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._shown: list[tuple[str, str]] = []
        self.list = QListWidget()
        self.list.setAccessibleName("Sites")
        self.list.setWordWrap(True)
        self.list.setSpacing(2)
        self.list.setResizeMode(QListWidget.ResizeMode.Adjust)
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.list.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        self.list.currentRowChanged.connect(self._select)
        self.list.itemDoubleClicked.connect(self.rename)
        for text, keys, action in (
            ("Re&name site…", QKeySequence("F2"), self.rename),
            ("D&uplicate site", QKeySequence(), self.duplicate),
            ("Re&move site", QKeySequence(QKeySequence.StandardKey.Delete), self.remove),
        ):
            self.list.addAction(text, keys, action).setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        add = QPushButton("Add site…")
        add.setToolTip("Read buoy or model files")
        add.clicked.connect(lambda: add_wave_files(document, self))
        layout = QVBoxLayout(self)
        layout.setContentsMargins(6, 8, 0, 0)
        for widget in (Label("Sites", bold=True), self.list, add):
            layout.addWidget(widget)
        document.changed.connect(self._sync)

    def _sync(self) -> None:
        sites, selected = self._document.project.sites, self._document.site
        with QSignalBlocker(self.list):
            if (wanted := [(site.id, site.label) for site in sites]) != self._shown:
                self._shown = wanted
                self.list.clear()
                for site in sites:
                    QListWidgetItem(site.label, self.list).setToolTip(plain_tip(site.label))
            if selected is not None:
                self.list.setCurrentRow(sites.index(selected))
        for action in self.list.actions():
            action.setEnabled(selected is not None)

    def _select(self, row: int) -> None:
        if row >= 0:
            self._document.select(site=self._shown[row][0])

    def rename(self) -> None:
        if site := self._document.site:
            name, accepted = QInputDialog.getText(self, "Rename site", "Name", text=site.name)
            if accepted and (name := " ".join(name.split())):
                others = (other.name for other in self._document.project.sites if other.id != site.id)
                self._document.edit_site("Rename site", name=unique_name(name, others))

    def duplicate(self) -> None:
        if site := self._document.site:
            project = self._document.project.adding_sites([replace(site)])
            self._document.edit("Duplicate site", project)
            self._document.select(site=project.sites[-1].id)

    def remove(self) -> None:
        """Its neighbour is selected, so that a second Delete does not take the first site."""
        if site := self._document.site:
            row, project = self.list.currentRow(), self._document.project.without_site(site.id)
            self._document.edit("Remove site", project)
            if project.sites:
                self._document.select(site=project.sites[min(row, len(project.sites) - 1)].id)
            self._document.announced.emit(f"Removed {site.label}. Edit ▸ Undo brings it back.")

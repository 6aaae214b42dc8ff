"""The tabs. Each has a page, and a `figures` module that gives its charts and tables as plain values."""

from collections.abc import Mapping
from importlib import import_module

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QTabWidget, QVBoxLayout, QWidget

from ui.document import Document

# Title → the page's module and class, or the tabs inside it. A page is imported when it is first shown.
Pages = Mapping[str, "str | Pages"]
TABS: Pages = {
    "Data": "ui.tabs.data.page.DataPage",
    "Breakwater": "ui.tabs.breakwater.page.BreakwaterPage",
    "Diagrams": "ui.tabs.diagrams.page.DiagramsPage",
    "Devices": "ui.tabs.devices.page.DevicesPage",
    "Compare": "ui.tabs.compare.page.ComparePage",
    "Map": {
        "Carry waves to the shore": "ui.tabs.nearshore.page.NearshorePage",
        "Screen a coast": "ui.tabs.region.page.RegionPage",
    },
}


class Tabs(QTabWidget):
    def __init__(self, document: Document, pages: Pages) -> None:
        super().__init__()
        self._slots = {title: _Slot(document, page) for title, page in pages.items()}
        self.setDocumentMode(pages is not TABS)
        for title, slot in self._slots.items():
            self.addTab(slot, title)

    def show_page(self, *titles: str) -> QWidget:
        """Bring a page to the front, and return it. Further titles name the tabs inside it."""
        slot = self._slots[titles[0]]
        self.setCurrentWidget(slot)
        page = slot.page()
        return page.show_page(*titles[1:]) if isinstance(page, Tabs) and titles[1:] else page


class _Slot(QWidget):
    def __init__(self, document: Document, wanted: "str | Pages") -> None:
        super().__init__()
        self._document, self._wanted = document, wanted
        self._page: QWidget | None = None
        self._layout = QVBoxLayout(self)
        self._layout.setContentsMargins(0, 0, 0, 0)
        self.setAutoFillBackground(True)

    def page(self) -> QWidget:
        if self._page is None:
            if isinstance(self._wanted, str):
                module, _, name = self._wanted.rpartition(".")
                self._page = getattr(import_module(module), name)(self._document)
            else:
                self._page = Tabs(self._document, self._wanted)
            self._layout.addWidget(self._page)
            self._page.show()
        return self._page

    def showEvent(self, event: QShowEvent) -> None:
        self.page()

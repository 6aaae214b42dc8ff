"""File ▸ Export report and Export all."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QWidget

from ui.document import Document
from ui.reporting.dialog import ExportDialog


def export_report(document: Document, parent: QWidget) -> None:
    _open(ExportDialog(document, parent, documents=True))


def export_all(document: Document, parent: QWidget) -> None:
    _open(ExportDialog(document, parent, documents=False))


def _open(dialog: ExportDialog) -> None:
    dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    dialog.open()

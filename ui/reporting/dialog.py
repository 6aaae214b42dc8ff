"""Choosing what an export holds, and where it goes."""

import gc
import os
from pathlib import Path

from PySide6.QtWidgets import QDialog, QDialogButtonBox, QGridLayout, QPushButton, QVBoxLayout, QWidget

from engine.files import safe_name
from engine.progress import Progress
from engine.report.folder import holds_an_export
from ui.document import Document
from ui.file_dialogs import folder_to_use
from ui.preferences import CSV_SEPARATORS, csv_separator, preferences, set_csv_separator
from ui.reporting.options import DEFAULT_TITLE, SECTIONS, ExportOptions
from widgets.charts.render import PRINT_PIXELS
from widgets.fields import CheckField
from widgets.form import Form, show_row
from widgets.text import ask, show_message

_SIZES = {1200: "screen", PRINT_PIXELS: "print", 4000: "poster"}


class ExportDialog(QDialog):
    """For a report, or with `documents` off for the figures and tables alone."""

    def __init__(self, document: Document, parent: QWidget, documents: bool) -> None:
        super().__init__(parent)
        self.setWindowTitle("Export report" if documents else "Export all")
        self.setMinimumWidth(600)
        self._document, self._documents, form = document, documents, Form()
        form.note(
            ("A PDF and an HTML report, with every" if documents else "Every")
            + " figure as PNG and every table as CSV, in one folder."
        )
        self.folder, self.browse = form.text("Folder"), QPushButton("Choose…")
        self.browse.setAutoDefault(False)
        self.browse.clicked.connect(self._browse)
        _beside(self.folder, self.browse)
        self.title = form.text("Title")
        self.sections = self._add_sections(form)
        self.every_chart = form.check("Print every figure in the report, not only the main ones")
        sizes = {pixels: f"{pixels} pixels wide, for {use}" for pixels, use in _SIZES.items()}
        self.pixels, self.separator = form.choice("PNG size", sizes), form.choice("CSV files", CSV_SEPARATORS)
        show_row(self.title, documents)
        show_row(self.every_chart, documents)
        self._show_defaults()
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.export = buttons.addButton("Export", QDialogButtonBox.ButtonRole.AcceptRole)
        buttons.accepted.connect(self._start)
        buttons.rejected.connect(self.reject)
        layout = QVBoxLayout(self)
        layout.addWidget(form)
        layout.addWidget(buttons)
        self.export.setDefault(True)

    def _add_sections(self, form: Form) -> dict[str, CheckField]:
        """Only those for which the project has something."""
        project = self._document.project
        has = {
            "rankings": bool(project.devices),
            "owc": any(len(device.matrices) > 1 or device.chamber for device in project.devices),
            "nearshore": project.nearshore is not None,
            "region": project.region is not None,
            "methods": self._documents,
        }
        checks = {key: CheckField(title) for key, title in SECTIONS.items() if has.get(key, True)}
        box, rows = QWidget(), (len(checks) + 1) // 2
        grid = QGridLayout(box)
        grid.setContentsMargins(0, 4, 0, 4)
        for number, check in enumerate(checks.values()):
            check.show_value(True)
            grid.addWidget(check, number % rows, number // rows)
        form.add(box, "Sections")
        return checks

    def _show_defaults(self) -> None:
        path, last = self._document.path, str(preferences().value("folder", str(Path.home())))
        name = f"{path.stem if path else 'WaveYield'} {'report' if self._documents else 'figures'}"
        self.folder.show_value(str((path.parent if path else Path(last)) / safe_name(name)))
        self.title.show_value(DEFAULT_TITLE)
        remembered = str(preferences().value("png"))
        self.pixels.show_value(next((size for size in _SIZES if str(size) == remembered), PRINT_PIXELS))
        self.separator.show_value(csv_separator())

    def _browse(self) -> None:
        if folder := folder_to_use(self, "Folder to export to"):
            self.folder.show_value(str(folder))

    def _start(self) -> None:
        folder = Path(os.path.expanduser(self.folder.text().strip()))  # noqa: PTH111 (it never raises)
        sections = frozenset(key for key, check in self.sections.items() if check.value)
        if not folder.is_absolute():
            show_message(self, "Give the whole path of a folder, or press Choose.")
            return
        if not (sections or self._documents):
            show_message(self, "Tick at least one section.")
            return
        overwrite = holds_an_export(folder)
        question = f"{folder} already holds a report, figures or tables. Replace the earlier export?"
        if overwrite and not ask(self, question, "Replace"):
            return
        preferences().setValue("png", self.pixels.value)
        set_csv_separator(self.separator.value)
        title = self.title.text().strip() or DEFAULT_TITLE
        options = ExportOptions(
            self._documents,
            title,
            sections,
            self.every_chart.value,
            self.pixels.value,
            self.separator.value,
            overwrite,
        )
        self.accept()
        _export(self._document, folder, options)


def _beside(field: QWidget, button: QPushButton) -> None:
    if (row := field.parentWidget()) and (layout := row.layout()):
        layout.addWidget(button)


def _export(document: Document, folder: Path, options: ExportOptions) -> None:
    project = document.project

    def work(progress: Progress) -> int:
        from ui.reporting.writer import write_export

        # A full garbage collection stops the window too, so keep it to the export's own objects.
        gc.freeze()
        try:
            return write_export(project, folder, options, progress)
        finally:
            gc.unfreeze()

    document.run(
        "Exporting", work, lambda count: document.announced.emit(f"Exported {count} files to {folder}")
    )

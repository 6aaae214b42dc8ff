"""The rarely changed choices that hold for the whole project."""

from PySide6.QtWidgets import QDialog, QDialogButtonBox, QVBoxLayout, QWidget

from ui.document import Document
from ui.preferences import CSV_SEPARATORS, csv_separator, set_csv_separator
from widgets.form import Form


class SettingsDialog(QDialog):
    def __init__(self, document: Document, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("Settings")
        self.setMinimumWidth(440)
        self._document, settings, form = document, document.project.settings, Form()
        form.heading("This project")
        weightings = {"time": "By time (recommended)", "records": "Every record equally"}
        self.weighting = form.choice("Weighting", weightings, lambda value: self._edit(weighting=value))
        form.note(
            "By time corrects for gaps and for changes of time step, and gives each month its share of the "
            "year. Equal weights are what the source papers, MHKiT and SAM use."
        )
        self.density = form.number(
            "Water density", "kg/m³", 900, 1300, lambda value: self._edit(density=value)
        )
        form.heading("This computer")
        form.choice("CSV files", CSV_SEPARATORS, set_csv_separator).show_value(csv_separator())
        self.weighting.show_value(settings.weighting)
        self.density.show_value(settings.density)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
        buttons.rejected.connect(self.reject)
        layout = QVBoxLayout(self)
        layout.addWidget(form)
        layout.addWidget(buttons)

    def _edit(self, **change: object) -> None:
        self._document.edit(f"Change {next(iter(change))}", self._document.project.with_settings(**change))

"""Turn a table of flume runs and their records into a device."""

from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QPushButton, QVBoxLayout, QWidget

from engine.devices.device import Device
from engine.devices.owc.family import labels_of
from engine.devices.owc.flume import FRESH_WATER_DENSITY, POLYTROPIC_EXPONENT, FlumeSettings, model_air_volume
from engine.devices.owc.flume_device import FlumeStudy, flume_study
from engine.devices.owc.flume_runs import Runs, read_runs
from engine.report.table import figure
from engine.resource.bins import edges_around
from ui.chart_panel import ChartPanel
from ui.document import Document
from ui.file_dialogs import file_to_open
from ui.page import Empty, Page, Work
from ui.table_panel import TablePanel
from ui.tabs.owc.chamber_page import add_device
from widgets.charts.axes import Axis
from widgets.charts.grid import GridChart
from widgets.form import Form, show_row
from widgets.text import Label

_LAYOUT = (
    "Open a table with a row for each run, under headings such as\n\n"
    "record,  Hm0 (m),  Te (s),  depth (m),  width (m),  length (m),  scale,  orifice\n\n"
    "Each record is a file beside the table, or a sheet of the same workbook, with\n\n"
    "time (s),  pressure (Pa),  and flow (m3/s) or level (m)"
)
_SIZES = {"nothing": "The model's size", "waves": "Full size: waves", "everything": "Full size: all"}


def new_flume_owc(parent: QWidget, document: Document) -> "FlumeDialog":
    dialog = FlumeDialog(parent.window(), document)
    dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    dialog.show()  # not modal, so that the window's progress and Cancel stay in reach
    return dialog


class FlumeDialog(QDialog):
    def __init__(self, parent: QWidget, document: Document) -> None:
        super().__init__(parent)
        self.setWindowTitle("OWC from flume tests")
        self.resize(1060, 620)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.add = buttons.addButton("&Add device", QDialogButtonBox.ButtonRole.AcceptRole)
        self.page = FlumePage(document, self.add)
        buttons.accepted.connect(lambda: document.paced(self._add))
        buttons.rejected.connect(self.reject)
        document.replaced.connect(self.reject)
        layout = QVBoxLayout(self)
        layout.addWidget(self.page, 1)
        layout.addWidget(buttons)

    def _add(self) -> None:
        if self.page.study is not None:
            add_device(self.page.document, self.page.study.device)
            self.accept()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Enter ends an entry in a field, and must not also add the device."""
        if event.key() not in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            super().keyPressEvent(event)

    def done(self, result: int) -> None:
        for key in (self.page, (self.page, "read")):
            self.page.document.engine.drop(key)
        super().done(result)


class FlumePage(Page):
    needs_site = False

    def __init__(self, document: Document, add: QPushButton) -> None:
        super().__init__(document)
        self._add = add
        self._runs: Runs | Empty = self._asking(_LAYOUT)
        self.study: FlumeStudy | None = None
        self.warnings, self.table, self.chart = (
            Label(colour="warning"),
            TablePanel(document, True),
            ChartPanel(document),
        )
        results = QWidget()
        layout = QVBoxLayout(results)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self.chart, 1)
        layout.addWidget(self.warnings)
        layout.addWidget(self.table, 1)
        self.arrange(results, side=self._make_form())

    def _make_form(self) -> Form:
        form, usual = Form(), FlumeSettings()
        form.button("&Open table of runs…", self._choose)
        self.full_size = form.choice(
            "Values are at",
            _SIZES,
            self.refresh,
            "Waves are Hm0 and Te; all adds the depth and the chamber. Records are always the model's own.",
        )
        self.area = form.number(
            "Model's area",
            "m²",
            1e-5,
            1e4,
            self.refresh,
            "The chamber's plan area. Needed only if the table gives neither its length nor its area.",
            blank="from the table",
            step=0.01,
        )
        self.hs_bin = form.number("Hs bins", "m", 0.05, 10, self.refresh, "At full size.", step=0.25)
        self.period_bin = form.number("Te bins", "s", 0.1, 10, self.refresh, "At full size.", step=0.5)
        self.damping = form.choice("Show", {}, self._show_matrix)
        form.heading("Air that the model needs")
        self.volume = form.number(
            "Air at full size", "m³", 0.001, 1e6, self._show_air, blank="enter it", step=10, live=True
        )
        self.scale = form.number("Scale, 1 to", "", 1, 1000, self._show_air, live=True)
        self.air = form.note(colour="ink")
        more = form.fold("More")
        self.density = more.number("Flume water", "kg/m³", 900, 1300, self.refresh)
        self.polytropic = more.number(
            "Polytropic exponent",
            "",
            1,
            1.4,
            self._show_air,
            "Of the real turbine: 1 for an orifice, 1.4 for a perfect turbine.",
            step=0.05,
        )
        starts = (usual.hs_bin, usual.period_bin, 25.0, FRESH_WATER_DENSITY, POLYTROPIC_EXPONENT)
        for field, value in zip(
            (self.hs_bin, self.period_bin, self.scale, self.density, self.polytropic), starts, strict=True
        ):
            field.show_value(value)
        return form

    def _asking(self, text: str) -> Empty:
        return Empty(text, "Open table of runs…", self._choose)

    def _choose(self) -> None:
        if path := file_to_open(self, "Open a table of flume runs"):
            self.read(path)

    def read(self, path: Path) -> None:
        self._take(Empty(f"Reading {path.name} and its records…"))
        self.document.run(
            f"Reading {path.name}",
            lambda progress: read_runs(path, progress),
            self._take,
            lambda error: self._take(self._asking(str(error))),
            key=(self, "read"),
            stopped=lambda: self._take(self._asking(_LAYOUT)),
        )

    def _take(self, runs: Runs | Empty) -> None:
        self._runs = runs
        if isinstance(runs, Runs):
            self.scale.show_value(runs.runs[0].scale)
        self.refresh()

    def _settings(self) -> FlumeSettings:
        density, hs_bin, period_bin = (
            each.value or 1.0 for each in (self.density, self.hs_bin, self.period_bin)
        )
        sea = self.document.project.settings.density
        return FlumeSettings(self.full_size.value, self.area.value, density, sea, hs_bin, period_bin)

    def _show_air(self, *_: object) -> None:
        volume, scale, polytropic = self.volume.value, self.scale.value, self.polytropic.value
        text = "To be as springy as the real one, a model needs more air than its chamber holds."
        if volume and scale and polytropic:
            needed = model_air_volume(volume, scale, polytropic, self._settings().density_ratio)
            text = (
                f"The model needs {figure(1000 * needed)} dm³ of air, with its reservoir. "
                f"Its chamber alone, built to scale, holds {figure(1000 * volume / scale**3)} dm³."
            )
        self.air.setText(text)

    def sync(self) -> None:
        self._show_air()

    def work(self) -> Work | Empty:
        runs, settings = self._runs, self._settings()
        return runs if isinstance(runs, Empty) else lambda _: flume_study(runs, settings)

    def present(self, result: FlumeStudy) -> None:
        self.study = result
        self.table.show_table(result.table())
        self.warnings.setText("\n".join(result.warnings))
        self.warnings.setVisible(bool(result.warnings))
        self.damping.set_choices(dict(enumerate(labels_of(result.device))))
        show_row(self.damping, True)
        self._add.setEnabled(True)
        self._show_matrix()

    def _show_matrix(self, *_: object) -> None:
        if self.study is not None:
            self.chart.show_chart(_matrix_chart(self.study.device, self.damping.value or 0))

    def withdraw(self) -> None:
        self.study = None
        show_row(self.damping, False)
        self._add.setEnabled(False)


def _matrix_chart(device: Device, number: int) -> GridChart:
    matrix = device.matrices[number]
    return GridChart(
        title=f"Efficiency matrix at full size, {labels_of(device)[number]}",
        subtitle=f"{device.source} Blank bins are untested.",
        x=Axis("Te (s)"),
        y=Axis("Hm0 (m)"),
        x_edges=edges_around(matrix.period),
        y_edges=edges_around(matrix.hs),
        values=matrix.values,
        value_label="Capture-width ratio",
    )

"""A chart with its Copy, Save PNG and Save CSV, and saving a chart without a window."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtGui import QContextMenuEvent, QGuiApplication, QKeySequence, QResizeEvent
from PySide6.QtWidgets import QMenu, QToolButton

from engine.files import replacing
from engine.report.csv_file import write_rows
from ui.document import Document
from ui.file_dialogs import file_to_save
from ui.preferences import csv_separator
from widgets.charts.axes import Limits
from widgets.charts.chart import Chart
from widgets.charts.render import PRINT_PIXELS, chart_image, png_bytes
from widgets.charts.view import ChartView


def write_png(
    path: Path, chart: Chart, pixels: int = PRINT_PIXELS, reach: tuple[Limits, Limits] | None = None
) -> None:
    with replacing(path) as scratch:
        scratch.write_bytes(png_bytes(chart_image(chart, pixels, reach)))


def save_in_background(document: Document, path: Path | None, write: Callable[[Path], object]) -> None:
    if path is not None:
        document.run(
            f"Saving {path.name}", lambda _: write(path), lambda _: document.announced.emit(f"Saved {path}")
        )


class ChartPanel(ChartView):
    def __init__(self, document: Document, draggable: bool = False) -> None:
        self._button: QToolButton | None = None
        super().__init__(draggable)
        self._document = document
        self.menu = QMenu(self)
        copy = self.menu.addAction("&Copy", self.copy)
        copy.setShortcut(QKeySequence.StandardKey.Copy)
        copy.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        self.addAction(copy)
        self.menu.addAction("Save &PNG…", self.save_png)
        self.menu.addAction("Save C&SV…", self.save_csv)
        self._reset = self.menu.addAction("Show &all\tHome", lambda: self.zoom_to(None))
        self.menu.aboutToShow.connect(self._update_menu)
        self._button = QToolButton(self)
        self._button.setText("⋯")
        self._button.setToolTip("Copy or save this chart")
        self._button.setAutoRaise(True)
        self._button.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self._button.setFixedSize(26, 22)
        self._button.clicked.connect(lambda: self.menu.popup(self.mapToGlobal(self.rect().topRight())))

    def _update_menu(self) -> None:
        for action in self.menu.actions():
            action.setEnabled(self.chart is not None)
        self._reset.setVisible(self.chart is not None and bool(self.chart.zoom))

    def copy(self) -> None:
        if chart := self.chart:
            reach = self.reach
            self._document.run(
                "Copying", lambda _: chart_image(chart, 1600, reach), QGuiApplication.clipboard().setImage
            )

    def save_png(self) -> None:
        if chart := self.chart:
            path, reach = file_to_save(self, "Save picture", chart.title, ".png", "PNG image"), self.reach
            save_in_background(self._document, path, lambda to: write_png(to, chart, reach=reach))

    def save_csv(self) -> None:
        if chart := self.chart:
            path, separator = file_to_save(self, "Save numbers", chart.title, ".csv", "CSV"), csv_separator()
            save_in_background(self._document, path, lambda to: write_rows(to, chart.rows(), separator))

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        self.menu.popup(event.globalPos())

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        if self._button is not None:
            self._button.move(self.width() - self._button.width() - 3, 3)

"""The self-test of the window: from a file to a report, through the real controls."""

import logging
import sys
import time
from collections.abc import Callable
from functools import partial
from logging.handlers import BufferingHandler
from pathlib import Path
from typing import Any, Self

from PySide6.QtCore import QEventLoop, Qt, QTimer
from PySide6.QtGui import QImage
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QDialog, QMessageBox, QTabWidget, QWidget

from engine.assessment import assess
from engine.report.folder import HTML, PDF
from resources import FOLDER
from ui.help import show_about, show_manual
from ui.reporting.dialog import ExportDialog
from ui.self_test import samples
from ui.self_test.expectations import DEEP_WATER_KW_M, HS, TE, expect, expect_near
from ui.window import MainWindow

_PATIENCE_S = 300
_DEVICE, _PUBLISHED_KW, _TYPED_KW = "pelamis", 152.0, 160.0  # in the self-test's sea
_log = logging.getLogger("ui")


class Session:
    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self._window = MainWindow()
        self._document = self._window.document
        # The window turns a fault into a message and a line in the log. Here either is a failure.
        self._faults = BufferingHandler(sys.maxsize)
        self._faults.setLevel(logging.ERROR)
        self._excepthook = sys.excepthook
        self._watch = QTimer(interval=50)
        self._watch.timeout.connect(self._dismiss_dialog)

    def __enter__(self) -> Self:
        _log.addHandler(self._faults)
        sys.excepthook = lambda _, error, __: _log.error("Unexpected fault", exc_info=error)
        self._watch.start()
        return self

    def __exit__(self, *_: object) -> None:
        self._watch.stop()
        self._window.close_without_asking()
        self._window.deleteLater()
        sys.excepthook = self._excepthook
        _log.removeHandler(self._faults)

    def steps(self) -> dict[str, Callable[[], object]]:
        netcdf = samples.write_netcdf
        return {
            "open the window": self._show,
            "read a CSV file": partial(self._read, "bóia.csv", samples.write_csv),
            "read an Excel workbook": partial(self._read, "bóia.xlsx", samples.write_workbook),
            "read NetCDF 3": partial(self._read, "clássico.nc", partial(netcdf, engine="scipy")),
            "read NetCDF 4": partial(self._read, "São Pedro.nc", partial(netcdf, engine="h5netcdf")),
            "show every tab": partial(self._visit, self._window.tabs),
            "edit a matrix": self._edit_matrix,
            "save and reopen": self._save_and_reopen,
            "export a report": self._export,
            "open the manual and the licences": self._open_help,
        }

    def _show(self) -> None:
        self._window.show()
        expect(QTest.qWaitForWindowExposed(self._window, _PATIENCE_S * 1000), "it never came on the screen")
        self._settle()

    def _read(self, name: str, write: Callable[[Path], None]) -> None:
        """In place of the last file, which keeps the report short."""
        self._document.history.setIndex(0)
        write(self._folder / name)
        self._window.open_paths([self._folder / name])
        self._settle()
        sites = self._document.project.sites
        expect([len(site.states) for site in sites] == [len(samples.DAYS)], "some records were not read")
        expect_near("the wave power", assess(sites[0]).figures()["mean_power_kw_m"], DEEP_WATER_KW_M)

    def _visit(self, tabs: QTabWidget) -> None:
        for index in range(tabs.count()):
            if tabs.isTabVisible(index):
                tabs.setCurrentIndex(index)
                self._settle()
                page = tabs.currentWidget()
                page.repaint()
                if inner := next(filter(QWidget.isVisible, page.findChildren(QTabWidget)), None):
                    self._visit(inner)

    def _edit_matrix(self) -> None:
        page: Any = self._window.show_page("Devices")
        editor = page.show_detail("Matrix").editor
        expect_near("the device's power", self._ranked_power(), _PUBLISHED_KW)
        editor.table.go_to(list(editor.grid.hs).index(HS), list(editor.grid.period).index(TE))
        # By the window's own focus, which holds even while another program is in front.
        editor.table.setFocus()
        for key in f"{_TYPED_KW:g}":
            QTest.keyClicks(self._window.focusWidget(), key)
        QTest.keyClick(self._window.focusWidget(), Qt.Key.Key_Return)
        self._settle()
        expect_near("the edited device's power", self._ranked_power(), _TYPED_KW)

    def _ranked_power(self) -> float:
        page: Any = self._window.show_page("Devices")
        self._document.select(device=_DEVICE)
        self._settle()
        ranking = page.table.table
        return ranking.rows[page.table.chosen_row][ranking.columns.index("Mean power (kW)")]

    def _save_and_reopen(self) -> None:
        self._document.path = path = self._folder / "Póvoa de Varzim.wyp"
        for action in (self._window.files.save, self._window.files.new):
            action()
            self._settle()
        expect(not self._document.project.sites, "a new project is not empty")
        self._window.open_paths([path])
        self._settle()
        expect_near("the reopened device's power", self._ranked_power(), _TYPED_KW)

    def _export(self) -> None:
        folder, dialog = self._folder / "relatório final", ExportDialog(self._document, self._window, True)
        dialog.folder.show_value(str(folder))
        dialog.pixels.show_value(1200)
        dialog.export.click()
        self._settle()
        expect((folder / PDF).read_bytes().startswith(b"%PDF"), "the PDF is not one")
        expect(
            "São Pedro" in (folder / HTML).read_text(encoding="utf-8"), "the report does not name the site"
        )
        expect(any(folder.rglob("tables/**/*.csv")), "no table was written")
        pictures = list(folder.rglob("*.png"))
        expect(pictures and QImage(pictures[0]).width() == 1200, "no readable picture was written")

    def _open_help(self) -> None:
        manual, about = show_manual(self._window, "install"), show_about(self._window)
        self._settle()
        expect("--self-test" in manual.view.toPlainText(), "the manual is missing")
        expect("LESSER GENERAL PUBLIC" in about.view.toPlainText(), "Qt's licence is missing")
        icons = [QImage(FOLDER / "icons" / name) for name in ("waveyield.png", "waveyield.svg")]
        expect(not any(icon.isNull() for icon in icons), "an icon is missing")

    def _settle(self) -> None:
        """Wait until every result has landed, and fail on any fault on the way."""
        deadline = time.monotonic() + _PATIENCE_S
        QApplication.processEvents()
        while not self._document.engine.idle and time.monotonic() < deadline:
            QApplication.processEvents(QEventLoop.ProcessEventsFlag.WaitForMoreEvents)
        self._dismiss_dialog()
        expect(not self._faults.buffer, "\n".join(map(self._faults.format, self._faults.buffer)))
        expect(self._document.engine.idle, f"it was still working after {_PATIENCE_S} s")

    def _dismiss_dialog(self) -> None:
        if isinstance(dialog := QApplication.activeModalWidget(), QDialog):
            _log.error(
                "The window said: %s",
                dialog.text() if isinstance(dialog, QMessageBox) else dialog.windowTitle(),
            )
            dialog.reject()

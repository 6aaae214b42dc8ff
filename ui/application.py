"""Starting Qt: the look, the log, and what happens to an error that nothing else caught."""

import faulthandler
import logging
import os
import sys
from collections.abc import Sequence
from contextlib import suppress
from logging.handlers import RotatingFileHandler
from pathlib import Path
from types import TracebackType

from PySide6.QtCore import QEvent, Qt, Signal
from PySide6.QtGui import QFileOpenEvent, QIcon
from PySide6.QtWidgets import QApplication, QMessageBox

from engine.errors import InputError
from engine.files import user_folder
from engine.version import VERSION
from resources import FOLDER
from ui.engine_thread import unexpected
from widgets.focus_ring import FocusRing
from widgets.text import show_message


class _Application(QApplication):
    file_opened = Signal(str)  # how macOS hands over a double-clicked file

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QFileOpenEvent):
            self.file_opened.emit(event.file())
        return super().event(event)


def has_display() -> bool:
    named = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    return not sys.platform.startswith("linux") or any(map(os.environ.get, named))


def application(windowless: bool = False) -> QApplication:
    """The one QApplication. A command that paints charts asks for it `windowless`."""
    if isinstance(running := QApplication.instance(), QApplication):
        return running
    offscreen = windowless and sys.platform.startswith("linux")
    app = _Application(["waveyield", *(["-platform", "offscreen"] if offscreen else [])])
    app.setApplicationName("WaveYield")
    app.setApplicationVersion(VERSION)
    app.setDesktopFileName("waveyield")
    app.setWindowIcon(QIcon(str(FOLDER / "icons" / "waveyield.png")))
    app.setAttribute(Qt.ApplicationAttribute.AA_DontShowIconsInMenus)
    return app


def share_the_interpreter() -> None:
    """Keep the window live while the engine thread computes."""
    sys.setswitchinterval(0.0005)  # the window waits this long each time that it needs the interpreter


def run_window(files: Sequence[Path], example: bool) -> int:
    if not has_display():
        print("waveyield: there is no display for the window. See --help for the commands.", file=sys.stderr)
        return 2
    from ui.window import MainWindow

    _start_log()
    sys.excepthook = _report
    share_the_interpreter()
    app = application()
    FocusRing(app)
    window = MainWindow()
    window.show()
    if isinstance(app, _Application):
        app.file_opened.connect(lambda name: window.open_paths([Path(name)]))
    window.start(files, example)
    return app.exec()


def _start_log() -> None:
    with suppress(OSError):  # without a log the program still works
        user_folder().mkdir(parents=True, exist_ok=True)
        handler = RotatingFileHandler(user_folder() / "waveyield.log", "a", 1_000_000, 1, "utf-8")
        logging.basicConfig(handlers=[handler], format="%(asctime)s %(levelname)s %(message)s")
        logging.captureWarnings(True)
        logging.getLogger("ui").setLevel(logging.INFO)
        logging.getLogger(__name__).info("WaveYield %s started on %s", VERSION, sys.platform)
        if sys.platform != "win32" and handler.stream:  # Windows reports harmless exceptions too
            faulthandler.enable(handler.stream)


def _report(kind: type[BaseException], error: BaseException, traceback: TracebackType | None) -> None:
    if isinstance(error, KeyboardInterrupt):
        QApplication.exit(130)
        return
    text = str(error if isinstance(error, InputError) else unexpected(error))
    # A fault in painting would come again under every message about it.
    if not isinstance(QApplication.activeModalWidget(), QMessageBox):
        show_message(QApplication.activeWindow(), text)

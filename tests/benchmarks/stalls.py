"""The longest that the window's event loop waits during each kind of work, on 40 years of hourly records.

python -m tests.benchmarks.stalls        (with a display, or QT_QPA_PLATFORM=offscreen)
"""

import os
import tempfile
import time
from dataclasses import replace
from functools import partial
from itertools import pairwise
from pathlib import Path

from PySide6.QtCore import QEventLoop, Qt, QTimer

from tests.benchmarks.common import synthetic_site, write_csv
from ui.application import application, share_the_interpreter
from ui.reporting.dialog import ExportDialog
from ui.tabs import TABS
from ui.window import MainWindow

TICK_MS = 2
QUIET_TICKS = 50  # after the last job, so that painting its result is counted


def measure(window, what, action):
    loop, ticks, quiet = QEventLoop(), [time.perf_counter()], [0]

    def tick():
        ticks.append(time.perf_counter())
        quiet[0] = quiet[0] + 1 if window.document.engine.idle else 0
        if quiet[0] > QUIET_TICKS:
            loop.quit()

    timer = QTimer(timerType=Qt.TimerType.PreciseTimer, interval=TICK_MS)
    timer.timeout.connect(tick)
    timer.start()
    QTimer.singleShot(0, action)
    loop.exec()
    timer.stop()
    stall = max(later - earlier for earlier, later in pairwise(ticks))
    print(f"{what:24} took {ticks[-1] - ticks[0]:6.2f} s; longest stall {1000 * stall:4.0f} ms")


def main(folder):
    write_csv(synthetic_site(), folder / "synthetic.csv")
    application()
    share_the_interpreter()
    window = MainWindow()
    window.show()
    window.start()
    document, step = window.document, partial(measure, window)
    step("starting", lambda: None)
    step("import", lambda: window.open_paths([folder / "synthetic.csv"]))
    step("a new depth", lambda: document.edit_site("Set depth", depth=25.0))
    for title in list(TABS)[1:]:
        step(f"opening {title}", partial(window.show_page, title))
        wall = replace(document.site.breakwater, facing=250.0 + document.history.count())
        step("  turning the wall", partial(document.edit_site, "Turn", breakwater=wall))
    document.path = folder / "study.wyp"
    step("saving", window.files.save)
    step("opening", lambda: window.open_paths([folder / "study.wyp"]))
    dialog = ExportDialog(document, window, documents=True)
    step("exporting the report", dialog.export.click)
    assert (folder / "study report" / "report.pdf").exists()
    window.close_without_asking()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        os.environ["WAVEYIELD_HOME"] = scratch
        main(Path(scratch))

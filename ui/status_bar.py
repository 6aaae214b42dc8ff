"""What the engine thread is doing, with Cancel."""

import time

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QProgressBar, QPushButton, QSizePolicy, QStatusBar

from ui.document import Document
from ui.engine_thread import Job
from widgets.text import Label

_SHOW_AFTER_SECONDS = 0.25  # quicker work would only flicker
_MESSAGE_MS = 8000


class StatusBar(QStatusBar):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._engine = document.engine
        self.label, self.bar, self.cancel = Label(wrap=False), QProgressBar(), QPushButton("Cancel")
        self.label.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.label.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        self.bar.setFixedSize(180, 14)
        self.bar.setTextVisible(False)
        self.cancel.setToolTip("Esc")
        self.cancel.setShortcut("Esc")
        self.cancel.clicked.connect(self._cancel)
        self.addPermanentWidget(self.label, 1)
        self.addPermanentWidget(self.bar)
        self.addPermanentWidget(self.cancel)
        self.setFixedHeight(self.cancel.sizeHint().height() + 4)
        document.announced.connect(lambda text: self.showMessage(text, _MESSAGE_MS))
        self._engine.settled.connect(self._update)
        timer = QTimer(self, interval=100)
        timer.timeout.connect(self._update)
        timer.start()
        self._update()

    def _shown_job(self) -> Job | None:
        due = time.monotonic() - _SHOW_AFTER_SECONDS
        return next(
            (job for job in reversed(self._engine.jobs.values()) if job.label and job.started < due), None
        )

    def _update(self) -> None:
        job = self._shown_job()
        for widget in (self.label, self.bar, self.cancel):
            widget.setVisible(job is not None)
        if job is not None:
            fraction, message = job.state
            self.label.setText(message or job.label)
            self.bar.setMaximum(100 if fraction > 0 else 0)
            self.bar.setValue(round(100 * fraction))

    def _cancel(self) -> None:
        if job := self._shown_job():
            self._engine.cancel(job)
            self.showMessage(f"Cancelled: {job.label}", _MESSAGE_MS)

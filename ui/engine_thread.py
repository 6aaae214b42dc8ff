"""The one thread that reads, computes and writes. A newer request replaces an older, which never lands."""

import logging
import threading
import time
from collections.abc import Callable, Hashable
from dataclasses import dataclass, field
from typing import Any

from PySide6.QtCore import QObject, Qt, Signal

from engine.errors import Cancelled, InputError
from engine.progress import Progress

log = logging.getLogger(__name__)


@dataclass(eq=False)
class Job:
    key: Hashable
    work: Callable[[Progress], Any]
    done: Callable[[Any], object]
    failed: Callable[[InputError], object]
    label: str = ""  # none: it does not show in the status bar
    long: bool = False  # later jobs run inside its progress calls, so the window stays live
    stopped: Callable[[], object] | None = None  # called if the user cancels it
    cancelled: bool = False
    started: float = field(default_factory=time.monotonic)
    state: tuple[float, str] = (0.0, "")


def unexpected(error: BaseException) -> InputError:
    """Log a fault of the program's own, and word it for the user."""
    log.error("Unexpected fault", exc_info=error)
    if isinstance(error, MemoryError):
        return InputError("There is not enough memory for that. Close other programs, or use less data.")
    return InputError(
        "WaveYield met a fault of its own. Your project is unchanged. Help ▸ Show log has the details."
    )


class EngineThread(QObject):
    """Its methods, and every job's `done` and `failed`, run on the window's thread."""

    settled = Signal()  # a job has landed, or has been dropped
    _finished = Signal(object, object, object)

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.jobs: dict[Hashable, Job] = {}  # those whose result is still wanted
        self._waiting: list[Job] = []
        self._wake = threading.Condition()
        self._closing = False
        self._finished.connect(self._land, Qt.ConnectionType.QueuedConnection)
        self._thread = threading.Thread(target=self._serve, name="engine", daemon=True)
        self._thread.start()

    @property
    def idle(self) -> bool:
        return not self.jobs

    def submit(self, job: Job) -> None:
        self.drop(job.key)
        self.jobs[job.key] = job
        with self._wake:
            self._waiting.append(job)
            self._wake.notify()

    def drop(self, key: Hashable) -> None:
        """Stop a job quietly."""
        if job := self.jobs.pop(key, None):
            job.cancelled = True

    def cancel(self, job: Job) -> None:
        """Stop a job at the user's wish."""
        if self.jobs.get(job.key) is job:
            self.drop(job.key)
            if job.stopped is not None:
                job.stopped()
            self.settled.emit()

    def drop_all(self) -> None:
        for key in list(self.jobs):
            self.drop(key)

    def close(self, patience: float = 30.0) -> None:
        """Stop every job, and wait for the running one to clear up."""
        self.drop_all()
        with self._wake:
            self._closing = True
            self._wake.notify()
        self._thread.join(patience)

    def _next(self) -> Job | None:
        with self._wake:
            self._waiting = [job for job in self._waiting if not job.cancelled]
            job = min(self._waiting, key=lambda each: each.long, default=None)
            if job is not None:
                self._waiting.remove(job)
            return job

    def _serve(self) -> None:
        while True:
            with self._wake:
                self._wake.wait_for(lambda: self._waiting or self._closing)
                if self._closing and not self._waiting:
                    return
            self._run_waiting()

    def _run_waiting(self) -> None:
        while job := self._next():
            self._run(job)

    def _run(self, job: Job) -> None:
        def progress(fraction: float, message: str) -> None:
            job.state = (fraction, message)
            if job.long and self._waiting and threading.current_thread() is self._thread:
                self._run_waiting()
            if job.cancelled:
                raise Cancelled

        result, error = None, None
        try:
            result = job.work(progress)
        except Cancelled:
            job.cancelled = True
        except InputError as refusal:
            error = refusal
        except Exception as fault:
            error = unexpected(fault)
        self._finished.emit(job, [result], error)

    def _land(self, job: Job, result: list[Any], error: InputError | None) -> None:
        try:
            if self.jobs.get(job.key) is job:
                del self.jobs[job.key]
                if error is not None:
                    job.failed(error)
                elif not job.cancelled:
                    job.done(result[0])
        finally:
            self.settled.emit()

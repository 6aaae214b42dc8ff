"""A copy of unsaved work, kept until the program closes properly, so that a crash loses seconds at most."""

import logging
import uuid
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from PySide6.QtCore import QLockFile, QObject, QTimer

from engine.files import make_folder, replacing, user_folder
from engine.progress import Progress
from engine.project.store import SUFFIX, save_project
from ui.document import Document
from ui.engine_thread import Job

_DELAY_MS = 3000


def _lock_of(copy: Path) -> QLockFile:
    lock = QLockFile(str(copy.with_suffix(".lock")))
    lock.setStaleLockTime(0)  # stale only once its process has gone, however old it is
    return lock


@dataclass(frozen=True)
class Copy:
    """Beside the copy stand a lock, held while its window lives, and the path of the project."""

    path: Path

    @property
    def original(self) -> Path | None:
        with suppress(OSError, ValueError):
            if text := self.path.with_suffix(".txt").read_text("utf-8", "surrogateescape"):
                return Path(text)
        return None

    def remove(self) -> None:
        with suppress(OSError):
            for leftover in list(self.path.parent.glob(f"*{self.path.stem}*")):
                if leftover.suffix != ".lock":
                    leftover.unlink()


def abandoned_copies() -> list[Copy]:
    """Those whose program is no longer running, newest first."""
    paths = [path for path in (user_folder() / "recovery").glob(f"*{SUFFIX}") if _lock_of(path).tryLock(0)]
    return [Copy(path) for path in sorted(paths, key=lambda path: -path.stat().st_mtime)]


class Recovery(QObject):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._document = document
        self._copy = Copy(user_folder() / "recovery" / f"{uuid.uuid4().hex}{SUFFIX}")
        self._lock = _lock_of(self._copy.path)
        self._kept = document.project
        self.timer = QTimer(self, singleShot=True, interval=_DELAY_MS)
        self.timer.timeout.connect(self.keep)
        document.changed.connect(self._schedule)
        document.history.cleanChanged.connect(self._schedule)

    def adopt(self, copy: Copy) -> None:
        """Take over a recovered copy, which stays on disk until its work is saved or discarded."""
        self.close()
        self._copy, self._lock, self._kept = copy, _lock_of(copy.path), self._document.project
        self._lock.tryLock(0)

    def _schedule(self) -> None:
        if not self.timer.isActive():
            self.timer.start()

    def keep(self) -> None:
        document = self._document
        project, original, copy = document.project, str(document.path or ""), self._copy
        if not document.modified:
            document.engine.drop(self)
            self._kept = project
            copy.remove()
        elif self in document.engine.jobs:
            self.timer.start()
        elif project is not self._kept or not copy.path.exists():

            def write(progress: Progress) -> None:
                make_folder(copy.path.parent)
                self._lock.tryLock(0)
                with replacing(copy.path.with_suffix(".txt")) as scratch:
                    scratch.write_text(original, "utf-8", "surrogateescape")
                save_project(project, copy.path, progress, results=False)

            def written(_: None) -> None:
                self._kept = project

            document.engine.submit(Job(self, write, written, logging.getLogger(__name__).warning, long=True))

    def close(self) -> None:
        self.timer.stop()
        self._copy.remove()
        self._lock.unlock()

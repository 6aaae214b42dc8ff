"""New, open, save and recover, without ever losing work unasked."""

from collections.abc import Callable
from datetime import datetime
from pathlib import Path

from PySide6.QtWidgets import QWidget

from engine.devices.library import bundled_devices
from engine.errors import InputError
from engine.progress import Progress
from engine.project.example import example_project
from engine.project.project import Project
from engine.project.store import SUFFIX, open_project, save_project
from ui.document import Document
from ui.engine_thread import Job
from ui.file_dialogs import file_to_open, file_to_save
from ui.preferences import remember_project
from ui.preload import preload
from ui.recovery import Copy, Recovery, abandoned_copies
from widgets.fields import finish_typing
from widgets.text import ask

Then = Callable[[], object]
Stamp = tuple[int, int] | None

_OPEN = "open"


def _stamp(path: Path) -> Stamp:
    """What changes when another window or program writes the file."""
    try:
        status = path.stat()
    except OSError:
        return None
    return status.st_mtime_ns, status.st_size


class ProjectFiles:
    def __init__(self, document: Document, window: QWidget) -> None:
        self._document, self._window = document, window
        self._stamp: Stamp = None
        self.recovery = Recovery(document)

    @property
    def name(self) -> str:
        return self._document.path.stem if self._document.path else "Untitled"

    @property
    def saving(self) -> bool:
        return self._path_being_saved() is not None

    def _path_being_saved(self) -> Path | None:
        return next((key for key in self._document.engine.jobs if isinstance(key, Path)), None)

    def _running(self) -> list[Job]:
        """The long jobs that the user has started, apart from opening and saving."""
        jobs = self._document.engine.jobs.values()
        return [
            job
            for job in jobs
            if job.long and job.label and not isinstance(job.key, Path) and job.key not in (_OPEN, preload)
        ]

    @property
    def safe_to_leave(self) -> bool:
        return not (self._document.modified or self.saving or self._running())

    def when_safe(self, then: Then) -> None:
        """Call `then` once unsaved or unfinished work is safe, or the user has chosen to give it up."""
        for job in self._running():
            if not ask(self._window, f"“{job.label}” has not finished. Stop it?", "&Stop it"):
                return
            self._document.engine.cancel(job)
        finish_typing()
        if path := self._path_being_saved():
            self._write(path, then)
        elif not self._document.modified:
            then()
        elif answer := ask(self._window, f"Save the changes to “{self.name}”?", "&Save", "&Discard"):
            self.save(then) if answer == "&Save" else then()

    def new(self) -> None:
        self.when_safe(lambda: self._document.open(Project(devices=bundled_devices())))

    def open_example(self) -> None:
        self._load("Making the example", lambda _: example_project(), self._document.open)

    def choose_and_open(self) -> None:
        if path := file_to_open(self._window, "Open a project", f"WaveYield project (*{SUFFIX})"):
            self.open(path)

    def open(self, path: Path) -> None:
        stamp = _stamp(path)

        def opened(project: Project) -> None:
            self._stamp = stamp
            remember_project(path)
            self._document.open(project, path.absolute())

        if stamp is None:
            remember_project(path, keep=False)
        self._load(f"Opening {path.name}", lambda progress: open_project(path, progress), opened)

    def _load(
        self, label: str, read: Callable[[Progress], Project], opened: Callable[[Project], object]
    ) -> None:
        # The question comes after the reading, so that it also covers edits made meanwhile.
        self._document.run(label, read, lambda project: self.when_safe(lambda: opened(project)), key=_OPEN)

    def save(self, then: Then | None = None) -> None:
        path = self._document.path
        if path is None:
            self.save_as(then)
        elif self.saving or _stamp(path) in (self._stamp, None):
            self._write(path, then)
        else:
            text = f"{path.name} has been changed by another window or program since you opened it."
            answer = ask(self._window, text, "Save a &copy…", "&Replace it")
            if answer == "&Replace it":
                self._write(path, then)
            elif answer:
                self.save_as(then)

    def save_as(self, then: Then | None = None) -> None:
        if path := file_to_save(self._window, "Save the project", self.name, SUFFIX, "WaveYield project"):
            self._write(path, then)

    def _write(self, path: Path, then: Then | None) -> None:
        document, project = self._document, self._document.project

        def saved(_: None) -> None:
            self._stamp = _stamp(path)
            remember_project(path)
            document.mark_saved(project, path)
            document.announced.emit(f"Saved {path}")
            self.recovery.keep()
            if then is not None:
                self.when_safe(then)

        def failed(error: InputError) -> None:
            document.complained.emit(f"{error} Your work is still here: use File ▸ Save as.")

        label = f"Saving {path.name}"
        document.engine.submit(
            Job(path, lambda progress: save_project(project, path, progress), saved, failed, label, long=True)
        )

    def offer_recovery(self) -> bool:
        """Ask about work that a crash left behind. True if some is being recovered."""
        for copy in abandoned_copies():
            name = copy.original.name if copy.original else "an untitled project"
            when = datetime.fromtimestamp(copy.path.stat().st_mtime).strftime("%Y-%m-%d %H:%M")
            text = f"WaveYield did not close properly. It kept your unsaved work on {name} from {when}."
            answer = ask(self._window, text, "&Recover", "&Discard")
            if answer == "&Recover":
                self._recover(copy)
                return True
            if answer:
                copy.remove()
        return False

    def _recover(self, copy: Copy) -> None:
        def opened(project: Project) -> None:
            original = copy.original
            stamp = original and _stamp(original)
            # An original saved since the copy was made holds someone's newer work: ask before replacing it.
            self._stamp = stamp if stamp and stamp[0] <= copy.path.stat().st_mtime_ns else None
            self._document.open(project, original, saved=False)
            self.recovery.adopt(copy)

        self._load("Recovering", lambda progress: open_project(copy.path, progress), opened)

"""The open project, what is selected in it, and its history. Tabs talk to this and never to each other."""

import time
from collections.abc import Callable, Hashable
from dataclasses import replace
from pathlib import Path
from typing import Any, TypeVar

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from engine.devices.device import Device
from engine.errors import InputError
from engine.progress import Progress
from engine.project.project import Project
from engine.project.site import Site
from ui.engine_thread import EngineThread, Job
from widgets.fields import finish_typing

Result = TypeVar("Result")

_MERGE_SECONDS = 1.5


class Document(QObject):
    changed = Signal()  # the project, or the selection
    replaced = Signal()  # another project was opened
    complained = Signal(str)  # an error for the window to show
    announced = Signal(str)  # a line for the status bar
    tab_requested = Signal(str)

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.project = Project()
        self.path: Path | None = None
        self.history = QUndoStack(self)
        self.engine = EngineThread(self)
        self.engine.settled.connect(self._run_paced)
        self._saved: Project | None = self.project
        self._site_id: str | None = None
        self._device_id: str | None = None
        self._paced: Callable[[], object] | None = None

    @property
    def site(self) -> Site | None:
        return self.project.site(self._site_id) or next(iter(self.project.sites), None)

    @property
    def device(self) -> Device | None:
        return self.project.device(self._device_id) or next(iter(self.project.devices), None)

    @property
    def device_is_chosen(self) -> bool:
        return self._device_id is not None

    @property
    def modified(self) -> bool:
        return self.project is not self._saved

    def open(self, project: Project, path: Path | None = None, saved: bool = True) -> None:
        """Start afresh. Work under way on the last project is dropped."""
        self.engine.drop_all()
        self.history.clear()
        self.project, self.path, self._saved = project, path, project if saved else None
        self._site_id = self._device_id = self._paced = None
        self.replaced.emit()
        self.changed.emit()

    def mark_saved(self, project: Project, path: Path) -> None:
        self._saved, self.path = project, path
        self.history.setClean()

    def select(self, site: str | None = None, device: str | None = None, tab: str = "") -> None:
        """Select by id. What is not given stays."""
        wanted = (site or self._site_id, device or self._device_id)
        if wanted != (self._site_id, self._device_id):
            finish_typing()  # it was typed for the site or device that is selected now
            self._site_id, self._device_id = wanted
            self.changed.emit()
        if tab:
            self.tab_requested.emit(tab)

    def edit(self, text: str, project: Project, merge: Hashable = None) -> None:
        """One undo step named `text`. Quick successive edits with the same `merge` key become one."""
        if project is not self.project:
            self.history.push(_Edit(self, text.replace("&", "&&"), project, merge))

    def edit_site(self, text: str, merge: Hashable = None, **changes: Any) -> None:
        """Change fields of the selected site."""
        if (site := self.site) and any(getattr(site, name) != value for name, value in changes.items()):
            self.edit(text, self.project.with_site(replace(site, **changes)), merge and (merge, site.id))

    def paced(self, edit: Callable[[], object]) -> None:
        """For a drag: make the latest edit once the last one's figures have landed, so they follow live."""
        self._paced = edit
        self._run_paced()

    def _run_paced(self) -> None:
        if self._paced is not None and all(job.long for job in self.engine.jobs.values()):
            edit, self._paced = self._paced, None
            edit()

    def run(
        self,
        label: str,
        work: Callable[[Progress], Result],
        done: Callable[[Result], object],
        failed: Callable[[InputError], object] | None = None,
        key: Hashable = None,
        stopped: Callable[[], object] | None = None,
    ) -> None:
        """A long job, with progress and Cancel. By the time it is `done`, `project` may have changed."""
        failed = failed or (lambda error: self.complained.emit(str(error)))
        self.engine.submit(Job(key or object(), work, done, failed, label, long=True, stopped=stopped))

    def _swap(self, project: Project, selection: tuple[str | None, str | None] = (None, None)) -> None:
        self.project = project
        self._site_id, self._device_id = selection[0] or self._site_id, selection[1] or self._device_id
        self.changed.emit()


def _touched(before: tuple[Any, ...], after: tuple[Any, ...]) -> str | None:
    """The id of the one site or device that is new or changed."""
    changed = [item.id for item in after if item not in before]
    return changed[0] if len(changed) == 1 else None


class _Edit(QUndoCommand):
    def __init__(self, document: Document, text: str, after: Project, merge: Hashable) -> None:
        super().__init__(text)
        self._document, self._before, self._after = document, document.project, after
        self._merge, self._time, self._undone = merge, time.monotonic(), False

    def id(self) -> int:
        return -1 if self._merge is None else 1

    def mergeWith(self, other: QUndoCommand) -> bool:
        assert isinstance(other, _Edit)
        if other._merge != self._merge or other._time - self._time > _MERGE_SECONDS or self._undone:
            return False
        self._after, self._time = other._after, other._time
        return True

    def redo(self) -> None:
        if self._undone:
            self._show(self._after)
        else:
            self._document._swap(self._after)

    def undo(self) -> None:
        self._undone = True
        self._show(self._before)

    def _show(self, project: Project) -> None:
        """Select what comes back, so that an undo never changes something unseen."""
        now = self._document.project
        self._document._swap(
            project, (_touched(now.sites, project.sites), _touched(now.devices, project.devices))
        )

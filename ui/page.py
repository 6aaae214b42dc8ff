"""What every tab is: controls that edit the document, and results computed on the engine thread."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtGui import QHideEvent, QShowEvent
from PySide6.QtWidgets import (
    QFrame,
    QHBoxLayout,
    QPushButton,
    QScrollArea,
    QStackedLayout,
    QVBoxLayout,
    QWidget,
)

from engine.errors import InputError
from engine.progress import Progress
from ui.document import Document
from ui.engine_thread import Job
from ui.file_dialogs import add_wave_files
from widgets.text import Label

Work = Callable[[Progress], Any]

SIDE_WIDTH = 250


@dataclass(frozen=True)
class Empty:
    """Why there is nothing to show, and the button that mends it."""

    text: str
    button: str = ""
    action: Callable[[], object] | None = None


class EmptyView(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.empty = Empty("")
        self.label, self.button = Label(colour="muted", scale=1.1), QPushButton()
        self.label.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.button.clicked.connect(lambda: self.empty.action and self.empty.action())
        layout = QVBoxLayout(self)
        layout.setContentsMargins(40, 10, 40, 10)
        layout.addStretch()
        layout.addWidget(self.label)
        layout.addWidget(self.button, 0, Qt.AlignmentFlag.AlignHCenter)
        layout.addStretch()
        self.show_empty(self.empty)

    def show_empty(self, empty: Empty) -> None:
        self.empty = empty
        self.label.setText(empty.text)
        self.button.setText(empty.button)
        self.button.setVisible(bool(empty.button))


class Page(QWidget):
    """Subclasses call `arrange` once, and give `sync`, `work` and `present`. Only a visible page computes."""

    needs_site = True

    def __init__(self, document: Document) -> None:
        super().__init__()
        self.document = document
        self.empty_view = EmptyView()
        self._controls: list[QWidget] = []
        self._stack = QStackedLayout()
        self._stale = True
        document.changed.connect(self.refresh)

    def arrange(self, results: QWidget, side: QWidget | None = None, top: QWidget | None = None) -> None:
        """`side` and `top` hold the controls, which stay when a message takes the place of the results."""
        across, down = QHBoxLayout(self), QVBoxLayout()
        across.setContentsMargins(6, 6, 6, 6)
        if side is not None:
            self._controls.append(_scrolling(side))
            across.addWidget(self._controls[-1])
        if top is not None:
            self._controls.append(top)
            down.addWidget(top)
        across.addLayout(down, 1)
        down.addLayout(self._stack, 1)
        self._stack.addWidget(self.empty_view)
        self._stack.addWidget(results)

    def sync(self) -> None:
        """Make the controls show the document. Quick: it runs on the window's thread."""

    def work(self) -> Work | Empty:
        """The function for the engine thread. It holds its inputs, and touches no widget or document."""
        raise NotImplementedError

    def present(self, result: Any) -> None:
        raise NotImplementedError

    def withdraw(self) -> None:
        """A message is taking the place of the results: clear any figures that stand among the controls."""

    def refresh(self, *_: object) -> None:
        """Compute again. Connect controls that only change the view to this."""
        self._stale = not self.isVisible()
        if self._stale:
            return
        self.document.engine.drop(self)
        usable = self.document.site is not None or not self.needs_site
        for controls in self._controls:
            controls.setVisible(usable)
        if not usable:
            text = "Add a buoy or model file to begin, or drop one on this window."
            self._show_empty(Empty(text, "Add wave files…", lambda: add_wave_files(self.document, self)))
            return
        self.sync()
        work = self.work()
        if isinstance(work, Empty):
            self._show_empty(work)
        else:
            self.document.engine.submit(
                Job(self, work, self._land, self._fail, "Computing", stopped=self._stop)
            )

    def _land(self, result: Any) -> None:
        if isinstance(result, Empty):
            self._show_empty(result)
        else:
            self.present(result)
            self._stack.setCurrentIndex(1)

    def _fail(self, error: InputError) -> None:
        self._show_empty(Empty(str(error)))

    def _stop(self) -> None:
        self._show_empty(Empty("The computation was cancelled.", "Compute again", self.refresh))

    def _show_empty(self, empty: Empty) -> None:
        self.withdraw()
        self.empty_view.show_empty(empty)
        self._stack.setCurrentIndex(0)

    def showEvent(self, event: QShowEvent) -> None:
        if self._stale:
            # What it showed when it was hidden belongs to an older project.
            self._show_empty(Empty("Computing…"))
            self.refresh()

    def hideEvent(self, event: QHideEvent) -> None:
        if self in self.document.engine.jobs and not event.spontaneous():
            self.document.engine.drop(self)
            self._stale = True


def _scrolling(side: QWidget) -> QScrollArea:
    area = QScrollArea()
    side.setContentsMargins(2, 2, 6, 2)
    area.setWidget(side)
    side.setAutoFillBackground(False)
    area.viewport().setAutoFillBackground(False)
    area.setWidgetResizable(True)
    area.setFrameShape(QFrame.Shape.NoFrame)
    area.setFocusPolicy(Qt.FocusPolicy.NoFocus)
    area.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
    area.setFixedWidth(SIDE_WIDTH)
    return area

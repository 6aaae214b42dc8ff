"""The selected site's main figures, each with the assumptions that touch it, above every tab."""

from dataclasses import dataclass

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QHBoxLayout, QMessageBox, QToolButton, QVBoxLayout, QWidget

from engine.assessment import assess
from engine.errors import InputError
from engine.notes import Note
from engine.project.project import Settings
from engine.project.site import Site
from engine.report.table import figure
from ui.document import Document
from ui.engine_thread import Job
from widgets.text import Label, Line, plain_tip, show_message

_EXPLOITABLE = "MWh/m a year, exploitable"


@dataclass(frozen=True)
class _Summary:
    values: dict[str, float]  # by the topic of the notes that touch it
    breakwater: str
    notes: tuple[Note, ...]
    warnings: list[str]


def _summarise(site: Site, settings: Settings) -> _Summary:
    assessment = assess(site, (), settings)
    gross, exposure = assessment.climate.gross, assessment.exposure
    values = {"power": gross.mean(), "year": gross.energy(), "breakwater": exposure.exploitable.energy()}
    facing = "all directions" if exposure.facing is None else f"facing {exposure.facing:g}°"
    return _Summary(values, facing, assessment.notes, assessment.warnings)


class _Figure(QWidget):
    def __init__(self, caption: str) -> None:
        super().__init__()
        self.value = Label("–", bold=True, scale=1.5, wrap=False)
        self.caption, self.remark = Line(caption), Line("", "warning", scale=0.9)
        words, layout = QVBoxLayout(), QHBoxLayout(self)
        words.setSpacing(0)
        words.addWidget(self.caption)
        words.addWidget(self.remark)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self.value, 0, Qt.AlignmentFlag.AlignTop)
        layout.addLayout(words, 1)

    def show_figure(self, value: float | None, notes: list[Note]) -> None:
        self.value.setText(figure(value))
        self.remark.setText(" · ".join(note.short for note in notes))
        self.setToolTip(plain_tip("\n".join(note.text for note in notes)))


class Headline(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._inputs: tuple[Site | None, Settings] | None = None
        self._warnings: list[str] = []
        self.figures = {
            "power": _Figure("kW/m mean wave power"),
            "year": _Figure("MWh/m a year, gross"),
            "breakwater": _Figure(_EXPLOITABLE),
        }
        self.notes = QToolButton()
        self.notes.clicked.connect(self._show_warnings)
        layout = QHBoxLayout(self)
        layout.setContentsMargins(8, 6, 6, 0)
        for stretch, each in zip((5, 5, 7), self.figures.values(), strict=True):
            layout.addWidget(each, stretch)
        layout.addWidget(self.notes)
        document.changed.connect(self._refresh)
        document.replaced.connect(lambda: setattr(self, "_inputs", None))

    def _refresh(self) -> None:
        site, settings = self._document.site, self._document.project.settings
        if (site, settings) == self._inputs:
            return
        if site is None or self._inputs is None or self._inputs[0] is None or self._inputs[0].id != site.id:
            self._blank([])
        self._inputs = (site, settings)
        self._document.engine.drop(self)
        if site is not None:
            self._document.engine.submit(
                Job(self, lambda _: _summarise(site, settings), self._present, self._fail)
            )

    def _present(self, summary: _Summary) -> None:
        self.figures["breakwater"].caption.setText(f"{_EXPLOITABLE}, {summary.breakwater}")
        for topic, each in self.figures.items():
            each.show_figure(summary.values[topic], [note for note in summary.notes if note.topic == topic])
        self._set_warnings(summary.warnings)

    def _fail(self, error: InputError) -> None:
        self._blank([str(error)])
        self.figures["power"].show_figure(None, [Note("power", "cannot be assessed", str(error))])

    def _blank(self, warnings: list[str]) -> None:
        self.figures["breakwater"].caption.setText(_EXPLOITABLE)
        for each in self.figures.values():
            each.show_figure(None, [])
        self._set_warnings(warnings)

    def _set_warnings(self, warnings: list[str]) -> None:
        self._warnings, count = warnings, len(warnings)
        self.notes.setText(f"⚠ {count} note{'s' * (count > 1)}" if count else "No notes")
        self.notes.setEnabled(bool(count))
        self.notes.setToolTip(plain_tip("\n".join(warnings)))

    def _show_warnings(self) -> None:
        text = "\n\n".join(["What these figures assume:", *self._warnings])
        show_message(self.window(), text, QMessageBox.Icon.Information)

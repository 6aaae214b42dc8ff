"""What the views of the Compare tab share: the study, its cautions, and the common-period switch."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from PySide6.QtWidgets import QHBoxLayout, QMessageBox, QToolButton, QWidget

from engine.compare.study import Study, compare_sites
from engine.progress import Progress
from ui.document import Document
from ui.page import Empty, Page, Work
from widgets.fields import CheckField
from widgets.form import stacked
from widgets.text import Line, plain_tip, show_message

View = Callable[[Study], Any]


class Cautions(QWidget):
    """One line: the first caution, a button for them all, and the switch."""

    def __init__(self) -> None:
        super().__init__()
        self.texts: list[str] = []
        self.label, self.more = Line("", "warning"), QToolButton()
        self.common = CheckField("Common period only")
        self.more.clicked.connect(
            lambda: show_message(self.window(), "\n\n".join(self.texts), QMessageBox.Icon.Information)
        )
        layout = QHBoxLayout(self)
        layout.setContentsMargins(2, 0, 0, 0)
        layout.addWidget(self.label, 1)
        layout.addWidget(self.common)
        layout.addWidget(self.more)

    def show_study(self, study: Study, more: tuple[str, ...]) -> None:
        self.texts = [*(note.text for note in study.notes), *more]
        common, chosen = study.common, study.project.comparison.common_period
        offered = chosen or bool(common and common.cuts and common.records_differ)
        self.common.setVisible(offered)
        self.more.setVisible(bool(self.texts))
        self.more.setText(f"⚠ {len(self.texts)} caution{'s' * (len(self.texts) > 1)}")
        self.label.setToolTip(plain_tip("\n".join(self.texts)))
        self.setVisible(offered or bool(self.texts))
        self.label.setText(" ".join(self.texts))


class StudyPage(Page):
    """Subclasses give `view`, whose function runs on the engine thread, and `show_view`."""

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.study: Study | None = None
        self.cautions = Cautions()
        self.cautions.common.edited.connect(lambda on: self.edit("Set the period compared", common_period=on))

    def stacked(self, *parts: tuple[QWidget, int]) -> QWidget:
        """The results, each with its stretch, under the cautions."""
        return stacked((self.cautions, 0), *parts)

    def edit(self, text: str, **change: Any) -> None:
        project = self.document.project
        comparison = replace(project.comparison, **change)
        if comparison != project.comparison:
            merge = None if "common_period" in change else tuple(change)
            self.document.edit(text, replace(project, comparison=comparison), merge)

    def view(self) -> View | Empty:
        raise NotImplementedError

    def show_view(self, study: Study, view: Any) -> None:
        raise NotImplementedError

    def own_cautions(self, view: Any) -> tuple[str, ...]:
        return ()

    def sync(self) -> None:
        self.cautions.common.show_value(self.document.project.comparison.common_period)

    def work(self) -> Work | Empty:
        project, view = self.document.project, self.view()
        if isinstance(view, Empty):
            return view

        def compute(progress: Progress) -> tuple[Study, Any] | Empty:
            study = compare_sites(project, progress)
            return (study, view(study)) if study.candidates else Empty("\n".join(study.refused[:8]))

        return compute

    def present(self, result: tuple[Study, Any]) -> None:
        self.study, view = result
        self.cautions.show_study(self.study, self.own_cautions(view))
        self.show_view(self.study, view)

    def withdraw(self) -> None:
        self.study = None

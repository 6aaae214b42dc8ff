"""The import dialog: the raw rows, what was made of them, and the controls to correct it."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import (
    QCheckBox,
    QDialog,
    QDialogButtonBox,
    QHBoxLayout,
    QLineEdit,
    QPushButton,
    QScrollArea,
    QTabWidget,
    QVBoxLayout,
    QWidget,
)

from engine.errors import InputError
from engine.progress import Progress
from engine.readers.options import IGNORE, ImportOptions, Question
from engine.readers.plausibility import KEEP_FLAGGED_HINT
from engine.readers.points import PointQuestion
from ui.document import Document
from ui.importing.column_table import ColumnTable
from ui.importing.memory import Remembered, remember
from ui.importing.outcome import outcome_chart
from ui.importing.point_picker import PointPicker
from ui.importing.settings_form import SettingsForm
from ui.importing.trial import Trial, attempt
from widgets.charts.view import ChartView
from widgets.charts.xy import XYChart
from widgets.text import Label, menu_text

_MOST_ANSWER_BUTTONS = 5
_MOST_GUESSES = 4
_SPREAD_ROLES = ("time", "clock", IGNORE)  # more than one column may have these


class ImportDialog(QDialog):
    """Once it is accepted, `trial` holds what was read."""

    def __init__(self, document: Document, trial: Trial, parent: QWidget, again: bool = False) -> None:
        """`again` is for a site that is being read again, which takes one point only."""
        super().__init__(parent)
        self.trial, self._document, self._again = trial, document, again
        self.picker: PointPicker | None = None
        self.answers: list[QPushButton] = []
        more = f" and {len(trial.paths) - 1} more" if len(trial.paths) > 1 else ""
        self.setWindowTitle(f"Import {trial.paths[0].name}{more}")
        self.headline, self.guesses, self.notes = (
            Label(bold=True),
            Label(colour="warning"),
            Label(colour="muted"),
        )
        self.table, self.form, self.plot, self._tabs = (
            ColumnTable(),
            SettingsForm(),
            ChartView(),
            QTabWidget(),
        )
        self.only_used = QCheckBox("Show only the columns that are &used")
        self.remember = QCheckBox("&Remember for other files with these columns")
        self.remember.setChecked(True)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.ok = buttons.addButton("Apply" if again else "&Import", QDialogButtonBox.ButtonRole.AcceptRole)
        buttons.button(QDialogButtonBox.StandardButton.Cancel).setAutoDefault(False)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        self.form.edited.connect(self.read_with)
        self.table.role_chosen.connect(self._set_role)
        self.only_used.toggled.connect(lambda only: self.table.show_unused(not only))
        self._answer_row = QHBoxLayout()
        self._arrange(buttons)
        self.resize(min(1060, parent.width() - 40), min(660, parent.height() - 40))
        self.form.options = trial.options
        self._show(trial, None)
        if trial.usable:
            self._start(lambda progress: trial)

    def _arrange(self, buttons: QDialogButtonBox) -> None:
        self._columns = QWidget()
        columns = QVBoxLayout(self._columns)
        columns.setContentsMargins(4, 4, 4, 4)
        columns.addWidget(self.table, 1)
        columns.addWidget(self.only_used)
        self._tabs.addTab(self._columns, "&Columns")
        self._tabs.setTabBarAutoHide(True)
        self.form.add(self.notes)
        side = QScrollArea()
        side.setWidget(self.form)
        side.setWidgetResizable(True)
        side.setFrameShape(QScrollArea.Shape.NoFrame)
        side.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        side.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        side.setFixedWidth(290)
        pictures, middle, bottom, layout = QVBoxLayout(), QHBoxLayout(), QHBoxLayout(), QVBoxLayout(self)
        pictures.addWidget(self._tabs, 3)
        pictures.addWidget(self.plot, 2)
        middle.addLayout(pictures, 1)
        middle.addWidget(side)
        bottom.addWidget(self.remember)
        bottom.addWidget(buttons, 1)
        self._answer_row.addStretch()
        layout.addWidget(self.headline)
        layout.addLayout(self._answer_row)
        layout.addWidget(self.guesses)
        layout.addLayout(middle, 1)
        layout.addLayout(bottom)

    def read_with(self, options: ImportOptions) -> None:
        self.form.options = options
        self.ok.setEnabled(False)
        self.plot.show_message("Reading…")
        if self.picker is not None:
            self.picker.show_chosen(options.points)
        self._start(partial(attempt, self.trial.paths, options))

    def _start(self, read: Callable[[Progress], Trial]) -> None:
        def work(progress: Progress) -> tuple[Trial, XYChart | None]:
            trial = read(progress)
            return trial, outcome_chart(trial.sites[-1]) if trial.usable else None

        def failed(error: InputError) -> None:
            self._show(Trial(self.trial.paths, self.form.options, error=error), None)

        self._document.run("Reading", work, lambda result: self._show(*result), failed, key=self)

    def _set_role(self, name: str, role: str) -> None:
        given = self.form.options.columns
        kept = {old: own for old, own in given.items() if own != role or role in _SPREAD_ROLES}
        self.read_with(replace(self.form.options, columns={**kept, name: role}))

    def offer_points(self, question: PointQuestion) -> None:
        if self.picker is None:
            self.picker = PointPicker(question, several=not self._again)
            self.picker.chosen.connect(
                lambda points: self.read_with(replace(self.form.options, points=points))
            )
            self._tabs.insertTab(0, self.picker, "&Points")
            self.picker.show_chosen(self.form.options.points)

    def _show(self, trial: Trial, chart: XYChart | None) -> None:
        self.trial = trial
        self.form.show_trial(trial)
        self._show_words(trial)
        self._show_answers(trial)
        if preview := trial.preview:
            scatter = preview.names[:1] == [""]
            self.table.show_preview(preview, trial.guesses, assignable=not scatter)
            self.table.show_unused(not self.only_used.isChecked())
            self.only_used.setVisible(not scatter and len(preview.names) > 8)
        has_table = bool(self.table.preview.names)
        if isinstance(trial.error, PointQuestion):
            self.offer_points(trial.error)
            self._tabs.setCurrentIndex(0)
        self._tabs.setTabVisible(self._tabs.indexOf(self._columns), has_table)
        self._tabs.setVisible(has_table or self.picker is not None)
        self.remember.setVisible(has_table)
        if chart is not None:
            self.plot.show_chart(chart)
        else:
            self.plot.show_message("" if trial.usable else "The wave heights will show here.")
        self.ok.setEnabled(trial.usable)
        self.ok.setDefault(True)
        if self.focusWidget() is None or not self.focusWidget().isVisibleTo(self):
            (
                self.answers[0] if self.answers else self.ok if trial.usable else self.picker or self.table
            ).setFocus()

    def _show_words(self, trial: Trial) -> None:
        error, guesses = trial.error, list(trial.guesses.values())
        if isinstance(error, Question):
            hint = ' Click "Read as" under its name.' if error.option == "columns" else ""
            headline = error.text.partition(" It has: ")[0] + hint
        elif error is not None or not trial.usable:
            headline = str(error or (guesses.pop() if guesses else "No column is taken for Hs."))
        else:
            several = f", {len(trial.sites)} points" if len(trial.sites) > 1 else ""
            check = "Check what was guessed." if guesses else "Check that it looks right."
            headline = f"{trial.sites[0].source.format}{several}. {check}"
        self.headline.setText(headline.removesuffix(KEEP_FLAGGED_HINT))
        self.guesses.setText("\n".join(f"⚠ {text}" for text in guesses[:_MOST_GUESSES]))
        self.guesses.setVisible(bool(guesses))
        notes = []
        for site in trial.sites[-1:]:
            notes += [
                text for text in site.source.warnings if text not in (headline, *guesses[:_MOST_GUESSES])
            ]
            if counts := [f"{reason}: {count:,}" for reason, count in site.source.dropped.items()]:
                notes.append("\n".join(["Left out", *counts]))
        self.notes.setText("\n\n".join(notes))

    def _show_answers(self, trial: Trial) -> None:
        for button in self.answers:
            button.hide()
            button.deleteLater()
        self.answers = []
        question = trial.error
        actions: dict[str, Callable[[], None]] = {}
        if isinstance(question, PointQuestion) and question.suggestion:
            points = (*trial.options.points[:-1], question.suggestion)
            actions = {
                f"Use {question.suggestion}": partial(self.read_with, replace(trial.options, points=points))
            }
        elif isinstance(question, Question) and len(question.choices) <= _MOST_ANSWER_BUTTONS:
            actions = {
                text: partial(self.form.answer, question.option, value)
                for value, text in question.choices.items()
            }
        elif not trial.usable and any(text.endswith(KEEP_FLAGGED_HINT) for text in trial.guesses.values()):
            actions = {
                "Keep the flagged values": partial(self.read_with, replace(trial.options, keep_flagged=True))
            }
        for text, action in actions.items():
            button = QPushButton(menu_text(text[:48]))
            button.clicked.connect(lambda _=False, action=action: action())
            self._answer_row.insertWidget(len(self.answers), button)
            self.answers.append(button)
            button.show()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Enter in a text field applies that field, and no more."""
        entering = event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter)
        if not (entering and isinstance(self.focusWidget(), QLineEdit)):
            super().keyPressEvent(event)

    def done(self, result: int) -> None:
        self._document.engine.drop(self)
        if result and (preview := self.trial.preview):
            choices = Remembered(self.trial.options, frozenset(self.trial.guesses.values()))
            remember(preview, choices if self.remember.isChecked() else None)
        super().done(result)

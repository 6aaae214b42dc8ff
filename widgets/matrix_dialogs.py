"""The matrix editor's questions: a number, and the axes."""

from collections.abc import Callable

from PySide6.QtWidgets import QDialog, QDialogButtonBox, QLineEdit, QVBoxLayout, QWidget

from widgets.fields import typed_number
from widgets.form import Form
from widgets.matrix_grid import Grid, typed_axis
from widgets.text import Label


class Question(QDialog):
    """It stays open, and says why, for as long as `answer` raises ValueError."""

    def __init__(self, parent: QWidget, title: str, answer: Callable[[], object]) -> None:
        super().__init__(parent)
        self._answer = answer
        self.setWindowTitle(title)
        self.form, self.fault = Form(), Label(colour="red")
        self.buttons = QDialogButtonBox(
            QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel
        )
        self.buttons.accepted.connect(self.accept)
        self.buttons.rejected.connect(self.reject)
        self.finished.connect(self.deleteLater)
        layout = QVBoxLayout(self)
        for part in (self.form, self.fault, self.buttons):
            layout.addWidget(part)

    def accept(self) -> None:
        try:
            self._answer()
        except ValueError as error:
            self.fault.setText(str(error))
        else:
            super().accept()


def ask_text(
    parent: QWidget, title: str, label: str, text: str, answer: Callable[[str], object], note: str = ""
) -> None:
    dialog = Question(parent, title, lambda: answer(line.text().strip()))
    line = dialog.form.add(QLineEdit(text), label)
    if note:
        dialog.form.note(note)
    line.selectAll()
    line.setFocus()
    dialog.setMinimumWidth(340)
    dialog.open()


def ask_number(
    parent: QWidget, title: str, label: str, text: str, answer: Callable[[float], object], note: str = ""
) -> None:
    ask_text(parent, title, label, text, lambda typed: answer(typed_number(typed)), note)


def ask_axes(
    parent: QWidget, grid: Grid, symbol: str, axis: int, place: int, answer: Callable[[Grid], object]
) -> None:
    """With one label selected, so that typing replaces it."""

    def finish() -> None:
        changed = grid
        for each, line in enumerate(lines):
            if line.text() != " ".join(words[each]):
                labels = typed_axis(line.text())
                changed = changed.relabelled(
                    each, labels, follow=len(labels) != len(words[each]) or follow.value
                )
        answer(changed)

    dialog = Question(parent, "Edit the axes", finish)
    words = [[f"{label:.10g}" for label in grid.labels(each)] for each in (0, 1)]
    lines = [
        dialog.form.add(QLineEdit(" ".join(labels)), name)
        for labels, name in zip(words, ("Hs (m)", f"{symbol} (s)"), strict=True)
    ]
    follow = dialog.form.check("Move the values with their labels, even if the number of labels is the same")
    dialog.form.note(
        "Give bin centres, in even or uneven steps: “5 6 7 9 12” or “0.5 to 8 by 0.5”. Changing a "
        "label leaves its values in place. If you add or remove labels, values stay with their labels and "
        "new rows and columns are empty."
    )
    lines[axis].setFocus()
    lines[axis].setSelection(sum(len(word) + 1 for word in words[axis][:place]), len(words[axis][place]))
    dialog.setMinimumWidth(620)
    dialog.open()

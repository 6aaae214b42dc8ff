"""Labelled settings with units: a column at the side of a page, or a row above it."""

from collections.abc import Callable, Mapping
from typing import Any, TypeVar

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QBoxLayout,
    QHBoxLayout,
    QLabel,
    QPushButton,
    QSizePolicy,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

from widgets.fields import CheckField, ChoiceField, NumberField, TextField
from widgets.text import Label, plain_tip

Field = TypeVar("Field", bound=QWidget)
OnEdit = Callable[[Any], object]

_LABEL_WIDTH = 88


class Form(QWidget):
    """Each method adds a row and returns its field. `on_edit` gets the new value."""

    def __init__(self, across: bool = False) -> None:
        super().__init__()
        self._across = across
        direction = QBoxLayout.Direction.LeftToRight if across else QBoxLayout.Direction.TopToBottom
        self._rows = QBoxLayout(direction, self)
        self._rows.setContentsMargins(0, 0, 0, 0)
        self._rows.setSpacing(12 if across else 5)
        self._rows.addStretch(int(across))  # in a row, fields keep their own width

    def add(self, field: Field, label: str = "", unit: str = "", tip: str = "") -> Field:
        row = QWidget()
        parts = QHBoxLayout(row)
        parts.setContentsMargins(0, 0, 0, 0)
        parts.setSpacing(5)
        if label:
            name = Label(label, wrap=not self._across)
            name.setBuddy(field)
            if not self._across:
                name.setFixedWidth(_LABEL_WIDTH)
            parts.addWidget(name)
            field.setAccessibleName(label)
        parts.addWidget(field, 1)
        parts.setAlignment(
            Qt.AlignmentFlag.AlignLeft if isinstance(field, QToolButton) else Qt.AlignmentFlag(0)
        )
        if unit:
            parts.addWidget(Label(unit, "muted", wrap=False))
        row.setToolTip(plain_tip(tip))
        self._rows.insertWidget(self._rows.count() - 1, row)
        return field

    def _add_field(self, field: Field, on_edit: OnEdit | None, label: str, unit: str, tip: str) -> Field:
        if on_edit is not None:
            field.edited.connect(on_edit)  # type: ignore[attr-defined]
        return self.add(field, label, unit, tip)

    def heading(self, text: str) -> QLabel:
        label = Label(text, bold=True)
        label.setContentsMargins(0, 8 if self._rows.count() > 1 else 0, 0, 0)
        return self.add(label)

    def note(self, text: str = "", colour: str = "muted") -> Label:
        return self.add(Label(text, colour))

    def number(
        self,
        label: str,
        unit: str,
        low: float,
        high: float,
        on_edit: OnEdit | None = None,
        tip: str = "",
        **options: Any,
    ) -> NumberField:
        """`options` are those of `NumberField`: step, blank, wraps, live."""
        return self._add_field(NumberField(low, high, **options), on_edit, label, unit, tip)

    def choice(
        self, label: str, choices: Mapping[Any, str], on_edit: OnEdit | None = None, tip: str = ""
    ) -> ChoiceField:
        return self._add_field(ChoiceField(choices), on_edit, label, "", tip)

    def check(self, text: str, on_edit: OnEdit | None = None, tip: str = "") -> CheckField:
        return self._add_field(CheckField(text), on_edit, "", "", tip)

    def text(self, label: str, on_edit: OnEdit | None = None, tip: str = "") -> TextField:
        return self._add_field(TextField(), on_edit, label, "", tip)

    def button(self, text: str, action: Callable[[], object], tip: str = "") -> QPushButton:
        button = QPushButton(text)
        button.setAutoDefault(False)
        button.clicked.connect(lambda: action())
        return self.add(button, tip=tip)

    def fold(self, title: str) -> "Form":
        """A form for rare settings, hidden until its title is clicked."""
        opener, inner = QToolButton(), Form(self._across)
        opener.setText(title)
        opener.setCheckable(True)
        opener.setAutoRaise(True)
        opener.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        opener.setSizePolicy(QSizePolicy.Policy.Maximum, QSizePolicy.Policy.Fixed)
        self.add(opener)
        self.add(inner)

        def unfold(unfolded: bool) -> None:
            opener.setArrowType(Qt.ArrowType.DownArrow if unfolded else Qt.ArrowType.RightArrow)
            show_row(inner, unfolded)

        opener.toggled.connect(unfold)
        unfold(False)
        return inner


def stacked(*parts: tuple[QWidget, int]) -> QWidget:
    """Widgets one above the other, each with its share of the spare height."""
    holder = QWidget()
    layout = QVBoxLayout(holder)
    layout.setContentsMargins(0, 0, 0, 0)
    for widget, stretch in parts:
        layout.addWidget(widget, stretch)
    return holder


def show_row(field: QWidget, shown: bool) -> None:
    """Show or hide a form's field with its label and unit."""
    if row := field.parentWidget():
        row.setVisible(shown)


def enable_row(field: QWidget, enabled: bool) -> None:
    if row := field.parentWidget():
        row.setEnabled(enabled)


def relabel_row(field: QWidget, label: str) -> None:
    if (row := field.parentWidget()) and (name := row.findChild(Label)):
        name.setText(label)
        field.setAccessibleName(label)

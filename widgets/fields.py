"""Inputs that report only the user's edits: `show_value` never emits `edited`."""

import math
import re
from collections.abc import Callable, Mapping
from contextlib import suppress
from typing import Any

from PySide6.QtCore import QEvent, QRectF, QSize, Qt, QTimer, Signal
from PySide6.QtGui import QFocusEvent, QKeyEvent, QKeySequence, QPainter, QPaintEvent, QValidator, QWheelEvent
from PySide6.QtWidgets import (
    QAbstractSpinBox,
    QApplication,
    QCheckBox,
    QComboBox,
    QLineEdit,
    QRadioButton,
    QStyle,
    QStyleOptionButton,
    QToolTip,
    QWidget,
)

from widgets.text import plain_tip
from widgets.theme import theme_of

_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?")


def typed_number(text: str) -> float:
    """A number with either decimal mark. Raises ValueError with a message for the user."""
    bare = re.sub(r"\s", "", text).replace("−", "-")
    if _GROUPED.fullmatch(bare):
        if bare.count(",") == 1 and "." not in bare:
            raise ValueError(
                f"Type {bare.replace(',', '')} or {bare.replace(',', '.')}: “{text}” could be either."
            )
        bare = bare.replace(",", "")
    try:
        value = float(bare.replace(",", ".").replace("_", "?"))
    except ValueError:
        value = math.nan
    if not math.isfinite(value):
        raise ValueError(f"“{text}” is not a number.")
    return value


def finish_typing() -> None:
    """Enter what is being typed, before a shortcut acts or the field comes to stand for something else."""
    widget = QApplication.focusWidget()
    while widget is not None:  # a page may hold back what its fields have reported
        if finish := getattr(widget, "finish_typing", None):
            finish()
        widget = widget.parentWidget()


def _is_for_the_document(event: QEvent, editor: QLineEdit) -> bool:
    """Undo and Redo act on the project unless there is typing to undo."""
    keys = (QKeySequence.StandardKey.Undo, QKeySequence.StandardKey.Redo)
    overriding = event.type() == QEvent.Type.ShortcutOverride and isinstance(event, QKeyEvent)
    return overriding and not editor.isModified() and any(map(event.matches, keys))  # type: ignore[attr-defined]


class NumberField(QAbstractSpinBox):
    """Refuses a bad entry aloud and keeps the old value, where a plain spin box would drop digits."""

    edited = Signal(object)

    def __init__(
        self,
        low: float,
        high: float,
        step: float = 1.0,
        blank: str = "",
        wraps: bool = False,
        live: bool = False,
    ) -> None:
        """`blank` allows None, and says what it means. A `live` field reports while it is being typed in."""
        super().__init__()
        self.value: float | None = None
        self._low, self._high, self._step, self._blank, self._wraps = low, high, step, blank, wraps
        self.lineEdit().setPlaceholderText(blank)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.editingFinished.connect(self.finish_typing)
        if live:
            self.lineEdit().textEdited.connect(self._follow_typing)

    def sizeHint(self) -> QSize:
        width = self.fontMetrics().horizontalAdvance(max("0000000", self._blank, key=len)) + 30
        return QSize(width, super().sizeHint().height())

    def minimumSizeHint(self) -> QSize:
        return QSize(64, self.sizeHint().height())

    def show_value(self, value: float | None) -> None:
        typing = self.hasFocus() and self.lineEdit().isModified() and value == self.value
        self.value = value
        if not typing:
            self._show()

    def _show(self) -> None:
        self.lineEdit().setText("" if self.value is None else f"{self.value:.10g}")

    def _typed(self) -> float | None:
        text = self.text().strip()
        if not text and self._blank:
            return None
        value = typed_number(text)
        if not self._low <= value <= self._high:
            raise ValueError(f"Enter a number from {self._low:,.10g} to {self._high:,.10g}.")
        return value

    def _report(self, value: float | None) -> None:
        if value != self.value:
            self.value = value
            self.edited.emit(value)

    def _follow_typing(self) -> None:
        with suppress(ValueError):
            self._report(self._typed())

    def finish_typing(self) -> None:
        if not self.lineEdit().isModified():
            return
        self.lineEdit().setModified(False)
        try:
            value = self._typed()
        except ValueError as error:
            QToolTip.showText(self.mapToGlobal(self.rect().bottomLeft()), plain_tip(str(error)), self)
        else:
            self._report(value)
        self._show()

    def stepBy(self, steps: int) -> None:
        self.finish_typing()
        value = round((self.value or 0.0) + steps * self._step, 9)
        if self._wraps:
            self._report(self._low + (value - self._low) % (self._high - self._low))
        else:
            self._report(min(max(value, self._low), self._high))
        self._show()
        self.selectAll()

    def stepEnabled(self) -> QAbstractSpinBox.StepEnabledFlag:
        return self.StepEnabledFlag.StepUpEnabled | self.StepEnabledFlag.StepDownEnabled

    def validate(self, text: str, position: int) -> tuple[QValidator.State, str, int]:
        return QValidator.State.Acceptable, text, position

    def event(self, event: QEvent) -> bool:
        return False if _is_for_the_document(event, self.lineEdit()) else super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self.finish_typing()  # Qt clears isModified before it says that editing has finished
        super().keyPressEvent(event)

    def focusInEvent(self, event: QFocusEvent) -> None:
        super().focusInEvent(event)
        QTimer.singleShot(0, self, self._select_unless_typing)

    def _select_unless_typing(self) -> None:
        if self.hasFocus() and not self.lineEdit().isModified():
            self.selectAll()

    def wheelEvent(self, event: QWheelEvent) -> None:
        _wheel_only_with_focus(self, event, super().wheelEvent)


def _wheel_only_with_focus(field: QWidget, event: QWheelEvent, handle: Callable[[QWheelEvent], None]) -> None:
    """Scrolling past a field must not change it."""
    if field.hasFocus():
        handle(event)
    else:
        event.ignore()


class ChoiceField(QComboBox):
    edited = Signal(object)

    def __init__(self, choices: Mapping[Any, str]) -> None:
        super().__init__()
        self._values: list[Any] = []
        self._texts: list[str] = []
        self._widest = 0
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setSizeAdjustPolicy(self.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.setMaxVisibleItems(24)
        self.set_choices(choices)
        self.activated.connect(lambda _: self.edited.emit(self.value))

    @property
    def value(self) -> Any:
        return self._values[self.currentIndex()] if self.currentIndex() >= 0 else None

    def set_choices(self, choices: Mapping[Any, str]) -> None:
        """Value → text. The current value stays chosen if it is still among them."""
        if (list(choices), list(choices.values())) == (self._values, self._texts):
            return
        current = self.value
        self._values, self._texts = list(choices), list(choices.values())
        self.clear()
        self.addItems(self._texts)
        self._widest = max(map(self.fontMetrics().horizontalAdvance, self._texts), default=0)
        self.view().setMinimumWidth(min(self._widest + 40, 520))
        self.updateGeometry()
        if current in self._values:
            self.show_value(current)

    def sizeHint(self) -> QSize:
        return QSize(min(self._widest + 36, 260), super().sizeHint().height())

    def show_value(self, value: Any) -> None:
        self.setCurrentIndex(self._values.index(value) if value in self._values else -1)

    def wheelEvent(self, event: QWheelEvent) -> None:
        _wheel_only_with_focus(self, event, super().wheelEvent)


class CheckField(QCheckBox):
    edited = Signal(object)

    def __init__(self, text: str) -> None:
        super().__init__(text)
        self.clicked.connect(lambda: self.edited.emit(self.value))

    @property
    def value(self) -> bool:
        return self.isChecked()

    def show_value(self, value: bool) -> None:
        self.setChecked(value)

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        _outline_in_the_dark(self, QStyle.SubElement.SE_CheckBoxIndicator, 0)


class RadioField(QRadioButton):
    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        _outline_in_the_dark(self, QStyle.SubElement.SE_RadioButtonIndicator, 100)


def _outline_in_the_dark(button: CheckField | RadioField, part: QStyle.SubElement, roundness: int) -> None:
    """The style's own outline is darker than the window, and cannot be seen."""
    if (theme := theme_of(button)).dark:
        option = QStyleOptionButton()
        option.initFrom(button)
        box = QRectF(button.style().subElementRect(part, option, button)).adjusted(0.5, 0.5, -0.5, -0.5)
        with QPainter(button) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(theme.colour("grey"))
            painter.drawRoundedRect(box, roundness, roundness, Qt.SizeMode.RelativeSize)


class TextField(QLineEdit):
    edited = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self.value = ""
        self.editingFinished.connect(self.finish_typing)

    def show_value(self, value: str) -> None:
        if value != self.value or not self.isModified():
            self.value = value
            self.setText(value)
            self.setCursorPosition(0)

    def finish_typing(self) -> None:
        self.setModified(False)
        if self.text().strip() != self.value:
            self.value = self.text().strip()
            self.edited.emit(self.value)

    def event(self, event: QEvent) -> bool:
        return False if _is_for_the_document(event, self) else super().event(event)

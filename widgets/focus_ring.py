"""A ring round whatever the Tab key has reached. The style's own mark is faint, and absent on tables."""

from PySide6.QtCore import QObject, QRectF, Qt
from PySide6.QtGui import QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QApplication, QCheckBox, QRadioButton, QTabBar, QWidget
from shiboken6 import isValid

from widgets.theme import theme_of

_LARGER_THAN_ANY = 8000  # its parent clips it, so it need not follow a resize


class Ring(QWidget):
    def __init__(self, around: QWidget) -> None:
        super().__init__(around)
        self._around = around
        self.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self.resize(_LARGER_THAN_ANY, _LARGER_THAN_ANY)
        self.show()

    def paintEvent(self, event: QPaintEvent) -> None:
        around = self._around
        rect = around.tabRect(around.currentIndex()) if isinstance(around, QTabBar) else around.rect()
        box = QRectF(rect).adjusted(1, 1, -1, -1)
        if isinstance(around, QCheckBox | QRadioButton):
            box.setWidth(min(box.width(), around.sizeHint().width()))
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(QPen(theme_of(self).colour("blue"), 2))
            painter.drawRoundedRect(box, 2, 2)


class FocusRing(QObject):
    def __init__(self, application: QApplication) -> None:
        super().__init__(application)
        self._ring: Ring | None = None
        application.focusChanged.connect(self._follow)

    def _follow(self) -> None:
        if self._ring is not None and isValid(self._ring):
            self._ring.hide()
            self._ring.deleteLater()
        self._ring, focused = None, QApplication.focusWidget()
        if focused is None or focused.isWindow() or QApplication.mouseButtons():
            return
        if focused.window().testAttribute(Qt.WidgetAttribute.WA_KeyboardFocusChange):
            self._ring = Ring(focused)

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QPushButton, QVBoxLayout, QWidget

from widgets.focus_ring import FocusRing, Ring


def test_the_ring_follows_the_tab_key(qtbot, qapp):
    window, buttons = QWidget(), [QPushButton(text) for text in "abc"]
    qtbot.addWidget(window)
    layout = QVBoxLayout(window)
    for button in buttons:
        layout.addWidget(button)
    with qtbot.waitActive(window):
        window.show()
        window.activateWindow()
    follower = FocusRing(qapp)
    for button in buttons[1:]:
        qtbot.keyClick(qapp.focusWidget(), Qt.Key.Key_Tab)
        assert [ring.parent() for ring in window.findChildren(Ring) if ring.isVisible()] == [button]
    qapp.focusChanged.disconnect(follower._follow)

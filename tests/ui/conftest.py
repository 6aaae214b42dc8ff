import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QFileDialog, QMessageBox

from engine.devices.library import bundled_devices
from engine.project.project import Project
from ui.window import MainWindow


class User:
    """Drives the real window."""

    def __init__(self, qtbot, monkeypatch):
        self.qtbot, self._monkeypatch = qtbot, monkeypatch
        self.window = MainWindow()
        self.document = self.window.document
        self.questions = []
        self.window.resize(1280, 720)
        self.window.show()
        self.window.activateWindow()
        qtbot.waitExposed(self.window)

    def settle(self):
        """Wait until every result has landed."""
        QApplication.processEvents()
        self.qtbot.waitUntil(lambda: self.document.engine.idle, timeout=120_000)
        QApplication.processEvents()

    def open(self, *sites, **parts):
        self.document.open(Project(sites, **{"devices": bundled_devices(), **parts}))
        self.settle()

    def page(self, *titles):
        page = self.window.show_page(*titles)
        self.settle()
        return page

    def type_in(self, field, text):
        field.setFocus()
        field.selectAll()
        self.qtbot.keyClick(field, Qt.Key.Key_Delete)
        self.qtbot.keyClicks(field, text)
        self.qtbot.keyClick(field, Qt.Key.Key_Return)
        self.settle()

    def choose(self, field, value):
        field.show_value(value)
        assert field.value == value
        field.activated.emit(field.currentIndex())
        self.settle()

    def click(self, button):
        assert button.isEnabled()
        button.click()
        self.settle()

    def menu(self, text):
        """Choose the menu item whose text starts so."""
        actions = [action for title in self.window.menuBar().actions() for action in title.menu().actions()]
        action = next(each for each in actions if each.text().replace("&", "").startswith(text))
        assert action.isEnabled()
        action.trigger()
        self.settle()

    def will_pick(self, *paths):
        """What the next file dialogs answer."""
        names = [str(path) for path in paths]
        answers = {
            "getOpenFileName": (names[0], ""),
            "getOpenFileNames": (names, ""),
            "getSaveFileName": (names[0], ""),
            "getExistingDirectory": names[0],
        }
        for name, answer in answers.items():
            self._monkeypatch.setattr(QFileDialog, name, lambda *_, answer=answer, **__: answer)

    def will_answer(self, text):
        """Press this button in the next questions, which are kept in `questions`."""

        def answer(box):
            self.questions.append(box.text())
            next(each for each in box.buttons() if each.text().replace("&", "").startswith(text)).click()

        self._monkeypatch.setattr(QMessageBox, "exec", answer)

    def messages(self):
        """The texts of the message boxes that are showing, which it closes."""
        boxes = [box for box in self.window.findChildren(QMessageBox) if box.isVisible()]
        texts = [box.text() for box in boxes]
        for box in boxes:
            box.close()
        return texts


@pytest.fixture
def user(qtbot, monkeypatch):
    user = User(qtbot, monkeypatch)
    yield user
    user.messages()
    user.window.close_without_asking()
    user.window.deleteLater()

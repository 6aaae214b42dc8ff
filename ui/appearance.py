"""Light and dark."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QToolTip

from ui.preferences import preferences
from widgets.theme import DARK, LIGHT

SCHEMES = {"system": "As the &system", "light": "&Light", "dark": "&Dark"}


def chosen_scheme() -> str:
    return str(preferences().value("scheme", "system"))


def apply_scheme(scheme: str | None = None) -> None:
    """Without a scheme, the one last chosen."""
    if scheme is not None:
        preferences().setValue("scheme", scheme)
    system_is_dark = QApplication.styleHints().colorScheme() == Qt.ColorScheme.Dark
    dark = {"light": False, "dark": True}.get(chosen_scheme(), system_is_dark)
    palette = (DARK if dark else LIGHT).palette()
    if QApplication.style().name() != "fusion":
        QApplication.setStyle("fusion")
    QApplication.setPalette(palette)
    QToolTip.setPalette(palette)

"""Runs first in a program frozen under Wine, where Qt aborts if it asks for the desktop's settings."""

from PySide6.QtGui import QGuiApplication

QGuiApplication.setDesktopSettingsAware(False)

"""What is remembered between runs, apart from projects."""

from pathlib import Path

from PySide6.QtCore import QSettings

from engine.files import user_folder

CSV_SEPARATORS = {",": "Commas, with decimal points", ";": "Semicolons, with decimal commas"}

_MOST_RECENT = 8


def preferences() -> QSettings:
    return QSettings(str(user_folder() / "preferences.ini"), QSettings.Format.IniFormat)


def csv_separator() -> str:
    return ";" if preferences().value("csv") == "semicolon" else ","


def set_csv_separator(separator: str) -> None:
    preferences().setValue("csv", "semicolon" if separator == ";" else "comma")


def recent_projects() -> list[Path]:
    return [Path(line) for line in str(preferences().value("recent", "")).splitlines()]


def remember_project(path: Path, keep: bool = True) -> None:
    path = path.absolute()
    recent = [path] * keep + [other for other in recent_projects() if other != path]
    preferences().setValue("recent", "\n".join(map(str, recent[:_MOST_RECENT])))

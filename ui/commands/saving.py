"""The check that every command makes on the path given to --save."""

from pathlib import Path

from engine.errors import InputError
from engine.project.store import holds_project


def replaces_project(path: Path) -> bool:
    """Whether a project is already there. Raises `InputError` if another kind of file is."""
    try:
        if not (path.is_file() and path.stat().st_size):
            return False
    except OSError:
        return False  # saving will say what is wrong
    if not holds_project(path):
        raise InputError(f"{path} is not a project, and --save would replace it. Give a new name.")
    return True

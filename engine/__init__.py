"""All computation and file I/O. The names listed here are public and kept (docs/python.md); no others are."""

from importlib import import_module
from typing import Any

# Imported when first used, so that a command loads only what it needs.
_PUBLIC = {
    "read_sites": "readers",
    "ImportOptions": "readers",
    "Site": "project.site",
    "Breakwater": "resource.settings",
    "Settings": "project.project",
    "Project": "project.project",
    "open_project": "project.store",
    "save_project": "project.store",
    "bundled_devices": "devices.library",
    "find_device": "devices.library",
    "assess": "assessment",
    "wave_power": "waves.power",
    "InputError": "errors",
    "Cancelled": "errors",
}
__all__ = list(_PUBLIC)


def __getattr__(name: str) -> Any:
    if name not in _PUBLIC:
        raise AttributeError(f"module 'engine' has no attribute {name!r}")
    return getattr(import_module(f"engine.{_PUBLIC[name]}"), name)

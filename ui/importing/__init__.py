"""Opening wave files in the window."""

from ui.importing.flow import import_files, reimport_site

__all__ = ["import_files", "reimport_site"]

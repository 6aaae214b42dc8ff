"""What the Help menu opens. None of these windows blocks the main one."""

from ui.help.about import show_about
from ui.help.log import show_log
from ui.help.manual import show_manual

__all__ = ["show_about", "show_log", "show_manual"]

"""How long functions report, and how they are cancelled."""

from collections.abc import Callable

Progress = Callable[[float, str], None]
"""Takes the fraction done (0-1) and what is being done. It may raise `Cancelled`."""


def silent(fraction: float, message: str) -> None:
    """The default: report nowhere and never cancel."""


def part(progress: Progress, start: float, end: float) -> Progress:
    """A progress callable for a step that fills `start` to `end` of the whole."""
    return lambda fraction, message: progress(start + fraction * (end - start), message)

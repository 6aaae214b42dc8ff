"""The two exceptions that callers of the engine are meant to handle."""


class InputError(ValueError):
    """Input that cannot be used. The message is for the user: it names the file, the place and the cure."""


class Cancelled(Exception):
    """Raised by a progress callable to stop the work that called it."""

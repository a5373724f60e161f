"""The errors whose message is written for the user."""


class EnxameError(Exception):
    """Shown as one plain message, never as a traceback."""


class InputError(EnxameError, ValueError):
    """Something typed, passed or opened cannot be used. `setting` is its key, when it has one."""

    def __init__(self, message: str, setting: str | None = None) -> None:
        super().__init__(message)
        self.setting = setting


class HistoryTooLarge(InputError):
    """The run is allowed, but only unrecorded."""


class ObjectiveError(EnxameError, RuntimeError):
    """The objective or a constraint failed at a point."""

    result: object = None  # from `minimize`: the best found before it failed


class ExportError(EnxameError, OSError):
    """A file could not be written."""


class Cancelled(Exception):
    """Raised by a progress callback to stop the work that called it."""

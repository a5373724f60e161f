"""How long work reports on itself. A callback stops the work by raising `Cancelled`."""

from collections.abc import Callable

Progress = Callable[[int, int], None]  # (done, total)


def silent(done: int, total: int) -> None:
    """The callback of a caller who is not watching."""

"""How long work reports on itself. A callback stops the work by raising `Cancelled`."""

from collections.abc import Callable
from contextvars import ContextVar

Progress = Callable[[int, int], None]  # (done, total)

# Called before every evaluation of a user's function, so that a slow one can be cancelled mid-iteration.
checkpoint: ContextVar[Callable[[], None]] = ContextVar("checkpoint", default=lambda: None)


def silent(done: int, total: int) -> None:
    """The callback of a caller who is not watching."""


def time_left(done: int, total: int, elapsed: float) -> float | None:
    """Seconds, at the pace so far."""
    return elapsed * (total - done) / done if done else None

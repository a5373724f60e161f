"""How long work reports on itself. A callback stops the work by raising `Cancelled`."""

from collections import deque
from collections.abc import Callable
from contextvars import ContextVar

Progress = Callable[[int, int], None]  # (done, total)

# Called before every evaluation of a user's function, so that a slow one can be cancelled mid-iteration.
checkpoint: ContextVar[Callable[[], None]] = ContextVar("checkpoint", default=lambda: None)


def silent(done: int, total: int) -> None:
    """The callback of a caller who is not watching."""


class Pace:
    """Estimates the time left from the later half of the time so far. Work that began with its quick part, as an
    experiment does whose first method runs in lockstep, would otherwise seem almost done.
    """

    def __init__(self) -> None:
        self._seen: deque[tuple[float, int]] = deque([(0.0, 0)])

    def time_left(self, done: int, total: int, elapsed: float) -> float | None:
        """In seconds."""
        if done != self._seen[-1][1]:
            self._seen.append((elapsed, done))
        while len(self._seen) > 2 and self._seen[1][0] <= elapsed / 2:
            self._seen.popleft()
        since, before = self._seen[0]
        return (elapsed - since) * (total - done) / (done - before) if done > before else None

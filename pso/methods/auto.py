"""The method that needs no tuning: the classic move along the swarm's own axes, with restarts.

Drawing r1 and r2 per coordinate suits only valleys that run along the coordinate axes. Here they are
drawn along the principal axes of the better personal bests, which line up with whatever valley the
swarm is in. The constants were chosen on BBOB instances 11–13; see docs/benchmarks.md.
"""

import numpy as np

from pso.engine.scores import cost_of, gained, violation_of
from pso.engine.state import State
from pso.support.arrays import Array

SETTINGS = {"order": "synchronous", "w": 0.6, "c1": 1.1, "c2": 1.9}
MOST_ROTATED_DIMENSIONS = 40  # past this, too few particles to estimate the axes from

_ELITE = 0.7  # of the personal bests give the axes
_MEMORY = 0.93  # of the earlier iterations' spread is kept
_REAL_GAIN = 0.01  # of the gap between the leading and the median personal best
_COLLAPSED = 1e-12  # that gap, relative to the leading value


def swarm_size(n: int, budget: int) -> int:
    """Smaller when the budget would otherwise leave fewer than 25 iterations."""
    return min(12 + 4 * n, 120, max(budget // 25, 5), budget)


class Pilot:
    """Decides, before each iteration, the axes to draw along and whether to start again."""

    def __init__(self, state: State) -> None:
        runs, _m, n = state.x.shape
        self._spread = np.zeros((runs, n, n)) if n <= MOST_ROTATED_DIMENSIONS else None
        self._patience = 10 + 2 * n
        self._mark = state.best_score.copy()
        self._idle = np.zeros(runs, int)

    def plan(self, state: State) -> tuple[Array, Array | None]:
        """Which runs restart, and each run's axes."""
        order = state.p_score.argsort(axis=1, kind="stable")
        restarting = self._stuck(np.take_along_axis(state.p_score, order, axis=1))
        if self._spread is None:
            return restarting, None
        runs, m = order.shape
        elite = np.ascontiguousarray(state.p[np.arange(runs)[:, None], order[:, : max(2, int(m * _ELITE))]])
        offsets = elite - elite.mean(axis=1, keepdims=True)
        # Every iteration counts alike, however far the swarm has contracted.
        size = np.sqrt((offsets * offsets).sum(axis=(1, 2), keepdims=True))
        offsets /= np.where(size > 0, size, 1)
        self._spread = _MEMORY * self._spread + offsets.swapaxes(1, 2) @ offsets
        self._spread[restarting] = 0
        return restarting, np.linalg.eigh(self._spread)[1]

    def _stuck(self, ranked: Array) -> Array:
        lead, median = ranked[:, 0], ranked[:, ranked.shape[1] // 2]
        comparable = np.isfinite(cost_of(median)) & (violation_of(median) == violation_of(lead))
        gap = np.subtract(cost_of(median), cost_of(lead), out=np.zeros(len(lead)), where=comparable)
        better = gained(lead, self._mark, _REAL_GAIN * gap)
        self._idle = np.where(better, 0, self._idle + 1)
        stuck = (self._idle > self._patience) | (comparable & (gap <= _COLLAPSED * abs(cost_of(lead))))
        self._mark = np.where(stuck, np.inf, np.where(better, lead, self._mark))
        self._idle[stuck] = 0
        return stuck

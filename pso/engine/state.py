"""The arrays of a swarm, or of many swarms in lockstep."""

from dataclasses import dataclass

import numpy as np

from pso.support.arrays import Array, runs_innermost


def _own(array: Array) -> Array:
    copy = runs_innermost(array.shape, array.dtype.type)
    copy[...] = array
    return copy


@dataclass
class State:
    x: Array  # (runs, m, n)
    v: Array
    score: Array  # (runs, m)
    p: Array
    p_score: Array
    best: Array  # (runs, n): the best point ever evaluated
    best_score: Array  # (runs,)

    @classmethod
    def at(cls, x: Array, v: Array, score: Array) -> "State":
        """Every array is a copy: a personal best that aliased its position would follow it about."""
        runs, first = np.arange(len(x)), score.argmin(axis=1)
        return cls(*map(_own, (x, v, score, x, score, x[runs, first], score[runs, first])))

    def accept(self, rows: slice, x: Array, v: Array, score: Array) -> None:
        """Moves those particles, and updates their bests and the swarm's."""
        self.x[:, rows], self.v[:, rows], self.score[:, rows] = x, v, score
        p_score = self.p_score[:, rows]
        improved = score < p_score
        np.copyto(self.p[:, rows], x, where=improved[..., None])
        np.minimum(p_score, score, out=p_score)
        self.offer(x, score)

    def offer(self, x: Array, score: Array) -> None:
        """Takes the first of the best of these points as the swarm's best, where it beats it."""
        # The last branch is the general one; the others spare the two hottest loops most of its cost.
        if len(score) == 1:
            if score[0, first := score.argmin()] < self.best_score[0]:
                self.best[0], self.best_score[0] = x[0, first], score[0, first]
        elif score.shape[1] == 1:
            (runs,) = (score[:, 0] < self.best_score).nonzero()
            self.best[runs], self.best_score[runs] = x[runs, 0], score[runs, 0]
        else:
            runs = np.flatnonzero(score.min(axis=1) < self.best_score)
            firsts = score[runs].argmin(axis=1)
            self.best[runs], self.best_score[runs] = x[runs, firsts], score[runs, firsts]

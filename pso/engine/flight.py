"""One iteration: every particle finds its guide, moves, meets the walls and is evaluated."""

import numpy as np

from pso.engine import neighbourhoods
from pso.engine.draws import unpack
from pso.engine.repair import repair
from pso.engine.rules import Rules
from pso.engine.scores import score
from pso.engine.start import scatter
from pso.engine.state import State
from pso.engine.walls import confine
from pso.methods.auto import Pilot
from pso.support.arrays import Array, any_true

_LEAST_LOOKAHEAD = 128  # particles


class Iteration:
    """The move into iteration t, with that iteration's draws."""

    def __init__(self, rules: Rules, state: State, t: int, block: Array, pilot: Pilot | None = None) -> None:
        self.rules, self.state, self.block = rules, state, block
        self.draws = unpack(rules, block)
        self.moved = bytearray(rules.m)
        self.restarting: Array | None
        self.restarting, axes = pilot.plan(state) if pilot else (None, None)
        self.any_restart = self.restarting is not None and any_true(self.restarting)
        self.coefficients = rules.coefficients(t, axes)
        self.neighbours = neighbourhoods.table(rules.swarm, self.draws.links)

    def _candidates(self) -> tuple[Array, Array]:
        """The points that can lead, and their scores."""
        state = self.state
        return (state.x, state.score) if self.rules.swarm.leader == "current" else (state.p, state.p_score)

    def guides(self, rows: slice) -> Array:
        """g, as those particles see it now."""
        if self.rules.follows_best:
            return self.state.best[:, None]
        points, scores = self._candidates()
        neighbours = None if self.neighbours is None else self.neighbours[:, rows]
        return points[np.arange(len(points))[:, None], neighbourhoods.best_neighbour(scores, neighbours)]

    def fly(self, rows: slice, guides: Array) -> tuple[Array, Array]:
        """The new x and v by the method's equation alone."""
        state, draws = self.state, self.draws
        return self.rules.move.apply(
            state.x[:, rows],
            state.v[:, rows],
            state.p[:, rows],
            guides,
            draws.r1[:, rows],
            draws.r2[:, rows],
            self.coefficients,
        )

    def land(self, rows: slice, x: Array, v: Array) -> Array:
        """Corrects x and v in place, and scores the result."""
        rules, spare = self.rules, self.draws.spare[:, rows]
        confine(rules.wall, x, v, rules.lower, rules.upper, spare)
        if self.any_restart:
            x[self.restarting], v[self.restarting] = scatter(rules.problem, spare[self.restarting]), 0
        if rules.repairs:
            repair(rules.problem, x)
        return score(rules.problem, x)

    def accept(self, rows: slice, x: Array, v: Array, scores: Array) -> None:
        if self.any_restart:  # a restarted particle forgets its best
            self.state.p[self.restarting, rows] = x[self.restarting]
            self.state.p_score[self.restarting, rows] = np.inf
        self.state.accept(rows, x, v, scores)
        self.moved[rows] = b"\1" * scores.shape[1]

    def run(self, seen: Array | None = None) -> None:
        """Moves every particle that has not moved. `seen` (runs, m, n) receives the guide that each followed.

        Sequential order goes one particle at a time, unless the objective is cheap and there is a single
        run. Then it moves many at once and keeps the moves that an earlier one cannot have influenced:
        the same numbers, in far fewer array operations.
        """
        rules = self.rules
        speculate = rules.looks_ahead and len(self.block) == 1
        width = 1 if rules.sequential and not speculate else rules.m
        rows = slice(0, 0)
        while (first := self.moved.find(0, rows.stop)) >= 0:
            end = min(first + width, rules.m)
            moved_by_hand = self.moved.find(1, first, end)
            rows = slice(first, end if moved_by_hand < 0 else moved_by_hand)
            guides = self.guides(rows)
            x, v = self.fly(rows, guides)
            scores = self.land(rows, x, v)
            if speculate and (kept := self._uninfluenced(rows, scores[0])) < scores.shape[1]:
                rows, width = slice(first, first + kept), max(2 * kept, _LEAST_LOOKAHEAD)
                guides, x, v, scores = guides[:, :kept], x[:, :kept], v[:, :kept], scores[:, :kept]
            elif speculate:
                width *= 2
            if seen is not None:
                seen[:, rows] = guides
            self.accept(rows, x, v, scores)

    def _uninfluenced(self, rows: slice, scores: Array) -> int:
        """How many of these moves, from the first, followed the guide that they would have one by one."""
        state, count = self.state, len(scores)
        if self.rules.follows_best:
            changes = scores < state.best_score[0]
        elif self.neighbours is None:  # the current leader: overtaken, or moving itself
            leader = state.score[0].argmin()
            changes = (scores <= state.score[0, leader]) | (np.arange(rows.start, rows.stop) == leader)
        else:
            news = np.zeros(self.rules.m, bool)
            news[rows] = self.rules.swarm.leader == "current" or scores < state.p_score[0, rows]
            heard = self.neighbours[0, rows]
            stale = (news[heard] & (heard < heard[:, :1])).any(axis=1)
            return int(stale.argmax()) or count
        first = changes.argmax()
        return int(first) + 1 if changes[first] else count

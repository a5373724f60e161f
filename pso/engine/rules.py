"""A scenario's settings, resolved into what the hot loop needs."""

from typing import Any

import numpy as np

from pso.engine.moves import MOVES, Coefficients
from pso.engine.walls import WALLS
from pso.methods import auto
from pso.scenario import Scenario
from pso.support.arrays import Array


def _ends(pairs: Any) -> tuple[Array, Array]:
    """Lower and upper ends; 0-d where all dimensions agree, which numpy handles fastest."""
    table = np.array(pairs, float)
    if (table == table[0]).all():
        return table[0, 0, ...], table[0, 1, ...]
    return table[:, 0], table[:, 1]


def _scheduled(start: float, end: float | None, done: float) -> float:
    return start if end is None else start * (1 - done) + end * done


class Rules:
    def __init__(self, scenario: Scenario) -> None:
        given = scenario.swarm
        self.auto = given.method == "auto"
        unused = {name: value for name in given.declared() if (value := given.effective(name)) != getattr(given, name)}
        changes = unused | (auto.SETTINGS if self.auto else {})
        swarm = given.but(**changes) if changes else given
        self.problem, self.swarm, self.stop = scenario.problem, swarm, scenario.stop
        self.m, self.n, self.k = swarm.particles, self.problem.n, swarm.iterations
        self.lower, self.upper = _ends(np.column_stack([self.problem.lower, self.problem.upper]))
        self.limit = _ends(swarm.velocity_limit) if swarm.velocity_limit else None
        self.move, self.wall = MOVES[swarm.method], WALLS[swarm.wall]
        self.sequential = swarm.order == "sequential"
        self.looks_ahead = self.sequential and self.problem.cheap
        self.repairs = bool(self.problem.integers or self.problem.conditions)
        self.per_particle = swarm.draws == "particle"
        self.random_links = swarm.neighbours if swarm.neighbourhood == "random" else 0
        planes = 3 if self.auto or swarm.wall == "random" else 2
        self.block_size = self.m * (planes * self.n + self.random_links)  # numbers that one iteration draws
        self.follows_best = swarm.leader == "best-ever" and swarm.neighbourhood == "global" and not self.auto
        budget = self.stop.evaluations
        self.most_iterations = self.k if budget is None else min(self.k, budget // self.m - 1)
        self._constant: Coefficients | None = None
        if swarm.w_end is swarm.c1_end is swarm.c2_end is None:
            self._constant = self.coefficients(1)

    def coefficients(self, t: int, axes: Array | None = None) -> Coefficients:
        """For the move into iteration t. A schedule starts at the first move and ends at the k-th."""
        if self._constant and axes is None:
            return self._constant
        s = self.swarm
        done = min((t - 1) / (self.k - 1), 1) if self.k > 1 else 0
        w, c1, c2 = _scheduled(s.w, s.w_end, done), _scheduled(s.c1, s.c1_end, done), _scheduled(s.c2, s.c2_end, done)
        return Coefficients(w, c1, c2, s.dt, s.stiffness, self.limit, axes)

"""A scenario's settings, resolved into what the hot loop needs."""

from typing import Any

import numpy as np

from pso.arrays import Array
from pso.engine import auto
from pso.engine.moves import MOVES, Coefficients
from pso.engine.walls import WALLS
from pso.scenario import Scenario
from pso.swarm_settings import Swarm


def _ends(pairs: Any) -> tuple[Array, Array]:
    """Lower and upper ends; scalars where all dimensions agree, which numpy handles fastest."""
    table = np.array(pairs, float)
    if (table == table[0]).all():
        return table[0, 0], table[0, 1]
    return table[:, 0], table[:, 1]


class Rules:
    def __init__(self, scenario: Scenario) -> None:
        given = scenario.swarm
        swarm = Swarm.from_values({name: given.effective(name) for name in given.declared()})
        self.auto = swarm.method == "auto"
        if self.auto:
            swarm = swarm.but(**auto.SETTINGS)
        self.problem, self.swarm, self.stop = scenario.problem, swarm, scenario.stop
        self.m, self.n, self.k = swarm.particles, self.problem.n, swarm.iterations
        self.lower, self.upper = _ends(np.column_stack([self.problem.lower, self.problem.upper]))
        self.limit = _ends(swarm.velocity_limit) if swarm.velocity_limit else None
        self.move, self.wall = MOVES[swarm.method], WALLS[swarm.wall]
        self.sequential = swarm.order == "sequential"
        self.per_particle = swarm.draws == "particle"
        self.needs_spare = self.auto or swarm.wall == "random"
        self.random_links = swarm.neighbours if swarm.neighbourhood == "random" else 0
        self.follows_best = swarm.leader == "best-ever" and swarm.neighbourhood == "global" and not self.auto

    @property
    def most_iterations(self) -> int:
        budget = self.stop.evaluations
        return self.k if budget is None else min(self.k, budget // self.m - 1)

    def coefficients(self, t: int, axes: Array | None = None) -> Coefficients:
        """For the move into iteration t. A schedule starts at the first move and ends at the k-th."""
        swarm = self.swarm
        done = min((t - 1) / (self.k - 1), 1) if self.k > 1 else 0

        def scheduled(start: float, end: float | None) -> float:
            return start if end is None else start * (1 - done) + end * done

        return Coefficients(
            scheduled(swarm.w, swarm.w_end),
            scheduled(swarm.c1, swarm.c1_end),
            scheduled(swarm.c2, swarm.c2_end),
            swarm.dt,
            swarm.stiffness,
            self.limit,
            axes,
        )

"""The textbook's names (Xmin, Vmax, c1, k, m …) for a scenario's settings, in both directions."""

from typing import Any

import numpy as np

from pso.problems.problem import Problem, objective_settings
from pso.scenario import Scenario
from pso.settings.section import Section
from pso.settings.swarm import Swarm
from pso.support.i18n import _


def _pairs(ends: tuple[Any, Any], section: type[Section], name: str) -> list[tuple[Any, Any]]:
    low, high = (np.atleast_1d(np.array(end, dtype=object)).tolist() for end in ends)
    count = max(len(low), len(high))
    if not {len(low), len(high)} <= {1, count}:
        raise section.blame(name, _("The minima and the maxima differ in number."))
    return list(zip(low * (count // len(low)), high * (count // len(high)), strict=True))


def scenario_from_arguments(
    bounds: tuple[Any, Any], limit: tuple[Any, Any], objective: Any, settings: dict[str, Any]
) -> Scenario:
    base: dict[str, Any] = {"bounds": _pairs(bounds, Problem, "bounds")}
    if any(end is not None for end in limit):
        base |= {"velocity_limit": _pairs(limit, Swarm, "velocity_limit"), "initial_velocity": "limits"}
    source = objective_settings(objective, settings.get("vectorized", False))
    return Scenario.from_settings(base | source | settings)


def _end(pairs: tuple[tuple[float, float], ...] | None, side: int) -> Any:
    if pairs is None:
        return None
    return pairs[0][side] if len(pairs) == 1 else np.array([pair[side] for pair in pairs])


class Parameters:
    """Read-only: a scenario is validated once, so other values need another swarm."""

    scenario: Scenario

    @property
    def Xmin(self) -> Any:
        return _end(self.scenario.problem.bounds, 0)

    @property
    def Xmax(self) -> Any:
        return _end(self.scenario.problem.bounds, 1)

    @property
    def Vmin(self) -> Any:
        return _end(self.scenario.swarm.velocity_limit, 0)

    @property
    def Vmax(self) -> Any:
        return _end(self.scenario.swarm.velocity_limit, 1)

    @property
    def c1(self) -> float:
        return self.scenario.swarm.c1

    @property
    def c2(self) -> float:
        return self.scenario.swarm.c2

    @property
    def w(self) -> float:
        return self.scenario.swarm.w

    @property
    def k(self) -> int:
        return self.scenario.swarm.iterations

    @property
    def m(self) -> int:
        return self.scenario.swarm.particles

    @property
    def n(self) -> int:
        return self.scenario.problem.n

    @property
    def seed(self) -> int:
        return self.scenario.seed or 0

    @property
    def objective(self) -> Any:
        problem = self.scenario.problem
        return problem.code.function if problem.code else problem.function or problem.formula

"""One change in a form often implies others. A file says everything; a form should not have to."""

import contextlib
from collections.abc import Mapping
from typing import Any, TypeGuard

from pso.errors import InputError
from pso.examples import example_name, varied
from pso.methods import METHODS
from pso.problems.catalogue import CATALOGUE
from pso.problems.definition import SOURCES
from pso.problems.formula import Formula
from pso.scenario import SETTINGS, Scenario

# Whole iterations at once, as a statement is evaluated, and enough of them for a design problem.
_FOR_A_STATEMENT = {"swarm.particles": 40, "swarm.iterations": 200, "swarm.order": "synchronous"}


def variables_for(formula: str, n: int) -> int:
    """How many variables a typed formula has, where there were n."""
    with contextlib.suppress(InputError):
        parsed = Formula(formula)
        return max(parsed.dimensions, n, 2) if parsed.scalable else parsed.dimensions
    return n


def _implied(scenario: Scenario, changes: Mapping[str, Any]) -> dict[str, Any]:
    problem, swarm = scenario.problem, scenario.swarm
    implied: dict[str, Any] = {}
    if name := changes.get("problem.function"):
        entry = CATALOGUE[name]
        n = entry.dimensions or max(problem.n, entry.fewest, 1 if problem.entry and not problem.entry.dimensions else 2)
        implied |= {"problem.bounds": None, "problem.goal": None, "problem.dimensions": n}
        implied |= {"problem.constraints": (), "problem.integers": ()}
    elif problem.model and (changes.get("problem.formula") or changes.get("problem.python")):
        implied["problem.bounds"] = problem.domain.tolist()
    if problem.entry and any(changes.get(f"problem.{source}") for source in SOURCES):
        # A limit that suited one domain could cripple the swarm on another.
        implied |= {"swarm.velocity_limit": None, "swarm.initial_velocity": "zero"}
    limit = changes.get("swarm.velocity_limit", swarm.velocity_limit)
    if SETTINGS["swarm.velocity_limit"].read(limit) is None and swarm.initial_velocity == "limits":
        implied["swarm.initial_velocity"] = "zero"
    if changes.get("swarm.method", swarm.method) != swarm.method:
        # What the last method brought with it leaves with it, unless the user has changed that or the next needs it.
        brought, usual = swarm.algorithm.preferred({}), {name: each.default for name, each in swarm.declared().items()}
        leaving = {name: usual[name] for name, value in brought.items() if getattr(swarm, name) == value}
        needed = METHODS[SETTINGS["swarm.method"].read(changes["swarm.method"])].preferred(swarm.values() | leaving)
        implied |= {f"swarm.{name}": value for name, value in (leaving | needed).items()}
    if rows := SETTINGS["swarm.positions"].read(changes.get("swarm.positions")):
        implied["swarm.particles"] = len(rows)
    return implied


def edited(scenario: Scenario, changes: Mapping[str, Any]) -> Scenario:
    return varied(scenario, _implied(scenario, changes) | dict(changes))


def has_own_swarm(scenario: Scenario | None) -> TypeGuard[Scenario]:
    """Whether its swarm is worth keeping for a statement. One that was tuned for a test function's lesson is not."""
    if scenario is None or not scenario.swarm.algorithm.searches:
        return False
    return scenario.problem.statement is not None or not example_name(scenario)


def stating(scenario: Scenario | None, changes: Mapping[str, Any]) -> Scenario:
    """With a statement as its problem."""
    if not has_own_swarm(scenario):
        return Scenario.from_settings(_FOR_A_STATEMENT | dict(changes))
    stated = edited(scenario, changes)
    return scenario if (stated.problem, stated.swarm) == (scenario.problem, scenario.swarm) else stated

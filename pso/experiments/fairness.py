"""What makes a comparison of methods fair, and which experiments get that without asking."""

from collections.abc import Sequence
from dataclasses import replace

from pso.experiments.groups import Group
from pso.experiments.sweeps import FUNCTION, LIMIT, METHOD, Sweep
from pso.scenario import SETTINGS, Scenario

_FORMAT_1_METHODS = {"classic", "spring", "constriction", "auto"}
_FORMAT_1_NAMES = {
    "": "title description seed",
    "problem.": "function formula python vectorized goal dimensions bounds constraints equality_tolerance integers",
    "swarm.": "method particles iterations w w_end c1 c2 stiffness c1_end c2_end dt velocity_limit order leader draws "
    "neighbourhood neighbours wall initial_positions initial_velocity positions velocities",
    "stop.": "target stall stall_tolerance evaluations seconds",
}
_LATER_KEYS = SETTINGS.keys() - {prefix + name for prefix, names in _FORMAT_1_NAMES.items() for name in names.split()}


def ran_in_format_1(scenarios: Sequence[Scenario], sweep: Sweep) -> bool:
    """Whether release 1.0 could run it. Such an experiment keeps its seeds and budgets unless it says otherwise."""
    swept = dict(sweep)
    methods = swept.get(METHOD) or [scenario.swarm.method for scenario in scenarios]
    return (
        len(swept) <= (2 if len(scenarios) == 1 else 0)
        and _FORMAT_1_METHODS.issuperset(methods)
        and not swept.keys() & {FUNCTION, LIMIT, *_LATER_KEYS}
        and not any(None in values for values in swept.values())
        and all(scenario[key] == SETTINGS[key].default for scenario in scenarios for key in _LATER_KEYS)
    )


def several_methods(scenarios: Sequence[Scenario], sweep: Sweep) -> bool:
    return len(dict(sweep).get(METHOD) or {scenario.describe(METHOD) for scenario in scenarios}) > 1


def budget(scenario: Scenario) -> int:
    """m·(k + 1), what a classic swarm spends, unless its evaluation limit is lower."""
    usual = scenario.swarm.particles * (scenario.swarm.iterations + 1)
    return min(usual, scenario.stop.evaluations or usual)


def with_equal_budgets(groups: Sequence[Group]) -> list[Group]:
    """Rivals, the groups that differ only in their method or in the scenario that they come from, get the smallest
    of their budgets. A swept swarm size or iteration count still makes the difference that it was swept for.
    """
    smallest: dict[object, int] = {}
    sizes = ("swarm.particles", "swarm.iterations", "stop.evaluations")
    contests = [(group.problem, *map(group.levels.get, sizes)) for group in groups]
    for contest, group in zip(contests, groups, strict=True):
        smallest[contest] = min(budget(group.scenario), smallest.get(contest) or budget(group.scenario))
    return [
        replace(group, scenario=_limited(group.scenario, smallest[contest]))
        for contest, group in zip(contests, groups, strict=True)
    ]


def _limited(scenario: Scenario, evaluations: int) -> Scenario:
    """With no more iterations than it can pay for, so that a falling inertia still reaches its final value."""
    changes = {"stop.evaluations": evaluations}
    if evaluations < budget(scenario):
        changes["swarm.iterations"] = max(evaluations // scenario.swarm.particles - 1, 0)
    return scenario.changed(changes)

"""One call for someone who only wants the answer."""

import dataclasses
from collections.abc import Callable
from concurrent.futures.process import BrokenProcessPool
from typing import Any

import numpy as np

from pso.engine.auto import swarm_size
from pso.enxame import Enxame
from pso.errors import ObjectiveError
from pso.problems.problem import Problem, objective_settings
from pso.result import Result
from pso.scenario import SETTINGS, Scenario
from pso.support.i18n import _
from pso.support.workers import WORKER_DIED, Workers, executor_for

EVALUATIONS_PER_DIMENSION = 2000

Callback = Callable[[Result], bool | None]


def minimize(
    fun: Any,
    bounds: Any,
    seed: int | None = None,
    max_evaluations: int | None = None,
    vectorized: bool = False,
    constraints: Any = (),
    integrality: Any = None,
    callback: Callback | None = None,
    workers: Workers = 1,
) -> Result:
    """Finds the lowest value of `fun` within `bounds`, with the auto method.

    fun: f(x) -> float, a formula or a catalogue name. If `vectorized`, f maps (m, n) to (m,).
    bounds: one (min, max) for each variable.
    max_evaluations: never exceeded; 2000 for each variable by default.
    constraints: texts such as "x + y <= 2", functions g(x) <= 0, or SciPy's {"type", "fun"} dicts.
    integrality: True for each variable that takes whole values.
    callback: gets the result so far after every iteration, and returns True to stop.
    workers: a number of processes, or an Executor, for the evaluations of a Python function.
    """
    scenario = _scenario("minimize", fun, bounds, seed, max_evaluations, vectorized, constraints, integrality)
    return _solve(scenario, callback, workers)


def maximize(
    fun: Any,
    bounds: Any,
    seed: int | None = None,
    max_evaluations: int | None = None,
    vectorized: bool = False,
    constraints: Any = (),
    integrality: Any = None,
    callback: Callback | None = None,
    workers: Workers = 1,
) -> Result:
    """As `minimize`, for the highest value."""
    scenario = _scenario("maximize", fun, bounds, seed, max_evaluations, vectorized, constraints, integrality)
    return _solve(scenario, callback, workers)


def _scenario(
    goal: str,
    fun: Any,
    bounds: Any,
    seed: int | None,
    budget: int | None,
    vectorized: bool,
    constraints: Any,
    integrality: Any,
) -> Scenario:
    if hasattr(bounds, "lb"):  # scipy.optimize.Bounds
        bounds = np.column_stack(np.broadcast_arrays(bounds.lb, bounds.ub))
    problem = Problem(
        **objective_settings(fun, vectorized),
        goal=goal,
        bounds=bounds,
        constraints=[constraints] if isinstance(constraints, str) else constraints,
    )
    if integrality is not None:
        if np.size(integrality) not in (1, problem.n):
            raise Problem.blame("integers", _("Give True or False for each of the {n} variables.").format(n=problem.n))
        problem = problem.but(integers=np.flatnonzero(np.broadcast_to(integrality, problem.n)) + 1)
    budget = SETTINGS["stop.evaluations"].read(budget) or EVALUATIONS_PER_DIMENSION * problem.n
    return Scenario(problem).changed(auto_settings(problem.n, budget) | {"evaluations": budget, "seed": seed})


def auto_settings(n: int, budget: int) -> dict[str, Any]:
    """The auto method, sized to spend `budget` evaluations."""
    m = swarm_size(n, budget)
    return {"method": "auto", "particles": m, "iterations": min(budget // m - 1, 1_000_000)}


def _solve(scenario: Scenario, callback: Callback | None, workers: Workers) -> Result:
    code = scenario.problem.code
    with executor_for(workers, code) as executor:
        if executor and code:
            scenario = scenario.changed({"code": dataclasses.replace(code, map=executor.map)})
        swarm = None
        try:
            swarm = Enxame.from_scenario(scenario, record=False)
            while not swarm.finished:
                swarm.step()
                if callback and callback(swarm.result):
                    result = swarm.result
                    return dataclasses.replace(result, reason="callback") if result.success else result
        except ObjectiveError as error:
            error.result = swarm.result if swarm else None
            raise
        except BrokenProcessPool as error:
            raise ObjectiveError(_(WORKER_DIED)) from error
    return swarm.result

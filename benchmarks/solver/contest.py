"""One task for several solvers, each judged by the best feasible point that it evaluated within the budget."""

import argparse
import contextlib
import math
import warnings
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np
from scipy.optimize import NonlinearConstraint, differential_evolution

from pso import minimize

EQUALITY_TOLERANCE = 1e-4  # CEC 2006's


class _Over(BaseException):
    """No solver takes this for a failure of the function."""


@dataclass
class Task:
    function: Callable[[np.ndarray], float]
    bounds: Sequence[tuple[float, float]]
    budget: int
    enough: float  # a value at which the run ends, since nothing better would add to its score
    limits: Callable[[np.ndarray], Sequence[float]] | None = None  # the equalities = 0, then the rest ≤ 0
    equalities: int = 0
    whole: Sequence[bool] | None = None
    best: float = math.inf
    spent: int = 0

    def __call__(self, x: np.ndarray) -> float:
        value = self.function(x)
        self.spent += 1
        if value < self.best and (self.limits is None or np.all(self.excesses(x) <= 0)):
            self.best = value
        if self.spent == self.budget or self.best <= self.enough:
            raise _Over
        return value

    def excesses(self, x: np.ndarray) -> np.ndarray:
        values = np.array(self.limits(x), float)
        values[: self.equalities] = abs(values[: self.equalities]) - EQUALITY_TOLERANCE
        return values

    def best_by(self, solver: "Solver", seed: int) -> float:
        self.best, self.spent = math.inf, 0
        with contextlib.suppress(_Over), warnings.catch_warnings(action="ignore"):
            solver(self, seed)
        return self.best


Solver = Callable[[Task, int], object]


def enxame(task: Task, seed: int, method: str | None = None) -> None:
    constraints = []
    if task.limits:
        is_equality = np.arange(len(task.limits(np.mean(task.bounds, axis=1)))) < task.equalities
        constraints = [NonlinearConstraint(task.limits, np.where(is_equality, 0, -np.inf), 0)]
    minimize(task, task.bounds, seed, task.budget, constraints=constraints, integrality=task.whole, method=method)


def scipy_de(task: Task, seed: int) -> None:
    constraints = [NonlinearConstraint(task.excesses, -np.inf, 0)] if task.limits else []
    generations = task.budget // (15 * len(task.bounds)) - 1
    options = {"maxiter": generations, "tol": 0, "polish": False, "constraints": constraints, "integrality": task.whole}
    differential_evolution(task, task.bounds, seed=seed, **options)


def cma_es(task: Task, seed: int) -> None:
    """Restarts with a doubled population, in a unit cube; constraints go through its augmented Lagrangian."""
    import cma

    rng, (lower, upper) = np.random.default_rng(seed), np.array(task.bounds, float).T

    def point(u: np.ndarray) -> np.ndarray:
        x = lower + np.asarray(u) * (upper - lower)
        return x if task.whole is None else np.where(task.whole, x.round(), x)

    size = 4 + int(3 * math.log(len(lower)))
    while True:
        options = {"bounds": [0, 1], "popsize": size, "seed": rng.integers(1, 2**31), "verbose": -9}
        start, cost = rng.uniform(0.1, 0.9, len(lower)), lambda u: task(point(u))
        if task.limits:
            cma.fmin_con2(cost, start, 0.2, lambda u: list(task.excesses(point(u))), options=options)
        else:
            cma.fmin2(cost, start, 0.2, options)
        size *= 2


SOLVERS: dict[str, Solver] = {
    "hybrid": enxame,
    "auto": partial(enxame, method="auto"),
    "scipy-de": scipy_de,
    "cma-es": cma_es,
}


def command_line(description: str | None, folder: bool = False) -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=description)
    if folder:
        parser.add_argument("folder")
    parser.add_argument("first", nargs="?", type=int, default=1, help="the first seed or instance")
    parser.add_argument("--solvers", nargs="+", choices=SOLVERS, default=list(SOLVERS))
    return parser.parse_args()

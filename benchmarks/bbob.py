"""How good `minimize` is without settings: python -m benchmarks.bbob [FIRST_INSTANCE]

The 24 BBOB functions in 2, 5 and 10 dimensions, three instances each, 2000·n evaluations. The score
is the share of the 51 targets 10², 10^1.8, … 10⁻⁸ above the optimum that are reached.
"""

import sys
from collections.abc import Callable

import ioh
import numpy as np
from scipy.optimize import differential_evolution

from pso import minimize

TARGETS = np.logspace(2, -8, 51)
DIMENSIONS = (2, 5, 10)

Solver = Callable[[ioh.problem.RealSingleObjective, int, int], object]


def enxame(problem: ioh.problem.RealSingleObjective, n: int, seed: int) -> object:
    return minimize(problem, [(-5, 5)] * n, seed=seed, max_evaluations=2000 * n, vectorized=True)


def scipy_de(problem: ioh.problem.RealSingleObjective, n: int, seed: int) -> object:
    return differential_evolution(problem, [(-5, 5)] * n, maxiter=2000 // 15 - 1, tol=0, polish=False, seed=seed)


def scores(solver: Solver, instances: range) -> np.ndarray:
    """By dimension, function and instance."""
    found = np.empty((len(DIMENSIONS), 24, len(instances)))
    for row, function, column in np.ndindex(found.shape):
        n, instance = DIMENSIONS[row], instances[column]
        problem = ioh.get_problem(function + 1, instance, n)
        solver(problem, n, 1000 * instance + function)
        if problem.state.evaluations > 2000 * n:
            raise RuntimeError("over budget")
        found[row, function, column] = np.mean(problem.state.current_best.y - problem.optimum.y <= TARGETS)
    return found


if __name__ == "__main__":
    first = int(sys.argv[1]) if sys.argv[1:] else 1
    for solver in (enxame, scipy_de):
        found = scores(solver, range(first, first + 3))
        by_dimension = ", ".join(f"n={n}: {share:.3f}" for n, share in zip(DIMENSIONS, found.mean((1, 2)), strict=True))
        print(f"{solver.__name__:9} instances {first}–{first + 2}: {found.mean():.3f} ({by_dimension})")

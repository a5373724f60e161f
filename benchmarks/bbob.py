"""How good `minimize` is without settings: python -m benchmarks.bbob [FIRST_INSTANCE]

The 24 BBOB functions in 2, 5 and 10 dimensions, three instances each, 2000·n evaluations. The score
is the share of the 51 targets 10², 10^1.8, … 10⁻⁸ above the optimum that are reached.
"""

import ioh
import numpy as np

from benchmarks.solver.contest import SOLVERS, Solver, Task, command_line

TARGETS = np.logspace(2, -8, 51)
DIMENSIONS = (2, 5, 10)


def score(solver: Solver, function: int, instance: int, n: int) -> float:
    problem = ioh.get_problem(function + 1, instance, n)
    task = Task(problem, [(-5, 5)] * n, 2000 * n, problem.optimum.y + TARGETS[-1] / 2)
    return float(np.mean(task.best_by(solver, 1000 * instance + function) - problem.optimum.y <= TARGETS))


def main() -> None:
    given = command_line(__doc__)
    instances = range(given.first, given.first + 3)
    for name in given.solvers:
        runs = [(function, instance, n) for n in DIMENSIONS for function in range(24) for instance in instances]
        found = np.reshape([score(SOLVERS[name], *run) for run in runs], (len(DIMENSIONS), -1))
        by_dimension = ", ".join(f"n={n}: {share:.3f}" for n, share in zip(DIMENSIONS, found.mean(1), strict=True))
        print(f"{name:9} instances {instances[0]}–{instances[-1]}: {found.mean():.3f} ({by_dimension})", flush=True)


if __name__ == "__main__":
    main()

"""Constrained problems: python -m benchmarks.solver.cec2006 [FIRST_SEED]

CEC 2006 from pygmo, without g20 and g22, for which hardly any solver finds a feasible point. Two seeds each and 30,000
evaluations; a run counts if it comes within 0.1 % of the best known value.
"""

import pygmo

from benchmarks.solver.contest import SOLVERS, Task, command_line

NUMBERS = [number for number in range(1, 25) if number not in (20, 22)]


def task_for(number: int) -> Task:
    source = pygmo.cec2006(number)
    problem = pygmo.problem(source)
    known = problem.fitness(source.best_known())[0]
    bounds = list(zip(*problem.get_bounds(), strict=True))
    objective, limits = lambda x: problem.fitness(x)[0], lambda x: problem.fitness(x)[1:]
    return Task(objective, bounds, 30_000, known + 1e-3 * abs(known), limits, problem.get_nec())


def main() -> None:
    given = command_line(__doc__)
    runs = [(number, task_for(number), seed) for number in NUMBERS for seed in (given.first, given.first + 1)]
    for name in given.solvers:
        missed = [f"g{number:02}" for number, task, seed in runs if task.best_by(SOLVERS[name], seed) > task.enough]
        print(f"{name:9} {len(runs) - len(missed)} of {len(runs)}; missed {' '.join(missed)}", flush=True)


if __name__ == "__main__":
    main()

"""One run and a thousand runs of ackley-3d, beside pyswarms and pygmo."""

import tracemalloc

import pygmo

from benchmarks.common import pyswarms_ackley, race, report
from pso import Enxame, experiment

RUNS = 1000


def pygmo_runs() -> None:
    """Its Ackley has the domain [−15, 30]; variant 1 is the classic move with inertia, and the swarm is global."""
    problem = pygmo.problem(pygmo.ackley(3))
    for seed in range(RUNS):
        method = pygmo.pso(100, omega=0.7, eta1=1.5, eta2=2, max_vel=0.25, variant=1, neighb_type=1, seed=seed)
        pygmo.algorithm(method).evolve(pygmo.population(problem, 100, seed=seed))


def peak_memory(runs: int) -> int:
    tracemalloc.start()
    experiment("ackley-3d", runs, seed=1)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def main() -> None:
    peer = pyswarms_ackley()
    ours, theirs = race(lambda: Enxame(-2, 2, -1, 1, 1.5, 2, 100, 100, 3, 0.7).PSO(), peer, rounds=101)
    report("one run: time / pyswarms'", ours / theirs, f"{ours * 1e3:.1f} ms, {theirs * 1e3:.1f} ms", at_most=1)
    ours, compiled = race(lambda: experiment("ackley-3d", RUNS, seed=1), pygmo_runs, rounds=15)
    (looped,) = race(lambda: [peer() for _run in range(RUNS)], rounds=1)
    report("1000 runs: a loop over pyswarms / ours", looped / ours, f"{looped:.2f} s, {ours:.2f} s", at_least=6)
    report("1000 runs: time / pygmo's", ours / compiled, f"{ours:.2f} s, {compiled:.2f} s", at_most=1.25)
    (tenfold,) = race(lambda: experiment("ackley-3d", 10 * RUNS, seed=1), rounds=1)
    report("10,000 runs: time / that of 1000", tenfold / ours, f"{tenfold:.1f} s", at_most=11)
    few, many = peak_memory(RUNS), peak_memory(10 * RUNS)
    report(
        "10,000 runs: peak memory / that of 1000", many / few, f"{many / 1e6:.1f} MB, {few / 1e6:.1f} MB", at_most=1.25
    )


if __name__ == "__main__":
    main()

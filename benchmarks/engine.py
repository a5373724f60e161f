"""One run, a thousand runs and a course's study, beside pyswarms, pygmo and turboswarm."""

import tracemalloc
from collections.abc import Callable

import pygmo
import turboswarm

from benchmarks.common import pyswarms_ackley, race, report
from pso import Enxame, Scenario, experiment

RUNS = 1000
STUDY = {"function": "rastrigin", "dimensions": 30, "particles": 30, "iterations": 1000, "w": 0.7, "c1": 1.5, "c2": 2}


def pygmo_runs(problem: object, runs: int, m: int, k: int, max_vel: float) -> Callable[[], None]:
    """Variant 1 is the classic move with inertia, and the swarm is global. Its Ackley has the domain [−15, 30]."""

    def run() -> None:
        for seed in range(runs):
            method = pygmo.pso(k, omega=0.7, eta1=1.5, eta2=2, max_vel=max_vel, variant=1, neighb_type=1, seed=seed)
            pygmo.algorithm(method).evolve(pygmo.population(pygmo.problem(problem), m, seed=seed))

    return run


def one_run() -> object:
    return Enxame(-2, 2, -1, 1, 1.5, 2, 100, 100, 3, 0.7).PSO()


def turboswarm_run() -> object:
    """With its own Ackley, which is Rust too, and with its history kept."""
    return turboswarm.minimize("ackley", [(-2, 2)] * 3, n_particles=100, max_iter=100, w=0.7, c1=1.5, c2=2, v_max=1)


def peak_memory(runs: int) -> int:
    tracemalloc.start()
    experiment("ackley-3d", runs, seed=1)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def main() -> None:
    peer = pyswarms_ackley()
    ours, theirs, rust = race(one_run, peer, turboswarm_run, rounds=101)
    report("one run: time / pyswarms'", ours / theirs, f"{ours * 1e3:.1f} ms, {theirs * 1e3:.1f} ms", at_most=1)
    report("one run: time / turboswarm's", ours / rust, f"{ours * 1e3:.1f} ms, {rust * 1e3:.1f} ms", at_most=1)
    study = Scenario.from_settings(STUDY)
    ours, compiled = race(
        lambda: experiment(study, 30, seed=1), pygmo_runs(pygmo.rastrigin(30), 30, 30, 1000, 1), rounds=7
    )
    report(
        "30 runs of Rastrigin, n = 30: time / pygmo's", ours / compiled, f"{ours:.2f} s, {compiled:.2f} s", at_most=2
    )
    many = pygmo_runs(pygmo.ackley(3), RUNS, 100, 100, 0.25)
    ours, compiled = race(lambda: experiment("ackley-3d", RUNS, seed=1), many, rounds=11)
    (looped,) = race(lambda: [peer() for _run in range(RUNS)], rounds=1)
    report("1000 runs: a loop over pyswarms / ours", looped / ours, f"{looped:.2f} s, {ours:.2f} s", at_least=6)
    report("1000 runs: time / pygmo's", ours / compiled, f"{ours:.2f} s, {compiled:.2f} s", at_most=1.05)
    (tenfold,) = race(lambda: experiment("ackley-3d", 10 * RUNS, seed=1), rounds=1)
    report("10,000 runs: time / that of 1000", tenfold / ours, f"{tenfold:.1f} s", at_most=11)
    few, most = peak_memory(RUNS), peak_memory(10 * RUNS)
    report(
        "10,000 runs: peak memory / that of 1000", most / few, f"{most / 1e6:.1f} MB, {few / 1e6:.1f} MB", at_most=1.25
    )


if __name__ == "__main__":
    main()

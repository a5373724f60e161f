"""Four textbook designs: python -m benchmarks.solver.designs [FIRST_SEED]

Twenty seeds each and 20,000 evaluations; a run counts if it comes within 0.1 % of the best known value.
"""

from collections.abc import Callable, Sequence
from math import pi, sqrt

from benchmarks.solver.contest import SOLVERS, Task, command_line

SEEDS = 20


def vessel(a: float, b: float, radius: float, length: float) -> list[float]:
    """Each design gives its cost, then its constraints as g ≤ 0."""
    shell, head = a / 16, b / 16
    return [
        0.6224 * shell * radius * length + 1.7781 * head * radius**2 + shell**2 * (3.1661 * length + 19.84 * radius),
        0.0193 * radius - shell,
        0.00954 * radius - head,
        1296000 - pi * radius**2 * (length + 4 / 3 * radius),
    ]


def spring(wire: float, coil: float, turns: float) -> list[float]:
    stress = (4 * coil**2 - wire * coil) / (12566 * (coil * wire**3 - wire**4) or 1e-300) + 1 / (5108 * wire**2)
    return [
        (turns + 2) * coil * wire**2,
        1 - coil**3 * turns / (71785 * wire**4),
        stress - 1,
        1 - 140.45 * wire / (coil**2 * turns),
        (wire + coil) / 1.5 - 1,
    ]


def beam(weld: float, length: float, height: float, width: float) -> list[float]:
    load, span, young, shear = 6000, 14, 30e6, 12e6
    reach = sqrt(length**2 + (weld + height) ** 2) / 2
    inertia = 2 * sqrt(2) * weld * length * (length**2 / 12 + (weld + height) ** 2 / 4)
    direct, twisting = load / (sqrt(2) * weld * length), load * (span + length / 2) * reach / inertia
    buckling = 4.013 * young * height * width**3 / (6 * span**2) * (1 - height / (2 * span) * sqrt(young / (4 * shear)))
    return [
        1.10471 * weld**2 * length + 0.04811 * height * width * (span + length),
        sqrt(direct**2 + direct * twisting * length / reach + twisting**2) - 13600,
        6 * load * span / (width * height**2) - 30000,
        weld - width,
        0.10471 * weld**2 + 0.04811 * height * width * (span + length) - 5,
        0.125 - weld,
        4 * load * span**3 / (young * height**3 * width) - 0.25,
        load - buckling,
    ]


def reducer(face: float, module: float, teeth: float, l1: float, l2: float, d1: float, d2: float) -> list[float]:
    gears = 0.7854 * face * module**2 * (3.3333 * teeth**2 + 14.9334 * teeth - 43.0934)
    return [
        gears - 1.508 * face * (d1**2 + d2**2) + 7.4777 * (d1**3 + d2**3) + 0.7854 * (l1 * d1**2 + l2 * d2**2),
        27 / (face * module**2 * teeth) - 1,
        397.5 / (face * module**2 * teeth**2) - 1,
        1.93 * l1**3 / (module * teeth * d1**4) - 1,
        1.93 * l2**3 / (module * teeth * d2**4) - 1,
        sqrt((745 * l1 / (module * teeth)) ** 2 + 16.9e6) / (110 * d1**3) - 1,
        sqrt((745 * l2 / (module * teeth)) ** 2 + 157.5e6) / (85 * d2**3) - 1,
        module * teeth / 40 - 1,
        5 * module / face - 1,
        face / (12 * module) - 1,
        (1.5 * d1 + 1.9) / l1 - 1,
        (1.1 * d2 + 1.9) / l2 - 1,
    ]


def _task(design: Callable[..., list[float]], known: float, bounds: list, whole: Sequence[int] = ()) -> Task:
    objective, limits = lambda x: design(*x.tolist())[0], lambda x: design(*x.tolist())[1:]
    return Task(objective, bounds, 20_000, known * 1.001, limits, whole=[j in whole for j in range(len(bounds))])


TASKS = {
    "pressure vessel": _task(vessel, 6059.714, [(1, 99)] * 2 + [(10, 200)] * 2, whole=(0, 1)),
    "spring": _task(spring, 0.0126652, [(0.05, 2), (0.25, 1.3), (2, 15)]),
    "welded beam": _task(beam, 1.724852, [(0.1, 2), (0.1, 10), (0.1, 10), (0.1, 2)]),
    "speed reducer": _task(
        reducer, 2994.471, [(2.6, 3.6), (0.7, 0.8), (17, 28), (7.3, 8.3), (7.3, 8.3), (2.9, 3.9), (5, 5.5)], whole=(2,)
    ),
}


def main() -> None:
    given = command_line(__doc__)
    seeds = range(given.first, given.first + SEEDS)
    for name in given.solvers:
        counts = [
            f"{design} {sum(task.best_by(SOLVERS[name], seed) <= task.enough for seed in seeds)}"
            for design, task in TASKS.items()
        ]
        print(f"{name:9} of {SEEDS}: {', '.join(counts)}", flush=True)


if __name__ == "__main__":
    main()

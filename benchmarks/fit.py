"""A fit's time grows with its rows and no faster, and a statement keeps up with the same sum written in numpy."""

from functools import partial

import numpy as np

from benchmarks.common import race, report
from pso import Enxame, Scenario, solve
from pso.problems.problem import Problem

STATEMENT = "fit y = a(1 - exp(-b x))\n0 <= a <= 1000\n0 <= b <= 0.01"


def table(rows: int) -> dict[str, np.ndarray]:
    x = np.linspace(50, 800, rows)
    return {"x": x, "y": 240 * (1 - np.exp(-0.0005 * x)) + np.random.default_rng(0).normal(0, 0.1, rows)}


def classic(statement: str, data: dict[str, np.ndarray]) -> object:
    settings = {"statement": statement, "data": data, "order": "synchronous", "particles": 40, "iterations": 99}
    return Enxame.from_scenario(Scenario.from_settings(settings), seed=1).run()


def main() -> None:
    for what, fit in (("solve", partial(solve, seed=1)), ("the classic swarm", classic)):
        fits = [partial(fit, STATEMENT, table(rows)) for rows in (1000, 10_000)]
        fits[0]()  # loads the parser and SciPy
        small, large = race(*fits)
        report(f"{what}: 10,000 rows over 1,000", large / small, f"{large:.3f} s, {small:.3f} s", at_most=12)

    data = table(10_000)
    problem = Problem(statement=STATEMENT, data=data)
    points = problem.scatter(np.random.default_rng(0).random((200, 2)))

    def by_hand() -> list[float]:
        return [np.sum((data["y"] - a * (1 - np.exp(-b * data["x"]))) ** 2) for a, b in points]

    ours, theirs = race(partial(problem.evaluate, points), by_hand, rounds=15)
    detail = f"{1000 * ours:.1f} ms, {1000 * theirs:.1f} ms"
    report("200 points on 10,000 rows, over numpy by hand", ours / theirs, detail, at_most=2)


if __name__ == "__main__":
    main()

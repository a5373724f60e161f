"""The solver's own time, on functions that cost next to nothing: python -m benchmarks.solver.overhead"""

from functools import partial

import numpy as np

from benchmarks.common import race, report
from pso import minimize

FUNCTIONS = {
    "sphere, point by point": (lambda x: x @ x, False),
    "Rosenbrock, vectorised": (lambda x: (100 * (x[:, 1:] - x[:, :-1] ** 2) ** 2 + (1 - x[:, :-1]) ** 2).sum(1), True),
    "Rastrigin, vectorised": (lambda x: (x * x + 10 - 10 * np.cos(2 * np.pi * x)).sum(axis=1), True),
}


def _run(name: str, n: int, method: str) -> None:
    function, vectorized = FUNCTIONS[name]
    minimize(function, [(-4, 5)] * n, seed=1, vectorized=vectorized, method=method)


def main() -> None:
    for name in FUNCTIONS:
        for n in (2, 10, 30):
            hybrid, auto = race(partial(_run, name, n, "hybrid"), partial(_run, name, n, "auto"))
            detail = f"{1000 * hybrid:.0f} ms, auto {1000 * auto:.0f} ms"
            report(f"{name}, n = {n}: of auto's time", hybrid / auto, detail, at_most=2)


if __name__ == "__main__":
    main()

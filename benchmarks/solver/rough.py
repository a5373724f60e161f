"""Hybrid beside auto where slopes mislead: python -m benchmarks.solver.rough [FIRST_SEED]

Four shifted functions in 2, 5 and 10 dimensions, each made noisy, stepped or partly undefined in six ways. A run is
judged by the true value at the point that it returns, as the share of the targets 10², 10^1.8, … 10⁻⁸ reached.
"""

import sys
from collections.abc import Callable
from itertools import product

import numpy as np
from scipy.stats import wilcoxon

from benchmarks.bbob import DIMENSIONS, TARGETS
from pso import minimize

Function = Callable[[np.ndarray], np.ndarray]

SEEDS = 3
BASES: tuple[Function, ...] = (
    lambda z: (z**2).sum(-1),
    lambda z: (z.cumsum(-1) ** 2).sum(-1),
    lambda z: (100 * (z[..., 1:] + 1 - (z[..., :-1] + 1) ** 2) ** 2 + z[..., :-1] ** 2).sum(-1),
    lambda z: (z**2 + 10 - 10 * np.cos(2 * np.pi * z)).sum(-1),
)


def _ripple(z: np.ndarray) -> np.ndarray:
    """In [0, 1). It looks like noise, but is the same at every call, as a simulation's rounding is."""
    return np.modf(abs(np.sin(1e6 * z.sum(-1)) * 43758.5453))[0]


def spoilt(f: Function, rng: np.random.Generator) -> dict[str, tuple[Function, Function]]:
    """What the solver sees, and what it is judged by."""

    def stepped_value(z: np.ndarray) -> np.ndarray:
        return np.floor(10 * f(z)) / 10

    def stepped_variables(z: np.ndarray) -> np.ndarray:
        return f(np.round(4 * z) / 4)

    return {
        "random noise": (lambda z: f(z) * (1 + 0.1 * rng.normal(size=len(z))) + 0.01 * rng.normal(size=len(z)), f),
        "repeatable noise": (lambda z: f(z) * (1 + 0.1 * _ripple(z)) + 0.01 * _ripple(2 * z), f),
        "stepped value": (stepped_value, stepped_value),
        "stepped variables": (stepped_variables, stepped_variables),
        "undefined past the optimum": (lambda z: np.where(z.sum(-1) < 0, np.nan, f(z)), f),
        "undefined at a third of points": (lambda z: np.where(_ripple(z) < 1 / 3, np.nan, f(z)), f),
    }


def score(kind: str, base: Function, n: int, seed: int, method: str) -> float:
    rng = np.random.default_rng([seed, n])
    shift, (seen, true) = rng.uniform(-3, 3, n), spoilt(base, rng)[kind]
    result = minimize(lambda x: seen(x - shift), [(-5, 5)] * n, seed=seed, vectorized=True, method=method)
    return float(np.mean(true(result.x - shift) <= TARGETS))


def main(first: int) -> None:
    cases = list(product(BASES, DIMENSIONS, range(first, first + SEEDS)))
    for kind in spoilt(BASES[0], np.random.default_rng()):
        hybrid, auto = (np.array([score(kind, *case, method) for case in cases]) for method in ("hybrid", "auto"))
        p = wilcoxon(hybrid, auto).pvalue if np.any(hybrid != auto) else 1
        wins, losses = np.sum(hybrid > auto), np.sum(hybrid < auto)
        print(f"{kind:31} hybrid {hybrid.mean():.3f}  auto {auto.mean():.3f}  better {wins}, worse {losses}, p {p:.2g}")


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else 1)

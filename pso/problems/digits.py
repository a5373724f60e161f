"""Rounds an answer for printing, so that whoever checks the printed numbers finds what the program found."""

from decimal import ROUND_CEILING, ROUND_FLOOR, ROUND_HALF_EVEN, Context

import numpy as np

from pso.problems.problem import Problem
from pso.support.arrays import Array

_FEWEST, _MOST = 6, 15
_TRIES = 32  # ways to round up or down, at each number of digits
_UNCHECKED = 10  # digits, when the function is the user's code


def _rounded(x: Array, digits: int, way: str) -> Array:
    context = Context(prec=digits, rounding=way)
    return np.array([float(context.create_decimal(repr(value))) for value in x.tolist()])


@np.errstate(all="ignore")
def checkable(problem: Problem, x: Array) -> Array:
    """On an active constraint the nearest rounding is as likely as not to break it, so others are tried too."""
    if problem.code_constraints or not np.isfinite(x).all():
        return x
    calls = problem.cheap and problem.known
    value = problem.evaluate(x[None])[0] if calls else 0.0
    met = problem.all_constraints.met(x[None])
    upwards = np.random.default_rng(0).random((_TRIES if problem.conditions else 0, problem.n)) < 0.5
    for digits in range(_FEWEST if calls else _UNCHECKED, _MOST + 1):
        down, up, nearest = (_rounded(x, digits, way) for way in (ROUND_FLOOR, ROUND_CEILING, ROUND_HALF_EVEN))
        tries = np.where(problem.is_real, np.vstack([nearest, down, up, np.where(upwards, up, down)]), x)
        tries = tries[: 1 + (_TRIES + 2) * bool(problem.conditions)].clip(problem.lower, problem.upper)
        good = np.all(problem.all_constraints.met(tries) == met, axis=-1)
        if calls and good.any():
            good &= ~(abs(problem.evaluate(tries) - value) > 5e-7 * abs(value) + 1e-12)
        if good.any():
            return tries[good][abs(tries[good] - x).sum(axis=-1).argmin()]
    return x

"""One number to rank points by: lower is better.

Without constraints a score is the cost. With them it is violation + cost·j, because numpy orders
complex numbers by real part first. That is Deb's rule (feasible points win; then the better value)
with no second code path. An undefined point scores infinity, so it never leads.
Under a static penalty every point counts as feasible, and the penalty is part of its cost.
"""

from typing import Any

import numpy as np

from pso.problems.problem import Problem
from pso.support.arrays import Array

Score = Any  # one of them, as numpy's scalar: Python's own complex numbers have no order


def score(problem: Problem, points: Array) -> Array:
    # numpy has a quicker path for the one-dimensional columns of a single run.
    return rank(problem, problem.evaluate(points[0])[None] if len(points) == 1 else problem.evaluate(points), points)


def rank(problem: Problem, cost: Array, points: Array) -> Array:
    """The scores of points whose values are known."""
    if problem.sign < 0:
        cost = -cost
    if problem.conditions and problem.penalised:
        cost = cost + problem.penalty_at(points)
    defined = np.isfinite(cost)
    if np.count_nonzero(defined) < defined.size:
        cost = np.where(defined, cost, np.inf)
    if not problem.conditions:
        return cost
    ranked = np.empty_like(cost, dtype=complex)
    ranked.real, ranked.imag = np.where(defined, 0 if problem.penalised else problem.violation(points), np.inf), cost
    return ranked


def revalued(problem: Problem, old: Any, value: float) -> Any:
    """That score, with another value in it."""
    cost = problem.sign * value if np.isfinite(value) else np.inf
    return complex(old.real, cost) if problem.conditions else cost


def cost_of(scores: Array) -> Array:
    return scores.imag if np.iscomplexobj(scores) else scores


def violation_of(scores: Array) -> Array:
    return scores.real if np.iscomplexobj(scores) else np.zeros(np.shape(scores))


def value_of(problem: Problem, scores: Array) -> Array:
    """With the user's own sign; nan where undefined."""
    cost = cost_of(scores)
    return np.where(np.isfinite(cost), problem.sign * cost, np.nan)


def feasible_value_of(problem: Problem, scores: Array) -> Array:
    """As `value_of`, and nan too where a constraint is broken."""
    return np.where(violation_of(scores) == 0, value_of(problem, scores), np.nan)


def outcome_of(problem: Problem, best: Array, scores: Array) -> tuple[Array, Array]:
    """For best points (runs, n): the objective's own value, and the reason, if any, why each is no answer."""
    values = value_of(problem, scores)
    failures = np.where(violation_of(scores) > 0, "infeasible", "")
    if problem.penalised:
        values = np.where(
            np.isnan(values),
            np.nan,
            problem.evaluate(best) if problem.cheap else values - problem.sign * problem.penalty_at(best),
        )
        failures = np.where(problem.violation(best) > problem.penalty_tolerance, "penalised", "")
    return values, np.where(np.isnan(values), "undefined", failures)


def gained(new: Array, old: Array, tolerance: float | Array) -> Array:
    """Whether `new` is less infeasible than `old`, or better by more than `tolerance`."""
    return (violation_of(new) < violation_of(old)) | (cost_of(new) + tolerance < cost_of(old))

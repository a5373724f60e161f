"""The three searches of the hybrid method, for any mixture of variables."""

from collections.abc import Callable

import numpy as np

from pso.engine.local.coordinates import scan
from pso.engine.local.descent import descend
from pso.engine.local.evaluator import Evaluator, Found
from pso.engine.local.least_squares import fit
from pso.engine.local.neighbours import step_down, steps_from
from pso.engine.local.orders import permutations_of, reorder, shuffled
from pso.engine.scores import Score, cost_of
from pso.problems.problem import Problem
from pso.support.arrays import Array

# (evaluate, the point to start from, the score to beat, random numbers)
Search = Callable[[Evaluator, Found, Score, np.random.Generator], object]

_CLEARLY = 1e-7  # of a value
_SAME_PLACE = 0.01  # of each range
_MOST_STEPS_REFITTED = 8
_FRESH_HOPS = 0.5  # of all hops
_FRESH_POINTS = 30
_SHORTEST_HOP, _LONGEST_HOP = 0.017, 0.54  # of each range


def clearly_better(new: Score, old: Score) -> bool:
    if np.iscomplexobj(new):
        if new.real != old.real:
            return bool(new.real < old.real * (1 - _CLEARLY))
        new, old = new.imag, old.imag
    return bool(new < old and new + _CLEARLY * abs(new) < old)


def same_place(problem: Problem, a: Array, b: Array) -> bool:
    return bool(np.all(abs(a - b) <= _SAME_PLACE * (problem.upper - problem.lower)))


def _along_reals(evaluate: Evaluator, start: Found, rival: Score) -> Found:
    problem = evaluate.problem
    free = np.flatnonzero(problem.is_real & (problem.lower < problem.upper))
    if not len(free) or not np.isfinite(cost_of(start.score)):
        return start
    if problem.is_fit and not problem.conditions:
        return fit(evaluate, start, free, rival.real)
    return descend(evaluate, start, free, rival)


def refine(
    evaluate: Evaluator, start: Found, rival: Score, rng: np.random.Generator, settled: Array | None = None
) -> Found:
    """Goes down to a local minimum, each kind of variable in its own way."""
    problem = evaluate.problem
    here = reorder(evaluate, start, settled)
    if problem.discrete:
        here = step_down(evaluate, here, rng)
    here = _along_reals(evaluate, here, rival)
    # A step of a whole variable often pays only once the real ones have followed it.
    while problem.discrete and problem.is_real.any() and not clearly_better(rival, here.score):
        points = steps_from(problem, here.x)
        if not len(points):
            break
        scores = evaluate(points)
        for index in cost_of(scores).argsort(kind="stable")[:_MOST_STEPS_REFITTED]:
            found = _along_reals(evaluate, Found(points[index], scores[index]), here.score)
            if clearly_better(found.score, here.score):
                here = found
                break
        else:
            break
    return here


def sweep(evaluate: Evaluator, start: Found, rival: Score, rng: np.random.Generator) -> None:
    """Tries each variable's whole range, and refines what that finds."""
    found = scan(evaluate, start, rng)
    if clearly_better(found.score, rival):
        refine(evaluate, found, rival, rng)


def hop(evaluate: Evaluator, start: Found, rival: Score, rng: np.random.Generator) -> None:
    """Refines another point: a disturbed copy of `start`, or the best of a few fresh ones."""
    problem = evaluate.problem
    n, ordered = problem.n, bool(permutations_of(problem))
    if not ordered and rng.random() < _FRESH_HOPS:
        points = problem.scatter(rng.random((_FRESH_POINTS, n)))
    else:
        reach = _SHORTEST_HOP * (_LONGEST_HOP / _SHORTEST_HOP) ** rng.random()
        offset = reach * (problem.upper - problem.lower) * (2 * rng.random(n) - 1)
        x = (start.x + offset).clip(problem.lower, problem.upper)
        if problem.discrete:  # a short reach would round back to the same values
            redrawn = ~problem.is_real & (rng.random(n) < max(reach, 3 / n))
            x = np.where(redrawn, problem.scatter(rng.random(n)), x)
        points = shuffled(problem, x, start.x, rng)[None]
    evaluate.forget()
    scores = evaluate(points)
    found = refine(evaluate, Found(points[scores.argmin()], scores.min()), rival, rng, start.x)
    # Where a total is shared out, as in a dispatch, a better minimum is often one trade between two variables away.
    if np.count_nonzero(problem.is_equality) == 1 and not same_place(problem, found.x, start.x):
        sweep(evaluate, found, rival, rng)

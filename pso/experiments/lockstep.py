"""Many runs of one scenario at once, through the engine's own functions."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from pso.diagnostics import mean_and_deviation
from pso.engine.draws import Dice
from pso.engine.flight import Iteration
from pso.engine.rules import Rules
from pso.engine.scores import feasible_value_of, value_of, violation_of
from pso.engine.start import start
from pso.engine.state import State
from pso.engine.stopping import REASONS, Stopper
from pso.methods.auto import Pilot
from pso.result import MESSAGES, final_reason
from pso.scenario import Scenario
from pso.support.arrays import Array
from pso.support.progress import Progress, silent

OUTCOMES = tuple(MESSAGES)  # a row stores its outcome as an index here; 0 is "not run"
_MOST_CHECKPOINTS = 201
_NUMBERS_AT_ONCE = 300_000  # in one array of positions
_WORK_AT_ONCE = 6e7  # coordinates moved by one batch: a few seconds, so that little is lost on Cancel
_FEWEST_IN_SEQUENCE = 24  # runs; fewer go faster one by one, where the engine can look ahead


def row_type(n: int) -> np.dtype:
    numbers = [(name, float) for name in ("fun", "swarm_mean", "swarm_sd")]
    return np.dtype([("seed", np.int64), ("x", float, (n,)), ("nit", np.int32), ("outcome", np.uint8), *numbers])


def checkpoints(rules: Rules) -> Array:
    """The iterations at which convergence is sampled."""
    return np.unique(np.linspace(0, rules.most_iterations, _MOST_CHECKPOINTS).round().astype(int))


def batch_size(scenario: Scenario, runs: int) -> int:
    """How many of `runs` to step together."""
    if not scenario.problem.cheap or scenario.stop.seconds is not None:
        return 1  # each run must own its failure, its cost and its clock
    rules = Rules(scenario)
    numbers = max(rules.m, rules.n if rules.auto else 0) * rules.n
    most = int(min(_NUMBERS_AT_ONCE / numbers, _WORK_AT_ONCE / numbers / (rules.most_iterations + 1), 2000)) or 1
    even = -(-runs // -(-runs // most))
    return 1 if rules.sequential and even < _FEWEST_IN_SEQUENCE else even


class Batch(NamedTuple):
    rows: Array  # of row_type
    curves: Array  # (runs, checkpoints): the best value so far


def run_batch(scenario: Scenario, seeds: Sequence[int], progress: Progress = silent) -> Batch:
    """A run that stops early has its result taken then, and flies on unheeded with the rest."""
    rules, dice = Rules(scenario), Dice(seeds)
    state = start(rules, dice)
    pilot, stopper = Pilot(state) if rules.auto else None, Stopper(rules, state)
    rows = np.zeros(len(seeds), row_type(rules.n))
    rows["seed"] = seeds
    marks = {t: column for column, t in enumerate(checkpoints(rules).tolist())}
    curves = np.full((len(seeds), len(marks)), np.nan)
    best = np.empty(len(seeds))
    going = np.ones(len(seeds), bool)
    for t in range(rules.most_iterations + 1):
        if t:
            Iteration(rules, state, t, dice.next_block(rules.block_size), pilot).run()
        np.copyto(best, feasible_value_of(rules.problem, state.best_score), where=going)
        if t in marks:
            curves[:, marks[t]] = best
        reasons = stopper.check(t)
        if (ended := going & (reasons > 0)).any():
            _take_results(rules, state, rows, ended, reasons, t)
            going &= ~ended
        if not going.any():
            curves[:, sum(mark <= t for mark in marks) :] = best[:, None]
            break
        progress(t, rules.most_iterations)
    return Batch(rows, curves)


def _take_results(rules: Rules, state: State, rows: Array, ended: Array, reasons: Array, t: int) -> None:
    scores = state.best_score[ended]
    values = value_of(rules.problem, scores)
    rows["x"][ended], rows["fun"][ended], rows["nit"][ended] = state.best[ended], values, t
    rows["swarm_mean"][ended], rows["swarm_sd"][ended] = mean_and_deviation(value_of(rules.problem, state.score[ended]))
    rows["outcome"][ended] = [
        OUTCOMES.index(final_reason(REASONS[reason], value, violation))
        for reason, value, violation in zip(reasons[ended], values, violation_of(scores), strict=True)
    ]

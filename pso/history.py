"""The record of a run: every state, and all that went into every move."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np

from pso.engine.flight import Iteration
from pso.engine.rules import Rules
from pso.engine.scores import feasible_value_of, value_of, violation_of
from pso.engine.state import State
from pso.errors import HistoryTooLarge
from pso.methods.auto import MOST_ROTATED_DIMENSIONS
from pso.result import Result, final_reason
from pso.scenario import Scenario
from pso.support import text
from pso.support.arrays import Array
from pso.support.i18n import _

MOST_BYTES = 2**30


def _layout(rules: Rules) -> dict[str, tuple[tuple[int, ...], Any]]:
    """What one iteration stores."""
    m, n = rules.m, rules.n
    score = complex if rules.problem.conditions else float
    rotated = n if rules.auto and n <= MOST_ROTATED_DIMENSIONS else 0
    return {
        "x": ((m, n), float),
        "v": ((m, n), float),
        "score": ((m,), score),
        "p": ((m, n), float),
        "p_score": ((m,), score),
        "best": ((n,), float),
        "best_score": ((), score),
        "guides": ((m, n), float),
        "draws": ((rules.block_size,), float),
        "axes": ((rotated, rotated), float),
        "restarted": ((), bool),
    }


def _check_bytes(size: int) -> None:
    if size > MOST_BYTES:
        message = _(
            "Recording this run would take {size} GiB, over the limit of 1 GiB of history. Use fewer particles "
            "or iterations, or run it unrecorded (--no-history, or record=False in Python)."
        )
        raise HistoryTooLarge(message.format(size=text.plain(size / MOST_BYTES, 3)))


class History:
    """Index t is iteration t; 0 is the initial swarm. As an array, the positions: (k + 1, m, n)."""

    def __init__(self, scenario: Scenario, rules: Rules) -> None:
        self.scenario, self.rules, self.problem = scenario, rules, scenario.problem
        self.reason = ""
        self._length = 0
        rows, layout = rules.most_iterations + 1, _layout(rules)
        _check_bytes(rows * sum(np.dtype(kind).itemsize * math.prod(shape) for shape, kind in layout.values()))
        self._tables = {name: np.empty((rows, *shape), kind) for name, (shape, kind) in layout.items()}
        for table in self._tables.values():
            table[0] = 0  # no move leads into iteration 0

    def append(self, state: State, move: Iteration | None, guides: Array) -> None:
        """Records the state, with the move that led to it."""
        tables, t = self._tables, self._length
        if t == len(tables["x"]):  # stepped past k by hand
            _check_bytes(2 * sum(table.nbytes for table in tables.values()))
            tables.update({name: np.concatenate([table, table]) for name, table in tables.items()})
        for name, array in vars(state).items():
            tables[name][t] = array[0]
        if move:
            tables["guides"][t], tables["draws"][t], tables["restarted"][t] = guides, move.block, move.any_restart
            if move.coefficients.axes is not None:
                tables["axes"][t] = move.coefficients.axes
        self._length += 1

    def table(self, name: str) -> Array:
        view = self._tables[name][: self._length]
        view.flags.writeable = False
        return view

    def __len__(self) -> int:
        return self._length

    def __getitem__(self, index: Any) -> Array:
        return self.positions[index]

    def __iter__(self) -> Iterator[Array]:
        return iter(self.positions)

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Array:
        return np.array(self.positions, dtype=dtype, copy=copy)

    @property
    def shape(self) -> tuple[int, ...]:
        return self.positions.shape

    @property
    def last(self) -> int:
        return self._length - 1

    @property
    def positions(self) -> Array:
        return self.table("x")

    @property
    def velocities(self) -> Array:
        return self.table("v")

    @property
    def personal_bests(self) -> Array:
        return self.table("p")

    @property
    def best_positions(self) -> Array:
        return self.table("best")

    def values_at(self, index: Any, table: str = "score") -> Array:
        """Part of a table of scores, as values with the user's own sign; nan where undefined."""
        return value_of(self.problem, self.table(table)[index])

    @property
    def values(self) -> Array:
        return self.values_at(slice(None))

    @property
    def personal_best_values(self) -> Array:
        return self.values_at(slice(None), "p_score")

    @property
    def best_values(self) -> Array:
        """The best so far at each iteration; nan until a feasible point is found."""
        return feasible_value_of(self.problem, self.table("best_score"))

    def best_value_at(self, t: int) -> float:
        return float(feasible_value_of(self.problem, self.table("best_score")[t]))

    @property
    def result(self) -> Result:
        return result_of(self.scenario, self.best_positions[-1], self.table("best_score")[-1], self.last, self.reason)


def result_of(scenario: Scenario, best: Array, score: Array, t: int, reason: str) -> Result:
    value = float(value_of(scenario.problem, score))
    reason = final_reason(reason, value, float(violation_of(score)))
    return Result(
        best.copy(), value, t, scenario.swarm.particles * (t + 1), reason, scenario.seed or 0, scenario.problem
    )

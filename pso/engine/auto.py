"""The method that needs no tuning: the classic move along the swarm's own axes, with restarts."""

import json
import os

import numpy as np

from pso.arrays import Array
from pso.engine.scores import cost_of, gained
from pso.engine.state import State

P = dict(
    w=0.6,
    c1=1.5,
    c2=1.5,
    base=10,
    per=2,
    memory=0.8,
    elite=0.5,
    patience=20,
    pn=3,
    rel=1e-3,
    tol=1e-11,
    plain=0.0,
    centre=0,
    norm=1,
)
P.update(json.loads(os.environ.get("P", "{}")))
SETTINGS = {"order": "synchronous", "w": P["w"], "c1": P["c1"], "c2": P["c2"]}
MOST_ROTATED_DIMENSIONS = 40


def swarm_size(n: int, budget: int) -> int:
    return min(int(P["base"] + P["per"] * n), budget)


class Pilot:
    def __init__(self, state: State) -> None:
        runs, _m, n = state.x.shape
        self._shape = np.zeros((runs, n, n))
        self._mark = state.best_score.copy()
        self._idle = np.zeros(runs, int)

    def plan(self, state: State, spare: Array) -> tuple[Array, Array | None]:
        runs, m, n = state.x.shape
        order = state.p_score.argsort(axis=1, kind="stable")
        ranked = np.take_along_axis(state.p_score, order, axis=1)
        lead, middle = ranked[:, 0], ranked[:, m // 2]
        with np.errstate(invalid="ignore"):
            gap = cost_of(middle) - cost_of(lead)
        better = gained(lead, self._mark, P["rel"] * gap)
        self._mark = np.where(better, lead, self._mark)
        self._idle = np.where(better, 0, self._idle + 1)
        restart = (self._idle > P["patience"] + P["pn"] * n) | (gap <= P["tol"] * abs(cost_of(lead)))
        lag = cost_of(lead) - cost_of(state.best_score)
        restart |= gap < P.get("hopeless", 0) * lag
        self._idle[restart], self._mark[restart], self._shape[restart] = 0, np.inf, 0
        elite = np.ascontiguousarray(state.p[np.arange(runs)[:, None], order[:, : max(2, int(m * P["elite"]))]])
        offsets = elite - (elite[:, :1] if P["centre"] else elite.mean(axis=1, keepdims=True))
        if P["norm"] == 2:
            offsets /= np.linalg.norm(offsets, axis=2, keepdims=True) + 1e-300
        spread = offsets.swapaxes(1, 2) @ offsets
        if P["norm"]:
            spread /= np.trace(spread, axis1=1, axis2=2)[:, None, None] + 1e-300
        self._shape = P["memory"] * self._shape + spread
        axes = np.linalg.eigh(self._shape)[1]
        axes[spare[:, 0, 0] < P["plain"]] = np.eye(n)
        return restart, axes

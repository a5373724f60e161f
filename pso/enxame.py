"""The swarm."""

import warnings
from functools import cached_property
from pathlib import Path
from typing import Any, Self

import numpy as np

from pso.engine.draws import Dice
from pso.engine.flight import Iteration
from pso.engine.rules import Rules
from pso.engine.scores import value_of
from pso.engine.start import start
from pso.engine.stopping import REASONS, Stopper
from pso.errors import InputError, ObjectiveError
from pso.explain import Explanation, explain
from pso.history import History, result_of
from pso.methods.auto import Pilot
from pso.parameters import Parameters, scenario_from_arguments
from pso.particula import Particula
from pso.result import Result
from pso.scenario import Scenario
from pso.storage import load_scenario
from pso.support.arrays import Array
from pso.support.files import PathLike
from pso.support.i18n import _
from pso.support.progress import Progress, silent


class Enxame(Parameters):
    """m particles that search n dimensions for k iterations.

    Bounds are scalars or one for each dimension; Vmin and Vmax may be None. `objective` is a catalogue
    name, a formula or a function f(x) -> float. Any other scenario setting can be given by name,
    such as `goal="maximize"` or `order="synchronous"`.
    """

    def __init__(
        self,
        Xmin: Any,
        Xmax: Any,
        Vmin: Any,
        Vmax: Any,
        c1: float,
        c2: float,
        k: int,
        m: int,
        n: int,
        w: float,
        objective: Any = "ackley",
        seed: int | None = None,
        *,
        record: bool = True,
        **settings: Any,
    ) -> None:
        named = {"c1": c1, "c2": c2, "iterations": k, "particles": m, "dimensions": n, "w": w, "seed": seed}
        self._begin(scenario_from_arguments((Xmin, Xmax), (Vmin, Vmax), objective, named | settings), record)

    @classmethod
    def from_scenario(
        cls, scenario: PathLike | Scenario, seed: int | None = None, *, objective: Any = None, record: bool = True
    ) -> Self:
        """From an example's name, a path or a Scenario. `objective` replaces the scenario's own."""
        scenario = load_scenario(scenario).seeded(seed)
        swarm = cls.__new__(cls)
        swarm._begin(scenario if objective is None else scenario.with_objective(objective), record)
        return swarm

    def _begin(self, scenario: Scenario, record: bool) -> None:
        self.scenario = scenario.seeded()
        self.iteration = 0
        self._rules = rules = Rules(self.scenario)
        self._history = History(self.scenario, rules) if record else None
        self._dice = Dice([self.seed])
        self._state = start(rules, self._dice)
        self._pilot = Pilot(self._state) if rules.auto else None
        self._stopper = Stopper(rules, self._state)
        self._guides = np.zeros_like(self._state.x)
        self._open: Iteration | None = None  # an iteration that has drawn its numbers and is not over
        self._aimed: dict[int, tuple[Array, Array]] = {}
        self._record()

    @cached_property
    def particulas(self) -> list[Particula]:
        return [Particula.of(self, index) for index in range(self.m)]

    @property
    def Gbest(self) -> Array:
        """The best point found so far."""
        return self._state.best[0].copy()

    @property
    def Gbestf(self) -> float:
        return float(value_of(self.scenario.problem, self._state.best_score[0]))

    @property
    def history(self) -> History:
        if self._history is None:
            raise InputError(_("This run was not recorded, so it has no history to show."))
        return self._history

    @property
    def finished(self) -> bool:
        return self._reason not in ("", "error")

    @property
    def result(self) -> Result:
        return result_of(self.scenario, self.Gbest, self._state.best_score[0], self.iteration, self._reason)

    def step(self) -> None:
        """Makes one iteration, or what is left of it after particles were moved by hand."""
        iteration = self._iteration()
        try:
            for index in list(self._aimed):
                self._land(index)
            iteration.run(self._guides)
        except ObjectiveError:
            self._set_reason("error")
            raise
        if self._open:
            self._close()

    def run(self, progress: Progress = silent) -> Result:
        """Steps until a stopping rule holds."""
        while not self.finished:
            self.step()
            progress(self.iteration, self._rules.most_iterations)
        return self.result

    def PSO(self) -> tuple[Array, float]:
        """Runs the swarm, and gives the best point and its value."""
        result = self.run()
        if result.reason == "undefined":
            raise InputError(result.message)
        if not result.success:
            warnings.warn(result.message, stacklevel=2)
        return result.x, result.fun

    def explain(self, t: int, i: int) -> Explanation:
        """Particle i's move into iteration t, term by term."""
        return explain(self.history, t, i)

    def save_gif(
        self,
        path: PathLike | None = None,
        view: str | None = None,
        size: tuple[int, int] = (800, 600),
        fps: float = 10,
        *,
        progress: Progress = silent,
        **options: Any,
    ) -> Path:
        """Saves the run so far, one frame an iteration, and gives the path. A swarm not yet run is run first.

        `options` are those of `pso.figures.look.Look` and `pso.export.film.Film`, such as `follow=True`.
        """
        from pso.export.gif import save_gif, split_options

        look, film = split_options({"view": view, "size": size, "fps": fps, **options})
        if self.iteration == 0:
            self.PSO()
        return save_gif([self.history], path, look, film, progress)

    def _iteration(self) -> Iteration:
        if self._open is None:
            block = self._dice.next_block(self._rules.block_size)
            self._open = Iteration(self._rules, self._state, self.iteration + 1, block, self._pilot)
        return self._open

    def _close(self) -> None:
        iteration, self._open = self._iteration(), None
        self._aimed.clear()
        self.iteration += 1
        self._record(iteration)

    def _record(self, move: Iteration | None = None) -> None:
        if self._history is not None:
            self._history.append(self._state, move, self._guides)
        self._set_reason(REASONS[self._stopper.check(self.iteration)[0]])

    def _set_reason(self, reason: str) -> None:
        self._reason = reason
        if self._history is not None:
            self._history.reason = reason

    # The two halves of a move, which a Particula makes one at a time.

    def _turn_of(self, index: int) -> Iteration:
        if self._iteration().moved[index]:  # its second move starts a new iteration, for which the others rested
            self._close()
        return self._iteration()

    def _aim(self, index: int, guide: Array) -> None:
        x, v = self._turn_of(index).fly(slice(index, index + 1), guide[None, None])
        self._aimed[index] = x, v
        self._state.v[0, index], self._guides[0, index] = v[0, 0], guide

    def _land(self, index: int) -> None:
        iteration, rows = self._turn_of(index), slice(index, index + 1)
        v = self._state.v[:, rows].copy()
        x, aimed_v = self._aimed.pop(index, (v, None))
        if aimed_v is None or not np.array_equal(v, aimed_v) or self._rules.swarm.method != "spring":
            # Only the spring finds x together with v, and only until the user sets another V.
            x = self._state.x[:, rows] + v * self._rules.swarm.dt
        iteration.accept(rows, x, v, iteration.land(rows, x, v))
        if 0 not in iteration.moved:
            self._close()

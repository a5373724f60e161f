"""One particle."""

from typing import TYPE_CHECKING, Any, Self

import numpy as np

from pso.engine.scores import score, value_of
from pso.errors import InputError
from pso.parameters import Parameters
from pso.support.arrays import Array
from pso.support.i18n import _

if TYPE_CHECKING:
    from pso.enxame import Enxame


class Particula(Parameters):
    """A live view of one row of a swarm's arrays. Made alone, it is a swarm of one."""

    def __init__(
        self,
        Xmin: Any,
        Xmax: Any,
        Vmin: Any,
        Vmax: Any,
        c1: float,
        c2: float,
        n: int,
        w: float,
        objective: Any = "ackley",
        seed: int | None = None,
        **settings: Any,
    ) -> None:
        from pso.enxame import Enxame

        self._join(Enxame(Xmin, Xmax, Vmin, Vmax, c1, c2, 100, 1, n, w, objective, seed, **settings), 0)

    @classmethod
    def of(cls, swarm: "Enxame", index: int) -> Self:
        particle = cls.__new__(cls)
        particle._join(swarm, index)
        return particle

    def _join(self, swarm: "Enxame", index: int) -> None:
        self._swarm, self._state = swarm, swarm._state
        self.scenario, self.index = swarm.scenario, index

    def _vector(self, given: Any) -> Array:
        try:
            vector = np.array(given, float).reshape(self.n)
        except (TypeError, ValueError):
            vector = np.array(np.nan)
        if not np.isfinite(vector).all():
            raise InputError(_("Expected {n} finite numbers, not {value}.").format(n=self.n, value=given))
        return vector

    @property
    def X(self) -> Array:
        """The position."""
        return self._state.x[0, self.index]

    @X.setter
    def X(self, position: Any) -> None:
        self.X[:] = self._vector(position)

    @property
    def V(self) -> Array:
        """The velocity."""
        return self._state.v[0, self.index]

    @V.setter
    def V(self, velocity: Any) -> None:
        self.V[:] = self._vector(velocity)

    @property
    def Pbest(self) -> Array:
        """The best point that it has visited."""
        return self._state.p[0, self.index]

    @Pbest.setter
    def Pbest(self, position: Any) -> None:
        point = self._vector(position)[None, None]
        scored = score(self.scenario.problem, point)
        self.Pbest[:], self._state.p_score[0, self.index] = point[0, 0], scored[0, 0]
        self._state.offer(point, scored)

    @property
    def f(self) -> float:
        """The value at Pbest."""
        return float(value_of(self.scenario.problem, self._state.p_score[0, self.index]))

    @property
    def history(self) -> Array:
        """Its position at every finished iteration: (k + 1, n)."""
        return self._swarm.history.positions[:, self.index]

    def funcao_objetivo(self, x: Any) -> float:
        """The objective at x."""
        return float(self.scenario.problem.evaluate(self._vector(x)[None])[0])

    def atualiza_velocidade(self, gbest: Any) -> None:
        """Updates V, with `gbest` as the leader."""
        self._swarm._aim(self.index, self._vector(gbest))

    def atualiza_posicao(self) -> None:
        """Moves X by V, and updates Pbest and the swarm's Gbest."""
        self._swarm._land(self.index)

    def __repr__(self) -> str:
        return f"Particula(X={self.X}, V={self.V}, Pbest={self.Pbest}, f={self.f})"

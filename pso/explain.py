"""One recorded move, taken apart."""

from dataclasses import dataclass

import numpy as np

from pso.engine import neighbourhoods
from pso.engine.draws import Draws, unpack
from pso.engine.moves import Coefficients, spring_motion, spring_target
from pso.errors import InputError
from pso.history import History
from pso.support.arrays import Array
from pso.support.i18n import N_, _

CORRECTIONS = {
    "clamp": N_("velocity limit"),
    "wall": N_("wall"),
    "repair": N_("rounding or equality"),
    "restart": N_("restart"),
}


@dataclass(frozen=True, eq=False)
class Explanation:
    """before + inertia + cognitive + social + clamp + wall = after. The five terms are displacements."""

    t: int
    particle: int
    method: str
    coefficients: Coefficients
    before: Array
    after: Array
    velocity_before: Array
    velocity_after: Array
    p: Array
    g: Array  # the leader as this particle saw it
    r1: Array  # λ for the spring; along `coefficients.axes` for auto
    r2: Array  # ξ for the spring
    inertia: Array
    cognitive: Array
    social: Array
    clamp: Array  # what the velocity limit took away
    wall: Array  # what a wall, rounding, an equality or a restart changed
    corrections: tuple[str, ...]  # which of CORRECTIONS acted
    value: float
    improved: bool  # whether it set a new personal best

    @property
    def w(self) -> float:
        return self.coefficients.w

    @property
    def c1(self) -> float:
        return self.coefficients.c1

    @property
    def c2(self) -> float:
        return self.coefficients.c2

    @property
    def correction(self) -> Array:
        return self.clamp + self.wall

    @property
    def landmarks(self) -> Array:
        """Every point that a picture of the move shows."""
        tips = self.before + np.cumsum([self.inertia, self.cognitive, self.social], axis=0)
        return np.vstack([self.before, self.after, self.p, self.g, tips])

    @property
    def target(self) -> Array | None:
        """The spring's T."""
        return spring_target(self.p, self.g, self.r1) if self.method == "spring" else None

    def damped_path(self, steps: int = 1, samples: int = 40) -> Array:
        """The spring's path (samples, n) over so many time steps, were T and ξ to stay as they are."""
        times = np.linspace(0, steps * self.coefficients.dt, samples)[:, None]
        target = spring_target(self.p, self.g, self.r1)
        return spring_motion(self.before, self.velocity_before, target, self.r2, self.coefficients.stiffness, times)[0]


def _draws(history: History, t: int) -> Draws:
    return unpack(history.rules, history.table("draws")[t : t + 1])


def neighbours_at(history: History, t: int) -> Array | None:
    """Who each particle listened to for the move into t: (m, count). None for everyone."""
    table = neighbourhoods.table(history.rules.swarm, _draws(history, t).links)
    return None if table is None else table[0, :, 1:]


def explain(history: History, t: int, i: int) -> Explanation:
    rules = history.rules
    if not history.last:
        raise InputError(_("The swarm has not moved yet."))
    if not 1 <= t <= history.last:
        raise InputError(_("Moves lead into iterations 1 to {last}, not {t}.").format(last=history.last, t=t))
    if not 0 <= i < rules.m:
        raise InputError(_("Particles are numbered 0 to {last}, not {i}.").format(last=rules.m - 1, i=i))
    axes = history.table("axes")[t]
    coefficients = rules.coefficients(t, axes if axes.size else None)
    draws = _draws(history, t)
    x, v, p = (history.table(name)[t - 1, i] for name in ("x", "v", "p"))
    g, after = history.table("guides")[t, i], history.positions[t, i]
    r1, r2 = (np.broadcast_to(r[0, i], x.shape) for r in (draws.r1, draws.r2))
    terms = rules.move.displacements(x, v, p, g, r1, r2, coefficients)
    flown, _v = rules.move.apply(x, v, p, g, r1, r2, coefficients)
    aimed = x + terms.inertia + terms.cognitive + terms.social
    noise = 1e-13 * np.max(np.abs([x, p, g, *terms]))
    clamp, wall = (np.where(abs(gap) > noise, gap, 0.0) for gap in (flown - aimed, after - flown))
    corrections = ["clamp"] if clamp.any() else []
    if history.table("restarted")[t]:
        corrections = ["restart"]
    elif wall.any():
        corrections.append("wall" if np.any((flown < rules.lower) | (flown > rules.upper)) else "repair")
    p_scores = history.table("p_score")
    return Explanation(
        t,
        i,
        rules.swarm.method,
        coefficients,
        x,
        after,
        v,
        history.velocities[t, i],
        p,
        g,
        r1,
        r2,
        *terms,
        clamp,
        wall,
        tuple(corrections),
        float(history.values_at((t, i))),
        bool(p_scores[t, i] < p_scores[t - 1, i]),
    )

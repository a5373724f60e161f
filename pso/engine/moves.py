"""The update equations. Random draws are arguments, so that any move can be checked by hand."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from pso.support.arrays import Array


class Coefficients(NamedTuple):
    """The constants of one iteration."""

    w: float
    c1: float
    c2: float
    dt: float = 1.0
    stiffness: float = 2.0
    limit: tuple[Array, Array] | None = None
    axes: Array | None = None  # (runs, n, n), orthonormal columns; None stands for the coordinate axes

    @property
    def chi(self) -> float:
        """Clerc's constriction factor."""
        phi = self.c1 + self.c2
        return 2 / abs(2 - phi - math.sqrt(phi * phi - 4 * phi))


class Terms(NamedTuple):
    inertia: Array
    cognitive: Array
    social: Array


Equation = Callable[[Array, Array, Array, Array, Array, Array, Coefficients], tuple[Array, Array]]
Split = Callable[[Array, Array, Array, Array, Array, Array, Coefficients], Terms]


class Move(NamedTuple):
    """Both take (x, v, p, g, r1, r2, coefficients)."""

    apply: Equation  # the new x and v
    displacements: Split  # what each term adds to x, before any clamp


def _pull(strength: float, r: Array, towards: Array, axes: Array | None) -> Array:
    """Uses up `towards`."""
    if axes is None:
        towards *= strength * r
        return towards
    # Contiguous operands take the same path through matmul alone and in a batch.
    along = np.ascontiguousarray(towards) @ axes
    return np.ascontiguousarray(strength * r * along) @ axes.swapaxes(-1, -2)


def classic_terms(x: Array, v: Array, p: Array, g: Array, r1: Array, r2: Array, c: Coefficients) -> Terms:
    """v ← w·v + c1·r1·(p − x) + c2·r2·(g − x)"""
    return Terms(c.w * v, _pull(c.c1, r1, p - x, c.axes), _pull(c.c2, r2, g - x, c.axes))


def constriction_terms(x: Array, v: Array, p: Array, g: Array, r1: Array, r2: Array, c: Coefficients) -> Terms:
    """v ← χ·(v + c1·r1·(p − x) + c2·r2·(g − x))"""
    chi = c.chi
    return classic_terms(x, v, p, g, r1, r2, Coefficients(chi, chi * c.c1, chi * c.c2))


def _by_velocity(terms: Split) -> Move:
    """The move that sums `terms` into a velocity, clamps it, and takes x ← x + v·Δt."""

    def apply(x: Array, v: Array, p: Array, g: Array, r1: Array, r2: Array, c: Coefficients) -> tuple[Array, Array]:
        v, cognitive, social = terms(x, v, p, g, r1, r2, c)
        v += cognitive
        v += social
        if c.limit:
            np.minimum(np.maximum(v, c.limit[0], out=v), c.limit[1], out=v)
        return x + (v if c.dt == 1 else v * c.dt), v

    def displacements(x: Array, v: Array, p: Array, g: Array, r1: Array, r2: Array, c: Coefficients) -> Terms:
        return Terms(*(term * c.dt for term in terms(x, v, p, g, r1, r2, c)))

    return Move(apply, displacements)


def spring_target(p: Array, g: Array, share: Array) -> Array:
    """T = λ·p + (1 − λ)·g"""
    return share * p + (1 - share) * g


def _oscillation(xi: Array, stiffness: float, time: float | Array) -> tuple[Array, Array]:
    """f1 and f2/ω. The second is written with sinc, so that it stays finite as ω → 0."""
    omega, decay = np.sqrt(stiffness - xi * xi), np.exp(-xi * time)
    return decay * np.cos(omega * time), decay * time * np.sinc(omega * time / np.pi)


def spring_motion(
    x: Array, v: Array, target: Array, xi: Array, stiffness: float, time: float | Array
) -> tuple[Array, Array]:
    """The exact solution of x'' + 2ξx' + K(x − T) = 0 after `time`."""
    f1, f2_over_omega = _oscillation(xi, stiffness, time)
    offset = x - target
    return (
        target + offset * f1 + (xi * offset + v) * f2_over_omega,
        v * f1 - (stiffness * offset + xi * v) * f2_over_omega,  # ω·A + ξ·B = (K·A + ξ·v)/ω
    )


def spring(x: Array, v: Array, p: Array, g: Array, share: Array, xi: Array, c: Coefficients) -> tuple[Array, Array]:
    return spring_motion(x, v, spring_target(p, g, share), xi, c.stiffness, c.dt)


def spring_displacements(x: Array, v: Array, p: Array, g: Array, share: Array, xi: Array, c: Coefficients) -> Terms:
    """The solution is linear in v, p − x and g − x, so it splits into the same three terms."""
    f1, f2_over_omega = _oscillation(xi, c.stiffness, c.dt)
    reach = 1 - f1 - xi * f2_over_omega
    return Terms(v * f2_over_omega, reach * share * (p - x), reach * (1 - share) * (g - x))


MOVES = {
    "classic": _by_velocity(classic_terms),
    "constriction": _by_velocity(constriction_terms),
    "spring": Move(spring, spring_displacements),
    "auto": _by_velocity(classic_terms),
}

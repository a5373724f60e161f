"""Who listens to whom: tables (runs, m, count) of particle numbers, each row starting with its own."""

import math
from functools import lru_cache

import numpy as np

from pso.settings.swarm import SharedSettings
from pso.support.arrays import Array


@lru_cache(maxsize=4)
def ring(m: int, neighbours: int) -> Array:
    """The nearest by number, on alternate sides: i, i − 1, i + 1, i − 2, …"""
    steps = np.arange(neighbours + 1)
    offsets = (steps + 1) // 2 * np.where(steps % 2, -1, 1)
    return ((np.arange(m)[:, None] + offsets) % m)[None]


@lru_cache(maxsize=4)
def von_neumann(m: int) -> Array:
    """Left, right, above and below on the squarest torus that m particles fill."""
    rows = max(divisor for divisor in range(1, math.isqrt(m) + 1) if m % divisor == 0)
    own = np.arange(m)
    if rows == 1:  # a prime fills no rectangle: wind the particles round the torus instead
        width = max(math.isqrt(m), 1)
        return ((own[:, None] + [0, -1, 1, -width, width]) % m)[None]
    grid = own.reshape(rows, -1)
    beside = [np.roll(grid, shift, axis) for axis in (1, 0) for shift in (1, -1)]
    return np.stack([grid, *beside], axis=-1).reshape(1, m, 5)


def random(draws: Array) -> Array:
    """One neighbour a draw (runs, m, count), picked from the other particles."""
    m = draws.shape[1]
    own = np.arange(m)[:, None]
    others = (own + 1 + (draws * (m - 1)).astype(int)) % m
    return np.concatenate([np.broadcast_to(own, (len(draws), m, 1)), others], axis=-1)


def table(swarm: SharedSettings, draws: Array | None) -> Array | None:
    """None when everyone is a neighbour."""
    if swarm.neighbourhood == "ring":
        return ring(swarm.particles, swarm.neighbours)
    if swarm.neighbourhood == "von-neumann":
        return von_neumann(swarm.particles)
    return None if draws is None else random(draws)


def best_neighbour(scores: Array, neighbours: Array | None) -> Array:
    """For each row of `neighbours`, the particle with the lowest score; (runs, 1) for everyone."""
    if neighbours is None:
        return scores.argmin(axis=1)[:, None]
    heard = scores[np.arange(len(scores))[:, None, None], neighbours]
    return np.take_along_axis(neighbours, heard.argmin(axis=-1)[..., None], axis=-1)[..., 0]

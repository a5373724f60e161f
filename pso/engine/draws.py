"""The order in which a seed's numbers are used. Saved seeds depend on it, so it never changes.

A run first draws three (m, n) blocks: positions, velocities, and the keys that shuffle a Latin
hypercube. All three are drawn whatever the settings, so a seed fixes the initial swarm.
Each iteration then draws r1 (m, n) and r2 (m, n); a spare (m, n) for the random wall or the auto
method; and (m, neighbours) for the random neighbourhood.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from pso.arrays import Array, runs_innermost
from pso.engine.rules import Rules

_GROUP = 32  # runs drawn and then transposed together, while they are still in the cache


class Draws(NamedTuple):
    r1: Array
    r2: Array
    spare: Array
    links: Array


class Dice:
    """One generator for each run."""

    def __init__(self, seeds: Sequence[int]) -> None:
        self._generators = [np.random.Generator(np.random.SFC64(seed)) for seed in seeds]

    def roll(self, *shape: int) -> Array:
        """The next numbers in [0, 1) of every run: (runs, *shape)."""
        runs, count = len(self._generators), math.prod(shape)
        if runs == 1:
            return self._generators[0].random((1, *shape))
        block = runs_innermost((runs, count))
        rows = np.empty((_GROUP, count))
        for start in range(0, runs, _GROUP):
            group = self._generators[start : start + _GROUP]
            for generator, row in zip(group, rows, strict=False):
                generator.random(out=row)
            block[start : start + len(group)] = rows[: len(group)]
        return block.reshape(runs, *shape)


def block_size(rules: Rules) -> int:
    """How many numbers one iteration of one run draws."""
    return rules.m * ((3 if rules.needs_spare else 2) * rules.n + rules.random_links)


def unpack(rules: Rules, block: Array) -> Draws:
    """One iteration's numbers (runs, block_size), by use."""
    runs, m, n = len(block), rules.m, rules.n
    split = block.shape[1] - m * rules.random_links
    planes = block[:, :split].reshape(runs, -1, m, n)
    used = slice(1 if rules.per_particle else n)
    links = block[:, split:].reshape(runs, m, rules.random_links)
    return Draws(planes[:, 0, :, used], planes[:, 1, :, used], planes[:, -1], links)

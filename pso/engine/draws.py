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

from pso.engine.rules import Rules
from pso.support.arrays import Array, runs_innermost

_NUMBERS_AHEAD = 12_000
_GROUP = 32  # runs drawn and then transposed together, while they are still in the cache


class Draws(NamedTuple):
    r1: Array
    r2: Array
    spare: Array
    links: Array | None


class Dice:
    """One generator for each run."""

    def __init__(self, seeds: Sequence[int]) -> None:
        self._generators = [np.random.Generator(np.random.SFC64(seed)) for seed in seeds]
        self._ahead: list[Array] = []

    def roll(self, *shape: int) -> Array:
        """The next numbers in [0, 1) of every run: (runs, *shape)."""
        if len(self._generators) == 1:
            return self._generators[0].random((1, *shape))
        runs, count = len(self._generators), math.prod(shape)
        block = runs_innermost((runs, count))
        rows = np.empty((_GROUP, count))
        each_row = list(rows)
        for start in range(0, runs, _GROUP):
            group = self._generators[start : start + _GROUP]
            for generator, row in zip(group, each_row, strict=False):
                generator.random(out=row)
            block[start : start + len(group)] = rows[: len(group)]
        return block.reshape(runs, *shape)

    def next_block(self, size: int) -> Array:
        """One iteration's numbers: (runs, size). Drawing for several at a time gives the same numbers sooner."""
        if not self._ahead:
            iterations = _NUMBERS_AHEAD // (size * len(self._generators)) or 1
            self._ahead = list(self.roll(iterations, size).swapaxes(0, 1)[::-1])
        return self._ahead.pop()


def unpack(rules: Rules, block: Array) -> Draws:
    """One iteration's numbers (runs, block_size), by use."""
    runs, m, links = len(block), rules.m, None
    if rules.random_links:
        block, links = np.split(block, [-m * rules.random_links], axis=1)
        links = links.reshape(runs, m, -1)
    planes = block.reshape(runs, -1, m, rules.n)
    pulls = planes[..., :1] if rules.per_particle else planes
    return Draws(pulls[:, 0], pulls[:, 1], planes[:, -1], links)

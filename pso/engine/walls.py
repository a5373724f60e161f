"""What happens to a coordinate that leaves the domain. Each wall changes x and v in place."""

from collections.abc import Callable
from typing import Any

import numpy as np

from pso.support.arrays import Array, any_true

# (x, v, outside, lower, upper, draws, which only the random wall reads)
Wall = Callable[[Array, Array, Array, Array, Array, Array], None]

_FASTEST = 1e200  # walls that keep the velocity would otherwise let a diverging swarm overflow


def stop(x: Array, v: Array, outside: Array, lower: Array, upper: Array, draws: Array) -> None:
    np.copyto(v, 0.0, where=outside)


def stop_all(x: Array, v: Array, outside: Array, lower: Array, upper: Array, draws: Array) -> None:
    np.copyto(v, 0.0, where=outside.any(axis=-1, keepdims=True))


def _laps(x: Array, lower: Array, upper: Array) -> tuple[Array, Array]:
    """How many whole widths x is past the lower bound, and the rest."""
    with np.errstate(all="ignore"):
        laps, rest = np.divmod(x - lower, upper - lower)
    return np.nan_to_num(laps), np.nan_to_num(rest)


def reflect(x: Array, v: Array, outside: Array, lower: Array, upper: Array, draws: Array) -> None:
    laps, rest = _laps(x, lower, upper)
    turned = laps % 2 == 1
    np.copyto(x, np.where(turned, upper - rest, lower + rest), where=outside)
    np.copyto(v, np.where(turned, -v, v).clip(-_FASTEST, _FASTEST), where=outside)


def wrap(x: Array, v: Array, outside: Array, lower: Array, upper: Array, draws: Array) -> None:
    np.copyto(x, lower + _laps(x, lower, upper)[1], where=outside)
    v.clip(-_FASTEST, _FASTEST, out=v)


def random(x: Array, v: Array, outside: Array, lower: Array, upper: Array, draws: Array) -> None:
    np.copyto(x, lower + draws * (upper - lower), where=outside)
    v.clip(-_FASTEST, _FASTEST, out=v)


WALLS: dict[str, Wall] = {"stop": stop, "stop-all": stop_all, "reflect": reflect, "wrap": wrap, "random": random}


def confine(wall: Wall, x: Array, v: Array, lower: Array, upper: Array, draws: Any) -> None:
    """Applies a wall. Whatever it leaves outside, on purpose or by rounding, goes onto the bound."""
    outside = x < lower
    outside |= x > upper
    if any_true(outside):
        wall(x, v, outside, lower, upper, draws)
        x.clip(lower, upper, out=x)

"""Smooth pace: a film spends its time where the swarm moves."""

from collections.abc import Sequence

import numpy as np

from pso.figures import camera
from pso.figures.landscape import padded
from pso.figures.look import Look
from pso.history import History
from pso.support.arrays import Array

_MOST_NUMBERS = 4e6  # of the history that are looked at
_MOST_COLUMNS = 40
_LIVELY = 0.75  # the particle that stands for the swarm moves further than this share of them
_CRAWL = 0.11  # of the picture a second; slower than that, particles seem to stand still
_QUIET_SECONDS = 0.6  # shared by all the iterations, so that even those without motion are counted through


def _motion(run: History, look: Look) -> Array:
    """For each move, how far the swarm goes, as a share of what is in view."""
    columns = [axis - 1 for axis in look.axes] or list(range(min(run.problem.n, _MOST_COLUMNS)))
    domain = padded(run.problem.domain[columns])
    window = padded(np.broadcast_to(look.window, domain.shape)) if look.window and look.axes else domain
    watched = run.positions[:, : max(int(_MOST_NUMBERS / len(run) / len(columns)), 4)][..., columns]
    with np.errstate(all="ignore"):
        steps = np.nan_to_num(abs(np.diff(watched, axis=0)) / np.diff(window)[:, 0]).max(axis=-1)
    motion = np.quantile(steps.clip(0, 1), _LIVELY, axis=1)
    if look.follow and look.axes and not look.window:
        follower = camera.Follower(run, columns, domain)
        zooms = np.array([camera.zoom_of(follower.window(t), domain) for t in range(len(run))])
        motion = motion / zooms[1:] + abs(np.diff(np.log(zooms))) / 4
    return motion.clip(0, 0.6)


def wanted_seconds(runs: Sequence[History], look: Look, first: int, last: int) -> Array:
    """For each move in that range. A long move is shown faster than a short one, but still takes longer."""
    motion = np.zeros(max(run.last for run in runs))
    for run in runs:
        if run.last:
            motion[: run.last] = np.maximum(motion[: run.last], _motion(run, look))
    motion = motion[first:last]
    return np.minimum(2.4 * motion**0.7, motion / _CRAWL) + _QUIET_SECONDS / max(len(motion), 1)


def frame_times(seconds: Array, count: int) -> Array:
    """The moment of each of `count` frames, in moves from the start, when each move has that share of the film."""
    clock = np.append(0, seconds.cumsum())
    times = np.interp(np.linspace(0, clock[-1], count), clock, np.arange(len(clock)))
    # A frame that passes over whole iterations shows a real one, not a blend of two.
    return np.where(np.diff(times, prepend=0) >= 1, np.floor(times), times)

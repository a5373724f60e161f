"""Which frames an animation has, and how long each is shown."""

import math
from dataclasses import dataclass
from typing import NamedTuple

from pso.errors import InputError
from pso.figures.look import ROTATABLE, WALK_STEPS, Look
from pso.settings.kinds import Flag, Integer, Real, Size
from pso.settings.section import Section, setting
from pso.support import text
from pso.support.i18n import N_, _

MOST_FRAMES = 20_000
_SHORTEST_DELAY = 2  # hundredths of a second; viewers slow anything shorter down to 10
_WALK_SECONDS = 2.5  # to read a caption


class Shot(NamedTuple):
    time: float
    look: Look
    seconds: float


@dataclass(frozen=True)
class Film(Section):
    size: tuple[int, int] = setting(Size(), (800, 600), N_("Size"), N_("Width and height in pixels, as in 800x600."))
    fps: float = setting(Real(0.1, 240, 5), 10.0, N_("Frames a second"), N_("In-between frames count too."))
    first: int = setting(Integer(0, 1_000_000), 0, N_("First iteration"), N_("Where the animation starts."))
    last: int | None = setting(
        Integer(0, 1_000_000), None, N_("Last iteration"), N_("Where the animation ends."), blank=N_("the end")
    )
    between: int = setting(
        Integer(0, 100), 0, N_("In-between frames"), N_("Extra frames in each move, so that the particles glide.")
    )
    hold: float = setting(Real(0, 600, 0.5), 0.0, N_("Hold at the end (s)"), N_("Extra time on the last frame."))
    loop: bool = setting(Flag(), True, N_("Loop"), N_("Repeat for ever, or play once."))
    orbit: bool = setting(Flag(), False, N_("Orbit the camera"), N_("In 3D, circle the scene once while it plays."))

    def shots(self, look: Look, iterations: int) -> list[Shot]:
        """For a resolved look. A walk-through is filmed term by term."""
        last = iterations if self.last is None else self.last
        if max(self.first, last) > iterations:
            message = _("The run ends at iteration {last}.").format(last=iterations)
            raise self.blame("first" if self.first > iterations else "last", message)
        if self.first > last:
            raise self.blame("first", _("It comes after the last iteration."))
        if self.orbit and look.view not in ROTATABLE:
            raise self.blame("orbit", _("Only the surface and the space can be orbited."))
        walking = look.step is not None
        per_move = WALK_STEPS if walking else self.between + 1
        count = (last - self.first) * per_move + 1
        if count > MOST_FRAMES:
            message = _("That makes {count} frames, over the limit of {limit}. Choose fewer iterations.")
            raise InputError(message.format(count=text.whole(count), limit=text.whole(MOST_FRAMES)))
        shots = []
        for index in range(count):
            move, part = divmod(index, per_move)
            seen = look.but(azimuth=look.azimuth + 360 * index / count) if self.orbit else look
            if walking:
                shots.append(Shot(self.first + move, seen.but(step=part), _WALK_SECONDS))
            else:
                shots.append(Shot(self.first + move + part / per_move, seen, 1 / self.fps))
        shots[-1] = shots[-1]._replace(seconds=shots[-1].seconds + self.hold)
        return shots


def with_delays(shots: list[Shot]) -> list[tuple[Shot, int]]:
    """The shots that a GIF can show, each with its delay in hundredths of a second.

    Times are rounded on the running clock, so errors do not add up. A shot that would come too soon
    after the one before is dropped; the last never is.
    """
    clock, starts = 0.0, []
    for shot in shots:
        starts.append(math.floor(clock * 100 + 0.5))
        clock += shot.seconds
    end = max(math.floor(clock * 100 + 0.5), _SHORTEST_DELAY)
    final = min(starts[-1], end - _SHORTEST_DELAY)
    kept: list[tuple[Shot, int]] = []
    for shot, due in zip(shots[:-1], starts, strict=False):
        start = max(due, kept[-1][1] + _SHORTEST_DELAY) if kept else 0
        if start - due < _SHORTEST_DELAY and final - start >= _SHORTEST_DELAY:
            kept.append((shot, start))
    kept.append((shots[-1], final if kept else 0))
    ends = [start for _shot, start in kept[1:]] + [end]
    return [(shot, stop - start) for (shot, start), stop in zip(kept, ends, strict=True)]

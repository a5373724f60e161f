"""The chosen particle: its whole path, and its next move as arrows."""

from itertools import combinations, product

import numpy as np

from pso.explain import Explanation
from pso.figures.layers import Key
from pso.figures.look import WALK_STEPS, Look
from pso.figures.moment import Moment, Sample
from pso.figures.pen import Marker, Pen, Tape
from pso.figures.theme import Theme
from pso.figures.views import Curve, Parallel, View
from pso.support.arrays import Array
from pso.support.i18n import _

_PATH_REACH = 2000  # iterations each way
_CURVE_ROW = 13  # pixels between arrows that would otherwise lie on one line


def term_keys(theme: Theme) -> list[Key]:
    return [Key(_("Inertia"), theme.inertia), Key(_("Cognitive"), theme.cognitive), Key(_("Social"), theme.social)]


class Anatomy:
    def __init__(self, view: View) -> None:
        self.view, self.theme = view, view.theme
        self._tape = Tape()

    def draw(self, pen: Pen, moment: Moment, look: Look) -> None:
        view, theme = self.view, self.theme
        here = view.project(Sample(*(part[look.particle, None] for part in moment.swarm)))
        if isinstance(view, Parallel):
            if move := moment.move:
                for point, colour in ((move.p, theme.cognitive), (move.g, theme.social), (move.after, theme.ink)):
                    pen.lines(view.project_at(point, 0), colour, 1.8, dashed=point is move.after)
            pen.lines(here, theme.rim, 4.2)
            pen.lines(here, theme.particle, 2.6)
            return
        showing = (moment.t, look, view.box, view.window.tobytes(), view.height_range.tobytes())
        pen.repeat(self._tape, showing, lambda pen: self._path_and_move(pen, moment, look))
        pen.markers(here, Marker("circle", 8.2, theme.personal_best, theme.rim))
        pen.markers(here, Marker("circle", 5.6, theme.particle, theme.rim))

    def _path_and_move(self, pen: Pen, moment: Moment, look: Look) -> None:
        if look.step is None:
            self._path(pen, moment)
        if moment.move:
            self._move(pen, moment, moment.move, WALK_STEPS - 1 if look.step is None else look.step)

    def _path(self, pen: Pen, moment: Moment) -> None:
        first = max(moment.t - _PATH_REACH, 0)
        stops = self.view.project(moment.recorded(np.s_[first : moment.t + _PATH_REACH, moment.particle]))
        now, theme = moment.t - first, self.theme
        pen.lines(stops[now:], theme.particle, 1, 0.55)
        pen.lines(stops[: now + 1], theme.rim, 2.8, 0.5)
        pen.lines(stops[: now + 1], theme.particle, 1.5)
        pen.markers(stops[:now], Marker("circle", 2.3, theme.particle, theme.rim, 0.6))

    def _move(self, pen: Pen, moment: Moment, move: Explanation, step: int) -> None:
        view, theme = self.view, self.theme
        start = moment.recorded(np.s_[moment.t, move.particle, None])
        # Arrows lie level with the start, so that they add up on screen as they do in the equation.
        level = view.values_of(start)[0]
        best = view.project(moment.recorded(np.s_[moment.t, move.particle, None], "p"))[0]
        guide = view.project(Sample(move.g[None], self._guide_value(moment, move)))[0]
        if move.target is not None:
            self._spring(pen, move, level, step)
        self._tag(pen, best, "p", Marker("diamond", 6.5, theme.cognitive, theme.background, 1.2), -1)
        self._tag(pen, guide, "g", Marker("circle", 5, theme.social, theme.background, 1.2), 1)
        terms = [move.inertia, move.cognitive, move.social, move.clamp, move.wall]
        joints = view.project_at(move.before + np.cumsum([0 * move.before, *terms], axis=0), level)
        colours = [theme.inertia, theme.cognitive, theme.social, theme.ink, theme.ink]
        landed = step == WALK_STEPS - 1
        shown = [index for index in range(len(terms) if landed else step) if index < 3 or terms[index].any()]
        end, rise = joints[0], 1 if joints[0, 1] < view.box.top - 6 * _CURVE_ROW else -1
        for row, index in enumerate(shown):
            lift = np.array([0, rise * (row + 1.3) * _CURVE_ROW if isinstance(view, Curve) else 0])
            pen.lines([end, joints[index] + lift], theme.muted, 0.8)
            end = joints[index + 1] + lift
            pen.arrow(joints[index] + lift, end, colours[index], theme.background, dashed=index >= 3)
        if landed:
            landing = view.project(Sample(move.after[None], np.array([move.value])))[0]
            pen.lines([end, landing], theme.ink, 1, dashed=True)
            pen.markers(landing, Marker("circle", 6, None, theme.rim, 3.4))
            pen.markers(landing, Marker("circle", 6, None, theme.particle, 1.8))

    @staticmethod
    def _guide_value(moment: Moment, move: Explanation) -> Array:
        """The guide is a point that some particle held just before or during this iteration."""
        for table in ("p", "x"):
            points, values = moment.recorded(np.s_[moment.t : moment.t + 2], table)
            if (found := values[(points == move.g).all(axis=-1)]).size:
                return found[:1]
        return np.array([np.nan])

    def _tag(self, pen: Pen, place: Array, letter: str, marker: Marker, side: int) -> None:
        if self.view.box.inset(-1, -1, -1, -1).holds(place):
            badge = (place + np.array([14 * side, 13])).clip(self.view.box.corners[0] + 9, self.view.box.corners[2] - 9)
            pen.markers(place, marker)
            pen.markers(badge, Marker("circle", 8.5, self.theme.background, marker.face), 0.92)
            pen.text(badge[0], badge[1] - 3.5, letter, marker.face, 12, bold=True, align=0.5)

    def _spring(self, pen: Pen, move: Explanation, level: float, step: int) -> None:
        view, theme = self.view, self.theme
        if view.history.rules.per_particle or len(view.columns) == 1:  # one λ: T lies on the segment
            pen.lines(view.project_at(np.array([move.p, move.g]), level), theme.leader, 9, 0.45)
        else:
            self._box_between(pen, move.p, move.g, level)
        if step == WALK_STEPS - 1 and not isinstance(view, Curve):
            pen.lines(view.project_at(move.damped_path(6, 160), level), theme.leader, 1.2, dashed=True)
            path = view.project_at(move.damped_path(), level)
            pen.lines(path, theme.rim, 3.8)
            pen.lines(path, theme.leader, 2.2)
        elif step == WALK_STEPS - 1:  # time runs down the page, or the swings would overlap
            path = view.project_at(move.damped_path(6, 160), level)
            path[:, 1] -= np.linspace(0, 90, len(path)) * (1 if path[0, 1] > view.box.bottom + 90 else -1)
            pen.lines(path, theme.muted, 1.2, dashed=True)
            pen.lines(path[: len(path) // 6 + 1], theme.ink, 2)
        target = view.project_at(np.asarray(move.target), level)
        self._tag(pen, target, "T", Marker("square", 3.8, theme.ink, theme.background, 1.2), 1)

    def _box_between(self, pen: Pen, p: Array, g: Array, level: float) -> None:
        """Each coordinate of T has its own λ, so T is drawn from the box whose opposite corners are p and g."""
        columns = self.view.columns
        picks = np.array(list(product([False, True], repeat=len(columns))))
        corners = np.tile(p, (len(picks), 1))
        corners[:, columns] = np.where(picks, g[columns], p[columns])
        places = self.view.project_at(corners, level)
        if len(columns) == 2:
            pen.polygon(places[[0, 1, 3, 2]], self.theme.leader, 0.25)
        edges = [pair for pair in combinations(range(len(picks)), 2) if (picks[pair[0]] ^ picks[pair[1]]).sum() == 1]
        pen.lines(places[np.array(edges)], self.theme.ink, 1, dashed=True)

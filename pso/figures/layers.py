"""The swarm over a view: trails, links, bests, particles, leader and optimum."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from pso.explain import neighbours_at
from pso.figures.look import Look
from pso.figures.moment import Moment, Sample
from pso.figures.pen import Marker, Pen
from pso.figures.views import Curve, Parallel, View
from pso.support.arrays import Array
from pso.support.i18n import _

_TRAIL = 4  # moves
_FAINTEST = 0.06  # a trail fainter than this takes as long to draw, and cannot be seen
_MOST_LINES = 300  # particles with a trail, links or a parallel line; more would only be ink


class Key(NamedTuple):
    """An entry of the legend: a marker, or a line of some colour."""

    label: str
    sign: Marker | str


class SwarmLayers:
    def __init__(self, view: View) -> None:
        self.view, self.theme = view, view.theme
        theme, problem = view.theme, view.problem
        radius = float(np.clip(7.4 - 0.8 * np.log(view.history.rules.m), 1.7, 5.4))
        rim = theme.ink if view.coloured_by_value else theme.rim
        self.particle = Marker("circle", radius + view.coloured_by_value * 0.5, theme.particle, rim, radius / 4.5)
        self.best = Marker("diamond", radius * 0.95, theme.personal_best, theme.rim, 0.7)
        self.leader = Marker("star", 10, theme.leader, theme.rim)
        self.optimum = Marker("cross", 10, theme.optimum, theme.personal_best)
        self._optima = Sample(problem.optima, np.full(len(problem.optima), problem.optimal_value, float))
        self._band_colours = [tuple(rgba) for rgba in view.colours(view.levels.band_badness)] if view.levels else []

    def keys(self, look: Look) -> list[Key]:
        view, theme = self.view, self.theme
        keys = [Key(_("Particles"), self.particle)]
        keys += [Key(_("Personal bests"), self.best)] * look.bests
        keys += [Key(_("Leader"), self.leader)] * look.leader
        keys += [Key(_("Known optimum"), self.optimum)] * (look.optimum and len(self._optima.points) > 0)
        keys += [Key(_("Neighbour links"), theme.muted)] * (look.links and not isinstance(view, Parallel))
        if view.landscape:
            area = Marker("square", 5, theme.infeasible, theme.muted, 0.6)
            keys += [Key(_("Infeasible"), area)] * (view.landscape.excess is not None)
            keys += [Key(_("Equality"), theme.optimum)] * bool(view.landscape.equalities)
            keys += [Key(_("Undefined"), area._replace(face=theme.undefined))] * bool(
                np.isnan(view.landscape.values).any()
            )
        return keys

    def draw(self, pen: Pen, moment: Moment, look: Look) -> None:
        view = self.view
        places = view.project(moment.swarm)
        if isinstance(view, Parallel):
            self._strands(pen, moment, places, look)
        else:
            if look.trails and moment.time > 0 and look.step is None:
                self._trails(pen, moment, 0.35 if look.particle is not None else 1)
            if look.links:
                self._links(pen, moment, places)
        if look.bests:
            pen.markers(view.project(moment.recorded(moment.t, "p")), self.best)
        if not isinstance(view, Parallel):
            for colour, chosen in self._colour_groups(moment.swarm.values, look):
                pen.markers(
                    places[chosen], self.particle._replace(face=colour), 0.55 if look.particle is not None else 1
                )
        for wanted, sample, marker in (
            (look.optimum, self._optima, self.optimum),
            (look.leader, moment.leader, self.leader),
        ):
            if wanted and len(sample.points):
                self._landmark(pen, view.project(sample), marker)

    def _landmark(self, pen: Pen, places: Array, marker: Marker) -> None:
        if isinstance(self.view, Parallel):
            pen.lines(places, self.theme.rim, 3.2)
            pen.lines(places, marker.face, 1.8)
            marker = marker._replace(radius=marker.radius * 0.7)
        pen.markers(places, marker)

    def _colour_groups(self, values: Array, look: Look) -> Iterator[tuple[object, Array | slice]]:
        """Colours, each with the particles that take it; the best come last, to lie on top."""
        levels = self.view.levels
        if not (self.view.coloured_by_value and levels):
            yield (self.theme.particle if look.particle is None else self.theme.faded), slice(None)
            return
        bands = np.where(np.isnan(values), -1, np.searchsorted(levels.edges[1:-1], values))
        for band in np.unique(bands)[:: -int(self.view.problem.sign)]:
            yield (self.theme.undefined if band < 0 else self._band_colours[band]), bands == band

    def _strands(self, pen: Pen, moment: Moment, places: Array, look: Look) -> None:
        for colour, chosen in self._colour_groups(moment.swarm.values[:_MOST_LINES], look):
            pen.lines(places[:_MOST_LINES][chosen], colour, 1.1, 0.7 if look.particle is None else 0.25)

    def _trails(self, pen: Pen, moment: Moment, strength: float) -> None:
        stops = self.view.project(moment.trail(_TRAIL, _MOST_LINES))
        colour = self.theme.muted if self.view.coloured_by_value else self.theme.particle
        strength *= 0.6 if self.view.coloured_by_value else 1
        strength *= min(1, (30 / stops.shape[1]) ** 0.35)  # many trails together would hide the landscape
        for back in range(len(stops) - 1, 0, -1):
            # The age of the move's middle, so that it fades evenly while the particles glide.
            age = max(back - 1.5 + moment.glide, 0)
            alpha = strength * 0.75 * max(1 - age / (_TRAIL - 0.5), 0) ** 1.5
            if alpha < _FAINTEST:
                continue
            if isinstance(self.view, Curve):  # a chord across the curve would suggest a path that is not there
                pen.markers(stops[-back - 1], Marker("circle", self.particle.radius * 0.75, colour, colour, 0), alpha)
            elif back > 1 or moment.glide:
                pen.lines(np.stack([stops[-back - 1], stops[-back]], axis=1), colour, 1.2, alpha)

    def _links(self, pen: Pen, moment: Moment, places: Array) -> None:
        history = moment.history
        if not history.last:
            return
        listeners = np.arange(min(len(places), _MOST_LINES)) if moment.particle is None else np.array([moment.particle])
        table = neighbours_at(history, min(moment.t + 1, history.last))
        # Everyone hears everyone; drawing all the pairs would hide the one link that matters.
        heard = self.view.project(moment.leader)[None] if table is None else places[table[listeners]]
        links = np.stack(np.broadcast_arrays(places[listeners, None], heard), axis=-2).reshape(-1, 2, 2)
        pen.lines(links, self.theme.background, 2.2, 0.55)
        pen.lines(links, self.theme.muted, 0.9)

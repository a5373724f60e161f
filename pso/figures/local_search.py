"""A local search: its way from point to point, which no particle flew."""

import numpy as np

from pso.figures.equation import LANDING
from pso.figures.look import Look
from pso.figures.moment import Moment, Sample
from pso.figures.pen import Marker, Pen
from pso.figures.theme import Theme
from pso.figures.views import Curve, Parallel, View

_HIDDEN = 0.4  # of its strength, behind the surface


def search_marker(theme: Theme) -> Marker:
    return Marker("square", 3, theme.local_search, theme.rim)


def draw_local_search(pen: Pen, view: View, moment: Moment, look: Look) -> None:
    """It fades as the next move goes on. A walk-through of that move ends with the search that follows it."""
    walking = look.step is not None and moment.move is not None
    if walking and moment.stage(look.step or 0) != LANDING:
        return
    search = moment.history.local_search(moment.t + walking)
    if search is None:
        return
    theme, stops, alpha = view.theme, Sample(search.path, search.values), 1 - 0.8 * moment.glide
    marker, ((places, hidden),) = search_marker(theme), view.locate(stops)
    if isinstance(view, Parallel):
        places, hidden = places[[0, -1]], hidden[[0, -1]]
    if not isinstance(view, Curve):  # a chord across the curve would suggest a path that is not there
        pen.lines(places, theme.rim, 3.2, 0.6 * alpha)
        pen.lines(places, marker.face, 1.6, alpha)
    last = np.arange(len(places)) == len(places) - 1
    for chosen, sized in ((~last, marker), (last, marker._replace(radius=5))):
        pen.markers(places[chosen & hidden], sized, _HIDDEN * alpha)
        pen.markers(places[chosen & ~hidden], sized, alpha)

"""Where the particles have just been: their last few moves, or a short tail behind each."""

from collections.abc import Iterator

import numpy as np

from pso.figures.moment import Moment, Sample
from pso.figures.pen import Marker, Pen
from pso.figures.views import Curve, View
from pso.support.arrays import Array

MOST_LINES = 300  # particles with a trail, links or a parallel line; more would only be ink
_MOVES = 4
_FAINTEST = 0.06  # a trail fainter than this takes as long to draw, and cannot be seen
_HIDDEN = 0.3  # of a line's strength, behind the surface
_TAIL_LEGS = 4
_LONGEST_TAIL, _SHORTEST_LEG = 42, 0.7  # pixels


def _colour(view: View) -> str:
    return view.theme.muted if view.coloured_by_value else view.theme.particle


def _draw_legs(pen: Pen, view: View, stops: Sample, styles: list[tuple[float, float]]) -> None:
    """Joins stops (count, particles, n), oldest first. Each leg has a width and an opacity."""
    legs = [leg for leg, (_width, alpha) in enumerate(styles) if alpha >= _FAINTEST]
    pairs = np.array([(leg, leg + 1) for leg in legs], int).reshape(-1, 2)
    strokes = view.strokes(Sample(*(part[pairs].swapaxes(1, 2).reshape(-1, 2, *part.shape[2:]) for part in stops)))
    kinds = 2 * (strokes.source // stops.points.shape[1]) + strokes.hidden
    for kind in np.unique(kinds):
        width, alpha = styles[legs[kind // 2]]
        if (alpha := alpha * (_HIDDEN if kind % 2 else 1)) >= _FAINTEST:
            pen.lines(strokes.ends[kinds == kind], _colour(view), width, alpha)


def draw_moves(pen: Pen, view: View, moment: Moment, radius: float, strength: float) -> None:
    stops = moment.trail(_MOVES, MOST_LINES)
    count, particles = stops.values.shape
    strength *= 0.6 if view.coloured_by_value else 1
    strength *= min(1, (30 / particles) ** 0.35)  # many trails together would hide the landscape
    # The age of each move's middle, so that it fades evenly while the particles glide.
    ages = np.maximum(np.arange(count - 1, 0, -1) - 1.5 + moment.glide, 0)
    alphas = (strength * 0.75 * np.maximum(1 - ages / (_MOVES - 0.5), 0) ** 1.5).tolist()
    if isinstance(view, Curve):  # a chord across the curve would suggest a path that is not there
        for places, alpha in zip(view.project(stops), alphas, strict=False):
            if alpha >= _FAINTEST:
                pen.markers(places, Marker("circle", radius * 0.75, _colour(view), _colour(view), 0), alpha)
    else:
        _draw_legs(pen, view, stops, [(1.2, alpha) for alpha in alphas[: None if moment.glide else -1]])


def _passed(moment: Moment, spans: Array) -> Sample:
    """Where each of the first particles was at even steps of its own span of time, up to now."""
    times = moment.time - np.linspace(1, 0, _TAIL_LEGS + 1)[:, None] * spans
    before, particles = times.astype(int), np.arange(len(spans))
    share = times - before

    def between() -> Iterator[Array]:
        later = moment.recorded((before + (share > 0), particles))
        for a, b in zip(moment.recorded((before, particles)), later, strict=True):
            yield a + (b - a) * share.reshape(share.shape + (1,) * (a.ndim - 2))

    return Sample(*between())


def draw_tails(pen: Pen, view: View, moment: Moment, radius: float, strength: float, span: float) -> None:
    """Tapering, over the last `span` iterations; less for a particle so fast that its tail would be long."""
    spans = np.full(min(len(moment.swarm.points), MOST_LINES), min(span, moment.time), float)
    places = view.project(_passed(moment, spans))
    lengths = np.nansum(np.hypot(*np.diff(places, axis=0).T), axis=1)
    spans *= _LONGEST_TAIL / np.maximum(lengths, _LONGEST_TAIL)
    places, hidden = view.locate(_passed(moment, spans))
    steps = np.diff(places, axis=0)
    lengths = np.hypot(steps[..., 0], steps[..., 1])
    aside = steps[..., ::-1] * (1, -1) / np.maximum(lengths, _SHORTEST_LEG)[..., None]
    widths = np.linspace(0.04, 0.55, _TAIL_LEGS + 1)[:, None, None] * radius
    (start, narrow), (end, wide) = ((places[side], aside * widths[side]) for side in (np.s_[:-1], np.s_[1:]))
    legs = np.stack([start - narrow, end - wide, end + wide, start + narrow], axis=2)
    drawn, hidden = lengths > _SHORTEST_LEG, hidden[:-1] | hidden[1:]
    strength *= 0.4 if view.coloured_by_value else 0.65
    pen.polygon(legs[drawn & hidden], _colour(view), strength * _HIDDEN)
    pen.polygon(legs[drawn & ~hidden], _colour(view), strength)

"""What tells the reader what they are looking at: the legend, the colour bar and the inset map."""

from itertools import pairwise

import numpy as np

from pso.figures import glyphs, relief
from pso.figures.landscape import Levels, extent
from pso.figures.layers import Key
from pso.figures.pen import Box, Marker, Pen
from pso.figures.style import factor_out
from pso.figures.theme import Theme
from pso.figures.views import View
from pso.support import text
from pso.support.arrays import Array

LEGEND_ROW = 20
COLOUR_BAR_WIDTH = 76
_TEXT, _SIGN, _GAP = 11.5, 20, 16


def _width(key: Key) -> float:
    return _SIGN + glyphs.width(key.label, _TEXT) + _GAP


def legend_rows(keys: list[Key], width: float) -> list[list[Key]]:
    rows: list[list[Key]] = []
    for key in keys:
        if rows and sum(map(_width, [*rows[-1], key])) - _GAP <= width:
            rows[-1].append(key)
        else:
            rows.append([key])
    return rows


def draw_legend(pen: Pen, box: Box, keys: list[Key], theme: Theme, align: float = 0.5) -> None:
    for index, row in enumerate(legend_rows(keys, box.width)):
        x = box.left + max(box.width - sum(map(_width, row)) + _GAP, 0) * align
        y = box.top - (index + 0.5) * LEGEND_ROW
        for key in row:
            if isinstance(key.sign, Marker):
                pen.markers((x + 8, y), key.sign._replace(radius=float(np.clip(key.sign.radius, 4.2, 7.5))))
            else:
                pen.lines([(x + 1, y), (x + 14, y)], key.sign, 2.4)
            pen.text(x + _SIGN, y - 4, key.label, theme.ink, _TEXT, room=box.width - _SIGN)
            x += _width(key)


def _bar_labels(values: Array) -> tuple[list[str], str]:
    """With the fewest digits that tell them apart; if those are too many, with their common part taken out."""
    for digits in (3, 4, 5):
        labels = [
            text.pretty(value, max(digits, len(f"{abs(value):.0f}")) if 1e-3 < abs(value) < 1e5 else 2)
            for value in values
        ]
        if len(set(labels)) == len(labels):
            return labels, ""
    return factor_out(values.tolist(), np.diff(values).min())


def draw_colour_bar(pen: Pen, view: View) -> None:
    if not view.levels:
        return
    theme, edges = view.theme, view.levels.edges
    height = min(view.box.height * 0.8, 340)
    bar = Box(
        round(view.box.right + view.overhang) + 14,
        round(view.box.bottom + (view.box.height - height) / 2),
        11,
        round(height),
    )
    steps = np.linspace(bar.bottom, bar.top, len(edges))
    for (bottom, top), colour in zip(pairwise(steps), view.colours(view.levels.band_badness), strict=True):
        overlapping = min(top + 2, bar.top)  # so that no hairline shows between bands
        pen.polygon(Box(bar.left, bottom, bar.width, overlapping - bottom).corners, tuple(colour))
    marked = np.unique(np.linspace(0, len(edges) - 1, 6 if height > 150 else 3).round().astype(int))
    labels, note = _bar_labels(edges[marked])
    for index, label in zip(marked, labels, strict=True):
        pen.text(bar.right + 4, steps[index] - 4, label, theme.muted, 11, room=COLOUR_BAR_WIDTH - 32)
    pen.text(bar.left + bar.width / 2, bar.top + 9, "f", theme.ink, 13, align=0.5)
    pen.text(bar.left + COLOUR_BAR_WIDTH - 16, bar.bottom - 19, note, theme.muted, 10, align=1)


class Inset:
    """The whole domain in small, with the window marked on it."""

    def __init__(self, view: View) -> None:
        self.view = view
        self._shapes: list[relief.Shape] = []
        if not view.shows_landscape:
            return
        values = view.slice.sample(view.domain, 48 if len(view.columns) == 2 else 200).values
        if values.ndim == 1:
            low, high = extent(values)
            self._shapes = [relief.under(0.1 + 0.8 * (values - low) / (high - low), view.theme.terrain[3])]
        else:
            self._shapes = relief.bands(values, Levels(values, view.problem.sign), view.theme)[::2]

    def draw(self, pen: Pen, avoiding: Array | None = None) -> None:
        """In the top left corner, or the one furthest from the given places."""
        view, theme = self.view, self.view.theme
        side = float(np.clip(min(view.box.width, view.box.height) * 0.21, 36, 104))
        corners = view.box.inset(8, 22, 8 + side, 8 + side).corners
        corner = (
            3
            if avoiding is None
            else np.linalg.norm(corners[:, None] + side / 2 - avoiding, axis=-1).min(axis=1).argmax()
        )
        box = Box(corners[corner, 0], corners[corner, 1], side, side)
        pen.polygon(box.inset(-2, -2, -2, -2).corners, theme.background)
        pen.polygon(box.corners, theme.panel)
        relief.draw_shapes(pen, box, self._shapes)
        pen.frame(box, theme.muted, 0.8)
        shares = np.vstack([(view.window - view.domain[:, :1]) / np.diff(view.domain), (0, 1)])[:2].clip(0, 1)
        size = np.maximum(np.diff(shares)[:, 0] * side, 5)
        mark = Box(*(box[:2] + shares.mean(axis=1) * side - size / 2), *size)
        pen.frame(mark, theme.rim, 3)
        pen.frame(mark, theme.particle, 1.6)
        zoom = float((np.diff(view.domain) / np.diff(view.window)).max())
        label = text.pretty(zoom, 2 if zoom < 10 or zoom >= 1e3 else 3) + "×"
        tag = Box(box.left - 2, box.bottom - 16, max(side + 4, glyphs.width(label, 10.5) + 6), 14.5)
        pen.polygon(tag.corners, theme.background)
        pen.text(tag.left + tag.width / 2, tag.bottom + 3.5, label, theme.ink, 10.5, align=0.5)

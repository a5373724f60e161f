"""The curve of one variable and the contour map of two."""

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes

from pso.arrays import Array
from pso.figures.landscape import Landscape
from pso.figures.pen import Box
from pso.figures.style import style_axis, style_chart
from pso.figures.views.base import View

_MOST_SKEW = 2.5  # a domain longer than this for its width is stretched rather than drawn to scale


class Flat(View):
    def point_at(self, xy: Array) -> Array:
        shares = ((xy - self.box[:2]) / self.box[2:])[: len(self.columns)]
        return self.window[:, 0] + shares * np.diff(self.window)[:, 0]


class Curve(Flat):
    mesh = (1200, 600)
    has_height = True

    def make_axes(self) -> Axes:
        axes = Axes(self.figure, (0, 0, 1, 1))
        style_chart(axes, self.theme, self.names[0], "f")
        return axes

    def fit(self, room: Box) -> Box:
        return room.inset(58, 40, 14, 16)

    def _height_limits(self) -> Array:
        return self.height_range + np.diff(self.height_range) * [-0.08, 0.08]

    def paint(self, landscape: Landscape) -> list[Artist]:
        (x,), values, theme = landscape.ticks, landscape.values, self.theme
        self.levels = None  # height already shows the value
        floor, ceiling = self._height_limits()
        drawn = [
            self.axes.fill_between(x, values, floor, color=theme.series[0], alpha=0.1, linewidth=0),
            *self.axes.plot(x, values, color=theme.series[0], linewidth=1.6),
            self.axes.fill_between(x, floor, ceiling, where=np.isnan(values), color=theme.undefined, linewidth=0),
        ]
        if landscape.excess is not None:
            shade = {"color": theme.infeasible, "alpha": 0.4, "linewidth": 0}
            drawn.append(self.axes.fill_between(x, floor, ceiling, where=landscape.excess > 0, **shade))
        for residual in landscape.equalities:
            roots = x[1:][np.sign(residual[1:]) * np.sign(residual[:-1]) <= 0]
            drawn.append(self.axes.vlines(roots, floor, ceiling, color=theme.optimum, linewidth=1.2))
        return drawn

    def set_limits(self) -> None:
        self.axes.set(xlim=self.window[0], ylim=self._height_limits())

    def to_data(self, coordinates: Array, values: Array) -> Array:
        return np.column_stack([coordinates[:, 0], values])


class Contour(Flat):
    mesh = (181, 91)

    def make_axes(self) -> Axes:
        theme = self.theme
        axes = Axes(self.figure, (0, 0, 1, 1), facecolor=theme.undefined if self.shows_landscape else theme.panel)
        style_axis(axes.xaxis, theme, self.names[0])
        style_axis(axes.yaxis, theme, self.names[1])
        axes.yaxis.label.set(rotation=0, verticalalignment="center", horizontalalignment="right")
        axes.spines[:].set(color=theme.muted, linewidth=0.7)
        return axes

    def fit(self, room: Box) -> Box:
        width, height = np.diff(self.domain)[:, 0]
        return room.inset(58, 40, 8, 16).fitted(width / height if 1 / _MOST_SKEW < width / height < _MOST_SKEW else 1)

    def paint(self, landscape: Landscape) -> list[Artist]:
        axes, theme, grid, drawn = self.axes, self.theme, landscape.ticks, []
        if self.levels and np.isfinite(landscape.values).any():
            colours = self.colours(self.levels.band_badness)
            bands = axes.contourf(*grid, landscape.values.T, self.levels.edges, colors=colours, antialiased=True)
            bands.set(edgecolor="face", linewidth=0.5)  # closes the hairlines between smoothed bands
            drawn.append(bands)
        if landscape.excess is not None and landscape.excess.max() > 0:
            shade = {"colors": theme.infeasible, "alpha": 0.72, "antialiased": True}
            broken = np.where(landscape.excess == 0, -1e-300, landscape.excess).T
            drawn.append(axes.contourf(*grid, broken, [0, np.inf], **shade))
        edges = [(landscape.excess, theme.ink), *((residual, theme.optimum) for residual in landscape.equalities)]
        for residual, colour in edges:
            if residual is not None and (residual < 0).any() and (residual > 0).any():
                drawn.append(axes.contour(*grid, residual.T, [0], colors=colour, linewidths=1.2))
        return drawn

    def set_limits(self) -> None:
        self.axes.set(xlim=self.window[0], ylim=self.window[1])

    def to_data(self, coordinates: Array, values: Array) -> Array:
        return coordinates

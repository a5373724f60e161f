"""The rotatable views. The swarm is projected and drawn over them, so a hill never hides a particle."""

import numpy as np
from matplotlib.backend_bases import RendererBase
from matplotlib.colors import to_rgb
from mpl_toolkits.mplot3d import Axes3D
from mpl_toolkits.mplot3d.art3d import Poly3DCollection

from pso.figures.landscape import Landscape
from pso.figures.look import Look
from pso.figures.moment import Sample
from pso.figures.pen import PIXELS_PER_INCH, Box, Pen
from pso.figures.style import position, style_axis
from pso.figures.views.base import View
from pso.support import text
from pso.support.arrays import Array
from pso.support.i18n import _

_LIGHT = np.array([-0.45, -0.35, 0.82])


class Solid(View):
    proportions = (1.0, 1.0, 1.0)
    magnification = 1.0
    overhang = 48
    _turned: object = None

    def prepare(self) -> None:
        # Not added to the figure, which would draw them on every frame.
        self.axes = axes = Axes3D(self.figure, (0, 0, 1, 1), facecolor="none", computed_zorder=False, focal_length=2)
        axes.disable_mouse_rotation()  # the Look holds the camera
        axes.set_box_aspect(self.proportions, zoom=self.magnification)
        for axis, name in zip((axes.xaxis, axes.yaxis, axes.zaxis), [*self.names, "f"], strict=False):
            style_axis(axis, self.theme, name, ticks=5)
            axis.set_tick_params(pad=0)
            axis._axinfo["grid"].update(color=self.theme.grid, linewidth=0.8)  # 3D axes offer no public way
            axis.set_rotate_label(False)
            axis.labelpad = 1
            axis.set_pane_color(self.theme.panel, 1)
            axis.pane.set_edgecolor(self.theme.grid)
            axis.line.set(color=self.theme.muted, linewidth=0.7)

    def draw(self, renderer: RendererBase, pen: Pen) -> None:
        self.axes.draw(renderer)

    def fit(self, room: Box) -> Box:
        return room.inset(24, 14, self.overhang + 8, 0).fitted(1)

    def place(self, room: Box) -> None:
        super().place(room)
        position(self.axes, self.box)
        for axis in (self.axes.xaxis, self.axes.yaxis, self.axes.zaxis):
            axis.get_major_locator().set_params(nbins=5 if self.box.width > 300 else 3)

    def _limits(self) -> Array:
        return np.vstack([self.window, self.height_range])[:3]

    def aim(self, window: Array, draft: bool) -> bool:
        if not super().aim(window, draft):
            return False
        axes = self.axes
        for setter, limits in zip((axes.set_xlim, axes.set_ylim, axes.set_zlim), self._limits(), strict=True):
            setter(*limits, view_margin=0)
        self._projection = axes.get_proj()
        return True

    def turn(self, look: Look) -> bool:
        if self._turned == (look.elevation, look.azimuth):
            return False
        self._turned = (look.elevation, look.azimuth)
        self.axes.view_init(look.elevation, look.azimuth)
        self._projection = self.axes.get_proj()
        return True

    def to_screen(self, coordinates: Array, values: Array) -> Array:
        points = np.column_stack([coordinates, values])[:, :3]
        low, high = self._limits().T
        # Far outside the box a point would pass behind the camera, and reappear mirrored.
        points = points.clip(low - (high - low), high + (high - low))
        seen = points @ self._projection[:, :3].T + self._projection[:, 3]
        return self.axes.transData.transform(seen[:, :2] / seen[:, 3:]) * (PIXELS_PER_INCH / self.figure.dpi)

    def project(self, sample: Sample) -> Array:
        slack = np.diff(self.window)[:, 0] * 1e-6
        shown = sample.points[..., self.columns]
        inside = ((shown >= self.window[:, 0] - slack) & (shown <= self.window[:, 1] + slack)).all(axis=-1)
        return np.where(np.expand_dims(inside, -1), super().project(sample), np.nan)


class Surface(Solid):
    mesh = (65, 37)
    has_height = True
    proportions = (1.0, 1.0, 0.62)
    magnification = 1.04

    def paint(self, landscape: Landscape) -> None:
        for earlier in list(self.axes.collections):
            earlier.remove()
        grid = np.stack([*np.meshgrid(*landscape.ticks, indexing="ij"), landscape.values], axis=-1)
        quads = _quads(grid)
        shown = np.isfinite(quads).all(axis=(1, 2))
        shown &= (
            (quads[..., :2].mean(axis=1) >= self.window[:, 0]) & (quads[..., :2].mean(axis=1) <= self.window[:, 1])
        ).all(axis=1)
        if not (self.levels and shown.any()):
            return
        quads = quads[shown]
        colours = self.colours(self.levels.badness(quads[..., 2].mean(axis=1)))[:, :3]
        if landscape.excess is not None:
            broken = _quads(landscape.excess).mean(axis=1)[shown] > 0
            colours[broken] = 0.28 * colours[broken] + 0.72 * np.array(to_rgb(self.theme.infeasible))
        for residual in landscape.equalities:
            corners = _quads(residual)[shown]
            colours[(corners.min(axis=1) < 0) & (corners.max(axis=1) >= 0)] = to_rgb(self.theme.optimum)
        colours *= self._lighting(quads)[:, None]
        # Edges in the faces' own colours close the hairlines that smoothing leaves between them.
        surface = Poly3DCollection(quads, facecolors=colours, edgecolors=colours, linewidths=0.4, clip_on=False)
        self.axes.add_collection(surface, autolim=False)

    def _lighting(self, quads: Array) -> Array:
        limits = self._limits()
        scaled = (quads - limits[:, 0]) / np.diff(limits)[:, 0] * self.proportions
        normals = np.cross(scaled[:, 2] - scaled[:, 0], scaled[:, 3] - scaled[:, 1])
        facing = normals @ _LIGHT / np.maximum(np.linalg.norm(normals, axis=1), 1e-300)
        return 0.84 + 0.16 * facing.clip(-1, 1)


def _quads(grid: Array) -> Array:
    """The four corners of every cell: (cells, 4, ...)."""
    corners = np.stack([grid[:-1, :-1], grid[1:, :-1], grid[1:, 1:], grid[:-1, 1:]], axis=2)
    return corners.reshape(-1, 4, *grid.shape[2:])


class Space(Solid):
    coloured_by_value = True
    magnification = 0.97

    @property
    def note(self) -> str:
        if self.problem.n == 3:
            return ""
        return _("Only {names} of the {n} variables").format(names=text.listed(self.names), n=self.problem.n)

"""A sampled landscape of one or two variables, as shapes in the unit square."""

from typing import NamedTuple

import numpy as np
from contourpy import ContourGenerator, contour_generator
from matplotlib.path import Path
from matplotlib.transforms import Affine2D

from pso.figures.landscape import Levels
from pso.figures.pen import Box, Colour, Pen
from pso.figures.theme import Theme
from pso.support.arrays import Array


class Shape(NamedTuple):
    path: Path
    colour: Colour
    alpha: float = 1


def draw_shapes(pen: Pen, box: Box, shapes: list[Shape]) -> None:
    placed = Affine2D().scale(box.width, box.height).translate(box.left, box.bottom)
    for path, colour, alpha in shapes:
        pen.fill(path, colour, alpha, placed)


def under(heights: Array, colour: Colour, alpha: float = 1) -> Shape:
    """The area below evenly spaced heights, which are nan or 0 where there is none."""
    ridge = np.column_stack([np.linspace(0, 1, len(heights)), np.nan_to_num(heights.astype(float))])
    return Shape(Path(np.vstack([(0, 0), ridge, (1, 0)])), colour, alpha)


def _contours(values: Array) -> ContourGenerator:
    x, y = (np.linspace(0, 1, count) for count in values.shape)
    defined = np.ma.masked_invalid(values.T)
    return contour_generator(x, y, defined, fill_type="ChunkCombinedCode", line_type="ChunkCombinedNan")


def above(values: Array, floors: Array, colours: list[Colour], alpha: float = 1) -> list[Shape]:
    """Where the values exceed each floor. Painted one over another, they leave no hairline between them."""
    contours = _contours(values)
    found = ((contours.filled(floor, np.inf), colour) for floor, colour in zip(floors, colours, strict=True))
    return [Shape(Path(area[0][0], area[1][0]), colour, alpha) for area, colour in found if area[0][0] is not None]  # type: ignore[arg-type]


def bands(values: Array, levels: Levels, theme: Theme) -> list[Shape]:
    floors = np.append(-np.inf, levels.edges[1:-1])
    return above(values, floors, list(map(tuple, theme.terrain_map(levels.band_badness))))


def zero_line(values: Array) -> Array:
    """Points (count, 2), with nan between its pieces."""
    points = _contours(values).lines(0)[0][0]
    return np.empty((0, 2)) if points is None else np.asarray(points)

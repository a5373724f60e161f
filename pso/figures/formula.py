"""A typeset formula as a picture of its own."""

import numpy as np
from matplotlib.backends.backend_agg import RendererAgg

from pso.figures import glyphs
from pso.figures.pen import PIXELS_PER_INCH, Box, Pen
from pso.support.arrays import Array


def formula_pixels(latex: str, colour: str, size: tuple[int, int], scale: float) -> Array | None:
    """RGBA on a clear background, `size` layout pixels large; None if the formula is too big to set."""
    typeset = glyphs.typeset(latex)
    if typeset is None:
        return None
    dpi = PIXELS_PER_INCH * scale
    renderer = RendererAgg(round(size[0] * scale), round(size[1] * scale), dpi)
    Pen(renderer, dpi).formula(typeset, Box(1, 1, size[0] - 2, size[1] - 2), colour, 19)
    return np.array(renderer.buffer_rgba())

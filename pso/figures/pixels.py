"""Colours packed as one number each, with red in the lowest byte, so that numpy works on whole pixels."""

import numpy as np
from matplotlib.colors import to_rgba_array

from pso.support.arrays import Array

OPAQUE = np.uint32(0xFF000000)
_EVERY_OTHER = np.uint32(0x00FF00FF)


def packed(pixels: Array) -> Array:
    """RGBA pixels (height, width, 4) as one number each."""
    return pixels.view("<u4")[..., 0]


def pack(colours: object) -> Array:
    return packed((to_rgba_array(colours) * 255 + 0.5).astype(np.uint8))  # type: ignore[arg-type]


def weight(shares: Array) -> Array:
    """Shares from 0 to 1 as the whole numbers, up to 256, that `mix` takes."""
    return (shares * 256).astype(np.int32).view(np.uint32)


def mix(a: Array, b: Array, of_b: Array) -> Array:
    """Two channels at a time: each has a spare byte beside it for the product."""
    of_a = 256 - of_b
    red_blue = (a & _EVERY_OTHER) * of_a + (b & _EVERY_OTHER) * of_b
    green_alpha = (a >> 8 & _EVERY_OTHER) * of_a + (b >> 8 & _EVERY_OTHER) * of_b
    return red_blue >> 8 & _EVERY_OTHER | green_alpha & ~_EVERY_OTHER

"""Shares a picture's area out among the swarm, the plots and the equation."""

import math
from typing import NamedTuple

from pso.figures.pen import Box

_CARD_WIDTH = 310
_BESIDE_A_VIEW = 110  # how much wider than tall a square view is, with its labels and colour bar


class Layout(NamedTuple):
    panes: list[Box]
    plots: list[Box]
    cards: list[Box]


def strip_columns(count: int) -> int:
    """Of a filmstrip: three or four across, whichever leaves fewer holes."""
    return count if count <= 4 else min((3, 4), key=lambda columns: (-count % columns, -columns))


def arrange(body: Box, panes: int, plots: int, cards: int, square: bool) -> Layout:
    """`square`: whether the view gains nothing from being wider than it is tall."""
    card_boxes: list[Box] = []
    if cards:
        width = min(max(_CARD_WIDTH, body.width * 0.34), body.width * 0.42)
        card_boxes = [
            cell.inset(6, 4, 8, 2) for cell in Box(body.right - width, body.bottom, width, body.height).grid(cards, 1)
        ]
        body = body.inset(0, 0, width, 0)
    plot_boxes: list[Box] = []
    if plots and panes == 1 and body.width > body.height * (1.25 if square else 1.5):
        columns = 2 if plots > 3 else 1
        least = 0.32 if columns == 1 else 0.52
        width = (
            min(max(body.width - body.height - _BESIDE_A_VIEW, body.width * least), body.width * 0.55)
            if square
            else body.width * least
        )
        rows = math.ceil(plots / columns)
        height = min(body.height, rows * max(width / columns * 1.3, 240))
        plot_boxes = Box(body.right - width, body.bottom + (body.height - height) / 2, width, height).grid(
            rows, columns
        )
        body = body.inset(0, 0, width, 0)
    elif plots:
        rows = math.ceil(plots / max(body.width // 200, 1))
        height = min(max(body.height * 0.27, 135) * rows, body.height * 0.55)
        plot_boxes = Box(body.left, body.bottom, body.width, height).grid(rows, math.ceil(plots / rows))
        body = body.inset(0, height, 0, 0)
    columns = strip_columns(panes)
    return Layout(body.grid(math.ceil(panes / columns), columns), plot_boxes, card_boxes)

"""Writes a GIF a frame at a time. Pillow's own `save_all` would keep every frame in memory."""

import struct
from typing import BinaryIO

import numpy as np
from PIL import GifImagePlugin, Image

from pso.export.palette import TRANSPARENT, Palette, packed
from pso.support.arrays import Array

_KEEP_PREVIOUS = 1  # disposal method
_LONGEST_DELAY = 0xFFFF
_LOOP_FOR_EVER = b"!\xff\x0bNETSCAPE2.0\x03\x01\x00\x00\x00"


def _comment(data: bytes) -> bytes:
    pieces = (data[start : start + 255] for start in range(0, len(data), 255))
    return b"!\xfe" + b"".join(bytes([len(piece)]) + piece for piece in pieces) + b"\0"


class GifStream:
    def __init__(self, file: BinaryIO, size: tuple[int, int], palette: Palette, loop: bool, comment: bytes) -> None:
        self._file, self._palette = file, palette
        self._colours = np.zeros(size[::-1], "<u4")  # no opaque pixel is 0, so the first frame is all new
        self._indices = np.full(size[::-1], TRANSPARENT, np.uint8)
        screen = struct.pack("<HHBBB", *size, 0xF7, 0, 0)  # 0xF7: a global table of 256 colours follows
        file.write(b"GIF89a" + screen + palette.to_bytes() + _LOOP_FOR_EVER * loop + _comment(comment))

    def add(self, pixels: Array, delay: int) -> None:
        """Writes the pixels that differ from the frame before. `delay` is in hundredths of a second."""
        colours = packed(pixels).ravel()
        touched = np.flatnonzero(colours != self._colours.ravel())
        self._colours.ravel()[touched] = fresh = colours[touched]
        indices = self._palette.indices(fresh)
        differs = indices != self._indices.ravel()[touched]
        touched, indices = touched[differs], indices[differs]
        self._indices.ravel()[touched] = indices
        # An unchanged frame is still written, as one clear pixel, to keep its share of the time.
        left, top, patch = 0, 0, np.full((1, 1), TRANSPARENT, np.uint8)
        if len(touched):
            rows, columns = np.divmod(touched, self._colours.shape[1])
            left, top = int(columns.min()), int(rows[0])
            patch = np.full((rows[-1] - top + 1, columns.max() - left + 1), TRANSPARENT, np.uint8)
            patch[rows - top, columns - left] = indices
        chunks = GifImagePlugin.getdata(
            Image.fromarray(patch),
            (left, top),
            duration=10 * min(delay, _LONGEST_DELAY),
            transparency=TRANSPARENT,
            disposal=_KEEP_PREVIOUS,
        )
        self._file.writelines(chunks)
        chunks.clear()  # Pillow holds this list in a reference cycle

    def finish(self) -> None:
        self._file.write(b";")

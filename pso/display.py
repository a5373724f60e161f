"""The ways to see a run from a script: a GIF, the window, a notebook's cell. Drawing loads when it is first used."""

from pathlib import Path
from typing import Any

from pso.history import History
from pso.support.files import PathLike
from pso.support.progress import Progress, silent


class Displayable:
    def _to_display(self) -> History:
        raise NotImplementedError

    def save_gif(
        self,
        path: PathLike | None = None,
        view: str | None = None,
        size: tuple[int, int] | None = None,
        fps: float | None = None,
        *,
        progress: Progress = silent,
        **options: Any,
    ) -> Path:
        """Saves the run so far, one frame an iteration, and gives the path. A swarm not yet run is run first.

        By default it is 800 × 600, at 10 frames a second. `options` are those of `pso.figures.look.Look` and
        `pso.export.film.Film`, such as `follow=True`, `pace="smooth"` or `max_megabytes=5`.
        """
        from pso.export.gif import save_gif, split_options

        look, film = split_options({"view": view, "size": size, "fps": fps, **options})
        return save_gif([self._to_display()], path, look, film, progress)

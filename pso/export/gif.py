"""Animated GIFs."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from pso.export.film import Film, Shot, with_delays
from pso.export.gif_stream import GifStream
from pso.export.palette import Palette
from pso.figures.look import Look
from pso.figures.scene import Scene, sample_costly
from pso.figures.style import new_figure
from pso.figures.theme import LIGHT, Theme
from pso.history import History
from pso.recipe import Recipe
from pso.settings.section import find_key
from pso.support.arrays import Array
from pso.support.files import PathLike, atomic_file, unused_path
from pso.support.progress import Progress, silent

_PALETTE_SHOTS = (0, 0.04, 0.15, 0.5, 1)  # shares of the film; most of the colours come early


def split_options(options: Mapping[str, Any]) -> tuple[Look, Film]:
    named = {find_key(key, [*Look.declared(), *Film.declared()]): value for key, value in options.items()}
    film = {key: named.pop(key) for key in Film.declared() if key in named}
    return Look(**named), Film(**film)


def film_scene(runs: Sequence[History], look: Look, film: Film, theme: Theme, progress: Progress) -> Scene:
    sample_costly(runs, look, progress)
    return Scene(new_figure(film.size, theme), runs, look, theme)


def shoot(scene: Scene, shot: Shot) -> Array:
    if shot.look is not scene.look:
        scene.show(shot.look)
    return scene.render(shot.time)


def save_gif(
    runs: Sequence[History],
    path: PathLike | None,
    look: Look,
    film: Film,
    progress: Progress = silent,
    theme: Theme = LIGHT,
) -> Path:
    """Without a path, saves as enxame.gif in the working folder, under a name that is not taken."""
    target = unused_path(Path("enxame.gif")) if path is None else Path(path)
    with atomic_file(target) as file:
        scene = film_scene(runs, look, film, theme, progress)
        frames = with_delays(film.shots(scene.look, scene.last))
        recipe = Recipe.of(runs, scene.look.stored(), film.stored()).to_bytes()
        samples = np.unique(np.multiply(_PALETTE_SHOTS, len(frames) - 1).astype(int))[::-1]
        scene.seek(frames[0][0].time)
        palette = Palette((shoot(scene, frames[index][0]) for index in samples), scene.key_colours)
        stream = GifStream(file, film.size, palette, film.loop, recipe)
        for done, (shot, delay) in enumerate(frames, 1):
            stream.add(shoot(scene, shot), delay)
            progress(done, len(frames))
        stream.finish()
    return target

"""`from PSO import Enxame, Particula`. In a checkout, this first sets up whatever is missing."""

from pso.launch.dependencies import make_importable

make_importable()

from pso import Enxame, Particula  # noqa: E402

__all__ = ["Enxame", "Particula"]

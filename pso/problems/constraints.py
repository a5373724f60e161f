"""All of a problem's conditions at once, however each was given."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from pso.support.arrays import Array, total

if TYPE_CHECKING:
    from pso.problems.statement import Statement


class Constraints:
    """Each condition has `equality`, `strict`, `relation` and `sides`, and returns its residual when called."""

    def __init__(self, conditions: Sequence[Any], tolerance: float, model: "Statement | None") -> None:
        self._conditions = conditions
        # A statement works out its quantities once for all its constraints.
        self._model = model if model and len(model.conditions) == len(conditions) > 0 else None
        self.is_equality = np.array([condition.equality for condition in conditions], bool)
        strict = np.array([condition.strict for condition in conditions], bool)
        self._margins = np.where(self.is_equality, -tolerance, strict * np.finfo(float).tiny)

    @np.errstate(all="ignore")
    def residuals(self, points: Array) -> Array:
        if self._model:
            return self._model.over_residuals(points)
        values = np.empty((*points.shape[:-1], len(self._conditions)))
        for column, condition in enumerate(self._conditions):
            values[..., column] = condition(points)
        return values

    def sides(self, points: Array) -> tuple[Array, Array]:
        """Left and right, each (..., count)."""
        if self._model:
            left, right = np.split(self._model.sides(points), 2, axis=-1)
        else:
            left, right = np.stack([condition.sides(points) for condition in self._conditions], axis=-1)
        return left, right

    def captions(self, names: Sequence[str]) -> list[tuple[str, str, str]]:
        """Each one's text, label and LaTeX. One given in Python has only its text."""
        return [each.caption(names) if hasattr(each, "caption") else (each.text, "", "") for each in self._conditions]

    def excesses(self, residuals: Array) -> Array:
        """By how much each condition is broken; nan where it is undefined."""
        return np.maximum(np.where(self.is_equality, abs(residuals), residuals) + self._margins, 0)

    def met(self, points: Array) -> Array:
        return self.excesses(self.residuals(points)) == 0

    @np.errstate(all="ignore")
    def violation(self, points: Array) -> Array:
        if self._model:
            summed = self._model.over_residuals(points, lambda residuals: total(self.excesses(residuals)))
        else:
            summed = np.zeros(points.shape[:-1])
            for condition, margin in zip(self._conditions, self._margins, strict=True):
                residual = condition(points)
                summed += np.maximum((abs(residual) if condition.equality else residual) + margin, 0)
        return np.where(np.isnan(summed), np.inf, summed)

    @np.errstate(all="ignore")
    def squared_violation(self, points: Array) -> Array:
        summed = total(self.excesses(self.residuals(points)) ** 2)
        return np.where(np.isnan(summed), np.inf, summed)

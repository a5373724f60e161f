"""A problem's variables, and the points that they allow."""

import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

from pso.support.arrays import Array

VariableKind = Literal["real", "integer", "binary", "choice", "permutation"]


@dataclass(frozen=True)
class Variable:
    """One coordinate of a point. It holds the true value, except in a permutation, where it is a sort key."""

    name: str  # as it is shown: r, x₁, P₂
    low: float
    high: float
    kind: VariableKind = "real"
    values: tuple[float, ...] = ()  # of a choice, in increasing order
    family: str = ""  # the P of P₂, when the statement treats them as one vector

    @property
    def plain_name(self) -> str:
        """x1 for x₁, as it can be typed."""
        return plain_name(self.name)


def plain_name(name: str) -> str:
    return unicodedata.normalize("NFKC", name)


class Space:
    """The variables as arrays."""

    def __init__(self, variables: Sequence[Variable]) -> None:
        self.ranges = np.array([(variable.low, variable.high) for variable in variables], float)
        self.is_integer = np.array([variable.kind in ("integer", "binary") for variable in variables])
        self.is_real = np.array([variable.kind == "real" for variable in variables])
        self.lower = np.where(self.is_integer, np.ceil(self.ranges[:, 0]), self.ranges[:, 0])
        self.upper = np.where(self.is_integer, np.floor(self.ranges[:, 1]), self.ranges[:, 1])
        self._any_integer = bool(self.is_integer.any())
        columns: dict[tuple[float, ...], list[int]] = {}
        for column, variable in enumerate(variables):
            if variable.kind == "choice":
                columns.setdefault(variable.values, []).append(column)
        self._choices = [(np.array(values), alike) for values, alike in columns.items()]
        self.discrete = self._any_integer or bool(self._choices)

    def scatter(self, shares: Array) -> Array:
        margin = self.is_integer / 2
        lower, upper = self.lower - margin, self.upper + margin
        points = (lower + shares * (upper - lower)).clip(self.lower, self.upper)
        for values, columns in self._choices:
            points[..., columns] = values.take((shares[..., columns] * len(values)).astype(np.intp), mode="clip")
        return points

    def snap(self, x: Array) -> None:
        if self._any_integer:
            np.copyto(x, np.rint(x) + 0.0, where=self.is_integer)
        for values, columns in self._choices:
            x[..., columns] = values[np.searchsorted((values[:-1] + values[1:]) / 2, x[..., columns])]

"""Formulas, constraints and numbers, as the rest of the program sees them."""

import math
import re
from functools import lru_cache
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from pso.problems.formula.errors import MAX_LENGTH, FormulaError, Mistake, located_in
from pso.problems.formula.evaluation import Program, fewest_coordinates
from pso.problems.formula.reading import read
from pso.problems.formula.tree import Coordinate, Node, Size, Sum, contains, walk
from pso.problems.formula.typesetting import RELATIONS, typeset
from pso.support.i18n import _

_PLAIN_NUMBER = re.compile(r"[-+]?(?:\d+(?:[.,]\d+|\.)?|\.\d+)(?:[eE][-+]?\d+)?", re.ASCII)


class _Compiled:
    """One tree and its programs, shared by all the objects made from the same text."""

    def __init__(self, text: str, sides: tuple[Node, ...], indexed: bool, relation: str = "") -> None:
        self.text = text
        self.sides = sides
        self.indexed = indexed
        self.relation = relation
        smaller, *larger = reversed(sides) if relation.startswith(">") else sides
        self.tree = Sum((("+", smaller), ("-", larger[0]))) if larger else smaller
        self.scalable = contains(self.tree, Size)
        self.dimensions = fewest_coordinates(self.tree)
        self.program = lru_cache(maxsize=4)(self._compile)

    def _compile(self, size: int) -> Program:
        with located_in(self.text):
            if size < 1:
                raise Mistake(_("A point needs at least one coordinate."), (0, len(self.text)))
            return Program(self.tree, size)


@lru_cache(maxsize=256)
def _formula(text: str) -> _Compiled:
    with located_in(text):
        statement = read(text, assignment=True)
        if statement.relations:
            cause = _("A formula cannot hold a comparison; enter that as a constraint.")
            raise Mistake(cause, statement.relations[0].span)
        return _Compiled(text, statement.sides, statement.indexed)


@lru_cache(maxsize=256)
def _constraints(text: str) -> tuple[_Compiled, ...]:
    with located_in(text):
        statement = read(text, assignment=False)
        if not statement.relations:
            raise Mistake(_("A constraint needs =, <= or >=, as in x + y <= 2."), (0, len(text)))
        for before, relation in pairwise(statement.relations):
            if {before.text[0], relation.text[0]} == {"<", ">"}:
                cause = _("The comparisons in a chain have to point the same way, as in 1 <= x <= 2.")
                raise Mistake(cause, relation.span)
        return tuple(
            _Compiled(text, sides, statement.indexed, relation.text)
            for sides, relation in zip(pairwise(statement.sides), statement.relations, strict=True)
        )


class _Expression:
    def __init__(self, compiled: _Compiled, dimensions: int | None) -> None:
        self._compiled = compiled
        if dimensions is not None:
            compiled.program(dimensions)

    @property
    def text(self) -> str:
        return self._compiled.text

    @property
    def dimensions(self) -> int:
        """The fewest variables it needs."""
        return self._compiled.dimensions

    @property
    def scalable(self) -> bool:
        """Whether it uses n or runs over all the coordinates."""
        return self._compiled.scalable

    @property
    def indexed(self) -> bool:
        """Whether it was written with x1, x2 rather than x, y, z."""
        return self._compiled.indexed

    @property
    def latex(self) -> str:
        """How it was understood, in the current language, without $."""
        between = f" {RELATIONS.get(self._compiled.relation)} "
        return between.join(typeset(side, indexed=self.indexed) for side in self._compiled.sides)

    def __call__(self, x: ArrayLike) -> Any:
        """A float for one point, an array (...) for points (..., n); nan or inf where it is undefined."""
        points = np.atleast_1d(np.asarray(x, dtype=float))
        values = self._compiled.program(points.shape[-1])(points.reshape(-1, points.shape[-1]))
        return float(values[0]) if points.ndim == 1 else values.reshape(points.shape[:-1])


class Formula(_Expression):
    """A function typed as text. With `dimensions`, it also has to suit that many variables."""

    def __init__(self, text: str, dimensions: int | None = None) -> None:
        super().__init__(_formula(text), dimensions)

    def __reduce__(self) -> tuple[object, ...]:
        return type(self), (self.text,)

    def __eq__(self, other: object) -> bool:
        return self.text == other.text if isinstance(other, Formula) else NotImplemented

    def __hash__(self) -> int:
        return hash(self.text)

    def __repr__(self) -> str:
        return f"Formula({self.text!r})"


class Constraint(_Expression):
    """One relation of `text`. It returns a residual: <= 0 if an inequality holds, 0 if an equality does."""

    def __init__(self, text: str, dimensions: int | None = None, link: int = 0) -> None:
        super().__init__(_constraints(text)[link], dimensions)
        self._link = link  # its place in a chain such as 1 <= x <= 2

    @property
    def equality(self) -> bool:
        return self._compiled.relation == "="

    @property
    def strict(self) -> bool:
        return self._compiled.relation in ("<", ">")

    def __reduce__(self) -> tuple[object, ...]:
        return type(self), (self.text, None, self._link)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Constraint):
            return NotImplemented
        return (self.text, self._link) == (other.text, other._link)

    def __hash__(self) -> int:
        return hash((self.text, self._link))

    def __repr__(self) -> str:
        return f"Constraint({self.text!r}, link={self._link})"


def parse_constraints(text: str, dimensions: int | None = None) -> tuple[Constraint, ...]:
    """One Constraint for each relation in `text`."""
    return tuple(Constraint(text, dimensions, link) for link in range(len(_constraints(text))))


def parse_number(text: str) -> float:
    """The value of a constant expression such as `0,729`, `1e-6` or `-π/2`."""
    plain = text.strip().replace("−", "-")
    if not plain:
        raise FormulaError(_("Type a number, such as 0.5 or 2pi."), text, 0, len(text))
    if len(text) <= MAX_LENGTH and _PLAIN_NUMBER.fullmatch(plain):
        value = float(plain.replace(",", "."))
    else:
        value = _constant(text)
    if not math.isfinite(value):
        raise FormulaError(_("This is not a finite number."), text, 0, len(text))
    return value


def _constant(text: str) -> float:
    with located_in(text):
        statement = read(text, assignment=False)
        if statement.relations:
            raise Mistake(_("A number is expected here, not a comparison."), statement.relations[0].span)
        for node in walk(statement.sides[0]):
            if isinstance(node, Coordinate | Size):
                span = node.span if isinstance(node, Coordinate) else (0, len(text))
                raise Mistake(_("A number is expected here, so it cannot use a variable."), span)
        return float(Program(statement.sides[0], 1)(np.zeros((1, 1)))[0])

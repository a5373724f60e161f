"""Compiles a tree to closures over a batch of points, for one number of coordinates.

Inside d nested sums a value has the axes (point, index 1, …, index d). Whatever does not depend on the point,
subscripts and limits included, is worked out here, once.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial
from typing import TypeAlias

import numpy as np

from pso.problems.formula.errors import MAX_DIMENSIONS, MAX_OPERATIONS, MAX_TERMS, Mistake, Span
from pso.problems.formula.functions import CONSTANTS, FUNCTIONS
from pso.problems.formula.tree import (
    Call,
    Constant,
    Coordinate,
    Index,
    Node,
    Number,
    Power,
    Product,
    Reduction,
    Size,
    Steps,
    Sum,
    contains,
    unwind,
    walk,
)
from pso.support.arrays import Array, product, total
from pso.support.i18n import _, ngettext

Closure: TypeAlias = Callable[[Array], Array]
Value: TypeAlias = Array | Closure

_BLOCK = 1 << 18  # terms evaluated at a time, which bounds the memory that a large batch takes
_MULTIPLY_UP_TO = 16
_ATTEMPTS = 24
_OPERATORS = {"+": np.add, "-": np.subtract, "*": np.multiply, "/": np.divide}
_REDUCERS: dict[str, tuple[Closure, float]] = {
    "sum": (total, 0.0),
    "prod": (product, 1.0),
    # Adding zero drops the sign of a zero, the one thing in which the order of comparisons could show.
    "max": (lambda terms: terms.max(axis=-1) + 0.0, -np.inf),
    "min": (lambda terms: terms.min(axis=-1) + 0.0, np.inf),
}


class TooFewCoordinates(Mistake):
    """It might work with `needed` of them."""

    def __init__(self, cause: str, span: Span, needed: int) -> None:
        super().__init__(cause, span)
        self.needed = needed


class _PastTheEnd(TooFewCoordinates):
    pass


@dataclass(frozen=True)
class _Context:
    shape: tuple[int, ...] = ()
    indices: dict[Index, Array] = field(default_factory=dict)
    # Limits that depend on an outer index, as in ∑_{j=1}^{i}, leave part of the grid unused.
    used: Array = field(default_factory=lambda: np.ones(1, bool))


def _closure(value: Value) -> Closure:
    return value if callable(value) else lambda points: value


def _map(operation: Closure, value: Value) -> Value:
    return (lambda points: operation(value(points))) if callable(value) else np.asarray(operation(value))


def _chain(first: Value, rest: list[tuple[Callable[..., Array], Value]]) -> Value:
    """Left to right in a loop, so that a long sum is not a deep recursion."""
    start = _closure(first)
    steps = [(operation, _closure(value)) for operation, value in rest]

    def run(points: Array) -> Array:
        result = start(points)
        for operation, operand in steps:
            result = operation(result, operand(points))
        return result

    if callable(first) or any(callable(value) for _operation, value in rest):
        return run
    return np.asarray(run(np.empty(0)))


def _dense(operation: Callable[..., Array], *operands: Array) -> Array:
    """Strides decide which of numpy's routines runs, and they round differently, so allow only one kind."""
    if len(operands) > 1:
        operands = np.broadcast_arrays(*operands)
    return operation(*(np.asarray(operand, order="C") for operand in operands))


def _whole_power(exponent: int, base: Array) -> Array:
    if exponent < 0:
        return 1 / _whole_power(-exponent, base)
    if exponent == 1:
        return base
    half = _whole_power(exponent // 2, base)
    return half * half * base if exponent % 2 else half * half


def _power(base: Value, exponent: Value) -> Value:
    if not callable(exponent) and exponent.ndim == 0:
        if exponent == 0.5:
            return _map(np.sqrt, base)
        if 0 < abs(exponent) <= _MULTIPLY_UP_TO and exponent % 1 == 0:
            return _map(partial(_whole_power, int(exponent)), base)
    return _chain(base, [(partial(_dense, np.power), exponent)])


class Program:
    """A tree made ready for points of `size` coordinates. Raises a Mistake if they do not suit it."""

    def __init__(self, tree: Node, size: int) -> None:
        self._size = size
        self._terms = self._operations = 0.0
        with np.errstate(all="ignore"):
            self._run = _closure(unwind(self._compile(tree, _Context())))

    def __call__(self, points: Array) -> Array:
        """(m, size) to a new array (m,)."""
        values = np.empty(len(points))
        rows = max(2, _BLOCK // max(int(self._terms), 8))
        with np.errstate(all="ignore"):
            for start in range(0, len(points), rows):
                block = points[start : start + rows]
                if len(block) > 1:
                    values[start : start + rows] = self._run(block)
                else:  # numpy has shortcuts for a lone element, which round differently
                    values[start] = self._run(block.repeat(2, axis=0)).flat[0]
        return values

    def _compile(self, node: Node, context: _Context) -> Steps[Value]:
        match node:
            case Number(value):
                return np.array(value, float)
            case Constant(name):
                return np.array(CONSTANTS[name])
            case Size():
                return np.array(self._size, float)
            case Index():
                return context.indices[node]
            case Coordinate(subscript, span):
                return self._coordinate((yield self._compile(subscript, context)), span, context)
            case Sum(parts) | Product(parts):
                steps: list[tuple[Callable[..., Array], Value]] = []
                for operator, part in parts:
                    steps.append((_OPERATORS[operator], (yield self._compile(part, context))))
                first = _map(np.negative, steps[0][1]) if parts[0][0] == "-" else steps[0][1]
                return _chain(first, steps[1:]) if len(steps) > 1 else first
            case Power(Constant("e"), exponent):
                return _map(partial(_dense, np.exp), (yield self._compile(exponent, context)))
            case Power(base, exponent):
                return _power((yield self._compile(base, context)), (yield self._compile(exponent, context)))
            case Call(name, arguments):
                compute = FUNCTIONS[name].compute
                assert compute is not None
                operation = partial(_dense, compute)
                first = yield self._compile(arguments[0], context)
                steps = []
                for argument in arguments[1:]:
                    steps.append((operation, (yield self._compile(argument, context))))
                return _chain(first, steps) if steps else _map(operation, first)
            case Reduction():
                return (yield self._reduction(node, context))

    def _coordinate(self, subscript: Array, span: Span, context: _Context) -> Closure:
        if context.shape:
            positions, used = np.broadcast_arrays(subscript, context.used)
            positions = positions[used]
            whole = bool(np.all(positions % 1 == 0))
            lowest, highest = positions.min(initial=1), positions.max(initial=1)
        else:
            lowest = highest = float(subscript)
            whole = lowest.is_integer()
        if not whole:
            raise TooFewCoordinates(_("A subscript or a limit has to be a whole number."), span, self._size + 1)
        if lowest < 1:
            cause = _("There is no coordinate {position}: the first is x_1, which Python writes x[0].")
            raise TooFewCoordinates(cause.format(position=f"{lowest:g}"), span, self._size + 1 - int(lowest))
        if highest > self._size + MAX_DIMENSIONS:
            raise _too_many_dimensions(span)
        if highest > self._size:
            cause = ngettext(
                "This is variable number {position}, but the problem has only {count} variable.",
                "This is variable number {position}, but the problem has only {count} variables.",
                self._size,
            )
            raise _PastTheEnd(cause.format(position=int(highest), count=self._size), span, int(highest))

        # Unused cells of the grid may point anywhere.
        columns = np.nan_to_num(subscript).clip(1, self._size).astype(np.intp) - 1
        if subscript.ndim == 0:
            key = (slice(None), int(columns), *[None] * len(context.shape))
            return lambda points: points[key]
        columns = columns[0]
        if columns.ndim == 1 and np.all(np.diff(columns) == 1):
            run = slice(columns[0], columns[-1] + 1)
            return lambda points: points[:, run]
        return lambda points: points.take(columns, axis=1)

    def _charge(self, node: Reduction, terms: float) -> None:
        """Refuses, before anything is allocated, a sum that would take too long."""
        self._terms += terms
        self._operations += terms * sum(1 for _part in walk(node.body))
        if self._terms > MAX_TERMS:
            cause = _("The sums and products in a formula can have at most {limit} terms in all.")
            raise Mistake(cause.format(limit=MAX_TERMS), node.span)
        if self._operations > MAX_OPERATIONS:
            cause = _("A formula can take at most {limit} operations for one point.")
            raise Mistake(cause.format(limit=MAX_OPERATIONS), node.span)

    def _reduction(self, node: Reduction, outer: _Context) -> Steps[Value]:
        lower = np.ceil((yield self._compile(node.lower, outer)))
        upper = np.floor((yield self._compile(node.upper, outer)))
        first, count = lower.min(), upper.max() - lower.min() + 1
        self._charge(node, max(count, 1) * math.prod(outer.shape) if np.isfinite(count) else math.inf)
        if count < 1 and lower.ndim == upper.ndim == 0:
            if not (contains(node.upper, Size) or contains(node.lower, Size)):
                raise Mistake(_("The upper limit is below the lower one."), node.span)
            cause = _("This has no terms with n = {count}; it needs more variables.").format(count=self._size)
            raise TooFewCoordinates(cause, node.span, self._size + 1 - int(count))

        shape = (*outer.shape, max(int(count), 1))
        index = (first + np.arange(shape[-1])).reshape((1,) * len(shape) + (-1,))
        inside = (lower[..., None] <= index) & (index <= upper[..., None])
        indices = {key: values[..., None] for key, values in outer.indices.items()} | {node.index: index}
        body = yield self._compile(node.body, _Context(shape, indices, outer.used[..., None] & inside))
        reducer, neutral = _REDUCERS[node.kind]
        ragged = not inside.all()

        def reduce(terms: Array) -> Array:
            if ragged or terms.shape[-1:] != shape[-1:]:
                terms = np.where(inside, terms, neutral)  # this also spreads a term that ignores the index
            return reducer(terms)

        result = _map(reduce, body)
        return result.reshape(()) if not callable(result) and result.size == 1 else result


def _too_many_dimensions(span: Span) -> Mistake:
    return Mistake(_("A formula can have at most {limit} variables.").format(limit=MAX_DIMENSIONS), span)


def fewest_coordinates(tree: Node) -> int:
    """Tries sizes upwards; each failure tells the next one that is worth trying."""
    subscripts = [node.subscript for node in walk(tree) if isinstance(node, Coordinate)]
    size = int(min(max([1, *(s.value for s in subscripts if isinstance(s, Number))]), MAX_DIMENSIONS))
    failures: list[TooFewCoordinates] = []
    while len(failures) < _ATTEMPTS and size <= MAX_DIMENSIONS:
        try:
            Program(tree, size)
        except TooFewCoordinates as failure:
            failures.append(failure)
            size = failure.needed
        else:
            return size
    first = failures[0]
    if not isinstance(first, _PastTheEnd):
        raise first
    if first.needed > MAX_DIMENSIONS:
        raise _too_many_dimensions(first.span)
    raise Mistake(_("This runs past the last coordinate whatever n is; check the limits."), first.span)

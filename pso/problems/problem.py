"""What is optimised: an objective, its domain, the goal and any constraints."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, ClassVar

import numpy as np

from pso.errors import InputError
from pso.problems.catalogue import CATALOGUE, TestFunction
from pso.problems.formula import Constraint, Formula, FormulaError, parse_constraints
from pso.problems.formula.errors import MAX_DIMENSIONS
from pso.problems.transforms import transformed, transformed_latex, transformed_title
from pso.problems.user_code import UserFunction
from pso.problems.user_constraints import UserCondition, UserConstraint, split_constraints
from pso.problems.variables import Space, Variable
from pso.settings.kinds import Choice, Flag, Integer, Ranges, Real, Several, Text, normal_word
from pso.settings.section import Section, setting
from pso.support import text
from pso.support.arrays import Array
from pso.support.i18n import N_, _, decimal_mark, language

SOURCES = ("function", "formula", "python")

Pairs = tuple[tuple[float, float], ...]


class VariableNumber(Integer):
    """A variable's number, from 1; also read from its name."""

    def read(self, value: Any) -> Any:
        if isinstance(value, str):
            name = value.strip().lower().translate(str.maketrans("₀₁₂₃₄₅₆₇₈₉", "0123456789", "_"))
            value = {"x": 1, "y": 2, "z": 3}.get(name, name.removeprefix("x"))
        return super().read(value)

    def show(self, value: Any) -> str:
        return text.subscripted("x", value)


@dataclass(frozen=True)
class Problem(Section):
    prefix: ClassVar[str] = "problem."

    function: str | None = setting(
        Choice({name: entry.title for name, entry in CATALOGUE.items()}),
        None,
        N_("Function"),
        N_("A standard test function, with a known optimum."),
    )
    formula: str | None = setting(
        Text(), None, N_("Formula"), N_("Type it as you would write it, or paste it from Python, MATLAB or LaTeX.")
    )
    python: str | None = setting(
        Text(), None, N_("Python function"), N_("Only its name is stored. It runs once you pick its file.")
    )
    vectorized: bool = setting(
        Flag(),
        False,
        N_("Vectorised"),
        N_("The Python function takes all points at once, shape (m, n), and returns m values."),
        when=lambda problem: problem.python is not None,
    )
    goal: str | None = setting(
        Choice(
            {"minimize": N_("Minimise"), "maximize": N_("Maximise")},
            {f"{stem}{ending}": f"{stem}imize" for stem in ("min", "max") for ending in ("", "imise", "imizar")},
        ),
        None,
        N_("Goal"),
        N_("Whether lower or higher values are better. Values always keep their own sign."),
    )
    dimensions: int | None = setting(
        Integer(1, MAX_DIMENSIONS),
        None,
        N_("Dimensions"),
        N_("The number of variables, n. Left blank, it follows the formula and the bounds."),
        blank=N_("automatic"),
    )
    bounds: Pairs | None = setting(
        Ranges(), None, N_("Bounds"), N_("The smallest and largest value of each variable. 2pi and 1e-6 work too.")
    )
    constraints: tuple[str, ...] = setting(
        Several(Text(), r"[;\n]|(?<!\\),\s"),
        (),
        N_("Constraints"),
        N_("Such as x + y <= 2; x·y = 1. A feasible point always beats an infeasible one."),
        blank=N_("none"),
    )
    equality_tolerance: float = setting(
        Real(0, step=1e-6),
        1e-6,
        N_("Equality tolerance"),
        N_("How far the two sides of an equality may differ and still count as equal."),
        when=lambda problem: any(condition.equality for condition in problem.conditions),
        advanced=True,
    )
    integers: tuple[int, ...] = setting(
        Several(VariableNumber(1, MAX_DIMENSIONS)),
        (),
        N_("Integer variables"),
        N_("The variables that take whole values only, by name or number: x; y or 1; 2."),
        advanced=True,
        blank=N_("none"),
    )
    shift: int | None = setting(
        Integer(),
        None,
        N_("Shift"),
        N_("A seed that moves the optimum to a random place, which exposes a method that favours the centre."),
        when=lambda problem: problem.function is not None,
        advanced=True,
        blank=N_("none"),
    )
    rotation: int | None = setting(
        Integer(),
        None,
        N_("Rotation"),
        N_("A seed that turns the function about its optimum, which exposes a method that favours the axes."),
        when=lambda problem: problem.function is not None and problem.n > 1,
        advanced=True,
        blank=N_("none"),
    )
    # Code is handed over by the user each time. No file holds it.
    code: UserFunction | None = field(default=None, repr=False)
    code_constraints: tuple[UserConstraint, ...] = field(default=(), repr=False)

    def __post_init__(self) -> None:
        texts, in_code = split_constraints(self.constraints)
        object.__setattr__(self, "constraints", texts)
        object.__setattr__(self, "code_constraints", (*self.code_constraints, *in_code))
        super().__post_init__()

    unknown_names: tuple[str, ...] = field(default=(), repr=False)  # the variables, when there is no objective

    @classmethod
    def unknown(cls, bounds: Any, names: Sequence[str], goal: str = "minimize") -> "Problem":
        """The problem of a recording that came without its function."""
        return cls(goal=goal, dimensions=len(names), bounds=bounds, unknown_names=tuple(names))

    @property
    def known(self) -> bool:
        return not self.unknown_names

    def check(self) -> None:
        if sum(getattr(self, source) is not None for source in SOURCES) != self.known:
            raise self.blame("formula", _("Give either a formula or a function from the catalogue."))
        object.__setattr__(self, "goal", self.goal or (self.entry.goal if self.entry else "minimize"))
        if self.bounds is None:
            if not self.entry:
                raise self.blame("bounds", _("Give the range of the variables, as in -5:5."))
            object.__setattr__(self, "bounds", Ranges().read(self.entry.domain))
        self._check_dimensions()
        self._check_integers()

    def _check_dimensions(self) -> None:
        if self.n > MAX_DIMENSIONS:
            raise self.blame("dimensions", _("It is over the limit of {limit}.").format(limit=MAX_DIMENSIONS))
        if len(self.bounds or ()) not in (1, self.n):
            raise self.blame("bounds", per_dimension_message(self.n))
        if self.entry and (self.n < self.entry.fewest or self.entry.dimensions not in (None, self.n)):
            message = _("{function} is not defined in {n} dimensions.")
            raise self.blame("dimensions", message.format(function=_(self.entry.title), n=self.n))
        self._parse(self.n)

    def _check_integers(self) -> None:
        if any(variable > self.n for variable in self.integers):
            raise self.blame("integers", _("There are only {n} variables.").format(n=self.n))
        if np.any(self.lower > self.upper):
            raise self.blame("integers", _("No whole number lies within the bounds."))

    def _parse(self, n: int | None) -> tuple[Formula | None, tuple[Constraint, ...]]:
        try:
            formula = None if self.formula is None else Formula(self.formula, n)
        except FormulaError as error:
            if re.search(r"[\a\b\f\v]|\tan|\times|\right", error.text):  # what "\frac" turns into
                raise self.blame(
                    "formula", _("A backslash was read as an escape. Use '…' in a file, r'…' in Python.")
                ) from None
            raise self.blame("formula", error) from None
        try:
            parsed = [parse_constraints(line, n) for line in self.constraints]
        except FormulaError as error:
            raise self.blame("constraints", error) from None
        return formula, tuple(constraint for line in parsed for constraint in line)

    @property
    def entry(self) -> TestFunction | None:
        return CATALOGUE[self.function] if self.function else None

    @cached_property
    def _test_function(self) -> TestFunction | None:
        """The catalogue's entry, as shifted and rotated."""
        return self.entry and transformed(self.entry, self.domain, self.shift, self.rotation)

    @cached_property
    def n(self) -> int:
        if self.dimensions:
            return self.dimensions
        if self.bounds and len(self.bounds) > 1:
            return len(self.bounds)
        if self.entry:
            return self.entry.dimensions or 2
        formula, constraints = self._parse(None)
        needed = max(formula.dimensions, 2 if formula.scalable else 1) if formula else 1
        return max([needed, *(constraint.dimensions for constraint in constraints)])

    @cached_property
    def parsed(self) -> Formula | None:
        return self._parse(self.n)[0]

    @cached_property
    def conditions(self) -> tuple[Constraint | UserCondition, ...]:
        samples = self.lower + np.array([[0.382], [0.707], [0.113]]) * (self.upper - self.lower)
        samples = np.where(self.is_integer, np.rint(samples), samples)
        in_code = [condition for given in self.code_constraints for condition in given.conditions(samples)]
        return (*self._parse(self.n)[1], *in_code)

    @cached_property
    def variables(self) -> tuple[Variable, ...]:
        ranges = np.broadcast_to(np.array(self.bounds, float), (self.n, 2)).tolist()
        return tuple(
            Variable(name, low, high, "integer" if number in self.integers else "real")
            for number, (name, (low, high)) in enumerate(zip(self._names(), ranges, strict=True), 1)
        )

    @cached_property
    def _space(self) -> Space:
        return Space(self.variables)

    @cached_property
    def names(self) -> tuple[str, ...]:
        return tuple(variable.name for variable in self.variables)

    @cached_property
    def domain(self) -> Array:
        """(n, 2), as given."""
        return self._space.ranges

    @cached_property
    def lower(self) -> Array:
        return self._space.lower

    @cached_property
    def upper(self) -> Array:
        return self._space.upper

    @cached_property
    def is_integer(self) -> Array:
        """Which coordinates are whole numbers, yes/no ones included."""
        return self._space.is_integer

    @cached_property
    def is_real(self) -> Array:
        """Which coordinates the objective varies with continuously."""
        return self._space.is_real

    @cached_property
    def discrete(self) -> bool:
        """Whether `snap` does anything."""
        return self._space.discrete

    def scatter(self, shares: Array) -> Array:
        """Points at shares (..., n) of the domain. Each allowed value of a discrete variable is equally likely."""
        return self._space.scatter(shares)

    def snap(self, x: Array) -> None:
        """Moves points (..., n), in place, to the nearest allowed values."""
        self._space.snap(x)

    @property
    def is_fit(self) -> bool:
        return False

    @cached_property
    def sign(self) -> float:
        """Turns a value into a cost to minimise, and back."""
        return -1.0 if self.goal == "maximize" else 1.0

    @property
    def cheap(self) -> bool:
        """Whether it is known to be fast and pure, so that extra evaluations harm nobody."""
        return self.python is None and not self.code_constraints

    @cached_property
    def objective(self) -> Callable[[Array], Array]:
        if not self.known:
            return _undefined
        found = self._test_function.evaluate if self._test_function else self.parsed or self.code
        if found is None:
            message = _(
                "This scenario uses the Python function “{name}”. Enxame never runs code by itself: "
                "pick the file in the window, or pass it with --python FILE."
            )
            raise InputError(message.format(name=self.python), "problem.python")
        return found

    @np.errstate(all="ignore")
    def evaluate(self, points: Array) -> Array:
        """The objective at points (..., m, n); nan or inf where it is undefined."""
        return self.objective(points)

    def violation(self, points: Array) -> Array:
        """How far points (..., m, n) are from satisfying every constraint; 0 where they do."""
        summed = np.zeros(points.shape[:-1])
        with np.errstate(all="ignore"):
            for condition in self.conditions:
                residual = condition(points)
                if condition.equality:
                    residual = abs(residual) - self.equality_tolerance
                elif condition.strict:
                    residual = residual + np.finfo(float).tiny
                summed += np.maximum(residual, 0)
        return np.where(np.isnan(summed), np.inf, summed)

    @cached_property
    def optima(self) -> Array:
        """The points (count, n) known to be optimal for this very problem; often none."""
        entry = self._test_function
        if not entry or entry.goal != self.goal or self.integers:
            return np.empty((0, self.n))
        standard = np.array(entry.domain)
        within = np.all((self.lower >= standard[:, 0]) & (self.upper <= standard[:, 1]))
        points = entry.optimal_points(self.n).astype(float)
        allowed = np.all((points >= self.lower) & (points <= self.upper), axis=1) & (self.violation(points) == 0)
        return points[allowed & (within or entry.everywhere)]

    @property
    def optimal_value(self) -> float | None:
        return float(self.evaluate(self.optima)[0]) if len(self.optima) else None

    def _names(self) -> tuple[str, ...]:
        if not self.known:
            return self.unknown_names
        indexed = self.parsed.indexed if self.parsed else self.python is not None
        if self.n <= 3 and not indexed:
            return tuple("xyz"[: self.n])
        return tuple(text.subscripted("x", index + 1) for index in range(self.n))

    @property
    def label(self) -> str:
        if self.entry:
            return transformed_title(_(self.entry.title), self.shift, self.rotation)
        return self.formula or self.python or ""

    @property
    def latex(self) -> str | None:
        """The whole definition, f(x, y) = …, unless it is Python code."""
        if self.parsed:
            right, vector = self.parsed.latex, self.parsed.indexed or self.n > 3
        elif self.entry:
            right = self.entry.latex.replace(".", "{" + decimal_mark() + "}")
            right = right.replace(r"\sin", r"\,\mathrm{sen}\,") if language() == "pt_BR" else right
            right, vector = right.replace(r"\,^2", r"^2\,"), self.entry.dimensions is None
        else:
            return None
        whole = r"f(\mathbf{x}) = " + right if vector else f"f({', '.join(self.names)}) = {right}"
        return transformed_latex(whole, self.entry, self.shift, self.rotation) if self.entry else whole


def _undefined(points: Array) -> Array:
    return np.full(points.shape[:-1], np.nan)


def per_dimension_message(n: int) -> str:
    return _("Give one range for all variables, or one for each of the {n}.").format(n=n)


def objective_settings(objective: Any, vectorized: bool = False) -> dict[str, Any]:
    """The problem settings for a catalogue name, a formula or a Python function."""
    if isinstance(objective, Formula):
        return {"formula": objective.text}
    if callable(objective):
        code = objective if isinstance(objective, UserFunction) else UserFunction(objective, vectorized)
        return {"python": code.name, "vectorized": code.vectorized, "code": code}
    if not isinstance(objective, str):
        raise InputError(_("The objective must be a catalogue name, a formula or a function."))
    word = normal_word(objective)
    if word in CATALOGUE:
        return {"function": word}
    try:
        Formula(objective)
    except FormulaError as error:
        error.args = (str(error) + text.suggestion(word, CATALOGUE),)
        raise
    return {"formula": objective}

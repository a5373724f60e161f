"""What may stand before the expression: `f(x, y) =`, `z =`, `lambda x:`, `@(x)`, `def f(x): return`."""

import re
from dataclasses import dataclass

from pso.problems.formula.characters import Source
from pso.problems.formula.errors import Mistake
from pso.problems.formula.functions import NAMES
from pso.support.i18n import _

_OPENING = re.compile(r"(?:[\s$]|\\[\[(]|\\displaystyle|\\begin\{[a-z]+\*?\})*")
_ASSIGNMENT = re.compile(
    r"""(?:(?P<name>[A-Za-z][A-Za-z0-9]*)(?:_\w+|_\{[^=()]*\})? \s*
        (?:(?:\\left)?\((?P<parameters>[^()=+*/^-]*?)(?:\\right)?\)\s*)?)?
        (?::=|&?=(?![=<>])) \s*""",
    re.VERBOSE,
)
_CODE = re.compile(
    r"""(?: lambda\s(?P<python>[\w\s,]+):
          | def\s+\w+\s*\((?P<definition>[^()]*)\)[^:]*:\s*return\b
          | @\s*\((?P<matlab>[\w\s,]*)\)
          | return\b )""",
    re.VERBOSE,
)
_GOAL = re.compile(r"\\?(?:min|max)(?:imi[sz]e|imizar)?(?=\s+(?![\s(\[{_]|\\left))", re.IGNORECASE)
_LETTERS = ("x", "y", "z")


@dataclass(frozen=True)
class Heading:
    end: int
    variables: tuple[str, ...]  # in lower case, first coordinate first; the first also names the whole point
    result: str = ""  # the `z` of `z = ...`


def read_heading(source: Source, *, assignment: bool) -> Heading:
    """Without `assignment`, a leading `y =` is left alone, because it is a constraint."""
    text = source.text
    opening = _OPENING.match(text)
    start = end = opening.end() if opening else 0
    if assignment and (goal := _GOAL.match(text, start)):
        cause = _("Write only the function; whether to minimise or maximise it is a separate setting.")
        raise Mistake(cause, source.span(*goal.span()))
    parameters = result = ""
    if assignment and (match := _ASSIGNMENT.match(text, end)):
        name = (match["name"] or "").lower()
        if name not in NAMES and not re.fullmatch(r"x\d*", name):
            end, parameters, result = match.end(), match["parameters"] or "", name
    if match := _CODE.match(text, end):
        end, result = match.end(), ""
        parameters = match["python"] or match["definition"] or match["matlab"] or ""

    names = tuple(name.partition(":")[0].strip().lower() for name in re.split("[,;]", parameters))
    if names == _LETTERS[: len(names)] or not all(re.fullmatch("[a-z]+", name) for name in names):
        return Heading(end, _LETTERS, result)
    if len(set(names)) < len(names) or (set(names) <= set(_LETTERS) and list(names) != sorted(names)):
        raise Mistake(_("List each variable once, in the order x, y, z."), source.span(start, end))
    return Heading(end, names, "" if parameters else result)

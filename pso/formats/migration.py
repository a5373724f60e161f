"""Rewrites what an older format stored, so that it keeps its meaning."""

import contextlib
import re
from collections.abc import Mapping
from typing import Any

from pso.errors import InputError
from pso.problems.formula import Formula, parse_constraints
from pso.problems.formula.names import key_of
from pso.scenario import SETTINGS

_OLD_NAMES = "@(x, y, z) "  # a constraint with a heading of its own does not borrow the formula's names
_DEEPEST = 6  # a recipe's problem lies four levels down


def from_format_1(content: Any, depth: int = 0) -> Any:
    """Format 1 read constraints and integers with x, y, z, n, d and e, whatever the formula called its variables.

    A scenario can lie anywhere: at the top of its file, in an experiment, in a recipe, or in settings.json.
    """
    if depth > _DEEPEST or not isinstance(content, Mapping | list):
        return content
    if isinstance(content, list):
        return [from_format_1(each, depth + 1) for each in content]
    content = {key: from_format_1(each, depth + 1) for key, each in content.items()}
    tables = [content, *(each for key, each in content.items() if _name(key) == "problem" and isinstance(each, dict))]
    places = {_name(key): (table, key) for table in tables for key in table}
    with contextlib.suppress(InputError, KeyError):  # whoever reads the scenario reports what is wrong with it
        table, key = places["formula"]
        typed = SETTINGS["problem.formula"].read(table[key]) or ""
        for name, rewrite in (("constraints", _constraint), ("integers", _integer)):
            if name in places and (formula := Formula(typed)).heading.own:  # the parser is slow to load
                table, key = places[name]
                table[key] = [rewrite(each, formula) for each in SETTINGS[f"problem.{name}"].read(table[key])]
    return content


def _name(key: str) -> str:
    return key.strip().lower().removeprefix("problem.")


def _reading(text: str, formula: Formula | None) -> list[str] | None:
    with contextlib.suppress(InputError):
        return [each.by_position for each in parse_constraints(text, None, formula)]
    return None


def _constraint(text: str, formula: Formula) -> str:
    old = _reading(text, None)
    if old is None or old == _reading(text, formula):
        return text
    start = parse_constraints(text)[0].start
    return text[:start] + _OLD_NAMES + text[start:]


def _integer(variable: int | str, formula: Formula) -> int | str:
    usual = re.fullmatch(r"([xyz])|x([1-9][0-9]{0,3})", key_of(str(variable)).lower())
    return ("xyz".index(usual[1]) + 1 if usual[1] else int(usual[2])) if usual else variable

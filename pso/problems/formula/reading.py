"""The way from text to trees: characters, heading, tokens, brackets, grammar, reader."""

from dataclasses import dataclass

from pso.problems.formula.brackets import pair
from pso.problems.formula.characters import simplify
from pso.problems.formula.errors import MAX_LENGTH, Mistake
from pso.problems.formula.grammar import parse
from pso.problems.formula.heading import read_heading
from pso.problems.formula.reader import Reader
from pso.problems.formula.tokens import Token, scan
from pso.problems.formula.tree import Node, unwind
from pso.support.i18n import _


@dataclass(frozen=True)
class Statement:
    sides: tuple[Node, ...]
    relations: tuple[Token, ...]  # one between each two sides
    indexed: bool


def read(text: str, *, assignment: bool) -> Statement:
    """With `assignment`, a leading `z =` names the result instead of being a relation."""
    if len(text) > MAX_LENGTH:
        cause = _("A formula can have at most {limit} characters.").format(limit=MAX_LENGTH)
        raise Mistake(cause, (MAX_LENGTH, len(text)))
    source = simplify(text)
    heading = read_heading(source, assignment=assignment)
    tokens = pair(scan(source, heading), heading.variables)
    if not tokens:
        raise Mistake(_("The formula is empty; type one such as x^2 + y^2."), (0, len(text)))
    syntax = parse(tokens, text)
    relations = tuple(syntax.children[1::2])
    if len(relations) > 1:
        _refuse_conjunction(tokens)
    reader = Reader(heading, tokens)
    sides = tuple(unwind(reader.read(side)) for side in syntax.parts)
    reader.finish()
    return Statement(sides, relations, reader.indexed)


def _refuse_conjunction(tokens: list[Token]) -> None:
    """In `x >= 0 e y >= 0` the e is Portuguese for "and", not Euler's number."""
    for before, token, after in zip(tokens, tokens[1:], tokens[2:], strict=False):
        alone = token.text == "e" and token.gap and after.gap
        if alone and before.type in ("NUMBER", "NAME", "CLOSE") and after.type != "RELATION":
            raise Mistake(_("Write each constraint separately."), token.span)

"""Pasted Unicode to plain characters, remembering where each one came from."""

import re
import unicodedata
from dataclasses import dataclass
from itertools import groupby

from pso.problems.formula.errors import Mistake, Span
from pso.support.i18n import _

_SPELLINGS = {
    "-": "−–—‐‑‒",
    "*": "·×⋅∙•∗✕⨯\N{INVISIBLE TIMES}",
    "/": "÷∕⁄",
    "^": "ˆ",
    "|": "∣│",
    "‖": "∥",
    "∑": "Σ",
    "∏": "Π",
    "<=": "≤⩽≦",
    ">=": "≥⩾≧",
    "{": "〖",  # these and the shade are Word's linear equation format
    "}": "〗",
    " ": "▒\N{FUNCTION APPLICATION}",
    "\n": "\r\N{LINE SEPARATOR}\N{PARAGRAPH SEPARATOR}",
    "": "\N{ZERO WIDTH SPACE}\N{WORD JOINER}\N{SOFT HYPHEN}\ufeff\u200e\u200f",
}
_PLAIN = {ord(symbol): plain for plain, symbols in _SPELLINGS.items() for symbol in symbols}
_PLAIN |= {ord(letter): unicodedata.normalize("NFD", letter)[0] for letter in "áàâãéêíóôõúçÁÀÂÃÉÊÍÓÔÕÚÇ"}
_LOOSE_ACCENT = re.compile("[aeioucAEIOUC][\u0301\u0302\u0303\u0327]")  # as macOS and PDFs store them


@dataclass(frozen=True)
class Source:
    text: str
    origins: list[int]  # for each character of `text`, its position in what the user typed

    def span(self, start: int, end: int) -> Span:
        return self.origins[start], self.origins[end - 1] + 1


def _script(character: str) -> str:
    return {"<super>": "^", "<sub>": "_"}.get(unicodedata.decomposition(character).partition(" ")[0], "")


def _plain(typed: str, position: int) -> str:
    character = typed[position]
    if position and _LOOSE_ACCENT.match(typed, position - 1):
        return ""
    plain = unicodedata.normalize("NFKC", character).translate(_PLAIN)
    if not unicodedata.decomposition(character).startswith("<fraction>"):
        return plain
    if typed[max(0, position - 3) : position].rstrip()[-1:].isdigit():
        raise Mistake(_("Write a mixed number as a sum, such as (2 + 1/2)."), (position, position + 1))
    return f"({plain})"


def simplify(typed: str) -> Source:
    """`𝑥₁²` becomes `x_{1}^{2}`."""
    if typed.isascii() and "\r" not in typed:
        return Source(typed, list(range(len(typed))))
    pieces: list[tuple[str, int]] = []
    for script, group in groupby(range(len(typed)), lambda position: _script(typed[position])):
        run = [(_plain(typed, position), position) for position in group]
        pieces += [(script + "{", run[0][1]), *run, ("}", run[-1][1])] if script else run
    origins = [position for piece, position in pieces for _character in piece]
    return Source("".join(piece for piece, _position in pieces), origins)

"""The update equation with one move's real numbers, as lines of text, and the walk-through's captions."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from pso.engine.moves import spring_displacements
from pso.explain import CORRECTIONS, Explanation
from pso.support import text
from pso.support.arrays import Array
from pso.support.i18n import N_, _

TERMS = ("inertia", "cognitive", "social")
_TIMES = "\u200a×\u200a"  # a dot between numbers would pass for a decimal point
_TERM_NAMES = (N_("Inertia"), N_("Cognitive"), N_("Social"))
_SYMBOLS = {
    "classic": ("w·v", "c₁·r₁·(p − x)", "c₂·r₂·(g − x)"),
    "constriction": ("χ·v", "χ·c₁·r₁·(p − x)", "χ·c₂·r₂·(g − x)"),
    "auto": ("w·v", "c₁·R₁(p − x)", "c₂·R₂(g − x)"),
    "spring": ("b·v", "a·λ·(p − x)", "a·(1 − λ)·(g − x)"),
}


class Line(NamedTuple):
    parts: tuple[tuple[str, str], ...]  # (text, the name of a theme colour)
    step: int = 0  # the walk-through step that reveals it
    heading: bool = False


def _line(words: str, colour: str = "ink", step: int = 0, heading: bool = False) -> Line:
    return Line(((words, colour),), step, heading)


def _short(value: float, digits: int = 3) -> str:
    return text.plain(value, digits).replace("-", "−").replace("e−0", "e−")


def _operand(value: float, digits: int = 3) -> str:
    return f"({_short(value, digits)})" if value < 0 else _short(value, digits)


def _digits(a: float, b: float) -> int:
    """Enough to show that two close numbers differ."""
    return min(3 + max(0, math.ceil(math.log10(max(abs(a), abs(b)) / abs(a - b)))), 9) if a != b else 4


def _factors(move: Explanation, column: int) -> tuple[list[float], list[float], list[float]]:
    """What multiplies v, p − x and g − x."""
    c, r1, r2 = move.coefficients, move.r1[column], move.r2[column]
    if move.method == "spring":
        zero, one = np.zeros(1), np.ones(1)
        b, to_p, to_g = (term[0] for term in spring_displacements(zero, one, one, one, one * r1, one * r2, c))
        return [b], [to_p + to_g, r1], [to_p + to_g, 1 - r1]
    if move.method == "constriction":
        return [c.chi], [c.chi, c.c1, r1], [c.chi, c.c2, r2]
    return [c.w], [c.c1, r1], [c.c2, r2]


def _worked(move: Explanation, term: int, column: int, dt: float) -> str:
    x, end = move.before[column], (move.before, move.p, move.g)[term][column]
    factors = _TIMES.join(
        _operand(factor, 4 if index == 0 else 3) for index, factor in enumerate(_factors(move, column)[term])
    )
    digits = _digits(end, x)
    operand = f"({_short(end, digits)} − {_operand(x, digits)})" if term else _operand(move.velocity_before[column])
    result = _short(getattr(move, TERMS[term])[column] / dt)
    if term and move.coefficients.axes is not None:  # R mixes the coordinates, so this is no plain product
        return f"{_short(_factors(move, column)[term][0])}{_TIMES}R{'₁₂'[term - 1]}{operand} → {result}"
    return f"{factors}{_TIMES}{operand} = {result}"


def _vector(values: Array) -> str:
    return "(" + text.listed(_short(value) for value in values) + ")"


def _preamble(move: Explanation, columns: list[int], names: list[str]) -> Iterator[Line]:
    if move.target is not None:
        c = move.coefficients
        yield _line("x″ + 2ξx′ + K(x − T) = 0")
        yield _line(
            text.listed([f"K = {_short(c.stiffness)}", f"Δt = {_short(c.dt)}", f"ξ = {_vector(move.r2[columns])}"])
        )
        yield _line(_("Target") + "   T = λ·p + (1 − λ)·g", heading=True)
        for column, name in zip(columns, names, strict=True):
            share, p, g = move.r1[column], move.p[column], move.g[column]
            blend = f"{_short(share)}{_TIMES}{_operand(p)} + {_short(1 - share)}{_TIMES}{_operand(g)}"
            yield _line(f"{name}:  {blend} = {_short(move.target[column])}")
        return
    first, second, third = zip(_SYMBOLS[move.method], TERMS, strict=True)
    yield Line((("v ← ", "ink"), first, (" + ", "ink"), second, (" + ", "ink"), third))
    if move.method == "auto":
        yield _line(_("R scales along the swarm's own axes by"), "muted")
        yield _line(f"r₁ = {_vector(move.r1[:3])}  r₂ = {_vector(move.r2[:3])}", "muted")


def equation_lines(move: Explanation, columns: list[int], names: list[str]) -> Iterator[Line]:
    spring = move.method == "spring"
    dt = 1 if spring else move.coefficients.dt  # the classic terms are velocities; the spring's are displacements
    yield from _preamble(move, columns, names)
    for term, colour in enumerate(TERMS):
        yield _line(f"{_(_TERM_NAMES[term])}   {_SYMBOLS[move.method][term]}", colour, term + 1, heading=True)
        for column, name in zip(columns, names, strict=True):
            yield _line(f"{name}:  {_worked(move, term, column, dt)}", colour, term + 1)
    last = len(TERMS) + 1
    rule = "" if spring else "   x ← x + v" + ("" if dt == 1 else f"·{_short(dt)}")
    yield _line(_("New position") + rule, step=last, heading=True)
    if not spring:
        yield _line(f"v = {_vector((move.inertia + move.cognitive + move.social)[columns] / dt)}", step=last)
    for correction in move.corrections:
        change = move.clamp if correction == "clamp" else move.wall
        yield _line(f"{_(CORRECTIONS[correction])}: {_vector(change[columns])}", "muted", last)
    for column, name in zip(columns, names, strict=True):
        before, after = move.before[column], move.after[column]
        digits, sign = _digits(before, after), "−" if after < before else "+"
        yield _line(
            f"{name}:  {_short(before, digits)} {sign} {_short(abs(after - before))} = {_short(after, digits)}",
            step=last,
        )
    news = "   " + _("new personal best") if move.improved else ""
    yield Line(((f"f = {text.pretty(move.value, 5)}", "ink"), (news, "cognitive")), last)
    if spring:
        yield _line("a = 1 − f₁ − ξ·f₂/ω     b = f₂/ω", "muted", 1)


def caption(move: Explanation, step: int) -> str:
    """One sentence for a step of the walk-through."""
    spring = move.method == "spring"
    if step == 0 and spring:
        return _("A target T is drawn between the particle's own best p and the leader g, and a spring pulls it there.")
    if step == 0:
        return _("The particle remembers its own best point p, and has heard of the leader g.")
    if step == 1 and not move.inertia.any():
        return _("No velocity is carried over, so inertia adds nothing this time.")
    if step == 1:
        return _("Inertia carries it on in the direction that it was already going.")
    if step == 2 and not move.cognitive.any():
        return _("It already stands on its own best point, so nothing pulls it back.")
    if step == 2:
        return _("Memory pulls it a random share of the way back to its own best point p.")
    if step == 3 and not move.social.any():
        return _("It already stands on the leader, so the swarm does not pull it.")
    if step == 3:
        return _("The swarm pulls it a random share of the way towards the leader g.")
    if "restart" in move.corrections:
        return _("The swarm had stalled, so the particle starts afresh from a random point instead.")
    if move.corrections:
        causes = ", ".join(_(CORRECTIONS[correction]) for correction in move.corrections)
        return _("The dashed correction ({causes}) changes the sum, and the particle lands on the ring.").format(
            causes=causes
        )
    return _("The three arrows add up to the move, and the particle lands on the ring.")

"""Logical lines to clauses: keywords, labels, equation numbers, the goal, and pasted Python."""

import re

from pso.problems.formula.characters import Source
from pso.problems.formula.errors import Mistake
from pso.problems.formula.functions import NAMES
from pso.problems.formula.names import NAME
from pso.problems.statement import lists
from pso.problems.statement.clauses import Clause, Comparison, Goal, Outline
from pso.problems.statement.comparisons import KIND, chain, clauses_in
from pso.problems.statement.errors import MAX_CHARACTERS, MAX_CLAUSES
from pso.problems.statement.indices import subscript_letters, twice, without_ranges
from pso.problems.statement.lines import RELATION, cleaned, logical_lines, masked, split
from pso.support.i18n import _

_NOT_A_NAME = rf"(?![\w(])(?!\s*(?:{RELATION}|∈))"
_KEYWORD = (
    r"(?i)(?<![\w.])(?:(?:subject(?:ed)? to|such that|sujeit[oa]s? as?|tal que|tais que)"
    r"(?:\s+(?:restricoes|constraints))?\b"
    rf"|s\.\s?[ta]\b\.?|(?:onde|where|with|com|sendo|em que|given|dados?){_NOT_A_NAME}|^s[ta]\.?(?=:|\s*$|\s+\w))\s*:?"
)
_GOAL = re.compile(
    r"(?i:(?P<word>(?:min|max)(?:imi[sz]e|imizar|imiz[ae]|imo)?|fit|ajust(?:ar|e)))"
    r"(?:_(?:\{[^{}]*\}|[a-hl-z])(?=\s)|[.:]|\b)\s*(?:(?i:a funcao|the function|o modelo|the model)\s+)?"
)
_OBJECTIVE = re.compile(r"(?i)(?:funcao[\s-]+)?objetivo|objective(?:\s+function)?|f\.?o\.?")
_HEADING = re.compile(r"(?i)[\w ()-]{1,80}:|restricoes|constraints|limites|bounds|variaveis|variables|end")
_LABEL = re.compile(r"(?!lambda\b)([^:<>=∈]{1,80}):(?!=)\s*")
_LEADING_NUMBER = re.compile(r"(\(?\d{1,2}\)|\d{1,2}\.)\s+(?![<>=*/^])")
_TRAILING_NUMBER = re.compile(r"(?:[,;.]\s*|(?<=[^\s<>=*/^+-])\s+)(\(\d{1,3}(?:\.\d{1,2})?[a-z]?\))[.,;]?$")
_DEF = re.compile(rf"def\s+({NAME})\s*\(([^()]*)\)[^:]*:\s*")
_FLOW = re.compile(r"(?:(?:if|elif|else|for|while|try|with|class)\b.*:$)|.*?\S\s*[-+*/]=(?!=)")
_UNPACKING = re.compile(rf"({NAME}(?:\s*,\s*{NAME})+)\s*=(?!=)\s*")


class _Outliner:
    def __init__(self, text: str) -> None:
        self.outline = Outline(text, cleaned(text))
        plain = self.outline.source.text
        self.subscripts = subscript_letters(plain)
        # The Portuguese "and", unless e is one of the statement's names.
        own_e = re.search(rf"(?:^|[\n;,<>=])\s*e\s*(?:[,∈]|{RELATION}|in\b)|\(.{{0,40}},\s*e\s*[,)]", plain)
        self.conjunctions = "and" if own_e else "and|e"
        self.function: Source | None = None  # the heading of the pasted function whose body this is
        self.argument = ""
        self.goal = ""  # said on a line of its own

    def read(self) -> Outline:
        for line in logical_lines(self.outline.source):
            self.line(line)
            if len(self.outline.clauses) > MAX_CLAUSES:
                raise Mistake(_("A statement can have at most {limit} lines.").format(limit=MAX_CLAUSES), line.whole)
        return self.outline

    def line(self, line: Source) -> None:
        number = ""
        if found := _LEADING_NUMBER.match(line.text):
            number, line = found[1], line[found.end() :]
        found = _TRAILING_NUMBER.search(line.text)
        if found and re.split(r"\W", line.text[: found.start()])[-1].lower() not in NAMES:
            number, line = found[1], line[: found.start()]
        line, ranges = without_ranges(
            self.without_code(line).strip(" \t.,;") if not line.text.startswith(".") else line, self.subscripts
        )
        parts = [each.strip(" \t,&") for part in split(line, ";") for each in split(part, _KEYWORD)]
        clauses = [clause for part in parts if part for clause in self.part(part)]
        for clause in clauses:
            clause.label, clause.ranges = clause.label or number, ranges
            if isinstance(clause, Comparison) and clause.otherwise:
                clause.otherwise.label, clause.otherwise.ranges = clause.label, ranges
        self.outline.clauses += clauses
        used = subscript_letters(line.text) | set(re.findall(r"[ijk]\b", line.text))
        for letter, ends in ranges.items():
            if letter not in used and ends:
                known = self.outline.ranges.setdefault(letter, ends) or ends
                if [end.text for end in known] != [end.text for end in ends]:
                    raise twice(letter, ends[0])

    def without_code(self, line: Source) -> Source:
        """A function's `return` defines its name, as a lambda does."""
        if found := _DEF.match(line.text):
            parameters = [re.split("[:=]", each)[0].strip() for each in found[2].split(",")]
            self.function = line[slice(*found.span(1))] + f"({', '.join(parameters)}) = "
            self.argument, line = parameters[0], line[found.end() :]
        if found := re.match(r"return\b\s*", line.text):
            heading, self.function = self.function or line[:0], None
            return heading + line[found.end() :]
        if _FLOW.match(masked(line)):
            raise Mistake(_("Loops, “if” blocks and “+=” are not read. Write sum(…) or “a if c else b”."), line.whole)
        return line.replaced(r"=\s*(?:lambda\s([\w\s,]{1,99}):|@\s*\(([\w\s,]{1,99})\))", r"(\1\2) =").replaced(
            r"^(\w+) \((?=[\w\s,]+\) =)", r"\1("
        )

    def part(self, part: Source) -> list[Clause]:
        label = ""
        if _HEADING.fullmatch(part.text) and not self.goal_in(part):
            return []
        if kind := re.match(rf"{KIND}\s*:?\s+(?=\w)(?!.*(?:{RELATION}))", part.text):  # integer a, b
            part = part[kind.end() :] + " " + part[: kind.end()].strip(": ")
        elif not self.goal_in(part) and (found := _LABEL.match(masked(part))):
            label, part = self.outline.typed(part[: found.end(1)]), part[found.end() :]
            if _OBJECTIVE.fullmatch(cleaned(label).text) and not self.goal_in(part) and part:
                return [self.objective("", part)]
        if found := self.goal_in(part):
            self.goal = {"mi": "minimize", "ma": "maximize"}.get(found["word"][:2].lower(), "fit")
            part = part[found.end() :].strip(" :&")
        if not part:
            return []
        if self.goal:
            goal, self.goal = self.goal, ""
            return [self.objective(goal, part)]
        clauses = self.unpacked(part) or clauses_in(part, conjunctions=self.conjunctions)
        for clause in clauses:
            clause.label = label
            if isinstance(clause, Comparison) and self.function and clause.relations == ["="]:
                clause.unpacks = bool(re.fullmatch(rf"{re.escape(self.argument)}\[[\d\s:,.]+\]", clause.sides[1].text))
        return clauses

    def goal_in(self, part: Source) -> re.Match[str] | None:
        """`max(x, y) <= 3` and `fit = 2x` state no goal."""
        outline = masked(part)
        found = _GOAL.match(part.text)
        if not found or re.match(RELATION, outline[found.end() :]):
            return None
        function = found["word"].lower() in NAMES and outline[found.end("word") :].startswith("(")
        inequality = (
            found["word"].lower() in NAMES and re.search("[<>]", outline) and outline[found.end() :].startswith("(")
        )
        return None if inequality or (function and re.search(RELATION, outline)) else found

    def objective(self, goal: str, part: Source) -> Goal:
        sides, relations = chain(part.replaced("~", "=") if goal == "fit" else part)
        if set(relations) - {"="}:
            raise Mistake(_("The objective cannot hold a comparison. Put each constraint on its own line."), part.whole)
        return Goal(goal, sides, source=part)

    def unpacked(self, part: Source) -> list[Clause]:
        """a, b = 1, 2 and r, h = x"""
        found = _UNPACKING.match(part.text)
        if not found:
            return []
        names, right = split(part[: found.end(1)], ","), part[found.end() :]
        if self.function and right.text == self.argument:
            values = [right + f"[{place}]" for place in range(len(names))]
        else:
            values = lists.items(lists.listed(right) or right) if right else []
        if len(values) != len(names):
            return []
        return [Comparison([name, value], ["="], source=part) for name, value in zip(names, values, strict=True)]


def read_outline(text: str) -> Outline:
    if len(text) > MAX_CHARACTERS:
        cause = _("A statement can have at most {limit} characters. Put long lists of numbers in a table.")
        raise Mistake(cause.format(limit=MAX_CHARACTERS), (MAX_CHARACTERS, len(text)))
    return _Outliner(text).read()

"""Text and tables that pdfLaTeX takes with no package, and that fit an article's page."""

import math
import re
import unicodedata
from collections.abc import Iterator, Sequence

from pso.export.table import Cell, Table, numeric_columns, shown

_PAGE_WIDTH, _PAGE_LINES = 76, 38  # in characters of \footnotesize
_WIDEST = 23  # characters; a column of longer text is wrapped
_GAP = 2

_LATEX = {
    **{special: "\\" + special for special in "&%$#_{}"},
    **{bracket: "{" + bracket + "}" for bracket in "[]*"},  # after \\ these would be read as its options
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    '"': "''",
    "\n": " ",
    **{
        symbol: rf"\ensuremath{{{command}}}"
        for symbol, command in {
            "−": "-",
            "·": r"\cdot",
            "×": r"\times",
            "√": r"\surd",
            "≤": r"\le",
            "≥": r"\ge",
            "∑": r"\sum",
            "∏": r"\prod",
            "→": r"\to",
            "Δ": r"\Delta",
            "Σ": r"\Sigma",
        }.items()
    },
}


def _latex_character(character: str) -> str:
    """pdfLaTeX stops at any character that it has no glyph for."""
    if character in _LATEX:
        return _LATEX[character]
    form, name = unicodedata.decomposition(character), unicodedata.name(character, "")
    base = unicodedata.normalize("NFKC", character)
    if form.startswith(("<super>", "<sub>")) and character not in "ªº":
        return rf"\text{'super' if 'super' in form else 'sub'}script{{{latex_text(base)}}}"
    if re.fullmatch("GREEK SMALL LETTER [A-Z]+", name) and character != "ο":
        return rf"\ensuremath{{\{name.split()[-1].lower().replace('lamda', 'lambda')}}}"
    if (character.isprintable() and ord(character) < 0x100) or character in "–—‘’“”…":
        return character
    return latex_text(base) if base != character else "?"


def latex_text(words: str) -> str:
    return "".join(map(_latex_character, unicodedata.normalize("NFC", words)))


def _latex_cell(cell: Cell) -> str:
    if isinstance(cell, str) or not math.isfinite(cell):
        return latex_text(shown(cell))
    mantissa, _e, exponent = shown(cell).replace(",", "{,}").partition("e")
    return f"${mantissa}" + (rf" \times 10^{{{int(exponent)}}}$" if exponent else "$")


def _length(cell: Cell) -> int:
    words = shown(cell)
    return len(words) + (2 * ("e" in words) + words.count("-") if isinstance(cell, float) else 0)


def _portions(sizes: Sequence[int], room: int) -> Iterator[range]:
    """Runs of consecutive items that each fit the room."""
    start = used = 0
    for index, size in enumerate(sizes):
        if used + size > room and index > start:
            yield range(start, index)
            start, used = index, 0
        used += size
    yield range(start, len(sizes))


def _tabular(rows: Sequence[Sequence[Cell]], columns: list[int], kinds: list[str]) -> list[str]:
    def written(cell: Cell, kind: str) -> str:
        if kind.startswith("p") and isinstance(cell, str):  # a typed formula has no space to break at
            return r"\rightskip=0pt plus 1fil " + re.sub("([+)])", r"\1\\allowbreak{}", latex_text(cell))
        return _latex_cell(cell)

    header, *body = (" & ".join(written(row[at], kinds[at]) for at in columns) + r" \\" for row in rows)
    opening = rf"\begin{{tabular}}{{{''.join(kinds[at] for at in columns)}}}"
    return [opening, r"\hline", header, r"\hline", *body, r"\hline", r"\end{tabular}"]


def latex(table: Table) -> str:
    """One too wide or too long is cut into pieces, each with the header and the columns that name a row."""
    grid, keys = [table.header, *table.rows], table.keys
    if 1 < len(grid) <= 3 and len(table.header) > 5:  # reads better on its side
        grid, keys = [*zip(*grid, strict=True)], 1
    header, *rows = grid
    lengths = [[_length(cell) for cell in row] for row in grid]
    widths = [max(column) for column in zip(*lengths, strict=True)]
    kinds = [
        f"p{{{_WIDEST * 0.53:.0f}em}}" if width > _WIDEST else "r" if numeric else "l"
        for width, numeric in zip(widths, numeric_columns(rows, len(widths)), strict=True)
    ]
    taken = [min(width, _WIDEST) + _GAP for width in widths]
    across = list(_portions(taken[keys:], _PAGE_WIDTH - sum(taken[:keys])))
    heights = [max(math.ceil(max(row) / _WIDEST), 1) for row in lengths[1:]]
    pieces = [
        _tabular([header, *rows[down.start : down.stop]], [*range(keys), *(keys + at for at in part)], kinds)
        for down in _portions(heights, _PAGE_LINES)
        for part in across
    ]
    style, title = (
        r"\footnotesize\setlength{\tabcolsep}{4pt}\renewcommand{\arraystretch}{1.15}",
        latex_text(table.title),
    )
    body = [line for piece in pieces for line in (*piece, r"\par\medskip")][:-1]
    if (sum(heights) + 3) * len(across) <= _PAGE_LINES:
        lines = [r"\begin{table}[ht]", r"\centering" + style, rf"\caption{{{title}}}", *body, r"\end{table}"]
    else:  # a float cannot run over a page
        lines = [r"\begin{center}" + style, rf"\textbf{{{title}}}\par\nopagebreak\medskip", *body, r"\end{center}"]
    return "\n".join(lines) + "\n"

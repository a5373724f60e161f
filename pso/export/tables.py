"""Tables as CSV, Markdown, LaTeX and HTML. Whatever a user typed stays text in all of them."""

import csv
import html
import io
import math
import re
import unicodedata
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

from pso import text
from pso.files import PathLike, atomic_file, file_kind, write_text

TABLE_KINDS = ("csv", "md", "tex")

Cell = str | int | float


@dataclass(frozen=True)
class Table:
    title: str
    header: Sequence[str]
    rows: Iterable[Sequence[Cell]]


def shown(cell: Cell) -> str:
    return text.plain(cell) if isinstance(cell, float) else str(cell)


def _csv_cell(cell: Cell, brazilian: bool) -> Cell:
    if isinstance(cell, str):
        # A spreadsheet would run these as a formula.
        return "'" + cell if cell.lstrip().startswith(("=", "+", "-", "@")) else cell
    if isinstance(cell, float):
        digits = repr(float(cell)) if math.isfinite(cell) else ""
        return digits.replace(".", ",") if brazilian else digits
    return cell


def save_csv(table: Table, path: PathLike, brazilian: bool = False) -> Path:
    """`brazilian`: semicolons, decimal commas and a byte-order mark, which Excel needs to read UTF-8."""
    encoding = "utf-8-sig" if brazilian else "utf-8"
    with atomic_file(path) as file, io.TextIOWrapper(file, encoding, "replace", newline="") as stream:
        writer = csv.writer(stream, delimiter=";" if brazilian else ",")
        writer.writerow(_csv_cell(name, brazilian) for name in table.header)
        writer.writerows([_csv_cell(cell, brazilian) for cell in row] for row in table.rows)
    return Path(path)


def _numeric_columns(rows: Sequence[Sequence[Cell]], count: int) -> list[bool]:
    return [all(not isinstance(row[column], str) for row in rows) for column in range(count)]


def _markdown_text(words: str) -> str:
    return re.sub(r"([\\`*_\[\]<>|$&~#^])", r"\\\1", " ".join(words.splitlines()))


def markdown(table: Table) -> str:
    rows = list(table.rows)
    rule = ["---:" if numeric else "---" for numeric in _numeric_columns(rows, len(table.header))]
    header, *body = ([_markdown_text(shown(cell)) for cell in row] for row in (table.header, *rows))
    lines = ("| " + " | ".join(row) + " |" for row in (header, rule, *body))
    return f"**{_markdown_text(table.title.strip())}**\n\n" + "\n".join(lines) + "\n"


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


def latex(table: Table) -> str:
    """Needs no package."""
    rows = list(table.rows)
    columns = "".join("r" if numeric else "l" for numeric in _numeric_columns(rows, len(table.header)))
    header, *body = (" & ".join(map(_latex_cell, row)) + r" \\" for row in (table.header, *rows))
    lines = [
        r"\begin{table}[ht]",
        r"\centering" + r"\scriptsize" * (len(columns) > 6),
        rf"\caption{{{latex_text(table.title)}}}",
        rf"\begin{{tabular}}{{{columns}}}",
        *(r"\hline", header, r"\hline", *body, r"\hline"),
        r"\end{tabular}",
        r"\end{table}",
    ]
    return "\n".join(lines) + "\n"


def html_table(table: Table) -> str:
    header = "".join(f"<th>{html.escape(name)}</th>" for name in table.header)
    body = "".join(
        "<tr>" + "".join(f"<td>{html.escape(shown(cell))}</td>" for cell in row) + "</tr>\n" for row in table.rows
    )
    return f"<table>\n<tr>{header}</tr>\n{body}</table>"


def save_table(table: Table, path: PathLike, brazilian: bool = False) -> Path:
    """As CSV, Markdown or LaTeX, by the name's ending."""
    kind = file_kind(path, TABLE_KINDS)
    if kind == "csv":
        return save_csv(table, path, brazilian)
    return write_text(path, markdown(table) if kind == "md" else latex(table))

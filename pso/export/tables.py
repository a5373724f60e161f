"""Tables as CSV, Markdown, LaTeX and HTML. Whatever a user typed stays text in all of them."""

import csv
import html
import io
import math
import re
from pathlib import Path

from pso.export.latex import latex
from pso.export.table import Cell, Table, numeric_columns, shown
from pso.support.files import PathLike, atomic_file, file_kind, write_text

TABLE_KINDS = ("csv", "md", "tex")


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


def _markdown_text(words: str) -> str:
    return re.sub(r"([\\`*_\[\]<>|$&~#^])", r"\\\1", " ".join(words.splitlines()))


def markdown(table: Table) -> str:
    rows = list(table.rows)
    rule = ["---:" if numeric else "---" for numeric in numeric_columns(rows, len(table.header))]
    header, *body = ([_markdown_text(shown(cell)) for cell in row] for row in (table.header, *rows))
    lines = ("| " + " | ".join(row) + " |" for row in (header, rule, *body))
    return f"**{_markdown_text(table.title.strip())}**\n\n" + "\n".join(lines) + "\n"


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

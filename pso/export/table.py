"""A table, before it has a file format."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from pso.support import text

Cell = str | int | float


@dataclass(frozen=True)
class Table:
    title: str
    header: Sequence[str]
    rows: Iterable[Sequence[Cell]]
    keys: int = 1  # how many columns, from the first, say which row it is


def shown(cell: Cell) -> str:
    return text.plain(cell) if isinstance(cell, float) else str(cell)


def numeric_columns(rows: Sequence[Sequence[Cell]], count: int) -> list[bool]:
    return [all(not isinstance(row[column], str) for row in rows) for column in range(count)]

"""Cells to numbers. Whether a dot or a comma marks the decimals is learnt from the table, never from the locale."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass

from pso.errors import InputError
from pso.support import text
from pso.support.i18n import _

Cell = float | str

_OTHER = {".": ",", ",": "."}
_PLAIN = str.maketrans({"−": "-", "–": "-", "\xa0": " ", "\u202f": " ", "\u2009": " ", "’": "'"})
_SIMPLE = re.compile(r"[-+]?[0-9]*\.?[0-9]+(?:[eE][-+]?[0-9]{1,2})?")
_EITHER = re.compile(r"[-+]?[1-9][0-9]{0,2}[.,][0-9]{3}")
_CURRENCY = r"(?:R\$|US\$|[$€£])"
_DRESSED = re.compile(
    rf"(?P<sign>[-+]?) ?(?:{_CURRENCY} ?(?P<inner>-?) ?)?(?P<digits>[0-9.,](?:[0-9.,' ]*[0-9.])?)"
    rf"(?:[eEdD](?P<exponent>[-+]?[0-9]{{1,4}}))? ?(?:(?P<percent>%)|{_CURRENCY})?"
)
_DIGITS = {
    mark: re.compile(rf"([0-9]*|[1-9][0-9]{{0,2}}(?:[{other}' ][0-9]{{3}})+)(?:[{mark}]([0-9]*))?")
    for mark, other in _OTHER.items()
}
_LONGEST = 400


class AmbiguousNumbers(InputError):
    """The table reads in two ways. Reading it again with `decimal` settles which."""

    example = ""


def _value(cell: str, mark: str) -> float | None:
    dressed = _DRESSED.fullmatch(cell.translate(_PLAIN))
    parts = dressed and _DIGITS[mark].fullmatch(dressed["digits"])
    if not dressed or not parts or not (parts[1] or parts[2]):
        return None
    whole = re.sub(r"\D", "", parts[1])
    exponent = int(dressed["exponent"] or 0) - 2 * bool(dressed["percent"])
    value = float(f"{dressed['inner'] or dressed['sign']}{whole}.{parts[2] or 0}e{exponent}")
    return value if math.isfinite(value) else None


def readings(cell: Cell) -> tuple[float | None, float | None]:
    """Its value if the decimal mark is a dot, and if it is a comma."""
    if not isinstance(cell, str):
        return cell, cell
    if len(cell) > _LONGEST:
        return None, None
    simple = cell.replace(",", ".")
    if len(cell) < 30 and _SIMPLE.fullmatch(simple) and not _EITHER.fullmatch(cell):
        value = float(simple)
        return None if "," in cell else value, None if "." in cell else value
    return _value(cell, "."), _value(cell, ",")


def is_number(cell: Cell) -> bool:
    return readings(cell) != (None, None)


@dataclass
class _Column:
    cells: list[Cell]
    marks: set[str]  # the decimal marks of the cells that read in one way only
    doubts: dict[int, dict[str, float]]  # for each row that reads in two ways, its value under each mark


def _survey(cells: Sequence[Cell]) -> _Column:
    column = _Column(list(cells), set(), {})
    for row, cell in enumerate(cells):
        dot, comma = readings(cell)
        if dot is not None and comma is not None and dot != comma:
            column.doubts[row] = {".": dot, ",": comma}
        elif (value := comma if dot is None else dot) is not None:
            column.cells[row] = value
            if dot != comma:
                column.marks.add("," if dot is None else ".")
    return column


def _ambiguous(cell: str, row: int) -> AmbiguousNumbers:
    digits = cell.strip("-+")
    message = _(
        "Row {row}: “{cell}” could have three decimals or a thousands mark, and the table does not show which. "
        "For decimals, add a zero to one such number ({longer}); for thousands, take the marks out ({bare})."
    )
    longer, bare = re.sub(r"(?<=[.,])[0-9]{3}", r"\g<0>0", digits), re.sub("[.,]", "", digits)
    error = AmbiguousNumbers(message.format(row=row, cell=cell, longer=longer, bare=bare))
    error.example = cell
    return error


def read_numbers(
    columns: Sequence[Sequence[Cell]], rows: Sequence[int], decimal: str | None, likely: str = ""
) -> tuple[list[tuple[Cell, ...]], list[str]]:
    """The columns with their numbers as floats, and notes on how they were read.

    1.234 follows `decimal`, else the other numbers of its column, else those of the table. Failing all that, it has
    decimals only if its mark is the `likely` one, which goes with the file's separator.
    """
    surveyed = [_survey(column) for column in columns]
    everywhere = set().union(*(column.marks for column in surveyed))
    notes: list[str] = []
    for typed, column in zip(columns, surveyed, strict=True):
        marks = {decimal} if decimal else column.marks or everywhere
        for row, values in column.doubts.items():
            cell = str(typed[row])
            found = marks or ({likely} if likely and likely in cell else set())
            if len(found) != 1:
                raise _ambiguous(cell, rows[row])
            (mark,) = found
            column.cells[row] = values[mark]
            # Decimals are worth a word only where another column decided it, and this one is of whole numbers.
            borrowed = not decimal and not column.marks and len(column.doubts) < len(typed)
            if row == next(iter(column.doubts)) and (mark not in cell or borrowed):
                message = _("“{cell}” in row {row} is read as {value}, and likewise the rest of its column.")
                notes.append(message.format(cell=cell, row=rows[row], value=text.exact(values[mark])))
    return [tuple(column.cells) for column in surveyed], notes

"""Tables of data, from the files, clipboards and objects that people keep them in."""

from pso.problems.tables.limits import Limits
from pso.problems.tables.numbers import AmbiguousNumbers
from pso.problems.tables.reader import parse_table, read_table
from pso.problems.tables.table import DataTable

__all__ = ["AmbiguousNumbers", "DataTable", "Limits", "parse_table", "read_table"]

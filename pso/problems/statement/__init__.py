"""A whole problem, as an assignment states it. The text is parsed, never run as code.

It goes through: lines, clauses, vocabulary, roles, trees (reader), sizes, ranges, and then a Statement.
"""

from pso.problems.statement.errors import Missing, StatementError
from pso.problems.statement.model import Statement, parse_statement

__all__ = ["Missing", "Statement", "StatementError", "parse_statement"]

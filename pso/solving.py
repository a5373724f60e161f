"""One call from a problem as an assignment states it to its answer."""

import os
from typing import Any

from pso.optimize import run_solver
from pso.problems.problem import Problem
from pso.problems.tables import read_table
from pso.result import Result
from pso.storage import read_statement


def solve(statement: Any, data: Any = None, seed: int | None = None, max_evaluations: int | None = None) -> Result:
    """Finds the best point of a problem that is given as text. The text is parsed, never run.

    statement: the goal, the constraints, the constants and the ranges; or the path of a .txt file that holds them.
    data: a table whose columns the statement uses by name: a path, a dict of columns or a DataFrame.
    max_evaluations: never exceeded; 2000 for each variable by default.

    The result has `variables`, by name, and `constraints`, each with its two sides and its slack.
    """
    names_a_file = isinstance(statement, str) and statement.lower().endswith(".txt") and "\n" not in statement
    if names_a_file or isinstance(statement, os.PathLike):
        statement = read_statement(statement)
    problem = Problem(statement=statement, data=None if data is None else read_table(data))
    return run_solver(problem, seed, max_evaluations)

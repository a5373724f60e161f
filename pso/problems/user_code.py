"""The user's own Python functions: guarded, so that they can neither corrupt a swarm nor fail vaguely."""

import runpy
import sys
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cached_property, partial
from inspect import isfunction
from pathlib import Path
from typing import Any

import numpy as np

from pso.errors import InputError, ObjectiveError
from pso.support import text
from pso.support.arrays import Array
from pso.support.files import PathLike
from pso.support.i18n import _
from pso.support.progress import checkpoint


def _describe(error: BaseException) -> str:
    words = f"{type(error).__name__}: {error}"
    if isinstance(error, TypeError) and "required positional argument" in words:
        words += ". " + _("The function gets the whole point as one argument: use x[0], x[1] and so on.")
    return words


def real_numbers(result: Any) -> Array:
    values = np.asarray(result)
    if values.dtype.kind in "US" or result is None:
        raise TypeError(_("it returned {value} instead of a number").format(value=repr(result)))
    if values.dtype.kind == "c":  # as Python's ** gives for a negative base
        return np.where(values.imag == 0, values.real, np.nan)
    return values.astype(float)


def failure_at(point: Array, error: Exception) -> ObjectiveError:
    where = text.point(point, digits=17, most=20, typeset=False)
    message = _("The function failed at x = {point}: {error}")
    return ObjectiveError(message.format(point=where, error=_describe(error)))


def _value_at(function: Callable[[Array], Any], point: Array) -> float:
    checkpoint.get()()
    try:
        values = real_numbers(function(point.copy()))
        if values.size != 1:
            raise TypeError(_("it returned {value} instead of a number").format(value=values))
        return float(values.item())
    except Exception as error:
        raise failure_at(point, error) from error


@dataclass(frozen=True, eq=False)
class UserFunction:
    """Gives f(x) -> float, or a vectorised (m, n) -> (m,), the calling form of the catalogue."""

    function: Callable[[Array], Any]
    vectorized: bool = False
    map: Callable[..., Iterable[Any]] = map  # an executor's, to evaluate a swarm in parallel

    @property
    def name(self) -> str:
        return getattr(self.function, "__name__", type(self.function).__name__)

    def __call__(self, points: Array) -> Array:
        rows = points.reshape(-1, points.shape[-1])
        if self.vectorized:
            values = self._all_at_once(rows)
        else:
            values = np.fromiter(self.map(partial(_value_at, self.function), list(rows)), float, len(rows))
        return values.reshape(points.shape[:-1])

    def _all_at_once(self, rows: Array) -> Array:
        try:
            values = real_numbers(self.function(rows.copy()))
        except Exception as error:
            message = _("The function failed on {count} points, the first at x = {point}: {error}")
            where = text.point(rows[0], typeset=False)
            raise ObjectiveError(message.format(count=len(rows), point=where, error=_describe(error))) from error
        if values.shape not in ((len(rows),), (len(rows), 1)):
            message = _("A vectorised function must turn shape {given} into {wanted}; it returned {got}.")
            raise ObjectiveError(message.format(given=rows.shape, wanted=(len(rows),), got=values.shape))
        return values


def functions_in(path: PathLike) -> dict[str, Callable[..., Any]]:
    """Runs a Python file that the user picked, and gives the public functions that it defines."""
    folder = str(Path(path).resolve().parent)
    sys.path.insert(0, folder)  # as `python file.py` would, for the modules beside it
    try:
        namespace = runpy.run_path(str(path), run_name="enxame_user_file")
    except (Exception, SystemExit) as error:
        raise InputError(_("Cannot load “{path}”: {error}").format(path=path, error=_describe(error))) from error
    finally:
        sys.path.remove(folder)
    found: dict[str, Callable[..., Any]] = {
        name: value
        for name, value in namespace.items()
        if isfunction(value) and value.__module__ == "enxame_user_file" and not name.startswith("_")
    }
    if not found:
        raise InputError(_("“{path}” defines no function.").format(path=path))
    return found


class FileFunction:
    """A function from a file. It travels to another process as its path, and loads again there."""

    def __init__(self, path: PathLike, name: str, loaded: Callable[..., Any] | None = None) -> None:
        self._path, self._name = Path(path).resolve(), name
        self.__name__ = f"{self._path.name}:{name}"
        if loaded:
            self._function = loaded

    @classmethod
    def pick(cls, reference: str) -> "FileFunction":
        """From `file.py:name`, or `file.py` when it defines a single function."""
        path, _colon, name = reference.rpartition(":")
        if not (path and name.isidentifier()):
            path, name = reference, ""
        found = functions_in(path)
        if not name and len(found) == 1:
            (name,) = found
        if name not in found:
            message = _("Name the function, as in {path}:{first}. The file defines: {names}.")
            raise InputError(message.format(path=path, first=next(iter(found)), names=", ".join(found)))
        return cls(path, name, found[name])

    @cached_property
    def _function(self) -> Callable[..., Any]:
        return functions_in(self._path)[self._name]

    def __call__(self, x: Array) -> Any:
        return self._function(x)

    def __reduce__(self) -> tuple[Any, ...]:
        return FileFunction, (self._path, self._name)

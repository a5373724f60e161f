"""What a GIF carries in its comment, so that its run can be brought back."""

import json
import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

from pso.comparison import LETTERS
from pso.errors import InputError
from pso.formats.versions import FORMAT, MOST_BYTES, too_large, without_format
from pso.result import Result, json_number
from pso.scenario import Scenario
from pso.settings.kinds import Integer
from pso.support import text
from pso.support.files import PathLike, read_start
from pso.support.i18n import N_, _

if TYPE_CHECKING:
    from pso.history import History

_MARK = b"Enxame recipe "
WITHOUT_TABLE = _MARK + b'{"format": 2, "left_out": "data"}'  # the GIF is still worth having
_BEFORE_COMMENT = 1024  # the header, the palette and the loop block

# Why a scenario may not give its run again. Only after the first is a replay worth trying.
CAVEATS = {
    "by-hand": N_("Python code moved its particles. It may have changed since, or drawn numbers that no seed fixes."),
    "changed": N_("A script changed its settings or its function along the way."),
    "particles": N_("A script supplied its particles."),
}


def _numbers(x: Iterable[float]) -> list[float]:
    """None at all for a recording with no values, which has no best point."""
    return [float(each) for each in x if math.isfinite(each)]


@dataclass(frozen=True)
class StoredRun:
    scenario: Scenario
    x: list[float]
    fun: float | None
    nit: int
    reason: str
    caveat: str = ""
    nfev: int = 0  # 0 in format 1, whose iterations each took one evaluation a particle

    @property
    def replayable(self) -> Scenario:
        if self.caveat not in ("", "by-hand"):
            raise InputError(_("The run in this GIF cannot be replayed.") + " " + _(CAVEATS.get(self.caveat, "")))
        spent = self.nfev or self.scenario.swarm.particles * (self.nit + 1)
        if not self.reason:  # saved before it had finished
            return self.scenario.changed({"seconds": None, "evaluations": spent})
        return self.scenario.ending_after(spent)

    def matches(self, replay: Result) -> bool:
        return (_numbers(replay.x), json_number(replay.fun), replay.nit) == (self.x, self.fun, self.nit)


@dataclass(frozen=True)
class Recipe:
    runs: tuple[StoredRun, ...]  # the pinned runs first, in a comparison
    look: dict[str, Any]
    film: dict[str, Any]

    @classmethod
    def of(cls, runs: Sequence["History"], look: dict[str, Any], film: dict[str, Any]) -> "Recipe":
        stored = (
            StoredRun(run.scenario, _numbers(end.x), json_number(end.fun), end.nit, end.reason, run.caveat, end.nfev)
            for run in runs
            for end in [run.result]
        )
        return cls(tuple(stored), look, film)

    @property
    def scenarios(self) -> list[Scenario]:
        return [run.replayable for run in self.runs]

    def replays(self, scenarios: Sequence[Scenario]) -> bool:
        """Whether those are this recipe's, give or take the Python code that only the user can supply."""
        return [each.to_document() for each in scenarios] == [each.to_document() for each in self.scenarios]

    def discrepancy(self, replays: Sequence[Result]) -> str:
        """Says so if a replay did not end as stored; empty otherwise."""
        message = _("The replay differs from the result stored in the GIF: best f = {replayed} here, {stored} there.")
        for run, replay in zip(self.runs, replays, strict=True):
            if not run.matches(replay):
                stored = text.UNDEFINED if run.fun is None else text.exact(run.fun)
                why = _(CAVEATS[run.caveat]) if run.caveat else _("Another system or version can round differently.")
                return f"{message.format(replayed=text.exact(replay.fun), stored=stored)} {why}"
        return ""

    def to_bytes(self) -> bytes:
        runs = [vars(run) | {"scenario": run.scenario.to_document()} for run in self.runs]
        data = _MARK + json.dumps({"format": FORMAT, "runs": runs, "look": self.look, "film": self.film}).encode()
        if len(data) <= MOST_BYTES:
            return data
        if all(run.scenario.problem.data is None for run in self.runs):
            raise too_large()
        return WITHOUT_TABLE

    @classmethod
    def from_bytes(cls, data: bytes) -> "Recipe":
        if data == WITHOUT_TABLE:
            raise InputError(_("This GIF's table was too large for its recipe, so its run cannot be brought back."))
        try:
            document = without_format(json.loads(data.removeprefix(_MARK)))
            runs = tuple(
                StoredRun(
                    Scenario.from_document(run["scenario"]),
                    [float(coordinate) for coordinate in run["x"]],
                    None if run["fun"] is None else float(run["fun"]),
                    Integer().read(run["nit"]),
                    str(run["reason"]),
                    str(run.get("caveat", "")),
                    Integer().read(run.get("nfev") or 0),
                )
                for run in document["runs"]
            )
            if 1 <= len(runs) <= len(LETTERS):
                return cls(runs, dict(document["look"]), dict(document["film"]))
        except InputError:
            raise
        except (ValueError, LookupError, TypeError, AttributeError, RecursionError, OverflowError):
            pass
        raise InputError(_("The recipe in this GIF is damaged."))


def read_recipe(path: PathLike) -> Recipe:
    """Reads the comment block alone: no picture is decoded, and no more than the limit is read."""
    data = read_start(path, _BEFORE_COMMENT + MOST_BYTES * 256 // 255 + 512)
    at = data.find(_MARK, 0, _BEFORE_COMMENT) - 1  # the length of the comment's first piece
    if at < 0:
        message = _(
            "“{name}” carries no Enxame recipe. Only a GIF saved by Enxame, and not edited since, can be opened."
        )
        raise InputError(message.format(name=Path(path).name))
    comment = bytearray()
    while at < len(data) and data[at]:
        comment += data[at + 1 : at + 1 + data[at]]
        at += 1 + data[at]
    if len(comment) > MOST_BYTES:
        raise too_large()
    return Recipe.from_bytes(bytes(comment))

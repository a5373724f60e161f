"""What an experiment repeats, sweeps or compares."""

import dataclasses
import itertools
import math
import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any, ClassVar

import numpy as np

from pso.errors import InputError
from pso.examples import varied
from pso.scenario import SETTINGS, Scenario, new_seed
from pso.settings.kinds import Choice, Integer, Real, Several
from pso.settings.section import Section, Setting, find_key, setting
from pso.storage import read_document, write_document
from pso.support import text
from pso.support.arrays import Array
from pso.support.files import PathLike
from pso.support.i18n import N_, _

MOST_RUNS = 1_000_000
MOST_GROUPS = 400
_MOST_RESULT_BYTES = 2**30

Sweep = tuple[tuple[str, tuple[Any, ...]], ...]

SWEEPABLE = {
    key: declared
    for key, declared in SETTINGS.items()
    if isinstance(declared.kind, Real | Choice) and key not in ("seed", "problem.function", "problem.goal")
}


def _stepped(declared: Setting, typed: str) -> list[float]:
    first, last, step = (Real().read(part) for part in typed.split(":"))
    if not (step > 0 and 0 <= (last - first) / step <= MOST_GROUPS):
        message = _("A range is first:last:step, with at most {limit} steps upwards.")
        raise declared.blame(message.format(limit=MOST_GROUPS))
    return [float(f"{first + index * step:.12g}") for index in range(math.floor((last - first) / step + 1e-9) + 1)]


def sweep_values(declared: Setting, given: Any) -> tuple[Any, ...]:
    """From a list, or from text such as `0.4; 0.7`, `10, 20` or `0.1:0.9:0.2`."""
    if isinstance(given, str) and given.count(":") == 2:
        given = _stepped(declared, given)
    elif isinstance(given, str):
        commas_may_be_decimal = type(declared.kind) is Real and "." not in given
        if commas_may_be_decimal and re.search(r"\d,\d", given) and not re.search(r"[;\s]", given.strip()):
            raise declared.blame(_("Put semicolons between the values, as in 0,4; 0,7."))
        given = re.findall(r"[^;\s]+", re.sub(r",(?=\s)" if commas_may_be_decimal or ";" in given else ",", " ", given))
    try:
        values = tuple(dict.fromkeys(Several(declared.kind).read(given)))
    except InputError as error:
        raise declared.blame(error) from None
    if not values:
        raise declared.blame(_("Give the values to try."))
    return values


@dataclass(frozen=True)
class Group:
    """Runs that share their settings."""

    label: str
    scenario: Scenario
    swept: tuple[Any, ...] = ()


@dataclass(frozen=True)
class Experiment(Section):
    """Repeats each scenario, for each combination of the swept settings."""

    prefix: ClassVar[str] = "experiment."

    scenarios: tuple[Scenario, ...] = field(default=())
    sweep: Sweep = ()
    runs: int = setting(Integer(1, MOST_RUNS, 10), 100, N_("Runs"), N_("How many times each setting is run."))
    seed: int | None = setting(
        Integer(), None, N_("Seed"), N_("Every run's own seed is derived from this one."), blank=N_("random")
    )
    optimum: float | None = setting(
        Real(),
        None,
        N_("Optimal value"),
        N_("The value that a successful run comes close to. Catalogue functions know theirs."),
        blank=N_("if known"),
    )
    tolerance: float = setting(
        Real(0, step=0.001), 0.001, N_("Tolerance"), N_("A run succeeds if it ends this close to the optimal value.")
    )

    def check(self) -> None:
        given = self.sweep.items() if isinstance(self.sweep, Mapping) else self.sweep
        named = [(find_key(key, SETTINGS), values) for key, values in given]
        for key, _values in named:
            if key not in SWEEPABLE:
                raise SETTINGS[key].blame(_("Only a number or a choice can be swept."))
        sweep = tuple((key, sweep_values(SWEEPABLE[key], values)) for key, values in named)
        object.__setattr__(self, "sweep", sweep)
        object.__setattr__(self, "scenarios", tuple(self.scenarios))
        if not self.scenarios:
            raise InputError(_("An experiment needs a scenario."))
        if len(sweep) > 2 or len(dict(sweep)) < len(sweep) or (sweep and len(self.scenarios) > 1):
            raise InputError(_("Either sweep one or two different settings, or compare scenarios."))
        count = len(self.scenarios) * math.prod(len(values) for _key, values in sweep)
        if count > MOST_GROUPS:
            message = _("That makes {count} combinations, over the limit of {limit}.")
            raise InputError(message.format(count=count, limit=MOST_GROUPS))
        if count * self.runs > MOST_RUNS:
            message = _("That makes {count} runs in all, over the limit of {limit}.")
            raise self.blame("runs", message.format(count=text.whole(count * self.runs), limit=text.whole(MOST_RUNS)))
        if 8 * self.runs * sum(group.scenario.problem.n for group in self.groups) > _MOST_RESULT_BYTES:
            raise self.blame("runs", _("The table of results would be over the limit of 1 GiB."))
        for key, _values in sweep:
            if not any(group.scenario.uses(key) for group in self.groups):
                raise SETTINGS[key].blame(_("This scenario does not use it, so sweeping it would change nothing."))

    @cached_property
    def groups(self) -> tuple[Group, ...]:
        if not self.sweep:
            return tuple(Group(self._label(index), scenario) for index, scenario in enumerate(self.scenarios))
        keys, values = zip(*self.sweep, strict=True)
        return tuple(
            Group(
                text.listed(
                    f"{_(SETTINGS[key].label)} = {SETTINGS[key].describe(value)}" for key, value in changes.items()
                ),
                self.scenarios[0].changed(changes),
                swept,
            )
            for swept in itertools.product(*values)
            for changes in [dict(zip(keys, swept, strict=True))]
        )

    def _label(self, index: int) -> str:
        """The scenario's name; where two share one, what tells them apart."""
        own = self.scenarios[index].but(seed=None)
        twins = [
            other.but(seed=None) for at, other in enumerate(self.scenarios) if at != index and other.name == own.name
        ]
        if not twins:
            return own.name
        differences = dict.fromkeys(line for twin in twins for line in own.differences(twin))
        return " · ".join(differences) or f"{own.name} ({index + 1})"

    @property
    def name(self) -> str:
        return " / ".join(dict.fromkeys(scenario.name for scenario in self.scenarios))

    def seeded(self) -> "Experiment":
        if self.seed is not None:
            return self
        return self.but(seed=new_seed() if self.scenarios[0].seed is None else self.scenarios[0].seed)

    def seeds(self, group: int) -> Array:
        """No two runs share a seed, so groups are independent samples. More runs only add seeds at the end."""
        base = int(np.random.SeedSequence(self.seed).generate_state(1)[0])
        return (base + group * MOST_RUNS + np.arange(self.runs, dtype=np.int64)) % 2**32

    def to_document(self) -> dict[str, Any]:
        table = self.stored()
        if self.sweep:
            table["sweep"] = dict(self.sweep)
        if self.scenarios[1:]:
            table["compare"] = [scenario.to_document() for scenario in self.scenarios[1:]]
        return self.scenarios[0].to_document() | {"experiment": table}

    @classmethod
    def from_document(cls, document: Mapping[str, Any]) -> "Experiment":
        base = {key: value for key, value in document.items() if key != "experiment"}
        try:
            known = [*cls.declared(), "sweep", "compare"]
            table = {find_key(key, known): value for key, value in document.get("experiment", {}).items()}
            scenarios = tuple(Scenario.from_document(part) for part in [base, *table.pop("compare", [])])
            sweep: list[tuple[str, Any]] = []
            for key, values in table.pop("sweep", {}).items():  # TOML reads an unquoted swarm.w as a table
                sweep += (
                    [(f"{key}.{name}", item) for name, item in values.items()]
                    if isinstance(values, Mapping)
                    else [(key, values)]
                )
        except (AttributeError, TypeError):
            raise InputError(_("“experiment”, its “sweep” and each “compare” must be tables.")) from None
        return cls(scenarios, tuple(sweep), **table)

    @classmethod
    def load(cls, source: "PathLike | Scenario | Experiment") -> "Experiment":
        """From a study's or an example's name, a file or a Scenario."""
        if isinstance(source, Experiment):
            return source
        return cls((source,)) if isinstance(source, Scenario) else cls.from_document(read_document(source))

    def save(self, path: PathLike) -> Path:
        return write_document(self.to_document(), path)

    def with_changes(self, changes: Mapping[str, Any]) -> "Experiment":
        """With those scenario settings changed in every scenario."""
        return dataclasses.replace(self, scenarios=tuple(varied(scenario, changes) for scenario in self.scenarios))

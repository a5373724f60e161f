"""The table that an experiment fills."""

from dataclasses import asdict
from functools import cached_property
from typing import Any

import numpy as np

from pso.engine.rules import Rules
from pso.experiments import statistics, verdicts
from pso.experiments.definition import Experiment
from pso.experiments.lockstep import OUTCOMES, Batch, checkpoints, row_type
from pso.experiments.statistics import Comparison, Summary
from pso.result import FAILURES, MESSAGES, json_number
from pso.scenario import Scenario
from pso.support import text
from pso.support.arrays import Array
from pso.support.i18n import _

MOST_CURVES = 1000  # of each group, so that memory grows with the table alone


class GroupResults:
    """`rows` has a row for every planned run: seed, x, fun, nit, swarm_mean, swarm_sd and outcome."""

    def __init__(self, experiment: Experiment, index: int) -> None:
        group = experiment.groups[index]
        self.label, self.scenario, self.swept = group.label, group.scenario, group.swept
        problem = self.scenario.problem
        self.sign = problem.sign
        optimum = problem.optimal_value if experiment.optimum is None else experiment.optimum
        self.good_enough = None if optimum is None else optimum + self.sign * experiment.tolerance
        self.rows = np.zeros(experiment.runs, row_type(problem.n))
        self.rows["seed"] = experiment.seeds(index)
        for name in ("x", "fun", "swarm_mean", "swarm_sd"):
            self.rows[name] = np.nan
        self.checkpoints = checkpoints(Rules(self.scenario))
        self.curves = np.full((min(experiment.runs, MOST_CURVES), len(self.checkpoints)), np.nan)
        self.errors: dict[int, str] = {}

    def store(self, first: int, batch: Batch) -> None:
        curves = self.curves[first : first + len(batch.rows)]
        curves[:] = batch.curves[: len(curves)]
        self.rows[first : first + len(batch.rows)] = batch.rows

    def fail(self, runs: range, message: str) -> None:
        self.errors.update(dict.fromkeys(runs, message))
        self.rows["outcome"][runs] = OUTCOMES.index("error")

    @property
    def finished(self) -> Array:
        """The numbers, from 0, of the runs that ended, well or not."""
        return np.flatnonzero(self.rows["outcome"])

    @property
    def usable(self) -> Array:
        return np.flatnonzero(~np.isin(self.rows["outcome"], [OUTCOMES.index(bad) for bad in ("", *FAILURES)]))

    @property
    def failed(self) -> Array:
        return np.setdiff1d(self.finished, self.usable, assume_unique=True)

    @property
    def values(self) -> Array:
        return self.rows["fun"][self.usable]

    @property
    def costs(self) -> Array:
        """Of the finished runs, for ranking: a failure ranks last."""
        costs = np.full(len(self.rows), np.inf)
        costs[self.usable] = self.sign * self.values
        return costs[self.finished]

    @property
    def records(self) -> Array:
        return self.usable[statistics.records(self.sign * self.values)]

    @property
    def median_run(self) -> int:
        return int(self.usable[np.argsort(self.sign * self.values, kind="stable")[(len(self.usable) - 1) // 2]])

    @cached_property
    def summary(self) -> Summary:
        return Summary.of(self.values, len(self.failed), self.sign, self.good_enough)

    @property
    def messages(self) -> Array:
        """How each run ended, in words."""
        messages = np.array([_(MESSAGES[outcome]) for outcome in OUTCOMES], object)[self.rows["outcome"]]
        messages[list(self.errors)] = list(self.errors.values())
        return messages

    def scenario_of(self, run: int) -> Scenario:
        """The scenario that plays exactly that run."""
        scenario, row = self.scenario.seeded(int(self.rows["seed"][run])), self.rows[run]
        return scenario if run in self.errors else scenario.ending_at(int(row["nit"]))

    def quartile_curves(self) -> Array:
        """(3, checkpoints). A run with no feasible point yet counts as the worst."""
        curves = self.sign * self.curves[self.usable[self.usable < MOST_CURVES]]
        if not len(curves):
            return np.full((3, len(self.checkpoints)), np.nan)
        with np.errstate(invalid="ignore"):
            return self.sign * np.quantile(np.where(np.isnan(curves), np.inf, curves), [0.25, 0.5, 0.75], axis=0)

    def summary_json(self) -> dict[str, Any]:
        return {
            name: json_number(value) if isinstance(value, float) else value
            for name, value in asdict(self.summary).items()
        }

    def run_json(self, run: int) -> dict[str, Any]:
        row = self.rows[run]
        described = {name: json_number(row[name]) for name in ("fun", "swarm_mean", "swarm_sd")}
        x, error = (None, {"error": self.errors[run]}) if run in self.errors else (row["x"].tolist(), {})
        return {
            "seed": int(row["seed"]),
            "x": x,
            "nit": int(row["nit"]),
            "reason": OUTCOMES[row["outcome"]],
            **described,
            **error,
        }


class Results:
    def __init__(self, experiment: Experiment) -> None:
        self.experiment = experiment
        self.groups = [GroupResults(experiment, index) for index in range(len(experiment.groups))]
        self.interrupted = False

    @property
    def summary(self) -> Summary:
        """Of the first group, which is the only one when a scenario is just repeated."""
        return self.groups[0].summary

    @property
    def finished(self) -> int:
        return sum(len(group.finished) for group in self.groups)

    @property
    def shortfall(self) -> str:
        """Says so if runs are missing or failed, or the stated optimum is none; empty otherwise."""
        notes = []
        if self.interrupted:
            total = len(self.groups) * self.experiment.runs
            notes.append(_("Stopped early: {done} of {total} runs finished.").format(done=self.finished, total=total))
        if failed := [(group, run) for group in self.groups for run in group.failed.tolist()]:
            group, run = failed[0]
            message = _("Failed runs: {count}. The first had seed {seed}: {cause}")
            notes.append(message.format(count=len(failed), seed=group.rows["seed"][run], cause=group.messages[run]))
        stated, tolerance = self.experiment.optimum, self.experiment.tolerance
        if stated is not None and any(
            group.sign * (stated - group.summary.best) > max(tolerance, abs(stated) * 1e-4) for group in self.groups
        ):
            message = _("A run beat the optimal value that was given, {value}. Check it: success is measured by it.")
            notes.append(message.format(value=text.plain(stated)))
        return " ".join(notes)

    def run_at(self, index: int) -> tuple[GroupResults, int]:
        """The finished run at that place, counting group by group."""
        for group in self.groups:
            if index < len(group.finished):
                return group, int(group.finished[index])
            index -= len(group.finished)
        raise IndexError(index)

    @property
    def ranked(self) -> list[GroupResults]:
        """The groups that a comparison numbers: those with a finished run."""
        return [group for group in self.groups if len(group.finished)]

    @property
    def _same_problem(self) -> bool:
        return len({(group.scenario.problem.label, group.sign) for group in self.groups}) == 1

    @cached_property
    def comparisons(self) -> list[Comparison]:
        if len(self.ranked) < 2 or not self._same_problem:
            return []
        return statistics.compare([group.costs for group in self.ranked])

    @property
    def verdict(self) -> str:
        """What the runs show, in a sentence or two."""
        if not any(len(group.usable) for group in self.groups):
            return _("No run ended with a usable value.")
        if not self._same_problem:
            return _("These scenarios solve different problems, so their values are not ranked.")
        if not self.comparisons:
            return verdicts.of_one(self.ranked[0])
        if len(self.ranked) == 2:
            return verdicts.of_two(self.ranked, self.comparisons[0], self.experiment.tolerance)
        return verdicts.of_many(self.ranked, self.comparisons)

    def to_json(self) -> dict[str, Any]:
        """`summary` is the first group's; `groups` has every one."""
        numbers = [self.groups.index(group) for group in self.ranked]
        return {
            "seed": self.experiment.seed,
            "interrupted": self.interrupted,
            "runs": [
                {"group": index, **group.run_json(run)}
                for index, group in enumerate(self.groups)
                for run in group.finished.tolist()
            ],
            "summary": self.groups[0].summary_json(),
            "groups": [{"label": group.label, "summary": group.summary_json()} for group in self.groups],
            "comparisons": [
                asdict(test) | {"better": numbers[test.better], "worse": numbers[test.worse]}
                for test in self.comparisons
            ],
            "verdict": self.verdict,
        }

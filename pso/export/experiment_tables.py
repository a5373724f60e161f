"""What a report needs of an experiment, as tables."""

import math
from collections.abc import Iterator
from pathlib import Path

from pso.experiments.results import GroupResults, Results
from pso.export.run_tables import column_names, settings_rows
from pso.export.tables import Cell, Table
from pso.files import PathLike, write_text
from pso.i18n import _


def summary(results: Results) -> Table:
    groups = results.ranked
    columns = {
        _("Runs"): "runs",
        _("Failed"): "failed",
        _("Success (%)"): "success_rate",
        _("95% from"): "success_low",
        _("95% to"): "success_high",
        _("Best"): "best",
        _("Median"): "median",
        _("Mean"): "mean",
        _("Std. dev."): "std",
        _("Q1"): "q1",
        _("Q3"): "q3",
        _("Worst"): "worst",
        _("Records"): "records",
    }
    table = {name: [getattr(group.summary, field) for group in groups] for name, field in columns.items()}
    for name, field in columns.items():
        if field.startswith("success"):
            table[name] = [round(100 * share, 1) for share in table[name]]
        if (field == "failed" and not any(table[name])) or (
            field.startswith("success") and all(map(math.isnan, table[name]))
        ):
            del table[name]
    rows = [[group.label, *numbers] for group, *numbers in zip(groups, *table.values(), strict=True)]
    return Table(results.experiment.name, [_("Scenario"), *table], rows)


def runs_header(results: Results) -> list[str]:
    widest = max((group.scenario.problem for group in results.groups), key=lambda problem: problem.n)
    numbers = [_("Run"), _("Seed"), _("Best value"), _("Swarm mean"), _("Swarm std. dev."), *column_names(widest)]
    return [_("Scenario")] * (len(results.groups) > 1) + numbers + [_("Iterations"), _("Outcome")]


def run_row(results: Results, group: GroupResults, run: int) -> list[Cell]:
    row = group.rows[run]
    missing = max(other.scenario.problem.n for other in results.groups) - len(row["x"])
    values = [float(row[name]) for name in ("fun", "swarm_mean", "swarm_sd")] + row["x"].tolist() + [math.nan] * missing
    label: list[Cell] = [group.label] if len(results.groups) > 1 else []
    return [*label, run + 1, int(row["seed"]), *values, int(row["nit"]), group.message(run)]


def runs(results: Results) -> Table:
    rows = (run_row(results, group, run) for group in results.groups for run in group.finished.tolist())
    return Table(results.experiment.name, runs_header(results), rows)


def comparisons(results: Results) -> Table:
    groups = results.ranked
    header = [_("Better"), _("Worse"), _("Pairings won (%)"), "p", _("Corrected p"), _("Clear difference")]
    rows: list[list[Cell]] = [
        [
            groups[test.better].label,
            groups[test.worse].label,
            round(100 * test.share, 1),
            test.p,
            test.p_corrected,
            _("yes") if test.significant else _("no"),
        ]
        for test in results.comparisons
    ]
    return Table(_("Mann–Whitney U tests with Holm's correction"), header, rows)


def settings(results: Results) -> Table:
    plan = results.experiment
    rows = settings_rows(plan.scenarios, without=["seed", *dict(plan.sweep)])
    for name, declared in plan.declared().items():
        rows.append([_(declared.label), *[declared.describe(getattr(plan, name))] * len(plan.scenarios)])
    names = [group.label for group in results.groups] if len(plan.scenarios) > 1 else [_("Value")]
    return Table(_("Settings"), [_("Setting"), *names], rows)


def tables_of(results: Results) -> dict[str, Table]:
    tables = {"summary": summary(results), "runs": runs(results), "settings": settings(results)}
    return tables | ({"comparisons": comparisons(results)} if results.comparisons else {})


def save_run_list(results: Results, path: PathLike) -> Path:
    """One `value [coordinates]` line a run, as the Silva study lists them."""

    def lines() -> Iterator[str]:
        for group in results.groups:
            for row in group.rows[group.finished]:
                yield f"{float(row['fun'])!r} [{' '.join(map(repr, row['x'].tolist()))}]\n"

    return write_text(path, "".join(lines()))

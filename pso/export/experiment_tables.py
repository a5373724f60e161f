"""What a report needs of an experiment, as tables."""

import math
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from pso.experiments.results import Results
from pso.export.run_tables import column_names, settings_rows
from pso.export.table import Cell, Table
from pso.support.arrays import Array
from pso.support.files import PathLike, write_text
from pso.support.i18n import _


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


def run_columns(results: Results) -> list[tuple[str, Array]]:
    """A heading and an array for each column, with an entry for each finished run, group by group."""
    groups = results.groups
    widest = max((group.scenario.problem for group in groups), key=lambda problem: problem.n)
    finished = [group.rows[group.finished] for group in groups]

    def joined(field: str) -> Array:
        return np.concatenate([rows[field] for rows in finished])

    x = np.vstack(
        [np.pad(rows["x"], ((0, 0), (0, widest.n - rows["x"].shape[1])), constant_values=np.nan) for rows in finished]
    )
    labels = np.repeat(np.array([group.label for group in groups], object), [len(rows) for rows in finished])
    return [
        *[(_("Scenario"), labels)] * (len(groups) > 1),
        (_("Run"), np.concatenate([group.finished for group in groups]) + 1),
        (_("Seed"), joined("seed")),
        (_("Best value"), joined("fun")),
        (_("Swarm mean"), joined("swarm_mean")),
        (_("Swarm std. dev."), joined("swarm_sd")),
        *zip(column_names(widest), x.T, strict=True),
        (_("Iterations"), joined("nit")),
        (_("Outcome"), np.concatenate([group.messages[group.finished] for group in groups])),
    ]


def runs(results: Results) -> Table:
    header, columns = zip(*run_columns(results), strict=True)
    rows = ([column.item(index) for column in columns] for index in range(results.finished))
    return Table(results.experiment.name, header, rows, keys=1 + (len(results.groups) > 1))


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
    return Table(_("Mann–Whitney U tests with Holm's correction"), header, rows, keys=2)


def settings(results: Results) -> Table:
    plan = results.experiment
    rows = settings_rows(plan.scenarios, without=["seed", *dict(plan.sweep)])
    for name, declared in plan.declared().items():
        rows.append([_(declared.label), *[declared.describe(getattr(plan, name))] * len(plan.scenarios)])
    names = [group.label for group in results.groups] if len(plan.scenarios) > 1 else [_("Value")]
    return Table(_("Settings"), [_("Setting"), *names], rows)


TABLES = {"summary": summary, "runs": runs, "settings": settings, "comparisons": comparisons}


def tables_for(results: Results) -> list[str]:
    """The tables that apply."""
    return [name for name in TABLES if name != "comparisons" or results.comparisons]


def save_run_list(results: Results, path: PathLike) -> Path:
    """One `value [coordinates]` line a run, as the Silva study lists them."""

    def lines() -> Iterator[str]:
        for group in results.groups:
            for row in group.rows[group.finished]:
                yield f"{float(row['fun'])!r} [{' '.join(map(repr, row['x'].tolist()))}]\n"

    return write_text(path, "".join(lines()))

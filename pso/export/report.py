"""Everything about an experiment, in one folder."""

import base64
import html
from collections.abc import Callable
from functools import partial
from itertools import islice
from pathlib import Path

from matplotlib.figure import Figure

from pso.enxame import Enxame
from pso.errors import HistoryTooLarge
from pso.experiments.results import Results
from pso.experiments.statistics import leading
from pso.export.experiment_tables import TABLES, save_run_list, tables_for
from pso.export.film import Film
from pso.export.gif import save_gif
from pso.export.stills import PICTURE_KINDS, save_figure
from pso.export.table import Table
from pso.export.tables import TABLE_KINDS, html_table, save_table
from pso.figures.charts import CHARTS, Chart, charts_for
from pso.figures.defaults import matplotlib_defaults
from pso.figures.look import Look
from pso.figures.style import new_figure
from pso.figures.theme import LIGHT
from pso.storage import save_scenario
from pso.support.files import PathLike, atomic_folder, write_text
from pso.support.i18n import _, language
from pso.support.progress import Progress, silent
from pso.support.resources import asset

_MOST_FILMED = 1000  # iterations
_MOST_LISTED = 200  # runs in the page; runs.csv has them all
_GIF = "median-run.gif"


@matplotlib_defaults
def chart_figure(results: Results, name: str) -> Figure:
    return Chart(new_figure((1500, 920), LIGHT, 2), results, name, LIGHT).figure


def save_report(results: Results, folder: PathLike, brazilian: bool = False, progress: Progress = silent) -> Path:
    """Tables, charts, the definition, the median run as a scenario and a GIF, and index.html with it all inside."""
    with atomic_folder(folder) as scratch:

        def table(name: str, kind: str) -> None:
            save_table(TABLES[name](results), scratch / f"{name}.{kind}", brazilian)

        def chart(name: str) -> None:
            figure = chart_figure(results, name)
            for kind in PICTURE_KINDS:
                save_figure(figure, scratch / f"{name}.{kind}")

        steps: list[Callable[[], object]] = [
            partial(results.experiment.save, scratch / "experiment.toml"),
            partial(save_run_list, results, scratch / "runs.txt"),
            *(partial(table, name, kind) for name in tables_for(results) for kind in TABLE_KINDS),
            *(partial(chart, name) for name in charts_for(results)),
            lambda: _save_median_run(results, scratch, lambda _done, _total: progress(len(steps) - 2, len(steps))),
            lambda: write_text(scratch / "index.html", _page(results, scratch)),
        ]
        for done, step in enumerate(steps, 1):
            step()
            progress(done, len(steps))
    return Path(folder)


def _save_median_run(results: Results, folder: Path, progress: Progress) -> None:
    groups = [group for group in results.groups if len(group.usable)]
    if not groups:
        return
    group = groups[leading([group.costs for group in groups])]
    scenario = group.scenario_of(group.median_run)
    save_scenario(scenario, folder / "scenario.toml")
    try:
        swarm = Enxame.from_scenario(scenario)
    except HistoryTooLarge:
        return
    film = Film(size=(900, 540), last=min(swarm.run(progress).nit, _MOST_FILMED), hold=1)
    save_gif([swarm.history], folder / _GIF, Look(plots=("convergence",)), film, progress)


def _picture(path: Path, description: str) -> str:
    data = base64.b64encode(path.read_bytes()).decode()
    return f'<img alt="{html.escape(description)}" src="data:image/{path.suffix[1:]};base64,{data}">'


def _page(results: Results, folder: Path) -> str:
    tables = {name: TABLES[name](results) for name in tables_for(results)}
    runs, plan = tables["runs"], results.experiment
    notes = [plan.scenarios[0].description * (len(plan.scenarios) == 1), results.shortfall]
    sections = [(_("Summary"), html_table(tables["summary"]))]
    if "comparisons" in tables:
        sections.append((tables["comparisons"].title, html_table(tables["comparisons"])))
    sections += [("", _picture(folder / f"{name}.png", _(CHARTS[name][0]))) for name in charts_for(results)]
    if (folder / _GIF).exists():
        sections.append((_("The median run"), _picture(folder / _GIF, _("The median run"))))
    sections.append((_("Settings"), html_table(tables["settings"])))
    listed = " " + _("(first {count} runs)").format(count=_MOST_LISTED) if results.finished > _MOST_LISTED else ""
    sections.append((_("Runs") + listed, html_table(Table("", runs.header, islice(runs.rows, _MOST_LISTED)))))
    body = "\n".join(
        f"<section>{f'<h2>{html.escape(title)}</h2>' * bool(title)}{content}</section>" for title, content in sections
    )
    return (
        asset("report.html")
        .read_text("utf-8")
        .format(
            language=language().replace("_", "-"),
            title=html.escape(plan.name),
            notes=html.escape(" ".join(notes).strip()),
            verdict=html.escape(results.verdict),
            body=body,
        )
    )

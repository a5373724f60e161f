"""Runs an experiment, and shows its verdict, charts and tables."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from PySide6.QtCore import QModelIndex, Qt
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QMenu, QSplitter, QWidget

from gui import dialogs, exporting
from gui.actions import action
from gui.context import Context
from gui.experiments.plan_form import PlanForm
from gui.jobs import Job
from gui.stage.canvas import Canvas
from gui.tables import ArrayTable
from gui.widgets import STRETCH, Banner, button, column, label, panel, row, set_tabs, tab_bar, tool_button
from pso.errors import EnxameError
from pso.experiments.definition import Experiment
from pso.experiments.results import GroupResults, Results
from pso.experiments.runner import experiment
from pso.export import experiment_tables
from pso.export.report import chart_figure, save_report
from pso.export.tables import TABLE_KINDS
from pso.figures.charts import CHARTS, Chart, charts_for
from pso.scenario import Scenario
from pso.support.i18n import N_, _, decimal_mark
from pso.support.progress import Progress

_TABLES = {"summary": N_("Summary"), "runs": N_("Runs"), "comparisons": N_("Rank tests"), "settings": N_("Settings")}
_PICK_REACH = 10  # pixels


def _carry_out(plan: Experiment, workers: int, progress: Progress) -> Results:
    results = experiment(plan, workers=workers, progress=progress)
    results.verdict  # noqa: B018 - the rank tests are worked out here, off the UI thread
    return results


class ExperimentPage(QWidget):
    def __init__(
        self, context: Context, play: Callable[[Scenario], object], studies: QMenu, run: Callable[[], object]
    ) -> None:
        super().__init__()
        self._context, self._session, self._play = context, context.session, play
        self._job: Job | None = None
        self._chart: Chart | None = None
        self.run_button = button(_("Run the experiment"), run, primary=True)
        self.form = PlanForm(context, [tool_button(studies), self.run_button])
        self.banner = Banner()
        self.verdict = label(wrap=True, role="verdict")
        self.verdict.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.charts, self.tables = tab_bar(_("Chart")), tab_bar(_("Table"))
        self.charts.currentChanged.connect(self._draw)
        self.tables.currentChanged.connect(self._fill)
        self.canvas, self.table = Canvas(_("Chart")), ArrayTable(_("Results"))
        self.canvas.setMinimumHeight(190)
        self.canvas.mpl_connect("button_press_event", self._clicked)
        self.table.activated.connect(self._row_activated)
        self._splitter = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False, handleWidth=1)
        hint = label(_("Double-click a run's row or dot to play it."), muted=True)
        self._splitter.addWidget(
            panel(column(row(self.charts, STRETCH, tool_button(self._export_menu())), self.canvas, spacing=2))
        )
        self._splitter.addWidget(panel(column(row(self.tables, STRETCH, hint), self.table, spacing=2)))
        self._splitter.setSizes([700, 290])
        self._empty = label(_("One run proves nothing. Run many, and the statistics appear here."), muted=True)
        self._empty.setAlignment(Qt.AlignmentFlag.AlignCenter)
        layout = column(self.form, self.banner, self.verdict, self._splitter, self._empty, margin=6)
        layout.setStretch(3, 1)
        layout.setStretch(4, 1)
        self.setLayout(layout)
        context.appearance.changed.connect(self._draw)
        if self._session.results:
            self.form.show_plan(self._session.results.experiment)
        self._show(self._session.results)

    def _export_menu(self) -> QMenu:
        self.export_menu = menu = QMenu(_("Export"), self)
        entries = {
            _("Everything, into a folder…"): self._save_all,
            _("This chart…"): lambda: exporting.save_picture(
                self._context, self.banner, self._stem(self._chart_name), self._figure()
            ),
            _("This table…"): self._save_table,
            _("Copy this chart"): lambda: exporting.copy_picture(self.banner, self._figure()),
            _("Copy the verdict"): lambda: QGuiApplication.clipboard().setText(self._results.verdict),
        }
        menu.addActions([action(self, words, triggered) for words, triggered in entries.items()])
        return menu

    def run(self) -> None:
        try:
            plan, workers = self.form.plan(), self.form.workers
        except EnxameError as error:
            self.banner.say(str(error))
            return
        if self._job:
            self._job.abandon()
        self.banner.hide()
        self.run_button.setEnabled(False)
        self._job = self._context.start(
            Job(_("Experiment"), partial(_carry_out, plan, workers), self._show, self._failed)
        )

    def save_plan(self) -> None:
        try:
            plan, results = self.form.plan(), self._session.results
            if results and plan.but(seed=results.experiment.seed) == results.experiment:
                plan = results.experiment  # with the seed that it drew, so the file gives these very results
            stem = dialogs.file_stem(f"{plan.name[:30]} {_('Experiment')}")
            if chosen := self._context.files.to_save(self, _("Save the experiment"), stem, {_("Experiment"): "toml"}):
                self._context.preferences.note_recent(str(plan.save(chosen[0])))
                self.banner.say(_("Saved {path}").format(path=chosen[0]), warning=False)
        except EnxameError as error:
            self.banner.say(str(error))

    def _failed(self, error: Exception) -> None:
        self.run_button.setEnabled(True)
        self.banner.say(str(error))

    def _show(self, results: Results | None) -> None:
        self.run_button.setEnabled(True)
        self.banner.say(results.shortfall if results else "")
        if results and results.finished:
            self._session.results = results
        results = self._session.results
        self._empty.setVisible(results is None)
        self.verdict.setVisible(results is not None)
        self._splitter.setVisible(results is not None)
        if results:
            self.verdict.setText(f"{results.verdict}  {_('Seed')}: {results.experiment.seed}.")
            set_tabs(self.charts, [_(CHARTS[name][0]) for name in charts_for(results)])
            set_tabs(self.tables, [_(_TABLES[name]) for name in experiment_tables.tables_for(results)])
            self._draw()
            self._fill()

    @property
    def _results(self) -> Results:
        assert self._session.results  # whatever needs them is hidden until there are some
        return self._session.results

    @property
    def _chart_name(self) -> str:
        return charts_for(self._results)[self.charts.currentIndex()]

    @property
    def _table_name(self) -> str:
        return experiment_tables.tables_for(self._results)[self.tables.currentIndex()]

    def _draw(self) -> None:
        if self._session.results:
            self._chart = Chart(self.canvas.figure, self._results, self._chart_name, self._context.appearance.theme)
            self.canvas.draw_idle()

    def _fill(self) -> None:
        if self._table_name == "runs":
            columns = experiment_tables.run_columns(self._results)
        else:
            table = experiment_tables.TABLES[self._table_name](self._results)
            cells = zip(*table.rows, strict=True)
            columns = [(name, np.array(each)) for name, each in zip(table.header, cells, strict=True)]
        self.table.sortByColumn(-1, Qt.SortOrder.AscendingOrder)
        self.table.show_columns(columns)
        self.table.fit_columns()

    def _clicked(self, event: Any) -> None:
        if (
            event.dblclick
            and self._chart
            and (found := self._chart.run_at(event.x, event.y, _PICK_REACH * self.devicePixelRatioF()))
        ):
            self._play_run(*found)

    def _row_activated(self, index: QModelIndex) -> None:
        entry = self.table.entry_at(index.row())
        if self._table_name == "runs":
            self._play_run(*self._results.run_at(entry))
        elif self._table_name == "summary" and len((group := self._results.ranked[entry]).usable):
            self._play_run(group, group.median_run)

    def _play_run(self, group: GroupResults, run: int) -> None:
        self._play(group.scenario_of(run))

    def _stem(self, what: str = "") -> str:
        return f"{self._results.experiment.name[:30]} {what}"

    def _figure(self) -> exporting.FigureMaker:
        return partial(chart_figure, self._results, self._chart_name)

    def _save_table(self) -> None:
        table = experiment_tables.TABLES[self._table_name](self._results)
        exporting.save_table(
            self._context, self.banner, self._stem(self._table_name), lambda _progress: table, TABLE_KINDS
        )

    def _save_all(self) -> None:
        results = self._results
        if folder := self._context.files.new_folder(
            self, _("Where to put the report's folder"), dialogs.file_stem(self._stem())
        ):
            self._context.save(
                lambda progress: save_report(results, folder, decimal_mark() == ",", progress) / "index.html",
                self.banner,
            )

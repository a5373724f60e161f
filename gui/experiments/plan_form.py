"""The form that defines an experiment."""

from collections.abc import Iterable
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QGridLayout, QLineEdit, QListWidget, QListWidgetItem, QMenu, QStackedWidget, QWidget

from gui.actions import action
from gui.context import Context
from gui.documents import scenario_files
from gui.forms.fields import field_for
from gui.widgets import STRETCH, Combo, button, column, label, panel, row, tab_bar, tool_button
from pso.errors import EnxameError, InputError
from pso.examples import example_titles
from pso.experiments.definition import SWEEPABLE, Experiment
from pso.scenario import Scenario
from pso.settings.kinds import Choice, Integer, Several, Text, normal_word
from pso.settings.section import Setting
from pso.storage import load_scenario
from pso.support.files import PathLike
from pso.support.i18n import N_, _
from pso.support.workers import MOST_PROCESSES

REPEAT, SWEEP, COMPARE = range(3)
_WORKERS = Setting(
    Integer(1, MOST_PROCESSES),
    1,
    N_("Processes"),
    N_("More than one helps with a costly function or very many runs. The results are the same."),
    name="workers",
    key="workers",
)


class SweepRow(QWidget):
    def __init__(self, optional: bool) -> None:
        super().__init__()
        settings = sorted(SWEEPABLE.items(), key=lambda item: not item[0].startswith("swarm."))
        items = [(None, _("No second setting"))] * optional + [(key, _(declared.label)) for key, declared in settings]
        self.setting = Combo(_("Setting to sweep"), items, 18)
        self.values = QLineEdit(placeholderText=_("values, as in 10; 20; 50 or first:last:step"))
        self.values.setAccessibleName(_("Values to try"))
        self.setting.activated.connect(self.suggest)
        self.setLayout(row(self.setting, self.values))
        self.suggest()

    def suggest(self) -> None:
        key = self.setting.currentData()
        kind = SWEEPABLE[key].kind if key else None
        choices = ["classic", "spring"] if key == "swarm.method" else kind.labels if isinstance(kind, Choice) else []
        self._show_values(choices)

    def _show_values(self, values: Iterable[Any]) -> None:
        key = self.setting.currentData()
        self.values.setText("; ".join(SWEEPABLE[key].describe(value) for value in values))
        self.values.setEnabled(key is not None)

    def show_sweep(self, key: str | None, values: tuple[Any, ...]) -> None:
        self.setting.setCurrentIndex(max(self.setting.findData(key), 0))
        self.suggest()
        if key:
            self._show_values(values)

    @property
    def typed(self) -> Any:
        """A choice may be typed as the form names it."""
        kind = SWEEPABLE[self.setting.currentData()].kind
        if not isinstance(kind, Choice):
            return self.values.text()
        words = {normal_word(_(label)): word for word, label in kind.labels.items()}
        return [words.get(normal_word(part), part) for part in Several(Text()).read(self.values.text())]


class ScenarioList(QWidget):
    def __init__(self, context: Context) -> None:
        super().__init__()
        self._context = context
        self.scenarios: list[Scenario] = []
        self.names = QListWidget()
        self.names.setAccessibleName(_("Scenarios to compare"))
        self.names.setFixedHeight(self.fontMetrics().height() * 3 + 14)
        self.examples = QMenu(_("Add an example"), self)
        for name, title in example_titles().items():
            self.examples.addAction(action(self, title, lambda name=name: self.add(name)))  # type: ignore[misc]
        self.add_current = button(_("Add the current one"), lambda: self.add(context.session.scenario))
        buttons = QGridLayout()
        buttons.setSpacing(3)
        parts = (
            self.add_current,
            tool_button(self.examples),
            button(_("Add a file…"), self._browse),
            button(_("Remove"), self._remove),
        )
        for index, part in enumerate(parts):
            buttons.addWidget(part, *divmod(index, 2))
        self.setLayout(row(self.names, buttons))
        self.show_scenarios([])

    def _browse(self) -> None:
        if path := self._context.files.to_open(self, _("Add a file…"), scenario_files()):
            self.add(path)

    def add(self, source: PathLike | Scenario) -> None:
        try:
            self.show_scenarios([*self.scenarios, load_scenario(source)])
        except EnxameError as error:
            self._context.complain(error)

    def _remove(self) -> None:
        if self.scenarios:
            self.scenarios.pop(self.names.currentRow())
            self.show_scenarios(self.scenarios)

    def show_scenarios(self, scenarios: list[Scenario]) -> None:
        self.scenarios = scenarios
        self.names.clear()
        if scenarios:
            self.names.addItems([group.label for group in Experiment(tuple(scenarios), runs=1).groups])
        else:
            hint = QListWidgetItem(_("Add two or more. To judge a change, add the current one before and after it."))
            hint.setFlags(Qt.ItemFlag.ItemIsEnabled)
            self.names.addItem(hint)


class PlanForm(QWidget):
    def __init__(self, context: Context, buttons: list[QWidget]) -> None:
        super().__init__()
        self._session = context.session
        self.modes = tab_bar(_("Kind of experiment"))
        self.sweeps = [SweepRow(optional) for optional in (False, True)]
        self.compared = ScenarioList(context)
        self._details = QStackedWidget()
        pages = {
            _("Repeat"): label(
                _("Runs the scenario on the left many times, each with its own seed."), muted=True, wrap=True
            ),
            _("Sweep"): panel(column(*self.sweeps, spacing=3)),
            _("Comparison"): self.compared,
        }
        for title, page in pages.items():
            self.modes.addTab(title)
            self._details.addWidget(page)
        self.modes.currentChanged.connect(self._show_mode)
        declared = Experiment.declared() | {"workers": _WORKERS}
        self.fields = {name: field_for(each) for name, each in declared.items()}
        numbers = []
        for name, field in self.fields.items():
            field.show_value(declared[name].default, force=True)
            numbers += [label(_(declared[name].label)), field]
        layout = row(*numbers)
        layout.setStretchFactor(self.fields["optimum"], 3)
        for name in ("runs", "seed", "tolerance", "workers"):
            layout.setStretchFactor(self.fields[name], 1 if name == "workers" else 2)
        self.setLayout(column(row(self.modes, STRETCH, *buttons), self._details, layout))
        self._show_mode(REPEAT)

    def _show_mode(self, mode: int) -> None:
        self._details.setCurrentIndex(mode)
        self._details.setFixedHeight(
            self.fontMetrics().height() + 6 if mode == REPEAT else self.compared.sizeHint().height()
        )

    def _typed(self, name: str) -> str:
        return self.fields[name].text()  # type: ignore[union-attr]

    @property
    def workers(self) -> int:
        return _WORKERS.read(self._typed("workers"))

    def plan(self) -> Experiment:
        """Raises InputError."""
        mode, scenarios = self.modes.currentIndex(), [self._session.scenario]
        if mode == COMPARE:
            scenarios = self.compared.scenarios
            if len(scenarios) < 2:
                raise InputError(_("Add at least two scenarios to compare."))
        sweep = [(key, each.typed) for each in self.sweeps if mode == SWEEP and (key := each.setting.currentData())]
        typed: dict[str, Any] = {name: self._typed(name) for name in Experiment.declared()}
        unseeded = tuple(scenario.but(seed=None) for scenario in scenarios)  # the form's own seed decides
        return Experiment(unseeded, tuple(sweep), **typed)  # type: ignore[arg-type]

    def show_plan(self, plan: Experiment) -> None:
        plan = plan if plan.scenarios[0].seed is None else plan.seeded()
        self.modes.setCurrentIndex(COMPARE if len(plan.scenarios) > 1 else SWEEP if plan.sweep else REPEAT)
        self.compared.show_scenarios(list(plan.scenarios) if len(plan.scenarios) > 1 else [])
        for each, (key, values) in zip(self.sweeps, [*plan.sweep, (None, ()), (None, ())], strict=False):
            each.show_sweep(key, values)
        for name, value in plan.values().items():
            self.fields[name].show_value(value, force=True)

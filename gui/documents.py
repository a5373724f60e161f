"""Opening and saving scenarios."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

from gui import dialogs
from gui.context import Context
from gui.dialogs import Answer
from gui.jobs import Job
from pso.errors import EnxameError
from pso.figures.look import Look
from pso.problems.problem import objective_settings
from pso.problems.user_code import FileFunction, functions_in
from pso.recipe import Recipe, read_recipe
from pso.scenario import Scenario
from pso.storage import is_gif, load_scenario, read_document, save_scenario
from pso.support.files import PathLike
from pso.support.i18n import _


def scenario_files() -> str:
    return _("Scenarios, experiments and GIFs") + " (*.toml *.gif)"


class Documents:
    def __init__(
        self,
        context: Context,
        opened: Callable[[Recipe | None], object],
        show_experiment: Callable[[Any], object],
        flush: Callable[[], object],
    ) -> None:
        self._context, self._session, self._window = context, context.session, context.window
        self._opened, self._show_experiment, self._flush = opened, show_experiment, flush

    def may_discard(self) -> bool:
        """Asks first if there are unsaved edits."""
        session = self._session
        self._flush()
        if not session.modified:
            return True
        answer = dialogs.ask_to_save(self._window, session.path.name if session.path else session.scenario.name)
        return self.save() if answer == Answer.Save else answer == Answer.Discard

    def new(self) -> None:
        if self.may_discard():
            self._session.open(Scenario.from_settings({"formula": "x^2 + y^2", "bounds": (-5, 5)}))
            self._opened(None)

    def browse(self) -> None:
        if path := self._context.files.to_open(self._window, _("Open"), scenario_files()):
            self.open(path)

    def open(self, source: PathLike) -> bool:
        """An example's name or a file. It is read whole before anything is given up for it."""
        try:
            return self._open(source)
        except EnxameError as error:
            self._context.complain(error)
            return False

    def _open(self, source: PathLike) -> bool:
        session, path = self._session, Path(source).resolve() if Path(source).is_file() else None
        recipe = read_recipe(source) if is_gif(source) else None
        plan, scenario = None, load_scenario(source)
        if recipe:
            Look.from_values(recipe.look).resolved(*recipe.scenarios)
        elif "experiment" in read_document(source):
            from pso.experiments.definition import Experiment

            plan = Experiment.load(source)
        if not self.may_discard():
            return False
        if recipe:
            session.pinned = recipe.scenarios[0] if len(recipe.scenarios) > 1 else None
        # Save must never write a scenario over a GIF or an experiment.
        session.open(scenario, None if recipe or plan else path)
        if path:
            self._context.preferences.note_recent(str(path))
        self._opened(recipe)
        if plan:
            self._show_experiment(plan)
        return True

    def save(self) -> bool:
        return self._save_to(self._session.path) if self._session.path else self.save_as()

    def save_as(self) -> bool:
        session = self._session
        stem = session.path.stem if session.path else dialogs.file_stem(session.scenario.name)
        chosen = self._context.files.to_save(self._window, _("Save the scenario"), stem, {_("Scenario"): "toml"})
        return chosen is not None and self._save_to(chosen[0])

    def _save_to(self, path: Path) -> bool:
        try:
            save_scenario(self._session.scenario, path)
        except EnxameError as error:
            self._context.complain(error)
            return False
        self._session.mark_saved(path.resolve())
        self._context.preferences.note_recent(str(path))
        return True

    def pick_python(self) -> None:
        """The only way that the window ever runs code."""
        context = self._context
        if path := context.files.to_open(self._window, _("Run a Python file and use its function"), "Python (*.py)"):
            context.start(
                Job(
                    _("Loading"),
                    lambda _progress: functions_in(path),
                    lambda found: self._use(path, found),
                    context.complain,
                )
            )

    def _use(self, path: Path, found: dict[str, Callable[..., Any]]) -> None:
        names = list(found)
        name = (
            names[0]
            if len(names) == 1
            else dialogs.ask_text(self._window, _("Python function"), _("Function"), choices=names)
        )
        if name:
            problem = self._session.scenario.problem
            source = objective_settings(FileFunction(path, name, found[name]), problem.vectorized)
            self._session.edit({f"problem.{key}": value for key, value in source.items()})

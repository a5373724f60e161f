"""Telling a built-in example from a user's own scenario."""

from collections.abc import Mapping
from functools import cache
from typing import Any

from pso.scenario import Scenario
from pso.storage import example_names, read_example
from pso.support.i18n import language


@cache
def _examples(tag: str) -> dict[str, dict[str, Any]]:
    return {name: read_example(name) for name in example_names()}


def example_titles() -> dict[str, str]:
    return {name: document["title"] for name, document in _examples(language()).items()}


def example_name(scenario: Scenario) -> str | None:
    """Which example this is, in whatever language it was opened."""
    for name, document in _examples(language()).items():
        if scenario.title and scenario.problem.function == document["problem"].get("function"):
            example = Scenario.from_document(document)
            if (example.problem, example.swarm, example.stop) == (scenario.problem, scenario.swarm, scenario.stop):
                return name
    return None


def varied(scenario: Scenario, changes: Mapping[str, Any]) -> Scenario:
    """As `Scenario.changed`, but an example loses the title and description that told of it as it was."""
    if changes.keys() - {"seed", "title", "description"} and scenario.title in example_titles().values():
        scenario = scenario.but(title="", description="")
    return scenario.changed(changes)

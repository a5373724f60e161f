"""The methods, one to a file, and the swarm's settings, which gather theirs."""

import dataclasses
from functools import cache, partial
from pkgutil import resolve_name
from typing import TYPE_CHECKING, Any

from pso.engine.method import Method
from pso.settings.kinds import Choice
from pso.settings.section import Setting, setting
from pso.settings.swarm import SharedSettings
from pso.support.i18n import N_

# In the order that the window offers them.
_LISTED = (
    "classic:Classic",
    "spring:Spring",
    "constriction:Constriction",
    "fips:Fips",
    "bare_bones:BareBones",
    "gcpso:Gcpso",
    "binary:Binary",
    "auto:Auto",
    "hybrid:Hybrid",
    "ga:GeneticAlgorithm",
    "de:DifferentialEvolution",
    "bee_colony:BeeColony",
    "random_search:RandomSearch",
    "python:Python",
    "recorded:Recorded",
)

METHODS: dict[str, type[Method]] = {
    method.key: method for method in (resolve_name(f"{__name__}.{name}") for name in _LISTED)
}

_CHOICE = setting(
    Choice(
        {key: method.title for key, method in METHODS.items()},
        {alias: key for key, method in METHODS.items() for alias in vars(method).get("aliases", ())},
    ),
    "classic",
    N_("Method"),
    N_("How the search moves. Help → How it works describes each method."),
)

if TYPE_CHECKING:
    _AllSettings = SharedSettings
else:
    _OWN = {name: (name, Any, own) for method in METHODS.values() for name, own in method.settings.items()}
    _AllSettings = dataclasses.make_dataclass(
        "_AllSettings", [("method", str, _CHOICE), *_OWN.values()], bases=(SharedSettings,), frozen=True
    )


def _in_use(declared: Setting, swarm: "Swarm") -> bool:
    return declared.name == "method" or (swarm.algorithm.uses(swarm, declared.name) and declared.when(swarm))


@dataclasses.dataclass(frozen=True)
class Swarm(_AllSettings):
    @property
    def algorithm(self) -> type[Method]:
        return METHODS[self.method]

    def stored(self) -> dict[str, Any]:
        """Also a setting left blank, which the method would fill in when the file is opened."""
        kept = super().stored()
        for name, value in self.algorithm.preferred({}).items():
            if value is not None and getattr(self, name) is None:
                kept[name] = ""
        return kept

    @classmethod
    @cache
    def declared(cls) -> dict[str, Setting]:
        """A setting matters only under a method that uses it."""
        return {
            name: dataclasses.replace(each, when=partial(_in_use, each)) for name, each in super().declared().items()
        }

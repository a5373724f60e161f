"""The private environment that holds a checkout's dependencies when the user's Python lacks them."""

import contextlib
import importlib
import sys
from pathlib import Path

from pso.launch import requirements
from pso.launch.folders import is_checkout, user_folder


class Environment:
    """A virtual environment in the user's folder, one for each version and architecture of Python."""

    def __init__(self) -> None:
        import sysconfig

        machine = sysconfig.get_platform().rpartition("-")[2]
        version = f"{sys.version_info.major}{sys.version_info.minor}{getattr(sys, 'abiflags', '')}"
        self.folder = user_folder("data") / f"py{version}-{machine}"
        base = {"base": str(self.folder), "platbase": str(self.folder)}
        self.packages = Path(sysconfig.get_path("purelib", "venv", base))
        self.python = self.folder / ("Scripts/python.exe" if sys.platform == "win32" else "bin/python")
        # Lists what pip was asked for. It is absent while files change, so a cut-off install shows.
        self.receipt = self.folder / "installed.txt"

    def installed(self) -> set[str]:
        """The requirements installed so far; none if the environment is unfinished or its Python is gone."""
        with contextlib.suppress(OSError, ValueError, KeyError):
            lines = (self.folder / "pyvenv.cfg").read_text(encoding="utf-8").splitlines()
            settings = dict(line.partition(" = ")[::2] for line in lines)
            if self.python.exists() and Path(settings["home"]).is_dir():
                return set(self.receipt.read_text(encoding="utf-8").splitlines())
        return set()

    def has(self, wanted: list[str]) -> bool:
        return self.installed().issuperset(wanted) and requirements.satisfied(wanted, [str(self.packages)])


def prepare(*extras: str, windowed: bool = False, may_install: bool = True) -> Environment | None:
    """The private environment, brought up to date; None if the running Python needs none."""
    if not is_checkout():
        return None
    wanted = requirements.needed(*extras)
    if requirements.satisfied(wanted, sys.path):
        return None
    environment = Environment()
    if not environment.has(wanted):
        if not may_install:
            return None
        from pso.launch.install import install

        install(environment, wanted, windowed=windowed)
    return None if Path(sys.prefix).resolve() == environment.folder.resolve() else environment


def make_importable(may_install: bool = True) -> None:
    """Lets this very process import the dependencies, for a script that imports from a checkout."""
    if environment := prepare(may_install=may_install):
        # After the script's folder and the standard library, but before any outdated package.
        sites = (i for i, folder in enumerate(sys.path) if folder.endswith(("site-packages", "dist-packages")))
        sys.path.insert(next(sites, len(sys.path)), str(environment.packages))
        importlib.invalidate_caches()

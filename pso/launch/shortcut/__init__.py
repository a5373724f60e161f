"""Adds and removes the program's shortcuts on the desktop and in the system's menu."""

import sys
from pathlib import Path

from pso.errors import EnxameError
from pso.launch.shortcut.target import window_command
from pso.support.files import cause
from pso.support.i18n import _

if sys.platform == "win32":
    from pso.launch.shortcut import windows as _system
elif sys.platform == "darwin":
    from pso.launch.shortcut import macos as _system
else:
    from pso.launch.shortcut import linux as _system


def add() -> list[Path]:
    """Makes the shortcuts, or renews them, and returns where they are."""
    try:
        return _system.add(window_command(), _("See, understand and report particle swarm optimisation"))
    except EnxameError:
        raise
    except OSError as error:
        raise EnxameError(_("Cannot add the shortcut: {cause}.").format(cause=cause(error))) from error


def remove() -> list[Path]:
    """Removes the shortcuts and returns those that there were."""
    try:
        return _system.remove()
    except OSError as error:
        raise EnxameError(_("Cannot remove the shortcut: {cause}.").format(cause=cause(error))) from error


def report(paths: list[Path], added: bool) -> str:
    """What `add` or `remove` did."""
    if not paths:
        return _("There was no shortcut to remove.")
    return "\n".join([_("Added:") if added else _("Removed:"), *map(str, paths)])

"""What a shortcut runs."""

import shutil
import sys
import sysconfig
from pathlib import Path

from pso.errors import EnxameError
from pso.launch.folders import FROZEN, ROOT, is_checkout, user_folder
from pso.support.i18n import _


def window_command() -> list[str]:
    """The command that opens the window of this copy of the program."""
    if FROZEN:
        program = Path(sys.executable)
        return [str(program.with_name("Enxame.exe") if sys.platform == "win32" else program)]
    if is_checkout():
        return [str(_lasting_python()), str(ROOT / "main.py")]
    for scheme in (sysconfig.get_default_scheme(), sysconfig.get_preferred_scheme("user")):
        if script := shutil.which("enxame-gui", path=sysconfig.get_path("scripts", scheme)):
            return [script]
    raise EnxameError(_("Cannot add the shortcut: “enxame-gui” is missing. Install Enxame again."))


def _lasting_python() -> Path:
    """Never the private environment's Python, which may be deleted; main.py makes that again."""
    python = Path(sys.executable)
    if Path(sys.prefix).resolve().is_relative_to(user_folder("data").resolve()):
        python = Path(getattr(sys, "_base_executable", python))
    windowed = python.with_name("pythonw.exe")
    return windowed if windowed.exists() else python

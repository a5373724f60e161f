"""Shortcuts as freedesktop.org desktop entries."""

import contextlib
import re
import subprocess
from pathlib import Path

from pso.launch.dialogs import system_environment
from pso.support.files import write_text
from pso.support.resources import asset


def desktop_entry(command: list[str], description: str, icon: Path) -> str:
    # Two layers of escapes: the quoting of an argument, then that of any value in the file.
    quoted = ('"' + re.sub(r'(["`$\\])', r"\\\1", word).replace("%", "%%") + '"' for word in command)
    values = {
        "Type": "Application",
        "Name": "Enxame",
        "Comment": description,
        "Exec": " ".join([*quoted, "%f"]),
        "Icon": str(icon),
        "Terminal": "false",
        "Categories": "Education;Math;",
        "StartupWMClass": "Enxame",
    }
    lines = (f"{key}={value}".replace("\\", r"\\").replace("\n", r"\n") for key, value in values.items())
    return "\n".join(["[Desktop Entry]", *lines, ""])


def _places() -> list[Path]:
    import platformdirs

    folders = [platformdirs.user_data_path() / "applications"]
    # Its name is translated ("Área de Trabalho"); a desktop without icons points it at the home folder.
    desktop = platformdirs.user_desktop_path()
    if desktop.is_dir() and desktop != Path.home():
        folders.append(desktop)
    return [folder / "enxame.desktop" for folder in folders]


def add(command: list[str], description: str) -> list[Path]:
    places = _places()
    for place in places:
        place.parent.mkdir(parents=True, exist_ok=True)
        write_text(place, desktop_entry(command, description, asset("icon.png")))
        place.chmod(0o755)
    for place in places[1:]:
        # Spares GNOME's users the "Allow Launching" step. Other desktops go by the mode alone.
        trust = ["gio", "set", str(place), "metadata::trusted", "true"]
        with contextlib.suppress(OSError, subprocess.TimeoutExpired):
            subprocess.run(trust, capture_output=True, timeout=5, env=system_environment())
    return places


def remove() -> list[Path]:
    found = [place for place in _places() if place.exists()]
    for place in found:
        place.unlink()
    return found

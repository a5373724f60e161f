"""Shortcuts as a tiny application bundle in ~/Applications, with a link to it on the desktop."""

import plistlib
import shlex
import shutil
from pathlib import Path

from pso.errors import EnxameError
from pso.support.i18n import _
from pso.support.resources import asset

_SCRIPT = "Contents/MacOS/enxame-shortcut"


def bundle_files(command: list[str], description: str) -> dict[str, bytes]:
    info = {
        "CFBundleName": "Enxame",
        "CFBundleIdentifier": "org.enxame.shortcut",
        "CFBundlePackageType": "APPL",
        "CFBundleExecutable": Path(_SCRIPT).name,
        "CFBundleIconFile": "icon.icns",
        "CFBundleGetInfoString": description,
        # A script names no architecture, so Apple silicon would otherwise start it under Rosetta.
        "LSArchitecturePriority": ["arm64", "x86_64"],
    }
    return {
        _SCRIPT: f'#!/bin/sh\nexec {shlex.join(command)} "$@"\n'.encode(),
        "Contents/Info.plist": plistlib.dumps(info),
        "Contents/Resources/icon.icns": asset("icon.icns").read_bytes(),
    }


def _places() -> list[Path]:
    return [Path.home() / folder / "Enxame.app" for folder in ("Applications", "Desktop")]


def _is_shortcut(place: Path) -> bool:
    """The stand-alone program has the same name, and must never be replaced or removed."""
    return place.is_symlink() or (place / _SCRIPT).exists()


def add(command: list[str], description: str) -> list[Path]:
    bundle, link = _places()
    for place in (bundle, link):
        if place.exists() and not _is_shortcut(place) and not Path(command[0]).is_relative_to(place):
            message = _("Cannot add the shortcut: another copy of Enxame is at “{path}”.")
            raise EnxameError(message.format(path=place))
    remove()
    if not bundle.exists():
        for name, content in bundle_files(command, description).items():
            (bundle / name).parent.mkdir(parents=True, exist_ok=True)
            (bundle / name).write_bytes(content)
        (bundle / _SCRIPT).chmod(0o755)
    if link.parent.is_dir() and not link.exists():
        link.symlink_to(bundle)
    return [place for place in (bundle, link) if place.exists()]


def remove() -> list[Path]:
    found = [place for place in _places() if _is_shortcut(place)]
    for place in found:
        if place.is_symlink():
            place.unlink()
        else:
            shutil.rmtree(place)
    return found

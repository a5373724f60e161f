"""Shortcuts as .lnk files, written by the shell's IShellLinkW.

The usual way, WScript.Shell through PowerShell, garbles paths outside the system's code page and is
often blocked on school computers.
"""

import contextlib
import ctypes
import subprocess
import sys
import uuid
from pathlib import Path

from pso.support.resources import asset

_SHELL_LINK = "00021401-0000-0000-C000-000000000046"
_I_SHELL_LINK_W = "000214F9-0000-0000-C000-000000000046"
_I_PERSIST_FILE = "0000010B-0000-0000-C000-000000000046"
# Each method's position in its interface's table.
_METHODS = {
    "QueryInterface": 0,
    "Release": 2,
    "Save": 6,
    "SetDescription": 7,
    "SetWorkingDirectory": 9,
    "SetArguments": 11,
    "SetIconLocation": 17,
    "SetPath": 20,
}
_CSIDL_PROGRAMS, _CSIDL_DESKTOP_DIRECTORY = 0x02, 0x10
_IN_PROCESS = 1

Settings = dict[str, tuple[str | int, ...]]


def link_settings(command: list[str], description: str, icon: Path) -> Settings:
    """The IShellLinkW calls that describe the shortcut."""
    return {
        "SetPath": (command[0],),
        "SetArguments": (subprocess.list2cmdline(command[1:]),),
        "SetWorkingDirectory": (str(Path.home()),),
        "SetDescription": (description,),
        "SetIconLocation": (str(icon), 0),
    }


if sys.platform == "win32":

    def _guid(text: str) -> ctypes.Array[ctypes.c_char]:
        return ctypes.create_string_buffer(uuid.UUID(text).bytes_le, 16)

    def _call(interface: ctypes.c_void_p, method: str, *arguments: object) -> None:
        """Calls a COM method; ctypes turns a failing HRESULT into OSError."""
        kinds = [ctypes.c_int if isinstance(value, int) else ctypes.c_void_p for value in arguments]
        ctypes.WINFUNCTYPE(ctypes.HRESULT, *kinds)(_METHODS[method], method)(interface, *arguments)

    def _save(place: Path, settings: Settings) -> None:
        ole = ctypes.oledll.ole32
        link, file = ctypes.c_void_p(), ctypes.c_void_p()
        with contextlib.ExitStack() as stack:
            # Fails only where COM is already running in another mode, which serves as well.
            with contextlib.suppress(OSError):
                ole.CoInitialize(None)
                stack.callback(ctypes.windll.ole32.CoUninitialize)
            ole.CoCreateInstance(_guid(_SHELL_LINK), None, _IN_PROCESS, _guid(_I_SHELL_LINK_W), ctypes.byref(link))
            stack.callback(_call, link, "Release")
            for method, arguments in settings.items():
                _call(link, method, *arguments)
            _call(link, "QueryInterface", _guid(_I_PERSIST_FILE), ctypes.byref(file))
            stack.callback(_call, file, "Release")
            _call(file, "Save", str(place), 1)

    def _places() -> list[Path]:
        """Asked of the shell, because OneDrive moves the desktop and translates its name."""
        places = []
        for folder in (_CSIDL_PROGRAMS, _CSIDL_DESKTOP_DIRECTORY):
            path = ctypes.create_unicode_buffer(260)
            ctypes.oledll.shell32.SHGetFolderPathW(None, folder, None, 0, path)
            places.append(Path(path.value, "Enxame.lnk"))
        return places

    def add(command: list[str], description: str) -> list[Path]:
        places = _places()
        for place in places:
            _save(place, link_settings(command, description, asset("icon.ico")))
        return places

    def remove() -> list[Path]:
        found = [place for place in _places() if place.exists()]
        for place in found:
            place.unlink()
        return found

"""Enxame.bat among stand-ins for Python, in Windows' own cmd or in Wine's (set WINEPREFIX to a prepared folder)."""

import os
import shutil
import subprocess
import sys
import time

import pytest

from pso.launch.folders import ROOT

WINE = shutil.which("wine") if os.environ.get("WINEPREFIX") else None
pytestmark = pytest.mark.skipif(sys.platform != "win32" and not WINE, reason="needs cmd.exe")

# Its newest Python is one that Qt does not support, so that one passes the second check alone.
PY = """@echo off
if not "%2"=="-c" goto run
if "%1"=="-{older}" exit /b 0
if "%1"=="-3" if "%~3"=="import sys; sys.exit(sys.version_info < (3, 11))" exit /b 0
exit /b 1
:run
echo console %1 %3 %4
exit /b 2
"""
PYW = '@echo off\necho window %1 %3 >"%~dp0started.txt"\nexit\n'


@pytest.fixture
def launch(tmp_path):
    def launch(*arguments, older="3.13"):
        shutil.copy(ROOT / "Enxame.bat", tmp_path)
        scripts = {"py.bat": PY.format(older=older), "pyw.bat": PYW, "python.bat": "@exit /b 9009\n", "main.py": ""}
        for name, script in scripts.items():
            (tmp_path / name).write_text(script, newline="\r\n")
        elsewhere = dict.fromkeys(("USERPROFILE", "ProgramFiles", "LOCALAPPDATA"), str(tmp_path))
        command = [*([WINE] if WINE else []), "cmd", "/c", "enxame", *arguments]
        variables = os.environ | ({} if WINE else elsewhere)
        return subprocess.run(command, cwd=tmp_path, env=variables, capture_output=True, text=True, timeout=60)

    return launch


def test_a_command_prints_in_the_console_with_a_python_that_qt_supports(launch):
    result = launch("run", "ackley-2d")
    assert (result.stdout.split(), result.returncode) == (["console", "-3.13", "run", "ackley-2d"], 2)


def test_a_newer_python_is_tried_if_there_is_no_other(launch):
    assert launch("list", older="none").stdout.split() == ["console", "-3", "list"]


@pytest.mark.parametrize("arguments", [[], ["gui"], ["data.csv"]])
def test_no_command_opens_the_window(launch, tmp_path, arguments):
    (tmp_path / "data.csv").touch()
    started = tmp_path / "started.txt"
    assert launch(*arguments).stdout == ""
    for _try in range(200):
        if started.exists() and started.read_text():
            break
        time.sleep(0.05)
    assert started.read_text().split() == ["window", "-3.13", *arguments]

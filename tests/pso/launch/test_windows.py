"""Windows' conditions, imitated."""

import ctypes
import subprocess
import sys
from unittest.mock import Mock

import pytest

from pso.launch import windows
from pso.launch.folders import ROOT


@pytest.fixture
def system(monkeypatch):
    system = Mock()
    monkeypatch.setattr(sys, "platform", "win32")
    for name in ("WinDLL", "windll"):
        monkeypatch.setattr(ctypes, name, getattr(system, name), raising=False)
    return system


def test_icu_is_taken_from_system32_alone_and_may_be_absent(system):
    system.WinDLL.side_effect = FileNotFoundError
    windows.prepare_for_qt()
    system.WinDLL.assert_called_once_with("icuuc.dll", winmode=0x800)


def test_that_happens_before_any_module_of_the_window_imports_qt():
    script = (
        "import sys, pso.launch.windows as w; w.prepare_for_qt = lambda: print('PySide6' in sys.modules);"
        "import gui.actions"
    )
    assert subprocess.check_output([sys.executable, "-c", script], cwd=ROOT).split() == [b"False"]


def test_the_build_leaves_out_anacondas_icu():
    names = ["icuuc.dll", r"PySide6\ICUIN.DLL", "icuuc73.dll", "Qt6Core.dll"]
    assert [windows.hides_system_icu(name) for name in names] == [True, True, False, False]


def test_the_taskbar_is_told_that_this_is_not_python(system):
    windows.name_the_program()
    system.windll.shell32.SetCurrentProcessExplicitAppUserModelID.assert_called_once_with("Enxame.Enxame")

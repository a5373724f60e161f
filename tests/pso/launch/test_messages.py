"""What the user is shown when there is no Qt to show it."""

import sys

import pytest

from pso.launch import dialogs, qt_check
from pso.launch.folders import user_folder
from pso.launch.notify import show_error
from pso.launch.progress import progress

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="Linux's dialogs and libraries")

CHECK = "from pso.launch.qt_check import *; print(missing_libraries_message())"


@pytest.fixture
def desktop(monkeypatch):
    """A desktop without Tk, and a program without a console."""
    monkeypatch.setattr(dialogs, "has_desktop", lambda: True)
    monkeypatch.setattr(dialogs, "tk_command", lambda *arguments: ["absent"])
    return lambda: monkeypatch.setattr(sys, "stderr", None)


def test_an_error_reaches_the_first_dialog_that_works(desktop, fake_program, monkeypatch, tmp_path):
    fake_program("zenity", "exit 1")
    monkeypatch.setenv("PATH", fake_program("kdialog", f'printf "%s\\n" "$@" > "{tmp_path}/shown"'))
    desktop()
    show_error("50% & $x <b> ação")
    assert (tmp_path / "shown").read_text(encoding="utf-8").endswith("50% & $x <b> ação\n")


def test_an_error_is_only_printed_where_no_one_is_watching(monkeypatch, capsys):
    monkeypatch.setenv("QT_QPA_PLATFORM", "offscreen")
    monkeypatch.delattr(dialogs, "open_first")
    show_error("no")
    assert capsys.readouterr() == ("", "no\n")


def test_closing_the_progress_window_does_not_stop_the_work(desktop, fake_program, monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", fake_program("zenity", f': > "{tmp_path}/opened"'))
    desktop()
    with progress(windowed=True) as report:
        report("one")
        report("two")
    assert (tmp_path / "opened").exists()


def test_a_library_that_cannot_load_is_named_with_its_package(checkout, fake_program):
    (checkout.cwd / "libxcb-cursor.so.0").touch()
    broken = {"LD_LIBRARY_PATH": str(checkout.cwd), "PYTHONPATH": str(checkout.root)}
    for manager, package in {"apt": "libxcb-cursor0", "dnf": "xcb-util-cursor"}.items():
        folder = fake_program(manager, "")
        message = checkout.run(sys.executable, "-c", CHECK, **broken, QT_QPA_PLATFORM="xcb", PATH=folder).stdout
        assert "libxcb-cursor.so.0" in message
        assert package in message.partition(f"sudo {manager} install")[2]
    # Qt goes on to the next plugin of a list.
    assert checkout.run(sys.executable, "-c", CHECK, **broken, QT_QPA_PLATFORM="xcb;offscreen").stdout == "None\n"


@pytest.mark.parametrize("display", ["", "not a display"])
def test_no_display_is_said_plainly(monkeypatch, display):
    if qt_check.missing_libraries("xcb"):
        pytest.skip("X11's libraries are missing, which is reported first")
    for variable in ("QT_QPA_PLATFORM", "WAYLAND_DISPLAY", "XDG_SESSION_TYPE"):
        monkeypatch.delenv(variable, raising=False)
    monkeypatch.setenv("DISPLAY", display)
    monkeypatch.setenv("ENXAME_LANG", "en")
    assert "no display" in qt_check.missing_libraries_message()


def test_user_folders_follow_the_environment_and_are_not_created(monkeypatch, tmp_path):
    monkeypatch.delenv("ENXAME_HOME", raising=False)
    monkeypatch.setenv("XDG_STATE_HOME", str(tmp_path))
    assert user_folder("log") == tmp_path / "enxame"
    monkeypatch.setenv("ENXAME_HOME", str(tmp_path))
    assert user_folder("config") == tmp_path / "config"
    assert not list(tmp_path.iterdir())

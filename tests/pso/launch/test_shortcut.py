import plistlib
import subprocess
import sys
from pathlib import Path

import pytest
from PIL import Image

from pso.errors import EnxameError
from pso.launch import shortcut
from pso.launch.folders import ROOT
from pso.launch.shortcut import linux, macos, target, windows
from pso.support.resources import asset

linux_only = pytest.mark.skipif(sys.platform != "linux", reason="desktop entries")
posix_only = pytest.mark.skipif(sys.platform == "win32", reason="needs links and a POSIX shell")


@pytest.fixture
def home(monkeypatch, tmp_path):
    for variable in ("XDG_DATA_HOME", "XDG_CONFIG_HOME", "XDG_DESKTOP_DIR"):
        monkeypatch.delenv(variable, raising=False)
    monkeypatch.setenv("HOME", str(tmp_path))
    monkeypatch.setenv("PATH", "")
    return tmp_path


@linux_only
def test_linux_shortcuts_come_and_go(home):
    (home / "Área de Trabalho").mkdir()
    (home / ".config").mkdir()
    (home / ".config/user-dirs.dirs").write_text('XDG_DESKTOP_DIR="$HOME/Área de Trabalho"\n', "utf-8")
    places = [home / ".local/share/applications/enxame.desktop", home / "Área de Trabalho/enxame.desktop"]
    assert shortcut.add() == shortcut.add() == places
    assert f'"{ROOT / "main.py"}" %f' in places[1].read_text(encoding="utf-8")
    assert shortcut.remove() == places
    assert shortcut.remove() == []


@linux_only
def test_a_failure_is_an_error_for_the_user(home):
    (home / ".local").touch()
    with pytest.raises(EnxameError):
        shortcut.add()


def test_a_desktop_entry_escapes_its_command():
    entry = linux.desktop_entry(["/João/50% $a\\b/python"], "text", Path("icon.png"))
    assert r'Exec="/João/50%% \\$a\\\\b/python" %f' in entry.splitlines()


def test_a_windows_link_quotes_its_arguments():
    command = [r"C:\Program Files\Python\pythonw.exe", r"C:\João\Área de Trabalho\main.py"]
    settings = windows.link_settings(command, "text", Path("icon.ico"))
    assert settings["SetPath"] == (command[0],)
    assert settings["SetArguments"] == (f'"{command[1]}"',)


@pytest.mark.skipif(sys.platform != "win32", reason="needs the Windows shell")
def test_windows_writes_the_link(monkeypatch, tmp_path):
    link = tmp_path / "Área.lnk"
    monkeypatch.setattr(windows, "_places", lambda: [link])
    assert shortcut.add() == [link]
    assert "main.py".encode("utf-16-le") in link.read_bytes()
    assert shortcut.remove() == [link]


@posix_only
def test_the_macos_bundle_runs_its_command(home):
    (home / "Desktop").mkdir()
    bundle, link = macos.add(["/bin/echo", "João's $HOME"], "text")
    info = plistlib.loads((link / "Contents/Info.plist").read_bytes())
    assert (bundle / "Contents/Resources" / info["CFBundleIconFile"]).exists()
    script = bundle / "Contents/MacOS" / info["CFBundleExecutable"]
    assert subprocess.check_output([script], encoding="utf-8") == "João's $HOME\n"
    assert macos.remove() == [bundle, link]


@posix_only
def test_the_stand_alone_macos_program_is_never_replaced(home):
    program = home / "Applications/Enxame.app/Contents/MacOS/Enxame"
    program.parent.mkdir(parents=True)
    program.touch()
    (home / "Desktop").mkdir()
    with pytest.raises(EnxameError):
        macos.add(["python", "main.py"], "text")
    macos.add([str(program)], "text")
    assert macos.remove() == [home / "Desktop/Enxame.app"]
    assert program.exists()


@posix_only
def test_each_kind_of_copy_has_its_command(monkeypatch, fake_program):
    folder = fake_program("enxame-gui", "")
    monkeypatch.setattr(target, "is_checkout", lambda: False)
    monkeypatch.setattr(target.sysconfig, "get_path", lambda *arguments: folder)
    assert target.window_command() == [f"{folder}/enxame-gui"]
    monkeypatch.setattr(target, "FROZEN", True)
    assert target.window_command() == [sys.executable]


@pytest.mark.parametrize("name", ["icon.png", "icon.ico", "icon.icns"])
def test_the_icons_are_large_enough(name):
    with Image.open(asset(name)) as icon:
        assert min(icon.size) >= 256

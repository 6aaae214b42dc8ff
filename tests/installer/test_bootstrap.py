import subprocess
import sys
import tomllib
from importlib import metadata

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from installer import bootstrap
from installer.wine import windows_pins


@pytest.fixture
def calls(monkeypatch):
    made = []
    monkeypatch.setattr(subprocess, "call", lambda command, **_: made.append(command) or 0)
    return made


def locked():
    lines = [line for line in bootstrap.LOCK.read_text().splitlines() if not line.startswith("#")]
    return {canonicalize_name(pin.name): pin for pin in map(Requirement, lines)}


def test_the_lock_holds_exact_versions_that_meet_every_requirement():
    pins = locked()
    assert all(pin.url is None and str(pin.specifier).startswith("==") for pin in pins.values())
    project = tomllib.loads((bootstrap.ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    wanted = list(project["dependencies"])
    for name, pin in pins.items():
        if pin.marker is None or pin.marker.evaluate():
            wanted += metadata.requires(name) or []
    for need in map(Requirement, wanted):
        if need.marker is None or need.marker.evaluate({"extra": ""}):
            assert str(pins[canonicalize_name(need.name)].specifier)[2:] in need.specifier, need


def test_wine_gets_the_windows_pins_and_an_older_qt():
    lock = '# note\na==1\nb==2 ; sys_platform == "win32"\nc==3 ; sys_platform == "darwin"\nshiboken6==7\n'
    assert windows_pins(lock) == ["a==1", "b==2", "shiboken6==6.9.3"]


def test_system_packages_are_installed_when_no_password_is_needed(monkeypatch, calls):
    monkeypatch.setattr(bootstrap.shutil, "which", lambda name: name)
    monkeypatch.setattr(bootstrap, "root_prefix", lambda: ["sudo", "-n"])
    bootstrap.install_system_packages(["libegl1"])
    assert calls[0][-1] == "update"
    assert calls[1][:2] == ["sudo", "-n"] and "install" in calls[1] and calls[1][-1] == "libegl1"


def test_otherwise_the_line_to_run_is_printed(monkeypatch, calls):
    monkeypatch.setattr(bootstrap.shutil, "which", lambda name: name)
    monkeypatch.setattr(bootstrap, "root_prefix", lambda: None)
    with pytest.raises(SystemExit, match=r"sudo apt-get install -y libegl1 libgl1$"):
        bootstrap.install_system_packages(["libegl1", "libgl1"])
    assert calls == []


def test_a_failed_install_is_tried_again_and_a_finished_one_is_not(monkeypatch, tmp_path):
    statuses = [1, 0]
    monkeypatch.setattr(bootstrap, "VENV", tmp_path)
    monkeypatch.setattr(bootstrap, "_environment_works", lambda: True)
    monkeypatch.setattr(subprocess, "call", lambda command: statuses.pop(0))
    with pytest.raises(SystemExit, match="Could not install"):
        bootstrap.make_environment()
    bootstrap.make_environment()
    bootstrap.make_environment()
    assert statuses == []


def test_one_failed_check_fails_the_run_but_the_rest_still_run(monkeypatch, capsys):
    monkeypatch.setattr(subprocess, "call", lambda command, **_: int("mypy" in command))
    assert bootstrap.run_checks() == 1
    assert capsys.readouterr().out.endswith("== pytest\nFailed: mypy\n")


@pytest.mark.parametrize(("display", "first_word"), [(":0", "--example"), ("", "assess")])
def test_the_example_opens_in_a_window_only_if_there_is_a_display(monkeypatch, calls, display, first_word):
    monkeypatch.setattr(sys, "platform", "linux")
    for name, value in {"DISPLAY": display, "WAYLAND_DISPLAY": "", "QT_QPA_PLATFORM": ""}.items():
        monkeypatch.setenv(name, value)
    assert bootstrap.open_example() == 0
    assert calls[0][1:3] == ["main.py", first_word]

import os
import sys

from engine.errors import InputError
from engine.files import user_folder
from ui.launch import main
from ui.self_test import commands


def test_it_passes_and_leaves_the_users_folder_alone(qapp, capsys):
    home, hook = os.environ["WAVEYIELD_HOME"], sys.excepthook
    status = main(["--self-test"])
    printed = capsys.readouterr().out
    assert status == 0, printed
    assert printed.count("  ok  ") == 13
    assert (os.environ["WAVEYIELD_HOME"], sys.excepthook) == (home, hook)
    assert list(user_folder().iterdir()) == []


def test_a_message_from_the_window_fails_it(qapp, capsys, monkeypatch):
    def refuse(*_):
        raise InputError("No reader today.")

    monkeypatch.setattr("ui.importing.flow.attempt", refuse)
    monkeypatch.setattr(commands, "steps", lambda folder: {})
    assert main(["--self-test"]) == 1
    assert "FAILED  read a CSV file: The window said: No reader today." in capsys.readouterr().out


def test_a_wrong_figure_fails_it(qapp, capsys, monkeypatch):
    monkeypatch.setattr("ui.self_test.samples.HS", 2.1)
    monkeypatch.setattr(commands, "steps", lambda folder: {})
    assert main(["--self-test"]) == 1
    assert "and should be 15.7" in capsys.readouterr().out

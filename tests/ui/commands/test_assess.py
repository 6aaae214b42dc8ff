import json
import os
import subprocess
import sys

import h5py
import pytest

from engine.project.project import Project
from engine.project.store import open_project, save_project
from ui.commands import run_command


def test_out_needs_no_display_and_refuses_to_overwrite(pytestconfig, tmp_path, capsys):
    waves, out = tmp_path / "quay.csv", tmp_path / "out"
    waves.write_text("time,hs,te\n2020-01-01 00:00,2,8\n2020-01-01 01:00,2,8\n")
    words = [str(waves), "--device", "pelamis", "--out", str(out), "--json"]
    bare = {name: value for name, value in os.environ.items() if "DISPLAY" not in name and "QPA" not in name}
    command = [sys.executable, pytestconfig.rootpath / "main.py", "assess", *words]
    done = subprocess.run(command, env=bare, capture_output=True, check=True)
    assert round(json.loads(done.stdout)["sites"][0]["devices"][0]["mean_power_kw"]) == 152
    report = (out / "report.pdf").read_bytes()
    assert report.startswith(b"%PDF")
    assert run_command("assess", words) == 2
    assert "--overwrite" in capsys.readouterr().err
    assert (out / "report.pdf").read_bytes() == report


def test_a_site_that_cannot_be_assessed_does_not_stop_the_others(make_site, tmp_path, capsys):
    sites = (make_site([1.0], name="Heights"), make_site([2.0], name="Good", te=8.0))
    save_project(Project(sites), tmp_path / "both.wyp")
    assert run_command("assess", [str(tmp_path / "both.wyp"), "--json"]) == 0
    printed = capsys.readouterr()
    assert [site["name"] for site in json.loads(printed.out)["sites"]] == ["Good"]
    assert "Heights cannot be assessed" in printed.err
    save_project(Project(sites[:1]), tmp_path / "one.wyp")
    assert run_command("assess", [str(tmp_path / "one.wyp")]) == 2


def test_several_sites_end_in_the_best_pair(capsys):
    assert run_command("assess", ["--example"]) == 0
    lines = capsys.readouterr().out.splitlines()
    assert any(line.startswith("Most energy: ") and "synthetic" in line for line in lines)


@pytest.fixture
def waves(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "quay.csv").write_text("time,hs,te\n2020-01-01 00:00,2,8\n2020-01-01 01:00,2,8\n")
    return "quay.csv"


@pytest.mark.parametrize("name", ["quay.csv", "matrix.csv", "notes.txt", "grid.nc"])
def test_save_replaces_no_file_that_is_not_a_project(waves, tmp_path, capsys, name):
    (tmp_path / "matrix.csv").write_text("Hs (m) / Te (s),6,8\n1,10,20\n2,40,80\n")
    (tmp_path / "notes.txt").write_text("Mine")
    h5py.File(tmp_path / "grid.nc", "w").close()
    before = (tmp_path / name).read_bytes()
    assert run_command("assess", [waves, "--device", "matrix.csv", "--save", name, "--overwrite"]) == 2
    assert "is not a project" in capsys.readouterr().err
    assert (tmp_path / name).read_bytes() == before


@pytest.mark.parametrize("name", ["study", "study.h5", "study.wyp"])
def test_a_project_saved_under_any_name_is_assessed_and_saved_again(waves, capsys, name):
    assert run_command("assess", [waves, "--depth", "30", "--save", name]) == 0
    assert ("ends in .wyp" in capsys.readouterr().err) == (name != "study.wyp")
    assert run_command("assess", [name, "--save", name, "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["sites"][0]["depth_m"] == 30


def test_a_project_loses_devices_only_with_overwrite(waves):
    assert run_command("assess", [waves, "--device", "rm3", "--device", "ssg", "--save", "a.wyp"]) == 0
    words = ["a.wyp", "--device", "rm3", "--save", "a.wyp"]
    assert run_command("assess", words) == 2
    assert len(open_project("a.wyp").devices) == 2
    assert run_command("assess", [*words, "--overwrite"]) == 0
    assert len(open_project("a.wyp").devices) == 1


def test_a_reading_flag_is_not_silently_ignored_for_a_project(waves, capsys):
    assert run_command("assess", [waves, "--save", "a.wyp"]) == 0
    assert run_command("assess", ["a.wyp", "--unit", "hs=cm"]) == 2
    assert "--unit is for reading wave files" in capsys.readouterr().err


@pytest.mark.parametrize("out", ["quay.csv", "x" * 300], ids=["file", "long"])
def test_an_impossible_folder_is_refused_before_anything_is_saved(waves, tmp_path, out):
    assert run_command("assess", [waves, "--save", "a.wyp", "--out", out]) == 2
    assert [each.name for each in tmp_path.iterdir()] == [waves]

import json
import os
import subprocess
import sys

from engine.project.project import Project
from engine.project.store import save_project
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

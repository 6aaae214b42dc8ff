import json

import pandas as pd
import pytest

from engine import open_project, read_sites
from ui.launch import main


@pytest.fixture
def command(tmp_path):
    """On a beach whose elevation rises from -40 m at x = 0, by 1 in 25."""
    files = {
        "offshore.csv": "time,hs,tp,direction\n2020-01-01T00:00,1,9,270\n2020-01-01T03:00,2,9,285\n",
        "bed.xyz": "".join(
            f"{x} {y} {x / 25 - 40}\n" for x in range(0, 1200, 100) for y in range(0, 900, 100)
        ),
        "points.csv": "name,x,y\nEdge,0,400\n../Quay,700,400\n",
    }
    for name, text in files.items():
        (tmp_path / name).write_text(text)
    offshore, bed, points = (str(tmp_path / name) for name in files)
    return ["transfer", offshore, "--bathymetry", bed, "--points", points, "--out", str(tmp_path / "out")]


def test_each_point_gets_a_file_that_opens_as_a_site(command, tmp_path, capsys):
    assert main([*command, "--water-level", "1", "--save", str(tmp_path / "a.wyp"), "--json"]) == 0
    printed = capsys.readouterr()
    result = json.loads(printed.out)
    assert (result["positive"], result["records"]) == ("up", 2) and "diffraction" in printed.err
    assert [(point["depth_m"], point["facing_deg"]) for point in result["points"]] == [(41, 270), (13, 270)]
    assert sorted(path.name for path in (tmp_path / "out").iterdir()) == ["Edge.csv", "_Quay.csv"]
    edge = pd.read_csv(tmp_path / "out" / "Edge.csv")
    assert ",".join(edge.columns) == "time,hs,te,tp,direction,power_kw_m,net_power_kw_m"
    assert list(edge.hs) == pytest.approx([1, 2], rel=0.01)
    (reopened,), project = read_sites([tmp_path / "out" / "_Quay.csv"]), open_project(tmp_path / "a.wyp")
    saved = project.site(project.nearshore.outcome.points[1].site_id)
    assert reopened.use_file_power and list(reopened.states.time) == list(saved.states.time)
    for name, values in saved.states.fields.items():
        assert reopened.states.fields[name] == pytest.approx(values, rel=1e-4)
    assert project.nearshore.bathymetry.depth[0, 0] == 40 and project.nearshore.settings.water_level == 1


def test_decks_are_written_without_swan_and_unrun_ones_are_refused(command, tmp_path, capsys):
    assert main([*command, "--model", "swan", "--write-decks", "--wind", "5"]) == 0
    assert "WIND 5.00 285.00" in (tmp_path / "out" / "swan" / "case_0001" / "INPUT").read_text()
    assert main([*command, "--model", "swan", "--read-results", "--wind", "5"]) == 2
    assert "2 of the 2 runs" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("more", "message"),
    [
        (["--positive", "down"], "Edge (0, 400) is on land"),
        (["--water-level", "nan"], "water level must be"),
        (["--triads"], "for SWAN only"),
        (["--model", "swan", "--swan", "no-such-program"], "SWAN was not found"),
    ],
)
def test_bad_input_gets_one_message_and_writes_nothing(command, tmp_path, capsys, more, message):
    assert main([*command, *more]) == 2
    assert message in capsys.readouterr().err and not (tmp_path / "out").exists()


def test_results_never_replace_an_input(command, tmp_path, capsys):
    (tmp_path / "points.csv").write_text("name,x,y\noffshore,0,400\n")
    assert main([*command[:-1], str(tmp_path)]) == 2
    assert "would replace" in capsys.readouterr().err


def test_save_never_replaces_a_file_that_is_not_a_project(command, tmp_path, capsys):
    offshore = tmp_path / "offshore.csv"
    before = offshore.read_bytes()
    assert main([*command, "--save", str(offshore)]) == 2
    assert "is not a project" in capsys.readouterr().err
    assert offshore.read_bytes() == before

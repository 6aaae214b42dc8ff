import json

import pytest

from ui.commands import run_command


def test_fortaleza_gives_the_figures_of_the_methods(shared_data, capsys):
    folder = shared_data / "series/pair-fortaleza"
    assert run_command("validate", [str(folder / "wave.csv"), str(folder / "boia.csv"), "--json"]) == 0
    result = json.loads(capsys.readouterr().out)
    assert set(result) == {"hs", "tp", "direction"}
    expected = {"n": 2697, "nbias": -0.01196, "nrmse": 0.08766, "si": 0.08688, "r": 0.91657}
    assert {key: result["hs"][key] for key in expected} == pytest.approx(expected, abs=1e-5)


def test_a_grid_is_read_at_the_buoy(shared_data, tmp_path, capsys):
    buoy = tmp_path / "buoy.csv"
    rows = [f"2017-10-28T{hour:02}:10Z,3" for hour in range(0, 24, 3)]
    buoy.write_text("\n".join(["# latitude: 54.01, longitude: 4.02", "time,hs", *rows]))
    grid = shared_data / "series/copernicus-model/CMEMS_DutchCoast_2017-10-28.nc"
    assert run_command("validate", [str(grid), str(buoy), "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["hs"]["bias"] == pytest.approx(2.8688 - 3, abs=1e-4)


def test_reading_flags_must_say_which_file_they_describe(tmp_path, capsys):
    for name, hour in (("model", 0), ("buoy", 10)):
        rows = [f"2020-01-{day} {hour:02}:00,{day / 10},8" for day in range(13, 20)]
        (tmp_path / f"{name}.csv").write_text("\n".join(["time,hs,tp", *rows]))
    words = [str(tmp_path / "model.csv"), str(tmp_path / "buoy.csv"), "--time-zone", "UTC+10", "--json"]
    assert run_command("validate", words) == 2
    assert "--flags-for" in capsys.readouterr().err
    assert run_command("validate", [*words, "--flags-for", "buoy"]) == 0
    assert json.loads(capsys.readouterr().out)["hs"]["n"] == 7

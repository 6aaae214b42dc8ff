import json

import pytest

from ui.commands import run_command

KEYS = {
    "records_with_hs": "records",
    "circular_mean_direction_from": "mean_direction",
    "mean_power_kw_per_m": "mean_power_kw_m",
}


def inspect(capsys, *words):
    assert run_command("inspect", [*map(str, words), "--json"]) == 0
    return json.loads(capsys.readouterr().out)


def test_every_reference_table_gives_its_expected_values(shared_data, capsys):
    folder = shared_data / "series"
    entries = json.loads((folder / "manifest.json").read_text("utf-8"))
    tables = [
        entry
        for entry in entries
        if entry["kind"] != "spectra" and not entry["file"].endswith(".nc") and "SWAN" not in entry["format"]
    ]
    assert len(tables) >= 20
    for entry in tables:
        for point, expected in entry.get("expected_by_point", {None: entry["expected"]}).items():
            found = inspect(capsys, folder / entry["file"], *(["--point", point] if point else []))
            wanted = {
                KEYS.get(key, key): value for key, value in expected.items() if KEYS.get(key, key) in found
            }
            assert len(wanted) >= 6
            for key, value in wanted.items():
                close = pytest.approx(value, rel=2e-4) if isinstance(value, float) else value
                assert found[key] == close, (entry["file"], key)
            assert found["depth_m"] == entry["depth_m"]


def test_flags_correct_the_reader(tmp_path, capsys):
    path = tmp_path / "odd.csv"
    path.write_text("when,A,T,D\n01/02/2021 10:00,150,8,90\n01/03/2021 10:00,777,8,90\n")
    flags = "--column A=hs --column D=direction --unit hs=cm --period-kind te --date-order mdy"
    found = inspect(capsys, path, *f"{flags} --time-zone UTC+10 --direction to --missing 777".split())
    assert found["first_time"] == found["last_time"] == "2021-01-02T00:00:00Z"
    assert (found["mean_hs"], found["mean_te"], found["mean_tp"]) == (1.5, 8, None)
    assert found["mean_direction"] == pytest.approx(270)
    assert found["dropped"] == {"Hs missing": 1}


def test_heights_alone_can_be_inspected(tmp_path, capsys):
    path = tmp_path / "heights.csv"
    path.write_text("time,hs\n2021-01-01,1\n2021-01-02,2\n")
    assert run_command("inspect", [str(path)]) == 0
    printed = capsys.readouterr()
    assert "1.50" in printed.out
    assert "no period" in printed.err


def test_bad_input_is_one_message_and_status_2(tmp_path, capsys):
    assert run_command("inspect", [str(tmp_path / "absent.csv")]) == 2
    assert "absent.csv: no such file" in capsys.readouterr().err

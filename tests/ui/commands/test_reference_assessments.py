"""Every worked assessment of a real file, through the command and in the window."""

import json

import pytest

from engine.report.table import figure
from ui.launch import main

TOLERANCE = 0.003


@pytest.fixture(params=range(5))
def case(request, shared_data):
    cases = json.loads((shared_data / "series" / "assessments.json").read_text("utf-8"))
    assert len(cases) == 5
    case = cases[request.param]
    return case | {"file": shared_data / "series" / case["file"]}


def test_command_and_window_agree_with_the_reference(case, capsys, tmp_path, user):
    flags = [f"--{name}={case[name]}" for name in ("depth", "facing", "weighting") if case[name] is not None]
    assert main(["assess", str(case["file"]), *flags, "--json", "--save", str(tmp_path / "case.wyp")]) == 0
    (site,) = json.loads(capsys.readouterr().out)["sites"]
    expected = dict(case["expected"])
    devices = {device["id"]: device for device in site["devices"]}
    for device in expected.pop("devices"):
        found = devices[device.pop("id")]
        assert {key: found[key] for key in device} == pytest.approx(device, rel=TOLERANCE)
    for key, value in expected.items():
        assert site[key] == (None if value is None else pytest.approx(value, rel=TOLERANCE)), key

    user.window.open_paths([tmp_path / "case.wyp"])
    user.settle()
    keys = ("mean_power_kw_m", "annual_energy_mwh_m", "exploitable_energy_mwh_m")
    assert [each.value.text() for each in user.window.headline.figures.values()] == [
        figure(site[key]) for key in keys
    ]

"""The promised Python surface. Add to these lists; never take from them."""

import inspect
from dataclasses import fields

import pytest

import engine

ARGUMENTS = {
    "read_sites": ["paths", "options", "progress"],
    "open_project": ["path", "progress"],
    "save_project": ["project", "path", "progress"],
    "bundled_devices": [],
    "find_device": ["id_or_path", "period_kind"],
    "assess": ["site", "devices", "settings", "progress"],
    "wave_power": ["hs", "te", "depth", "density"],
}
FIELDS = {
    "ImportOptions": {
        "points",
        "columns",
        "units",
        "period",
        "date_order",
        "time_zone",
        "convention",
        "missing",
    },
    "Site": {"name", "depth", "latitude", "longitude", "breakwater", "use_file_power"},
    "Breakwater": {
        "facing",
        "threshold",
        "threshold_factor",
        "threshold_value",
        "over_threshold",
        "retained_only",
    },
    "Settings": {"density", "weighting", "lookup", "hold_edge"},
    "Project": {"sites", "devices", "settings"},
}


def test_nothing_is_public_without_a_promise():
    assert set(engine.__all__) == {*ARGUMENTS, *FIELDS, "InputError", "Cancelled"}


@pytest.mark.parametrize("name", ARGUMENTS)
def test_functions_keep_their_arguments(name):
    assert (
        list(inspect.signature(getattr(engine, name)).parameters)[: len(ARGUMENTS[name])] == ARGUMENTS[name]
    )


@pytest.mark.parametrize("name", FIELDS)
def test_classes_keep_their_fields(name):
    assert FIELDS[name] <= {each.name for each in fields(getattr(engine, name))}


def test_the_manuals_program_runs(tmp_path, monkeypatch, pytestconfig):
    program = (
        (pytestconfig.rootpath / "docs" / "python.md")
        .read_text("utf-8")
        .split("```python")[1]
        .split("```")[0]
    )
    monkeypatch.chdir(tmp_path)
    (tmp_path / "buoy.csv").write_text(
        "time,hs,te,direction\n2020-01-01 00:00,2,10,285\n2020-01-01 01:00,2,10,285\n"
    )
    names = {}
    exec(program, names)
    assert names["result"].figures()["mean_power_kw_m"] == pytest.approx(23.3488, rel=1e-5)
    # Silva's Table A2 gives Pelamis 116 kW at Hs 2 m and Te 10 s.
    assert names["result"].device_table().mean_power_kw["pelamis"] == pytest.approx(116)
    assert engine.open_project("study.wyp").sites[0].depth == 30


@pytest.mark.parametrize(
    "misspelt",
    [{"weighting": "record"}, {"lookup": "linear"}],
)
def test_a_misspelt_choice_is_refused(misspelt):
    with pytest.raises(engine.InputError, match="must be one of"):
        engine.Settings(**misspelt)
    with pytest.raises(engine.InputError, match="must be one of"):
        engine.Breakwater(over_threshold="clip")

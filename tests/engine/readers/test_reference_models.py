"""The NetCDF, spectral and SWAN files of the reference data, against their independently computed values."""

import json

import numpy as np
import pytest

from engine.readers import ImportOptions, read_sites
from engine.waves.directions import mean_direction


def summary(states):
    found = {f"mean_{name}": np.nanmean(values) for name, values in states.fields.items()}
    if "direction" in states.fields:
        found["circular_mean_direction_from"] = mean_direction(states.fields["direction"])
    found |= {"first_time": f"{states.time[0]}Z", "last_time": f"{states.time[-1]}Z"}
    found["max_hs"] = states.fields["hs"].max()
    return found | {"records_with_hs": len(states)}


def cases(entry):
    point = (entry["point"] or "").replace("latitude ", "").replace(" longitude ", "")
    for name, expected in entry.get("expected_by_point", {point: entry["expected"]}).items():
        yield ImportOptions(points=(name,) if name else ()), expected, name == point
    if "expected_ignoring_qc" in entry:
        yield ImportOptions(keep_flagged=True), entry["expected_ignoring_qc"], True


def test_every_file_gives_its_expected_values(shared_data):
    entries = [
        entry
        for entry in json.loads((shared_data / "series/manifest.json").read_text("utf-8"))
        if entry["kind"] == "spectra" or entry["file"].endswith(".nc") or "SWAN" in entry["format"]
    ]
    assert len(entries) >= 12
    for entry in entries:
        for options, expected, main_point in cases(entry):
            (site,) = read_sites([shared_data / "series" / entry["file"]], options)
            found = summary(site.states) if len(site.states) else {"records_with_hs": 0}
            for key, value in expected.items():
                close = pytest.approx(value, rel=2e-4) if isinstance(value, float) else value
                assert found.get(key) == close, (entry["file"], key)
            if main_point:
                assert (site.depth or 0) == pytest.approx(entry["depth_m"] or 0, rel=2e-4), entry["file"]

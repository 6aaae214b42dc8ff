import csv
import json

import pytest
import xarray as xr
from PySide6.QtGui import QImage

from tests.engine.region.synthetic import save, steady
from ui.launch import main


def test_screen_writes_what_the_design_promises(tmp_path, capsys, qapp):
    data = steady([[3.0, 2.0], [1.0, float("nan")]], [41.0, 40.0], [350.0, 351.0], te=10.0)
    grid, zones, out = save(data, tmp_path / "grid.nc"), tmp_path / "zones.geojson", tmp_path / "out"
    zones.write_text(json.dumps({"type": "Point", "coordinates": [-10.01, 41.0]}))
    out.mkdir()
    (out / "device_energy_mwh_rm3.png").touch()
    flags = ["--depth", "30", "--device", "pelamis", "--exclude", str(zones), "--buffer", "2000", "--json"]
    assert main(["screen", str(grid), "--out", str(out), *flags]) == 0
    result = json.loads(capsys.readouterr().out)

    maps = xr.load_dataset(out / "screen.nc")
    assert (maps["latitude"].values.tolist(), maps["longitude"].values.tolist()) == ([41, 40], [350, 351])
    assert maps["allowed"].values.tolist() == [[False, True], [True, False]]
    cell = maps.sel(latitude=41, longitude=351, device="pelamis")
    figures = [float(cell[name]) for name in ("mean_power_kw_m", "winter_power_kw_m", "cov")]
    assert figures == pytest.approx([23.3488, 23.3488, 0], abs=1e-4)
    assert maps["device_power_kw"].dims == ("device", "latitude", "longitude")

    with (out / "hot_spots.csv").open(encoding="utf-8-sig") as stream:
        best = next(csv.DictReader(stream))
    assert (best["rank"], best["latitude"], best["longitude"]) == ("1", "41", "-9")
    assert float(best["device_power_kw_pelamis"]) == pytest.approx(float(cell["device_power_kw"]))
    spot = json.loads((out / "hot_spots.geojson").read_text("utf-8"))["features"][0]
    assert (spot["geometry"]["coordinates"], spot["properties"]) == ([-9, 41], result["hot_spots"][0])
    assert QImage(str(out / "mean_power_kw_m.png")).width() == 1800
    assert "device_energy_mwh_rm3.png" in result["warnings"][-1]


@pytest.mark.parametrize(
    ("flags", "message"),
    [([], "no period"), (["--depth", "-5"], "above 0"), (["--exclude", "absent.shp"], "absent.shp")],
)
def test_bad_input_gives_one_message(tmp_path, capsys, flags, message):
    grid = save(steady(1.0, [40.0], [0.0])[["swh"]], tmp_path / "heights.nc")
    assert main(["screen", str(grid), "--out", str(tmp_path), *flags]) == 2
    assert message in capsys.readouterr().err

"""The self-test of the commands that lean on the most libraries."""

import io
import json
from collections.abc import Callable
from contextlib import redirect_stderr, redirect_stdout
from functools import partial
from pathlib import Path
from typing import Any

from ui.commands import run_command
from ui.self_test import samples
from ui.self_test.expectations import DEEP_WATER_KW_M, HS, expect, expect_near


def steps(folder: Path) -> dict[str, Callable[[], object]]:
    return {
        "carry waves to the shore": partial(_transfer, folder),
        "solve an oscillating water column": _owc,
        "screen a coast": partial(_screen, folder),
    }


def _run(name: str, *words: object) -> dict[str, Any]:
    with redirect_stdout(io.StringIO()) as printed, redirect_stderr(io.StringIO()) as said:
        status = run_command(name, [*map(str, words), "--json"])
    expect(status == 0, said.getvalue().strip())
    return json.loads(printed.getvalue())


def _transfer(folder: Path) -> None:
    """Over a deep, flat bed that is open to the sea, waves arrive as they set out."""
    waves, bed, points, out = (folder / name for name in ("mar.csv", "fundo.asc", "cais.csv", "à costa"))
    samples.write_csv(waves)
    samples.write_sea_bed(bed)
    points.write_text("name,x,y\nCais,501000,4402000\n")
    _run("transfer", waves, "--bathymetry", bed, "--positive", "down", "--points", points, "--out", out)
    expect_near("Hs at the point", _run("inspect", out / "Cais.csv")["mean_hs"], HS, 0.02)


def _owc() -> None:
    """At resonance, a chamber against a wall can take all of a wave's power."""
    result = _run("owc", "--depth", 8, "--length", 8, "--draught", 1, "--periods", 5.1689)
    expect_near("the best efficiency", result["best_efficiency"][0], 1.0, 0.01)


def _screen(folder: Path) -> None:
    import xarray as xr

    grid, zone, out = folder / "região.nc", folder / "proteção.shp", folder / "mapas"
    samples.write_netcdf(grid, "h5netcdf", gridded=True)
    samples.write_zone(zone)
    _run("screen", grid, "--out", out, "--exclude", zone, "--device", "pelamis")
    with xr.open_dataset(out / "screen.nc", engine="h5netcdf") as maps:
        expect_near("the mapped power", float(maps["mean_power_kw_m"].mean()), DEEP_WATER_KW_M)
        allowed = maps["allowed"].to_numpy().ravel()
    expect(not allowed[0] and allowed[1:].all(), "the zone should exclude the first cell, and no other")
    expect(any(out.rglob("*.png")), "no map was drawn")

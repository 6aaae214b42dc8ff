"""The built-in model against SWAN: accuracy on the reference sea beds, and speed on 40 years of records.

.venv/bin/python -m tests.benchmarks.nearshore [FOLDER...]

Each folder is laid out as those of ../shared/data/propagation, which are the default. With SWAN_EXE set,
SWAN is timed here, on the folder's eight cases; otherwise its recorded times are used.
"""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd

from tests.benchmarks.common import synthetic_site, write_csv

ROOT = Path(__file__).parents[2]
REFERENCE = ROOT.parent / "shared" / "data" / "propagation"
AREAN_CASES = 694


def transfer(offshore, folder, out, *more):
    """The processor time of the whole command, with any runs of SWAN. Windows does not report it."""
    files = ["--bathymetry", folder / "depth.asc", "--points", folder / "points.csv", "--out", out]
    before = os.times()
    command = [sys.executable, ROOT / "main.py", "transfer", offshore, *files, *more]
    subprocess.run(command, check=True, capture_output=True)
    after = os.times()
    return sum(after[2:4]) - sum(before[2:4]) or after.elapsed - before.elapsed


def errors(folder, out):
    swan = pd.read_csv(folder / "swan_results.csv").sort_values(["point", "case"])
    ours = pd.concat([pd.read_csv(out / f"{name}.csv") for name in swan.point.unique()])
    pairs = ((ours.hs.to_numpy(), swan.hs), (ours.net_power_kw_m.to_numpy(), swan.power_kw_per_m))
    hs, power = (np.sqrt(np.mean((mine - theirs) ** 2)) / theirs.mean() for mine, theirs in pairs)
    median = (pairs[1][0] / pairs[1][1] - 1).abs().median()
    return f"NRMSE {hs:.2%} in Hs and {power:.2%} in net power; median power error {median:.2%}"


def measure(folder, scratch):
    cases = pd.read_csv(folder / "cases.csv")[["hs", "tp", "direction"]]
    cases.insert(0, "time", pd.date_range("2000-01-01", periods=len(cases), freq="h"))
    cases.to_csv(scratch / "cases.csv", index=False)
    out = scratch / folder.name
    transfer(scratch / "cases.csv", folder, out)
    print(f"{folder.name}: {errors(folder, out)}", flush=True)
    if os.environ.get("SWAN_EXE"):
        swan = transfer(scratch / "cases.csv", folder, out, "--model", "swan", "--energy-share", "100") / len(
            cases
        )
        print(f"  SWAN through the driver: {errors(folder, out)}")
    elif (folder / "swan_runs.csv").exists():
        swan = pd.read_csv(folder / "swan_runs.csv").iloc[:, 1].mean()
    else:
        return
    ours = transfer(scratch / "forty.csv", folder, out)
    ratio = AREAN_CASES * swan / ours
    print(
        f"  40 years, file to files: {ours:.1f} s; SWAN: {swan:.1f} s a case; ratio {ratio:.0f}", flush=True
    )


def main():
    names = ("plane_beach", "island_headland", "santander")
    with tempfile.TemporaryDirectory() as scratch:
        write_csv(synthetic_site(), Path(scratch, "forty.csv"))
        for folder in [Path(name) for name in sys.argv[1:]] or [REFERENCE / name for name in names]:
            measure(folder, Path(scratch))


if __name__ == "__main__":
    main()

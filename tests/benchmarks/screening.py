"""Time and memory of screening a synthetic grid of 10,000 cells × 10 years, 3-hourly, against reading it.

    python tests/benchmarks/screening.py [--years 10] [--keep FOLDER]

The files take about 1.1 GB and are deleted afterwards, unless they are kept. Each measurement is a process
of its own, timed after its imports. Peak memory needs Linux or macOS.
"""

import argparse
import json
import resource
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import dask
import h5py
import numpy as np
import xarray as xr

sys.path.insert(0, str(Path(__file__).parents[2]))

from engine.devices.library import bundled_devices
from engine.project.project import Project
from engine.region.screening import screen

SIDE = 100
WAVES = {"swh": "m", "mwp": "s", "pp1d": "s"}


def write_year(path, year):
    """Packed and compressed as ERA5 is. Every cell is sea, with its own depth."""
    random = np.random.default_rng(year)
    times = np.arange(f"{year}-01-01", f"{year + 1}-01-01", np.timedelta64(3, "h"), dtype="datetime64[s]")
    shape = (len(times), SIDE, SIDE)
    storms = np.convolve(random.standard_normal(len(times)), np.ones(16) / 4, "same")
    offshore = np.exp(0.6 + 0.35 * np.cos(np.linspace(0, 2 * np.pi, len(times))) + 0.4 * storms)
    hs = (offshore[:, None, None] * np.linspace(1, 0.4, SIDE)).astype("f4") * (
        0.95 + 0.1 * random.random(shape, "f4")
    )
    te = 5 + 2.4 * np.sqrt(hs) + random.random(shape, "f4")
    dims = ("time", "latitude", "longitude")
    fields = zip(WAVES.items(), (hs, te, 1.15 * te), strict=True)
    data = xr.Dataset(
        {name: (dims, values, {"units": unit}) for (name, unit), values in fields},
        {"time": times, "latitude": np.linspace(45, 35.1, SIDE), "longitude": np.linspace(340, 349.9, SIDE)},
        {"title": "Synthetic hindcast"},
    )
    data["wmb"] = (dims[1:], np.geomspace(400, 8, SIDE) * np.ones((SIDE, 1)), {"units": "m"})
    packing = {"dtype": "i2", "scale_factor": 0.002, "_FillValue": -32767, "zlib": True, "complevel": 1}
    encoding = dict.fromkeys(WAVES, packing | {"shuffle": True, "chunksizes": (24, SIDE, SIDE)})
    data.to_netcdf(path, engine="h5netcdf", encoding=encoding)


def read_with_xarray(paths):
    for path in paths:
        with xr.open_dataset(path, engine="h5netcdf", chunks={"time": 240}) as data:
            dask.compute(
                *(data[name].data.map_blocks(lambda block: block[:1, :1, :1].copy()) for name in WAVES)
            )


def unpack_only(paths):
    for path in paths:
        with h5py.File(path) as file:
            for name in WAVES:
                for start in range(0, len(file[name]), 240):
                    file[name][start : start + 240]


WORK = {
    "read (xarray, Dask threads)": read_with_xarray,
    "decompress only (h5py)": unpack_only,
    "screen, kW matrices": lambda paths: screen(
        paths, Project(devices=tuple(device for device in bundled_devices() if device.unit == "kW"))
    ),
    "screen, whole library": lambda paths: screen(paths, Project(devices=bundled_devices())),
}


def measure_here(name, paths):
    wall, processor = time.perf_counter(), time.process_time()
    WORK[name](paths)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)
    print(json.dumps([time.perf_counter() - wall, time.process_time() - processor, peak]))


def in_own_process(*words):
    """A child inherits its parent's peak memory, so the parent does no work."""
    command = [sys.executable, __file__, *map(str, words)]
    return subprocess.run(command, stdout=subprocess.PIPE, text=True, check=True).stdout


def compare(folder, years):
    paths = [folder / f"{2001 + number}.nc" for number in range(years)]
    for path in paths:
        if not path.exists():
            in_own_process("--write", path)
    print(f"{'work':30}{'years':>6}{'wall s':>9}{'CPU s':>9}{'peak MB':>9}{'× read':>9}")
    for count in sorted({max(years // 10, 1), years}):
        results = {name: json.loads(in_own_process("--measure", name, *paths[:count])) for name in WORK}
        reading = results[next(iter(WORK))][0]
        for name, (wall, processor, peak) in results.items():
            print(
                f"{name:30}{count:6}{wall:9.1f}{processor:9.1f}{peak:9.0f}{wall / reading:9.2f}", flush=True
            )
    return all(wall <= 4 * reading and peak < 1500 for wall, _, peak in results.values())


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--years", type=int, default=10)
    parser.add_argument("--keep", type=Path, metavar="FOLDER", help="an existing folder to keep the files in")
    parser.add_argument("--measure", nargs="+", help=argparse.SUPPRESS)
    parser.add_argument("--write", type=Path, help=argparse.SUPPRESS)
    arguments = parser.parse_args()
    if arguments.write:
        return write_year(arguments.write, int(arguments.write.stem))
    if arguments.measure:
        return measure_here(arguments.measure[0], [Path(path) for path in arguments.measure[1:]])
    with tempfile.TemporaryDirectory() as scratch:
        return None if compare(arguments.keep or Path(scratch), arguments.years) else "A target was missed."


if __name__ == "__main__":
    sys.exit(main())

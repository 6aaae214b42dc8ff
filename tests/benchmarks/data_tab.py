"""Times the Data tab's charts of 350,000 synthetic records against a month's, and a point from a large grid.

Run from the checkout: python -m tests.benchmarks.data_tab
"""

import tempfile
import time
from pathlib import Path

import numpy as np
import xarray as xr

from engine.project.project import Settings
from engine.project.site import Site
from engine.readers import ImportOptions, read_sites
from engine.resource.suspects import find_suspects
from engine.waves.states import SeaStates
from ui.application import application
from ui.tabs.data.figures import PERIODS, height_chart, lower_chart
from widgets.charts.view import ChartView

RANDOM = np.random.default_rng(0)


def milliseconds(work, repeats=1):
    times = []
    for _ in range(repeats):
        start = time.process_time()
        work()
        times.append(time.process_time() - start)
    return 1000 * min(times)


def synthetic_site(count):
    hs = 2 + np.sin(np.arange(count) / 30) + RANDOM.uniform(0, 0.3, count)
    fields = {"hs": hs, "te": 6 + hs, "tp": 8 + hs, "direction": RANDOM.normal(290, 30, count) % 360}
    return Site("Synthetic", SeaStates((3600 * np.arange(count)).astype("datetime64[s]"), fields))


def frame(chart):
    view = ChartView()
    view.resize(860, 240)
    view.show_chart(chart)
    return milliseconds(lambda: (view.zoom_to(None), view.grab()), 5)


def charts():
    long, short = synthetic_site(350_000), synthetic_site(720)
    print(f"suspects: {milliseconds(lambda: find_suspects(long.states)):.0f} ms")
    for shown in ("hs", PERIODS, "direction"):
        slow, quick = (
            frame(height_chart(site) if shown == "hs" else lower_chart(site, Settings(), shown))
            for site in (long, short)
        )
        print(f"{shown}: {slow:.0f} ms a frame, {slow / quick:.1f} times a month's")


def grid_point(path):
    hs = RANDOM.uniform(1, 3, (8760, 40, 40)).astype(np.float32)
    hours = ("time", np.arange(8760), {"units": "hours since 2020-01-01"})
    grid = xr.Dataset(
        {"swh": (("time", "lat", "lon"), hs)}, {"time": hours, "lat": range(40), "lon": range(40)}
    )
    grid.to_netcdf(path, engine="h5netcdf", encoding={"swh": {"zlib": True, "chunksizes": (2190, 10, 10)}})
    point = milliseconds(lambda: read_sites([path], ImportOptions(points=("20,20",))), 2)
    whole = milliseconds(lambda: xr.load_dataset(path, engine="h5netcdf"))
    print(f"one of 1,600 cells: {point:.0f} ms, {point / whole:.2f} of loading the grid")


if __name__ == "__main__":
    running = application(windowless=True)
    charts()
    with tempfile.TemporaryDirectory() as folder:
        grid_point(Path(folder) / "grid.nc")

"""What the benchmarks share: a long synthetic record, and timing."""

import statistics
import time

import numpy as np

from engine import Breakwater, Site, bundled_devices
from engine.project.example import example_project
from engine.project.site import Source
from engine.waves.states import SeaStates

FORTY_YEARS = 350_400  # hourly records
DEPTH = 30.0


def synthetic_site(records=FORTY_YEARS, seed=0, start="1981-01-01"):
    """The example's offshore climate, repeated and jittered, to the centimetre and hundredth of a second."""
    random, offshore = np.random.default_rng(seed), example_project().sites[0].states.fields
    fields = {
        name: np.round(np.resize(np.repeat(values, 3), records) * random.normal(1, 0.02, records), 2) % 360
        for name, values in offshore.items()
    }
    hours = np.datetime64(start, "s") + np.arange(records) * np.timedelta64(3600, "s")
    source = Source(synthetic=True)
    return Site(f"Synthetic {seed}", SeaStates(hours, fields), source, DEPTH, breakwater=Breakwater(285))


def published_devices():
    return [device for device in bundled_devices() if device.unit == "kW"]


def write_csv(site, path):
    import pandas as pd

    pd.DataFrame({"time": site.states.time, **site.states.fields}).to_csv(path, index=False)


def seconds(work, runs=7):
    """The median time of `work(run)`."""
    times = []
    for run in range(runs):
        start = time.perf_counter()
        work(run)
        times.append(time.perf_counter() - start)
    return statistics.median(times)


def report(what, ours, theirs, yardstick):
    print(f"{what}: {ours * 1000:,.1f} ms; {yardstick}: {theirs * 1000:,.1f} ms; ratio {ours / theirs:.3g}")

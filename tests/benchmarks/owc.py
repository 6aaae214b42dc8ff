"""One keystroke in an oscillating water column's form, to three full matrices and to their charts.

.venv/bin/python -m tests.benchmarks.owc
"""

import itertools
import statistics
import time
from dataclasses import replace

import numpy as np

from engine.devices.library import find_device
from engine.devices.owc.design import redesigned
from engine.devices.owc.family import compare_dampings
from engine.progress import silent
from engine.project.project import Settings
from engine.project.site import Site
from engine.waves.states import SeaStates
from ui.tabs.owc.chamber_charts import chamber_figures

RECORDS = 350_400
RUNS = 15


def seconds(work):
    """The median processor time, after one run that fills the caches and imports."""
    work()
    times = []
    for _ in range(RUNS):
        start = time.process_time()
        work()
        times.append(time.process_time() - start)
    return statistics.median(times)


def main():
    random = np.random.default_rng(8)
    fields = {"hs": random.gamma(4, 0.5, RECORDS), "te": random.uniform(5, 14, RECORDS)}
    hours = np.datetime64("1980-01-01", "s") + np.arange(RECORDS) * np.timedelta64(3600, "s")
    site, settings = Site("Synthetic", SeaStates(hours, fields), depth=12.0), Settings()
    owc, keys = find_device("owc"), itertools.count()
    cells = random.integers(400, size=RECORDS)

    def typed(**steps):
        key = next(keys)  # never the same twice, so that no cache answers
        sizes = {name: getattr(owc.chamber, name) + step * key for name, step in steps.items()}
        return redesigned(owc, replace(owc.chamber, **sizes), [80 + 0.01 * key, 130, 160], settings.density)

    works = {
        "numpy.bincount of the series": lambda: np.bincount(cells, fields["hs"]),
        "a damping, to three matrices": typed,
        "the air height, to three matrices": lambda: typed(air_height=0.001),
        "the draught, to three matrices": lambda: typed(draught=0.001),
        "the draught, to three yields by month": lambda: compare_dampings(
            site, typed(draught=0.001), settings
        ),
        "the draught, to the Chamber page's charts": lambda: chamber_figures(
            site, typed(draught=0.001), settings, silent
        ),
    }
    times = {name: seconds(work) for name, work in works.items()}
    unit = next(iter(times.values()))
    print(f"{RECORDS:,} records; matrices of {owc.matrix.values.shape[0]} × {owc.matrix.values.shape[1]}")
    for name, taken in times.items():
        print(f"{name:<44}{1000 * taken:7.1f} ms {taken / unit:7.1f} ×")


if __name__ == "__main__":
    main()

"""One cell edit to a new ranking at 350,400 synthetic records. Run: python -m tests.benchmarks.matrix_edit"""

import statistics
import time

import numpy as np

from engine.assessment import assess
from engine.devices.editing import with_matrix
from engine.devices.library import bundled_devices
from engine.devices.ranking import rank
from engine.project.project import Project, Settings
from engine.project.site import Site
from engine.resource.settings import Breakwater
from engine.waves.states import SeaStates

RECORDS = 350_400


def synthetic_site():
    random = np.random.default_rng(1)
    times = np.datetime64("2001-01-01", "s") + 1800 * np.arange(RECORDS)
    fields = {
        "hs": random.lognormal(0.6, 0.45, RECORDS),
        "te": random.uniform(5, 15, RECORDS),
        "direction": random.normal(290, 25, RECORDS) % 360,
    }
    return Site("Synthetic", SeaStates(times, fields), depth=30.0, breakwater=Breakwater(facing=280))


def milliseconds_to_rank(site, project):
    start = time.perf_counter()
    rank(assess(site, project.devices, project.settings).yields)
    return 1000 * (time.perf_counter() - start)


def main():
    for lookup in ("cell", "bilinear"):
        site, project = synthetic_site(), Project(devices=bundled_devices(), settings=Settings(lookup=lookup))
        whole = milliseconds_to_rank(site, project)
        print(f"{lookup} look-up: the first ranking of {len(project.devices)} devices takes {whole:.0f} ms")
        for device in project.devices:
            matrix, times = device.matrix, []
            for step in range(11):
                values = matrix.values.copy()
                values[3, 6] += 0.01 * step
                project = project.with_device(with_matrix(device, matrix.hs, matrix.period, values))
                times.append(milliseconds_to_rank(site, project))
            later = statistics.median(times[1:])
            print(f"  {device.id:12} first {times[0]:5.1f} ms, later {later:5.1f} ms, 1/{whole / later:.0f}")


if __name__ == "__main__":
    main()

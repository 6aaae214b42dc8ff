"""A whole command, one step of a drag, and one cell edit, on 40 years of hourly records.

python -m tests.benchmarks.interaction
"""

import subprocess
import sys
import tempfile
from dataclasses import replace
from pathlib import Path

import numpy as np

from engine import Breakwater, Settings, assess, bundled_devices
from engine.devices.editing import with_matrix
from engine.devices.ranking import ranking_table
from tests.benchmarks.common import report, seconds, synthetic_site, write_csv
from ui.tabs.breakwater.figures import breakwater_figures

MAIN = Path(__file__).parents[2] / "main.py"


def whole_process(site):
    def process(*words):
        return seconds(lambda _: subprocess.run([sys.executable, *words], check=True, capture_output=True), 5)

    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "synthetic.csv"
        write_csv(site, path)
        ours = process(MAIN, "assess", path, "--depth=30", "--facing=285", "--json")
        reading = process("-c", "import sys, pandas; pandas.read_csv(sys.argv[1])", path)
    report("assess --json (target: 3)", ours, reading, "pandas.read_csv")


def steps(site):
    settings, devices = Settings(), list(bundled_devices())
    cells, hs = (site.states.fields["te"] * 10).astype(np.intp), site.states.fields["hs"]

    def drag(wall):
        turned = replace(site, breakwater=wall)
        assess(turned, (), settings).exposure.exploitable.energy()
        breakwater_figures(turned, settings)

    def edit(run, settings):
        matrix = devices[number].matrix
        values = matrix.values.copy()
        values[3, 5] = run / 100
        devices[number] = with_matrix(devices[number], matrix.hs, matrix.period, values)
        ranking_table(assess(site, devices, settings).yields)

    number = [device.id for device in devices].index("pelamis")
    for what, step in {
        "turning the wall": lambda run: drag(Breakwater(250 + run)),
        "dragging the threshold": lambda run: drag(Breakwater(285, threshold_factor=3 + run / 20)),
        "editing a cell": lambda run: edit(run, settings),
        "editing a cell, bilinear": lambda run: edit(run, Settings(lookup="bilinear")),
    }.items():
        bincount = seconds(lambda _: np.bincount(cells, hs), 41)
        report(f"{what} (target: 20)", seconds(step, 41), bincount, "numpy.bincount")


if __name__ == "__main__":
    site = synthetic_site()
    steps(site)
    whole_process(site)

"""Time and memory as the data grows tenfold: in records, and in sites. Linux and macOS.

python -m tests.benchmarks.growth
"""

import os
import subprocess
import sys
import tempfile
import time
from dataclasses import replace
from pathlib import Path

from engine import Project, save_project
from tests.benchmarks.common import FORTY_YEARS, published_devices, synthetic_site, write_csv

MAIN = Path(__file__).parents[2] / "main.py"
SIZES = {
    "350,400 records": "1.csv",
    "3,504,000 records": "10.csv",
    "5 sites × 30 devices": "5.wyp",
    "50 sites × 30 devices": "50.wyp",
}


def make_files(folder):
    for times in (1, 10):
        write_csv(synthetic_site(times * FORTY_YEARS, start="1800-01-01"), folder / f"{times}.csv")
    originals = published_devices()
    devices = tuple(replace(originals[n % 8], id=f"d{n}", scale=1 - n / 100) for n in range(30))
    sites = tuple(synthetic_site(seed=seed) for seed in range(50))
    for count in (5, 50):
        save_project(Project(sites[:count], devices), folder / f"{count}.wyp", results=False)


def assess_in_a_process(path):
    start = time.perf_counter()
    command = [sys.executable, MAIN, "assess", path, "--depth=30", "--facing=285", "--json"]
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    assert status == 0
    return time.perf_counter() - start, usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)


if __name__ == "__main__" and sys.argv[1:]:
    make_files(Path(sys.argv[1]))
elif __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        # In a process of its own, since a child starts with its parent's peak memory.
        subprocess.run([sys.executable, "-m", __spec__.name, folder], check=True)
        for what, name in SIZES.items():
            print("{}: {:.1f} s, {:,.0f} MB".format(what, *assess_in_a_process(Path(folder) / name)))

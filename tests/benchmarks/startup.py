"""Time to the first painted window, against a bare PySide6 + pyqtgraph window frozen the same way.

On Linux, after `python installer/build.py`:  .venv/bin/python -m tests.benchmarks.startup
"""

import os
import statistics
import subprocess
import tempfile
import time
from pathlib import Path

import numpy as np

from installer.freeze import freeze, work_folder

RUNS = 15
BARE = """
import pyqtgraph
application = pyqtgraph.mkQApp()
window = pyqtgraph.PlotWidget(background="w")
window.resize(1280, 720)
window.show()
application.exec()
"""


def seconds_to_window(program, display, screen):
    def wait_until(painted):
        # The empty screen is black, so every byte of its picture is nought.
        while (np.count_nonzero(screen) > screen.size / 4) != painted:
            if time.perf_counter() > start + 60:
                raise TimeoutError(program)
            time.sleep(0.005)

    with tempfile.TemporaryDirectory() as home:
        start = time.perf_counter()
        process = subprocess.Popen([program], env={**os.environ, "DISPLAY": display, "WAVEYIELD_HOME": home})
        try:
            wait_until(painted=True)
            return time.perf_counter() - start
        finally:
            process.kill()
            process.wait()
            wait_until(painted=False)


def main(scratch):
    (scratch / "bare.py").write_text(BARE)
    freeze(scratch / "bare.py", scratch / "bare")
    programs = {"bare": scratch / "bare", "WaveYield": work_folder()}
    options = ["-displayfd", "1", "-noreset", "-br", "-screen", "0", "1280x720x24", "-fbdir", scratch]
    with subprocess.Popen(["Xvfb", *options], stdout=subprocess.PIPE, text=True) as server:
        try:
            display = f":{server.stdout.readline().strip()}"
            screen = np.memmap(scratch / "Xvfb_screen0", mode="r")[::997]
            times = {name: [] for name in programs}
            for _ in range(RUNS):
                for name, folder in programs.items():
                    times[name].append(seconds_to_window(folder / "WaveYield/waveyield", display, screen))
        finally:
            server.terminate()
    for name, seconds in times.items():
        print(f"{name}: median {statistics.median(seconds):.2f} s, {min(seconds):.2f} to {max(seconds):.2f}")
    ratio = statistics.median(ours / bare for bare, ours in zip(*times.values(), strict=True))
    print(f"Median ratio of {RUNS} alternating runs: {ratio:.2f} (the limit is 1.5)")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        main(Path(folder))

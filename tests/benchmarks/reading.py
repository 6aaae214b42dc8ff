"""Reading a large CSV file against `pandas.read_csv` alone: python tests/benchmarks/reading.py [RECORDS]"""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

ROOT = Path(__file__).parents[2]
WRITE = """
import sys, numpy as np, pandas as pd
records, random = int(sys.argv[2]), np.random.default_rng(1)
pd.DataFrame({
    "time": pd.date_range("2000-01-01", periods=records, freq="30min").strftime(sys.argv[3]),
    "hs": random.gamma(4, 0.5, records).round(2),
    "te": random.uniform(7, 12, records).round(2),
    "tp": random.uniform(9, 15, records).round(2),
    "direction": random.uniform(0, 360, records).round(1),
}).to_csv(sys.argv[1], index=False)
"""


def cost(*words):
    """The best of three runs: seconds, seconds of processor, and peak megabytes (on Linux)."""
    runs = []
    for _ in range(3):
        start = time.perf_counter()
        process = subprocess.Popen(
            [sys.executable, *words], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL
        )
        _, status, usage = os.wait4(process.pid, 0)
        assert status == 0
        runs.append((time.perf_counter() - start, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024))
    return [min(values) for values in zip(*runs, strict=True)]


def main(records="350400"):
    with tempfile.TemporaryDirectory() as folder:
        path = str(Path(folder) / "waves.csv")
        for dates in ("%Y-%m-%dT%H:%M:%S", "%d/%m/%Y %H:%M"):
            subprocess.run([sys.executable, "-c", WRITE, path, records, dates], check=True)
            base = cost("-c", "import sys, pandas; pandas.read_csv(sys.argv[1])", path)
            own = cost(str(ROOT / "main.py"), "inspect", path, "--json")
            print(
                f"{dates}: {own[0] / base[0]:.2f} × the time, {own[1] / base[1]:.2f} × the processor time "
                f"({own[1]:.2f} s); {own[2]:.0f} MB against {base[2]:.0f} MB"
            )


if __name__ == "__main__":
    main(*sys.argv[1:])

"""Running a plan's decks on all cores. Finished runs are kept, so a second call carries on."""

import os
import shutil
import subprocess
import sys
import time
from collections import deque
from pathlib import Path

from engine.errors import InputError
from engine.files import explain
from engine.machine import usable_cores
from engine.nearshore.swan.decks import OUTPUTS, Deck, Plan
from engine.nearshore.swan.outputs import judge
from engine.progress import Progress, silent

_POLL_SECONDS = 0.04
_QUIET_MINUTES = 2  # without a run ending, before the progress says so


def find_swan(given: str = "") -> Path:
    """The program named, or else by SWAN_EXE, or else swan.exe on the search path."""
    name = given or os.environ.get("SWAN_EXE") or "swan.exe"
    path = Path(name).expanduser()
    found = shutil.which(str(path.absolute() if given and path.is_file() else path))
    if found is None:
        raise InputError(
            f"SWAN was not found: {name} is missing, or is not a program. SWAN does not come with WaveYield: "
            "give the path of your swan.exe, or use the built-in model."
        )
    return Path(found).absolute()


def run_plan(
    plan: Plan, folder: Path, swan: Path, progress: Progress = silent, workers: int | None = None
) -> None:
    """The decks must have been written. The first failure stops the rest, which would fail likewise."""
    waiting: deque[tuple[Deck, ...]] = deque()
    for decks in plan.decks:
        progress(0.0, "Looking for finished runs")
        unfinished = [number for number, deck in enumerate(decks) if judge(folder / deck.folder, deck).fault]
        if unfinished:
            waiting.append(decks[unfinished[0] :])
    running: dict[subprocess.Popen[bytes], tuple[Deck, ...]] = {}
    total, last_finish = len(plan.decks), time.monotonic()
    try:
        while waiting or running:
            done = total - len(waiting) - len(running)
            minutes = int(time.monotonic() - last_finish) // 60
            stalled = f", none in the last {minutes} min" * (minutes >= _QUIET_MINUTES)
            progress(done / total, f"Running SWAN: {done:,} of {total:,} cases done{stalled}")
            while waiting and len(running) < (workers or usable_cores()):
                decks = waiting.popleft()
                running[_start(swan, folder / decks[0].folder)] = decks
            time.sleep(_POLL_SECONDS)
            for process in [process for process in running if process.poll() is not None]:
                deck, *rest = running.pop(process)
                last_finish = time.monotonic()
                _check(folder / deck.folder, deck, process.returncode)
                if rest:
                    waiting.appendleft(tuple(rest))
    finally:
        for process in running:
            process.kill()
            process.wait()


def _start(swan: Path, folder: Path) -> "subprocess.Popen[bytes]":
    environment = {**os.environ, "OMP_NUM_THREADS": "1"}
    if getattr(sys, "frozen", False):  # the bundle's own Fortran library is not the one SWAN was built with
        environment["LD_LIBRARY_PATH"] = os.environ.get("LD_LIBRARY_PATH_ORIG", "")
    try:
        for name in OUTPUTS:
            (folder / name).unlink(missing_ok=True)
        return subprocess.Popen(
            [swan],
            cwd=folder,
            env=environment,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        )
    except OSError as error:
        raise InputError(f"Could not start {swan} in {folder}: {explain(error)}.") from error


def _check(folder: Path, deck: Deck, status: int) -> None:
    fault = judge(folder, deck).fault
    if not (folder / "PRINT").exists() and not (folder / "Errfile").exists():
        ended = f"ended with status {status} and " * bool(status)
        raise InputError(
            f"The run in {folder} failed: the program {ended}wrote no PRINT file. "
            "Check that it is swan.exe itself, not swanrun, and that it starts in that folder."
        )
    if status:
        (folder / "norm_end").unlink(missing_ok=True)
        fault = f"the program ended with status {status}" + f", and {fault}" * bool(fault)
    if fault:
        raise InputError(
            f"The run in {folder} failed: {fault}. Its PRINT file may say more. "
            "Finished cases are kept, and are not run again."
        )

"""`waveyield --self-test`: does this installation work? It touches none of the user's files or settings."""

import os
import tempfile
import traceback
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

from engine.version import VERSION
from ui.application import application, has_display
from ui.self_test import commands
from ui.self_test.expectations import FailedCheck
from ui.self_test.session import Session


def run_self_test() -> int:
    """Prints a line for each step, and returns the exit status."""
    screen = application(windowless=not has_display()).platformName()
    with _own_folder() as folder:
        print(f"WaveYield {VERSION} on {screen}, with synthetic files in {folder}", flush=True)
        with Session(folder) as session:
            # Each of the window's steps builds on the last, so the first failure ends them.
            passed = [all(_attempt(name, step) for name, step in session.steps().items())]
        passed += [_attempt(name, step) for name, step in commands.steps(folder).items()]
    print("The self-test passed." if all(passed) else "The self-test FAILED.")
    return 0 if all(passed) else 1


def _attempt(name: str, step: Callable[[], object]) -> bool:
    try:
        step()
    except Exception as error:
        reason = error if isinstance(error, FailedCheck) else traceback.format_exc()
        print(f"  FAILED  {name}: {reason}", flush=True)
        return False
    print(f"  ok      {name}", flush=True)
    return True


@contextmanager
def _own_folder() -> Iterator[Path]:
    """Spaces, accents and a letter outside Windows' western code page: where C libraries stumble."""
    before = os.environ.pop("WAVEYIELD_HOME", None)
    with tempfile.TemporaryDirectory(prefix="Ação à Łeba ", ignore_cleanup_errors=True) as folder:
        os.environ["WAVEYIELD_HOME"] = str(Path(folder) / "settings")
        try:
            yield Path(folder)
        finally:
            del os.environ["WAVEYIELD_HOME"]
            if before is not None:
                os.environ["WAVEYIELD_HOME"] = before

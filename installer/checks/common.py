"""What every check asks of an installed program."""

import json
import locale
import os
import subprocess
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import IO

from engine.version import VERSION

Command = Sequence[str | Path]
_LONGEST_RUN_S = 900


def expect(condition: object, claim: str) -> None:
    if not condition:
        raise SystemExit(f"FAILED: {claim}")
    print(f"ok: {claim}", flush=True)


@contextmanager
def scratch_folder() -> Iterator[Path]:
    with tempfile.TemporaryDirectory(prefix="Praia da Nazaré ", ignore_cleanup_errors=True) as folder:
        yield Path(folder)


def run(command: Command, folder: Path) -> str:
    """Run in `folder` with nothing of this Python in the environment, and return what was printed."""
    ours = ("PYTHON", "QT_", "VIRTUAL_ENV", "LD_LIBRARY_PATH")
    environment = {name: value for name, value in os.environ.items() if not name.startswith(ours)}
    environment["WAVEYIELD_HOME"] = str(folder / "settings")
    # Files, since a pipe would be held open by any service that the command starts.
    with tempfile.TemporaryFile() as output, tempfile.TemporaryFile() as errors:
        status = subprocess.run(
            command,
            cwd=folder,
            env=environment,
            input=b"",
            stdout=output,
            stderr=errors,
            timeout=_LONGEST_RUN_S,
        ).returncode
        if status:
            raise SystemExit(f"{_text(output)}{_text(errors)}FAILED with status {status}: {command}")
        return _text(output)


def _text(file: IO[bytes]) -> str:
    file.seek(0)
    return file.read().decode(locale.getencoding(), "replace").replace("\r\n", "\n")


def exercise(program: Command, folder: Path, on_screen: Command = ()) -> None:
    """The commands as they are, then the self-test, through `on_screen` if it needs a display made."""
    expect(run([*program, "--version"], folder).strip() == f"WaveYield {VERSION}", f"it is version {VERSION}")
    assess = ["assess", "--example", "--json", "--save", "example.wyp", "--out", "report", "--overwrite"]
    sites = json.loads(run([*program, *assess], folder))["sites"]
    expect(len(sites) == 3 and any((folder / "report").rglob("*.png")), "it assesses and draws the example")
    report = run([*(on_screen or program), "--self-test"], folder)
    print(report, end="")
    expect("The self-test passed" in report, "its self-test passes")

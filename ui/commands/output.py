"""What a command prints: tables or JSON on standard output, progress and warnings on standard error."""

import json
import math
import sys
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from engine.report.table import Table, figure


@dataclass(frozen=True)
class Output:
    data: Mapping[str, Any]  # for --json
    readable: Sequence[Table | str]
    warnings: Sequence[str] = ()


def say(message: str) -> None:
    print(message, file=sys.stderr, flush=True)


class ConsoleProgress:
    """A progress callable that prints a line for each tenth of the work."""

    def __init__(self) -> None:
        self._tenth = -1

    def __call__(self, fraction: float, message: str) -> None:
        if (tenth := int(fraction * 10)) != self._tenth:
            self._tenth = tenth
            say(f"{fraction:4.0%} {message}")


def show(output: Output, as_json: bool) -> None:
    for warning in output.warnings:
        say(f"Note: {warning}")
    if as_json:
        print(json.dumps(_plain(output.data), indent=1, allow_nan=False))
    else:
        print("\n\n".join(item if isinstance(item, str) else _aligned(item) for item in output.readable))


def _plain(value: Any) -> Any:
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, Mapping):
        return {str(key): _plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value


def _aligned(table: Table) -> str:
    lines = [list(table.columns), *([figure(cell) for cell in row] for row in table.rows)]
    for column in range(len(table.columns)):
        width = max(len(line[column]) for line in lines)
        is_text = table.text_columns[column]
        for line in lines:
            line[column] = line[column].ljust(width) if is_text else line[column].rjust(width)
    return "\n".join([table.title, *("  " + "  ".join(line).rstrip() for line in lines)])

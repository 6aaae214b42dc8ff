"""The choices made for a file, kept for the next one that has the same header."""

import hashlib
import json
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from engine.errors import InputError
from engine.files import make_folder, replacing, user_folder
from engine.readers.options import CONVENTIONS, DATE_ORDERS, ImportOptions, Preview

_MOST_HEADERS = 200


@dataclass(frozen=True)
class Remembered:
    options: ImportOptions
    accepted: frozenset[str]  # the guesses that the user saw and let stand


def recall(preview: Preview | None) -> Remembered | None:
    entry = _entries().get(_signature(preview)) if preview else None
    if not (isinstance(entry, list) and entry and all(isinstance(text, str) for text in entry)):
        return None
    return Remembered(ImportOptions.from_json(entry[0]), frozenset(entry[1:]))


def remember(preview: Preview, choices: Remembered | None) -> None:
    """With None, forget. What belongs to one file, such as its point, is not kept."""
    entries = _entries()
    entries.pop(_signature(preview), None)
    if choices:
        options = replace(choices.options, points=(), sheet="", keep_flagged=False, files={})
        entries[_signature(preview)] = [options.to_json(), *sorted(choices.accepted)]
    with suppress(InputError):  # a read-only home must not stop an import
        make_folder(user_folder())
        with replacing(_path()) as scratch:
            scratch.write_text(json.dumps(dict(list(entries.items())[-_MOST_HEADERS:])), "utf-8")


def in_words(options: ImportOptions) -> str:
    choices = [
        *(f"{name} as {role}" for name, role in options.columns.items()),
        *(f"{quantity} in {unit}" for quantity, unit in options.units.items()),
        options.period and f"the period as {options.period}",
        options.date_order and f"dates {DATE_ORDERS.get(options.date_order)}",
        options.time_zone and f"times in {options.time_zone}",
        options.convention and f"directions {CONVENTIONS.get(options.convention)}",
        *(f"{marker:g} as missing" for marker in options.missing),
        options.decimal and f'"{options.decimal}" as the decimal mark',
    ]
    return "; ".join(filter(None, choices))


def _path() -> Path:
    return user_folder() / "imports.json"


def _signature(preview: Preview) -> str:
    return hashlib.sha256("\n".join(preview.names).encode(errors="replace")).hexdigest()[:24]


def _entries() -> dict[str, Any]:
    try:
        return dict(json.loads(_path().read_text("utf-8")))
    except (OSError, ValueError, TypeError):
        return {}

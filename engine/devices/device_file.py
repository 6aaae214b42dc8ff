"""The device file (.wyd): TOML that holds a device whole. Its keys are the fields of `Device`."""

import json
import re
import tomllib
import types
import typing
from dataclasses import MISSING, fields, is_dataclass
from pathlib import Path
from typing import Any, Literal

import numpy as np

from engine.arrays import Floats
from engine.devices.device import Device, Matrix
from engine.errors import InputError
from engine.files import explain, replacing

SUFFIX = ".wyd"
FORMAT, VERSION = "WaveYield device", 1
_LARGEST_BYTES = 8_000_000
_HEADING = "# Heights and lengths in m, periods in s, rating in kW. Rows are Hs; nan is an untested cell."


def write_device(path: Path, device: Device) -> None:
    lines = [_HEADING, f"format = {_literal(FORMAT)}", f"version = {VERSION}", *_assignments(device)]
    if not device.baseline:
        lines.append("baseline = []")
    for name, part in (("costs", device.costs), ("chamber", device.chamber)):
        if part is not None:
            lines += ["", f"[{name}]", *_assignments(part)]
    baseline = () if same_matrices(device.baseline, device.matrices) else device.baseline
    for name, family in (("matrices", device.matrices), ("baseline", baseline)):
        for matrix in family:
            lines += ["", f"[[{name}]]", *_assignments(matrix)]
    with replacing(path) as scratch:
        scratch.write_text("\n".join(lines) + "\n", encoding="utf-8", errors="replace", newline="\n")


def same_matrices(first: tuple[Matrix, ...], second: tuple[Matrix, ...]) -> bool:
    return len(first) == len(second) and all(
        one.damping == other.damping
        and np.array_equal(one.hs, other.hs)
        and np.array_equal(one.period, other.period)
        and np.array_equal(one.values, other.values, equal_nan=True)
        for one, other in zip(first, second, strict=True)
    )


def _assignments(item: Any) -> list[str]:
    """A line for each plain field that is not at its default."""
    lines = []
    for each in fields(item):
        value = getattr(item, each.name)
        if value is None or isinstance(value, tuple) or is_dataclass(value):
            continue
        if isinstance(value, np.ndarray) or value != each.default:
            lines.append(f"{each.name} = {_literal(value)}")
    return lines


def _literal(value: Any) -> str:
    if isinstance(value, str | bool):
        return json.dumps(value, ensure_ascii=False).replace("\x7f", "\\u007f")
    if not isinstance(value, np.ndarray):
        return repr(float(value)).removesuffix(".0")
    if value.ndim == 1:
        return f"[{', '.join(map(_literal, value))}]"
    return "[\n" + "".join(f"  {_literal(row)},\n" for row in value) + "]"


def read_device(path: Path) -> Device:
    try:
        return _device(tomllib.loads(_text(path)))
    except OSError as error:
        raise InputError(f"Could not read {path}: {explain(error)}.") from error
    except (tomllib.TOMLDecodeError, RecursionError) as error:
        raise InputError(
            f"{path.name} is damaged or is not a device file: {error}. Mend that line, or export it again."
        ) from error
    except InputError as error:
        raise InputError(f"{path.name}: {error}") from None


def _text(path: Path) -> str:
    """The file's text, however an editor has saved it since."""
    with path.open("rb") as stream:
        content = stream.read(_LARGEST_BYTES + 1)
    if len(content) > _LARGEST_BYTES:
        raise InputError(f"a device file is at most {_LARGEST_BYTES // 10**6} MB. Is this one?")
    try:
        text = content.decode("utf-16" if content[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig")
    except UnicodeDecodeError:
        text = content.decode("cp1252", errors="replace")
    return re.sub(r"\r\n?", "\n", text)


def _device(table: dict[str, Any]) -> Device:
    version = table.pop("version", None)
    if table.pop("format", None) != FORMAT or not isinstance(version, int):
        raise InputError("this is not a WaveYield device file. To import a table, save it as .csv or .xlsx.")
    if version > VERSION:
        raise InputError(f"it is in device format {version}, and needs a newer WaveYield.")
    return _build(Device, {"baseline": table.get("matrices"), **table}, "the device")


def _build(kind: Any, table: Any, place: str) -> Any:
    if not isinstance(table, dict):
        raise InputError(f"{place} must be a table of keys and values.")
    hints = typing.get_type_hints(kind)
    if unknown := sorted(table.keys() - hints.keys()):
        raise InputError(f"{place} has an unknown key, “{unknown[0]}”. Its keys are {', '.join(hints)}.")
    for each in fields(kind):
        if each.default is MISSING and each.name not in table:
            raise InputError(f"{place} needs “{each.name}”.")
    return kind(**{key: _convert(hint, table[key], key) for key, hint in hints.items() if key in table})


def _convert(hint: Any, value: Any, key: str) -> Any:
    origin, choices = typing.get_origin(hint), typing.get_args(hint)
    if hint == Floats:
        return _array(value, key)
    if origin in (types.UnionType, typing.Union):
        return _convert(choices[0], value, key)
    if origin is tuple:
        listed = value if isinstance(value, list) else [value]
        return tuple(_convert(choices[0], each, key) for each in listed)
    if origin is Literal:
        if value not in choices:
            raise InputError(f"“{key}” must be one of {', '.join(choices)}.")
        return value
    if is_dataclass(hint):
        return _build(hint, value, f"[{key}]")
    if hint is float and type(value) is int and abs(value) < 2**63:
        return float(value)
    if type(value) is not hint:
        wanted = {str: "text in quotes", bool: "true or false", int: "a whole number", float: "a number"}
        raise InputError(f"“{key}” must be {wanted[hint]}.")
    return value


def _array(value: Any, key: str) -> Floats:
    cells = np.array(value, dtype=object)
    dimensions, shape = (2, "rows of numbers, all of one length") if key == "values" else (1, "numbers")
    if cells.ndim != dimensions:
        raise InputError(f"“{key}” must be a list of {shape}.")
    return np.array([_convert(float, cell, key) for cell in cells.flat]).reshape(cells.shape)

"""The flags with which every command that reads wave files corrects the reader."""

import argparse
from typing import Any

from engine.errors import InputError
from engine.readers.numbers import to_number
from engine.readers.options import CONVENTIONS, DATE_ORDERS, FLAGS, ImportOptions
from engine.waves.periods import PERIOD_KINDS


def add_import_flags(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("reading wave files", "Needed only where a file is unclear or misread.")

    def add(option: str, text: str, metavar: str = "", **more: Any) -> None:
        more |= {"metavar": metavar} if metavar else {}
        group.add_argument(FLAGS[option], dest=f"import_{option}", help=text, **more)

    add("points", "a station's name or number, LAT,LON, or all; may be repeated", "P", action="append")
    add(
        "columns", "what a column holds, such as H=hs, T=te, 1=time or X=ignore", "NAME=ROLE", action="append"
    )
    add("units", "a quantity's unit in the file, such as hs=cm", "QUANTITY=UNIT", action="append")
    add("period", "the kind of a period that the file does not name", choices=PERIOD_KINDS, type=str.lower)
    add("date_order", "the order of day, month and year", choices=DATE_ORDERS)
    add("time_zone", "of the times as written, such as UTC+10 or Europe/Lisbon", "ZONE")
    add("convention", "; ".join(f"{name}: {text}" for name, text in CONVENTIONS.items()), choices=CONVENTIONS)
    add("missing", "a number that marks missing data; may be repeated", "VALUE", action="append")
    add("decimal", "the decimal mark", choices=("point", "comma"))
    add("sheet", "the sheet of a workbook, or the member of a zip", "NAME")
    add("keep_flagged", "keep the values that the provider flagged as bad", action="store_true")


def import_options(arguments: argparse.Namespace) -> ImportOptions:
    given = {option: getattr(arguments, f"import_{option}") for option in FLAGS}
    markers = [to_number(text) for text in given["missing"] or ()]
    if None in markers:
        raise InputError(
            f"{FLAGS['missing']} takes a number. Text in a column of numbers is always missing data."
        )
    given |= {
        "points": tuple(given["points"] or ()),
        "columns": _pairs("columns", given["columns"], "H=hs"),
        "units": {name.lower(): unit for name, unit in _pairs("units", given["units"], "hs=cm").items()},
        "missing": tuple(markers),
        "decimal": {"point": ".", "comma": ","}.get(given["decimal"]),
    }
    return ImportOptions(**{option: value for option, value in given.items() if value})


def _pairs(option: str, words: list[str] | None, example: str) -> dict[str, str]:
    pairs = [word.rpartition("=") for word in words or ()]
    if not all(name and value for name, _, value in pairs):
        raise InputError(f"{FLAGS[option]} takes a pair such as {example}.")
    return {name.strip(): value.strip() for name, _, value in pairs}

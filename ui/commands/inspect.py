"""`waveyield inspect`: what a wave file holds, with nothing converted but units."""

import argparse
from typing import Any

import numpy as np

from engine.errors import InputError
from engine.project.site import Site
from engine.readers import read_sites
from engine.report.table import Cell, Table
from engine.waves.directions import mean_direction
from engine.waves.states import QUANTITIES
from ui.commands.output import Output
from ui.commands.reading import add_import_flags, import_options

_ALWAYS = ("hs", "te", "tp", "tm01", "tz", "direction")
_KEY_UNITS = {"kW/m": "_kw_m"}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("files", nargs="+", metavar="FILE", help="a wave file; several are merged in time")
    add_import_flags(parser)


def run(arguments: argparse.Namespace) -> Output:
    site, *others = read_sites(arguments.files, import_options(arguments))
    if others:
        raise InputError("Inspect one point at a time: give --point once, with its name or position.")
    summary = _summary(site)
    readable: list[Table | str] = [_about(site, summary), _quantities(site)]
    if site.source.dropped:
        readable.append(Table("Left out", ("Reason", "Count"), list(site.source.dropped.items())))
    return Output(summary, readable, site.source.warnings)


def _mean(site: Site, name: str) -> float | None:
    """Plain, or for a scatter table weighted by occurrence."""
    values, bins = site.states.fields.get(name), site.states.bins
    if values is None or not (known := ~np.isnan(values)).any():
        return None
    if QUANTITIES[name].unit == "degree":
        return mean_direction(values)
    return float(np.average(values[known], weights=bins.share[known] if bins else None))


def _summary(site: Site) -> dict[str, Any]:
    states, time = site.states, site.states.time
    first, last = (f"{time[end]}Z" if time is not None and len(time) else None for end in (0, -1))
    names = dict.fromkeys((*_ALWAYS, *states.fields))
    return {
        "format": site.source.format,
        "name": site.label,
        "records": None if time is None else len(states),
        "first_time": first,
        "last_time": last,
        "max_hs": states.fields["hs"].max() if len(states) else None,
        **{f"mean_{name}{_KEY_UNITS.get(QUANTITIES[name].unit, '')}": _mean(site, name) for name in names},
        "depth_m": site.depth,
        "latitude": site.latitude,
        "longitude": site.longitude,
        "dropped": site.source.dropped,
        "warnings": site.source.warnings,
    }


def _about(site: Site, summary: dict[str, Any]) -> str:
    placed = site.latitude is not None and site.longitude is not None
    facts = {
        "Format": site.source.format,
        "Records" if site.states.bins is None else "Occupied bins": f"{len(site.states):,}",
        "From": summary["first_time"],
        "To": summary["last_time"],
        "Position": f"{site.latitude:g}, {site.longitude:g}" if placed else None,
        "Depth": f"{site.depth:g} m" if site.depth else None,
    }
    return "\n".join([site.label, *(f"  {name:<14}{text}" for name, text in facts.items() if text)])


def _quantities(site: Site) -> Table:
    rows: list[list[Cell]] = []
    for name, values in site.states.fields.items():
        label, unit = QUANTITIES[name]
        known = values[~np.isnan(values)]
        ends = [float(known.min()), float(known.max())] if len(known) and unit != "degree" else [None, None]
        rows.append([label if unit == "1" else f"{label} ({unit})", len(known), _mean(site, name), *ends])
    return Table("What it holds", ("Quantity", "Values", "Mean", "Lowest", "Highest"), rows)

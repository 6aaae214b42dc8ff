"""`waveyield transfer`: an offshore record carried to points inshore, a file for each."""

import argparse
from dataclasses import replace
from pathlib import Path

from engine.errors import InputError
from engine.files import make_folder
from engine.nearshore.bathymetry_files import read_bathymetry
from engine.nearshore.points_file import read_points
from engine.nearshore.results import (
    outcome_table,
    outcome_warnings,
    series_paths,
    with_transfer,
    write_all_series,
)
from engine.nearshore.study import NearshoreStudy, SwanSettings, TransferSettings
from engine.nearshore.swan.decks import make_plan, write_plan
from engine.nearshore.swan.runs import find_swan
from engine.nearshore.swan.series import transfer_by_swan
from engine.nearshore.transfer import Setup, Transfer, set_up, transfer_by_rays
from engine.progress import part
from engine.project.project import Project, Settings
from engine.project.store import save_project
from engine.readers import read_sites
from ui.commands.output import ConsoleProgress, Output
from ui.commands.reading import add_import_flags, import_options
from ui.commands.saving import replaces_project

_SWAN_ONLY = ("swan", "energy_share", "wind", "triads", "diffraction", "nest", "write_decks", "read_results")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("files", nargs="+", type=Path, metavar="FILE", help="the offshore record; several are merged in time")
    add("--bathymetry", required=True, type=Path, metavar="GRID", help="NetCDF, ESRI ASCII or XYZ")
    add("--positive", choices=("down", "up"), help="the grid holds depths, or elevations (detected)")
    add("--points", required=True, type=Path, metavar="CSV", help="name,x,y or name,lon,lat")
    add("--out", required=True, type=Path, metavar="DIR", help="where to write a CSV file for each point")
    add("--model", choices=("rays", "swan"), default="rays", help="the built-in model, or SWAN (rays)")
    add("--water-level", type=float, default=0.0, metavar="M", help="above the grid's datum (0)")
    add("--spread", type=float, default=TransferSettings.spread, metavar="DEG", help="of directions (25)")
    add(
        "--open-sides", type=str.upper, default="", metavar="NESW", help="that waves enter by (the deep ones)"
    )
    add("--no-friction", action="store_true", help="leave out bottom friction")
    add("--no-breaking", action="store_true", help="leave out depth-limited breaking")
    add(
        "--save",
        type=Path,
        metavar="PROJECT",
        help="also save the sites, with depth and facing, as a project",
    )
    group = parser.add_argument_group("with --model swan", "The runs are kept in DIR/swan, and are resumed.")
    add = group.add_argument
    add("--swan", metavar="EXE", help="the SWAN program (SWAN_EXE, or swan.exe on the search path)")
    add("--energy-share", type=float, metavar="PERCENT", help="run the bins that hold this much energy (95)")
    add("--wind", type=float, metavar="M/S", help="local wind, from the direction of the waves")
    add("--triads", action="store_true", default=None, help="add triad interactions")
    add("--diffraction", action="store_true", default=None, help="add diffraction, on the finest grid")
    add("--nest", type=int, metavar="N", help="nest a grid N times finer round the points")
    add = group.add_mutually_exclusive_group().add_argument
    add("--write-decks", action="store_true", default=None, help="only write the decks, to run elsewhere")
    add("--read-results", action="store_true", default=None, help="only read the results of those decks")
    add_import_flags(parser)


def _settings(arguments: argparse.Namespace) -> TransferSettings:
    given = [name for name in _SWAN_ONLY if getattr(arguments, name) is not None]
    if given and arguments.model != "swan":
        raise InputError(
            f"--{given[0].replace('_', '-')} is for SWAN only. Add --model swan, or leave it out."
        )
    swan = {
        "energy_share": arguments.energy_share,
        "wind_speed": arguments.wind,
        "triads": arguments.triads,
        "diffraction": arguments.diffraction,
        "nest_refinement": arguments.nest,
    }
    return TransferSettings(
        model=arguments.model,
        water_level=arguments.water_level,
        spread=arguments.spread,
        friction=not arguments.no_friction,
        breaking=not arguments.no_breaking,
        open_sides=arguments.open_sides,
        swan=SwanSettings(**{name: value for name, value in swan.items() if value is not None}),
    )


def run(arguments: argparse.Namespace) -> Output:
    if arguments.save:
        replaces_project(arguments.save)  # refuses any other file before the long run
    settings, progress = _settings(arguments), ConsoleProgress()
    runs_swan = settings.model == "swan" and not (arguments.write_decks or arguments.read_results)
    swan = find_swan(arguments.swan or "") if runs_swan else None
    bed = read_bathymetry(arguments.bathymetry, arguments.positive, part(progress, 0.0, 0.02))
    points = read_points(arguments.points, bed)
    site, *others = read_sites(arguments.files, import_options(arguments), part(progress, 0.02, 0.09))
    if others:
        raise InputError("Carry one offshore point at a time: give --point once, with its name or position.")
    setup = set_up(site, NearshoreStudy(bed, points, site.id, settings), Settings())
    inputs = [*arguments.files, arguments.bathymetry, arguments.points]
    paths = series_paths(arguments.out, (point.name for point in points), inputs)
    make_folder(arguments.out)
    decks = arguments.out / "swan"
    if arguments.write_decks:
        plan = make_plan(setup)
        write_plan(plan, decks, progress)
        text = f"Wrote {len(plan.cases):,} cases in {decks}. Its README.txt says how to run them."
        return Output(
            {"folder": str(decks), "cases": len(plan.cases), "warnings": bed.notes}, [text], bed.notes
        )
    if settings.model == "swan":
        transfer = transfer_by_swan(setup, decks, swan, part(progress, 0.09, 0.95))
    else:
        transfer = transfer_by_rays(setup, part(progress, 0.09, 0.75))
    write_all_series(transfer.sites, paths, part(progress, 0.95 if settings.model == "swan" else 0.75, 1.0))
    if arguments.save:
        _save(arguments.save, setup, transfer)
    return _output(setup, transfer, paths)


def _save(path: Path, setup: Setup, transfer: Transfer) -> None:
    from engine.devices.library import bundled_devices

    project = Project((setup.offshore.site,), bundled_devices())
    save_project(with_transfer(replace(project, nearshore=setup.study), transfer), path)


def _output(setup: Setup, transfer: Transfer, paths: list[Path]) -> Output:
    outcome, bed = transfer.outcome, setup.sea.bathymetry
    warnings = [*setup.offshore.site.source.warnings, *outcome_warnings(outcome)]
    points = [
        {
            "name": each.point.name,
            "file": str(path),
            "depth_m": each.depth,
            "facing_deg": each.facing,
            "mean_hs": each.hs,
            "mean_power_kw_m": each.power,
            "mean_net_power_kw_m": each.net_power,
            "warnings": [note.text for note in each.cautions],
        }
        for each, path in zip(outcome.points, paths, strict=True)
    ]
    data = {
        "model": outcome.settings.model,
        "records": len(setup.offshore.hs),
        "positive": bed.positive,
        "open_sides": setup.sea.open_sides,
        "offshore_power_kw_m": outcome.offshore_power,
        "points": points,
        "warnings": warnings,
    }
    closing = f"Wrote {len(paths)} file{'s' * (len(paths) > 1)} in {paths[0].parent}."
    return Output(data, [f"{bed.name}: {bed.describe()}.", outcome_table(outcome), closing], warnings)

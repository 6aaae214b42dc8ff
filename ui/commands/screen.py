"""`waveyield screen`: maps of a gridded hindcast, and its hot spots."""

import argparse
from dataclasses import replace
from pathlib import Path

from engine.devices.library import bundled_devices, find_device
from engine.files import make_folder
from engine.nearshore.bathymetry_files import read_bathymetry
from engine.nearshore.study import NearshoreStudy
from engine.progress import part
from engine.project.project import Project, Settings
from engine.region.exports import hot_spot_records
from engine.region.hot_spots import select
from engine.region.layers import LAYERS, available_layers
from engine.region.screening import screen
from engine.region.study import Limits, Ranking, RegionStudy
from engine.region.tables import hot_spot_table, selection_notes, zone_table
from engine.region.zone_files import read_zones
from engine.waves.periods import PERIOD_KINDS
from ui.commands.output import ConsoleProgress, Output


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("files", nargs="+", type=Path, metavar="GRID_FILE", help="NetCDF or SWAN files, or a folder of them")
    add("--out", type=Path, required=True, metavar="DIR", help="where to write the maps and hot spots")
    depth = parser.add_mutually_exclusive_group().add_argument
    depth("--depth", type=float, metavar="M", help="of every cell (default: the file's, else deep water)")
    depth("--bathymetry", type=Path, metavar="GRID", help="a sea bed to take depths and the shore from")
    add("--positive", choices=("down", "up"), help="whether the bathymetry holds depths or elevations")
    add("--device", action="append", metavar="ID|MATRIX_FILE", help="may be repeated (default: all)")
    add("--matrix-period", choices=PERIOD_KINDS, type=str.lower, help="of a matrix file that does not say")
    add("--period-kind", choices=("te", "tm01"), type=str.lower, help="of a SWAN block's “average period”")
    add("--weighting", choices=("time", "records"), default="time", help="of the records (time)")
    add("--scheduler", metavar="ADDRESS", help="of a Dask cluster whose workers can read the same files")
    add = parser.add_argument_group("hot spots").add_argument
    add(
        "--exclude",
        type=Path,
        action="append",
        metavar="ZONES",
        help="GeoJSON or a shapefile; may be repeated",
    )
    add("--buffer", type=float, default=0.0, metavar="M", help="round each zone that states none (0)")
    add("--min-depth", type=float, metavar="M")
    add("--max-depth", type=float, metavar="M")
    add("--max-shore-distance", type=float, metavar="KM")
    ranked = [key for key, layer in LAYERS.items() if layer.best]
    add("--rank-by", choices=ranked, default=Ranking.layer, help="a device's figure is the first device's")
    add("--hot-spots", type=int, default=Ranking.count, metavar="N", help=f"how many ({Ranking.count})")
    add("--spacing", type=float, metavar="KM", help="the least between hot spots (about three cells)")


def _project(arguments: argparse.Namespace) -> Project:
    zones = [zone for path in arguments.exclude or () for zone in read_zones(path, arguments.buffer)]
    study = RegionStudy(
        depth_source="bathymetry" if arguments.bathymetry else "file" if arguments.depth is None else "value",
        depth=RegionStudy.depth if arguments.depth is None else arguments.depth,
        period_kind=arguments.period_kind or "",
        zones=tuple(zones),
        limits=Limits(arguments.min_depth, arguments.max_depth, arguments.max_shore_distance),
        ranking=Ranking(arguments.rank_by, None, arguments.hot_spots, arguments.spacing),
    )
    bed = read_bathymetry(arguments.bathymetry, arguments.positive) if arguments.bathymetry else None
    chosen = [find_device(word, arguments.matrix_period) for word in dict.fromkeys(arguments.device or ())]
    project = Project(
        settings=Settings(weighting=arguments.weighting), nearshore=NearshoreStudy(bed), region=study
    )
    return project.adding_devices(chosen or bundled_devices())


def run(arguments: argparse.Namespace) -> Output:
    project, progress = _project(arguments), ConsoleProgress()
    make_folder(arguments.out)
    maps = screen(arguments.files, project, arguments.scheduler or "", part(progress, 0.0, 0.8))
    assert project.region is not None
    study = replace(project.region, maps=maps)
    selection = select(study)
    notes = selection_notes(selection)
    if arguments.rank_by not in available_layers(maps):
        notes.insert(0, f"These maps have no {arguments.rank_by}, so hot spots are ranked by mean power.")

    from ui.application import application
    from ui.tabs.region.figures import export_all, left_over

    application(windowless=True)
    files = export_all(arguments.out, replace(project, region=study), part(progress, 0.8, 1.0))
    notes += filter(None, [left_over(arguments.out, files)])
    data = {
        "sea_cells": maps.sea.sum(),
        "allowed_cells": selection.allowed.sum(),
        "ranked_by": selection.ranking.layer,
        "spacing_km": selection.ranking.spacing,
        "hot_spots": hot_spot_records(selection),
        "files": files,
        "warnings": notes,
    }
    tables = [hot_spot_table(selection), *[zone_table(selection)] * (0 < len(study.zones) <= 30)]
    return Output(data, [maps.summary, *tables, f"Wrote {len(files)} files to {arguments.out}"], notes)

"""`waveyield assess`: assess sites and rank devices."""

import argparse
from dataclasses import replace
from pathlib import Path

from engine.assessment import assess
from engine.devices.library import bundled_devices, find_device
from engine.devices.ranking import ranking_table
from engine.errors import InputError
from engine.project.project import Project
from engine.project.site import Site
from engine.project.store import SUFFIX, is_project, open_project, save_project
from engine.readers import read_sites
from engine.report.site_tables import figures_table
from engine.report.table import Table
from engine.waves.periods import PERIOD_KINDS
from ui.commands.output import Output
from ui.commands.reading import add_import_flags, import_options


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("files", nargs="*", type=Path, metavar="FILE", help="wave files, or one project")
    add("--example", action="store_true", help="assess the synthetic example")
    add("--depth", type=float, metavar="M", help="water depth (default: the file's, or deep water)")
    add("--facing", type=float, metavar="DEG", help="the bearing that the breakwater's sea side looks toward")
    add("--threshold-factor", type=float, metavar="X", help="times the mean onshore power (default: 4)")
    add("--weighting", choices=("time", "records"), help="default: time")
    add("--device", action="append", metavar="ID|MATRIX_FILE", help="may be repeated (default: all)")
    add("--matrix-period", choices=PERIOD_KINDS, type=str.lower, help="for a matrix file that does not say")
    add("--save", type=Path, metavar="PROJECT", help=f"write a project file ({SUFFIX})")
    add_import_flags(parser)


def run(arguments: argparse.Namespace) -> Output:
    project = _with_flags(_load(arguments), arguments)
    assessments = [assess(site, project.devices, project.settings) for site in project.sites]
    if arguments.save:
        save_project(project, arguments.save)
    tables: list[Table] = []
    for each in assessments:
        tables += [figures_table(each), ranking_table(each.yields, currency=project.comparison.currency)]
    warnings = [f"{each.site.label}: {text}" for each in assessments for text in each.warnings]
    return Output({"sites": [each.to_dict() for each in assessments]}, tables, warnings)


def _load(arguments: argparse.Namespace) -> Project:
    files = arguments.files
    if bool(files) == arguments.example:
        raise InputError("Give wave files, a project, or --example.")
    if arguments.example:
        from engine.project.example import example_project

        return example_project()
    if not any(map(is_project, files)):
        return Project(devices=bundled_devices()).adding_sites(read_sites(files, import_options(arguments)))
    if len(files) > 1:
        raise InputError("Give either one project or wave files, not several projects or both.")
    return open_project(files[0])


def _with_flags(project: Project, arguments: argparse.Namespace) -> Project:
    if arguments.device:
        chosen = [
            project.device(word) or find_device(word, arguments.matrix_period) for word in arguments.device
        ]
        project = replace(project, devices=()).adding_devices(chosen)
    if arguments.weighting:
        project = project.with_settings(weighting=arguments.weighting)
    return replace(project, sites=tuple(_site_with_flags(site, arguments) for site in project.sites))


def _site_with_flags(site: Site, arguments: argparse.Namespace) -> Site:
    breakwater = site.breakwater
    if arguments.facing is not None:
        breakwater = replace(breakwater, facing=arguments.facing)
    if arguments.threshold_factor is not None:
        breakwater = replace(breakwater, threshold="factor", threshold_factor=arguments.threshold_factor)
    return replace(
        site, breakwater=breakwater, depth=site.depth if arguments.depth is None else arguments.depth
    )

"""`waveyield assess`: assess sites and rank devices."""

import argparse
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

from engine.assessment import Assessment, assess
from engine.compare.cost import cost_unit
from engine.devices.library import bundled_devices, find_device
from engine.devices.ranking import rank
from engine.errors import InputError
from engine.files import make_folder
from engine.project.project import Project
from engine.project.site import Site
from engine.project.store import SUFFIX, holds_project, is_project, open_project, save_project
from engine.readers.options import FLAGS
from engine.readers.sites import read_stations
from engine.report.folder import PDF, refuse_to_overwrite
from engine.report.site_tables import figures_table
from engine.report.table import Table
from engine.waves.periods import PERIOD_KINDS
from ui.commands.output import ConsoleProgress, Output, say
from ui.commands.reading import add_import_flags, import_options
from ui.commands.saving import replaces_project

_SHORT_HEADINGS = {
    "energy": "MWh/year",
    "mean_power": "Mean kW",
    "capacity_factor": "Capacity %",
    "capture_width": "Capture m",
    "cost": "",
    "outside_time": "Outside matrix %",
}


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
    add("--out", type=Path, metavar="DIR", help="write the report, with its figures and tables, to a folder")
    add("--overwrite", action="store_true", help="replace an earlier report in DIR")
    add("--semicolons", action="store_true", help="write CSV with semicolons and decimal commas")
    add_import_flags(parser)


def run(arguments: argparse.Namespace) -> Output:
    if arguments.out and not arguments.overwrite:
        refuse_to_overwrite(arguments.out, "Choose another folder, or add --overwrite.")
    loaded = _load(arguments)
    project = _with_flags(loaded, arguments)
    if arguments.save:
        _refuse_to_lose_work(arguments, loaded, project)
    assessments, refusals = [], []
    for site in project.sites:
        try:
            assessments.append(assess(site, project.devices, project.settings))
        except InputError as error:
            refusals.append(str(error))
    if not assessments:
        raise InputError(
            " ".join(refusals) or "The project has no sites. Add a wave file to it in the window."
        )
    if arguments.save:
        if arguments.out:
            make_folder(arguments.out)  # the project may be meant to go in it
        save_project(project, arguments.save)
    if arguments.out:
        _write_report(project, arguments)
    warnings = [*refusals, *(f"{each.site.label}: {text}" for each in assessments for text in each.warnings)]
    warnings += [
        f"{site.label}: {len(site.source.files)} files were merged, as if of one station."
        for site in project.sites
        if len(site.source.files) > 1
    ]
    if arguments.save and not is_project(arguments.save):
        warnings.append(f"To open {arguments.save} in the window, give it a name that ends in {SUFFIX}.")
    data = {"sites": [each.to_dict() for each in assessments]}
    return Output(data, [] if arguments.json else list(_readable(project, assessments)), warnings)


def _refuse_to_lose_work(arguments: argparse.Namespace, loaded: Project, project: Project) -> None:
    path = arguments.save
    if not replaces_project(path):
        return
    lost = [device.name for device in loaded.devices if project.device(device.id) is None]
    if lost and not arguments.overwrite and any(map(path.samefile, arguments.files)):
        raise InputError(
            f"With --device, saving over {path} would remove {', '.join(lost)} from it. "
            "Give a new name, or add --overwrite."
        )


def _write_report(project: Project, arguments: argparse.Namespace) -> None:
    from ui.application import application
    from ui.reporting.options import ExportOptions
    from ui.reporting.writer import write_export

    application(windowless=True)
    options = ExportOptions(separator=";" if arguments.semicolons else ",", overwrite=arguments.overwrite)
    count = write_export(project, arguments.out, options, ConsoleProgress())
    say(f"Wrote {count} files to {arguments.out}. Start with {PDF}.")


def _readable(project: Project, assessments: Sequence[Assessment]) -> Iterator[Table | str]:
    for each in assessments:
        yield figures_table(each)
        yield _ranking(each, project.comparison.currency)
    if len(assessments) > 1:
        from engine.compare.scores import score_sites
        from engine.compare.study import compare_sites
        from engine.compare.verdict import best_pairs, best_site

        study = compare_sites(project)
        findings = (*best_site(score_sites(study)), *best_pairs(study))
        yield "\n".join([*map(str, findings), *(note.text for note in study.notes)])


def _ranking(assessment: Assessment, currency: str) -> Table:
    """Narrow enough for a terminal."""
    ranking = rank(assessment.yields)
    costed = any(each.device.costs for each in assessment.yields)
    keys = [key for key in _SHORT_HEADINGS if costed or key != "cost"]
    columns = [_SHORT_HEADINGS[key] or cost_unit(currency) for key in keys]
    rows = [
        [row.place, row.result.device.label, *(row.values[key] for key in keys), row.result.unsuited or ""]
        for row in ranking
    ]
    return Table("Devices by annual energy", ["Rank", "Device", *columns, ""], rows)


def _load(arguments: argparse.Namespace) -> Project:
    files = arguments.files
    if bool(files) == arguments.example:
        raise InputError("Give wave files, a project, or --example.")
    if files and not any(map(holds_project, files)):
        return Project(devices=bundled_devices()).adding_sites(
            read_stations(files, import_options(arguments))
        )
    if given := [flag for name, flag in FLAGS.items() if getattr(arguments, f"import_{name}")]:
        raise InputError(f"{given[0]} is for reading wave files. Leave it out with a project or --example.")
    if arguments.example:
        from engine.project.example import example_project

        return example_project()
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

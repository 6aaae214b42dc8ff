"""`waveyield validate`: a model against a buoy."""

import argparse
from dataclasses import asdict, replace

from engine.errors import InputError
from engine.project.site import Site
from engine.readers import read_sites
from engine.readers.options import FLAGS, NO_OPTIONS, ImportOptions, Question
from engine.resource.validation import SIGNS, TOLERANCE_MINUTES, validate, validation_table
from ui.commands.output import Output
from ui.commands.reading import add_import_flags, import_options


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "model", metavar="MODEL_FILE", help="without --point, a grid is read at the buoy's position"
    )
    parser.add_argument("buoy", metavar="BUOY_FILE")
    parser.add_argument(
        "--tolerance",
        type=float,
        default=TOLERANCE_MINUTES,
        metavar="MINUTES",
        help="how far apart two records may be and still pair (default: %(default)g)",
    )
    parser.add_argument("--buoy-point", metavar="P", help="the buoy's station, if it is not --point")
    parser.add_argument(
        "--flags-for", choices=("model", "buoy", "both"), help="which file the reading flags below describe"
    )
    add_import_flags(parser)


def run(arguments: argparse.Namespace) -> Output:
    given = import_options(arguments)
    flags = replace(given, points=())
    if flags != NO_OPTIONS and not arguments.flags_for:
        raise InputError("Say which file the reading flags describe, with --flags-for model, buoy or both.")

    def read(role: str, points: tuple[str, ...]) -> Site:
        options = flags if arguments.flags_for in (role, "both") else NO_OPTIONS
        return _read(getattr(arguments, role), role, replace(options, points=points))

    buoy = read("buoy", (arguments.buoy_point,) if arguments.buoy_point else given.points)
    at_buoy = (
        () if buoy.latitude is None or buoy.longitude is None else (f"{buoy.latitude},{buoy.longitude}",)
    )
    model = read("model", given.points or at_buoy)
    validation = validate(model, buoy, arguments.tolerance)
    warnings = [f"{site.label}: {text}" for site in (model, buoy) for text in site.source.warnings]
    data = {name: asdict(pairs.scores) for name, pairs in validation.pairs.items()}
    return Output(data, [validation_table(validation), SIGNS], [*warnings, *validation.warnings])


def _read(path: str, role: str, options: ImportOptions) -> Site:
    try:
        site, *others = read_sites([path], options)
    except Question as question:
        if question.option != "points":
            raise InputError(f"{question} Add --flags-for {role}.") from question
        flag = "--buoy-point" if role == "buoy" else FLAGS["points"]
        raise InputError(str(question).replace(FLAGS["points"], flag)) from question
    if others:
        raise InputError("Validate one point at a time: give --point once, with its name or position.")
    return site

"""`waveyield owc`: an oscillating water column's efficiency, from its dimensions."""

import argparse
from dataclasses import fields, replace
from pathlib import Path

from engine.devices.device import Chamber
from engine.devices.matrix_import import write_matrices
from engine.devices.owc.chamber import LINEAR_ESTIMATE, USUAL_AIR_HEIGHT, damping_label, describe
from engine.devices.owc.design import computed_device
from engine.devices.owc.response import solve_chamber
from engine.devices.performance import PARAMETRIC_BIAS
from engine.errors import InputError
from engine.files import make_folder
from engine.report.table import Table
from ui.commands.output import Output


def add_arguments(parser: argparse.ArgumentParser) -> None:
    sizes = {"depth": "of the water", "length": "from the wall to the lip", "draught": "of the lip"}
    for name, meaning in sizes.items():
        parser.add_argument(f"--{name}", type=float, required=True, metavar="M", help=meaning)
    parser.add_argument(
        "--periods", type=float, nargs="+", action="extend", metavar="S", help="of regular waves (4 to 16)"
    )
    group = parser.add_argument_group("efficiency matrices", "Give --width, --damping and --out together.")
    group.add_argument("--width", type=float, metavar="M", help="along the wall")
    group.add_argument(
        "--damping",
        type=float,
        nargs="+",
        action="extend",
        metavar="B",
        help="B* of an impulse turbine, or Δp/Q of a Wells turbine in Pa·s/m³",
    )
    group.add_argument("--out", type=Path, metavar="DIR", help="where to write a CSV file for each damping")
    group.add_argument(
        "--turbine", choices=("impulse", "wells"), default="impulse", help="the kind (impulse)"
    )
    group.add_argument(
        "--air-height",
        type=float,
        default=USUAL_AIR_HEIGHT,
        metavar="M",
        help=f"air volume over plan area; 0 for incompressible air ({USUAL_AIR_HEIGHT:g})",
    )


def run(arguments: argparse.Namespace) -> Output:
    missing = [f"--{name}" for name in ("width", "damping", "out") if getattr(arguments, name) is None]
    if 0 < len(missing) < 3:
        raise InputError(f"Efficiency matrices also need {' and '.join(missing)}.")
    response = solve_chamber(
        arguments.depth, arguments.length, arguments.draught, arguments.periods or range(4, 17)
    )
    columns = {
        "periods": response.periods,
        "best_efficiency": response.best_efficiency,
        "mu": response.mu,
        "nu": response.nu,
    }
    readable = [
        Table(
            "Regular waves, with the best linear turbine for each period and incompressible air",
            ["Period (s)", "Best efficiency", "μ", "ν"],
            list(zip(*(values.tolist() for values in columns.values()), strict=True)),
        )
    ]
    files, warnings = {}, [LINEAR_ESTIMATE]
    if not missing:
        chamber = Chamber(**{each.name: getattr(arguments, each.name) for each in fields(Chamber)})
        files = _write(chamber, arguments.damping, arguments.out)
        readable.append(Table("Efficiency matrices", ["File", "Damping"], list(files.items())))
        warnings.append(f"The matrices give pneumatic power. {describe(chamber)} {PARAMETRIC_BIAS}")
    return Output({**columns, "files": list(files), "warnings": warnings}, readable, warnings)


def _write(chamber: Chamber, dampings: list[float], folder: Path) -> dict[str, str]:
    """Each file that was written, and its damping."""
    device = computed_device(chamber, dampings)
    make_folder(folder)
    files, titles = {}, (LINEAR_ESTIMATE, describe(chamber))
    for damping, matrix in zip(dampings, device.matrices, strict=True):
        path = folder / f"owc-{chamber.turbine}-{str(damping).removesuffix('.0')}.csv"
        write_matrices(path, replace(device, matrices=(matrix,), selected=0), titles=titles)
        files[str(path)] = damping_label(damping, chamber)
    return files

"""SWAN's command files. No text of the user's goes into one: SWAN cuts long lines and names silently."""

import hashlib
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from engine.errors import InputError
from engine.files import explain, make_folder
from engine.nearshore.physics import BREAKER_INDEX, FREQUENCIES, FRICTION
from engine.nearshore.sea import SIDES
from engine.nearshore.swan.cases import Cases, select_cases
from engine.nearshore.swan.grids import Grid, map_grid, nested_grid, outer_grid
from engine.nearshore.transfer import Setup
from engine.progress import Progress, silent
from engine.report.csv_file import write_rows
from engine.waves.constants import SEA_WATER_DENSITY

TABLE, SPECTRA, MAP, NEST = "points.tab", "points.sp1", "map.tab", "nest.spc"
OUTPUTS = ("norm_end", "Errfile", "ERRPTS", "PRINT", TABLE, SPECTRA, MAP, NEST)

_SPECTRAL_GRID = f"CIRCLE 36 {FREQUENCIES[0]:g} {FREQUENCIES[-1]:g} {len(FREQUENCIES) - 1}"
_HOW_TO_RUN = """SWAN decks written by WaveYield. cases.csv lists the offshore sea state of each.

Run SWAN once in each folder case_*, where it reads INPUT. If there are folders nest_*, run it in each
of those afterwards. With a POSIX shell, eight at a time:

    ls -d case_* | xargs -P 8 -I @ sh -c 'cd @ && swan.exe'

Bring back the whole of this folder, and read it with the same offshore site, points and settings.
"""


@dataclass(frozen=True)
class Deck:
    """One run of SWAN."""

    folder: str
    stamp: str  # of all its inputs; SWAN echoes it, which ties results to the deck that made them
    text: str
    outputs: tuple[str, ...]


@dataclass(frozen=True, eq=False)
class Plan:
    setup: Setup
    cases: Cases
    files: Mapping[str, str]  # those that the decks share
    decks: tuple[tuple[Deck, ...], ...]  # for each case: the outer grid's, then the nest's if there is one


def make_plan(setup: Setup, progress: Progress = silent) -> Plan:
    settings = setup.study.settings
    progress(0.0, "Choosing the cases")
    cases, outer = select_cases(setup.offshore, settings.swan.energy_share), outer_grid(setup.sea)
    refinement = settings.swan.nest_refinement
    nest = nested_grid(outer, setup.places, refinement) if refinement > 1 else None
    east, north = setup.sea.bathymetry.cell_size
    rows, columns = setup.sea.depth.shape
    # A point on the very edge must not be rounded off the grid.
    points = (
        (np.clip(at.column, 1e-3, columns - 1.001) * east, np.clip(at.row, 1e-3, rows - 1.001) * north)
        for at in setup.places
    )
    files = {
        "points.loc": "".join(f"{x:.3f} {y:.3f}\n" for x, y in points),
        "case.bot": _bottom(outer, progress),
    }
    if nest is not None:
        files["nest.bot"] = _bottom(nest, progress)
    shared = hashlib.sha256("".join(files.values()).encode()).hexdigest()
    decks = []
    for number, state in enumerate(zip(cases.hs, cases.tp, cases.direction, strict=True), 1):
        progress(0.0, "Writing the decks")
        decks.append(_case_decks(setup, outer, nest, number, state, shared))
    return Plan(setup, cases, files, tuple(decks))


def _bottom(grid: Grid, progress: Progress) -> str:
    lines = []
    for row in np.maximum(grid.depth()[::-1], -99.0).tolist():
        progress(0.0, "Writing the sea bed")
        lines += [" ".join(f"{depth:.2f}" for depth in row[at : at + 12]) for at in range(0, len(row), 12)]
    return "\n".join(lines) + "\n"


def _case_decks(
    setup: Setup, outer: Grid, nest: Grid | None, number: int, state: tuple[float, float, float], shared: str
) -> tuple[Deck, ...]:
    hs, tp, direction = state
    sea = f"CCW CONSTANT PAR {hs:.3f} {tp:.3f} {direction:.2f} {setup.study.settings.spread:.2f}"
    boundary = [
        "BOUND SHAPE JONSWAP 3.3 PEAK DSPR DEGREES",
        *(f"BOUNDSPEC SIDE {SIDES[side].upper()} {sea}" for side in setup.sea.open_sides),
    ]
    at_points = [
        "POINTS 'pts' FILE '../points.loc'",
        f"TABLE 'pts' HEADER '{TABLE}' XP YP DEPTH HSIGN TMM10 TPS DIR TRANSP",
        f"SPECOUT 'pts' SPEC1D ABS '{SPECTRA}'",
    ]
    on_map = [f"FRAME 'map' {map_grid(setup.sea).frame()}", f"TABLE 'map' NOHEADER '{MAP}' TRANSP"]
    physics = _physics(setup, direction, finest=nest is None)
    if nest is None:
        return (
            _deck(
                "case", number, outer, boundary + physics + at_points + on_map, shared, TABLE, SPECTRA, MAP
            ),
        )
    to_nest = [f"NGRID 'nest' {nest.frame()}", f"NESTOUT 'nest' '{NEST}'"]
    parent = _deck("case", number, outer, boundary + physics + on_map + to_nest, shared, MAP, NEST)
    commands = [
        f"BOUNDNEST1 NEST '../{parent.folder}/{NEST}' CLOSED",
        *_physics(setup, direction, finest=True),
    ]
    return parent, _deck("nest", number, nest, commands + at_points, parent.stamp, TABLE, SPECTRA)


def _physics(setup: Setup, direction: float, finest: bool) -> list[str]:
    settings = setup.study.settings
    wind, diffraction = settings.swan.wind_speed, settings.swan.diffraction and finest
    return [
        *([f"WIND {wind:.2f} {direction:.2f}", "GEN3"] if wind else ["GEN3", "OFF QUAD", "OFF WCAP"]),
        *[f"FRICTION JONSWAP CONSTANT {FRICTION}"] * settings.friction,
        f"BREAKING CONSTANT 1.0 {BREAKER_INDEX}" if settings.breaking else "OFF BREAKING",
        *["TRIAD"] * settings.swan.triads,
        # Without smoothing the wave field, diffraction seldom converges.
        *["DIFFRACTION 1 0.2 6"] * diffraction,
        f"NUMERIC STOPC {'0.005 0.01 0.005' if wind or diffraction else '0.002 0.002 0.002'} 99.5 STAT 50",
    ]


def _deck(kind: str, number: int, grid: Grid, commands: list[str], shared: str, *outputs: str) -> Deck:
    lines = [
        f"SET RHO={SEA_WATER_DENSITY:g} INRHOG=1 NAUTICAL",
        "MODE STATIONARY TWODIMENSIONAL",
        "COORDINATES CARTESIAN",
        f"CGRID REGULAR {grid.frame()} {_SPECTRAL_GRID}",
        f"INPGRID BOTTOM REGULAR {grid.input_grid()}",
        f"READINP BOTTOM 1 '../{kind}.bot' 1 0 FREE",
        *commands,
        "COMPUTE",
        "STOP\n",
    ]
    body = "\n".join(lines)
    stamp = hashlib.sha256((shared + body).encode()).hexdigest()[:16]
    return Deck(f"{kind}_{number:04}", stamp, f"PROJECT '{stamp}' '{number % 10_000}'\n{body}", outputs)


def write_plan(plan: Plan, folder: Path, progress: Progress = silent) -> None:
    """Results already in `folder` stay. Their stamps tell whether they belong to this plan."""
    files = {**plan.files, "README.txt": _HOW_TO_RUN}
    files |= {f"{deck.folder}/INPUT": deck.text for decks in plan.decks for deck in decks}
    for done, (name, text) in enumerate(files.items()):
        progress(done / len(files), "Writing the decks")
        path = folder / name
        make_folder(path.parent)
        try:
            path.write_bytes(text.encode("ascii"))
        except OSError as error:
            raise InputError(f"Could not write {path}: {explain(error)}.") from error
    cases = plan.cases
    states = np.column_stack([cases.hs, cases.tp, cases.direction, 100 * cases.energy_share]).tolist()
    rows = ([decks[0].folder, *state] for decks, state in zip(plan.decks, states, strict=True))
    write_rows(folder / "cases.csv", [["case", "Hs (m)", "Tp (s)", "Direction (°)", "Energy (%)"], *rows])

"""From SWAN's cases back to a record for each offshore record, and the map of mean power."""

from dataclasses import replace
from pathlib import Path

import numpy as np

from engine.arrays import Floats
from engine.errors import InputError
from engine.nearshore.offshore import JONSWAP_TE
from engine.nearshore.physics import BREAKER_INDEX
from engine.nearshore.ray_model import Arrival
from engine.nearshore.sea import DRY
from engine.nearshore.study import PowerMap
from engine.nearshore.swan.decks import MAP, Plan, make_plan, write_plan
from engine.nearshore.swan.grids import map_grid, outer_grid
from engine.nearshore.swan.outputs import judge, read_map, read_points_output
from engine.nearshore.swan.runs import run_plan
from engine.nearshore.transfer import Setup, Transfer, make_transfer
from engine.progress import Progress, part, silent
from engine.report.table import figure
from engine.waves.constants import GRAVITY, SEA_WATER_DENSITY
from engine.waves.directions import wrap_difference
from engine.waves.dispersion import group_velocity

_MESSAGE = "Reading SWAN's results"


def transfer_by_swan(setup: Setup, folder: Path, swan: Path | None, progress: Progress = silent) -> Transfer:
    """Run in `folder` whatever is not yet done there. Without `swan`, only read what was run elsewhere."""
    plan = make_plan(setup, progress)
    if swan is not None:
        write_plan(plan, folder, part(progress, 0.0, 0.01))
        run_plan(plan, folder, swan, part(progress, 0.01, 0.97))
    return _read_back(plan, folder, part(progress, 0.97 if swan else 0.0, 1.0))


def _read_back(plan: Plan, folder: Path, progress: Progress) -> Transfer:
    setup, cases = plan.setup, plan.cases
    notes = [_selection_note(plan), *_convergence_notes(plan, folder, part(progress, 0.0, 0.1))]
    if (outer := outer_grid(setup.sea)).columns[1] > 1:
        x, y = outer.metres()
        notes.append(
            f"The bathymetry is large, so SWAN ran on a coarser grid, of {figure(x[1])} × {figure(y[1])} m."
        )
    climate, grid = setup.offshore.climate, map_grid(setup.sea)
    # The same scaling as for the points, with the power taken to grow with the period as it does offshore.
    case_te = (cases.tp * JONSWAP_TE)[cases.of_record]
    growth = (climate.hs / cases.hs[cases.of_record]) ** 2 * climate.period("te") / case_te
    weights = np.bincount(cases.of_record, climate.weights * growth) * climate.density / SEA_WATER_DENSITY
    mean_power, results = np.zeros((len(grid.rows), len(grid.columns))), []
    for number, decks in enumerate(plan.decks):
        progress(0.1 + 0.7 * number / len(cases), _MESSAGE)
        results.append(read_points_output(folder / decks[-1].folder, len(setup.places)))
        mean_power += weights[number] * read_map(folder / decks[0].folder / MAP, mean_power.shape)
    arrivals = []
    for number in range(len(setup.places)):
        progress(0.8 + 0.2 * number / len(setup.places), _MESSAGE)
        by_case = {name: np.array([result[name][number] for result in results]) for name in results[0]}
        arrivals.append(_rebuild(plan, number, by_case))
    transfer = make_transfer(setup, arrivals, notes, progress)
    x, y = setup.sea.bathymetry.coordinates(grid.columns, grid.rows)
    power_map = PowerMap(x, y, np.where(grid.depth() > DRY, mean_power, np.nan))
    return replace(transfer, outcome=replace(transfer.outcome, power_map=power_map))


def _selection_note(plan: Plan) -> str:
    cases = plan.cases
    text = f"SWAN ran {len(cases):,} cases, with {cases.energy_share.sum():.1%} of the offshore energy."
    if not cases.unrun_time_share:
        return text
    return f"{text} The rest, {cases.unrun_time_share:.1%} of the time, take the nearest case, scaled."


def _convergence_notes(plan: Plan, folder: Path, progress: Progress) -> list[str]:
    """Raises if any run failed."""
    faults, unconverged = [], {}
    for number, decks in enumerate(plan.decks):
        progress(number / len(plan.decks), _MESSAGE)
        for deck in decks:
            verdict = judge(folder / deck.folder, deck)
            if verdict.fault:
                faults.append(f"{deck.folder}: {verdict.fault}")
            elif verdict.unconverged is not None:
                unconverged[number] = (verdict.unconverged, deck.folder)
    if faults:
        raise InputError(
            f"{len(faults):,} of the {sum(map(len, plan.decks)):,} runs in {folder} cannot be used "
            f"({'; '.join(faults[:3])}). Run them, or set the site, points and settings as they were."
        )
    if not unconverged:
        return []
    settled, worst = min(unconverged.values())
    share = plan.cases.energy_share[list(unconverged)].sum()
    return [
        f"SWAN did not converge in {len(unconverged):,} of {len(plan.cases):,} cases, with {share:.1%} of "
        f"the energy, so treat these figures with care. In {worst} only {settled:g} % of nodes had settled."
    ]


def _rebuild(plan: Plan, number: int, by_case: dict[str, Floats]) -> Arrival:
    """Each record takes its case's ratios of nearshore to offshore height and period."""
    at, cases, offshore = plan.setup.places[number], plan.cases, plan.setup.offshore
    if np.isnan(by_case["hs"]).any():
        raise InputError(
            f"{at.point.name} is dry on SWAN's grid. Move it away from the shore, or nest a finer grid."
        )
    # Where no waves arrive SWAN gives no period or direction, and the offshore ones stand in.
    te = np.where(by_case["te"] > 0, by_case["te"], cases.tp * JONSWAP_TE)
    tp = np.where(by_case["tp"] > 0, by_case["tp"], cases.tp)
    direction = np.where(np.isnan(by_case["direction"]), cases.direction, by_case["direction"])
    at_te = group_velocity(te, at.depth)
    speed = np.where(by_case["speed"] > 0, by_case["speed"], at_te)
    power = SEA_WATER_DENSITY * GRAVITY / 16_000 * by_case["hs"] ** 2 * speed
    directness = np.minimum(by_case["net_power"] / np.maximum(power, 1e-12), 1.0)
    case, climate = cases.of_record, offshore.climate
    hs = offshore.hs * (by_case["hs"] / cases.hs)[case]
    if plan.setup.study.settings.breaking:  # a storm scaled up from a lesser one would have broken
        hs = np.minimum(hs, np.maximum(by_case["hs"][case], BREAKER_INDEX * at.depth))
    record_te = offshore.tp * (te / cases.tp)[case]
    record_power = (
        climate.density
        * GRAVITY
        / 16_000
        * hs**2
        * (speed / at_te)[case]
        * group_velocity(record_te, at.depth)
    )
    return Arrival(
        {
            "hs": hs,
            "te": record_te,
            "tp": climate.period("tp") * (tp / cases.tp)[case],
            "direction": (wrap_difference(direction)[case] + 360.0) % 360.0,
            "power": record_power,
            "net_power": record_power * directness[case],
        }
    )

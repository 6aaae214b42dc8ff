"""The built-in model: rays give each point's response, and the grid's energy balance adjusts it."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from engine.arrays import Floats
from engine.memo import memo
from engine.nearshore.adjustment import LatticePlaces, adjustment
from engine.nearshore.lattice import solve_lattice
from engine.nearshore.offshore import JONSWAP_TE, Offshore
from engine.nearshore.physics import BREAKER_INDEX
from engine.nearshore.points import Place
from engine.nearshore.rays import Fan, Tick, trace_fan
from engine.nearshore.response import Lookup, Response, respond
from engine.nearshore.sea import Sea
from engine.nearshore.study import MOST_POINTS, TransferSettings
from engine.progress import Progress, part
from engine.waves.constants import GRAVITY

FIELDS = ("hs", "te", "tp", "direction", "power", "net_power")

_MESSAGE = "Carrying the records inshore"


@dataclass(frozen=True, eq=False)
class Arrival:
    """What a model gives at one point."""

    fields: dict[str, Floats]  # `FIELDS`, for each offshore record
    broken_share: float | None = None  # of the energy that would have arrived without breaking
    shallow_entry_share: float | None = None  # of the energy; see `Response.shallow_entry`


@memo(MOST_POINTS)
def _fans(_: Sea, column: float, row: float) -> list[Fan]:
    """Room for a point's rays, which are traced once whatever the progress callable."""
    return []


def point_response(sea: Sea, at: Place, settings: TransferSettings, tick: Tick) -> Response:
    kept = _fans(sea, at.column, at.row)
    if not kept:
        kept.append(trace_fan(sea, at.column, at.row, tick))
    return respond(kept[0], at.depth, settings.spreading_power, settings.friction)


def run_rays(
    sea: Sea, places: Sequence[Place], offshore: Offshore, settings: TransferSettings, progress: Progress
) -> list[Arrival]:
    responses = [
        point_response(sea, at, settings, partial(progress, 0.15 * number / len(places), "Tracing rays"))
        for number, at in enumerate(places)
    ]
    lattice = solve_lattice(sea, places, offshore, settings, part(progress, 0.15, 0.9))
    adjustments = []
    for response, gains, depth_ratio in zip(responses, lattice.gains, lattice.depth_ratio, strict=True):
        progress(0.9, _MESSAGE)
        adjustments.append(adjustment(response, gains, depth_ratio, settings.spreading_power))
    climate = offshore.climate
    count, own_tp = len(offshore.hs), climate.period("tp")
    series: list[dict[str, Floats]] = [{name: np.empty(count) for name in FIELDS} for _ in places]
    sums = np.zeros((len(places), 3))  # of mean power: unbroken, left, and left that entered in shallows
    for block in offshore.blocks():
        hs, tp, direction = offshore.hs[block], offshore.tp[block], offshore.direction[block]
        lookup, records = Lookup(tp, direction), LatticePlaces(hs, tp, direction)
        for at, response, grid, fields, total in zip(
            places, responses, adjustments, series, sums, strict=True
        ):
            progress(0.9 + 0.1 * block.start / count, _MESSAGE)
            energy = unbroken = hs**2 * grid.unbroken(lookup(response.energy), records)
            if settings.breaking:
                highest = 2 * (BREAKER_INDEX * at.depth) ** 2
                energy = np.minimum(unbroken * np.exp(records.in_cells(grid.log_survival)), highest)
            east = lookup(response.east) + records.in_cells(grid.east)
            north = lookup(response.north) + records.in_cells(grid.north)
            speed = lookup(response.speed) * (climate.density * GRAVITY / 16_000)
            fields["hs"][block] = np.sqrt(energy)
            fields["te"][block] = JONSWAP_TE * tp * lookup(response.te)
            fields["tp"][block] = own_tp[block] * lookup(response.tp)
            fields["direction"][block] = (np.degrees(np.arctan2(east, north)) + 360.0) % 360.0
            fields["power"][block] = energy * speed
            fields["net_power"][block] = energy * speed * np.minimum(np.sqrt(east**2 + north**2), 1.0)
            weight = climate.weights[block] * speed
            total += np.sum(weight * [unbroken, energy, energy * lookup(response.shallow_entry)], axis=1)
    return [
        Arrival(fields, 1 - left / unbroken, shallow / left) if left > 0 else Arrival(fields)
        for fields, (unbroken, left, shallow) in zip(series, sums.tolist(), strict=True)
    ]

"""Which cells are allowed, and the best of them, a least distance apart."""

from dataclasses import dataclass

import numpy as np

from engine.arrays import Mask
from engine.memo import memo
from engine.progress import Progress, silent
from engine.region.layers import LAYERS, available_layers, device_number, layer_values, suited
from engine.region.study import Limits, Maps, Ranking, RegionStudy, Zone
from engine.region.zones import cells_inside

_CELLS_APART = 3


@dataclass(frozen=True, eq=False)
class Selection:
    """`ranking` is the study's, with its defaults settled."""

    maps: Maps
    zones: tuple[Zone, ...]
    limits: Limits
    ranking: Ranking
    allowed: Mask
    zone_cells: tuple[int, ...]  # the sea cells in each zone
    cells: tuple[int, ...]  # the hot spots' flat numbers, best first
    notes: tuple[str, ...]

    def zones_at(self, cell: int) -> list[Zone]:
        return [zone for zone in self.zones if cell in cells_inside(zone, self.maps.grid)]


def select(study: RegionStudy, progress: Progress = silent) -> Selection:
    """The study has maps. Raises `InputError` if a zone cannot be placed on them."""
    assert study.maps is not None
    for number, zone in enumerate(study.zones):
        progress(number / len(study.zones), f"Placing the zone {zone.name}")
        cells_inside(zone, study.maps.grid)
    return _select(study.maps, study.zones, study.limits, study.ranking)


@memo(2)
def _select(maps: Maps, zones: tuple[Zone, ...], limits: Limits, ranking: Ranking) -> Selection:
    allowed, notes = _within_limits(maps, limits)
    sea, counts = maps.sea.ravel(), []
    for zone in zones:
        inside = cells_inside(zone, maps.grid)
        allowed.flat[inside] = False
        counts.append(int(np.count_nonzero(sea[inside])))
    if idle := [zone.name for zone, count in zip(zones, counts, strict=True) if not count]:
        names = ", ".join(idle[:3]) + (f" and {len(idle) - 3:,} more" if idle[3:] else "")
        notes.append(f"No sea cell's centre is inside {names}, so nothing is excluded there.")
    if any(zone.crs != maps.grid.crs and "" in (zone.crs, maps.grid.crs) for zone in zones):
        notes.append(
            "The zones and the grid are taken to be in the same metres: one of them names no system."
        )
    ranking = _settled(maps, ranking)
    cells = _hot_spots(maps, allowed, ranking)
    if not cells:
        cause = "The device suits no allowed cell" if allowed.any() else "The zones and limits allow no cell"
        notes.append(f"{cause}, so there are no hot spots.")
    return Selection(maps, zones, limits, ranking, allowed, tuple(counts), cells, tuple(notes))


def _within_limits(maps: Maps, limits: Limits) -> tuple[Mask, list[str]]:
    """A cell that cannot be shown to meet a limit is not allowed."""
    allowed, notes = maps.sea, []
    if limits.min_depth or limits.max_depth is not None:
        if unknown := np.count_nonzero(maps.sea & np.isnan(maps.depth)):
            notes.append(f"The depth range rules out {unknown:,} cells whose depth is unknown. Give a depth.")
        deepest = np.inf if limits.max_depth is None else limits.max_depth
        allowed &= (maps.depth >= (limits.min_depth or 0)) & (maps.depth <= deepest)
    if limits.max_shore_distance is not None:
        if np.isnan(maps.shore_distance).all():
            notes.append(
                "The distance from the shore is unknown, as the grid shows no land. Use a bathymetry."
            )
        else:
            notes.append(
                "The distance from the shore is good to about half a cell, and misses land off the map."
            )
        allowed &= maps.shore_distance <= limits.max_shore_distance
    return allowed, notes


def _settled(maps: Maps, ranking: Ranking) -> Ranking:
    usable = ranking.layer in available_layers(maps) and LAYERS[ranking.layer].best
    layer = ranking.layer if usable else Ranking().layer
    device = (
        maps.devices[device_number(maps, ranking.device_id)].id if LAYERS[layer].kind == "device" else None
    )
    spacing = ranking.spacing
    if spacing is None or maps.grid.numbered:
        spacing = float(f"{_CELLS_APART * maps.grid.cell_km:.1g}")
    return Ranking(layer, device, ranking.count, spacing)


def _hot_spots(maps: Maps, allowed: Mask, ranking: Ranking) -> tuple[int, ...]:
    """The best cell, then the best that is far enough from it, and so on."""
    layer, grid, spacing = LAYERS[ranking.layer], maps.grid, ranking.spacing or 0.0
    merit = layer_values(maps, ranking.layer, ranking.device_id) * (1 if layer.best == "highest" else -1)
    if layer.kind == "device":
        allowed = allowed & suited(maps)[device_number(maps, ranking.device_id)]
    left = np.flatnonzero(allowed & ~np.isnan(merit))
    left = left[np.argsort(-merit.ravel()[left], kind="stable")]
    places = grid.in_space(grid.east[left], grid.north[left])
    free, chosen = np.ones(len(left), bool), list[int]()
    while len(chosen) < ranking.count and free.any():
        best = int(free.argmax())
        chosen.append(int(left[best]))
        # A chord on the sphere is never 1 % longer than the way along the ellipsoid.
        near = np.flatnonzero(free & (((places - places[best]) ** 2).sum(axis=1) <= (1010 * spacing) ** 2))
        apart = grid.distance_km(*grid.position(chosen[-1]), grid.east[left[near]], grid.north[left[near]])
        free[near[apart < spacing * (1 - 1e-9)]] = free[best] = False
    return tuple(chosen)

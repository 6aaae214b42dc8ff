"""The water that the models work on: depths at the chosen level, land, and the sides that waves enter by."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from engine.arrays import Floats, Mask
from engine.errors import InputError
from engine.memo import memo
from engine.nearshore.bathymetry import Bathymetry

DRY = 0.05  # m; shallower water is land
SIDES = {"N": "north", "E": "east", "S": "south", "W": "west"}
EDGES: dict[str, Any] = {"N": np.s_[-1, :], "E": np.s_[:, -1], "S": np.s_[0, :], "W": np.s_[:, 0]}

_OPEN_SHARE = 0.3  # of the deepest side's depth
_OPEN_DEPTH = 50.0  # m; so deep a side is open however deep the others are
_OPEN_CORNER = 5.0  # m


@dataclass(frozen=True, eq=False)
class Sea:
    bathymetry: Bathymetry
    depth: Floats  # m, y × x, finite; land is at most `DRY`
    open_sides: str  # letters of `SIDES`
    filled: bool  # nodes without data, beyond the deep edge of the survey, were taken as sea

    @cached_property
    def wet(self) -> Mask:
        return self.depth > DRY

    @cached_property
    def east_spacing(self) -> Floats:
        """The metres between columns, for each row."""
        bed = self.bathymetry
        if not bed.geographic:
            return np.full(len(bed.y), bed.cell_size[0])
        parallel = np.maximum(np.cos(np.radians(bed.y)), 0.01)
        return bed.cell_size[0] * parallel / np.cos(np.radians((bed.y[0] + bed.y[-1]) / 2))

    @property
    def north_spacing(self) -> float:
        return self.bathymetry.cell_size[1]


@memo(1)
def make_sea(bathymetry: Bathymetry, water_level: float, open_sides: str) -> Sea:
    """Without `open_sides`, waves enter by every side that reaches deep water. No data means land."""
    depth = (bathymetry.depth + water_level).astype(np.float32)
    unknown = np.isnan(depth)
    depth[unknown] = 0.0
    if depth.max() <= DRY:
        raise InputError(
            f"{bathymetry.name} holds no water. Check whether its values are depths or elevations."
        )
    rim = np.concatenate([depth[edge] for edge in EDGES.values()])
    filled = bool(unknown.any()) and float(np.mean(rim > _OPEN_SHARE * depth.max())) < 0.05
    filled = filled and _extend_survey(depth, unknown)
    chosen = open_sides or _seaward_sides(depth)
    sides = "".join(side for side in SIDES if side in chosen and depth[EDGES[side]].max() > DRY)
    if not sides:
        raise InputError(
            f"Waves cannot enter {bathymetry.name}: there is only land along its "
            f"{'chosen sides' if open_sides else 'edge'}. Check whether its values are depths or elevations."
        )
    return Sea(bathymetry, depth, sides, filled)


def _seaward_sides(depth: Floats) -> str:
    """The sides that reach deep water, and those that run from one of them in to the coast."""
    deepest = {side: float(depth[edge].max()) for side, edge in EDGES.items()}
    least = min(_OPEN_SHARE * max(deepest.values()), _OPEN_DEPTH)
    deep = "".join(side for side in SIDES if deepest[side] > least)
    corners = {"NE": depth[-1, -1], "SE": depth[0, -1], "SW": depth[0, 0], "NW": depth[-1, 0]}
    joined = "".join(pair for pair, at in corners.items() if at > _OPEN_CORNER and set(pair) & set(deep))
    return deep + "".join(side for side in joined if depth[EDGES[side]].min() <= DRY)


def _extend_survey(depth: Floats, unknown: Mask) -> bool:
    """Carry the deep rim of a survey that stops short of its grid's edge out to that edge, in place."""
    from scipy import ndimage

    rows, columns = ndimage.distance_transform_edt(unknown, return_distances=False, return_indices=True)
    nearest = depth[rows, columns]
    patches = ndimage.label(unknown)[0]
    outer = np.isin(patches, np.concatenate([patches[edge] for edge in EDGES.values()]))
    sea = unknown & outer & (nearest > _OPEN_SHARE * depth.max())
    depth[sea] = nearest[sea]
    return bool(sea.any())


def side_names(sides: str) -> str:
    names = [SIDES[side] for side in sides]
    return " and ".join([", ".join(names[:-1]), names[-1]]) if len(names) > 1 else names[0]

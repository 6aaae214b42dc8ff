"""The sea states to run in SWAN: the most energetic bins of the record (Arean et al. 2017)."""

from dataclasses import dataclass

import numpy as np

from engine.arrays import Floats, Indices
from engine.errors import InputError
from engine.nearshore.offshore import JONSWAP_TE, Offshore
from engine.resource.bins import EDGE_SLACK
from engine.waves.directions import wrap_difference

HS_BIN, TE_BIN, DIRECTION_BIN = 0.5, 0.5, 22.5  # m, s, degrees

# A bin that is not run is scaled in height, which is nearly exact, so a like direction counts for most.
_NEAR_HS, _NEAR_TE, _NEAR_DIRECTION = 3.0, 1.5, 15.0


@dataclass(frozen=True, eq=False)
class Cases:
    """Most energetic first. Each is the energy-weighted mean state of its bin."""

    hs: Floats
    tp: Floats
    direction: Floats
    energy_share: Floats  # of the offshore energy, in each one's own bin
    of_record: Indices  # each record's case: its bin's, or else the nearest
    unrun_time_share: float  # of the records whose bin is not run

    def __len__(self) -> int:
        return len(self.hs)


def select_cases(offshore: Offshore, energy_share: float) -> Cases:
    """The fewest bins that hold `energy_share` % of the energy."""
    climate, te = offshore.climate, offshore.tp * JONSWAP_TE
    energy = climate.weights * climate.power
    if not energy.sum() > 0:
        raise InputError(f"{offshore.site.label} has no wave energy to carry inshore.")
    sector = np.floor(offshore.direction / DIRECTION_BIN + 0.5) % (360 / DIRECTION_BIN)
    key = (
        np.floor(offshore.hs * EDGE_SLACK / HS_BIN) * 1000 + np.floor(te * EDGE_SLACK / TE_BIN)
    ) * 100 + sector
    of_record = np.unique(key, return_inverse=True)[1]
    weights = energy / energy.sum() + 1e-30  # a bin of flat calm still has a mean
    share = np.bincount(of_record, weights).astype(float)
    angle = np.radians(offshore.direction)
    hs, te, east, north = (
        np.bincount(of_record, weights * values) / share
        for values in (offshore.hs, te, np.sin(angle), np.cos(angle))
    )
    direction = np.degrees(np.arctan2(east, north))
    order = np.argsort(-share, kind="stable")
    run = order[: np.searchsorted(np.cumsum(share[order]), energy_share / 100 - 1e-12) + 1]
    nearest = np.array(
        [
            np.argmin(
                ((hs[run] - own_hs) / _NEAR_HS) ** 2
                + ((te[run] - own_te) / _NEAR_TE) ** 2
                + (wrap_difference(direction[run] - own_direction) / _NEAR_DIRECTION) ** 2
            )
            for own_hs, own_te, own_direction in zip(hs, te, direction, strict=True)
        ]
    )
    return Cases(
        np.maximum(hs[run], 0.001).round(3),
        (te[run] / JONSWAP_TE).round(3),
        direction[run].round(2) % 360,
        share[run],
        nearest[of_record],
        float(climate.weights[~np.isin(of_record, run)].sum()),
    )

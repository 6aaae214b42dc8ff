"""The offshore records that can be carried inshore: those with a time, a period and a direction."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from engine.arrays import Floats
from engine.errors import InputError
from engine.project.project import Settings
from engine.project.site import Site
from engine.resource.breakwater import weighted_sum
from engine.resource.climate import Climate, site_climate
from engine.waves.periods import PeriodRatios

JONSWAP_TE = PeriodRatios().te  # Te / Tp

_BLOCK = 16_384


@dataclass(frozen=True, eq=False)
class Offshore:
    site: Site
    climate: Climate
    tp: Floats  # of the JONSWAP spectrum that has the record's Te, and so its power
    dropped: dict[str, int]  # reason → records

    @property
    def hs(self) -> Floats:
        return self.climate.hs

    @property
    def direction(self) -> Floats:
        return self.climate.states.fields["direction"]

    @property
    def mean_power(self) -> float:
        return weighted_sum(self.climate.power, self.climate.weights)

    def blocks(self) -> Iterator[slice]:
        """The records in parts that stay in the processor's cache."""
        return (slice(start, start + _BLOCK) for start in range(0, len(self.tp), _BLOCK))


def offshore_records(site: Site, settings: Settings) -> Offshore:
    whole = site_climate(site, settings)
    climate = whole.with_directions()
    if climate is None or climate.states.time is None:
        raise InputError(
            f"{site.label} has no wave directions, and what reaches the shore depends on them. "
            "Choose a time series that has a direction."
        )
    dropped = {**whole.records.left_out, "no direction": len(whole.states) - len(climate.states)}
    return Offshore(
        site,
        climate,
        np.maximum(climate.period("te") / JONSWAP_TE, 0.1),
        {f"offshore: {reason}": count for reason, count in dropped.items() if count},
    )

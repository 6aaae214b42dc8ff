"""The records of a site that take part in an assessment."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from engine.errors import InputError
from engine.memo import memo
from engine.resource.months import Calendar, make_calendar
from engine.resource.settings import Correction, Exclusion
from engine.waves.periods import PERIOD_KINDS
from engine.waves.states import SeaStates

_SHORTEST_CORRECTED_PERIOD = 0.1  # s


@dataclass(frozen=True, eq=False)
class Records:
    states: SeaStates
    calendar: Calendar | None
    left_out: Mapping[str, int]  # reason → records


def with_calendar(states: SeaStates, left_out: Mapping[str, int]) -> Records:
    return Records(states, None if states.time is None else make_calendar(states.time), left_out)


@memo(2)
def usable_records(
    states: SeaStates, exclusions: tuple[Exclusion, ...], corrections: tuple[Correction, ...]
) -> Records:
    """Corrected, without the excluded records and those that have no period."""
    if not len(states):
        raise InputError("it has no records with a wave height.")
    keep = np.zeros(len(states), bool)
    for kind in PERIOD_KINDS:
        if kind in states.fields:
            keep |= ~np.isnan(states.fields[kind])
    if not keep.any():
        raise InputError("it has wave heights but no period (Te, Tp, Tm01 or Tz), and wave power needs both.")
    left_out = {"no period": int(np.count_nonzero(~keep))}
    if states.time is not None and exclusions:
        seconds = states.time.astype("datetime64[s]", copy=False).view(np.int64)
        for exclusion in exclusions:
            inside = keep[
                np.searchsorted(seconds, exclusion.start) : np.searchsorted(seconds, exclusion.end + 1)
            ]
            left_out[exclusion.reason] = left_out.get(exclusion.reason, 0) + int(np.count_nonzero(inside))
            inside[:] = False
        if not keep.any():
            raise InputError("every record is excluded. Remove an exclusion in the Data tab.")
    usable = states if keep.all() else states.take(keep)
    for correction in corrections:
        usable = corrected(usable, correction)
    return with_calendar(usable, {reason: count for reason, count in left_out.items() if count})


def corrected(states: SeaStates, correction: Correction) -> SeaStates:
    """With one field corrected. Power from the file or from spectra follows Hs squared, and Te."""
    name = correction.quantity
    if name not in states.fields:
        return states
    old = states.fields[name]
    new = correction.slope * old + correction.intercept
    if name == "direction":
        return replace(states, fields={**states.fields, name: new % 360.0})
    new = np.maximum(new, _SHORTEST_CORRECTED_PERIOD if name in PERIOD_KINDS else 0.0)
    fields, spectra = {**states.fields, name: new}, states.spectra
    if name in ("hs", "te"):
        gain = np.divide(new, old, out=np.ones_like(old), where=old > 0) ** (2 if name == "hs" else 1)
        fields |= {
            key: fields[key] * gain for key in ("power", "net_power", "resolved_power") if key in fields
        }
        spectra = spectra and replace(spectra, density=spectra.density * gain[:, None])
    return replace(states, fields=fields, spectra=spectra)

"""A model against a buoy (Anastas et al. §4.2.1): pairing, statistics and a linear correction."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

import numpy as np

from engine.arrays import Floats, Indices, Times
from engine.errors import InputError
from engine.progress import Progress, silent
from engine.project.site import Site
from engine.readers.points import distance_km
from engine.report.table import Table
from engine.resource.records import corrected
from engine.resource.settings import Correction
from engine.resource.suspects import as_seconds, within
from engine.waves.directions import mean_direction, wrap_difference
from engine.waves.states import QUANTITIES, SeaStates

COMPARED = ("hs", "te", "tp", "tm01", "tz", "direction")
TOLERANCE_MINUTES = 30.0
SIGNS = (
    "Bias is model minus buoy; NBias is negative where the model is high. For direction, go by bias and "
    "RMSE: the normalised figures depend on where north lies."
)
_FEWEST_PAIRS_TO_FIT = 30
_WEAKEST_FIT = 0.3  # r
_FAR_APART_KM = 25.0
_HOUR = 3600


@dataclass(frozen=True)
class Scores:
    """`bias` is model minus buoy. `nbias` has the paper's sign: negative where the model is high."""

    n: int
    bias: float
    rmse: float
    nbias: float
    nrmse: float
    si: float
    r: float


@dataclass(frozen=True, eq=False)
class Pairs:
    """One quantity at the times when both have it."""

    time: Times
    model: Floats
    buoy: Floats
    scores: Scores


@dataclass(frozen=True, eq=False)
class Validation:
    model: Site
    buoy: Site
    pairs: Mapping[str, Pairs]
    warnings: tuple[str, ...]


def pair_times(first: Indices, second: Indices, tolerance: float) -> tuple[Indices, Indices]:
    """Indices into two rising series, the nearest in time paired first and each record used once."""
    free, others = np.arange(len(first)), np.arange(len(second))
    found = [(free[:0], others[:0])]
    while len(free) and len(others):
        # Ties go opposite ways, or two series half a step apart would chase each other and never pair.
        theirs = _nearest(second[others], first[free], later=False)
        ours = _nearest(first[free], second[others], later=True)
        close = np.abs(second[others[theirs]] - first[free]) <= tolerance
        mutual = close & (ours[theirs] == np.arange(len(free)))
        found.append((free[mutual], others[theirs[mutual]]))
        free, others = free[close & ~mutual], np.delete(others, theirs[mutual])
    left, right = (np.concatenate(side) for side in zip(*found, strict=True))
    order = np.argsort(right)
    return left[order], right[order]


def _nearest(among: Indices, times: Indices, later: bool) -> Indices:
    after = np.minimum(np.searchsorted(among, times), len(among) - 1)
    before = np.maximum(after - 1, 0)
    ahead, behind = np.abs(among[after] - times), np.abs(times - among[before])
    return np.where((ahead <= behind) if later else (ahead < behind), after, before)


def score(model: Floats, buoy: Floats, circular: bool = False) -> Scores:
    """Directions use wrapped differences, and Jammalamadaka and SenGupta's circular correlation."""
    error = wrap_difference(model - buoy) if circular else model - buoy
    scale = math.sqrt(np.mean(buoy**2))
    # Rounded so that a corrected model shows no bias, not 1e-16.
    bias, rmse = round(float(error.mean()), 12) + 0.0, math.sqrt(np.mean(error**2))
    ours, theirs = (
        np.sin(np.radians(values - mean_direction(values))) if circular else values - values.mean()
        for values in (model, buoy)
    )
    varies = np.ptp(model) > 0 and np.ptp(buoy) > 0
    r = _share(float(ours @ theirs), math.sqrt((ours @ ours) * (theirs @ theirs))) if varies else math.nan
    nbias, nrmse, si = (
        _share(0.0 - bias, float(buoy.mean())),
        _share(rmse, scale),
        _share(float(error.std()), scale),
    )
    return Scores(len(error), bias, rmse, nbias, nrmse, si, r)


def _share(part: float, whole: float) -> float:
    return part / whole if whole > 0 else math.nan


def compared_states(site: Site) -> SeaStates:
    """A site's records less its exclusions, with its corrections. Records with no period still count."""
    if (time := site.states.time) is None:
        raise InputError(f"{site.label} is a scatter table. It has no times to pair records by.")
    fields = {name: values for name, values in site.states.fields.items() if name in COMPARED}
    states = SeaStates(time, fields)
    states = states.take(~within(time, site.exclusions)) if site.exclusions else states
    if not len(states):
        raise InputError(f"{site.label} has no records to compare.")
    for correction in site.corrections:
        states = corrected(states, correction)
    return states


def validate(
    model: Site, buoy: Site, tolerance_minutes: float = TOLERANCE_MINUTES, progress: Progress = silent
) -> Validation:
    """Each quantity that both have as their own. No period is converted from another kind."""
    if not 0 <= tolerance_minutes <= 24 * 60:
        raise InputError("The tolerance must be from 0 to 1440 minutes.")
    ours, theirs = compared_states(model), compared_states(buoy)
    assert ours.time is not None and theirs.time is not None
    progress(0.1, "Pairing records")
    left, right = pair_times(as_seconds(ours.time), as_seconds(theirs.time), tolerance_minutes * 60)
    if not len(left):
        spans = [f"from {time[0]} to {time[-1]}".replace("T", " ") for time in (ours.time, theirs.time)]
        overlap = ours.time[0] <= theirs.time[-1] and theirs.time[0] <= ours.time[-1]
        cure = "Raise the tolerance." if overlap else "They must share some time."
        raise InputError(
            f"No record of {model.label} ({spans[0]}) is within {tolerance_minutes:g} minutes of one of "
            f"{buoy.label} ({spans[1]}). {cure}"
        )
    pairs = {}
    for number, name in enumerate(COMPARED):
        progress(0.4 + 0.1 * number, "Comparing the model with the buoy")
        if name in ours.fields and name in theirs.fields:
            modelled, observed = ours.fields[name][left], theirs.fields[name][right]
            if (both := ~np.isnan(modelled + observed)).any():
                modelled, observed = modelled[both], observed[both]
                scores = score(modelled, observed, circular=name == "direction")
                pairs[name] = Pairs(theirs.time[right[both]], modelled, observed, scores)
    return Validation(model, buoy, pairs, tuple(_warnings(model, buoy, pairs["hs"])))


def _warnings(model: Site, buoy: Site, hs: Pairs) -> Iterator[str]:
    if synthetic := [site.label for site in (model, buoy) if site.source.synthetic]:
        yield f"The sea states of {' and '.join(synthetic)} are synthetic."
    if len(hs.time) < _FEWEST_PAIRS_TO_FIT:
        yield f"Only {len(hs.time)} records pair up, so the statistics say little."
    place = np.array([model.latitude, model.longitude, buoy.latitude, buoy.longitude], dtype=float)
    if not np.isnan(place).any() and (apart := float(distance_km(*place))) > _FAR_APART_KM:
        yield f"The model's point is {apart:,.0f} km from the buoy."
    if lag := _lag_hours(hs):
        yield (
            f"Hs agrees better with the buoy's times {abs(lag)} h {'earlier' if lag > 0 else 'later'}. "
            "Check the time zone of each file."
        )


def _lag_hours(hs: Pairs) -> int:
    """How far the buoy runs behind the model, if by enough to suggest a wrong time zone. Otherwise 0."""
    seconds, model, buoy = as_seconds(hs.time)[:20_000], hs.model[:20_000], hs.buoy[:20_000]
    if len(seconds) < 200 or not hs.scores.r > _WEAKEST_FIT:
        return 0
    # Both are shifted half-way, so that interpolation smooths each lag alike.
    misfit = {
        lag: float(
            np.var(
                np.interp(seconds - (lag + 0.5) * _HOUR / 2, seconds, model)
                - np.interp(seconds + (lag - 0.5) * _HOUR / 2, seconds, buoy)
            )
        )
        for lag in range(-14, 15)
    }
    best = min(misfit, key=misfit.__getitem__)
    return best if abs(best) >= 3 and misfit[best] < 0.75 * misfit[0] else 0


def fit_correction(
    model: Site, buoy: Site, quantity: str, tolerance_minutes: float = TOLERANCE_MINUTES
) -> Correction:
    """The line that gives the uncorrected model the buoy's mean and standard deviation.

    Least squares would shrink the model's range, and so its energy. A direction is only turned.
    """
    pairs = validate(replace(model, corrections=()), buoy, tolerance_minutes).pairs.get(quantity)
    label = QUANTITIES[quantity].label
    if pairs is None or pairs.scores.n < _FEWEST_PAIRS_TO_FIT:
        raise InputError(f"A correction needs at least {_FEWEST_PAIRS_TO_FIT} pairs of {label}.")
    if quantity == "direction":
        turn = float(wrap_difference(mean_direction(pairs.buoy - pairs.model)))
        return Correction(quantity, 1.0, turn, buoy.label)
    if not pairs.scores.r >= _WEAKEST_FIT:
        raise InputError(
            f"The model's {label} hardly follows the buoy's (r < {_WEAKEST_FIT}), so no line can mend it."
        )
    slope = float(pairs.buoy.std() / pairs.model.std())
    return Correction(quantity, slope, float(pairs.buoy.mean() - slope * pairs.model.mean()), buoy.label)


def with_correction(site: Site, quantity: str, correction: Correction | None) -> Site:
    """With this correction, or none, in place of any that the quantity has."""
    others = tuple(old for old in site.corrections if old.quantity != quantity)
    return replace(site, corrections=(*others, correction) if correction else others)


def quantiles(values: Floats) -> Floats:
    """At each whole percent, and more finely in the upper tail, where the energy is."""
    return np.percentile(values, [*range(1, 100), 99.5, 99.8, 99.9])


def validation_table(validation: Validation) -> Table:
    columns = ("Quantity", "N", "Bias", "RMSE", "NBias", "NRMSE", "SI", "r")
    rows = [
        [
            f"{QUANTITIES[name].label} ({QUANTITIES[name].unit})".replace("degree", "°"),
            *vars(pairs.scores).values(),
        ]
        for name, pairs in validation.pairs.items()
    ]
    return Table(f"{validation.model.label} against {validation.buoy.label}", columns, rows)

"""Cleaned readings of one point, put in time order as one set of sea states."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from engine.arrays import Floats, Indices, Times
from engine.errors import InputError
from engine.readers.reading import Reading
from engine.waves.states import QUANTITIES, SeaStates, Spectra

SAME_HS = 0.011  # m: two copies of a record may be rounded differently


@dataclass(frozen=True, eq=False)
class Merged:
    states: SeaStates
    dropped: Counter[str]
    warnings: list[str]


def merge(readings: Sequence[Reading]) -> Merged:
    """Of the records at one time the first with an Hs is kept, and its gaps are filled from its copies."""
    dropped = sum((reading.dropped for reading in readings), Counter[str]())
    times = [reading.time for reading in readings if reading.time is not None]
    if len(times) < len(readings):
        if len(readings) > 1:
            raise InputError("A scatter table has no times, so it cannot be merged. Open it alone.")
        states = SeaStates(None, readings[0].fields, bins=readings[0].bins)
        return Merged(states.take(~np.isnan(states.fields["hs"])), dropped, [])

    time = np.concatenate(times) if len(times) > 1 else times[0]
    names = [name for name in QUANTITIES if any(name in reading.fields for reading in readings)]
    hs = _joined(readings, "hs")
    kept, copies, originals = _first_at_each_time(time, hs)
    repeats = ~np.isnan(hs[copies])
    file_ends = np.cumsum([len(part) for part in times])
    across = np.searchsorted(file_ends, copies, "right") != np.searchsorted(
        file_ends, kept[originals], "right"
    )
    dropped["repeated time"] += int(np.count_nonzero(repeats & ~across))
    dropped["overlap between files"] += int(np.count_nonzero(repeats & across))
    differing = np.abs(hs[copies] - hs[kept[originals]]) > SAME_HS
    warnings = []
    if count := int(np.count_nonzero(differing)):
        warnings.append(
            f"{count:,} records share a time with another that has a different Hs. "
            "The first of each was kept: "
            "check that the data are of one station, and that the times are complete."
        )
    # A copy whose Hs was masked is suspect. One from a file with no Hs at all is the rest of the record.
    has_hs = np.array(["hs" in reading.fields for reading in readings])
    trusted = ~differing & (repeats | ~has_hs[np.searchsorted(file_ends, copies, "right")])
    heightless = sum(
        int(np.count_nonzero(~np.isnat(part))) for part, own in zip(times, has_hs, strict=True) if not own
    )
    dropped["no Hs at that time"] += heightless - int(np.count_nonzero(trusted & ~repeats))
    copies, originals = copies[trusted], originals[trusted]
    fields = {}
    for name in names:
        values = _joined(readings, name)
        own = values[kept]
        gaps = np.isnan(own[originals]) & ~np.isnan(values[copies])
        own[originals[gaps]] = values[copies[gaps]]
        if name == "hs" or not np.isnan(own).all():
            fields[name] = own
    spectra = _spectra(readings, kept, warnings)
    return Merged(SeaStates(time[kept], fields, spectra), +dropped, warnings)


def _joined(readings: Sequence[Reading], name: str) -> Floats:
    parts = [
        reading.fields[name] if name in reading.fields else np.full(len(reading), np.nan)
        for reading in readings
    ]
    return np.concatenate(parts) if len(parts) > 1 else parts[0]


def _first_at_each_time(time: Times, hs: Floats) -> tuple[Indices, Indices, Indices]:
    """The records to keep, in time order; the others at those times; and which kept one each repeats."""
    timed = ~np.isnat(time)
    seconds = time.view(np.int64)
    kept = np.flatnonzero(timed & ~np.isnan(hs))
    others = np.flatnonzero(timed & np.isnan(hs))
    if np.any(np.diff(seconds[kept]) <= 0):
        kept = kept[np.argsort(seconds[kept], kind="stable")]
        first = np.concatenate([[True], np.diff(seconds[kept]) > 0])
        kept, others = kept[first], np.concatenate([kept[~first], others])
    if not len(kept):
        return kept, kept, kept
    place = np.minimum(np.searchsorted(seconds[kept], seconds[others]), len(kept) - 1)
    same = seconds[kept[place]] == seconds[others]
    return kept, others[same], place[same]


def _spectra(readings: Sequence[Reading], kept: Indices, warnings: list[str]) -> Spectra | None:
    """On the frequencies that most records have. The other records keep their parameters only."""
    found = [reading.spectra for reading in readings if reading.spectra]
    if not found:
        return None

    def alike(one: Spectra, other: Spectra) -> bool:
        return one.frequency.shape == other.frequency.shape and np.allclose(
            one.frequency, other.frequency, 1e-3
        )

    main = max(found, key=lambda one: sum(len(other.density) for other in found if alike(one, other)))
    if not all(alike(main, other) for other in found):
        warnings.append(
            "The files' spectra have different frequencies. Records with the less common ones keep their "
            "parameters, and their power is worked out from those."
        )
    parts = [
        reading.spectra.density
        if reading.spectra and alike(main, reading.spectra)
        else np.full((len(reading), len(main.frequency)), np.nan)
        for reading in readings
    ]
    return replace(main, density=(np.concatenate(parts) if len(parts) > 1 else parts[0])[kept])

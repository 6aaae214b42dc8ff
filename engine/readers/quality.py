"""From a file's values to ours, field by field, counting each one that is masked."""

from collections import Counter
from dataclasses import replace

import numpy as np

from engine.arrays import Floats, Mask
from engine.errors import InputError
from engine.readers.options import ImportOptions
from engine.readers.reading import Reading
from engine.readers.units import coming_from, in_our_unit, to_utc
from engine.waves.states import QUANTITIES

KEPT = " (record kept)"
FLAGGED = "flagged bad by the provider"

# Our unit → the values that a sea can have. The highest Hs ever measured is about 20 m.
_POSSIBLE = {
    "m": (0.0, 30.0),
    "s": (0.1, 40.0),
    "degree": (0.0, 360.0),
    "kW/m": (0.0, 9000.0),
    "1": (0.0, 5.0),
}
_NINES = np.array([9, 9.9, 9.99, 9.999, 99, 99.9, 99.99, 99.999, 999, 999.9, 999.99, 999.999, 9999, 9999.9])
_MARKERS = np.concatenate([_NINES, -_NINES, [-1, 9999.99, -9999.99, 99999, -99999, 32767, -32767, -32768]])
_FIRST_TIME, _LAST_TIME = np.datetime64("1800-01-01", "s"), np.datetime64("2301-01-01", "s")


def clean(reading: Reading, options: ImportOptions) -> Reading:
    """In our units, convention and UTC, with NaN for every marker, impossible value and flagged value.

    `dropped` gains the masked values of the records that keep their Hs, and the records that lose it.
    """
    if unknown := [name for name in options.units if name not in QUANTITIES]:
        raise InputError(f'A unit is given for "{unknown[0]}". Give it for one of: {", ".join(QUANTITIES)}.')
    units = {
        name: options.units.get(name) or reading.units.get(name) or QUANTITIES[name].unit
        for name in reading.fields
    }
    convention = options.convention or reading.convention
    zone = reading.time_zone and (options.time_zone or reading.time_zone)
    dropped = Counter(reading.dropped)
    time = reading.time
    alive = np.ones(len(reading), bool)
    if time is not None:
        time = time.astype("datetime64[s]")
        time[(time < _FIRST_TIME) | (time >= _LAST_TIME)] = np.datetime64("NaT")
        time = to_utc(time, zone) if zone else time
        alive = ~np.isnat(time)
        dropped["no readable time"] += int(np.count_nonzero(~alive))
    fields = {}
    for name in sorted(reading.fields, key=lambda name: name != "hs"):
        raw = np.asarray(reading.fields[name], dtype=float)
        values = in_our_unit(name, raw, units[name])
        causes = _causes(name, raw, values, (*reading.missing, *options.missing))
        if name in reading.flagged and not options.keep_flagged:
            causes[FLAGGED] = reading.flagged[name] & ~np.isnan(raw)
        if name == "hs":
            causes["missing"] |= np.isnan(raw)
        masked = np.zeros(len(raw), bool)
        for cause, found in causes.items():
            reason = f"{QUANTITIES[name].label} {cause}{'' if name == 'hs' else KEPT}"
            dropped[reason] += int(np.count_nonzero(found & alive & ~masked))
            masked |= found
        values = np.where(masked, np.nan, values)
        fields[name] = coming_from(values, convention) if QUANTITIES[name].unit == "degree" else values
        if name == "hs":
            alive &= ~masked
    return replace(
        reading,
        time=time,
        fields=fields,
        units=units,
        convention=convention,
        time_zone=zone,
        dropped=+dropped,
    )


def possible(quantity: str, values: Floats) -> Mask:
    """Which values, in our units, a sea can have. NaN and the usual markers are not among them."""
    low, high = _POSSIBLE[QUANTITIES[quantity].unit]
    return (values >= low) & (values <= high * (1 + 1e-4))


def is_marker(raw: Floats) -> Mask:
    """Which values are the usual large markers of missing data: 99, 999.9, 9999, 1e20 and the like."""
    return (_among(raw, _MARKERS) & (np.abs(raw) >= 99)) | (np.abs(raw) > 1e9)


def _causes(name: str, raw: Floats, values: Floats, declared: tuple[float, ...]) -> dict[str, Mask]:
    """Which values are markers of missing data, and which others no sea can have."""
    unit = QUANTITIES[name].unit
    outside = ~possible(name, values) & ~np.isnan(values)
    marker = np.zeros(len(raw), bool)
    marker[outside] = _among(raw[outside], _MARKERS) | is_marker(raw[outside])
    for value in declared:
        marker |= np.abs(raw - value) <= 1e-6 * abs(value)
    if unit == "degree":
        signed = _signed_angles(values, marker)
        outside &= ~signed
        marker &= ~signed | _among(raw, np.array(declared))
    elif unit in ("m", "kW/m"):
        marker |= lone_nines(raw, ~outside & ~marker)
    return {"missing": marker, "impossible": outside}


def _among(values: Floats, markers: Floats) -> Mask:
    with np.errstate(over="ignore"):
        return np.isin(values.astype(np.float32), markers.astype(np.float32))


def _signed_angles(degrees: Floats, marker: Mask) -> Mask:
    """The negative angles, if this column runs from -180 to 180 or the like, and not from 0 to 360."""
    negative = (degrees < 0) & (degrees >= -360)
    plain = degrees[negative & ~marker]
    if not len(plain):
        return np.zeros(len(degrees), bool)
    top = np.max(degrees, where=degrees <= 360, initial=-360)
    half_turns = top <= 180.01 and plain.min() >= -180.01
    if not half_turns and (len(np.unique(plain)) < 10 or top - plain.min() > 360.01):
        return np.zeros(len(degrees), bool)
    # -99° is a direction too, unless it is far commoner than all of its neighbours together.
    nines = degrees == -99
    crowded = np.count_nonzero(nines) > 5 + np.count_nonzero((np.abs(degrees + 99) <= 5) & ~nines)
    return negative & ~_among(degrees, np.array([-99.9, -99.99])) & ~(nines & crowded)


def lone_nines(raw: Floats, valid: Mask) -> Mask:
    """9.99 m or 999 cm is a marker only where it is the top value, repeats, and stands far above the rest."""
    top = np.max(raw, where=valid, initial=0.0)
    at_top = valid & (raw == top)
    if round(float(top), 3) not in (9.99, 9.999, 999, 999.9, 9999) or np.count_nonzero(at_top) < 2:
        return np.zeros(len(raw), bool)
    return at_top & (0 < np.max(raw, where=valid & ~at_top, initial=0.0) < 0.8 * top)

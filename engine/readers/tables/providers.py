"""Layouts that are known by their header, and what their providers leave unsaid in the file."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

from engine.readers.options import IGNORE
from engine.readers.tables.column_names import key_of, plain
from engine.readers.tables.header import Header


@dataclass(frozen=True)
class Provider:
    """Known by having all of `keys` (see `key_of`) as columns, and `says` in its preamble."""

    name: str
    keys: str = ""
    says: str = ""
    roles: Mapping[str, str] = field(default_factory=dict)  # key → role, where the name alone would mislead
    time_zone: str = "UTC"
    convention: str = "from"
    date_order: str = ""
    bad_flags: Mapping[str, Sequence[int]] = field(
        default_factory=dict
    )  # quantity → codes of the flag column
    west_positive: bool = False
    guesses: Mapping[str, str] = field(default_factory=dict)


_ERA5_ROLES = {"mwp": "te"}  # ECMWF's "mean wave period" is Tm-1,0
_UNKNOWN = Provider("", time_zone="", convention="")
_PROVIDERS = (
    Provider("NDBC standard meteorological", "mm dd hh wvht"),
    Provider("ERA5 CSV", "validtime swh", roles={**_ERA5_ROLES, "tp": IGNORE}),  # tp is precipitation
    Provider("ERA5 CSV", "swh pp1d", roles={**_ERA5_ROLES, "tp": IGNORE}),
    Provider("ERA5 CSV", "swh mwp", roles=_ERA5_ROLES),
    Provider("ERA5 CSV", "significantheightofcombinedwindwavesandswell", roles={"meanwaveperiod": "te"}),
    Provider("CDIP text", "year mo dy hr mn hs tp", roles={"ta": "tm01"}),
    Provider("Copernicus Marine CSV", "vhm0"),
    Provider("NORA3 CSV", "hs thq", roles={"tmp": "te"}, convention="to"),
    Provider("Resourcecode CSV", "hs t0m1"),
    Provider("Puertos del Estado text", "aa mm dd hh hm0"),
    Provider("Puertos del Estado Portus", "fecha alturasignifdeloleaje", roles={"periodomedio": "tz"}),
    Provider("Candhis CSV", "dateheure h13d"),
    Provider("Candhis CSV", "dateheure hm0 t02"),
    Provider("Sofar Spotter CSV", "epochtime significantwaveheight meanperiod", roles={"meanperiod": "tm01"}),
    Provider("Sofar Spotter CSV", "milisec significantwaveheight meanperiod", roles={"meanperiod": "tm01"}),
    Provider("SAM wave resource", "year significantwaveheight", says="location id"),
    Provider(
        "Manly Hydraulics Laboratory CSV",
        says="manly hydraulics laboratory",
        roles={"wdirbuoy": "direction", "wdir": "direction", "tp1": "tp"},
        time_zone="UTC+10",
    ),
    Provider("Queensland wave buoy CSV", "datetime hs hmax tz tp peakdirection sst", time_zone="UTC+10"),
    Provider("Queensland wave buoy CSV", "datetime hs hmax tz tp dirtptrue sst", time_zone="UTC+10"),
    Provider("MEDS CSV", "stnid qflag vcar", date_order="mdy", bad_flags={"hs": (4, 9)}, west_positive=True),
    Provider(
        "Channel Coastal Observatory text",
        "datetime flag hs hmax tp tz dirp",
        bad_flags={"hs": (1, 7, 9), "tp": (2, 5), "direction": (2, 3, 5, 6)},
    ),
    Provider(
        "Open-Meteo CSV",
        "time waveheight",
        says="utc_offset_seconds",
        roles={"waveperiod": "te"},
        guesses={"te": "Open-Meteo's wave period was taken as Te. Which mean it is depends on the model."},
    ),
    Provider(
        "WPTO hindcast CSV",
        "timeindex significantwaveheight0",
        convention="cartesian",
        guesses={
            "convention": "Directions were taken as going to, anticlockwise from east, as exports of this "
            "hindcast appear to have them. Check the wave rose against the coast."
        },
    ),
    Provider("Octopus CSV", "ddhhmm vmd domdr"),
    Provider(
        "Oceanweather text",
        "ddhhmm vmd",
        convention="to",
        guesses={"convention": "VMD was taken as where the waves are going to, as Oceanweather defines it."},
    ),
    replace(_UNKNOWN, keys="m d h", roles={"y": "year", "m": "month", "d": "day", "h": "hour"}),
    Provider("WaveYield CSV", "time hs te tp direction powerkwm netpowerkwm"),
)
# Files that have no header → how their rows begin, and the names of all their columns.
_HEADERLESS = {
    "Datawell .his": (
        r"\d{4}-\d\d-\d\d[T ]\d",
        "Time,Tp,Dirp,Spread,Tz,Hm0 (cm),TI,Tm01,Tc,Tdw2,Tdw1,Tpc,nu,eps,Qp,Steepness,TRef,TSea,Battery",
    ),
    "WIS .onlns": (
        r"\d{14},\d{5},",
        "Time,Station,Latitude,Longitude,Wind speed,Wind direction,Ustar,Cd,Stress,"
        + ",".join(
            f"{part}{name}"
            for part in ("", "Wind sea ", "Swell ")
            for name in ("Hm0", "TPD", "Tp", "Tm", "Tm01", "Tm02", "Mean direction", "Spread")
        ),
    ),
}


def with_known_names(header: Header) -> Header:
    """Named, as a guess, if it has no names and its rows have the shape of a known file's."""
    for kind, (start, listed) in _HEADERLESS.items():
        names = listed.split(",")
        if not header.lines and len(names) == len(header.names) and re.match(start, ",".join(header.rows[0])):
            doubt = f"The file has no header. Its columns were taken to be those of a {kind} file."
            return replace(header, names=names, doubt=doubt)
    return header


def find_provider(names: Sequence[str], preamble: str) -> Provider:
    """One without a name if the layout is not known."""
    keys, said = {key_of(name) for name in names}, plain(preamble)
    return next(
        (known for known in _PROVIDERS if keys >= set(known.keys.split()) and known.says in said), _UNKNOWN
    )

"""Layouts that are known by their header, and what their providers leave unsaid in the file."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

from engine.readers.options import IGNORE
from engine.readers.tables.column_names import key_of, plain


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
    Provider("Copernicus Marine CSV", "vhm0"),
    Provider("NORA3 CSV", "hs thq", roles={"tmp": "te"}, convention="to"),
    Provider("Resourcecode CSV", "hs t0m1"),
    Provider("Puertos del Estado text", "aa mm dd hh hm0"),
    Provider("Puertos del Estado Portus", "fecha alturasignifdeloleaje", roles={"periodomedio": "tz"}),
    Provider("Candhis CSV", "dateheure h13d"),
    Provider("Candhis CSV", "dateheure hm0 t02"),
    Provider("Sofar Spotter CSV", "epochtime significantwaveheight meanperiod", roles={"meanperiod": "tm01"}),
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
        bad_flags={"hs": (1, 7, 9), "tp": (2, 5), "direction": (2, 3, 5)},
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
    replace(_UNKNOWN, keys="m d h", roles={"y": "year", "m": "month", "d": "day", "h": "hour"}),
    Provider("WaveYield CSV", "time hs te tp direction powerkwm netpowerkwm"),
)


def find_provider(names: Sequence[str], preamble: str) -> Provider:
    """One without a name if the layout is not known."""
    keys, said = {key_of(name) for name in names}, plain(preamble)
    return next(
        (known for known in _PROVIDERS if keys >= set(known.keys.split()) and known.says in said), _UNKNOWN
    )

"""Which NetCDF variable is which quantity of the total sea, in which unit and direction convention."""

import math
import re
from dataclasses import dataclass
from typing import Literal

import numpy as np

from engine.arrays import Floats
from engine.errors import InputError
from engine.readers.netcdf_file import Dataset, Variable
from engine.waves.states import QUANTITIES

Convention = Literal["from", "to", "cartesian"]

_MOMENT = "mean_period_from_variance_spectral_density_{}_frequency_moment"
# CF standard names, after "sea_surface_wave_". "fp" is a peak frequency, which is read as Tp.
_CF_NAMES = {
    "significant_height": "hs",
    "significant_height_of_wind_and_swell_waves": "hs",
    _MOMENT.format("inverse"): "te",
    "energy_period": "te",
    "period_at_variance_spectral_density_maximum": "tp",
    "peak_period": "tp",
    "frequency_at_variance_spectral_density_maximum": "fp",
    "peak_frequency": "fp",
    "dominant_wave_frequency": "fp",
    _MOMENT.format("first"): "tm01",
    _MOMENT.format("second"): "tz",
    "zero_upcrossing_period": "tz",
    **{f"{kind}{sense}_direction": "direction" for kind in ("", "mean_") for sense in ("from", "to")},
    **{f"peak_{sense}_direction": "peak_direction" for sense in ("from", "to")},
    **{
        f"{sense}_direction_at_variance_spectral_density_maximum": "peak_direction"
        for sense in ("from", "to")
    },
    "energy_flux": "power",
}
# Providers' own names, in lower case without punctuation, best first.
_KNOWN_NAMES = {
    "hs": "vhm0 hm0 swh hs hsig hsign wavehs wssh htsgw htsgwsurface htsgwsfc swanhs hwave thgt "
    "significantwaveheight wvht waveheight vghs vavh whth h13 "
    "significantheightofcombinedwindwavesandswellsurface",
    "te": "vtm10 te tm10 tmm10 t0m1 tm0m1 mwp wavete swantmm10 energyperiod",
    "tp": "vtpk tp pp1d wavetp wppe rtp rtpeak tps tpsmoo swantps perpw perpwsurface perpwsfc pwavetop tper "
    "peakperiod peakwaveperiod dominantwpd dpd primarywavemeanperiodsurface",
    "fp": "fp peakfrequency",
    "tm01": "vtm01 tm01 t01 mp1 tm1 waveta wavetm1 wpfm swantm01",
    "tz": "vtm02 tm02 t02 mp2 tm2 tz wavetz wavetm2 wpsm swantm02 vtza wpmh averagewpd apd "
    "meanzerocrossingperiod",
    "direction": "vmdr mwd dir theta0 thq mdir dm wavedm sswmd swandir dwave meanwavedir wavemeandirection "
    "meanwavedirection wavedirection vdir",
    "peak_direction": "vped dp wavedp pdir thetap wpdi dirpw dirpwsurface dirpwsfc tdir peakdirection "
    "primarywavedirectionsurface",
    "power": "cge wefxm omnidirectionalwavepower wavepower",
}
_KNOWN = {
    name: (kind, rank) for kind, names in _KNOWN_NAMES.items() for rank, name in enumerate(names.split())
}
_DESCRIPTIONS = (
    ("hs", r"significant (wave )?height|\bhm0\b"),
    ("te", r"energy (wave )?period|\btm? ?-1,? ?0\b|\bt0m1\b|\btm0m1\b"),
    ("peak_direction", r"peak (wave )?direction|wave direction at .*peak"),
    ("tp", r"(peak|dominant) (wave )?period"),
    ("tm01", r"\btm?01\b|period .*first moment"),
    ("tz", r"\btm?02\b|zero.?(up.?|down.?)?cross\w* (wave )?period|period .*second moment"),
    ("direction", r"wave (mean )?(from |to )?direction\b"),
)
_VAGUE_PERIOD = re.compile(r"(mean|average) (wave )?period")
_WHOLE_SEA = re.compile(
    r"(combined )?wind ?(waves?|sea)? ?(and|\+|&) ?swell|(spectral|spectrum|density|energy) maximum|"
    r"maximum (spectral|energy)"
)
_NOT_THE_TOTAL_SEA = re.compile(
    r"swell|wind|partition|\bpart\b|\b(ww|sw\d?|ws)\b|\bmax|\bmin(imum)?\b|highest (wave|tenth|one tenth)|"
    r"crest|spread|deviation|\bstd|error|uncertain|anomal|\bbias|percentile|\bflag|quality|\bqc\b|\bcount\b|"
    r"infragravity|current|periods? (within|larger|between)"
)
_UNITS = {
    "length": {"m meter metre": 1.0, "cm centimeter centimetre": 0.01, "mm millimeter millimetre": 0.001,
               "ft foot feet": 0.3048},
    "period": {"s sec second": 1.0},
    "frequency": {"hz hertz s-1 1/s /s sec-1": 1.0, "rad/s rads-1 radians-1": 1 / (2 * math.pi)},
    "power": {"kw/m kwm-1": 1.0, "w/m wm-1": 0.001},
}  # fmt: skip
_MEASURES = {"hs": "length", "fp": "frequency", "power": "power"}
_GOING_TO = re.compile(
    r"\bto direction|direction to\b|(going|travell?ing|propagat\w+|moving) to|towards|oceanographic conv"
)
_COMING_FROM = re.compile(r"from direction|direction from|coming from|from which|nautical|meteorological")
_DEFINED_AS_FROM = ("mwd", "vmdr", "vped", "wavedp", "meanwavedir", "dirpw", "dirpwsurface", "dirpwsfc")


@dataclass(frozen=True, eq=False)
class Field:
    """A variable as one of `QUANTITIES`. `assumption` says what the file left unstated, if anything."""

    quantity: str
    variable: Variable
    factor: float = 1.0
    reciprocal: bool = False
    convention: Convention = "from"
    assumption: str = ""

    def convert(self, values: Floats) -> Floats:
        """From the file's unit and convention to ours. Impossible values stay impossible."""
        with np.errstate(all="ignore"):
            values = values * self.factor
            if self.quantity == "direction":
                return np.where(np.abs(values) <= 360.5, coming_from(values, self.convention), values)
            return 1.0 / values if self.reciprocal else values


def coming_from(degrees: Floats, convention: Convention) -> Floats:
    """Cartesian directions are those of travel, anticlockwise from east."""
    return {"from": degrees, "to": degrees + 180.0, "cartesian": 270.0 - degrees}[convention] % 360.0


def plain_name(name: str) -> str:
    return re.sub(r"[^a-z0-9]", "", name.lower())


def description(variable: Variable, *more: str) -> str:
    """A variable's names, and any `more` attributes, as lower-case words."""
    texts = (variable.attrs.text(name) for name in ("standard_name", "long_name", *more))
    return " ; ".join((variable.name, *texts)).lower().replace("_", " ")


def unit_factor(variable: Variable, measure: str) -> float | None:
    """To m, s, Hz or kW/m. None if the unit is of another kind; with no unit, 1."""
    unit = re.sub(r"[\s*^.()\[\]]", "", variable.attrs.text("units").lower())
    for spellings, factor in _UNITS[measure].items():
        if {unit, unit.removesuffix("s")} & set(spellings.split()):
            return factor
    return None if unit else 1.0


def degrees_per_unit(variable: Variable) -> float:
    return math.degrees(1.0) if variable.attrs.text("units").lower().startswith("rad") else 1.0


def stated_convention(variable: Variable) -> Convention | None:
    """What a direction's attributes say, the standard name first."""
    standard = variable.attrs.text("standard_name").lower().replace("_", " ")
    for text in (standard, description(variable, "comment", "convention", "direction_reference", "units")):
        if "cartesian" in text:
            return "cartesian"
        if _COMING_FROM.search(text):
            return "from"
        if _GOING_TO.search(text):
            return "to"
    return None


def find_fields(dataset: Dataset) -> dict[str, list[Field]]:
    """For each quantity that the file has, the variables that hold it, best first."""
    ranked = []
    for variable in dataset.variables.values():
        if variable.numeric and variable.name not in variable.dims and (found := _recognise(variable)):
            kind, certainty = found
            known_kind, rank = _KNOWN.get(plain_name(variable.name), ("", 0))
            second_best = kind in ("fp", "peak_direction")
            ranked.append(((second_best, certainty, known_kind != kind, rank), kind, variable))
    fields: dict[str, list[Field]] = {}
    for (_, certainty, _, _), kind, variable in sorted(ranked, key=lambda item: item[0]):
        if field := _field(dataset, variable, kind, certainty):
            fields.setdefault(field.quantity, []).append(field)
    if "hs" not in fields and (heights := [variable for _, kind, variable in ranked if kind == "hs"]):
        raise InputError(
            f"{dataset.name}: the wave height “{heights[0].name}” has the unit "
            f"“{heights[0].attrs.text('units')}”. It must be in m, cm, mm or ft."
        )
    return fields


def _recognise(variable: Variable) -> tuple[str, int] | None:
    """The kind of a variable, and how it is known: 0 by name, 1 by description, 2 by a guess."""
    standard = variable.attrs.text("standard_name").lower().removeprefix("sea_surface_wave_")
    name = plain_name(variable.name)
    text = _WHOLE_SEA.sub("", description(variable))
    by_name, _ = _KNOWN.get(name, (None, 0))
    # WAVEWATCH III gives the periods and the power of its total sea the standard names of a wind sea.
    if (
        by_name
        and "sea_surface_wind_wave" in standard
        and "wind" not in variable.attrs.text("long_name").lower()
    ):
        text = "" if by_name != "hs" else text
    if (
        _NOT_THE_TOTAL_SEA.search(text)
        or re.search(r"[_ ]sea$|sea_?[12]$", variable.name.lower())
        or re.search(r"time: *(max|min|standard_dev|variance)", variable.attrs.text("cell_methods"))
        or any(re.search("part|swell", dim.lower()) for dim in variable.dims)
    ):
        return None
    kind = _CF_NAMES.get(standard)
    kind = kind or _CF_NAMES.get(variable.name.lower().removeprefix("sea_surface_wave_"))
    described = next((kind for kind, pattern in _DESCRIPTIONS if re.search(pattern, text)), None)
    if kind == "direction" and "peak_direction" in (by_name, described):
        kind = "peak_direction"
    if not kind and name == "mwp" and described:  # Te at ECMWF, but not everywhere
        kind = described
    if kind := kind or by_name:
        return kind, 0
    if described:
        return described, 1
    return ("tz", 2) if _VAGUE_PERIOD.search(text) else None


def _field(dataset: Dataset, variable: Variable, kind: str, certainty: int) -> Field | None:
    if kind.endswith("direction"):
        convention = stated_convention(variable) or _file_convention(dataset)
        doubt = ""
        if not convention and plain_name(variable.name) not in _DEFINED_AS_FROM:
            doubt = f"“{variable.name}” is taken as where the waves come from, clockwise from north."
        return Field("direction", variable, degrees_per_unit(variable), False, convention or "from", doubt)
    if kind in ("tp", "fp") and variable.attrs.text("units"):  # some files name the one and hold the other
        kind = "tp" if unit_factor(variable, "period") else "fp"
    if (factor := unit_factor(variable, _MEASURES.get(kind, "period"))) is None:
        return None
    quantity = "tp" if kind == "fp" else kind
    label, unit = QUANTITIES[quantity]
    doubt = ""
    if certainty == 2:
        doubt = f"“{variable.name}” does not say which mean period it is, and is taken as {label}."
    elif kind in ("hs", "power") and not variable.attrs.text("units"):
        doubt = f"“{variable.name}” has no unit, and is taken to be in {unit}."
    return Field(quantity, variable, factor, kind == "fp", assumption=doubt)


def _file_convention(dataset: Dataset) -> Convention | None:
    """SWAN states the convention once, for the whole file."""
    stated = dataset.attrs.text("directional_convention").lower()
    return "cartesian" if "cartesian" in stated else "from" if "nautical" in stated else None

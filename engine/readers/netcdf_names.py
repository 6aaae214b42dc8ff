"""Which NetCDF variable is which quantity of the total sea, in which unit and direction convention."""

import re
from dataclasses import dataclass

import numpy as np

from engine.arrays import Floats
from engine.errors import InputError
from engine.readers.netcdf_file import Dataset, Variable
from engine.readers.tables.column_names import ANTICLOCKWISE
from engine.readers.units import coming_from, in_our_unit, known_unit, unit_among, units_of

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
    "tp": "vtpk tp pp1d wavetp wppe rtp rtpeak tps tpsmoo swantps perpw perpwsurface perpwsfc "
    "pwavetop tper peakperiod peakwaveperiod dominantwpd dpd primarywavemeanperiodsurface",
    "fp": "fp peakfrequency",
    "tm01": "vtm01 tm01 t01 mp1 tm1 waveta wavetm1 wpfm swantm01",
    "tz": "vtm02 tm02 t02 mp2 tm2 tz wavetz wavetm2 wpsm swantm02 vtza wpmh averagewpd apd "
    "meanzerocrossingperiod",
    "direction": "vmdr mwd dir theta0 thq mdir dm wavedm sswmd swandir dwave meanwavedir wavemeandirection "
    "meanwavedirection wavedirection vdir",
    "peak_direction": "vped dp dpm wavedp pkdir pdir thetap wpdi dirpw dirpwsurface dirpwsfc "
    "tdir peakdirection primarywavedirectionsurface",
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
_VAGUE_PERIOD = re.compile(r"(mean|average) (wave )?period(?!.*highest)")
_WHOLE_SEA = re.compile(
    r"(combined )?wind ?(waves?|sea)? ?(and|\+|&) ?swell|(spectral|spectrum|density|energy) maximum|"
    r"maximum (spectral|energy)"
)
_NOT_THE_TOTAL_SEA = re.compile(
    r"swell|wind|partition|\bpart\b|\b(ww|sw\d?|ws)\b|\bmax|\bmin(imum)?\b|highest (wave|tenth|one tenth)|"
    r"crest|spread|deviation|\bstd|error|uncertain|anomal|\bbias|percentile|\bflag|quality|\bqc\b|\bcount\b|"
    r"infragravity|current|periods? (within|larger|between)"
)
_GOING_TO = re.compile(
    r"\bto direction|direction to\b|(going|travell?ing|propagat\w+|moving) to|towards|oceanographic conv|"
    r"direction of (wave )?(propagation|travel)"
)
_COMING_FROM = re.compile(r"from direction|direction from|coming from|from which|nautical|meteorological")
# WAVEWATCH III gives these, which are of the total sea, the standard names of a wind sea.
_MISNAMED_WIND_SEA = ("t0m1", "tm0m1", "t01", "t02", "t", "cge")
_DEFINED_AS_FROM = ("mwd", "vmdr", "vped", "wavedp", "meanwavedir", "dirpw", "dirpwsurface", "dirpwsfc")


@dataclass(frozen=True, eq=False)
class Field:
    """A variable as one of `QUANTITIES`. `assumption` says what the file left unstated, if anything."""

    quantity: str
    variable: Variable
    unit: str
    convention: str = "from"
    assumption: str = ""

    def convert(self, values: Floats) -> Floats:
        """From the file's unit and convention to ours. Impossible values stay impossible."""
        values = in_our_unit(self.quantity, values, self.unit)
        if self.quantity != "direction":
            return values
        angle = np.abs(values) <= 360.5
        return np.where(angle, coming_from(np.where(angle, values, 0.0), self.convention), values)


def plain_name(name: str) -> str:
    return re.sub(r"[^a-z0-9]", "", name.lower())


def known_kind(name: str) -> tuple[str, int]:
    """What providers mean by a name (a quantity, "fp", "peak_direction" or ""), and its rank among those."""
    return _KNOWN.get(plain_name(name), ("", 0))


def description(variable: Variable, *more: str) -> str:
    """A variable's names, and any `more` attributes, as lower-case words."""
    texts = (variable.attrs.text(name) for name in ("standard_name", "long_name", *more))
    return " ; ".join((variable.name, *texts)).lower().replace("_", " ")


def unit_for(variable: Variable, quantity: str, unstated: str = "") -> str | None:
    """The variable's unit, if `quantity` can be in it. With none stated: `unstated`, or else ours."""
    allowed = units_of(quantity)
    if not (text := variable.attrs.text("units")):
        described = unit_among(quantity, variable.attrs.text("long_name")) if quantity == "hs" else ""
        return unstated or described or allowed[0]
    unit = known_unit(text.replace("**", "^").replace("{", "").replace("}", ""))
    if allowed[0] == "degree":  # often followed by the convention in words
        angle = re.match(r"(?P<rad>rad)|(deg|°|true|1$)(?!\w*[ _]?([cfk]|celsius)$)", text.lower())
        return angle and ("rad" if angle["rad"] else "degree")
    return unit if unit in allowed else None


def stated_convention(variable: Variable) -> str | None:
    """What a direction's attributes say, the standard name first."""
    standard = variable.attrs.text("standard_name").lower().replace("_", " ")
    for text in (standard, description(variable, "comment", "convention", "direction_reference", "units")):
        if "cartesian" in text:
            return "cartesian"
        if ANTICLOCKWISE.search(text) and "east" in text:
            return "cartesian-from" if _COMING_FROM.search(text) else "cartesian"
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
            by_name, rank = known_kind(variable.name)
            second_best = kind in ("fp", "peak_direction")
            ranked.append(((second_best, certainty, by_name != kind, rank), kind, variable))
    fields: dict[str, list[Field]] = {}
    for (_, certainty, _, _), kind, variable in sorted(ranked, key=lambda item: item[0]):
        if field := _field(dataset, variable, kind, certainty):
            fields.setdefault(field.quantity, []).append(field)
    if "hs" not in fields and (heights := [variable for _, kind, variable in ranked if kind == "hs"]):
        raise InputError(
            f"{dataset.name}: the wave height “{heights[0].name}” has the unit "
            f"“{heights[0].attrs.text('units')}”. It must be in {', '.join(units_of('hs'))}."
        )
    return fields


def names_a_part(text: str) -> bool:
    """Whether these words are about something other than the total sea."""
    return bool(_NOT_THE_TOTAL_SEA.search(text.lower().replace("_", " ")))


def _recognise(variable: Variable) -> tuple[str, int] | None:
    """The kind of a variable, and how it is known: 0 by name, 1 by description, 2 by a guess."""
    standard = variable.attrs.text("standard_name").lower().removeprefix("sea_surface_wave_")
    name = plain_name(variable.name)
    text = _WHOLE_SEA.sub("", description(variable))
    by_name, _ = known_kind(name)
    if name in _MISNAMED_WIND_SEA and variable.attrs.text("long_name"):
        text = variable.attrs.text("long_name").lower()
    if (
        names_a_part(text)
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
    quantity = {"fp": "tp", "peak_direction": "direction"}.get(kind, kind)
    if (unit := unit_for(variable, quantity, "Hz" if kind == "fp" else "")) is None:
        return None
    if quantity == "direction":
        return direction_field(dataset, variable, unit)
    doubt = ""
    if certainty == 2:
        doubt = f"“{variable.name}” does not say which mean period it is, and is taken as Tz."
    elif plain_name(variable.name) == "mwp" and kind == "te" and dataset.named("hs", "hm0", "wvht"):
        doubt = f"“{variable.name}” is taken as Te, which it is in ECMWF's files."
    elif kind in ("hs", "power") and not variable.attrs.text("units"):
        doubt = f"“{variable.name}” has no unit, and is taken to be in {unit}."
    return Field(quantity, variable, unit, assumption=doubt)


def direction_field(dataset: Dataset, variable: Variable, unit: str) -> Field:
    convention = stated_convention(variable) or _file_convention(dataset)
    doubt = ""
    if not convention and plain_name(variable.name) not in _DEFINED_AS_FROM:
        doubt = f"“{variable.name}” is taken as where the waves come from, clockwise from north."
    return Field("direction", variable, unit, convention or "from", doubt)


def _file_convention(dataset: Dataset) -> str | None:
    """SWAN states the convention once, for the whole file."""
    stated = dataset.attrs.text("directional_convention").lower()
    if "cartesian" in stated:
        return "cartesian"
    return "from" if _COMING_FROM.search(stated) else "to" if _GOING_TO.search(stated) else None

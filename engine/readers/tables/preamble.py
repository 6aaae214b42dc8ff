"""What the lines above a table say: its place, time zone and missing marker, and what its columns are."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from engine.readers.numbers import to_number
from engine.readers.points import Point
from engine.readers.separators import SPACES, split_line
from engine.readers.tables.column_names import plain, stated_convention, words_of
from engine.readers.units import known_unit, metres_in, zone_offset

_NUMBER = r"[-+]?\d+(?:[.,]\d+)?"
_THEN = r"\s*(?:[(\[][^)\]]*[)\]])?[\s:=,;\"]*"
_ANGLE = (
    rf"\b{_THEN}(?P<degrees>{_NUMBER})(?:(?:\s*°\s*|\s+(?=[\d. ]+['nsewo]))(?P<minutes>\d+(?:[.,]\d+)?)"
    r"\s*['′]?\s*(?:(?P<seconds>\d+(?:[.,]\d+)?)\s*(?:\"|''|′′)?)?)?\s*(?:°|deg\w*)?\s*(?P<side>[nsewo]\b|"
    r"south|west)?"
)
_DEPTH = re.compile(
    r"(?:^[^\w\n]*|[,;]\s*|\s\s|(?:water|site|station|mooring)[ _]|\d[ mnsew]+ )"
    rf"(?:depth|profundidade?|profondeur){_THEN}({_NUMBER})[^\n,;]{{0,8}}",
    re.MULTILINE,
)
_MISSING = re.compile(
    r"(?:missing|no.?data|null|nulos?|fill.?value|absent|ausentes?|manquantes?|"
    rf"em falta)[^\n\d+-]{{0,40}}?({_NUMBER})"
    r"(?!\s*(?:%|of|rec|row|[\d.,]))"
)
_STATION = re.compile(
    r"^[^\w\n]*(?:station|site|buoy|location|estaci[oó]n|esta[cç][aã]o|boya|b[oó]ia|bou[ée]e|c[oó]digo \w+|"
    r"name)"
    r"(?:[ _](?:name|id))?\s*(?:[:=,;\t]|\s\s)[\s:=,;\"]*([^,;\t\n\"]{1,60})",
    re.IGNORECASE | re.MULTILINE,
)
_ZONE = re.compile(
    r"(?:^[^\w\n]*time.?zone|\btimes? (?:are |is )?(?:given )?in|^[^\w\n]*times?(?= *[:=])|zona horaria"
    rf"|[hf]uso horario|fuseau horaire){_THEN}([^\n,;\t\"]+)",
    re.MULTILINE,
)
_HEIGHT_UNIT = re.compile(
    r"(?:heights?|\bhs\b|hm0|units?\b|alturas?|hauteurs?)[^\n]{0,40}?\b(feet|ft|cm|centimet\w+|inches|pies|pieds)\b(?!/)"
)
_LONE_DECIMAL_COMMA = re.compile(r"([:=] *[-+]?\d+),(?=\d+(?![\d.]|,\d)(?<!,\d{3})|\d+ *°? *[nsewo]\b)")
_OTHER_LENGTHS = re.compile(r".*(depth|sensor|anemo|elevation|tide|mast|antenna|tower|deck|\bhub).*")
_SENSOR_DEPTH = re.compile(r"(sensor|instrument|transducer|measurement)\s+depth")
# The mark that groups thousands goes with the language: "depth 1,200" and "profundidad 1.200".
_THOUSANDS = re.compile(rf"(depth{_THEN}\d),(\d{{3}})\b|(profundidade?{_THEN}\d)\.(\d{{3}})\b")
_LONGEST_LINE = 600


@dataclass(frozen=True)
class Preamble:
    text: str  # with a row of keys over a row of values turned into "key: value" lines
    point: Point
    time_zone: str
    missing: tuple[float, ...]
    convention: str
    height_unit: str  # if it is mentioned, and is not metres
    synthetic: bool

    def legend(self, name: str) -> str:
        """What a line such as "Hm0 : significant height (cm)" says about a column."""
        match = re.search(
            rf"^[^\w\n]*{re.escape(name)}[ \t]*(?:[:=,;\t]| - |(?=[(\[]))(.*)", self.text, re.MULTILINE
        )
        return match[1].strip(" ,;\t") if match else ""


def read_preamble(lines: Sequence[str], separator: str) -> Preamble:
    text = "\n".join(line[:_LONGEST_LINE] for line in _as_pairs(lines, separator))
    lower = _THOUSANDS.sub(r"\1\2\3\4", plain(text).replace("−", "-"))
    if separator == ",":
        lower = _LONE_DECIMAL_COMMA.sub(r"\1.", lower).replace(",", " , ")
    station = _STATION.search(text)
    point = Point(
        station[1].strip() if station else "",
        _angle(r"\blat(?:itude?)?", lower, 90),
        _angle(r"\blon(?:g|gitude?)?", lower, 360),
        _depth(lower),
    )
    declared = re.sub(r".*\b(number|count|total)\b.*", "", lower)
    markers = [float(match[1].replace(",", ".")) for match in _MISSING.finditer(declared)]
    unit = _HEIGHT_UNIT.search(_OTHER_LENGTHS.sub("", lower))
    about_directions = [
        line
        for line in re.split(r"\n|\. ", re.sub(r"winds? and (?=wave)|(?<=wave)s? and wind", "", lower))
        if re.search("direc|convention", line) and not re.search(r"wind\b|vi?ento?\b|curr|corr", line)
    ]
    conventions = {
        stated_convention(re.sub(r"(?<!going )(?<!direction )\bto\b", "", line)) for line in about_directions
    } - {""}
    return Preamble(
        text,
        point,
        _zone(text, lower),
        tuple(marker for marker in markers if marker <= 0 or marker > 9.8),
        conventions.pop() if len(conventions) == 1 else "",
        (known_unit(unit[1]) or "") if unit else "",
        bool(re.search(r"\bsynthetic\b(?! aperture)", lower)),
    )


def zone_in(text: str) -> str:
    """The time zone that a few words name, such as "Date (GMT+1)"."""
    if named := re.search(
        r"\b(?:Africa|America|Asia|Atlantic|Australia|Europe|Indian|Pacific)/[\w/-]+", text
    ):
        return named[0]
    for match in re.finditer(r"(?:UTC|GMT) ?[-+−] ?\d[\d:.]*|(?<![A-Z])[A-Z]{2,4}(?![A-Z])", text.upper()):
        if zone_offset(match[0]) is not None:
            return match[0].replace(" ", "")
    return ""


def counts_south_or_west(heading: str) -> bool:
    """Whether a heading such as "Longitude (°W)" names the side that its numbers count towards."""
    said = {word for word in words_of(heading) if not re.match("lat|lon|deg|dec|positive", word)}
    return len(said) == 1 and said <= {"s", "w", "south", "west"} and not re.search(r"[(\[].*-", heading)


def _as_pairs(lines: Sequence[str], separator: str) -> list[str]:
    filled = [line for line in lines if line.strip(f" \t{separator}")]
    for place in range(len(filled) - 1 if separator != SPACES else 0):
        keys, values = (split_line(line, separator) for line in filled[place : place + 2])
        worded = all(to_number(key) is None and ":" not in key for key in keys)
        if worded and sum(map(bool, keys)) >= 3 and any(to_number(value) is not None for value in values):
            pairs = [f"{key}: {value}" for key, value in zip(keys, values, strict=False) if key]
            return filled[:place] + pairs + filled[place + 2 :]
    return filled


def _angle(name: str, lower: str, largest: float) -> float | None:
    if not (match := re.search(name + _ANGLE, lower)):
        return None
    degrees, minutes, seconds = (
        float((match[part] or "0").replace(",", ".")) for part in ("degrees", "minutes", "seconds")
    )
    angle = abs(degrees) + minutes / 60 + seconds / 3600
    negative = match["degrees"][0] == "-" or (match["side"] or "n")[0] in "swo"
    negative |= counts_south_or_west(match[0][: match.start("degrees") - match.start()])
    return None if angle > largest else -angle if negative else angle


def _depth(lower: str) -> float | None:
    if not (match := _DEPTH.search(_SENSOR_DEPTH.sub("", lower))):
        return None
    depth = abs(float(match[1].replace(",", "."))) * metres_in(match[0])
    return depth if 1 <= depth < 11000 and depth not in (999, 9999, 99.9, 999.9, 9999.9) else None


def _zone(text: str, lower: str) -> str:
    if offset := re.search(r"^utc_offset_seconds: (-?\d{1,5})$", lower, re.MULTILINE):
        return f"UTC{int(offset[1]) / 3600:+g}"
    for match in _ZONE.finditer(lower):
        said = match[1].strip()
        if "zon" in match[0] and to_number(said) is not None and zone_offset(said) is not None:
            return f"UTC{float(said):+g}"
        start = text.casefold().find(said)
        if zone := zone_in(text[start : start + len(said)] if start >= 0 else said):
            return zone
    return ""

"""What a column's name says that it holds."""

import re
import unicodedata
from dataclasses import dataclass, replace
from functools import lru_cache

from engine.readers.tables import vocabulary as v
from engine.readers.units import known_unit, unit_among, units_of
from engine.waves.states import QUANTITIES

_SYMBOLS = {
    symbol: (role, rank)
    for role, groups in v.SYMBOLS.items()
    for rank, group in enumerate(groups)
    for symbol in group.split()
}
_PERIODS = ("te", "tp", "tm01", "tz", v.MEAN_PERIOD, v.ANY_PERIOD)
_BRACKETS = re.compile(r"[(\[{]([^()\[\]{}]*)[)\]}]?")
_UNIT_AT_END = re.compile(r"(.+?)[\s_,./-]+(?:in |en |em )?(k?w[_/ ]m|[a-z°º]+)", re.IGNORECASE)
_FOREIGN_UNIT = re.compile(r"[°º] ?[cf]|deg\w*[ _]?c(elsius)?|k|k?w|v|k?j|m/s|m s-1|km/h|kn|kts?|hpa|mbar|%")
_PARTITION = re.compile(r"(f|s|sw|swell|p|part|partition|sys)[0-9]|v|10|110")
# Phrases in which a word of `NOT_THE_SEA_STATE` does no harm.
_INNOCENT = re.compile(
    r"sea (surface|state|floor)|(?<=total )sea|(combined )?(wind )?(waves? and|sea and|sea) swell"
    r"|\bhighest (one )?third|\b\d+ min\b"
)
_MINUS_FIRST_MOMENT = re.compile(
    r"(?<![a-z])t_?m?_?(?:0[,_ ]+)?(?:-|−|minus)1(?:[,._ ]?0)?(?!\d)", re.IGNORECASE
)
_MIKE_PARTITION = re.compile(r"(?<=[a-z\d]), [WS]\b(?!/)")  # "Peak Wave Period, S" is the swell's
_OCEANOGRAPHIC = re.compile(r"oceanographic(?=\W+convention|\))|(?<=convention)\W+oceanographic")
ANTICLOCKWISE = re.compile(r"(anti|counter)\W?clockwise|\bccw\b")
_SOMETHING_ELSE = re.compile(
    r"swell|^wind\b|wind[ -]?(sea|wave|dir)|mar de (fondo|fundo)|"
    r"\b(del?|d[ou]) vi?ento?\b|temperat|current dir"
)
_BOTH_SEAS = re.compile(r"total|combin|includ|\b(and|or|y|et)\b|[+&/]")
_PIECES = frozenset().union(
    v.HEIGHT, v.SIGNIFICANT, v.PERIOD, v.PEAK, v.ENERGY, v.ZERO_CROSSING, v.MEAN, v.DIRECTION, v.POWER, v.WAVE
) | {"swell", "wind", "max", "maximum", "spread"}
_NO_UNITS = (_PIECES | v.HARMLESS | v.TOTAL | {"smp", "float", "double", "magnetic"}) - {"in", "m", "s"}
_LONGEST_NAME, _LONGEST_UNIT = 200, 14


@dataclass(frozen=True)
class Meaning:
    """Of two columns with one role, that with the lower `rank` is taken."""

    role: str
    rank: int = 0
    unit: str = ""
    sure: bool = True
    convention: str = ""
    odd_unit: str = ""  # what stands where a unit would, and is none that we know


def plain(text: str) -> str:
    """In lower case, without accents."""
    letters = unicodedata.normalize("NFKD", text.replace("º", "°").replace("θ", "theta").casefold())
    return "".join(letter for letter in letters if not unicodedata.combining(letter))


def words_of(text: str) -> list[str]:
    """The words of a name, however they are joined: "PeakPeriod_s" has three."""
    spaced = re.sub(r"(?<=[a-z]{2})(?=[A-Z])|(?<=\d)(?=[A-Z][a-z])", " ", text)
    found = re.findall(r"[a-z0-9]+", plain(spaced))
    return [piece for word in found for piece in (_unglued(word) or [word])]


@lru_cache(4096)
def _unglued(word: str) -> tuple[str, ...]:
    """The known words that a long one is made of, as in "significantwaveheight"."""
    for end in range(min(len(word), 14), 2, -1) if len(word) < 40 else ():
        if word[:end] in _PIECES and (end == len(word) or (rest := _unglued(word[end:]))):
            return (word,) if end == len(word) else (word[:end], *rest)
    return ()


def key_of(name: str) -> str:
    """A name without its brackets, case and punctuation."""
    return "".join(words_of(_BRACKETS.sub(" ", unicodedata.normalize("NFKC", name))))


@lru_cache(4096)
def meaning_of(name: str, below: str = "") -> Meaning | None:
    """`below` is the column's cell in a row of units, or its line in a legend."""
    if len(name) > _LONGEST_NAME or name == "SwH":  # NDBC's swell height, not ECMWF's swh
        return None
    name = unicodedata.normalize("NFKC", name.replace("º", "°"))
    name = _MINUS_FIRST_MOMENT.sub("Te", name)
    name = re.sub(r"(?i)\btm0-1\b", "period", name)  # some mean Tm01 by it, and others Te
    name = _MIKE_PARTITION.sub(" partition", name)
    base, asides = _BRACKETS.sub(" ", name).strip(), _BRACKETS.findall(name)
    asides += [below, *_BRACKETS.findall(below)]
    if key_of(base) not in _SYMBOLS and (end := _UNIT_AT_END.fullmatch(base)) and known_unit(end[2]):
        # "Hs_in" may as well be the incident or the inner height.
        base, asides = end[1], ["in?" if end[2].casefold() == "in" else end[2], *asides]
    every = words_of(_INNOCENT.sub(" ", " ".join(words_of(name)).replace("density maximum", "peak")))
    found = _by_name([word for word in words_of(base) if word in every], every)
    if found is None and key_of(base) in ("p", "pw", "j", "power") and any("/m" in aside for aside in asides):
        found = Meaning("power", 2)
    if found and found.role == "second" and "m" in asides:  # "ss (m)" is a storm surge
        return None
    if found is None or (found.role not in QUANTITIES and found.role not in _PERIODS):
        return found
    if _is_something_else(below) or _is_ratio(base):
        return None
    if found.role in (v.MEAN_PERIOD, v.ANY_PERIOD):
        exact = [meaning_of(aside) for aside in asides if aside]
        found = next((other for other in exact if other and other.role in _PERIODS[:4]), found)
    parts = [part for aside in asides for part in (aside, *re.split(r"[,;]", aside))]
    unit = next(filter(None, map(known_unit, parts)), found.unit)
    quantity = "tp" if found.role in _PERIODS else found.role
    if not unit and not any(
        re.search(r"\d", aside) and not meaning_of(aside) for aside in asides if len(aside) < 9
    ):
        unit = unit_among(quantity, " ".join([*words_of(name)[1:], below])) if quantity == "hs" else ""
    if (unit and unit not in units_of(quantity)) or any(
        _FOREIGN_UNIT.fullmatch(plain(aside).strip()) for aside in asides
    ):
        return None
    convention = stated_convention(f"{name} {below}") or found.convention
    convention = convention if found.role == "direction" else ""
    odd = "" if unit or convention else next(filter(_may_be_unit, parts), "")
    return replace(found, unit=unit, convention=convention, odd_unit=odd.strip(" ?"))


def _is_something_else(below: str) -> bool:
    """Whether a legend or a second heading shows a column named like the total sea's not to be that."""
    own = re.split(r"[,;\s]\s*\w+ *[:=]", plain(below))[0]  # a line may explain several columns
    return bool(_SOMETHING_ELSE.search(own)) and not _BOTH_SEAS.search(own)


def _is_ratio(name: str) -> bool:
    """Whether it is one period over another, as "Te/Tp" is."""
    roles = {_SYMBOLS.get(key_of(side), ("",))[0] for side in name.split("/")}
    return len(roles) == 2 and roles <= set(_PERIODS[:4])


def _may_be_unit(aside: str) -> bool:
    """Whether this is short, and says nothing else that is understood."""
    said = set(words_of(aside))
    understood = all(word in _NO_UNITS or word in _SYMBOLS or word.isdigit() for word in said)
    return len(aside) <= _LONGEST_UNIT and len(said) <= 3 and not understood and not meaning_of(aside)


def stated_convention(text: str) -> str:
    """The direction convention that these words state, if any."""
    lower = re.sub(
        r"(relative|respect|referenced|\d)\W*to\b|from (true |the )?(north|east)", " ", plain(text)
    )
    said = set(words_of(_OCEANOGRAPHIC.sub(" towards ", lower)))
    if "cartesian" in said or (ANTICLOCKWISE.search(lower) and re.search(r"\be(ast)?\b", plain(text))):
        return "cartesian-from" if said & v.COMING_FROM else "cartesian"
    return "from" if said & v.COMING_FROM else "to" if said & v.GOING_TO else ""


def _by_name(base: list[str], every: list[str]) -> Meaning | None:
    """`base` is the name's words outside brackets; `every` includes those inside."""
    key, said = "".join(base), set(every)
    if said & v.FLAG and not said & v.TIME:
        return Meaning("flag")
    apart = any(word in v.NOT_THE_SEA_STATE or _PARTITION.fullmatch(word) for word in every[len(base) :])
    if key in _SYMBOLS and not (apart and _SYMBOLS[key][0] in (*QUANTITIES, *_PERIODS)):
        return _symbol(key)
    if _is_time(base, said):
        return Meaning("time", 2 if "local" in said else 0 if said & {"utc", "gmt", "valid"} else 1)
    every = _joined_symbols(every)
    if any(word in v.NOT_THE_SEA_STATE or _PARTITION.fullmatch(word) for word in every):
        return None
    described = _described(set(every))
    symbols = [_symbol(word) for word in every if word in _SYMBOLS and word not in ("t", "per", "dir")]
    symbols = [symbol for symbol in symbols if symbol.role in (*QUANTITIES, *_PERIODS)]
    if described and described.role in ("direction", "power"):
        return described
    if described:
        kinds = _PERIODS[:4] if described.role in _PERIODS else ("hs",)
        return next(
            (symbol for symbol in symbols if symbol.role in kinds),
            None if _strays(described, symbols) else described,
        )
    if not symbols:
        return Meaning("hs", 9, sure=False) if key in ("h", "wh") else None
    extra = {word for word in every if word not in _SYMBOLS and not known_unit(word)} - v.HARMLESS
    sure = not extra and len({symbol.role for symbol in symbols} - {v.MEAN_PERIOD}) < 2
    return replace(
        symbols[0], rank=symbols[0].rank + (3 if sure else 6) - 3 * bool(said & v.TOTAL), sure=sure
    )


def _symbol(key: str) -> Meaning:
    role, rank = _SYMBOLS[key]
    unit = "Hz" if key in v.FREQUENCY_SYMBOLS else ""
    return Meaning(role, rank, unit, key not in v.DOUBTFUL_SYMBOLS, "to" if key in v.GOING_TO_SYMBOLS else "")


def _joined_symbols(every: list[str]) -> list[str]:
    """Mend the symbols that punctuation splits: Tm_10, T 02 and H1/3."""
    split = r"\b(h ?1 3|h m0|tm? 0 ?[12]|tm0 [12]|tm 10)\b"
    return re.sub(split, lambda match: match[0].replace(" ", ""), " ".join(every)).split()


def _strays(described: Meaning, symbols: list[Meaning]) -> bool:
    """Whether this is "the period of Hs" or the like."""
    return described.role == v.ANY_PERIOD and any(symbol.role == "hs" for symbol in symbols)


def _is_time(base: list[str], said: set[str]) -> bool:
    if re.match(r"(second|minute|hour|day)s? since \d{4}", " ".join(base)):
        return True
    if base and re.fullmatch(r"(yy|aa|dd|mm)[ymdhsa]{4,}|hhmm(ss)?", "".join(base)):
        return True
    others = v.HEIGHT | v.PERIOD | v.DIRECTION | {"zone", "offset", "step", "source", "status"}
    return (
        bool(v.TIME & set(base))
        and not said & others
        and not any(_SYMBOLS.get(word, ("",))[0] in QUANTITIES for word in base)
    )


def _described(said: set[str]) -> Meaning | None:
    if said & v.DIRECTION:
        if said & v.POWER:
            return None
        peak = said & v.PEAK or "tp" in said
        extra = said - v.DIRECTION - v.HARMLESS - v.MEAN - v.COMING_FROM - v.GOING_TO
        if not (peak or said & v.WAVE or all(word in _SYMBOLS or known_unit(word) for word in extra)):
            return Meaning("direction", 6, sure=False)  # the mean direction of something else, perhaps
        return Meaning("direction", 2 if peak else 0 if said & v.MEAN else 1)
    if said & v.FREQUENCY and said & v.PEAK and not said & v.PERIOD:
        return Meaning("tp", 3, "Hz")
    if said & v.PERIOD:
        kinds = {
            "tp": v.PEAK,
            "te": v.ENERGY,
            "tz": v.ZERO_CROSSING,
            "tm01": {"first"},
            v.MEAN_PERIOD: v.MEAN,
        }
        kind = next((kind for kind, telling in kinds.items() if said & telling), v.ANY_PERIOD)
        return None if kind == v.ANY_PERIOD and said & v.SIGNIFICANT else Meaning(kind, 1)
    if said & v.HEIGHT:
        if said & v.SIGNIFICANT:
            return Meaning("hs", 2 if said & {"houle", "ondulacao"} else 1)
        if said & v.MEAN or not (said & v.WAVE or said <= v.HEIGHT | v.HARMLESS | {"cm", "ft", "hs", "hm0"}):
            return None
        return Meaning("hs", 5, sure=bool(said & v.WAVE))
    return Meaning("power", 1) if said & v.POWER and said & (v.WAVE | v.ENERGY | {"kw", "w"}) else None

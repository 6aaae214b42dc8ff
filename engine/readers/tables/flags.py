"""A table's columns of quality flags."""

import re
from collections.abc import Mapping, Sequence

import numpy as np

from engine.arrays import Indices, Mask
from engine.readers.numbers import to_number
from engine.readers.tables.column_names import key_of, meaning_of, plain, words_of
from engine.readers.tables.providers import Provider
from engine.readers.tables.roles import Column
from engine.readers.tables.vocabulary import FLAG, WAVE, words
from engine.waves.states import QUANTITIES

_BAD_CODES = (4, 9)  # "bad" and "missing" for the IOC, SeaDataNet, Copernicus and QARTOD
_BAD_WORDS = re.compile(r"bad|fail|erro|invalid|reject|missing|mal[oa]|mau")
_FILLING = FLAG | WAVE | words("control code data e q agg primary de value valid is isvalid")


def flag_targets(
    flags: Sequence[Column], used: Mapping[str, Column], names: Sequence[str]
) -> dict[str, Column]:
    """Quantity → the column of its flags. Flags of the whole record count as those of Hs."""
    targets = {}
    roles = {column.index: role for role, column in used.items() if role in QUANTITIES}
    keys = [key_of(name) for name in names]
    for flag in flags:
        about = [word for word in words_of(re.sub(r"[(\[].*", "", flag.name)) if word not in _FILLING]
        if not about and keys.count(keys[flag.index]) > 1:  # a "Flag" after each value
            if flag.index - 1 in roles:
                targets[roles[flag.index - 1]] = flag
        elif about and "".join(about) in keys:
            targets |= {role: flag for index, role in roles.items() if keys[index] == "".join(about)}
        elif (meaning := meaning_of(" ".join(about))) and meaning.sure and meaning.role in roles.values():
            targets.setdefault(meaning.role, flag)
        elif not about or flag.meaning.rank < 0:
            targets.setdefault("hs", flag)
    return targets


def bad_values(
    quantity: str,
    column: Column,
    codes: Indices,
    labels: Sequence[str],
    provider: Provider,
    warnings: list[str],
) -> dict[str, Mask]:
    """Quantity → the records that this column calls bad. `codes` are places in `labels`."""
    numbers = np.array([to_number(label) for label in labels], dtype=float)
    if provider.bad_flags:
        return {name: np.isin(numbers, bad)[codes] for name, bad in provider.bad_flags.items()}
    counts = np.bincount(codes, minlength=len(labels))
    usual = int(np.argmax(counts))
    bad = np.array([bool(_BAD_WORDS.match(plain(label))) for label in labels])
    if numbers[usual] not in _BAD_CODES or np.any((numbers == 1) & (counts > 0)):
        bad |= np.isin(numbers, _BAD_CODES)
    if key_of(column.name).endswith("valid"):
        bad = np.array([plain(label) in ("0", "false", "no", "n") for label in labels])
    others = [
        place
        for place, label in enumerate(labels)
        if label and counts[place] and not bad[place] and place != usual
    ]
    if others:
        listed = ", ".join(labels[place] for place in others[:5])
        warnings.append(
            f'"{column.name}" marks {counts[others].sum():,} records as {listed} '
            f'where most are "{labels[usual]}". They were kept: '
            'only 4, 9 and words such as "bad" are taken to mean bad.'
        )
    return {quantity: bad[codes]}

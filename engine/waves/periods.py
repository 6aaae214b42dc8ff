"""The four kinds of wave period, and conversion between them."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal

import numpy as np

from engine.arrays import Floats
from engine.errors import InputError

PeriodKind = Literal["te", "tp", "tm01", "tz"]
PERIOD_KINDS: tuple[PeriodKind, ...] = ("te", "tp", "tm01", "tz")  # in order of preference as a source
PERIOD_SYMBOLS: dict[PeriodKind, str] = {"te": "Te", "tp": "Tp", "tm01": "Tm01", "tz": "Tz"}


@dataclass(frozen=True)
class PeriodRatios:
    """Each period as a fraction of Tp. The defaults are those of a JONSWAP spectrum with γ = 3.3."""

    te: float = 0.9033
    tm01: float = 0.8343
    tz: float = 0.7775

    def __post_init__(self) -> None:
        if not all(0 < ratio <= 2 for ratio in (self.te, self.tm01, self.tz)):
            raise InputError("A period ratio must be above 0 and at most 2.")

    def factor(self, source: PeriodKind, target: PeriodKind) -> float:
        """What to multiply a `source` period by to get the `target` kind."""
        of_tp = {"te": self.te, "tp": 1.0, "tm01": self.tm01, "tz": self.tz}
        return of_tp[target] / of_tp[source]


def period_of_kind(
    fields: Mapping[str, Floats], kind: PeriodKind, ratios: PeriodRatios
) -> tuple[Floats, dict[PeriodKind, int]]:
    """Each record's own period of `kind`, or else its first other period converted.

    Also returns how many records were converted from each other kind. With no period at all, NaN.
    """
    period = fields[kind] if kind in fields else np.full(fields["hs"].shape, np.nan)
    converted: dict[PeriodKind, int] = {}
    for source in PERIOD_KINDS:
        if source == kind or source not in fields:
            continue
        fill = np.isnan(period) & ~np.isnan(fields[source])
        if count := int(np.count_nonzero(fill)):
            period = np.where(fill, fields[source] * ratios.factor(source, kind), period)
            converted[source] = count
    return period, converted

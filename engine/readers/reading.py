"""What a format's module hands back."""

from collections import Counter
from dataclasses import dataclass, field
from typing import NamedTuple

from engine.arrays import Floats, Mask, Times
from engine.readers.options import Preview
from engine.readers.points import Point
from engine.waves.states import ScatterBins, Spectra


class Bands(NamedTuple):
    """A direction or a spread for each record and frequency, from a file that has no densities."""

    kind: str
    frequency: Floats
    values: Floats


@dataclass(eq=False)
class Reading:
    """One point's records as the file has them: unsorted, with markers, in its own units and convention.

    `fields` is keyed by the names in `QUANTITIES`. An unreadable time is NaT. `quality.clean` does the
    rest, and applies the user's units, convention, time zone, markers and `keep_flagged`.
    """

    format: str
    time: Times | None
    fields: dict[str, Floats]
    point: Point = field(default_factory=Point)
    units: dict[str, str] = field(default_factory=dict)  # only where they are not those of `QUANTITIES`
    convention: str = "from"  # one of `CONVENTIONS`
    time_zone: str | None = "UTC"  # None: each time stated its own offset, and is UTC already
    missing: tuple[float, ...] = ()  # markers that the file declares
    flagged: dict[str, Mask] = field(default_factory=dict)  # quantity → values that the provider calls bad
    spectra: Spectra | None = None
    bands: Bands | None = None
    bins: ScatterBins | None = None
    dropped: Counter[str] = field(default_factory=Counter)  # what the reader itself had to leave out
    warnings: list[str] = field(default_factory=list)
    # A quantity or an option → a sentence. Shown as a warning, and makes the window open its dialog.
    guesses: dict[str, str] = field(default_factory=dict)
    preview: Preview | None = None
    date_order: str = ""
    synthetic: bool = False
    exact_power: bool = False  # its power was computed at the point, from more than the other fields hold
    slot: int | None = None  # which of the chosen points it is, where that is not its place in the list

    def __len__(self) -> int:
        return len(self.fields["hs"] if self.time is None else self.time)

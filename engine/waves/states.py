"""Sea states: the one vocabulary that every reader gives and every computation takes."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from engine.arrays import Floats, Indices, Mask, Times, units


class Quantity(NamedTuple):
    label: str
    unit: str


QUANTITIES = {
    "hs": Quantity("Hs", "m"),
    "te": Quantity("Te", "s"),
    "tp": Quantity("Tp", "s"),
    "tm01": Quantity("Tm01", "s"),
    "tz": Quantity("Tz", "s"),
    "direction": Quantity("Direction", "degree"),  # coming from, clockwise from north, in [0, 360)
    "power": Quantity("Power in the file", "kW/m"),
    "net_power": Quantity("Net power", "kW/m"),  # length of the flux vector
    "swell_hs": Quantity("Swell height", "m"),
    "spectral_width": Quantity("Spectral width", "1"),
    "resolved_power": Quantity("Largest directionally resolved power", "kW/m"),
    "resolved_direction": Quantity("Direction of largest resolved power", "degree"),
    "directionality": Quantity("Directionality coefficient", "1"),
}


@dataclass(frozen=True, eq=False)
class Spectra:
    """A frequency spectrum for each record. A record without one has a row of NaN."""

    frequency: Floats = field(metadata=units("Hz", "frequency"))
    bandwidth: Floats = field(metadata=units("Hz", "frequency"))
    density: Floats = field(metadata=units("m2/Hz"))


@dataclass(frozen=True, eq=False)
class ScatterBins:
    """What makes records the bins of a scatter table: each one's share of time and its extent."""

    share: Floats = field(metadata=units("1"))
    hs_width: Floats = field(metadata=units("m"))
    period_width: Floats = field(metadata=units("s"))


@dataclass(frozen=True, eq=False)
class SeaStates:
    """Records that all have an Hs, as float64 arrays named in `QUANTITIES`, with NaN for what is missing.

    `time` is UTC, in seconds, and strictly rising. A scatter table has no time: its records are the
    centres of its occupied bins, with `bins` and exactly one period field.
    """

    time: Times | None = field(metadata=units("", "time"))
    fields: Mapping[str, Floats] = field(
        metadata={"units": {name: quantity.unit for name, quantity in QUANTITIES.items()}, "dims": ("time",)}
    )
    spectra: Spectra | None = None
    bins: ScatterBins | None = None

    def __post_init__(self) -> None:
        lengths = {len(values) for values in self.fields.values()}
        if self.time is not None:
            lengths.add(len(self.time))
        if "hs" not in self.fields or len(lengths) != 1 or (self.time is None) == (self.bins is None):
            raise ValueError("sea states need Hs, fields of one length, and either times or bins")

    def __len__(self) -> int:
        return len(self.fields["hs"])

    def take(self, which: Mask | Indices | slice) -> "SeaStates":
        """The chosen records."""
        bins = self.bins
        return SeaStates(
            None if self.time is None else self.time[which],
            {name: values[which] for name, values in self.fields.items()},
            self.spectra and replace(self.spectra, density=self.spectra.density[which]),
            bins and ScatterBins(bins.share[which], bins.hs_width[which], bins.period_width[which]),
        )

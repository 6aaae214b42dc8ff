"""A site's wave climate: its usable records, each with a weight and a power."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from engine.arrays import Floats
from engine.errors import InputError
from engine.memo import memo
from engine.project.project import Settings
from engine.project.site import Site
from engine.resource.averages import Averages, average
from engine.resource.bins import cut_intervals
from engine.resource.months import Calendar, Span
from engine.resource.records import Records, usable_records, with_calendar
from engine.resource.settings import Weighting
from engine.resource.weights import record_weights
from engine.waves.periods import PERIOD_KINDS, PeriodKind, PeriodRatios, period_of_kind
from engine.waves.power import spectral_power, wave_power
from engine.waves.states import ScatterBins, SeaStates

_BLOCK = 32_768  # records at a time, so that the solver's arrays stay in the processor's cache


@dataclass(frozen=True, eq=False)
class Climate:
    records: Records
    weights: Floats  # shares of time, summing to 1
    power: Floats  # gross, kW/m
    depth: float | None
    density: float
    weighting: Weighting
    ratios: PeriodRatios
    power_from_file: int = 0  # how many records; those of neither kind use Hs and Te
    power_from_spectra: int = 0

    @property
    def states(self) -> SeaStates:
        return self.records.states

    @property
    def calendar(self) -> Calendar | None:
        return self.records.calendar

    @property
    def hs(self) -> Floats:
        return self.states.fields["hs"]

    def period(self, kind: PeriodKind) -> Floats:
        """Each record's period of that kind, its own or converted."""
        return _period(self.states, kind, self.ratios)[0]

    def conversions(self, kind: PeriodKind) -> dict[PeriodKind, int]:
        """How many records have that kind of period from each other kind."""
        return _period(self.states, kind, self.ratios)[1]

    def average(self, values: Floats) -> Averages:
        return average(values, self.weights, self.calendar)

    @cached_property
    def gross(self) -> Averages:
        return self.average(self.power)

    def within(self, span: Span) -> np.ndarray | slice:
        """An index of the records in a part of the year."""
        if span.is_year:
            return slice(None)
        if self.calendar is None:
            raise InputError("A scatter table has no dates, so it gives figures for the whole year only.")
        chosen = np.isin(self.calendar.month, span.months)
        if not chosen.any():
            raise InputError(f"This site has no records in {span.name}.")
        return self.calendar.spread(chosen)

    def with_directions(self) -> "Climate | None":
        """The records that have a direction, weighted afresh. None if there are none."""
        return self if self.directed_count == len(self.states) else self._directed_part()

    @cached_property
    def directed_count(self) -> int:
        direction = self.states.fields.get("direction")
        return 0 if direction is None else int(np.count_nonzero(~np.isnan(direction)))

    @memo(1)
    def _directed_part(self) -> "Climate | None":
        if not self.directed_count:
            return None
        known = ~np.isnan(self.states.fields["direction"])
        records = with_calendar(replace(self.states, spectra=None).take(known), self.records.left_out)
        return replace(
            self, records=records, weights=_weights(records, self.weighting), power=self.power[known]
        )

    def cut_at(self, hs_edges: Floats, kind: PeriodKind, period_edges: Floats) -> "Climate":
        """A scatter table's bins cut at these edges, sharing time by overlap. A time series is unchanged.

        Each piece keeps the power of its bin's centre, so that totals do not depend on the cuts.
        """
        bins = self.states.bins
        if bins is None:
            return self
        own = next(each for each in PERIOD_KINDS if each in self.states.fields)
        rows, hs, hs_width = cut_intervals(self.hs, bins.hs_width, hs_edges)
        own_edges = period_edges * self.ratios.factor(kind, own)
        pieces, period, period_width = cut_intervals(
            self.period(own)[rows], bins.period_width[rows], own_edges
        )
        parent, hs, hs_width = rows[pieces], hs[pieces], hs_width[pieces]
        share = self.weights[parent] * (hs_width * period_width) / (bins.hs_width * bins.period_width)[parent]
        states = SeaStates(None, {"hs": hs, own: period}, bins=ScatterBins(share, hs_width, period_width))
        return replace(
            self, records=replace(self.records, states=states), weights=share, power=self.power[parent]
        )


def site_climate(site: Site, settings: Settings) -> Climate:
    """Cached: it is worked out again only when the records, depth or a setting that it uses has changed."""
    try:
        records = usable_records(site.states, site.exclusions, site.corrections)
    except InputError as error:
        raise InputError(f"{site.label} cannot be assessed: {error}") from None
    return _climate(
        records, site.depth, settings.density, settings.weighting, site.ratios, site.use_file_power
    )


@memo(1)
def _climate(
    records: Records,
    depth: float | None,
    density: float,
    weighting: Weighting,
    ratios: PeriodRatios,
    use_file_power: bool,
) -> Climate:
    states = records.states
    hs, te = states.fields["hs"], _period(states, "te", ratios)[0]
    blocks = (slice(start, start + _BLOCK) for start in range(0, len(hs), _BLOCK))
    power = np.concatenate([wave_power(hs[block], te[block], depth, density) for block in blocks])
    unset = np.ones(len(hs), bool)

    def prefer(better: Floats) -> int:
        known = unset & ~np.isnan(better)
        power[known] = better[known]
        unset[known] = False
        return int(np.count_nonzero(known))

    from_file = prefer(states.fields["power"]) if use_file_power and "power" in states.fields else 0
    from_spectra = prefer(spectral_power(states.spectra, depth, density)) if states.spectra else 0
    weights = _weights(records, weighting)
    return Climate(records, weights, power, depth, density, weighting, ratios, from_file, from_spectra)


@memo(4)
def _period(
    states: SeaStates, kind: PeriodKind, ratios: PeriodRatios
) -> tuple[Floats, dict[PeriodKind, int]]:
    return period_of_kind(states.fields, kind, ratios)


def _weights(records: Records, weighting: Weighting) -> Floats:
    if records.calendar is not None:
        return record_weights(records.calendar, weighting)
    assert records.states.bins is not None
    return records.states.bins.share / records.states.bins.share.sum()

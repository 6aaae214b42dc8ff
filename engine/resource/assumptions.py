"""The assumptions behind a site's figures, in words."""

from collections.abc import Iterator

from engine.notes import Note, Topic
from engine.project.site import Site
from engine.resource.breakwater import Exposure
from engine.resource.climate import Climate
from engine.resource.months import MONTH_HOURS, MONTH_LABELS, length_in_words
from engine.resource.weights import LEAST_MONTH_HOURS, thin_months
from engine.waves.constants import HOURS_PER_YEAR
from engine.waves.periods import PERIOD_SYMBOLS, PeriodKind
from engine.waves.states import QUANTITIES

_YEARS_FOR_A_CLIMATE = 10


def site_notes(site: Site, climate: Climate, exposure: Exposure) -> tuple[Note, ...]:
    return (*_power_notes(site, climate), *_year_notes(site, climate), *_breakwater_notes(climate, exposure))


def _share(count: int, climate: Climate) -> str:
    total = len(climate.states)
    return "every record" if count == total else f"{count:,} of {total:,} records"


def conversion_notes(climate: Climate, kind: PeriodKind, topic: Topic) -> Iterator[Note]:
    target = PERIOD_SYMBOLS[kind]
    for source, count in climate.conversions(kind).items():
        formula = f"{climate.ratios.factor(source, kind):.4g} × {PERIOD_SYMBOLS[source]}"
        text = f"{target} is missing from {_share(count, climate)}, and is taken as {formula}."
        yield Note(topic, f"{target} from {PERIOD_SYMBOLS[source]}", text)


def _power_notes(site: Site, climate: Climate) -> Iterator[Note]:
    if site.source.synthetic:
        yield Note("power", "synthetic", "These sea states are synthetic. They describe no real place.")
    if site.depth is None and climate.power_from_file < len(climate.states):
        yield Note("power", "deep water", "No depth is set, so wave power is for deep water.")
    yield from conversion_notes(climate, "te", "power")
    if climate.power_from_file:
        text = f"Power is the data's own for {_share(climate.power_from_file, climate)}"
        yield Note("power", "power from the data", f"{text}; depth does not alter it.")
    if 0 < climate.power_from_spectra < len(climate.states):
        text = f"Power comes from spectra for only {_share(climate.power_from_spectra, climate)}."
        yield Note("power", "spectra in part", text)
    for fix in site.corrections:
        name = QUANTITIES[fix.quantity].label
        against = f" against {fix.reference}" if fix.reference else ""
        text = f"{name} is corrected{against} to {fix.slope:.4g} × {name} {fix.intercept:+.3g}."
        yield Note("power", f"{name} corrected", text)
    if left_out := climate.records.left_out:
        reasons = "; ".join(f"{reason}: {count:,}" for reason, count in left_out.items())
        yield Note("power", f"{sum(left_out.values()):,} left out", f"Records that take no part ({reasons}).")


def _thin_month_names(climate: Climate) -> str:
    return (
        ", ".join(MONTH_LABELS[month] for month in thin_months(climate.calendar)) if climate.calendar else ""
    )


def _year_notes(site: Site, climate: Climate) -> Iterator[Note]:
    if (calendar := climate.calendar) is None:
        text = "A scatter table has no dates or directions, so there are no months, seasons or facing."
        yield Note("year", "scatter table", text)
        return
    years = calendar.covered_hours.sum() / HOURS_PER_YEAR
    if thin := _thin_month_names(climate):
        text = f"Not an annual figure: under {LEAST_MONTH_HOURS:.0f} h of data in {thin}."
        yield Note("year", "part year", f"{text} The mean of the data is stretched over a year.")
    if years < _YEARS_FOR_A_CLIMATE - 0.05:
        length = length_in_words(years)
        yield Note(
            "year",
            f"only {length}",
            f"Only {length} of data: annual figures want {_YEARS_FOR_A_CLIMATE} years.",
        )
    if climate.weighting == "records":
        month_bias = calendar.by_month(calendar.counts / calendar.counts.sum()) * HOURS_PER_YEAR / MONTH_HOURS
        if not thin and abs(month_bias - 1).max() > 0.05:
            text = "Records count equally, but the months are not equally covered, so the means are biased."
            yield Note("year", "uneven months", text)
    if site.latitude is not None and site.latitude < 0:
        text = "Winter means October to March, which is summer at this southern site."
        yield Note("year", "southern site", text)


def _breakwater_notes(climate: Climate, exposure: Exposure) -> Iterator[Note]:
    if exposure.facing is None and exposure.breakwater.facing is not None:
        text = "The data has no directions, so the facing is ignored and waves from all sides count."
        yield Note("breakwater", "no directions", text)
    if missing := len(climate.states) - len(exposure.climate.states):
        text = f"{missing:,} records ({missing / len(climate.states):.1%}) have no direction"
        yield Note(
            "breakwater", "directions missing", f"{text} and are left out of the breakwater's figures."
        )
        if (thin := _thin_month_names(exposure.climate)) and not _thin_month_names(climate):
            text = f"The breakwater's figures are not annual ones: too few directions in {thin}."
            yield Note("breakwater", "part year", text)
    if exposure.breakwater.retained_only:
        text = "Exploitable energy is averaged over the retained records only, as Anastas does."
        yield Note("breakwater", "retained records only", f"{text} This inflates the year.")

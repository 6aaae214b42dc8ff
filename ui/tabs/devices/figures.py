"""The Devices tab's charts and tables."""

import math
from collections.abc import Sequence

import numpy as np

from engine.assessment import assess
from engine.devices import detail
from engine.devices.checks import doubts
from engine.devices.device import Device
from engine.devices.matrix_import import UNIT_NAMES
from engine.devices.performance import Yield, device_yield
from engine.devices.ranking import Ranked, heading, rank, ranking_table, ranking_title
from engine.notes import Note
from engine.progress import Progress, part
from engine.project.project import Project, Settings
from engine.project.site import Site
from engine.report.table import figure
from engine.resource.bins import edges_around
from engine.resource.months import MONTH_LABELS, YEAR, Span
from engine.waves.periods import PERIOD_SYMBOLS
from ui.tabs.figures import Item, caption
from widgets.charts.axes import Axis
from widgets.charts.bars import BarChart, Bars
from widgets.charts.grid import GridChart
from widgets.charts.xy import Marker, Series, XYChart

_DEVICES_IN_DETAIL = 3


def report_items(project: Project, site: Site, progress: Progress) -> list[Item]:
    """The ranking, then a closer look at the best devices that suit the depth."""
    if not project.devices:
        return []
    settings = project.settings
    assessment = assess(site, project.devices, settings, part(progress, 0.0, 0.5))
    ranking = rank(assessment.yields)
    items: list[Item] = [
        ranking_chart(site, settings, ranking, assessment.notes),
        ranking_table(assessment.yields, currency=project.comparison.currency),
    ]
    for number, row in enumerate([each for each in ranking if each.place][:_DEVICES_IN_DETAIL]):
        progress(0.5 + 0.5 * number / _DEVICES_IN_DETAIL, f"Charting {row.result.device.name}")
        items += device_items(site, row.result.device, settings)
    return items


def device_items(site: Site, device: Device, settings: Settings) -> list[Item]:
    result = device_yield(site, device, settings)
    sentences = [f"{device.label}: {key_figures(result)}.", missed_summary(site, device, settings)]
    sentences += [doubt.text for doubt in doubts(device)]
    return [
        " ".join([*sentences, f"Source: {device.source}" if device.source else ""]).strip(),
        matrix_chart(device),
        captured_chart(site, device, settings),
        *monthly_charts(site, device, settings)[:1],
        duration_chart(site, device, settings),
    ]


def _when(span: Span) -> str:
    return "" if span.is_year else f", {span.name}"


def _method(settings: Settings) -> list[str]:
    return ["bilinear look-up" * (settings.lookup == "bilinear"), "edge held" * settings.hold_edge]


def deployment(device: Device) -> list[str]:
    """How the figures differ from those of one unit as published."""
    return [
        text
        for differs, text in (
            (device.count != 1, f"{device.count} units"),
            (device.scale != 1, f"scale {device.scale:g}"),
            (device.availability != 1, f"{100 * device.availability:g} % available"),
            (device.losses != 0, f"{100 * device.losses:g} % losses"),
        )
        if differs
    ]


def short_notes(result: Yield, span: Span) -> list[str]:
    """Its assumptions, with both shares outside the matrix: a little time can hold much of the energy."""
    notes = [note.short for note in result.notes if not note.short.endswith("outside")]
    if (time := result.outside_time_pct(span)) > 0:
        notes.append(
            f"outside the matrix: {time:.1f} % of time, {result.outside_energy_pct(span):.1f} % of energy"
        )
    return notes


def _subtitle(site: Site, device: Device, settings: Settings, span: Span = YEAR) -> str:
    notes = short_notes(device_yield(site, device, settings), span)
    return caption(site.label, *deployment(device), *notes, *_method(settings))


def key_figures(result: Yield, span: Span = YEAR) -> str:
    when = "a year" if span.is_year else f"in {span.name}"
    parts = [f"{figure(result.energy(span))} MWh {when}"]
    if math.isfinite(factor := result.capacity_factor_pct(span)):
        parts.append(f"capacity factor {figure(factor)} %")
    return ", ".join([*parts, *deployment(result.device)])


def ranking_chart(
    site: Site,
    settings: Settings,
    ranking: Sequence[Ranked],
    notes: Sequence[Note],
    by: str = "energy",
    span: Span = YEAR,
    currency: str = "EUR",
) -> BarChart:
    unsuited = frozenset(number for number, row in enumerate(ranking) if row.result.unsuited)
    return BarChart(
        title=ranking_title(by, span),
        subtitle=caption(
            site.label, *(note for note in notes if note.topic != "breakwater"), *_method(settings)
        ),
        categories=[row.result.device.label for row in ranking],
        bars=[Bars("", [row.values[by] for row in ranking], muted=unsuited)],
        value_label=heading(by, span, currency),
        category_label="Device",
        lying=True,
        muted_label="unsuited to the depth",
    )


def matrix_chart(device: Device) -> GridChart:
    matrix = device.matrix
    return GridChart(
        title=f"{device.label}: its matrix",
        subtitle=caption("one unit at scale 1", f"damping {matrix.damping:g}" if matrix.damping else ""),
        x=Axis(f"{PERIOD_SYMBOLS[device.period_kind]} (s)"),
        y=Axis("Hs (m)"),
        x_edges=edges_around(matrix.period),
        y_edges=edges_around(matrix.hs),
        values=matrix.values,
        value_label=UNIT_NAMES[device.unit],
    )


def captured_chart(site: Site, device: Device, settings: Settings, span: Span = YEAR) -> GridChart:
    diagram = detail.captured_energy(site, device, settings, span)
    rows, columns = np.nonzero(diagram.energy if diagram.energy.any() else np.ones(diagram.energy.shape))
    top, left, right = rows.max() + 1, columns.min(), columns.max() + 1
    return GridChart(
        title=f"{device.label}: energy captured in each sea state{_when(span)}",
        subtitle=_subtitle(site, device, settings, span),
        x=Axis(f"{PERIOD_SYMBOLS[device.period_kind]} (s)"),
        y=Axis("Hs (m)"),
        x_edges=diagram.period_edges[left : right + 1],
        y_edges=diagram.hs_edges[: top + 1],
        values=np.where(diagram.energy > 0, diagram.energy, np.nan)[:top, left:right],
        value_label="Energy (MWh)",
        zoom="xy",
    )


def missed_summary(site: Site, device: Device, settings: Settings, span: Span = YEAR) -> str:
    missed = detail.missed(site, device, settings, span)
    if not missed.shares:
        return "No sea state here lies outside the matrix."
    places = "; ".join(
        f"{place}, {figure(time)} % of the time and {figure(energy)} % of the wave energy"
        for place, (time, energy) in missed.shares.items()
    )
    verb = "adds" if settings.hold_edge else "would add"
    return f"Outside the matrix: {places}. Holding the edge {verb} {figure(missed.edge_energy)} MWh."


def monthly_charts(site: Site, device: Device, settings: Settings) -> list[BarChart]:
    """The device's output, then the resource. None for a scatter table."""
    result = device_yield(site, device, settings)
    if result.output.calendar is None:
        return []
    output = f"{device.label}: output by month", _subtitle(site, device, settings), "Mean power (kW)"
    resource = "The resource by month", site.label, "Wave power (kW/m)"
    return [
        BarChart(
            title=title,
            subtitle=subtitle,
            categories=MONTH_LABELS,
            bars=[Bars("", power.monthly(), colour)],
            value_label=label,
            category_label="Month",
        )
        for (title, subtitle, label), power, colour in (
            (output, result.output, "blue"),
            (resource, result.gross, "orange"),
        )
    ]


def duration_chart(site: Site, device: Device, settings: Settings, span: Span = YEAR) -> XYChart:
    result = device_yield(site, device, settings)
    levels = {"rating": result.rating, "mean": result.mean_power(span)}
    return XYChart(
        title=f"{device.label}: duration curve{_when(span)}",
        subtitle=_subtitle(site, device, settings, span),
        x=Axis("Time for which the output is reached (%)", (0, 100)),
        y=Axis("Output (kW)"),
        series=[Series("", *detail.duration_curve(site, device, settings, span), style="area")],
        markers=[
            Marker(f"{name} {figure(power)} kW", y=power, colour=colour, dashed=True)
            for (name, power), colour in zip(levels.items(), ("red", "green"), strict=True)
            if power
        ],
    )


def scale_charts(site: Site, device: Device, curve: Sequence[Yield], span: Span = YEAR) -> list[XYChart]:
    """Capacity factor, then energy."""
    scales = np.array([each.device.scale for each in curve])
    return [
        XYChart(
            title=f"{device.label}: {name} against scale{_when(span)}",
            subtitle=site.label,
            x=Axis("Froude scale (1 is the published size)", kind="log"),
            y=Axis(heading(key, span)),
            series=[Series("", scales, np.array([value(each, span) for each in curve]))],
            markers=[Marker(f"now {device.scale:g}", device.scale)],
        )
        for name, key, value in (
            ("capacity factor", "capacity_factor", Yield.capacity_factor_pct),
            ("energy", "energy", Yield.energy),
        )
    ]

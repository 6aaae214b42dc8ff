"""What the figures rest on: the data, the settings and the assumptions."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from engine.assessment import Assessment
from engine.compare.common_period import period_label
from engine.compare.indicators import sea_state_figures
from engine.compare.study import Study, listed
from engine.devices.device import Device
from engine.devices.device_file import same_matrices
from engine.devices.lookup import at_scale, rated_power
from engine.project.project import Project
from engine.project.site import Site
from engine.report.table import Cell, Table, figure
from engine.resource.assumptions import conversion_notes
from engine.resource.months import MONTH_HOURS, MONTH_LABELS
from engine.waves.periods import PERIOD_SYMBOLS, PeriodKind


def _typed(value: float | None, blank: str = "–") -> str:
    """A setting in full: only results are rounded."""
    return blank if value is None else f"{value:,.10g}"


def _position(site: Site) -> str:
    if site.latitude is None or site.longitude is None:
        return "–"
    east = (site.longitude + 180.0) % 360.0 - 180.0
    return f"{abs(site.latitude):.3f}° {'NS'[int(site.latitude < 0)]}, {abs(east):.3f}° {'EW'[int(east < 0)]}"


def sources_table(assessments: Sequence[Assessment]) -> Table:
    rows = []
    for each in assessments:
        source = each.site.source
        files = [f"{file.name} ({file.sha256[:8]})" if file.sha256 else file.name for file in source.files]
        dropped = "; ".join(f"{reason}: {count:,}" for reason, count in source.dropped.items() if count)
        rows.append(
            [each.site.label, listed(files, 3) or "–", source.format, _position(each.site), dropped or "none"]
        )
    return Table(
        "Sources", ["Site", "Files (start of SHA-256)", "Format", "Position", "Dropped on reading"], rows
    )


def coverage_tables(assessments: Sequence[Assessment]) -> Iterator[Table]:
    spans: list[list[Cell]] = []
    months: list[list[Cell]] = []
    for each in assessments:
        climate, calendar = each.climate, each.climate.calendar
        measures: list[Cell] = [None] * 4
        if calendar is not None:
            years = calendar.by_month(calendar.covered_hours) / MONTH_HOURS
            elapsed = (calendar.year[-1] - calendar.year[0]) * 12 + calendar.month[-1] - calendar.month[0] + 1
            covered = float((calendar.covered_hours / calendar.length_hours).sum() / elapsed)
            usual_step = float(np.median(calendar.step_hours))
            measures = [len(climate.states), usual_step, sea_state_figures(climate)["years"], 100.0 * covered]
            months.append([each.site.label, *years.tolist()])
        spans.append([each.site.label, period_label(climate), *measures])
    columns = ["Site", "Period", "Records assessed", "Usual step (h)", "Years of data", "Coverage (%)"]
    yield Table("Coverage", columns, spans)
    if months:
        yield Table("Years of data in each calendar month", ["Site", *MONTH_LABELS], months)


def settings_tables(project: Project) -> Iterator[Table]:
    settings, comparison = project.settings, project.comparison
    by_time = settings.weighting == "time"
    storms = f"Hs over its {comparison.storm_percentile:g} % level, {comparison.storm_gap_hours:g} h apart"
    rows = [
        ["Water density", f"{settings.density:g} kg/m³"],
        ["Weight of a record", "The time that it stands for" if by_time else "The same for all"],
        ["Diagram bins", f"{settings.hs_bin:g} m × {settings.period_bin:g} s"],
        ["Reading a matrix", "The cell that holds the record" if settings.lookup == "cell" else "Bilinear"],
        ["Outside a matrix", "The nearest edge cell" if settings.hold_edge else "No output"],
        ["Sites compared over", "Their common period" if comparison.common_period else "Their own records"],
        ["Storms", storms],
    ]
    yield Table("General settings", ["Setting", "Value"], rows)
    if project.sites:
        columns = ["Site", "Depth (m)", "Facing (°)", "Threshold", "Records over it"]
        yield Table("Site settings", columns, [_site_row(site) for site in project.sites])
    if project.devices:
        columns = ["Device", "Mounting", "Matrix", "Rating (kW)", "Depth range (m)", "Deployment"]
        rows = [_device_row(device, comparison.currency) for device in project.devices]
        yield Table("Device settings", columns, rows)


def _site_row(site: Site) -> list[str]:
    wall = site.breakwater
    threshold = {
        "factor": f"{wall.threshold_factor:g} × mean onshore power",
        "value": f"{wall.threshold_value:g} kW/m",
        "none": "none",
    }[wall.threshold]
    over = "–" if wall.threshold == "none" else {"discard": "discarded", "cap": "capped"}[wall.over_threshold]
    return [site.label, _typed(site.depth, "deep water"), _typed(wall.facing, "none"), threshold, over]


def _device_row(device: Device, currency: str) -> list[str]:
    """Sizes are those at the device's Froude scale, which are the ones that its figures rest on."""
    sized = at_scale(device)
    low, high = sized.min_depth or 0.0, sized.max_depth or math.inf
    depths = f"{low:g} to {high:g}" if math.isfinite(high) else f"{low:g} or more" if low else "any"
    matrix = f"{'kW' if device.unit == 'kW' else 'efficiency'} by Hs, {PERIOD_SYMBOLS[device.period_kind]}"
    deployment = "; ".join(_deployment(device, sized, currency)) or "one unit, no losses"
    rating = _typed(rated_power(sized)) if device.scale == 1 else figure(rated_power(sized))
    return [device.label, device.mounting, matrix, rating, depths, deployment]


def _deployment(device: Device, sized: Device, currency: str) -> Iterator[str]:
    """Whatever is not the default."""
    if device.baseline and not same_matrices(device.matrices, device.baseline):
        yield "matrix edited"
    settings = (
        ("{} units", device.count, 1),
        ("Froude scale {}", device.scale, 1),
        ("width {} m", sized.width if device.unit != "kW" else None, None),
        ("damping {}", device.matrix.damping, None),
        ("availability {} %", 100 * device.availability, 100),
        ("losses {} %", 100 * device.losses, 0),
        ("turbine efficiency {} %", device.turbine_efficiency and 100 * device.turbine_efficiency, None),
        ("cut-out at Hs {} m", sized.cut_out_hs, None),
    )
    yield from (words.format(_typed(value)) for words, value, default in settings if value != default)
    if costs := device.costs:
        yield f"capital {_typed(costs.capital)} {currency}"
        yield f"{_typed(costs.yearly)} {currency} a year"
        yield f"fixed charge rate {_typed(100 * costs.fixed_charge_rate)} %"


def _device_conversions(project: Project, assessment: Assessment) -> Iterator[str]:
    """Tp is among the figures compared, whatever the devices use."""
    kinds: list[PeriodKind] = ["tp", *(device.period_kind for device in project.devices)]
    for kind in dict.fromkeys(kinds):
        yield from (note.text for note in conversion_notes(assessment.climate, kind, "device"))


def assumptions_table(study: Study, assessments: Sequence[Assessment]) -> Table:
    """Each assumption once, with the sites that it touches."""
    sites: dict[str, list[str]] = {}
    for each in assessments:
        for text in dict.fromkeys([*each.warnings, *_device_conversions(study.project, each)]):
            sites.setdefault(text, []).append(each.site.label)
    rows = [["The study", note.text] for note in study.notes]
    for text, names in sorted(sites.items(), key=lambda item: len(item[1]) == 1):
        rows.append(["Every site" if len(names) == len(assessments) > 1 else listed(names, 50), text])
    return Table("What was assumed", ["Applies to", "Assumption"], rows)

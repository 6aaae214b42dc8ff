"""The maps, gain chart and table of a transfer."""

from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from engine.errors import InputError
from engine.nearshore.cautions import left_out
from engine.nearshore.points import Place, place
from engine.nearshore.ray_model import point_response
from engine.nearshore.rays import Tick, ray_paths
from engine.nearshore.response import Lookup
from engine.nearshore.results import out_of_date, outcome_table, outcome_warnings
from engine.nearshore.sea import Sea
from engine.nearshore.study import NearshoreStudy, Outcome, Point, PointOutcome
from engine.nearshore.transfer import study_sea
from engine.progress import Progress, silent
from engine.project.project import Project
from engine.project.site import Site
from engine.report.table import Cell, Table, figure
from engine.waves.directions import COMPASS_POINTS
from ui.tabs.figures import Item, caption
from ui.tabs.nearshore.maps import open_edges, ray_lines, sea_bed_map, swan_map
from widgets.charts.axes import Axis
from widgets.charts.grid import GridChart
from widgets.charts.map import MapChart
from widgets.charts.map_layers import MapLine, Marker

GAIN_PERIODS = np.arange(4.0, 21.0, 2.0)  # Tp, s

_COLUMNS = {  # the report's heading → the page's. A narrow table leaves out the last ones
    "Point": "Point",
    "Depth (m)": "Depth (m)",
    "Facing (°)": "Facing (°)",
    "Mean power (kW/m)": "Power (kW/m)",
    "Caution": "Caution",
    "Mean Hs (m)": "Hs (m)",
    "Net power (kW/m)": "Net (kW/m)",
    "Of offshore (%)": "Share (% offshore)",
}
_STALE = "The offshore site or the settings have changed since these figures were made."


@dataclass(frozen=True)
class NearshoreFigures:
    map: MapChart
    power_map: MapChart | None
    gain: GridChart | str  # or why there is none
    table: Table
    warning: str  # what needs the user's attention
    notes: tuple[str, ...]  # all that the figures assume


def nearshore_figures(
    project: Project,
    offshore: Site | None,
    chosen: int | None,
    ray_period: float,
    progress: Progress = silent,
) -> NearshoreFigures:
    """`chosen` is the number of the point whose rays and gain are shown."""
    study, tick = project.nearshore, partial(progress, 0.0, "Tracing rays")
    assert study is not None and study.bathymetry is not None
    outcome = study.outcome
    done = {each.point: each for each in outcome.points} if outcome else {}
    if offshore is None and study.offshore_site_id:
        warnings = ["The offshore site has been removed. Choose another before the next transfer."]
    else:
        warnings = [f"{_STALE} Press Transfer."] * out_of_date(project, offshore)
    gain: GridChart | str = "Choose a point to see its rays, and its gain by period and direction."
    lines: list[MapLine] = []
    places: dict[Point, Place] = {}
    try:
        sea = study_sea(study)
    except InputError as error:
        warnings.append(str(error))
    else:
        lines.append(open_edges(sea))
        places, faults = _places(sea, study.points)
        warnings += faults[:1]
        if chosen is not None and (at := places.get(study.points[chosen])):
            gain = gain_chart(sea, at, study, tick)
            lines.append(ray_lines(ray_paths(sea, at.column, at.row, ray_period, tick), ray_period))
    if chosen is not None and (own := done.get(study.points[chosen])):
        warnings += [note.text for note in own.cautions]
    markers = [
        _marker(point, done.get(point), point in places, number == chosen)
        for number, point in enumerate(study.points)
    ]
    notes = (*outcome_warnings(outcome),) if outcome else (left_out(study.settings), *study.bathymetry.notes)
    warnings += [note for note in notes if note in study.bathymetry.notes or "did not converge" in note]
    sea_bed, power = _maps(study, markers, lines)
    return NearshoreFigures(sea_bed, power, gain, _table(study, done, places), " ".join(warnings), notes)


def _places(sea: Sea, points: tuple[Point, ...]) -> tuple[dict[Point, Place], list[str]]:
    places, faults = {}, []
    for point in points:
        try:
            places[point] = place(sea, point)
        except InputError as error:
            faults.append(str(error))
    return places, faults


def _marker(point: Point, result: PointOutcome | None, wet: bool = True, selected: bool = False) -> Marker:
    if result is None:
        colour, detail = ("#ffffff", "Not transferred yet") if wet else ("red", "Not in the water")
        return Marker(point.x, point.y, point.name, colour=colour, selected=selected, detail=detail)
    detail = f"{figure(result.depth)} m deep, facing {result.facing:.0f}°"
    return Marker(
        point.x, point.y, point.name, result.power, bearing=result.facing, selected=selected, detail=detail
    )


def _maps(
    study: NearshoreStudy, markers: list[Marker], lines: list[MapLine]
) -> tuple[MapChart, MapChart | None]:
    bed, outcome, level = study.bathymetry, study.outcome, study.settings.water_level
    assert bed is not None
    parts = [bed.name, f"water level {level:+g} m" if level else ""]
    if outcome is not None:
        parts += [
            f"from {outcome.offshore_name}",
            "SWAN" if outcome.settings.model == "swan" else "built-in model",
        ]
    subtitle, power = caption(*parts), None
    if outcome is not None and outcome.power_map is not None:
        plain = [replace(marker, value=None, colour="#ffffff") for marker in markers]
        power = swan_map(bed, level, outcome.power_map, plain, subtitle)
    return sea_bed_map(bed, level, markers, lines, subtitle), power


def _table(study: NearshoreStudy, done: dict[Point, PointOutcome], places: dict[Point, Place]) -> Table:
    """A row for each of the study's points, whether or not it has been transferred."""
    table = outcome_table(study.outcome or Outcome("", "offshore", 0.0, study.settings, ()))
    finished = dict(zip(done, table.rows, strict=True))
    blanks: list[Cell] = [None] * (len(table.columns) - 3)
    rows = [
        finished.get(point)
        or (
            [point.name, places[point].depth, *blanks, "not yet run"]
            if point in places
            else [point.name, None, *blanks, "not in water"]
        )
        for point in study.points
    ]
    order = [list(table.columns).index(heading) for heading in _COLUMNS]
    return Table(table.title, list(_COLUMNS.values()), [[row[at] for at in order] for row in rows])


def gain_chart(sea: Sea, at: Place, study: NearshoreStudy, tick: Tick) -> GridChart:
    tp, direction = np.meshgrid(GAIN_PERIODS, np.arange(len(COMPASS_POINTS)) * 360 / len(COMPASS_POINTS))
    energy = Lookup(tp.ravel(), direction.ravel())(point_response(sea, at, study.settings, tick).energy)
    gain = np.sqrt(energy).reshape(tp.shape)
    return GridChart(
        title=f"Gain at {at.point.name}",
        subtitle="By rays alone, before breaking",
        x=Axis("Offshore Tp (s)", categories=[f"{period:g}" for period in GAIN_PERIODS]),
        y=Axis("Offshore direction", categories=COMPASS_POINTS),
        values=np.where(gain >= 0.005, gain, np.nan),
        value_label="Hs / offshore Hs",
    )


def report_items(project: Project, progress: Progress = silent) -> list[Item]:
    study = project.nearshore
    if study is None or study.bathymetry is None or (outcome := study.outcome) is None:
        return []
    progress(0.0, "Drawing the nearshore map")
    markers = [_marker(each.point, each) for each in outcome.points]
    maps = _maps(replace(study, settings=outcome.settings), markers, [])
    offshore = project.site(outcome.offshore_site_id)
    stale = [_STALE] * (offshore is not None and out_of_date(project, offshore))
    bed = f"{study.bathymetry.name}: {study.bathymetry.describe()}."
    return [*stale, *filter(None, maps), outcome_table(outcome), bed, *outcome_warnings(outcome)]

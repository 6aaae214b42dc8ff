"""A transfer's results: in the project, as a table, and as a file for each point."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from engine.errors import InputError
from engine.files import make_folder, replacing, safe_name, unique_name
from engine.nearshore.cautions import offshore_direction
from engine.nearshore.offshore import offshore_records
from engine.nearshore.ray_model import FIELDS
from engine.nearshore.study import NearshoreStudy, Outcome
from engine.nearshore.transfer import Transfer
from engine.progress import Progress, part, silent
from engine.project.project import Project
from engine.project.site import Site
from engine.report.table import Table

_HEADINGS = "time,hs,te,tp,direction,power_kw_m,net_power_kw_m\n"
_ROW = "%sZ,%.5g,%.5g,%.5g,%.2f,%.6g,%.6g\n"
_ROWS_AT_ONCE = 8192


def with_transfer(project: Project, transfer: Transfer) -> Project:
    """A point that was carried from the same offshore site before renews its site; the others add theirs.

    A renewed site keeps its name, threshold, exclusions and corrections, and its facing if it was turned.
    """
    study, outcome = project.nearshore or NearshoreStudy(), transfer.outcome
    same_source = study.outcome is not None and study.outcome.offshore_site_id == outcome.offshore_site_id
    earlier = (
        {each.point.name: each for each in study.outcome.points} if study.outcome and same_source else {}
    )
    points = []
    for site, result in zip(transfer.sites, outcome.points, strict=True):
        before = earlier.get(result.point.name)
        if before and (old := project.site(before.site_id)) and old.id != outcome.offshore_site_id:
            turned = old.breakwater.facing != before.facing
            wall = old.breakwater if turned else replace(old.breakwater, facing=result.facing)
            project = project.with_site(
                replace(
                    site,
                    id=old.id,
                    name=old.name,
                    breakwater=wall,
                    exclusions=old.exclusions,
                    corrections=old.corrections,
                )
            )
            points.append(replace(result, site_id=old.id))
        else:
            project = project.adding_sites([site])
            points.append(result)
    return replace(project, nearshore=replace(study, outcome=replace(outcome, points=tuple(points))))


def out_of_date(project: Project, site: Site | None) -> bool:
    """Whether a transfer from `site` would now differ from the last in more than its points."""
    study = project.nearshore
    if study is None or (outcome := study.outcome) is None:
        return False
    if site is None or site.id != outcome.offshore_site_id or study.settings != outcome.settings:
        return True
    try:
        offshore = offshore_records(site, project.settings)
    except InputError:
        return True
    same_power = math.isclose(offshore.mean_power, outcome.offshore_power)
    return not (same_power and offshore_direction(offshore) in outcome.notes)


def outcome_table(outcome: Outcome) -> Table:
    return Table(
        f"Waves carried inshore from {outcome.offshore_name}",
        (
            "Point",
            "Depth (m)",
            "Facing (°)",
            "Mean Hs (m)",
            "Mean power (kW/m)",
            "Net power (kW/m)",
            "Of offshore (%)",
            "Caution",
        ),
        [
            (
                each.point.name,
                each.depth,
                round(each.facing),
                each.hs,
                each.power,
                each.net_power,
                100 * each.power / outcome.offshore_power if outcome.offshore_power else None,
                ", ".join(note.short for note in each.cautions),
            )
            for each in outcome.points
        ],
    )


def outcome_warnings(outcome: Outcome) -> list[str]:
    return [*outcome.notes, *(note.text for each in outcome.points for note in each.cautions)]


def series_paths(folder: Path, names: Iterable[str], inputs: Iterable[Path] = ()) -> list[Path]:
    """A file for each point's name. None may be one of the `inputs`."""
    stems: list[str] = []
    for name in names:
        stems.append(unique_name(safe_name(name), stems))
    paths = [folder / f"{stem}.csv" for stem in stems]
    for given in inputs:
        if given.exists() and any(path.exists() and path.samefile(given) for path in paths):
            raise InputError(
                f"A point's results would replace {given}. Rename the point, or use another folder."
            )
    return paths


def write_all_series(sites: Sequence[Site], paths: Sequence[Path], progress: Progress = silent) -> None:
    """Transferred sites, which share their times."""
    make_folder(paths[0].parent)
    time = sites[0].states.time
    assert time is not None
    stamps = np.datetime_as_string(time, "s").astype(object)
    for number, (site, path) in enumerate(zip(sites, paths, strict=True)):
        report = part(progress, number / len(sites), (number + 1) / len(sites))
        fields = {**site.states.fields, "direction": site.states.fields["direction"].round(2) % 360}
        with replacing(path) as scratch, scratch.open("w", encoding="ascii", newline="") as stream:
            stream.write("# synthetic\n" * site.source.synthetic + _HEADINGS)
            for start in range(0, len(time), _ROWS_AT_ONCE):
                report(start / len(time), f"Writing {path.name}")
                block = slice(start, start + _ROWS_AT_ONCE)
                cells = np.column_stack([stamps[block], *(fields[name][block] for name in FIELDS)])
                stream.write((_ROW * len(cells)) % tuple(cells.ravel().tolist()))

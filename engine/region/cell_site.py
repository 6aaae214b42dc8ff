"""A cell of the maps as a site, with its whole record read from the hindcast."""

import math
from dataclasses import replace
from pathlib import Path

import numpy as np

from engine.errors import InputError
from engine.progress import Progress, part, silent
from engine.project.project import Settings
from engine.project.site import Site, Source, SourceFile
from engine.readers import ImportOptions, read_sites
from engine.region.blocks import blocks
from engine.region.grid import LON_LAT
from engine.region.hindcast import Hindcast, open_hindcast
from engine.region.nines import Nines
from engine.region.source import FOR_A_SITE
from engine.region.study import Maps
from engine.region.tables import place_name
from engine.region.zones import transformer
from engine.resource.climate import site_climate
from engine.waves.states import SeaStates


def hindcast_paths(maps: Maps) -> list[Path]:
    """The files that the maps were made from, which must still be there."""
    paths = [Path(file) for file in maps.basis.files]
    if missing := next((path for path in paths if not path.is_file()), None):
        raise InputError(
            f"{missing} is no longer there, and the project keeps only the maps. Open the hindcast again."
        )
    return paths


def cell_site(maps: Maps, cell: int, period_kind: str = "", progress: Progress = silent) -> Site:
    """With the depth that the maps used. Raises `InputError` if the files no longer give the maps' figure."""
    grid, paths = maps.grid, hindcast_paths(maps)
    x, y = grid.position(cell)
    with open_hindcast(paths, period_kind, part(progress, 0.0, 0.1)) as hindcast:
        changed = InputError(f"{paths[0].name} has changed since the maps were made. Screen it again.")
        if hindcast.grid.shape != grid.shape or hindcast.grid.position(cell) != (x, y):
            raise changed
        reading = part(progress, 0.1, 1.0)
        if (
            grid.geographic
            and hindcast.dated
            and not hindcast.skipped
            and hindcast.sources[0].format == "NetCDF"
        ):
            site = read_sites(paths, ImportOptions(points=(f"{y:.8f},{x:.8f}",)), reading)[0]
        else:
            site = _own_site(hindcast, cell, reading)
    if grid.crs:
        longitude, latitude = (x, y) if grid.geographic else transformer(grid.crs, LON_LAT).transform(x, y)
        site = replace(site, longitude=longitude, latitude=latitude)
    depth = float(maps.depth.flat[cell])
    site = replace(
        site,
        name=place_name(grid, cell),
        depth=None if math.isnan(depth) else depth,
        source=replace(site.source, synthetic=maps.synthetic),
    )
    then = Settings(maps.basis.density, "records" if maps.basis.weighting == "records" else "time")
    plain = replace(site, states=replace(site.states, spectra=None)) if site.states.spectra else site
    if not math.isclose(site_climate(plain, then).gross.mean(), maps.mean_power.flat[cell], rel_tol=1e-3):
        raise changed
    return site


def _own_site(hindcast: Hindcast, cell: int, progress: Progress) -> Site:
    """For the grids in which a site cannot be named by latitude and longitude."""
    row, column = divmod(cell, hindcast.grid.shape[1])
    fields = {name: np.full(len(hindcast.time), np.nan) for name in FOR_A_SITE}
    nines = Nines()
    for _ in range(2):
        start = 0
        for block in blocks(hindcast, (slice(row, row + 1), slice(column, column + 1)), nines.markers):
            progress(start / len(hindcast.time), "Reading the cell")
            read, peaks = block.read(FOR_A_SITE)
            for part_of_a_file in peaks:
                nines.add(*part_of_a_file)
            for name, values in read.items():
                fields[name][start : start + len(block.time)] = values[:, 0]
            start += len(block.time)
        if not nines.markers:
            break
    fields["direction"] %= 360.0
    known = {name: values for name, values in fields.items() if name == "hs" or not np.isnan(values).all()}
    states = SeaStates(hindcast.time, known).take(~np.isnan(fields["hs"]))
    notes = [note for source in hindcast.sources for note in source.notes]
    notes += [] if hindcast.dated else ["The file has no times, so the date shown means nothing."]
    files = tuple(SourceFile(path.name) for path in hindcast.files)
    return Site(
        "cell", states, Source(hindcast.sources[0].format, files, warnings=tuple(dict.fromkeys(notes)))
    )

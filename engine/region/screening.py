"""From a gridded hindcast to maps of what each cell would give as a site."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path

import numpy as np

from engine.arrays import Floats
from engine.devices.lookup import at_scale
from engine.errors import InputError
from engine.nearshore.bathymetry import Bathymetry
from engine.progress import Progress, part, silent
from engine.project.project import Project
from engine.region.assumptions import hindcast_notes, remarks, summary
from engine.region.basis import basis_of, mapped_device, project_bathymetry
from engine.region.blocks import Block, Peaks, Tile, blocks, tiles
from engine.region.hindcast import Hindcast, open_hindcast
from engine.region.nines import Nines
from engine.region.schedulers import Scheduler, cluster, local_threads
from engine.region.shore import shore_distance
from engine.region.study import Maps, RegionStudy
from engine.region.sums import FIRST_DEVICE, NOT_CALM, POWER, POWER_SQUARED, StormSummer, Summer
from engine.region.tally import Means, Run, Tally
from engine.region.zones import cells_inside
from engine.resource.settings import Breakwater

_Sums = tuple[list[Run], Peaks]


def screen(paths: Sequence[Path], project: Project, scheduler: str = "", progress: Progress = silent) -> Maps:
    """The maps of these files or folders, for the project's devices, settings and choice of depth.

    `scheduler` is the address of a Dask cluster. Without one, the work runs on local threads.
    """
    study = project.region or RegionStudy()
    with (
        open_hindcast(paths, study.period_kind, part(progress, 0.0, 0.04)) as hindcast,
        cluster(scheduler) if scheduler else local_threads() as workers,
    ):
        for zone in study.zones:  # a zone that cannot be placed is refused before the long work
            cells_inside(zone, hindcast.grid)
        bed = _bathymetry(project, hindcast)
        depth, notes = _depth(study, hindcast, bed)
        dry = depth <= 0
        sweep = _Sweep(hindcast, np.where(dry, np.nan, depth), workers)
        means = _means(sweep, project, part(progress, 0.04, 0.98))
    progress(0.98, "Measuring distances from the shore")
    waves = means.year[POWER] > 0  # some models write zeros on land
    sea = waves & ~dry
    if not sea.any():
        raise InputError(
            f"No cell of {hindcast.sources[0].name} has a wave height with a period"
            f"{', in water by the bathymetry' if dry.any() else ''}. Choose an area that includes sea."
        )
    if lost := np.count_nonzero(dry & waves):
        notes.append(f"{lost:,} cells with waves are on land by the bathymetry, and are left blank.")
    year = np.where(sea, means.year, np.nan)
    deviation = np.sqrt(np.maximum(year[POWER_SQUARED] - year[POWER] ** 2, 0.0))
    return Maps(
        hindcast.grid,
        basis_of(project, hindcast.files),
        summary(hindcast, sea),
        records=np.where(sea, means.records, 0),
        depth=np.where(sea, depth, np.nan),
        shore_distance=shore_distance(hindcast.grid, sea, bed),
        mean_power=year[POWER],
        winter_power=np.where(sea & hindcast.dated, means.winter[POWER], np.nan),
        cov=deviation / year[POWER],
        device_power=year[FIRST_DEVICE::2],
        device_outside=100.0 * year[FIRST_DEVICE + 1 :: 2],
        devices=tuple(mapped_device(device) for device in project.devices),
        notes=(*notes, *hindcast_notes(hindcast, project, means, sea, depth)),
        remarks=tuple(remarks(hindcast, project, depth[sea])),
        part_year=bool(means.part_year[sea].mean() > 0.5),
        synthetic=any(source.synthetic for source in hindcast.sources),
    )


def _bathymetry(project: Project, hindcast: Hindcast) -> Bathymetry | None:
    if project.region is None or project.region.depth_source != "bathymetry":
        return None
    bed, grid = project_bathymetry(project), hindcast.grid
    if bed is None:
        raise InputError(
            "The project has no bathymetry. Open one on the Nearshore page, or choose another depth."
        )
    if bed.geographic != grid.geographic or grid.numbered or not bed.covers(grid.east, grid.north).any():
        raise InputError(
            f"The bathymetry {bed.name} covers no cell of {hindcast.sources[0].name}. Both must be of one "
            "place, and both in degrees or in the same metres. Open another, or choose another depth."
        )
    return bed


def _depth(study: RegionStudy, hindcast: Hindcast, bed: Bathymetry | None) -> tuple[Floats, list[str]]:
    """Each cell's depth, NaN where it is unknown, and where it came from."""
    grid = hindcast.grid
    if study.depth_source == "value":
        return np.full(grid.shape, float(study.depth)), [f"Every cell is taken to be {study.depth:g} m deep."]
    own = hindcast.depth()
    depth = np.full(grid.shape, np.nan) if own is None else own
    if bed is None:
        return depth, []
    surveyed = bed.depth_at(grid.east, grid.north).reshape(grid.shape)
    note = f"Depth is from {bed.name}{'' if own is None else ', or where that has none, from the hindcast'}."
    return np.where(np.isnan(surveyed), depth, surveyed), [note]


@dataclass(frozen=True, eq=False)
class _Sweep:
    """A pass over the hindcast, a tile at a time."""

    hindcast: Hindcast
    depth: Floats
    scheduler: Scheduler
    nines: Nines = field(default_factory=Nines)

    def means(self, summer: Summer, threshold: Floats, message: str, progress: Progress) -> Means:
        shape, all_tiles = self.hindcast.grid.shape, tiles(self.hindcast)
        year, winter = np.empty((2, summer.quantities, *shape))
        whole = Means(year, winter, np.empty(shape, int), np.empty(shape), np.empty(shape, bool))
        done, total = 0, len(self.hindcast.time) * self.depth.size
        results = self.scheduler.results(
            self._tasks(all_tiles, summer, threshold), lambda: progress(done / total, message)
        )
        for tile in all_tiles:
            depth = self.depth[tile]
            tally = Tally(summer.quantities, depth.size, summer.settings.weighting)
            tile_end = done + len(self.hindcast.time) * depth.size
            while done < tile_end:
                runs, peaks = next(results)
                for part_of_a_file in peaks:
                    self.nines.add(*part_of_a_file)
                for run in runs:
                    tally.add(run)
                    done += len(run.seconds) * depth.size
                    progress(done / total, message)
            for name, values in vars(tally.means()).items():
                getattr(whole, name)[..., *tile] = values.reshape(*values.shape[:-1], *depth.shape)
        return whole

    def _tasks(self, all_tiles: list[Tile], summer: Summer, threshold: Floats) -> Iterator[partial[_Sums]]:
        for tile in all_tiles:
            depth, limit = self.depth[tile].ravel(), threshold[tile].ravel()
            for block in blocks(self.hindcast, tile, self.nines.markers):
                yield partial(_runs, block, self.hindcast.quantities, summer, depth, limit)


def _runs(block: Block, held: tuple[str, ...], summer: Summer, depth: Floats, threshold: Floats) -> _Sums:
    """Of the periods `held`, those that only stand in for others are read only where there are gaps."""
    first_choices = {kind if kind in held else held[1] for kind in summer.period_kinds}
    fields, peaks = block.read(("hs", *first_choices))
    if len(first_choices) < len(held) - 1:
        known = ~np.isnan(fields["hs"])
        if any(kind not in fields or (np.isnan(fields[kind]) & known).any() for kind in first_choices):
            fields, peaks = block.read(held)
    return summer.runs(block.time, fields, depth, threshold), peaks


def _means(sweep: _Sweep, project: Project, progress: Progress) -> Means:
    """One pass, and a second for efficiency matrices: their storm threshold is a multiple of the mean."""
    devices = tuple(at_scale(device) for device in project.devices)
    by_row = {FIRST_DEVICE + 2 * number: each for number, each in enumerate(devices) if each.unit != "kW"}
    summer, threshold = Summer(devices, project.settings), np.full(sweep.depth.shape, np.inf)
    split = 0.7 if by_row else 1.0
    means = sweep.means(summer, threshold, "Screening the hindcast", part(progress, 0.0, split))
    if sweep.nines.markers:
        means = sweep.means(summer, threshold, "Leaving out 9.99 m markers", part(progress, 0.0, split))
    if by_row:
        waves = means.year[NOT_CALM]
        threshold = Breakwater().threshold_factor * means.year[POWER] / np.where(waves > 0, waves, np.nan)
        storms = StormSummer(tuple(by_row.values()), project.settings)
        message = f"Finding the storms that stop {', '.join(device.name for device in storms.devices)}"
        lost = sweep.means(storms, threshold, message, part(progress, split, 1.0)).year
        means.year[list(by_row)] = np.maximum(means.year[list(by_row)] - lost, 0.0)
    return means

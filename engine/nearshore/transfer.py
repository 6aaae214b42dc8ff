"""Carrying an offshore site's records to points inshore, each of which becomes a site."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from engine.errors import InputError
from engine.nearshore.cautions import point_cautions, shared_cautions
from engine.nearshore.offshore import Offshore, offshore_records
from engine.nearshore.points import Place, downslope, place_all
from engine.nearshore.ray_model import Arrival, run_rays
from engine.nearshore.sea import Sea, make_sea
from engine.nearshore.study import NearshoreStudy, Outcome, PointOutcome
from engine.progress import Progress, silent
from engine.project.project import Settings
from engine.project.site import Site, Source
from engine.resource.breakwater import weighted_sum
from engine.resource.settings import Breakwater
from engine.waves.directions import mean_direction, wrap_difference
from engine.waves.states import SeaStates

_MOST_VALUES = 120_000_000  # records × points; six fields of them fill 5.8 GB
_MOST_OBLIQUE = 60.0  # degrees between the bed's slope and the waves, for the slope to set the facing


@dataclass(frozen=True, eq=False)
class Transfer:
    sites: tuple[Site, ...]  # one for each point, in order
    outcome: Outcome


@dataclass(frozen=True, eq=False)
class Setup:
    """A study that has been checked, ready for either model."""

    study: NearshoreStudy
    sea: Sea
    places: Sequence[Place]
    offshore: Offshore


def study_sea(study: NearshoreStudy) -> Sea:
    if study.bathymetry is None:
        raise InputError("Load the bathymetry first.")
    return make_sea(study.bathymetry, study.settings.water_level, study.settings.open_sides)


def set_up(site: Site, study: NearshoreStudy, settings: Settings) -> Setup:
    sea = study_sea(study)
    places, offshore = place_all(sea, study.points), offshore_records(site, settings)
    if len(places) * len(offshore.hs) > _MOST_VALUES:
        most = _MOST_VALUES // len(offshore.hs)
        raise InputError(f"{site.label} has so many records that at most {most} points fit in memory.")
    return Setup(study, sea, places, offshore)


def transfer_by_rays(setup: Setup, progress: Progress = silent) -> Transfer:
    """With the built-in model."""
    arrivals = run_rays(setup.sea, setup.places, setup.offshore, setup.study.settings, progress)
    return make_transfer(setup, arrivals, (), progress)


def make_transfer(
    setup: Setup, arrivals: Sequence[Arrival], notes: Sequence[str], progress: Progress
) -> Transfer:
    """The sites for what a model gave. `notes` are the model's own."""
    sea, offshore, study = setup.sea, setup.offshore, setup.study
    shared = (*shared_cautions(sea, offshore, study.settings), *notes)
    weights, source = offshore.climate.weights, offshore.site.source
    model = "SWAN" if study.settings.model == "swan" else "the built-in model"
    sites, outcomes = [], []
    for at, arrival in zip(setup.places, arrivals, strict=True):
        progress(1.0, "Making the sites")
        own = tuple(point_cautions(sea, at, offshore, arrival))
        fields, located = arrival.fields, sea.bathymetry.geographic
        facing = _facing(downslope(sea, at), mean_direction(fields["direction"], weights * fields["power"]))
        site = Site(
            at.point.name,
            SeaStates(offshore.climate.states.time, fields),
            Source(
                format=f"Transferred from {offshore.site.label} by {model}",
                dropped=offshore.dropped,
                warnings=(*(note.text for note in own), *shared),
                synthetic=source.synthetic,
            ),
            depth=at.depth,
            latitude=at.point.y if located else None,
            longitude=float(wrap_difference(at.point.x)) if located else None,
            breakwater=Breakwater(facing=facing),
            use_file_power=True,
        )
        sites.append(site)
        hs, power, net_power = (weighted_sum(fields[name], weights) for name in ("hs", "power", "net_power"))
        outcomes.append(PointOutcome(at.point, site.id, at.depth, facing, hs, power, net_power, own))
    outcome = Outcome(
        offshore.site.id, offshore.site.label, offshore.mean_power, study.settings, tuple(outcomes), shared
    )
    return Transfer(tuple(sites), outcome)


def _facing(slope: float | None, waves: float) -> float:
    """Down the slope, as a wall along the contour would face, unless the waves come from elsewhere."""
    along_contour = slope is not None and np.abs(wrap_difference(slope - waves)) <= _MOST_OBLIQUE
    return float(round(slope if slope is not None and along_contour else waves) % 360)

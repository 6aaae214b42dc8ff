"""What a project's maps were made from, and whether that is still what the project holds."""

import hashlib
from pathlib import Path

import numpy as np

from engine.devices import lookup
from engine.devices.device import Device
from engine.memo import memo
from engine.nearshore.bathymetry import Bathymetry
from engine.project.project import Project
from engine.region.study import Basis, MappedDevice, RegionStudy

_SETTINGS = {
    "density": "the water density",
    "weighting": "the weighting",
    "lookup": "the matrix look-up",
    "hold_edge": "what a matrix gives beyond its edge",
    "depth_fingerprint": "the depth",
}


def _fingerprint(*parts: np.ndarray | str | float | None) -> str:
    """The same after the project is saved and opened, whatever types the numbers come back in."""
    digest = hashlib.sha256()
    for part in parts:
        numeric = not (part is None or isinstance(part, str))
        digest.update(
            np.nan_to_num(np.array(part, float), nan=-1e30).tobytes() if numeric else str(part).encode()
        )
        digest.update(b"|")
    return digest.hexdigest()[:16]


@memo(1)
def mapped_device(device: Device) -> MappedDevice:
    sized = lookup.at_scale(device)
    matrix, rating = sized.matrix, lookup.rated_power(sized)
    fingerprint = _fingerprint(
        *(matrix.hs, matrix.period, matrix.values, sized.period_kind, sized.unit, rating, sized.cut_out_hs),
        *(None if sized.unit == "kW" else sized.width, sized.min_depth, sized.max_depth, sized.mounting),
        *(sized.availability, sized.losses, sized.count, sized.pneumatic, sized.turbine_efficiency),
    )
    whole_rating = None if rating is None else rating * sized.count
    on_shore = sized.mounting == "breakwater"
    return MappedDevice(
        device.id, device.label, fingerprint, whole_rating, sized.min_depth, sized.max_depth, on_shore
    )


@memo(1)
def _bed_fingerprint(bathymetry: Bathymetry) -> str:
    return _fingerprint(bathymetry.x, bathymetry.y, bathymetry.depth, bathymetry.geographic)


def project_bathymetry(project: Project) -> Bathymetry | None:
    return project.nearshore.bathymetry if project.nearshore else None


def basis_of(project: Project, files: tuple[Path, ...] = ()) -> Basis:
    study, settings = project.region or RegionStudy(), project.settings
    depth = "file"
    if study.depth_source == "value":
        depth = _fingerprint(study.depth)
    elif study.depth_source == "bathymetry":
        bathymetry = project_bathymetry(project)
        depth = _bed_fingerprint(bathymetry) if bathymetry else "none"
    paths = tuple(str(file.resolve()) for file in files)
    return Basis(paths, depth, settings.density, settings.weighting, settings.lookup, settings.hold_edge)


def changes(project: Project) -> list[str]:
    """What has changed since the maps were made, each in a few words. Empty if they are current."""
    maps = project.region.maps if project.region else None
    if maps is None:
        return []
    now = basis_of(project)
    found = [words for key, words in _SETTINGS.items() if getattr(now, key) != getattr(maps.basis, key)]
    then = {device.id: device for device in maps.devices}
    for device in project.devices:
        if (old := then.pop(device.id, None)) is None:
            found.append(f"{device.label} (added)")
        elif (old.fingerprint, old.name) != (mapped_device(device).fingerprint, device.label):
            found.append(device.label)
    return found + [f"{device.name} (removed)" for device in then.values()]


def out_of_date(project: Project) -> str:
    """A sentence that says why the maps are out of date, or nothing."""
    found = changes(project)
    if len(found) > 4:
        found = [*found[:3], f"{len(found) - 3} more"]
    return f"Out of date. Changed since these maps were made: {', '.join(found)}." if found else ""

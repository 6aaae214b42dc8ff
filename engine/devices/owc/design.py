"""A device computed from a chamber's dimensions, and how that chamber suits a site."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from engine.arrays import Floats
from engine.devices.device import Chamber, Device, Matrix
from engine.devices.device_file import same_matrices
from engine.devices.owc import irregular
from engine.devices.owc.chamber import DAMPING_RANGE, LINEAR_ESTIMATE
from engine.devices.performance import device_output
from engine.errors import InputError
from engine.notes import Note
from engine.progress import Progress, silent
from engine.project.project import Settings
from engine.project.site import Site
from engine.report.table import figure
from engine.resource.bins import bin_numbers, edges_around
from engine.resource.breakwater import expose
from engine.resource.climate import site_climate
from engine.waves.constants import HOURS_PER_YEAR, SEA_WATER_DENSITY

_SOURCE = "Computed by linear theory (Evans and Porter 1995) for JONSWAP seas. Not a tested device."
_DEEPEST_BREAKWATER = 30.0  # m; at a deeper site the device is shown as unsuited
_SWEPT = {"impulse": np.geomspace(10.0, 1000.0, 21), "wells": np.geomspace(300.0, 300_000.0, 21)}
_SPECTRUM_TE = np.arange(1.0, 30.0, 0.2)


def computed_device(
    chamber: Chamber,
    dampings: Sequence[float],
    name: str = "Computed OWC",
    density: float = SEA_WATER_DENSITY,
) -> Device:
    """An efficiency matrix for each damping. The middle one is ranked."""
    matrices = _family(chamber, dampings, density)
    return Device(
        id="owc",
        name=name,
        matrices=matrices,
        period_kind="te",
        unit="ratio",
        selected=len(matrices) // 2,
        width=chamber.width,
        max_depth=max(chamber.depth, _DEEPEST_BREAKWATER),
        mounting="breakwater",
        source=_SOURCE,
        notes=LINEAR_ESTIMATE,
        pneumatic=True,
        chamber=chamber,
        baseline=matrices,
    )


def redesigned(device: Device, chamber: Chamber, dampings: Sequence[float], density: float) -> Device:
    """With its matrices computed afresh. The ranked damping stays ranked, or else keeps its place."""
    matrices = _family(chamber, dampings, density)
    ranked = device.matrix.damping
    selected = dampings.index(ranked) if ranked in dampings else min(device.selected, len(matrices) - 1)
    return replace(
        device,
        matrices=matrices,
        baseline=matrices,
        selected=selected,
        chamber=chamber,
        width=chamber.width,
        max_depth=device.max_depth and max(device.max_depth, chamber.depth),
        unit="ratio",
        period_kind="te",
        pneumatic=True,
    )


def _family(chamber: Chamber, dampings: Sequence[float], density: float) -> tuple[Matrix, ...]:
    if not dampings:
        raise InputError("Give at least one damping.")
    return irregular.efficiency_matrices(chamber, dampings, density)


@dataclass(frozen=True, eq=False)
class DampingSweep:
    dampings: Floats
    energy: Floats  # MWh a year, as the ranking would give it

    @property
    def best(self) -> int | None:
        """None where nothing is captured."""
        return int(self.energy.argmax()) if self.energy.max() > 0 else None


def damping_sweep(
    site: Site, device: Device, settings: Settings, progress: Progress = silent
) -> DampingSweep:
    """The annual energy of the device's chamber over a wide range of damping, closing in on the best."""
    chamber = device.chamber
    assert chamber is not None
    energy: dict[float, float] = {}

    def add(dampings: Floats) -> None:
        for damping in (float(f"{each:.3g}") for each in np.clip(dampings, *DAMPING_RANGE[chamber.turbine])):
            progress(min(len(energy) / 32, 1.0), "Trying dampings")
            if damping not in energy:
                trial = redesigned(device, chamber, [damping], settings.density)
                climate, output = device_output(site, trial, settings)
                energy[damping] = climate.average(output).energy()

    add(_SWEPT[chamber.turbine] / (chamber.length * chamber.width if chamber.turbine == "wells" else 1.0))
    for _ in range(8):
        best = max(energy, key=energy.__getitem__)
        if best in (min(energy), max(energy)):
            add(best * np.array([0.6, 1 / 0.6]))
    for step in (1.16, 1.08, 1.04, 1.02, 1.01):
        add(max(energy, key=energy.__getitem__) * np.array([1 / step, step]))
    dampings = sorted(energy)
    return DampingSweep(np.array(dampings), np.array([energy[each] for each in dampings]))


@dataclass(frozen=True, eq=False)
class Tuning:
    """A chamber's efficiency in regular waves beside a site's energy, at the device's scale."""

    periods: Floats
    best_efficiency: Floats
    efficiency: Floats  # a row for each damping, linearised for the sea state below
    spectrum: Floats  # exploitable MWh/m a year for each second of period
    hs: float  # the cell of the matrix that brings the most energy
    te: float


def tuning(site: Site, device: Device, settings: Settings) -> Tuning:
    """Each record's exploitable energy is spread over period as a JONSWAP sea's is."""
    chamber = device.chamber
    assert chamber is not None
    exposure = expose(site_climate(site, settings), site.breakwater)
    climate, stretch = exposure.climate, device.scale**0.5
    energy = climate.weights * exposure.power * (HOURS_PER_YEAR / 1000.0)
    te = climate.period("te") / stretch

    row, column = _bins(climate.hs / device.scale, irregular.MATRIX_HS), _bins(te, irregular.MATRIX_TE)
    columns = len(irregular.MATRIX_TE)
    richest = divmod(int(np.bincount(row * columns + column, energy).argmax()), columns)
    response = irregular.chamber_response(chamber.depth, chamber.length, chamber.draught)
    resistance = [
        irregular.resistances(chamber, each, settings.density)[richest] for each in dampings_of(device)
    ]
    efficiency = response.efficiency(np.array(resistance)[:, None], chamber.air_height, settings.density)

    periods, flux = irregular.jonswap_flux(_SPECTRUM_TE, site.depth and site.depth / device.scale)
    by_te = np.bincount(_bins(te, _SPECTRUM_TE), energy, minlength=len(_SPECTRUM_TE))
    periods = periods * stretch
    spectrum = np.einsum("t,tf->f", by_te / flux.sum(axis=1), flux) / -np.gradient(periods)
    return Tuning(
        periods[::-1],
        response.best_efficiency[::-1],
        efficiency[:, ::-1],
        spectrum[::-1],
        float(irregular.MATRIX_HS[richest[0]] * device.scale),
        float(irregular.MATRIX_TE[richest[1]] * stretch),
    )


def _bins(values: Floats, centres: Floats) -> np.ndarray:
    return np.clip(bin_numbers(values, edges_around(centres)), 1, len(centres)) - 1


def dampings_of(device: Device) -> list[float]:
    return [matrix.damping for matrix in device.matrices if matrix.damping is not None]


def design_notes(site: Site | None, device: Device, settings: Settings) -> tuple[Note, ...]:
    """Where the linear estimate is stretched, or no longer describes the device."""
    chamber = device.chamber
    assert chamber is not None
    notes = [Note("device", "linear estimate", LINEAR_ESTIMATE)]
    if device.width != chamber.width or not same_matrices(device.matrices, device.baseline):
        text = "The matrices or the width have been edited. Changing the chamber computes them afresh."
        notes.append(Note("device", "edited", text))
    if device.scale != 1.0:
        text = f"The dimensions are before the device's Froude scale of {device.scale:g}, which leaves the"
        notes.append(
            Note("device", "scaled", f"{text} air's springiness as it was. Enter the real sizes instead.")
        )
    if site is None:
        return tuple(notes)
    depth, draught = chamber.depth * device.scale, chamber.draught * device.scale
    if site.depth is None or not 0.8 <= depth / site.depth <= 1.25:
        there = "deep water" if site.depth is None else f"{figure(site.depth)} m"
        text = f"The chamber stands in {depth:.3g} m of water, but the site's waves are those in {there}."
        notes.append(Note("device", "depths differ", text))
    climate, output = device_output(site, device, settings)
    # A significant wave's trough is Hs/2 deep, and more where the wall reflects it.
    rough = climate.average(output * (climate.hs > 2.0 * draught)).mean()
    if rough > 0.05 * (whole := climate.average(output).mean()):
        text = (
            f"{100 * rough / whole:.0f} % of the energy comes from seas with Hs over {2 * draught:.3g} m,"
            " whose troughs would uncover the lip and let the air out."
        )
        notes.append(Note("device", "lip uncovered", text))
    return tuple(notes)

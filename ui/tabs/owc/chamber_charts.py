"""The charts of a chamber that is computed from its dimensions."""

from dataclasses import dataclass

import numpy as np

from engine.devices.device import Device
from engine.devices.owc.chamber import DAMPING_HEADINGS, damping_label
from engine.devices.owc.design import DampingSweep, damping_sweep, dampings_of, design_notes, tuning
from engine.devices.owc.family import compare_dampings
from engine.notes import Note
from engine.progress import Progress
from engine.project.project import Settings
from engine.project.site import Site
from engine.report.table import figure
from ui.tabs.figures import caption
from ui.tabs.owc.sketch import ChamberSketch
from widgets.charts.axes import Axis
from widgets.charts.xy import Marker, Series, XYChart

_ESTIMATE = "linear estimate, no viscous losses: optimistic"


@dataclass(frozen=True)
class ChamberFigures:
    sketch: ChamberSketch
    notes: tuple[Note, ...]
    tuning: XYChart | None = None  # these need a site
    sweep: XYChart | None = None
    best_damping: float | None = None


def chamber_figures(
    site: Site | None, device: Device, settings: Settings, progress: Progress
) -> ChamberFigures:
    chamber = device.chamber
    assert chamber is not None
    sketch = ChamberSketch(title=f"The chamber in section, {chamber.width:g} m wide", chamber=chamber)
    notes = design_notes(site, device, settings)
    if site is None:
        return ChamberFigures(sketch, notes)
    sweep = damping_sweep(site, device, settings, progress)
    best = None if sweep.best is None else float(sweep.dampings[sweep.best])
    charts = _tuning_chart(site, device, settings), _sweep_chart(site, device, settings, sweep)
    return ChamberFigures(sketch, notes, *charts, best)


def _tuning_chart(site: Site, device: Device, settings: Settings) -> XYChart:
    found = tuning(site, device, settings)
    peak = float(found.spectrum.max())
    longest = max(
        float(found.periods[found.spectrum >= 0.02 * peak][-1]) if peak else 0.0, 16 * device.scale**0.5
    )
    shown = (found.periods >= 0.1 * longest) & (found.periods <= longest)
    periods = found.periods[shown]
    waves = f"Wave energy (1 = {figure(peak)} MWh/m a year per s)"
    series = [Series(waves, periods, found.spectrum[shown] / (peak or 1.0), "grey", "area")]
    series.append(
        Series(
            "Best turbine, incompressible air", periods, found.best_efficiency[shown], "muted", "dashed", 1.0
        )
    )
    for number, (damping, efficiency) in enumerate(zip(dampings_of(device), found.efficiency, strict=True)):
        series.append(Series(damping_label(damping, device), periods, efficiency[shown], number))
    impulse = device.chamber is not None and device.chamber.turbine == "impulse"
    sea = f"turbine as at Hs {found.hs:.3g} m, Te {found.te:.3g} s" * impulse
    return XYChart(
        title="Efficiency over the site's energy spectrum",
        subtitle=caption(site.label, "linear estimate", sea),
        x=Axis("Wave period (s)"),
        y=Axis("Efficiency", (0, 1.04)),
        series=series,
    )


def _sweep_chart(site: Site, device: Device, settings: Settings, sweep: DampingSweep) -> XYChart:
    assert device.chamber is not None
    family = compare_dampings(site, device, settings)
    series = [Series("", sweep.dampings, sweep.energy, "muted")]
    series += [
        Series(
            family.labels[number],
            np.array([matrix.damping]),
            family.annual_energy[[number]],
            number,
            "dots",
            9,
        )
        for number, matrix in enumerate(device.matrices)
        if matrix.damping
    ]
    markers = []
    if sweep.best is not None:
        best, energy = float(sweep.dampings[sweep.best]), figure(float(sweep.energy[sweep.best]))
        markers.append(Marker(f"best {best:g}: {energy} MWh", best, colour="green", dashed=True))
    return XYChart(
        title=f"{family.energy_name} against damping",
        subtitle=caption(site.label, _ESTIMATE),
        x=Axis(DAMPING_HEADINGS[device.chamber.turbine], kind="log"),
        y=Axis("MWh a year", (0, 1.3 * float(max(sweep.energy.max(), family.annual_energy.max())) or 1.0)),
        series=series,
        markers=markers,
    )

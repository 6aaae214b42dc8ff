"""The results in a project file, for other programs. WaveYield itself computes them afresh on opening."""

from typing import TYPE_CHECKING

import numpy as np

from engine.assessment import DEVICE_FIGURES, SITE_FIGURES, Assessment, assess, device_figures
from engine.errors import InputError
from engine.progress import Progress, part
from engine.project.hdf5_values import link_axes, write_array, write_scalar
from engine.project.project import Project, Settings
from engine.resource.diagrams import wave_diagram

if TYPE_CHECKING:
    import h5py


def write_results(results: "h5py.Group", project: Project, progress: Progress) -> None:
    count = len(project.sites)
    for number, site in enumerate(project.sites):
        group = results.create_group(str(number))
        write_scalar(group, "name", site.label)
        try:
            step = part(progress, number / count, (number + 1) / count)
            _write_site(group, assess(site, project.devices, project.settings, step), project.settings)
        except InputError as error:
            write_scalar(group, "not_assessed", str(error))


def _write_site(group: "h5py.Group", assessment: Assessment, settings: Settings) -> None:
    for key, value in assessment.figures().items():
        if value is not None:
            write_scalar(group, key, value, SITE_FIGURES[key][1])
    write_scalar(group, "warnings", "\n".join(assessment.warnings))
    yields, figures = assessment.yields, [device_figures(each) for each in assessment.yields]
    diagram = wave_diagram(assessment.climate, settings.hs_bin, settings.period_bin)
    arrays = {
        "device": (np.array([each.device.id for each in yields], object), "", ()),
        "month": (np.arange(1, 13), "", ()),
        "hs": (diagram.hs_edges[:-1] + settings.hs_bin / 2, "m", ()),
        "te": (diagram.period_edges[:-1] + settings.period_bin / 2, "s", ()),
        "occurrence": (diagram.occurrence_pct, "%", ("hs", "te")),
        "energy": (diagram.energy, "MWh/m a year", ("hs", "te")),
        "monthly_power": (assessment.climate.gross.monthly(), "kW/m", ("month",)),
        "device_monthly_power": (
            np.reshape([each.output.monthly() for each in yields], (len(yields), 12)),
            "kW",
            ("device", "month"),
        ),
        **{
            f"device_{key}": (np.array([each[key] for each in figures], float), unit, ("device",))
            for key, (_, unit) in DEVICE_FIGURES.items()
        },
    }
    for name, (values, unit, _) in arrays.items():
        write_array(group, name, values, unit, lambda _: None)
    link_axes(group, {name: dims for name, (_, _, dims) in arrays.items()})

"""Power, 13 pairs of tables and 8 devices on 40 years of hourly records, beside MHKiT and SAM.

Needs the `peers` extra:  python -m tests.benchmarks.peers
"""

import warnings
from dataclasses import replace

import numpy as np
import pandas as pd
from mhkit.wave import performance, resource
from PySAM import MhkWave

from engine import Breakwater, Settings, assess
from engine.devices.device import Matrix
from engine.devices.lookup import locate
from engine.resource.diagrams import wave_diagram
from engine.resource.months import MONTHS, YEAR
from tests.benchmarks.common import DEPTH, published_devices, seconds, synthetic_site

SETTINGS = Settings(weighting="records")  # as the peers do
OFF_THE_EDGE = 1e-4  # SAM puts a value on an edge in the lower bin, and WaveYield in the upper


def ours(site, devices):
    cold = replace(site, states=replace(site.states), breakwater=Breakwater())  # nothing is cached on it
    assessment = assess(cold, devices, SETTINGS)
    diagrams = [wave_diagram(assessment.climate, 0.5, 1.0, span) for span in (YEAR, *MONTHS)]
    tables = [(each.occurrence_pct / 100, each.mean_power) for each in diagrams]
    return assessment.climate.power, tables, [each.mean_power() for each in assessment.yields]


def mhkit(site, shape):
    hs, te = site.states.fields["hs"], site.states.fields["te"]
    frequency, which = np.unique(1 / te, return_inverse=True)
    wavenumber = pd.Series(np.ravel(resource.wave_number(frequency, DEPTH)), frequency)
    velocity = resource.wave_celerity(wavenumber, DEPTH).to_numpy().ravel()
    power = 1025 * 9.80665 * hs**2 * velocity[which] / 16_000
    month = pd.DatetimeIndex(site.states.time).month.to_numpy()
    centres = 0.5 * (np.arange(shape[0]) + 0.5), np.arange(shape[1]) + 0.5
    tables = [
        [
            performance.wave_energy_flux_matrix(
                hs[part], te[part], power[part], statistic, *centres
            ).to_numpy()
            for statistic in ("frequency", "mean")
        ]
        for part in (month > 0, *(month == number for number in range(1, 13)))
    ]
    return power, tables


def sam_inputs(site):
    time = pd.DatetimeIndex(site.states.time)
    parts = {name: getattr(time, name).tolist() for name in ("year", "month", "day", "hour", "minute")}
    return parts | {name: site.states.fields[name].tolist() for name in ("hs", "te", "tp")}


def on_sams_grid(device):
    """SAM takes every matrix to have 0.5 m × 1 s cells from zero, so both programs are given that."""
    hs, period = np.arange(0.25, 12, 0.5), np.arange(0.5, 27)
    cells = locate(device.matrix.hs, device.matrix.period, *np.meshgrid(hs, period, indexing="ij"))
    matrix = Matrix(hs, period, cells.read(device.matrix, hold_edge=False))
    return replace(device, matrices=(matrix,))


def sam(inputs, device):
    matrix, model = device.matrix, MhkWave.new()
    losses = ("additional", "array_spacing", "downtime", "resource_overprediction", "transmission")
    model.MHKWave.assign(
        {
            **{name: inputs[name] for name in ("year", "month", "day", "hour", "minute")},
            **{f"loss_{name}": 0 for name in losses},
            "wave_resource_model_choice": 1,
            "significant_wave_height": inputs["hs"],
            "energy_period": inputs[device.period_kind],
            "number_records": len(inputs["hs"]),
            "number_hours": len(inputs["hs"]),
            "wave_power_matrix": [[0, *matrix.period], *np.column_stack([matrix.hs, matrix.values]).tolist()],
            "device_rated_power": device.rating,
            "system_capacity": device.rating,
            "number_devices": 1,
        }
    )
    model.execute()
    return model.Outputs.device_average_power


def main():
    warnings.simplefilter("ignore")
    site, devices = synthetic_site(), [on_sams_grid(device) for device in published_devices()]
    fields = {name: values + OFF_THE_EDGE for name, values in site.states.fields.items()}
    site = replace(site, states=replace(site.states, fields=fields))
    power, tables, yields = ours(site, devices)
    shape, inputs = tables[0][0].shape, sam_inputs(site)
    their_power, their_tables = mhkit(site, shape)
    np.testing.assert_allclose(power, their_power, rtol=1e-6)
    np.testing.assert_allclose(np.nan_to_num(tables), np.nan_to_num(their_tables), rtol=1e-6, atol=1e-12)
    for device, mean in zip(devices, yields, strict=True):
        theirs = sam(inputs, device)
        print(f"{device.id:12} {mean:10.4f} kW; SAM {theirs:10.4f} kW")
        np.testing.assert_allclose(mean, theirs, rtol=1e-4)
    our_time = seconds(lambda _: ours(site, devices))
    mhkit_time = seconds(lambda _: mhkit(site, shape), 3)
    sam_time = seconds(lambda _: [sam(inputs, device) for device in devices], 3)
    print(f"WaveYield {our_time:.3f} s; MHKiT {mhkit_time:.2f} s; SAM {sam_time:.2f} s")
    print(f"{(mhkit_time + sam_time) / our_time:.1f} times faster (target: 10)")


if __name__ == "__main__":
    main()

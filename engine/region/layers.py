"""The maps that can be shown, ranked by and exported, worked out from what a screening keeps."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

import numpy as np

from engine.arrays import Floats
from engine.devices.lookup import DEPTH_SLACK
from engine.memo import memo
from engine.region.study import Maps
from engine.waves.constants import HOURS_PER_YEAR

_SHORELINE_CELLS = 1.0  # a cell this near the shore touches it


@dataclass(frozen=True)
class Layer:
    """A "device" layer has a map for each device. A "choice" layer holds device numbers."""

    label: str
    unit: str
    values: Callable[[Maps], Floats]
    kind: Literal["cell", "device", "choice"] = "cell"
    best: Literal["highest", "lowest", ""] = ""  # empty if hot spots are not ranked by it

    @property
    def heading(self) -> str:
        return f"{self.label} ({self.unit})" if self.unit else self.label


def _normalised(values: Floats) -> Floats:
    top = np.fmax.reduce(values, axis=(-2, -1), keepdims=True)
    return values / np.where(top > 0, top, np.nan)


def _annual_energy(maps: Maps) -> Floats:
    return maps.device_power * (HOURS_PER_YEAR / 1000.0)


def _capacity_factor(maps: Maps) -> Floats:
    ratings = np.array([device.rating for device in maps.devices], float)
    return 100.0 * maps.device_power / ratings[:, None, None]


@memo(1)
def suited(maps: Maps) -> np.ndarray:
    """Devices × rows × columns: where each can stand. One built into a breakwater needs the shore."""
    fits = np.empty(maps.device_power.shape, bool)
    ashore = maps.shore_distance <= _SHORELINE_CELLS * maps.grid.cell_km
    for cells, device in zip(fits, maps.devices, strict=True):
        least, most = device.min_depth or 0.0, np.inf if device.max_depth is None else device.max_depth
        unsuited = (maps.depth < least * (1 - DEPTH_SLACK)) | (maps.depth > most * (1 + DEPTH_SLACK))
        cells[:] = maps.sea & ~unsuited
        cells &= ashore | (not device.on_shore)
    return fits


def _best(maps: Maps, measure: Floats) -> Floats:
    """The number of the suited device with the most, or NaN if none gives anything."""
    entries = np.where(suited(maps) & (measure > 0), measure, 0.0)
    if not len(entries):
        return np.full(maps.grid.shape, np.nan)
    return np.where(entries.any(axis=0), entries.argmax(axis=0), np.nan)


def _best_energy(maps: Maps) -> Floats:
    return np.fmax.reduce(np.where(suited(maps), _annual_energy(maps), np.nan), axis=0, initial=np.nan)


# The keys name the variables of screen.nc, and the columns of the CSV and GeoJSON files.
LAYERS = {
    "mean_power_kw_m": Layer("Mean wave power", "kW/m", lambda maps: maps.mean_power, best="highest"),
    "winter_power_kw_m": Layer(
        "Winter wave power, Oct–Mar", "kW/m", lambda maps: maps.winter_power, best="highest"
    ),
    "normalised_power": Layer("Normalised wave power", "", lambda maps: _normalised(maps.mean_power)),
    "cov": Layer("Variability of power, COV", "", lambda maps: maps.cov, best="lowest"),
    "device_energy_mwh": Layer("Annual energy", "MWh", _annual_energy, "device", "highest"),
    "device_power_kw": Layer("Mean output", "kW", lambda maps: maps.device_power, "device"),
    "capacity_factor_pct": Layer("Capacity factor", "%", _capacity_factor, "device", "highest"),
    "normalised_device_power": Layer(
        "Normalised output", "", lambda maps: _normalised(maps.device_power), "device"
    ),
    "outside_time_pct": Layer("Time outside the matrix", "%", lambda maps: maps.device_outside, "device"),
    "best_device": Layer(
        "Best device by annual energy", "", lambda maps: _best(maps, maps.device_power), "choice"
    ),
    "best_device_by_capacity_factor": Layer(
        "Best device by capacity factor", "", lambda maps: _best(maps, _capacity_factor(maps)), "choice"
    ),
    "best_device_energy_mwh": Layer("Annual energy of the best device", "MWh", _best_energy, best="highest"),
    "depth_m": Layer("Depth", "m", lambda maps: maps.depth),
    "shore_distance_km": Layer("Distance from the shore", "km", lambda maps: maps.shore_distance),
}


@memo(len(LAYERS))
def all_values(maps: Maps, key: str) -> Floats:
    return LAYERS[key].values(maps)


def device_number(maps: Maps, device_id: str | None) -> int:
    """Of that device in the maps, or else of the first."""
    return next((number for number, device in enumerate(maps.devices) if device.id == device_id), 0)


def layer_values(maps: Maps, key: str, device_id: str | None = None) -> Floats:
    """One map, rows × columns."""
    values = all_values(maps, key)
    return values[device_number(maps, device_id)] if LAYERS[key].kind == "device" else values


def layer_name(maps: Maps, key: str, device_id: str | None = None) -> str:
    layer = LAYERS[key]
    if layer.kind != "device":
        return layer.label
    return f"{layer.label} of {maps.devices[device_number(maps, device_id)].name}"


@memo(1)
def available_layers(maps: Maps) -> list[str]:
    """Those that say something: a summer has no winter, and one sea state no variability."""
    keys = [key for key in LAYERS if not np.isnan(all_values(maps, key)).all()]
    return [key for key in keys if key != "cov" or maps.records.max() > 1]

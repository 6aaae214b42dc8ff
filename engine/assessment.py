"""One site assessed: the thin layer that the window, the commands and the report all call."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from engine.devices.device import Device
from engine.devices.performance import Yield, device_yield
from engine.notes import Note
from engine.progress import Progress, silent
from engine.project.project import Settings
from engine.project.site import Site
from engine.resource.assumptions import site_notes
from engine.resource.breakwater import Exposure, expose
from engine.resource.climate import Climate, site_climate
from engine.resource.diagrams import wave_diagram
from engine.resource.facing import best_facing

if TYPE_CHECKING:
    import pandas as pd
    import xarray as xr

# Every figure of a site that is given by name: key → (label, unit).
SITE_FIGURES = {
    "records": ("Records assessed", ""),
    "depth_m": ("Depth", "m"),
    "mean_power_kw_m": ("Mean wave power", "kW/m"),
    "annual_energy_mwh_m": ("Gross energy", "MWh/m a year"),
    "cov": ("Coefficient of variation, COV", ""),
    "sv": ("Seasonal variability, SV", ""),
    "mv": ("Monthly variability, MV", ""),
    "iav": ("Inter-annual variability, IAV", ""),
    "facing_deg": ("Facing", "°"),
    "best_facing_deg": ("Best facing", "°"),
    "threshold_kw_m": ("Threshold", "kW/m"),
    "over_threshold_pct": ("Time over the threshold", "%"),
    "exploitable_energy_mwh_m": ("Exploitable energy", "MWh/m a year"),
    "exploitable_cov": ("COV of exploitable power", ""),
    "exploitable_sv": ("SV of exploitable power", ""),
    "exploitable_mv": ("MV of exploitable power", ""),
    "exploitable_iav": ("IAV of exploitable power", ""),
}
DEVICE_FIGURES = {
    "annual_energy_mwh": ("Annual energy", "MWh"),
    "mean_power_kw": ("Mean power", "kW"),
    "capacity_factor_pct": ("Capacity factor", "%"),
    "capture_width_m": ("Capture width", "m"),
    "full_load_hours": ("Full-load hours", "h"),
    "outside_time_pct": ("Time outside the matrix", "%"),
    "outside_energy_pct": ("Wave energy outside the matrix", "%"),
}


@dataclass(frozen=True, eq=False)
class Assessment:
    site: Site
    climate: Climate
    exposure: Exposure
    yields: tuple[Yield, ...]  # in the order that the devices were given
    notes: tuple[Note, ...]

    @property
    def warnings(self) -> list[str]:
        """What the reader and the assessment assumed."""
        return [*self.site.source.warnings, *(note.text for note in self.notes)]

    def figures(self) -> dict[str, Any]:
        """The values of `SITE_FIGURES`, None where unknown."""
        gross, exposure, exploitable = self.climate.gross, self.exposure, self.exposure.exploitable
        values = {
            "records": len(self.climate.states),
            "depth_m": self.site.depth,
            "mean_power_kw_m": gross.mean(),
            "annual_energy_mwh_m": gross.energy(),
            "facing_deg": exposure.facing,
            "best_facing_deg": best_facing(self.climate, self.site.breakwater) if gross.mean() > 0 else None,
            "threshold_kw_m": exposure.threshold,
            "over_threshold_pct": 100.0 * exposure.over_share,
            "exploitable_energy_mwh_m": exploitable.energy(),
        }
        for prefix, power in (("", gross), ("exploitable_", exploitable)):
            variability = {"cov": power.cov(), "sv": power.sv, "mv": power.mv, "iav": power.iav}
            values |= {prefix + name: value for name, value in variability.items()}
        return {key: _known(values[key]) for key in SITE_FIGURES}

    def to_dict(self) -> dict[str, Any]:
        """Everything that `waveyield assess --json` gives for a site."""
        devices = [
            {
                "id": each.device.id,
                "name": each.device.label,
                **device_figures(each),
                "unsuited": each.unsuited,
                "warnings": [note.text for note in each.notes],
            }
            for each in self.yields
        ]
        return {"name": self.site.label, "warnings": self.warnings, **self.figures(), "devices": devices}

    def device_table(self) -> "pd.DataFrame":
        """The devices of `to_dict`, a row each, indexed by id."""
        import pandas as pd

        columns = ["id", "name", *DEVICE_FIGURES, "unsuited"]
        return pd.DataFrame(self.to_dict()["devices"], columns=columns).set_index("id")

    def diagram(
        self, hs_bin: float = 0.5, period_bin: float = 1.0, exploitable: bool = False
    ) -> "xr.Dataset":
        """The year's hours, occurrence, mean power and energy in Hs × Te bins of these sizes, in m and s."""
        sizes = Settings(hs_bin=hs_bin, period_bin=period_bin)
        breakwater = self.site.breakwater if exploitable else None
        return wave_diagram(self.climate, sizes.hs_bin, sizes.period_bin, breakwater=breakwater).to_xarray()


def device_figures(result: Yield) -> dict[str, float | None]:
    """The values of `DEVICE_FIGURES`, None where unknown."""
    values = {
        "annual_energy_mwh": result.energy(),
        "mean_power_kw": result.mean_power(),
        "capacity_factor_pct": result.capacity_factor_pct(),
        "capture_width_m": result.capture_width(),
        "full_load_hours": result.full_load_hours(),
        "outside_time_pct": result.outside_time_pct(),
        "outside_energy_pct": result.outside_energy_pct(),
    }
    return {key: _known(value) for key, value in values.items()}


def _known(value: float | None) -> float | None:
    return value if value is not None and math.isfinite(value) else None


def assess(
    site: Site, devices: Sequence[Device] = (), settings: Settings | None = None, progress: Progress = silent
) -> Assessment:
    """A site's resource, and each device's yield there. Raises `InputError` if it has nothing to assess."""
    settings = settings or Settings()
    progress(0.0, f"Assessing {site.label}")
    climate = site_climate(site, settings)
    exposure = expose(climate, site.breakwater)
    yields = []
    for number, device in enumerate(devices, 1):
        progress(number / (len(devices) + 1), f"Assessing {device.name} at {site.label}")
        yields.append(device_yield(site, device, settings))
    return Assessment(site, climate, exposure, tuple(yields), site_notes(site, climate, exposure))

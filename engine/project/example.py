"""The example: three synthetic sites with storms, seasons and directions like the Portuguese coast's.

The figures are tuned to those of Silva et al. (2013), Tables 1 and 3. They describe no real place.
"""

import numpy as np

from engine.arrays import Floats
from engine.devices.library import bundled_devices
from engine.project.project import Project
from engine.project.site import Site, Source
from engine.resource.settings import Breakwater
from engine.waves.dispersion import group_velocity, wavenumber
from engine.waves.states import SeaStates

_SEED = 2013
_STEP_HOURS = 3
_OFFSHORE_DEPTH = 74.0
_BREAKER_INDEX = 0.7  # the Hs over depth that breaking keeps a sea below
_SOURCE = Source(format="Synthetic example", synthetic=True)


def example_project() -> Project:
    """Twenty years at each of three synthetic sites, with the bundled devices."""
    offshore = _offshore(np.random.default_rng(_SEED))
    sites = (
        ("Offshore", offshore, _OFFSHORE_DEPTH, None),
        ("Headland", _inshore(offshore, 30.0, 285.0, 0.94), 30.0, 285.0),
        ("Harbour wall", _inshore(offshore, 13.0, 255.0, 0.88), 13.0, 255.0),
    )
    return Project(
        tuple(
            Site(
                f"{name} (synthetic)",
                states,
                _SOURCE,
                depth,
                breakwater=Breakwater(facing),
                id=f"example-{n}",
            )
            for n, (name, states, depth, facing) in enumerate(sites, 1)
        ),
        bundled_devices(),
    )


def _wandering(random: np.random.Generator, count: int, hours: float) -> Floats:
    """Smooth Gaussian noise of unit variance that remembers about `hours`."""
    padded = 1 << count.bit_length()
    response = 1.0 / (1.0 + (2 * np.pi * hours * np.fft.rfftfreq(padded, _STEP_HOURS)) ** 2)
    noise = np.fft.irfft(np.fft.rfft(random.standard_normal(padded)) * response)[:count]
    return (noise - noise.mean()) / noise.std()


def _offshore(random: np.random.Generator) -> SeaStates:
    time = np.arange("2001-01-01", "2021-01-01", _STEP_HOURS, dtype="datetime64[h]").astype("datetime64[s]")
    day = (time - time.astype("datetime64[Y]")) / np.timedelta64(1, "D")
    winter = np.cos(2 * np.pi * (day - 8) / 365.25)
    storms, years, swell, veer, peak = (
        _wandering(random, len(time), hours) for hours in (16, 900, 20, 14, 5)
    )
    hs = np.exp(0.565 + 0.35 * winter + (0.39 + 0.04 * winter) * storms + 0.09 * years)
    hs = 10.5 * np.tanh(hs / 10.5) * 1.02
    te = np.exp(2.195 + 0.155 * winter + 0.085 * storms + 0.03 * years + 0.125 * swell)
    te = np.maximum(te, 3.6 * np.sqrt(hs))  # no steeper than a young wind sea
    direction = 297.0 - 9.5 * winter - 3.0 * storms + 17.0 * veer
    return _states(time, hs, te, te * (1.13 + 0.035 * peak), direction)


def _inshore(offshore: SeaStates, depth: float, shore_normal: float, shelter: float) -> SeaStates:
    """Refracted and shoaled over straight contours, less what a headland and breaking take."""
    hs, te, tp, direction = (offshore.fields[name] for name in ("hs", "te", "tp", "direction"))
    angle = np.radians(np.clip(direction - shore_normal, -80.0, 80.0))
    turned = np.arcsin(np.sin(angle) * wavenumber(te, _OFFSHORE_DEPTH) / wavenumber(te, depth))
    shoaling = group_velocity(te, _OFFSHORE_DEPTH) / group_velocity(te, depth)
    hs = shelter * hs * np.sqrt(shoaling * np.cos(angle) / np.cos(turned))
    hs /= np.hypot(1.0, hs / (_BREAKER_INDEX * depth))
    assert offshore.time is not None
    return _states(offshore.time, hs, te, tp, shore_normal + np.degrees(turned))


def _states(time: np.ndarray, hs: Floats, te: Floats, tp: Floats, direction: Floats) -> SeaStates:
    fields = {"hs": hs.round(2), "te": te.round(2), "tp": tp.round(2), "direction": direction.round(1) % 360}
    return SeaStates(time, fields)

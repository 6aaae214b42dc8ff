import numpy as np
import pytest

from engine.devices.device import Device, Matrix
from engine.project.site import Site
from engine.waves.states import SeaStates


@pytest.fixture
def steady_site():
    """A site with Te 8 s, waves from the west, and one Hs in summer and another in October to March."""

    def make(name, hs, winter_hs=None, start="2001-01-01", end="2003-01-01", **settings):
        time = np.arange(start, end, 6 * 3600, dtype="datetime64[s]")
        summer = np.isin(time.astype("datetime64[M]").astype(int) % 12, range(3, 9))
        fields = {"hs": np.where(summer, hs, winter_hs or hs), "te": 8.0, "direction": 270.0}
        states = SeaStates(time, {key: np.full(len(time), value) for key, value in fields.items()})
        return Site(name, states, **{"depth": 1000.0, **settings})

    return make


@pytest.fixture
def linear_device():
    """A device that gives `gain` kW for each metre of Hs."""

    def make(name, gain, **properties):
        hs = np.array([1.0, 2.0, 3.0, 4.0])
        matrix = Matrix(hs, np.array([8.0, 10.0]), np.outer(hs, [gain, gain]))
        return Device(name, name, (matrix,), "te", **properties)

    return make

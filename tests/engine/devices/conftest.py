import numpy as np
import pytest

from engine.devices.device import Device, Matrix
from engine.project.site import Site
from engine.waves.states import SeaStates


@pytest.fixture
def small():
    """A synthetic device. Its edges are Hs 0.5, 1.5, 2.5 m and Te 5, 7, 10, 14 s."""
    matrix = Matrix(np.array([1.0, 2]), np.array([6.0, 8, 12]), np.array([[10.0, 20, 30], [40, 80, 120]]))
    return Device("small", "Small", (matrix,), "te", baseline=(matrix,))


@pytest.fixture
def site_of():
    """A site whose sea states are given one by one, an hour apart or at the times given."""

    def make(hs, te, time=None, direction=None, **settings):
        hs, te = np.broadcast_arrays(np.array(hs, float, ndmin=1), np.array(te, float))
        if time is None:
            time = np.datetime64("2001-01-01", "s") + 3600 * np.arange(len(hs))
        fields = {"hs": hs.copy(), "te": te.copy()}
        if direction is not None:
            fields["direction"] = np.array(direction, float)
        return Site("Synthetic", SeaStates(time.astype("datetime64[s]"), fields), **settings)

    return make


@pytest.fixture
def seasonal_site(site_of):
    """Daily for 2001-2004 in deep water: Hs 2 m from October to March and 1 m otherwise, at Te 8 s."""
    time = np.arange("2001-01-01", "2005-01-01", dtype="datetime64[D]")
    month = time.astype("datetime64[M]").astype(int) % 12
    return site_of(np.where((month < 3) | (month > 8), 2.0, 1.0), 8.0, time)

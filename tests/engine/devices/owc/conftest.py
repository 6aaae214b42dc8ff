import numpy as np
import pytest

from engine.project.site import Site
from engine.resource.settings import Breakwater
from engine.waves.states import SeaStates


@pytest.fixture
def two_season_site():
    """Synthetic: Hs 3 m and Te 10 s from October to March, Hs 1 m and Te 6 s otherwise, in deep water."""
    time = np.arange("2001-01-01", "2005-01-01", 12, dtype="datetime64[h]").astype("datetime64[s]")
    month = time.astype("datetime64[M]").astype(int) % 12
    winter = (month < 3) | (month > 8)
    fields = {"hs": np.where(winter, 3.0, 1.0), "te": np.where(winter, 10.0, 6.0)}
    states = SeaStates(time, {**fields, "direction": np.full(len(time), 270.0)})
    return Site("Two seasons", states, breakwater=Breakwater(threshold="none"))

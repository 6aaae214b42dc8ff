import os

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # as the program does, before NumPy loads

import numpy as np
import pytest
from hypothesis import settings

from engine.project.site import Site
from engine.waves.states import QUANTITIES, SeaStates

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
if "WINDIR" in os.environ:  # off screen, Qt finds no fonts on Windows by itself
    os.environ.setdefault("QT_QPA_FONTDIR", os.environ["WINDIR"] + "\\Fonts")
settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=30, database=None)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def own_user_folder(tmp_path_factory, monkeypatch):
    monkeypatch.setenv("WAVEYIELD_HOME", str(tmp_path_factory.mktemp("home")))


@pytest.fixture(scope="session")
def shared_data(pytestconfig):
    folder = pytestconfig.rootpath.parent / "shared" / "data"
    if not folder.is_dir():
        pytest.skip("the reference data (../shared/data) is not beside this checkout")
    return folder


@pytest.fixture(scope="session")
def example():
    from engine.project.example import example_project

    return example_project()


@pytest.fixture(scope="session")
def make_site():
    """Makes a site of evenly spaced records. A field given as one number holds for every record."""

    def make(hs, start="2001-01-01", hours=1, name="Test", **more):
        hs = np.asarray(hs, float)
        time = np.datetime64(start, "s") + np.arange(len(hs)) * np.timedelta64(round(3600 * hours), "s")
        fields = {key: np.zeros(len(hs)) + more.pop(key) for key in QUANTITIES if key in more}
        return Site(name, SeaStates(more.pop("time", time), {"hs": hs, **fields}), **more)

    return make

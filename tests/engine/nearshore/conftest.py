import numpy as np
import pytest

from engine.nearshore.bathymetry import Bathymetry
from engine.nearshore.study import NearshoreStudy, Point, TransferSettings
from engine.nearshore.transfer import set_up
from engine.project.project import Settings


@pytest.fixture(scope="session")
def make_bed():
    """Makes a sea bed in metres from depth as a function of x and y."""

    def make(depth, columns=21, rows=21, cell=(100.0, 100.0)):
        x, y = np.arange(columns) * cell[0], np.arange(rows) * cell[1]
        return Bathymetry(x, y, depth(*np.meshgrid(x, y)) + np.zeros((rows, columns)), name="bed")

    return make


@pytest.fixture(scope="session")
def make_setup():
    """Sets up a transfer to points given as (x, y), which are named A, B, C…"""

    def make(site, bed, *positions, **settings):
        points = tuple(Point(chr(65 + number), *position) for number, position in enumerate(positions))
        return set_up(site, NearshoreStudy(bed, points, site.id, TransferSettings(**settings)), Settings())

    return make

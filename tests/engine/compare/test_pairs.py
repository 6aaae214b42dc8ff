import math

import numpy as np
import pytest

from engine.compare.cost import cost_of_energy
from engine.compare.pairs import pair_grid
from engine.compare.study import compare_sites
from engine.compare.verdict import best_pairs
from engine.devices.device import Costs
from engine.devices.performance import device_yield
from engine.project.project import Project, Settings
from engine.resource.months import WINTER


@pytest.fixture
def study(steady_site, linear_device):
    sites = (steady_site("Bay", 1.0, 2.0, depth=20.0), steady_site("Cape", 3.0, depth=80.0))
    devices = (
        linear_device("Big", 100.0, rating=2000.0),
        linear_device("Small", 10.0, rating=40.0, costs=Costs(1e6, 2e4, 0.1)),
        linear_device("Shallow", 150.0, rating=500.0, max_depth=25.0),
    )
    return compare_sites(Project(sites, devices))


def test_the_best_pairs_differ_by_measure_and_skip_unsuitable_depths(study):
    assert [str(finding) for finding in best_pairs(study)] == [
        "Most energy: Big at Cape, 2,630 MWh a year",
        "Highest capacity factor: Small at Cape, 75.0 %",
        "Lowest cost of energy (1 of 3 devices have costs): Small at Cape, 456 EUR/MWh",
    ]
    assert pair_grid(study).unsuited.tolist() == [[False, False], [False, False], [False, True]]


def test_winter_energy_is_that_of_the_winter_hours(study):
    assert pair_grid(study, "energy", WINTER).values[0] == pytest.approx(
        np.array([200, 300]) * 182.25 * 0.024
    )


def test_normalised_winter_power_is_against_the_best_whole_year(steady_site, linear_device):
    project = Project((steady_site("A", 1.0, 4.0), steady_site("B", 3.0)), (linear_device("D", 10.0),))
    assert pair_grid(compare_sites(project), "normalised", WINTER).values[0] == pytest.approx([4 / 3, 1])


def test_no_sites_or_no_devices_name_no_pair(steady_site, linear_device):
    for project in (Project(devices=(linear_device("D", 1.0),)), Project((steady_site("A", 1.0),))):
        assert best_pairs(compare_sites(project)) == ()
        assert pair_grid(compare_sites(project), "normalised").values.size == 0


@pytest.mark.parametrize(
    ("gain", "costs", "count", "per_kwh"),
    [
        (100.0, Costs(4e6, 1.5e5, 0.108), 1, 0.6639288158795346),
        (300.0, Costs(12.5e6, 0, 0.07), 5, 0.33272492204730403),
    ],
)
def test_cost_of_energy_agrees_with_sam(steady_site, linear_device, gain, costs, count, per_kwh):
    # NREL-PySAM 7.1.1, Lcoefcr, for one unit's 876,600 and 2,629,800 kWh.
    device = linear_device("D", gain, costs=costs, count=count)
    assert cost_of_energy(device_yield(steady_site("A", 1.0), device, Settings())) == pytest.approx(
        1000 * per_kwh
    )


def test_no_costs_or_no_energy_give_no_cost(steady_site, linear_device):
    for device in (linear_device("D", 10.0), linear_device("D", 0.0, costs=Costs(1.0, 1.0, 0.1))):
        assert math.isnan(cost_of_energy(device_yield(steady_site("A", 1.0), device, Settings())))

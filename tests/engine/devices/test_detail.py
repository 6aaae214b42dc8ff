from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from engine.devices.detail import captured_energy, duration_curve, missed, scale_curve, waves_on_matrix
from engine.devices.library import find_device
from engine.devices.performance import device_yield
from engine.project.project import Settings
from engine.project.site import Site
from engine.resource.months import MONTHS, WINTER
from engine.waves.states import ScatterBins, SeaStates


def test_captured_energy_by_bin(small, seasonal_site):
    year, july = (captured_energy(seasonal_site, small, Settings(), *span) for span in ([], [MONTHS[6]]))
    assert year.energy == approx(np.array([[0, 20 * 183, 0], [0, 80 * 182.25, 0]]) * 0.024)
    assert july.energy == approx(np.array([[0, 20 * 31, 0], [0, 0, 0]]) * 0.024)


@pytest.mark.parametrize("settings", [Settings(), Settings(lookup="bilinear", hold_edge=True)])
def test_captured_energy_adds_up_to_the_headline(seasonal_site, site_of, settings):
    random, time = np.random.default_rng(2), seasonal_site.states.time
    site = site_of(random.uniform(0.1, 12, len(time)), random.uniform(3, 20, len(time)), time)
    device = replace(find_device("aquabuoy"), scale=1.3, count=2)
    total = captured_energy(site, device, settings, WINTER).energy.sum()
    assert total == approx(device_yield(site, device, settings).energy(WINTER))


def test_what_is_missed_and_where(small, site_of):
    site = site_of([2, 2, 3, 1], [8, 8, 8, 20])  # Hs² Te: 32, 32, 72 and 20, of 156
    result = missed(site, small, Settings())
    assert result.shares == {
        "Hs from 2.5 m": approx((25, 7200 / 156)),
        "Period from 14 s": approx((25, 2000 / 156)),
    }
    assert result.edge_energy == approx((80 + 30) / 4 * 8.766)
    assert waves_on_matrix(site, small, Settings()).energy_pct[2, 2] == approx(6400 / 156)


def test_a_scatter_bin_is_shared_between_the_cells_that_it_covers(small):
    bins = ScatterBins(np.ones(1), np.ones(1), np.full(1, 2.0))
    site = Site("Table", SeaStates(None, {"hs": np.array([2.5]), "te": np.array([7.0])}, bins=bins))
    assert captured_energy(site, small, Settings()).energy[1] == approx(np.array([10, 20, 0]) * 8.766)
    assert missed(site, small, Settings()).shares == {"Hs from 2.5 m": approx((50, 50))}


def test_duration_curve(small, site_of):
    time, power = duration_curve(site_of([2, 1, 1, 9], 8), small, Settings())
    assert np.interp([0, 24, 26, 74, 76, 100], time, power).tolist() == [80, 80, 20, 20, 0, 0]


def test_capacity_factor_against_scale(small, site_of):
    curve = scale_curve(site_of(2, 8), replace(small, scale=1.5), Settings())
    factors = {each.device.scale: each.capacity_factor_pct() for each in curve}
    # At 1.5, the sea is the published device's 1.33 m and 6.53 s.
    assert (factors[0.1], factors[1.0], factors[1.5]) == approx((0, 80 / 1.2, 10 / 1.2))

"""Each option of a device against a value worked out on paper, or by scipy."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx
from scipy.interpolate import RegularGridInterpolator

from engine.devices.editing import with_matrix
from engine.devices.library import find_device
from engine.devices.lookup import unsuited_to
from engine.devices.performance import device_output, device_yield
from engine.project.project import Settings
from engine.resource.settings import Breakwater

PLAIN, BILINEAR, HELD = Settings(), Settings(lookup="bilinear"), Settings(hold_edge=True)
POWER_2M_8S = 15.6886  # kW/m in deep water


def output(site, device, settings=PLAIN):
    return device_output(site, device, settings)[1].tolist()


def test_a_sea_state_takes_its_cell_and_an_edge_belongs_to_the_upper_one(small, site_of):
    site = site_of([0.49, 0.5, 1.49, 1.5, 2, 2, 2, 2.5], [6, 5, 6.99, 7, 9.99, 10, 14, 8])
    assert output(site, small) == [0, 10, 10, 80, 80, 120, 0, 0]
    assert output(site, small, HELD) == [10, 10, 10, 80, 80, 120, 120, 80]


def test_bilinear_look_up(small, site_of):
    site = site_of([1.25, 2.4, 3], [9, 7, 7])
    assert output(site, small, BILINEAR) == approx([0.75 * 22.5 + 0.25 * 90, 60, 0])
    assert output(site, small, replace(BILINEAR, hold_edge=True))[2] == approx(60)


def test_bilinear_look_up_agrees_with_scipy(site_of):
    device, random = find_device("pelamis"), np.random.default_rng(1)
    hs, te = random.uniform(0.5, 8, 500), random.uniform(5, 13, 500)
    peer = RegularGridInterpolator((device.matrix.hs, device.matrix.period), device.matrix.values)
    assert output(site_of(hs, te), device, BILINEAR) == approx(peer((hs, te)))


def test_a_matrix_in_tp_is_read_at_tp(small, site_of):
    assert output(site_of(1, 9.1), replace(small, period_kind="tp")) == [30]  # Tp = 9.1 ÷ 0.9033 = 10.07 s


def test_froude_scale(small, site_of):
    large = replace(small, scale=4.0, rating=160.0, min_depth=10.0)
    result = device_yield(site_of(8, 16, depth=30.0), large, PLAIN)
    assert (result.mean_power(), result.capacity_factor_pct()) == approx((80 * 128, 50))
    assert result.unsuited == "needs 40 m of water or more"


def test_availability_and_losses_compound_and_units_multiply(small, site_of):
    result = device_yield(site_of(2, 8), replace(small, availability=0.9, losses=0.2, count=5), PLAIN)
    assert result.energy() == approx(288 * 8.766)
    assert (result.capacity_factor_pct(), result.full_load_hours()) == approx((48, 0.48 * 8766))
    assert result.capture_width() == approx(57.6 / POWER_2M_8S, 1e-5)


def test_storm_cut_out(small, site_of):
    assert output(site_of([1.9, 2.0, 2.1], 8), replace(small, cut_out_hs=2.0)) == [80, 80, 0]


def test_a_breakwater_device_feels_the_cosine_and_a_floating_one_does_not(small, site_of):
    site = site_of([2, 2, 2], 8, direction=[270, 330, 90], breakwater=Breakwater(facing=270))
    assert output(site, replace(small, mounting="breakwater")) == approx([80, 40, 0])
    assert output(site, small) == [80, 80, 80]


@pytest.mark.parametrize(("unit", "cell"), [("ratio", 0.4), ("%", 40.0)])
def test_an_efficiency_matrix_is_a_share_of_the_waves_across_its_width(small, site_of, unit, cell):
    device = with_matrix(small, small.matrix.hs, small.matrix.period, np.full((2, 3), cell))
    device, site = replace(device, unit=unit, width=10.0), site_of([2, 1], 8)
    assert output(site, device) == approx([4 * POWER_2M_8S, POWER_2M_8S], 1e-5)
    assert output(site, replace(device, rating=50.0)) == approx([50, POWER_2M_8S], 1e-5)
    turbine = replace(device, pneumatic=True, turbine_efficiency=0.5)
    assert output(site, turbine)[0] == approx(2 * POWER_2M_8S, 1e-5)


def test_shares_outside_count_untested_cells(small, site_of):
    values = np.array([[np.nan, 20, 30], [40, 80, 120]])
    device = with_matrix(small, small.matrix.hs, small.matrix.period, values)
    result = device_yield(site_of([1, 2, 2, 3], [6, 8, 8, 8]), device, PLAIN)
    assert (result.mean_power(), result.outside_time_pct()) == approx((40, 50))
    assert result.outside_energy_pct() == approx(100 * (6 + 72) / (6 + 32 + 32 + 72))  # power ∝ Hs² Te


def test_a_flat_calm_is_inside_a_matrix_whose_first_edge_rounds_above_zero(small, site_of):
    device = replace(small, matrices=(replace(small.matrix, hs=np.array([0.23, 0.69])),))
    assert device_yield(site_of(0.0, 8.0), device, PLAIN).outside_time_pct() == 0


def test_a_yield_from_winter_directions_alone_says_that_it_is_not_annual(small, seasonal_site):
    states = seasonal_site.states
    fields = {**states.fields, "direction": np.where(states.fields["hs"] == 2, 270.0, np.nan)}
    site = replace(seasonal_site, states=replace(states, fields=fields), breakwater=Breakwater(facing=270))
    walled = device_yield(site, replace(small, mounting="breakwater"), PLAIN)
    assert walled.mean_power() == approx(80)
    assert "729 of 1,461" in walled.notes[0].text and "not an annual figure" in walled.notes[0].text
    assert not device_yield(site, small, PLAIN).notes


@pytest.mark.parametrize(("depth", "suits"), [(20.04, True), (20.1, False), (9.98, True), (9.9, False)])
def test_a_point_on_the_contour_of_a_depth_limit_is_suited(depth, suits):
    assert (unsuited_to(find_device("oyster"), depth) is None) == suits

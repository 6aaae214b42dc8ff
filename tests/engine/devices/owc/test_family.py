from dataclasses import replace

import numpy as np
import pytest

from engine.devices.device import Device, Matrix
from engine.devices.owc.family import compare_dampings, month_range_pct
from engine.devices.owc.family_tables import monthly_table, summary_table, verdict
from engine.errors import InputError
from engine.project.project import Settings
from engine.resource.settings import Breakwater

WINTER, SUMMER = (1025 * 9.80665**2 / (64 * np.pi) * each / 1000 for each in (9 * 10, 1 * 6))  # kW/m
WINTER_HOURS, SUMMER_HOURS = 182.25 * 24, 183 * 24


def matrix(damping, summer, winter):
    return Matrix(np.array([1.0, 3.0]), np.array([6.0, 10.0]), np.diag([summer, winter]), damping)


DEVICE = Device(
    "x", "X", (matrix(80, 0.6, 0.3), matrix(130, 0.4, 0.4), matrix(160, 0.2, 0.35)), "te", "ratio", width=10
)
DEVICE = replace(DEVICE, pneumatic=True)


@pytest.fixture
def family(two_season_site):
    return compare_dampings(two_season_site, DEVICE, Settings())


def test_energy_and_ratio_by_month(family):
    assert family.energy[:, 0] == pytest.approx(np.array([0.3, 0.4, 0.35]) * 10 * WINTER * 0.744)
    assert family.monthly_ratio[:, 6] == pytest.approx([0.6, 0.4, 0.2])
    assert family.annual_energy[1] == pytest.approx(
        4 * (WINTER * WINTER_HOURS + SUMMER * SUMMER_HOURS) / 1000
    )
    assert family.capture_ratio()[1] == pytest.approx(0.4)


def test_best_dampings_and_the_gain_from_switching(family):
    assert family.best == 1
    assert family.best_by_month == (1, 1, 1, 0, 0, 0, 0, 0, 0, 1, 1, 1)
    gain = 0.2 * 10 * SUMMER * SUMMER_HOURS / 1000
    assert family.switching_gain == pytest.approx((gain, 100 * gain / family.annual_energy[1]))
    assert "B* 130 is best" in verdict(family) and "pneumatic energy" in verdict(family)


def test_relative_difference_is_over_the_second(family):
    assert family.difference_pct(0, 1)[[0, 6]] == pytest.approx([-25, 50])


def test_variability_is_from_the_poorest_month_to_the_richest(family):
    expected = 100 * (0.3 * WINTER * 31 / (0.6 * SUMMER * 30) - 1)
    assert month_range_pct(family.yields[0].output) == pytest.approx(expected)
    assert summary_table(family).rows[0][4] == pytest.approx(expected)


def test_the_worst_month_is_the_least_covered_not_the_poorest(family):
    wanted = [10.0] * 12
    wanted[0], wanted[6] = 1000.0, 0.0
    demand = family.against(wanted)
    assert (demand.worst_month, demand.damping) == (0, 1)
    assert demand.met_pct[1, 0] == pytest.approx(100 * 4 * WINTER * 0.744 / 1000)
    assert "January: B* 130 serves it best" in verdict(family, demand)
    flat = family.against([10.0] * 12)
    assert (flat.worst_month, flat.damping) == (3, 0)
    assert family.against(()) is None and family.against([0.0] * 12) is None
    with pytest.raises(InputError, match="twelve"):
        family.against([1.0])


def test_a_turbine_changes_the_energy_and_its_name_but_not_the_ratio(two_season_site, family):
    fitted = replace(DEVICE, turbine_efficiency=0.5, count=3, availability=0.9)
    electrical = compare_dampings(two_season_site, fitted, Settings())
    assert electrical.energy == pytest.approx(family.energy * 1.35)
    assert electrical.monthly_ratio == pytest.approx(family.monthly_ratio)
    assert monthly_table(family).columns[2].startswith("Pneumatic")
    assert monthly_table(electrical).columns[2].startswith("Electrical")


def test_an_oblique_wall_changes_the_energy_but_not_the_ratio(two_season_site, family):
    turned = replace(two_season_site, breakwater=Breakwater(facing=330, threshold="none"))
    oblique = compare_dampings(turned, DEVICE, Settings())
    assert oblique.energy == pytest.approx(family.energy / 2)
    assert oblique.monthly_ratio == pytest.approx(family.monthly_ratio)


def test_a_wall_facing_the_land_has_no_best(two_season_site):
    family = compare_dampings(replace(two_season_site, breakwater=Breakwater(facing=90)), DEVICE, Settings())
    assert family.best is None and set(family.best_by_month) == {None}
    assert verdict(family) == "No damping captures anything at this site."


def test_months_without_records_are_unknown_not_zero(two_season_site):
    january = replace(two_season_site, states=two_season_site.states.take(slice(0, 62)))
    family = compare_dampings(january, DEVICE, Settings())
    assert family.best_by_month == (1, *[None] * 11)
    assert np.isnan(family.switching_gain).all() and "unknown" in verdict(family)
    demand = family.against([10.0] * 12)
    assert demand.worst_month == 0
    assert np.isnan(monthly_table(family, demand).rows[5][2:]).all()

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from engine.errors import Cancelled, InputError
from engine.nearshore import surf_grid
from engine.nearshore.bathymetry import METRES_PER_DEGREE, Bathymetry
from engine.nearshore.bathymetry_files import read_bathymetry
from engine.nearshore.physics import breaking_share
from engine.nearshore.transfer import transfer_by_rays
from engine.project.site import Source
from engine.waves.dispersion import group_velocity, wavenumber
from engine.waves.jonswap import jonswap

TP = 9.05  # on the lattice, so that few periods are solved


def fields(transfer, name):
    """Record × point."""
    return np.transpose([site.states.fields[name] for site in transfer.sites])


def cautions(transfer):
    return [[note.short for note in each.cautions] for each in transfer.outcome.points]


@pytest.mark.parametrize("name", ["plane_beach", "island_headland", "santander"])
def test_agrees_with_swan(name, shared_data, make_site, make_setup):
    folder = shared_data / "propagation" / name
    cases, points, swan = (
        pd.read_csv(folder / f"{each}.csv") for each in ("cases", "points", "swan_results")
    )
    site = make_site(cases.hs, tp=cases.tp.to_numpy(), direction=cases.direction.to_numpy())
    transfer = transfer_by_rays(
        make_setup(site, read_bathymetry(folder / "depth.asc"), *points[["x", "y"]].to_numpy())
    )
    for ours, theirs, most in (
        ("hs", swan.hs, 0.05),
        ("net_power", swan.power_kw_per_m, 0.10),
        ("te", swan.te, 0.02),
    ):
        assert np.sqrt(np.mean((fields(transfer, ours).ravel() - theirs) ** 2)) / theirs.mean() < most
    assert np.median(np.abs(fields(transfer, "net_power").ravel() / swan.power_kw_per_m - 1)) < 0.03
    assert np.median(np.abs((fields(transfer, "direction").ravel() - swan.direction + 180) % 360 - 180)) < 2
    assert [site.depth for site in transfer.sites] == pytest.approx(swan.depth[:10], abs=0.01)


def snell(tp, obliquity, offshore_depth, depth):
    """Hs gain and the flux's obliquity on a plane beach, by linear theory over the whole spectrum."""
    frequency, angle = np.geomspace(0.02, 2, 300)[:, None], np.radians(np.arange(-89.9, 90, 0.2))
    spread = np.maximum(np.cos(angle - np.radians(obliquity)), 0) ** 4.3
    energy = (
        jonswap(frequency.ravel(), frequency.ravel(), tp)[:, None] * spread / np.sum(np.cos(angle) ** 4.3)
    )
    sine = np.sin(angle) * wavenumber(1 / frequency, offshore_depth) / wavenumber(1 / frequency, depth)
    flux = energy * group_velocity(1 / frequency, offshore_depth) * np.cos(angle) / np.sqrt(1 - sine**2)
    turned = np.degrees(np.arctan2(np.sum(flux * sine), np.sum(flux * np.sqrt(1 - sine**2))))
    return np.sqrt(np.sum(flux / group_velocity(1 / frequency, depth))), turned


def test_a_plane_beach_follows_snell_and_shoaling(make_site, make_bed, make_setup):
    bed = make_bed(lambda x, y: 60 - x / 50, columns=32, rows=41, cell=(100, 10_000))
    states = [(7, 0), (7, 45), (12, -20), (12, 60), (16, 60)]
    tp, obliquity = np.transpose(states)
    site = make_site([0.2] * 5, tp=tp, direction=270 + obliquity)
    transfer = transfer_by_rays(make_setup(site, bed, (1500, 200_000), (2625, 203_000), friction=False))
    gain, turned = np.moveaxis([[snell(*state, 60, depth) for depth in (30, 7.5)] for state in states], 2, 0)
    assert fields(transfer, "hs") == pytest.approx(0.2 * gain, rel=0.006)
    assert fields(transfer, "direction") == pytest.approx(270 + turned, abs=1.0)
    assert [site.breakwater.facing for site in transfer.sites] == [270, 270]


def test_deep_water_changes_nothing(make_site, make_bed, make_setup):
    site = make_site(
        [2, 0, 5], te=[8, 8, 7.3], tp=[11, 11, 8], direction=[359.5, 0, 123], source=Source(synthetic=True)
    )
    (near,) = transfer_by_rays(make_setup(site, make_bed(lambda x, y: 1500, 9, 9), (430, 370))).sites
    for name in ("hs", "te", "tp"):
        assert near.states.fields[name] == pytest.approx(site.states.fields[name], rel=0.003)
    assert (near.states.fields["direction"] + 10) % 360 == pytest.approx([9.5, 10, 133], abs=0.3)
    power = 0.4903 * np.array([4 * 8, 0, 25 * 7.3])
    assert near.states.fields["power"] == pytest.approx(power, rel=0.005)
    assert near.states.fields["net_power"] == pytest.approx(0.911 * power, rel=0.005)  # 1 − (24.2°)² / 2
    assert near.use_file_power and near.source.synthetic and near.depth == 1500
    assert "local wind, diffraction, reflection" in near.source.warnings[0]


def test_friction_on_a_flat_bed_decays_as_theory_says(make_site, make_bed, make_setup):
    site, bed = make_site([0.2], tp=TP, direction=270), make_bed(lambda x, y: 8, 31, 9, (200, 5000))
    transfer = transfer_by_rays(make_setup(site, bed, (5000, 20_000), spread=10))
    frequency = np.geomspace(0.03, 1, 300)
    rate = 0.067 * (2 * np.pi * frequency / 9.80665 / np.sinh(8 * wavenumber(1 / frequency, 8))) ** 2
    left = jonswap(frequency, frequency, TP) @ np.exp(-rate * 5000 * 1.013 / group_velocity(1 / frequency, 8))
    assert fields(transfer, "hs")[0, 0] == pytest.approx(0.2 * np.sqrt(left), rel=0.01)
    assert cautions(transfer) == [["shallow edge"]]


@pytest.mark.parametrize(("broken", "fullness"), [(0.01, 0.21498), (0.5, 0.72135)])
def test_the_share_of_breaking_waves_solves_battjes_and_janssen(broken, fullness):
    assert breaking_share(np.array(fullness)) * fullness == pytest.approx(broken, rel=0.002)


def test_a_reef_limits_the_waves_behind_it_and_a_tide_lets_more_over(make_site, make_bed, make_setup):
    bed = make_bed(lambda x, y: np.interp(x, [0, 500, 800, 1000], [30, 3, 3, 20]), 25, 9, (50, 2000))
    site = make_site([0.3, 4, 8], tp=TP, direction=270)
    low, high, unbroken = (
        fields(transfer_by_rays(make_setup(site, bed, (1100, 8000), **settings)), "hs")[:, 0]
        for settings in ({}, {"water_level": 2}, {"breaking": False})
    )
    assert low[0] == pytest.approx(unbroken[0], rel=0.01) and unbroken[2] == pytest.approx(2 * unbroken[1])
    assert 0.2 * 3 < min(low[1:]) <= max(low[1:]) < 0.5 * 3 < high[2]


def test_a_record_does_not_depend_on_the_others(make_site, make_bed, make_setup):
    bed = make_bed(lambda x, y: 20 - x / 80, 18, 9)
    alone, among = (
        transfer_by_rays(make_setup(site, bed, (1200, 400))).sites[0].states.fields
        for site in (
            make_site([3], tp=TP, direction=280),
            make_site([3, 0.4, 9], tp=TP, direction=[280, 275, 290]),
        )
    )
    assert {name: values[0] for name, values in among.items()} == pytest.approx(
        {name: values[0] for name, values in alone.items()}, rel=1e-4
    )


def test_a_wall_one_node_thick_shelters_and_a_pond_gets_nothing(make_site, make_bed, make_setup):
    def depth(x, y):
        pond = np.maximum(abs(x - 1600), abs(y - 300)) == 200
        return np.where(((x == 1000) & (y > 800)) | pond | (y == 2000) & (x > 1000), -2, 200)

    site = make_site([2], tp=TP, direction=280)
    transfer = transfer_by_rays(make_setup(site, make_bed(depth), (300, 1000), (1300, 1300), (1600, 300)))
    assert cautions(transfer) == [[], ["sheltered"], ["no waves"]]
    assert fields(transfer, "hs")[0] == pytest.approx([2, 0.2, 0], abs=0.2)
    assert all(np.isfinite(values).all() for site in transfer.sites for values in site.states.fields.values())


def test_turning_mirroring_degrees_and_thinning_change_little(make_site, make_bed, make_setup, monkeypatch):
    bed = make_bed(
        lambda x, y: 25 - x / 100 - 8 * np.exp(-((x - 900) ** 2 + (y - 700) ** 2) / 400**2), 27, 21
    )

    def power(bed, direction, point):
        transfer = transfer_by_rays(make_setup(make_site([4], tp=TP, direction=direction), bed, point))
        return fields(transfer, "power")[0, 0], transfer.sites[0]

    expected, _ = power(bed, 240, (1700, 1000))
    assert power(Bathymetry(bed.y, bed.x, bed.depth.T), 210, (1000, 1700))[0] == pytest.approx(
        expected, rel=0.015
    )
    east = 2 / METRES_PER_DEGREE  # degrees in a metre, at 60°N
    in_degrees = Bathymetry(350 + bed.x * east, 60 + (bed.y - 1000) * east / 2, bed.depth, geographic=True)
    result, site = power(in_degrees, 240, (1700 * east - 10, 60))
    assert result == pytest.approx(expected, rel=0.005)
    assert (site.latitude, site.longitude) == pytest.approx((60, 1700 * east - 10))
    monkeypatch.setattr(surf_grid, "_MOST_NODES", 500)
    assert power(bed, 240, (1700, 1000))[0] == pytest.approx(expected, rel=0.04)


def test_records_without_a_direction_are_counted_or_refused(make_site, make_bed, make_setup):
    bed, site = make_bed(lambda x, y: 90, 5, 5), make_site([1, 2, 3], tp=TP, direction=[270, np.nan, 270])
    (near,) = transfer_by_rays(make_setup(site, bed, (200, 200))).sites
    assert list(near.states.time) == list(site.states.time[::2])
    assert near.source.dropped == {"offshore: no direction": 1}
    with pytest.raises(InputError, match="Blind has no wave directions"):
        make_setup(replace(make_site([1], tp=9), name="Blind"), bed, (200, 200))


def test_progress_rises_and_can_cancel(make_site, make_bed, make_setup):
    setup, seen = (
        make_setup(make_site([1], tp=TP, direction=0), make_bed(lambda x, y: 50, 5, 5), (200, 200)),
        [],
    )

    def progress(fraction, message):
        seen.append(fraction)
        if fraction > 0.8:
            raise Cancelled

    with pytest.raises(Cancelled):
        transfer_by_rays(setup, progress)
    assert seen == sorted(seen) and len(seen) > 20

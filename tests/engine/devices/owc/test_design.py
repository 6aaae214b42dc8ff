from dataclasses import replace

import numpy as np
import pytest

from engine.devices.device import Chamber
from engine.devices.owc.design import computed_device, damping_sweep, design_notes, redesigned, tuning
from engine.devices.performance import device_yield
from engine.project.project import Settings
from engine.resource.breakwater import expose
from engine.resource.climate import site_climate
from engine.resource.settings import Breakwater

CHAMBER = Chamber(depth=12, length=8, draught=3, width=10, air_height=6)


@pytest.mark.parametrize("turbine", ["impulse", "wells"])
def test_the_swept_best_is_what_the_ranking_gives_and_no_neighbour_beats_it(two_season_site, turbine):
    chamber = replace(CHAMBER, turbine=turbine)
    sweep = damping_sweep(two_season_site, computed_device(chamber, [50]), Settings())
    best = sweep.dampings[sweep.best]
    lower, same, higher = (
        device_yield(two_season_site, computed_device(chamber, [best * factor]), Settings()).energy()
        for factor in (0.96, 1, 1.04)
    )
    assert same == pytest.approx(sweep.energy.max())
    assert lower < same > higher


@pytest.mark.parametrize("scale", [1.0, 2.0])
def test_the_spectrum_holds_the_exploitable_energy_and_peaks_at_tp(two_season_site, scale):
    site = replace(two_season_site, breakwater=Breakwater(facing=330))
    found = tuning(site, replace(computed_device(CHAMBER, [60, 120]), scale=scale), Settings())
    exploitable = expose(site_climate(site, Settings()), site.breakwater).exploitable.energy()
    assert np.trapezoid(found.spectrum, found.periods) == pytest.approx(exploitable, rel=1e-3)
    assert found.periods[found.spectrum.argmax()] == pytest.approx(10 / 0.9033, abs=0.25)
    assert abs(found.hs - 3) <= 0.25 * scale and abs(found.te - 10) <= 0.5 * scale
    assert found.efficiency.shape == (2, len(found.periods))


def test_redesigning_keeps_the_ranked_damping_and_the_users_settings():
    device = replace(computed_device(CHAMBER, [60, 120, 180]), turbine_efficiency=0.6, name="Mine")
    changed = redesigned(device, replace(CHAMBER, width=20), [120, 240], 1025)
    assert (changed.matrix.damping, changed.width, changed.turbine_efficiency) == (120, 20, 0.6)
    assert np.array_equal(changed.matrix.values, device.matrix.values)  # B* is per unit of plan area


def test_a_chamber_suits_its_own_depth_but_not_the_open_sea(two_season_site):
    def unsuited(device, depth):
        return device_yield(replace(two_season_site, depth=depth), device, Settings()).unsuited

    device = computed_device(CHAMBER, [100])
    assert unsuited(device, 20.0) is None and unsuited(device, 70.0)
    assert unsuited(redesigned(device, replace(CHAMBER, depth=70), [100], 1025), 70.0) is None


def test_the_yield_says_that_it_is_an_estimate(two_season_site):
    notes = device_yield(two_season_site, computed_device(CHAMBER, [100]), Settings()).notes
    assert any("optimistic" in note.text for note in notes)


def test_notes_say_where_the_estimate_is_stretched(two_season_site):
    def shorts(site, device):
        return [note.short for note in design_notes(site, device, Settings())]

    device, site = computed_device(CHAMBER, [100]), replace(two_season_site, depth=12.0)
    assert shorts(site, device) == ["linear estimate"]
    assert "depths differ" in shorts(two_season_site, device)
    assert "lip uncovered" in shorts(site, computed_device(replace(CHAMBER, draught=1), [100]))
    edited = replace(device, matrices=(replace(device.matrix, values=device.matrix.values / 2),))
    assert "edited" in shorts(None, edited)

import numpy as np
import pytest

from engine.readers import ImportOptions, read_sites
from engine.resource.suspects import SPIKE, STUCK, find_suspects, within
from engine.waves.states import SeaStates

HOURS = np.arange(400)


def sea():
    return 2 + np.sin(HOURS / 11), 8 + np.cos(HOURS / 7), 270 + 20 * np.sin(HOURS / 5)


def marked(hs, te, direction, hours=HOURS):
    time = np.datetime64("2020-01-01", "s") + hours * 3600
    suspects = find_suspects(SeaStates(time, {"hs": hs, "te": te, "direction": direction}))
    return np.flatnonzero(within(time, suspects)).tolist(), {suspect.reason for suspect in suspects}


def test_single_and_double_spikes_and_dropouts_are_found_but_not_the_record_between_two():
    hs, te, direction = sea()
    hs[[20, 90, 91]] = 9.0
    hs[[154, 156]] = 0.05
    te[300] = 25.0
    assert marked(hs, te, direction) == ([20, 90, 91, 154, 156, 300], {SPIKE})


def test_a_sudden_storm_and_a_lone_record_after_a_gap_are_not_spikes():
    hs, te, direction = sea()
    hs[100:] += 6 * np.exp(-HOURS[:300] / 12)
    hs[300] = 8.0
    assert marked(hs, te, direction, HOURS + 48 * (HOURS >= 300) + 48 * (HOURS > 300)) == ([], set())


def test_a_frozen_record_is_found_sooner_than_a_frozen_height_and_its_first_value_is_kept():
    hs, te, direction = sea()
    for values in (hs, te, direction):
        values[50:55] = values[50]
    hs[100:110], hs[200:230] = hs[100], hs[200]
    assert marked(hs, te, direction) == ([*range(51, 55), *range(201, 230)], {STUCK})


@pytest.mark.parametrize("steady", [0.0, 0.5])
def test_a_calm_or_a_steady_height_rounded_to_a_decimetre_is_not_stuck(steady):
    hs, te, direction = sea()
    hs[:40] = steady
    assert marked(hs.round(1), te, direction) == ([], set())


def test_the_one_record_that_fino1_flags_is_the_one_spike(shared_data):
    path = shared_data / "series/copernicus-insitu/NO_TS_MO_FINO1_202209.nc"
    states = read_sites([path], ImportOptions(keep_flagged=True))[0].states
    assert states.fields["hs"][within(states.time, find_suspects(states))] == pytest.approx([7.25])

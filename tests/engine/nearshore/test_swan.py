import itertools
import os
import shutil
import sys
from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest

from engine.errors import Cancelled, InputError
from engine.nearshore.bathymetry_files import read_bathymetry
from engine.nearshore.offshore import offshore_records
from engine.nearshore.study import SwanSettings
from engine.nearshore.swan import runs
from engine.nearshore.swan.cases import select_cases
from engine.nearshore.swan.decks import Deck, make_plan, write_plan
from engine.nearshore.swan.outputs import judge, read_points_output
from engine.nearshore.swan.runs import find_swan, run_plan
from engine.nearshore.swan.series import transfer_by_swan
from engine.nearshore.transfer import transfer_by_rays
from engine.project.project import Settings

needs_shell = pytest.mark.skipif(sys.platform == "win32", reason="the stand-in for SWAN is a shell script")


@pytest.fixture
def recorded(shared_data):
    return shared_data / "propagation" / "swan_formats"


@pytest.fixture
def setup(make_site, make_bed, make_setup):
    """The recorded stationary run's beach and wet points; its sea state, a like one, and a calm."""
    site = make_site([2, 2, 0.5], tp=10, direction=280)
    bed = make_bed(lambda x, y: 36 - x / 100, 21, 11, (200, 200))
    return make_setup(site, bed, (600, 1000), (2600, 1000), model="swan")


@pytest.fixture
def stand_in(tmp_path, recorded):
    """Makes a program that leaves the recorded run's outputs, after the given shell commands."""
    source = tmp_path / "recorded"
    source.mkdir()
    lines = (recorded / "stationary" / "header.tab").read_text().splitlines(keepends=True)
    (source / "points.tab").write_text("".join(lines[:-2]))
    (source / "map.tab").write_text("0.3000E+04 -0.4000E+04\n" * 21 * 11)
    for old, new in {"spec1d.sp1": "points.sp1", "norm_end": "norm_end", "PRINT": "PRINT"}.items():
        shutil.copyfile(recorded / "stationary" / old, source / new)

    def make(before="", after=""):
        program = tmp_path / "swan.exe"
        program.write_text(
            f"#!/bin/sh\n{before}\ncp '{source}'/* .\ncat INPUT >> PRINT\npwd >> ../log\n{after}\n"
        )
        program.chmod(0o755)
        return program

    return make


def test_the_most_energetic_bins_are_run_at_their_energy_weighted_state(make_site):
    hs, te, direction = [4.1, 4.4, 2, 1, 1], [10.1, 10.1, 8, 8, 10], [355, 5, 270, 265, 10]
    cases = select_cases(offshore_records(make_site(hs, te=te, direction=direction), Settings()), 95)
    assert cases.hs == pytest.approx([(4.1**3 + 4.4**3) / (4.1**2 + 4.4**2), 2], abs=1e-3)
    assert cases.tp == pytest.approx(np.array([10.1, 8]) / 0.9033, abs=1e-3)
    assert cases.direction == pytest.approx([0.35, 270], abs=0.01)
    assert cases.energy_share == pytest.approx(np.array([365.3, 32]) / 415.3, abs=1e-3)
    assert (list(cases.of_record), cases.unrun_time_share) == ([0, 0, 1, 1, 0], pytest.approx(0.4))


def test_a_deck_says_what_the_recorded_one_does(shared_data, make_site, make_setup):
    folder = shared_data / "propagation" / "santander"
    points = pd.read_csv(folder / "points.csv")[["x", "y"]].to_numpy()
    site = make_site([3], tp=12, direction=315, name="O'Neill $ & " * 30)
    plan = make_plan(make_setup(site, read_bathymetry(folder / "depth.asc"), *points, model="swan"))

    def commands(text):
        skipped = ("PROJECT", "READINP", "POINTS", "TABLE", "SPECOUT", "FRAME")
        words = [line.split() for line in text.splitlines() if not line.startswith(skipped)]
        return {tuple(float(word) if word[0].isdigit() else word for word in line) for line in words}

    assert commands(plan.decks[0][0].text) == commands((folder / "deck_c4" / "INPUT").read_text())
    for ours, theirs in (("case.bot", "bottom.bot"), ("points.loc", "points.loc")):
        expected = np.loadtxt(folder / "deck_c4" / theirs).ravel()
        assert np.array(plan.files[ours].split(), float) == pytest.approx(expected, abs=0.006)


def test_a_program_that_is_not_swan_is_named_as_the_fault(setup, stand_in, tmp_path):
    with pytest.raises(InputError, match=r"wrote no PRINT file\. Check that it is swan\.exe"):
        transfer_by_swan(setup, tmp_path / "runs", stand_in(before="exit 0"))


def test_a_stalled_run_is_shown_and_can_be_cancelled(setup, stand_in, tmp_path, monkeypatch):
    def progress(_, message):
        if "none in the last" in message:
            raise Cancelled

    minutes = itertools.count(step=60)
    monkeypatch.setattr(runs, "time", SimpleNamespace(monotonic=lambda: next(minutes), sleep=lambda _: None))
    with pytest.raises(Cancelled):
        transfer_by_swan(setup, tmp_path / "runs", stand_in(before="exec sleep 20"), progress)


def test_the_switches_and_the_nest_reach_the_decks(setup, make_setup):
    swan = SwanSettings(triads=True, diffraction=True, wind_speed=8, nest_refinement=3)
    options = {"swan": swan, "friction": False, "breaking": False, "water_level": 1.5}
    plan = make_plan(make_setup(setup.offshore.site, setup.sea.bathymetry, (600, 1000), **options))
    outer, nest = (deck.text for deck in plan.decks[0])
    assert all(command in nest for command in ("WIND 8.00 280.00", "TRIAD", "DIFFRACTION", "OFF BREAKING"))
    assert "FRICTION" not in nest and "OFF QUAD" not in nest and "'../case_0001/nest.spc'" in nest
    assert "NGRID 'nest' 200.000 200.000 0 2400.000 1600.000 36 24" in outer
    assert (plan.files["case.bot"].split()[0], plan.files["nest.bot"].split()[1]) == ("37.50", "34.83")
    assert max(map(len, (outer + nest).splitlines())) < 180


@pytest.mark.parametrize(
    ("run", "fault"),
    [
        ("stationary", ""),
        ("faulty_keyword", "Illegal keyword: FRIKTION"),
        ("faulty_missing_bottom", "nothere.bot"),
        ("time_stamped/none", "not run"),
    ],
)
def test_recorded_runs_are_judged(recorded, run, fault):
    verdict = judge(recorded / run, Deck(run, "PROJECT", "", ("header.tab",)))
    assert fault in verdict.fault and bool(fault) == bool(verdict.fault) and verdict.unconverged is None


def test_recorded_outputs_give_power_from_all_sides(recorded):
    result = read_points_output(recorded / "stationary", 4, "header.tab", "spec1d.sp1")
    assert result["hs"] == pytest.approx([1.97856, 2.05121, np.nan, np.nan], nan_ok=True)
    net = np.hypot([18.164, 18.762], [3.0275, 2.4019])
    directness = 1 - np.radians([23.35, 18.54]) ** 2 / 2  # from the spreads in the table
    assert (1.025 * 9.81 / 16 * result["hs"] ** 2 * result["speed"])[:2] == pytest.approx(
        net / directness, rel=0.01
    )


@needs_shell
def test_the_series_and_map_are_rebuilt_and_finished_runs_are_kept(setup, stand_in, tmp_path):
    for _ in range(2):
        transfer = transfer_by_swan(setup, tmp_path / "runs", stand_in())
    assert len((tmp_path / "runs" / "log").read_text().splitlines()) == 1
    near = transfer.sites[1].states.fields
    assert near["hs"] == pytest.approx([2.05121, 2.05121, 2.05121 / 4])
    assert near["net_power"] == pytest.approx(18.915 * np.array([1, 1, 1 / 16]), rel=1e-3)
    assert (near["te"][2], near["direction"][2]) == pytest.approx((9.2837, 277.415))
    assert "33.3% of the time" in transfer.outcome.notes[-1]
    power = transfer.outcome.power_map.net_power
    assert power[5, 3] == pytest.approx(5 * (2 + 1 / 16) / 3) and np.isnan(power[5, -1])
    moved = replace(setup, places=setup.places[::-1])
    with pytest.raises(InputError, match="case_0001: its results are from another"):
        transfer_by_swan(moved, tmp_path / "runs", None)


@needs_shell
@pytest.mark.parametrize(
    ("after", "message"),
    [
        ("echo 'Error: no luck' > Errfile", "no luck"),
        ("rm norm_end", "stopped before the end"),
        ("rm points.tab", "no points.tab"),
        ("exit 3", "status 3"),
        ("echo 1 2 > map.tab", "cut short"),
    ],
)
def test_a_failed_run_is_an_error_though_swan_exits_with_0(setup, stand_in, tmp_path, after, message):
    with pytest.raises(InputError, match=f"case_0001.*{message}"):
        transfer_by_swan(setup, tmp_path / "runs", stand_in(after=after))


@needs_shell
def test_an_unconverged_run_is_reported_on_every_site(setup, stand_in, tmp_path):
    program = stand_in(
        after="echo ' accuracy OK in  71.20 % of wet grid points ( 99.50 % required)' >> PRINT"
    )
    for site in transfer_by_swan(setup, tmp_path / "runs", program).sites:
        assert (
            "did not converge in 1 of 1" in site.source.warnings[-1] and "71.2 %" in site.source.warnings[-1]
        )


@needs_shell
def test_cancelling_ends_the_runs(setup, stand_in, tmp_path):
    plan, started = make_plan(setup), tmp_path / "runs" / "case_0001" / "pid"
    write_plan(plan, tmp_path / "runs")

    def cancel_once_started(fraction, message):
        if started.exists():
            raise Cancelled

    with pytest.raises(Cancelled):
        run_plan(
            plan, tmp_path / "runs", stand_in("echo $$ > p; mv p pid; exec sleep 60"), cancel_once_started
        )
    with pytest.raises(ProcessLookupError):
        os.kill(int(started.read_text()), 0)


def test_a_missing_program_is_explained(tmp_path):
    with pytest.raises(InputError, match="SWAN was not found"):
        find_swan(str(tmp_path / "nothing"))


@pytest.mark.skipif(not os.environ.get("SWAN_EXE"), reason="SWAN_EXE is not set")
@pytest.mark.parametrize("refinement", [1, 2])
def test_real_swan_repeats_the_recorded_run_and_agrees_with_the_rays(setup, tmp_path, refinement):
    settings = replace(setup.study.settings, swan=SwanSettings(nest_refinement=refinement))
    swan = transfer_by_swan(
        replace(setup, study=replace(setup.study, settings=settings)), tmp_path, find_swan()
    )
    assert [site.states.fields["hs"][0] for site in swan.sites] == pytest.approx([1.97856, 2.05121], rel=0.01)
    for ours, theirs in zip(transfer_by_rays(setup).outcome.points, swan.outcome.points, strict=True):
        assert ours.power == pytest.approx(theirs.power, rel=0.03)
    assert swan.outcome.power_map.net_power[5, 3] == pytest.approx(swan.outcome.points[0].net_power, rel=0.01)

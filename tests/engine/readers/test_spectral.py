"""Spectra as text, and SWAN's tables."""

import contextlib
import shutil

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from engine.errors import InputError
from engine.readers import ImportOptions, read_sites
from engine.readers.options import Question
from engine.readers.points import PointQuestion
from engine.readers.sites import read_stations
from engine.waves.power import spectral_power

# Each holds a sea of Hs 2 m at 0.1 Hz, from the west where it has directions.
NDBC = "YY MM DD hh .090 .100 .110 .120\n98 02 28 23 .00 25.00 .00 .00\n98 03 01 00 .00 999.00 .00 .00\n"
NDBC_NOW = (
    "#YY  MM DD hh mm Sep_Freq  < spec_1 (freq_1) spec_2 (freq_2) ... >\n"
    "2020 06 08 03 50 9.999 0.0 (0.090) 25.0 (0.100) 0.0 (0.110) 0.0 (0.120)\n"
    "2020 06 08 02 50 0.225 0.0 (0.080) 12.5 (0.100) 0.0 (0.120) 0.0 (0.140)\n"
)
SWAN = (
    "SWAN 1\n$ by hand\nTIME\n1\nLONLAT\n1\n351.0 40.0\nRFREQ\n3\n0.09\n0.1\n0.11\nCDIR\n4\n0\n90\n180\n270\n"
    "QUANT\n1\nVaDens\nm2/Hz/degr\n-99\n20200101.000000\nFACTOR\n0.27777778E-01\n0 0 0 0\n10 0 0 0\n0 0 0 0\n"
)
WAVEWATCH = (
    "'WAVEWATCH III SPECTRA'  3  4  2 'points'\n 0.090 0.100 0.110\n 1.5708 0.0 4.7124 3.1416\n"
    "20220912 060000\n'A1        ' -40.98-171.12      30.0   1.45 225.6   0.18  94.1\n"
    " 0.0 0.159155E+02 0.100-100 0 0 0 0\n 0 0 0 0 0\n"
    "'B2        '  10.00  20.00      50.0   1.45 225.6   0.18  94.1\n 0 0 0 0 0 0 0\n 0 0 0 4 0\n"
)
TABLE = (
    "%\n% Run:1 Table:a SWAN version:41.45\n%\n% Time Hsig Tm_10 Dir X-Transp Y-Transp\n"
    "% [ ] [m] [sec] [degr] [m3/s] [m3/s]\n%\n"
    "20200101.000000 2.0 10.0 0.0 2.0 0.0\n20200101.000000 1.0 ***** -999.0 0.0 0.0\n"
    "20200101.010000 2.0 10.0 0.0 2.0 0.0\n20200101.010000 -9.0 -9.0 -999.0 0.0 0.0\n"
)
SAMPLES = {"ndbc": NDBC, "ndbc now": NDBC_NOW, "swan": SWAN, "wavewatch": WAVEWATCH, "table": TABLE}


def read(path, point="1", **options):
    return read_sites([path], ImportOptions(points=(point,), **options))[0]


@pytest.fixture(scope="module")
def parse(tmp_path_factory):
    path = tmp_path_factory.mktemp("spectra") / "file.txt"

    def write_and_read(text, point="1", encoding="utf-8"):
        path.write_bytes(text.encode(encoding))
        return read(path, point)

    return write_and_read


@pytest.mark.parametrize("name", SAMPLES)
@pytest.mark.parametrize(
    ("ending", "encoding"), [("\n", "ascii"), ("\r\n\r\n", "utf-8-sig"), ("\r\n", "utf-16")]
)
def test_every_format_gives_the_same_sea_however_it_is_saved(parse, name, ending, encoding):
    fields = parse(SAMPLES[name].replace("\n", ending), encoding=encoding).states.fields
    assert fields["hs"] == pytest.approx(2, rel=1e-4)
    assert fields["te"] == pytest.approx(10)
    assert "ndbc" in name or fields["direction"] == pytest.approx(270, abs=0.01)


@pytest.mark.parametrize(("separator", "decimal"), [(",", "."), (";", ","), ("\t", ",")])
def test_ndbc_as_a_spreadsheet_saves_it(parse, separator, decimal):
    text = NDBC.replace("999.00", "25").replace(" .00", " 0").replace(" ", separator).replace(".", decimal)
    assert parse(text).states.fields["hs"] == pytest.approx([2, 2])


def test_ndbc_counts_missing_rows_and_reads_two_digit_years(parse):
    site = parse(NDBC + "98 03 01 01 .00 25")
    assert [str(time) for time in site.states.time] == ["1998-02-28T23:00:00"]
    assert sum(site.source.dropped.values()) == 2


@pytest.mark.parametrize(
    "text",
    [
        NDBC_NOW.replace("Sep_Freq  < spec_1", "alpha1_1"),
        "YY MM DD hh .09 .10 .11 .12\n" + "98 02 28 23 9 8 7 6\n" * 2,
    ],
)
def test_ndbc_directions_are_not_taken_for_energy(parse, text):
    with pytest.raises(InputError, match=r"directions or spreads|no significant wave height"):
        parse(text)


def test_ndbc_directions_and_spreads_join_the_densities_by_time(tmp_path):
    header = NDBC.split("\n")[0]
    (tmp_path / "46042w1998.txt").write_text(NDBC)
    for letter, value in {"d": 300, "i": 120, "j": 85, "k": 50}.items():  # a cos² spread, from 300°
        rows = f"98 02 28 22 1 1 1 1\n98 02 28 23 999 {value} 999 999\n"
        (tmp_path / f"46042{letter}1998.txt").write_text(f"{header}\n{rows}")
    (site,) = read_stations(sorted(tmp_path.iterdir()))
    expected = {"hs": 2, "direction": 300, "resolved_direction": 300, "directionality": 0.849}
    assert {name: site.states.fields[name].item() for name in expected} == pytest.approx(expected, rel=1e-3)
    assert len(site.source.files) == 5


def test_wavewatch_gives_place_and_depth_and_power_follows_depth(parse):
    site = parse(WAVEWATCH, "A1")
    assert (site.latitude, site.longitude, site.depth) == (-40.98, -171.12, 30)
    assert site.states.fields["resolved_power"] == pytest.approx(23.3488, rel=1e-4)
    assert spectral_power(site.states.spectra, None) == pytest.approx(19.6108, rel=1e-4)
    assert parse(WAVEWATCH, "B2").states.fields["direction"] % 359.99 == pytest.approx(0, abs=0.02)


def test_a_swan_spectrum_cut_short_is_counted(parse):
    site = parse(SWAN + "20200101.010000\nZERO\n20200101.020000\nFACTOR\n1.0\n0 0 0 0\n10 0")
    assert site.states.fields["hs"] == pytest.approx([2, 0])
    assert (site.longitude, sum(site.source.dropped.values())) == (-9, 1)


def test_a_table_without_coordinates_is_split_by_turn_and_its_transport_is_in_kilowatts(parse):
    assert parse(TABLE).states.fields["net_power"] == pytest.approx(2 * 1025 * 9.80665 / 1000)
    second = parse(TABLE, "2")
    assert second.states.fields["hs"].tolist() == [1]
    assert not {"te", "direction"} & set(second.states.fields)


@pytest.mark.parametrize("run", ["stationary", "time_stamped"])
@pytest.mark.parametrize("name", ["header.tab", "noheader.tab", "spec1d.sp1", "spec2d.sp2"])
def test_each_output_of_one_swan_run_agrees_with_its_table(shared_data, run, name):
    path = shared_data / "propagation/swan_formats" / run / name
    site = read(path, "2600,1000")
    first = {name: site.states.fields[name][0] for name in ("hs", "te", "tp", "direction")}
    assert first == pytest.approx({"hs": 2.05121, "te": 9.2837, "tp": 10.137, "direction": 277.415}, rel=2e-3)
    assert len(site.states) == (1 if run == "stationary" else 3)
    with pytest.raises(PointQuestion, match="nearest wet point is Xp 2600"):
        read(path, "3")


def test_resolved_power_is_swans_transport_for_a_single_sea(shared_data):
    states = read(shared_data / "propagation/swan_formats/stationary/spec2d.sp2").states
    power = spectral_power(states.spectra, 30.0) * states.fields["directionality"]
    assert power == pytest.approx(np.hypot(18.164, 3.0275), rel=5e-3)


def test_a_bare_table_away_from_its_deck_asks_for_its_columns(shared_data, tmp_path):
    path = shutil.copy(shared_data / "propagation/swan_formats/time_stamped/noheader.tab", tmp_path)
    with pytest.raises(Question, match="without a header"):
        read(path)
    site = read(path, "2", columns={"5": "hs", "column 6": "te"})
    assert site.states.fields["hs"].tolist() == [2.051, 3.251, 1.443]


@pytest.mark.parametrize("name", SAMPLES)
@given(data=st.data())
def test_damaged_text_gives_a_result_or_a_clear_error(parse, name, data):
    text = SAMPLES[name]
    start = data.draw(st.integers(0, len(text)))
    end = start + data.draw(st.sampled_from([0, 1, 5, 40, 999]))
    insert = data.draw(st.sampled_from(["", "\n", " ", "-", "x", "9e999", "nan", "99999999999999999999"]))
    with contextlib.suppress(InputError):
        assert np.all(parse(text[:start] + insert + text[end:]).states.fields["hs"] <= 30)

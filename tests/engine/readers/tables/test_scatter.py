import numpy as np
import pytest

from engine.errors import InputError
from engine.readers import Question, read_sites

# Hs centres 0.5, 1.5, 2.5 m against Te centres 6, 8, 10 s; in per cent, 10 20 0 / 5 40 10 / 0 5 10.
CELLS = {
    (0.5, 6): 0.1,
    (0.5, 8): 0.2,
    (1.5, 6): 0.05,
    (1.5, 8): 0.4,
    (1.5, 10): 0.1,
    (2.5, 8): 0.05,
    (2.5, 10): 0.1,
}
TABLES = {
    "centres": "Hs/Te,6,8,10\n0.5,10,20,0\n1.5,5,40,10\n2.5,0,5,10",
    "ranges, with totals": "Hs (m) \\ Te (s);5-7;7-9;9-11;Total\n0,0-1,0;10;20;;30\n1,0-2,0;5;40;10;55\n"
    "2,0-3,0;-;5;10;15\nTotal;15;65;20;100",
    "open ends, in hours": "Hours a year\n,Energy period (s)\nHs (m),<7,7 to 9,>9\n<1,876.6,1753.2,0\n"
    "1 to 2,438.3,3506.4,876.6\n>2,0,438.3,876.6",
    "intervals, highest first": "Hs\\Te\t[5, 7)\t[7, 9)\t[9, 11)\n[2, 3)\t0%\t5%\t10%\n"
    "[1, 2)\t5%\t40%\t10%\n[0, 1)\t10%\t20%\t0%",
    "period down the side": "Te/Hs,0.5,1.5,2.5\n6,2,1,0\n8,4,8,1\n10,0,2,2",
    "from and to": ",,5,7,9\nHs,Te,7,9,11\n0,1,0.1,0.2,0\n1,2,0.05,0.4,0.1\n2,3,0,0.05,0.1",
    "a title": "Wave energy test site: occurrence\nHs/Te,6,8,10\n0.5,10,20,0\n1.5,5,40,10\n2.5,0,5,10",
    "labels underneath": "2.5,0,5,10\n1.5,5,40,10\n0.5,10,20,0\nHs/Te,6,8,10",
    "centimetres": "Hs (cm) / Te (s),6,8,10\n50,10,20,0\n150,5,40,10\n250,0,5,10",
    "between spaces": "Hs / Te   5 - 7  7 - 9  9 - 11\n0 - 1  10  20  0\n1 - 2  5  40  10\n2 - 3  0  5  10",
    "no corner": "Occurrence of Te\n     6   8  10\n0.5 10  20   0\n1.5  5  40  10\n2.5  0   5  10",
    "a list": "Hs,Te,Probability\n" + "\n".join(f"{hs},{te},{share}" for (hs, te), share in CELLS.items()),
}


@pytest.mark.parametrize("layout", TABLES)
def test_each_layout_gives_the_same_bins(read, layout):
    states = read(TABLES[layout]).states
    assert states.time is None
    found = dict(
        zip(zip(states.fields["hs"], states.fields["te"], strict=True), states.bins.share, strict=True)
    )
    assert found == pytest.approx(CELLS)
    np.testing.assert_allclose(states.bins.hs_width, 1)
    np.testing.assert_allclose(states.bins.period_width, 2)


def test_an_unnamed_period_asks(read):
    text = TABLES["centres"].replace("Hs/Te", "Hs/T")
    with pytest.raises(Question, match="--period-kind"):
        read(text)
    assert "tz" in read(text, period="tz").states.fields


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("Power (kW)\n" + TABLES["centres"], "power or energy"),
        ("Annual energy (MWh/m)\n" + TABLES["centres"], "power or energy"),
        ("Hs/Dir,0,90,180,270\n0.5,10,20,0,0\n1.5,5,40,10,15", "not of Hs in metres against period"),
        (TABLES["centres"].replace("40", "-40"), '"-40" at 1.5 and 8'),
        ("Hs/Te,6,8,1O,12\n0.5,10,20,5,5\n1.5,5,40,10,5", '"1O" among its labels'),
        ("Hs/Te 6 8 10\n0.5 10 20 0\n1.5 5 40 10\n2.5 5 10", "blank cells between spaces"),
    ],
)
def test_what_is_not_a_scatter_table_is_refused(read, text, cause):
    with pytest.raises(InputError, match=cause):
        read(text)


def test_no_power_matrix_passes_silently_for_a_climate(shared_data):
    paths = sorted((shared_data / "devices").glob("*.csv"))
    assert paths
    for path in paths:
        with pytest.raises(InputError, match="power or energy"):
            read_sites([path])


def test_shares_that_do_not_add_up_are_pointed_out(read):
    site = read(TABLES["centres"].replace("40", "10.5"))
    assert any("add up to 70.5" in warning for warning in site.source.warnings)


def test_a_scatter_table_is_not_merged(write):
    with pytest.raises(InputError, match="cannot be merged"):
        read_sites([write(TABLES["centres"]), write("time,hs\n2020-01-01,1\n", "series.csv")])

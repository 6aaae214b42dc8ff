import numpy as np
import pytest

from engine.errors import InputError
from engine.readers.bin_labels import bin_axis
from engine.readers.cells import parse_cells, read_cells
from engine.readers.numbers import to_number


@pytest.mark.parametrize(
    "text",
    [
        "Hs,a,b\n0.5,1200,-2",
        "Hs;a;b\r\n0,5;1.200;−2\r\n",
        'Hs,a,b,\n0.5,"1,200",-2,\n,,,',
        "Hs\ta\tb\n0,5\t1 200\t-2,0",
        "Hs a b\n0,5  1200  -2",
        "sep=|\nHs|a|b\n.5|1.2e3|-2",
    ],
)
def test_any_separator_and_decimal_mark(text):
    cells = parse_cells(text)
    assert cells.rows[-2] == ["Hs", "a", "b"]
    assert [cells.number(cell) for cell in cells.rows[-1]] == [0.5, 1200, -2]


def test_a_comma_that_reads_both_ways_is_refused():
    with pytest.raises(InputError, match="decimal comma or a thousands separator"):
        parse_cells("1\t1,200").number("1,200")


@pytest.mark.parametrize("text", ["", "nan", "inf", "1e999", "1.2.3", "1,2,3", "1_000", "12 3", "٣"])
def test_what_is_not_a_number(text):
    assert to_number(text) is None


def test_a_file_is_decoded(write):
    assert read_cells(write("Período;1,5\n".encode("cp1252"))).rows == [["Período", "1,5"]]


@pytest.mark.parametrize(
    "labels",
    [
        ["0.5", "1.5", "2.5"],
        ["0-1", "1 – 2 m", "2 to 3"],
        ["<1", "1<=Hs<2", "2+"],
        ["[0,1)", "[1, 2)", "[2;3["],
        ["0,00-0,99", "1,00-1,99", "2,00-2,99"],
        ["≤1", "2", "3", ">3"],
    ],
)
def test_bin_labels(labels):
    axis = bin_axis(labels, "here")
    np.testing.assert_allclose(axis.centres[:3], [0.5, 1.5, 2.5])
    np.testing.assert_allclose(axis.widths, 1)


@pytest.mark.parametrize(
    "labels", [["1", "3", "2"], ["1", "1"], ["0-2", "1-3"], ["1", "x"], ["1", "2-3"], ["1"]]
)
def test_labels_that_make_no_bins_are_refused(labels):
    with pytest.raises(InputError, match="here"):
        bin_axis(labels, "here")

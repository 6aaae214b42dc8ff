import numpy as np
import pytest

from widgets.matrix_grid import Grid, exact_text, typed_axis

GRID = Grid(np.array([1.0, 2]), np.array([6.0, 8, 12]), np.array([[10.0, 20, 30], [40, 80, 120]]))


@pytest.mark.parametrize("text", ["0.5 1 1.5", "0,5; 1; 1,5", "0.5, 1, 1.5", "0.5 to 1.7 by 0,5"])
def test_typed_axes(text):
    assert typed_axis(text).tolist() == [0.5, 1, 1.5]


@pytest.mark.parametrize(
    "text", ["", "1", "2 1", "1 1", "-1 2", "1 x", "1 to 5 by 0", "0 to 1e300 by 1e-300"]
)
def test_bad_axes_are_refused(text):
    with pytest.raises(ValueError, match=r"values|number"):
        typed_axis(text)


def test_lines_added_at_the_ends_are_empty():
    grid = GRID.inserted(1, 3).inserted(0, 0)
    assert (grid.hs.tolist(), grid.period.tolist()) == ([0.5, 1, 2], [6, 8, 12, 16])
    assert grid.values.tolist() == [[0, 0, 0, 0], [10, 20, 30, 0], [40, 80, 120, 0]]


def test_values_follow_their_labels_or_stay_in_place():
    labels = np.array([8.0, 12, 14])
    assert GRID.relabelled(1, labels, follow=True).values[0].tolist() == [20, 30, 0]
    assert GRID.relabelled(1, labels, follow=False).values[0].tolist() == [10, 20, 30]


def test_two_rows_must_remain():
    with pytest.raises(ValueError, match="at least two"):
        GRID.removed(0, [1])


def test_filling_down_from_one_row_copies_the_row_above():
    cells = np.array([[False] * 3, [True, True, False]])
    assert GRID.filled_along(cells, 0).values[1].tolist() == [10, 20, 120]


def test_copied_numbers_cannot_be_taken_for_thousands():
    assert [exact_text(value, ",") for value in (1.234, 0.125, 1234.0)] == ["1,2340", "0,125", "1234"]

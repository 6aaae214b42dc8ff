from dataclasses import replace

import numpy as np
import pytest

from engine.devices.editing import new_device
from engine.devices.library import find_device
from engine.devices.paste import paste
from engine.errors import InputError

FIRST = range(1)


@pytest.mark.parametrize(
    ("text", "rows", "columns", "expected"),
    [
        ("1.5\t2\r\n3\t4\r\n", FIRST, range(1, 2), [[10, 1.5, 2], [40, 3, 4]]),
        ("1,5\t2\n3\t4,25\n", FIRST, FIRST, [[1.5, 2, 30], [3, 4.25, 120]]),
        ("1,5\n2,5\n", FIRST, FIRST, [[1.5, 20, 30], [2.5, 80, 120]]),
        ("7", range(2), range(1, 3), [[10, 7, 7], [40, 7, 7]]),
        ("5\t\t\n\t\t\n", FIRST, FIRST, [[5, 0, 0], [0, 0, 0]]),
        ("\t22\t29\n32\t50\t65\n", FIRST, FIRST, [[0, 22, 29], [32, 50, 65]]),
        ("7 – 9\n900 1,100 12,000.5", FIRST, FIRST, [[7, 0, 9], [900, 1100, 12000.5]]),
        ("2 4 5 6", FIRST, FIRST, [[10, 20, 30], [4, 5, 6]]),
        ("9\n8\n7\n6\n5\n4", range(2), range(3), [[9, 8, 7], [6, 5, 4]]),
        ("\t8\t12\n1\t2\t3\n2\t5\t6", FIRST, range(1, 2), [[10, 2, 3], [40, 5, 6]]),
    ],
)
def test_values_go_where_a_spreadsheet_would_put_them(small, text, rows, columns, expected):
    assert paste(small, text, rows, columns).device.matrix.values.tolist() == expected


@pytest.mark.parametrize(
    "text",
    [
        "Hs / Tp\t5\t7\r\n0,5\t1\t2\r\n1\t3\t4,5\r\n",
        "Table 3. Power (kW)\nTp (s)\nHs (m) 5 7\n0.5 1 2\n1.0 3 4.5\n",
        "Tp (s)\n5 7\n1.0 3 4.5\n0.5 1 2\n",
        "Tp/Hs,0.5,1\n5,1,3\n7,2,4.5",
    ],
)
def test_a_table_with_its_axes_replaces_the_matrix(small, text):
    device = paste(small, text, FIRST, FIRST).device
    matrix = device.matrix
    assert (matrix.hs.tolist(), matrix.period.tolist(), device.period_kind) == ([0.5, 1], [5, 7], "tp")
    assert matrix.values.tolist() == [[1, 2], [3, 4.5]]


def test_axes_that_name_no_period_say_what_was_assumed(small):
    assert "taken as Te" in paste(small, "\t5\t7\n1\t1\t2\n3\t3\t4", FIRST, FIRST).message


def test_a_block_with_an_empty_corner_is_values_when_it_cannot_be_axes_or_on_request():
    block = paste(new_device(), "\t8\t11\n13\t17\t25\n24\t30\t44", FIRST, FIRST).device.matrix.values
    assert block[:3, :3].tolist() == [[0, 8, 11], [13, 17, 25], [24, 30, 44]]
    forced = paste(new_device(), "\t5\t7\n1\t1\t2\n3\t3\t4", FIRST, FIRST, values_only=True)
    assert forced.device.matrix.values[0, :3].tolist() == [0, 5, 7]


def test_a_block_that_overruns_the_matrix_extends_its_axes(small):
    pasted = paste(small, "7\t8\n9\t10", range(1, 2), range(2, 3))
    matrix = pasted.device.matrix
    assert (matrix.hs.tolist(), matrix.period.tolist()) == ([1, 2, 3], [6, 8, 12, 16])
    assert matrix.values.tolist() == [[10, 20, 30, 0], [40, 80, 7, 8], [0, 0, 9, 10]]
    assert "check the labels" in pasted.message


def test_percentages_become_ratios(small):
    pasted = paste(replace(small, unit="ratio", width=5.0), "35%\t7%", FIRST, FIRST)
    assert pasted.device.matrix.values[0].tolist() == [0.35, 0.07, 30]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("1\tx\n3\t4", "row 1, column 2"),
        ("1\t-2", "from 0 to"),
        ("1,250", "decimal comma or a thousands"),
        ("7 8 9\n4 5", "row 2 has fewer"),
        ("35%", "Change the unit"),
        ("", "no text"),
        ("5\t" * 300, "at most 200"),
    ],
)
def test_a_bad_paste_is_refused(small, text, message):
    with pytest.raises(InputError, match=message):
        paste(small, text, FIRST, FIRST)


@pytest.mark.parametrize("gap", ["\t", " "])
def test_the_tables_of_silvas_appendix_paste_as_printed(shared_data, gap):
    paper = (shared_data.parent / "papers" / "silva-2013-device-yield.txt").read_text("utf-8")
    misprints = {"aquabuoy": 8, "pelamis": 0, "oyster": 0, "wave-dragon": 0, "ssg": 1}
    for number, (device_id, wrong) in enumerate(misprints.items(), 1):
        text = paper.split(f"\nTable A{number}.")[1].split("\n\n")[1].replace("\t", gap)
        pasted, bundled = paste(new_device(), text, FIRST, FIRST).device, find_device(device_id)
        assert pasted.period_kind == bundled.period_kind
        assert np.count_nonzero(pasted.matrix.values != bundled.matrix.values) == wrong

from dataclasses import replace
from pathlib import Path

import numpy as np
import openpyxl
import pytest

from engine.devices.device_file import read_device, same_matrices
from engine.devices.library import bundled_devices, find_device
from engine.devices.matrix_import import read_drafts, write_matrices
from engine.devices.performance import device_yield
from engine.devices.ranking import rank
from engine.errors import InputError
from engine.project.project import Settings

HS, TE, KW = [0.5, 1.5, 2.5], [6, 8, 10], [[0, 12.5, 30], [400, 800, 1200], [0, 1500, 2000]]
BODY = "0.5,0,12.5,30\n1.5,400,800,1200\n2.5,0,1500,2000\n"
PLAIN = f"Hs (m) / Te (s),6,8,10\n{BODY}"
LAYOUTS = {
    "titles": f"Acme 2 MW, 2019 edition\nPower matrix (kW)\n\n{PLAIN}\nSource: brochure\n",
    "blanks and dashes": "Hs\\Te,6,8,10\n0.5,,12.5,30\n\n1.5,400,800,1200\n2.5,–,1500,2000,,\n",
    "thousands": 'Hs/Te,6,8,10\n0.5,0,12.5,30\n1.5,400,800,"1,200"\n2.5,0,"1,500","2,000"\n',
    "european": "Hs/Te;6;8;10\n0,5;0;12,5;30\n1,5;400;800;1.200\n2,5;-;1 500;2.000,0\n",
    "descending": "Hs/Te,10,8,6\n2.5,2000,1500,0\n1.5,1200,800,400\n0.5,30,12.5,0\n",
    "transposed": "Te/Hs,0.5,1.5,2.5\n6,0,400,0\n8,12.5,800,1500\n10,30,1200,2000\n",
    "corner in the other order": f"T_e (s) H_s (m),Power matrix (in kW)\n,6,8,10\n{BODY}",
    "ranges": "Hs/Te,5-7,7-9,9-11\n0-1,0,12.5,30\n1-2,400,800,1200\n2-3,0,1500,2000\n",
    "units on labels": "Te,6 s,8 s,10 s\n0.5 m,0,12.5,30\n1.5 m,400,800,1200\n2.5 m,0,1500,2000\n",
    "merged titles": ",,Energy period\n,,6,8,10\nHs,0.5,0,12.5,30\n,1.5,400,800,1200\n,2.5,0,1500,2000\n",
    "totals": "Hs/Te,6,8,10,Total\n0.5,0,12.5,30,1\n1.5,400,800,1200,2\n2.5,0,1500,2000,3\nTotal,1,2,3,4\n",
    "labels below": "2.5,0,1500,2000\n1.5,400,800,1200\n0.5,0,12.5,30\nHs/Te,6,8,10\n",
    "spaces": "Table 2. Power in kW\nHs (m) / Te (s) 6 8 10\n" + BODY.replace(",", " "),
    "no corner": f"Te\n6,8,10\n{BODY}",
    "zero corner": f"Te\n0,6,8,10\n{BODY}",
    "megawatts": "MW\nHs/Te,6,8,10\n0.5,0,0.0125,0.03\n1.5,0.4,0.8,1.2\n2.5,0,1.5,2\n",
    "rating in other units": f"Rated power: 2 MW\n{PLAIN}",
    "centimetres": "Hs (cm)/Te,6,8,10\n50,0,12.5,30\n150,400,800,1200\n250,0,1500,2000\n",
    "list": "Te (s),Hs (m),Power (kW)\n"
    + "".join(f"{TE[column]},{HS[row]},{KW[row][column]}\n" for row, column in np.ndindex(3, 3)),
}


@pytest.fixture
def imported(tmp_path):
    def read(text, period_kind=None):
        (tmp_path / "acme.csv").write_text(text, "utf-8")
        return find_device(str(tmp_path / "acme.csv"), period_kind)

    return read


def contents(device):
    matrix = device.matrix
    return matrix.hs.tolist(), matrix.period.tolist(), matrix.values.tolist(), device.period_kind, device.unit


@pytest.mark.parametrize("layout", LAYOUTS)
def test_every_layout_gives_the_same_matrix(imported, layout):
    device = imported(LAYOUTS[layout])
    assert (device.id, *contents(device)) == ("acme", HS, TE, KW, "te", "kW")


@pytest.mark.parametrize("thousand", ['"1,190"', "1.190"])
def test_thousands_are_told_from_decimals_by_their_neighbours(imported, thousand):
    assert imported(f"Hs/Tp,6,8\n1,160,360\n2,900,{thousand}\n").matrix.values[1, 1] == 1190
    assert imported(f"Hs/Tp,6,8\n1,20,90\n2,200,{thousand}\n").matrix.values[1, 1] == 1190


def test_three_decimals_beside_a_whole_rating_are_not_thousands(imported):
    device = imported("Hs/Tp,6,8\n1,1.234,35.125\n2,410.512,750\n3,750,750\n")
    assert device.matrix.values.tolist() == [[1.234, 35.125], [410.512, 750], [750, 750]]


def test_an_unstated_period_is_asked_and_a_stated_one_is_kept(imported):
    with pytest.raises(InputError, match=r"acme\.csv.*--matrix-period"):
        imported(f"Hs/Period,6,8,10\n{BODY}")
    assert imported(f"Hs/T,6,8,10\n{BODY}", "tz").period_kind == "tz"
    assert imported(PLAIN, "tz").period_kind == "te"


def test_an_efficiency_matrix_with_its_properties(imported):
    device = imported(
        "Capture width ratio\nWidth (m),12.5\nRating (kW),300\nHs/Tp,6,8\n1,0.2,0.4\n2,n/a,0.3\n"
    )
    assert (device.unit, device.width, device.rating) == ("ratio", 12.5, 300)
    assert np.isnan(device.matrix.values[1, 0])
    assert imported("Width: 5 m\nHs/Tp,6,8\n1,20%,40%\n2,10%,30%\n").unit == "%"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (PLAIN.replace("800", "8OO"), "row 3, column 3: “8OO”"),
        (PLAIN.replace("800", "-800"), "row 3, column 3"),
        (PLAIN + "3.5x,1,2,3\n4.5,1,2,3\n", "row 5, column 1"),
        (PLAIN + "\n3.5x,1,2,3\n4.5,1,2,3\n", "row 6 is cut off"),
        (PLAIN.replace("0.5,0,", "O.5,0,"), "row 1 is cut off"),
        (PLAIN.replace(",6,", ",six,"), "row 1, column 2: “six”"),
        (PLAIN.replace(",10\n", ",1O\n"), "no Hs or period above it"),
        (PLAIN.replace("2.5,0", "1.5,0"), "without repeats"),
        ("Hs/Te 6 8 10\n0.5 12.5 30\n1.5 400 800 1200\n", "row 2 has fewer values"),
        (BODY, "holds no matrix"),
        ("Hs/Te,6,8\n1,0.2,0.4\n2,0.1,0.3\n", "unit of its values"),
        ("Efficiency\nHs/Te,6,8\n1,0.2,0.4\n2,0.1,0.3\n", "need the device's width"),
        (f"Annual energy (MWh)\n{PLAIN}", "neither a device's power"),
        (f"Wave power (kW/m)\n{PLAIN}", "neither a device's power"),
        (f"{PLAIN}\n{PLAIN}", "holds 2 tables"),
        (f"{PLAIN}\n" * 41, "over 40"),
        ("2001-01-01,1.5,8\n" * 3000, "over 2,000 rows"),
        ("Hs/Te," + ",".join(f"{5 + n / 10:g}" for n in range(201)) + "\n1,5\n2,5\n", "at most 200"),
    ],
)
def test_what_cannot_be_read_surely_is_refused_with_its_place(imported, text, message):
    with pytest.raises(InputError, match=f"acme.csv.*{message}"):
        imported(text)


def test_each_sheet_of_a_workbook_is_a_device(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Read me first"])
    for name, corner in (("Mark 1", "Hs / Te"), ("Mark 2", "Hs / Tp")):
        sheet = book.create_sheet(name)
        for row in ([], [None, corner, *TE], *([None, hs, *kw] for hs, kw in zip(HS, KW, strict=True))):
            sheet.append(row)
    book.save(tmp_path / "acme.xlsx")
    first, second = (draft.device() for draft in read_drafts(tmp_path / "acme.xlsx")[0])
    assert (first.name, contents(first)) == ("Mark 1", (HS, TE, KW, "te", "kW"))
    assert (second.name, second.period_kind) == ("Mark 2", "tp")


@pytest.mark.parametrize("separator", ",;")
def test_an_exported_family_imports_again(tmp_path, separator):
    device = replace(read_device(Path(__file__).with_name("version-1.wyd")), width=10.5)
    write_matrices(tmp_path / "family.csv", device, separator)
    again = find_device(str(tmp_path / "family.csv"))
    assert same_matrices(again.matrices, device.matrices)
    assert (again.unit, again.period_kind, again.width, again.rating) == ("ratio", "tp", 10.5, 150)
    assert again.pneumatic


def test_every_reference_matrix_imports_and_ranks(shared_data, seasonal_site):
    paths = sorted((shared_data / "devices").glob("*.csv"))
    devices = {path.stem: find_device(str(path)) for path in paths}
    for path in paths:
        table = np.genfromtxt(path, delimiter=",")
        kind = "tp" if "Tp" in path.read_text() else "te"
        expected = table[1:, 0].tolist(), table[0, 1:].tolist(), table[1:, 1:].tolist(), kind, "kW"
        assert contents(devices[path.stem]) == expected
    ranking = rank([device_yield(seasonal_site, each, Settings()) for each in devices.values()])
    assert [row.place for row in ranking] == list(range(1, 21))
    published = [each for each in bundled_devices() if each.id in devices]
    assert len(published) == 8
    assert all(contents(each) == contents(devices[each.id]) for each in published)

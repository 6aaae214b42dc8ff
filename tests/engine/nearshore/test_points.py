from dataclasses import replace

import numpy as np
import pytest

from engine.errors import InputError
from engine.nearshore.points import along_contour, downslope, place, place_all
from engine.nearshore.points_file import read_points
from engine.nearshore.sea import make_sea
from engine.nearshore.study import Point


@pytest.fixture
def beach(make_bed):
    return make_bed(lambda x, y: 36 - x / 50)


def test_waves_enter_by_the_deep_sides_unless_others_are_chosen(make_bed, beach):
    assert make_sea(beach, 0, "").open_sides == "NSW"
    assert make_sea(make_bed(lambda x, y: 3 + y / 50), 0, "").open_sides == "NEW"
    assert make_sea(make_bed(lambda x, y: 100 - x / 25 - (2000 - y) / 15), 0, "").open_sides == "NEW"  # askew
    assert make_sea(beach, 0, "WE").open_sides == "W"
    with pytest.raises(InputError, match="only land along its chosen sides"):
        make_sea(beach, 0, "E")


def test_a_survey_that_stops_short_of_its_grid_is_open_only_on_its_deep_rim(beach):
    depth = np.pad(beach.depth[2:-2, 2:-2], 2, constant_values=np.nan)
    sea = make_sea(replace(beach, depth=depth), 0, "")
    assert sea.filled and sea.open_sides == "NSW" and sea.depth[10, 0] == 32 and not sea.wet[10, -1]


def test_points_on_land_or_off_the_grid_are_all_named(beach):
    points = [Point("Wet", 100, 100), Point("Dune", 1900, 100), Point("Far", -500, 100)]
    with pytest.raises(
        InputError, match=r"(?s)^Dune \(1900, 100\) is on land.*Far .* off the grid .* x 0 to 2000"
    ):
        place_all(make_sea(beach, 0, ""), points)
    assert place(make_sea(beach, 3.5, ""), points[1]).depth == 1.5


def test_points_spread_evenly_round_an_island_and_face_away_from_it(make_bed):
    sea = make_sea(make_bed(lambda x, y: np.hypot(x - 1000, y - 1000) / 20 - 10), 0, "")
    points = along_contour(sea, 20, 6, taken=["p2"])
    assert [point.name for point in points] == ["P1", "P3", "P4", "P5", "P6", "P7"]
    offsets = np.array([complex(point.y - 1000, point.x - 1000) for point in points])
    assert np.abs(offsets) == pytest.approx(600, abs=5)
    assert np.abs(np.diff(offsets)) == pytest.approx(600, abs=8)  # a hexagon
    facings = np.radians([downslope(sea, place(sea, point)) for point in points])
    assert np.exp(1j * facings) == pytest.approx(offsets / 600, abs=0.1)
    with pytest.raises(InputError, match="no 500 m contour"):
        along_contour(sea, 500, 3)


@pytest.mark.parametrize(
    "text",
    [
        "name,x,y\nCais,100.5,200\n7,300,400\n",
        "Points for the study\n\nY (m);X (m);Name;\n200;100,5;Cais;\n\n400;300;7;\n",
        "Cais\t100.5\t200\n7\t300\t400",
        "id,lon,lat,x,y\nCais,-8,41,100.5,200\n7,-8,41,300,400\n",
    ],
)
def test_a_table_of_points_is_read_by_its_headings(tmp_path, beach, text):
    (tmp_path / "points.csv").write_text(text, "utf-16")
    assert read_points(tmp_path / "points.csv", beach) == (Point("Cais", 100.5, 200), Point("7", 300, 400))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("name,lon,lat\nA,1,2\n", "but bed is in metres"),
        ("name,x,y\nA,1,2\nB,1,\n", "line 3"),
        ("name,x,y\nA,1,2\na,3,4\n", "used twice"),
        ("name,x,y\n", "from 1 to 200 points"),
        ("a,b,c\nA,1,2\n", "needs the headings"),
    ],
)
def test_a_bad_table_of_points_is_refused(tmp_path, beach, text, message):
    (tmp_path / "points.csv").write_text(text)
    with pytest.raises(InputError, match=f"points.csv.*{message}"):
        read_points(tmp_path / "points.csv", beach)

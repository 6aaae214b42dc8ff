import numpy as np
import pytest
from scipy.io import savemat

from engine.errors import InputError
from engine.project.project import Project
from engine.readers.options import Question
from engine.region.cell_site import cell_site
from engine.region.screening import screen
from engine.region.study import RegionStudy

# Rows from the south. The powers are those of the worked examples in the methods.
X, Y = np.meshgrid([9000.0, 9500.0, 10_000.0], [0.0, 500.0])
HS = np.array([[2.0, 3.0, -9], [1.0, 2.0, 2.0]])
TE = np.array([[10.0, 14.0, -9], [5.0, 10.0, 10.0]])
DEPTH = np.array([[30.0, 12.0, -99], [30.0, 30.0, 30.0]])
POWER = {
    (9000, 0): 23.3488,
    (9500, 0): 54.1434,
    (9000, 500): 2.45405,
    (9500, 500): 23.3488,
    (10_000, 500): 23.3488,
}


def powers(maps):
    return {
        tuple(np.round(maps.grid.position(cell))): maps.mean_power.flat[cell]
        for cell in np.flatnonzero(maps.sea)
    }


def block(name, values, step, unit):
    """As SWAN prints it: from the north, four characters a value, and stars for what does not fit."""
    lines = ["%", "%", f"% Run:t1    Frame:  COMPGRID **  {name:40}, Unit:{step:12.4E} {unit}", "%", "%"]
    lines += ["%         X --->", "%", "%  " + "".join(f"{n:4}" for n in range(values.shape[1])), "%Y"]
    for number, row in reversed(list(enumerate(values / step))):
        cells = (f"{value:3.0f}." for value in row)
        lines.append(f"{number:5} " + "".join(cell if len(cell) == 4 else "****" for cell in cells))
    return "\r\n".join(lines) + "\r\n"


def test_text_blocks_ask_which_period_they_hold(tmp_path):
    path = tmp_path / "run.blk"
    text = block("X user coordinate", X, 10, "m") + block("Y user coordinate", Y, 10, "m")
    text += block("Depth", DEPTH, 0.1, "m") + block("Significant wave height", HS, 0.01, "m")
    text += block("Average absolute wave period", TE, 0.1, "sec")
    path.write_bytes(text.encode())
    with pytest.raises(Question, match="Te and Tm01 alike"):
        screen([path], Project())
    project = Project(region=RegionStudy(period_kind="te"))
    assert powers(screen([path], project)) == pytest.approx(POWER, rel=1e-5)
    for lost, message in ((8, "line 55"), (20, "cut short")):
        path.write_bytes(text.encode()[:-lost])
        with pytest.raises(InputError, match=message):
            screen([path], project)


def test_matlab_blocks_and_a_site_from_them(tmp_path):
    fields = {"Hsig": HS, "Tm_10": TE, "Depth": DEPTH}
    blocks = {name: np.where(values < 0, np.nan, values) for name, values in fields.items()}
    savemat(tmp_path / "run.mat", {"Xp": X, "Yp": Y, **blocks})
    maps = screen([tmp_path / "run.mat"], Project())
    assert powers(maps) == pytest.approx(POWER, rel=1e-5)
    assert np.isnan(maps.winter_power).all()
    site = cell_site(maps, int(np.nanargmax(maps.mean_power)))
    assert (site.name, site.depth, site.latitude, site.states.fields["hs"]) == (
        "x 9500, y 0",
        12.0,
        None,
        [3.0],
    )


def test_a_table_of_a_frame(tmp_path):
    header = "% Run:t1 Table:f SWAN version:41.45\n% Xp Yp Depth Hsig Tm_10\n% [m] [m] [m] [m] [sec]"
    rows = np.column_stack([values.T.ravel() for values in (X, Y, DEPTH, HS, TE)])
    np.savetxt(tmp_path / "run.tab", rows, "%12.4f", header=header, comments="")
    maps = screen([tmp_path / "run.tab"], Project())
    assert maps.grid.shape == (2, 3)
    assert powers(maps) == pytest.approx(POWER, rel=1e-5)


def test_a_real_table_of_scattered_points(shared_data):
    maps = screen([shared_data / "series/swan/TBL2NS.tbl"], Project())
    assert (maps.grid.position(0), maps.records.tolist()) == ((6960, 11691), [[7] * 8])
    assert maps.depth[0, 0] == pytest.approx(15.0763)

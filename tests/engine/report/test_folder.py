from pathlib import Path

import pytest

from engine.errors import Cancelled, InputError
from engine.report.folder import exporting, holds_an_export


def export(folder, *sites, overwrite=False, separator=",", then=lambda: None):
    with exporting(folder, overwrite, separator) as staging:
        staging.document("report.pdf").write_text(" ".join(sites), "utf-8")
        for site in sites:
            staging.path_for(site, "Energy (MWh/m)", ".png").write_text("picture")
        then()


def contents(folder):
    return {
        path.relative_to(folder).as_posix(): path.read_bytes() for path in folder.rglob("*") if path.is_file()
    }


def cancel():
    raise Cancelled


def test_any_name_gets_a_file_of_its_own_inside_the_folder(tmp_path):
    names = ("../São Roque", "..\\São Roque", "<b>x", "=1+1", "CON", "con", "/etc/x", "..", "é" * 300)
    export(tmp_path / "out", *names)
    pictures = list(tmp_path.rglob("*.png"))
    assert {path.parent for path in pictures} == {tmp_path / "out" / "figures"}
    assert len({path.name.casefold() for path in pictures}) == len(names)
    assert ",'=1+1," in (tmp_path / "out" / "index.csv").read_text("utf-8-sig")


def test_an_earlier_export_is_refused_and_left_alone(tmp_path):
    export(tmp_path, "A")
    before = contents(tmp_path)
    with pytest.raises(InputError, match="already holds"):
        export(tmp_path, "B")
    assert contents(tmp_path) == before


def test_a_file_that_appears_meanwhile_is_not_overwritten(tmp_path):
    with pytest.raises(InputError, match="already holds"):
        export(tmp_path, "A", then=lambda: (tmp_path / "report.pdf").write_text("theirs"))
    assert contents(tmp_path) == {"report.pdf": b"theirs"}


@pytest.mark.parametrize("separator", [",", ";"])
def test_replacing_removes_stale_figures_and_keeps_the_users_files(tmp_path, separator):
    export(tmp_path, "Old, west; quay", separator=separator)
    for name in ("figures/mine.png", "notes.csv"):
        (tmp_path / name).write_text("mine")
    with (tmp_path / "index.csv").open("a") as index:
        index.write("notes.csv\nfigures/../notes.csv\n")
    export(tmp_path, "New", overwrite=True)
    kept = {"figures/mine.png", "notes.csv"}
    assert set(contents(tmp_path)) == {
        *kept,
        "figures/New - Energy (MWh per m).png",
        "index.csv",
        "report.pdf",
    }


def test_cancel_leaves_no_trace(tmp_path):
    with pytest.raises(Cancelled):
        export(tmp_path / "new" / "deeper", "A", then=cancel)
    assert list(tmp_path.iterdir()) == []
    assert not holds_an_export(tmp_path)


def test_a_file_held_open_by_a_viewer_keeps_the_old_export_whole(tmp_path, monkeypatch):
    export(tmp_path, "A", "B")
    before, rename = contents(tmp_path), Path.rename

    def locked(path, target):
        if path.name.startswith("B - "):
            raise PermissionError(13, "in use")
        return rename(path, target)

    monkeypatch.setattr(Path, "rename", locked)
    with pytest.raises(InputError, match="open in another program"):
        export(tmp_path, "C", overwrite=True)
    assert contents(tmp_path) == before


def test_a_file_in_the_folders_place_is_explained(tmp_path):
    (tmp_path / "out").write_text("")
    with pytest.raises(InputError, match="a file has that name"):
        export(tmp_path / "out", "A")

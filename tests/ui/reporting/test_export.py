import csv
import re
import shutil
import subprocess
from dataclasses import replace

import numpy as np
import pytest
from PySide6.QtGui import QImage

from engine.devices.library import find_device
from engine.errors import Cancelled
from engine.progress import silent
from engine.project.project import Project
from engine.project.site import Site
from engine.waves.states import ScatterBins, SeaStates
from ui.reporting.chapters import SITE_SECTIONS
from ui.reporting.dialog import ExportDialog
from ui.reporting.options import ExportOptions
from ui.reporting.writer import write_export

NAMES = ("=1+1", "<b>x", "../São Roque")
SMALL = ExportOptions(pixels=200)


@pytest.fixture(scope="module")
def project(make_site):
    """Pelamis gives 152 kW at Hs 2 m and Te 8 s, and 332 kW at 3 m (Silva, Table A2)."""
    sites = [
        make_site([hs] * 1460, hours=6, name=name, te=8.0, direction=270.0, depth=1000.0)
        for name, hs in zip(NAMES, (2.0, 3.0, 1.0), strict=True)
    ]
    bins = ScatterBins(np.ones(1), np.full(1, 0.5), np.ones(1))
    scatter = Site("Scatter", SeaStates(None, {"hs": np.ones(1), "te": np.full(1, 8.0)}, bins=bins))
    return Project((*sites, scatter, make_site([1.0] * 9, name="No periods")), (find_device("pelamis"),))


@pytest.fixture(scope="module")
def folder(qapp, project, tmp_path_factory):
    folder = tmp_path_factory.mktemp("export") / "out"
    write_export(project, folder, replace(SMALL, separator=";"))
    return folder


def rows_of(path, separator=","):
    with path.open(encoding="utf-8-sig", newline="") as stream:
        return list(csv.reader(stream, delimiter=separator))


def test_the_first_page_gives_the_answer(folder):
    if not shutil.which("pdftotext"):
        pytest.skip("pdftotext is not installed")
    text = subprocess.run(["pdftotext", folder / "report.pdf", "-"], capture_output=True, check=True).stdout
    pages = [" ".join(page.split()) for page in text.decode().split("\f")[:-1]]
    for words in ("Pelamis at <b>x", "2,910 MWh a year", "44.3 %", "../São Roque", "No periods cannot be"):
        assert words in pages[0]
    assert all(f"Page {n} of {len(pages)}" in page for n, page in enumerate(pages, 1))


def test_the_html_stands_alone_and_names_stay_text(folder):
    html = (folder / "report.html").read_text("utf-8")
    assert "<b>" not in html
    assert "Pelamis at &lt;b&gt;x" in html
    links = re.findall(r'(?:src|href)="(.{1,22})', html)
    assert {link for link in links if link[0] != "#"} == {"data:image/png;base64,"}


def test_tables_open_in_a_spreadsheet_with_names_as_text(folder):
    path = folder / "tables" / "Sites side by side.csv"
    assert path.read_bytes().startswith(b"\xef\xbb\xbf")
    rows = {row[0]: row[1:] for row in rows_of(path, ";")}
    assert rows["Figure"] == ["'=1+1", "<b>x", "../São Roque", "Scatter"]
    assert rows["Year: mean power (kW/m)"][0].startswith("15,688")
    cells = [cell for each in folder.rglob("*.csv") for row in rows_of(each, ";") for cell in row]
    assert not any(cell.startswith("=") for cell in cells)


def test_the_index_lists_all_that_was_written_and_every_figure_has_its_numbers(folder):
    written = {path.relative_to(folder).as_posix() for path in folder.parent.rglob("*") if path.is_file()}
    assert written == {"index.csv", *(row[0] for row in rows_of(folder / "index.csv", ";")[1:])}
    pictures = list(folder.glob("figures/*.png"))
    assert all((folder / "tables" / f"{path.stem}.csv").is_file() for path in pictures)
    assert {QImage(str(path)).width() for path in pictures} == {200}


def test_the_charts_chosen_for_print_are_among_those_of_the_tabs(qapp, project):
    for items_of, main in SITE_SECTIONS.values():
        items = [item for item in items_of(project, project.sites[0], silent) if not isinstance(item, str)]
        assert all(any(words in item.title for item in items) for words in main.charts)
        headings = [heading for item in items for heading in getattr(item, "columns", ())]
        assert all(any(each.startswith(words) for each in headings) for words in main.spare_columns)


@pytest.mark.parametrize("stage", ["Writing figure or table 2", "Writing page 2", "Writing the HTML"])
def test_cancel_at_any_stage_leaves_nothing(qapp, project, tmp_path, stage):
    def progress(fraction, message):
        if message.startswith(stage):
            raise Cancelled

    options = replace(SMALL, sections=frozenset({"breakwater"}))
    with pytest.raises(Cancelled):
        write_export(replace(project, sites=project.sites[:1]), tmp_path / "out", options, progress)
    assert list(tmp_path.iterdir()) == []


def export_from_menu(user, item, folder, section):
    user.menu(item)
    dialog = next(each for each in user.window.findChildren(ExportDialog) if each.isVisible())
    user.will_pick(folder)
    user.click(dialog.browse)
    for key, check in dialog.sections.items():
        check.show_value(key == section)
    user.choose(dialog.pixels, 1200)
    user.click(dialog.export)
    return dialog


def test_the_menu_exports_the_chosen_sections_and_asks_before_replacing(user, project, tmp_path):
    user.open(project.sites[0])
    export_from_menu(user, "Export report", tmp_path, "monthly")
    html = (tmp_path / "report.html").read_text("utf-8")
    assert "Hs by month" in html
    assert "References" not in html
    user.will_answer("Cancel")
    export_from_menu(user, "Export all", tmp_path, "breakwater").reject()
    assert "Replace" in user.questions[0]
    assert not (tmp_path / "figures").exists()
    user.will_answer("Replace")
    export_from_menu(user, "Export all", tmp_path, "breakwater")
    assert QImage(str(tmp_path / "figures" / "=1+1 - Where the energy goes.png")).width() == 1200
    assert not (tmp_path / "report.pdf").exists()

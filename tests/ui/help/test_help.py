import re

import pytest
from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import QImage
from PySide6.QtWidgets import QWidget

import resources
from engine.files import user_folder
from engine.version import VERSION
from ui.help import show_about, show_log, show_manual
from ui.help.pages import anchor, manual_folder, read_pages


@pytest.fixture
def parent(qtbot):
    widget = QWidget()
    qtbot.addWidget(widget)
    return widget


@pytest.fixture
def manual(parent, tmp_path, monkeypatch):
    folder = tmp_path / "Nazaré #1" / "manual"
    folder.mkdir(parents=True)
    picture = QImage(3000, 1500, QImage.Format.Format_RGB32)
    picture.fill("red")
    picture.save(str(folder / "wide.png"))
    filler = "Calm.\n\n" * 100
    (folder / "getting-started.md").write_text("# Start\n\n![A window](wide.png)\n\nA swell.")
    (folder / "appendix.md").write_text(f"# Appendix\n\n{filler}## Hs, in `m`\n\nMore swell.\n\n{filler}")
    (folder / "owc.md").write_text("# Chamber\n\nAir.")
    monkeypatch.setattr(resources, "FOLDER", folder.parent)
    return show_manual(parent)


def test_the_manual_opens_on_its_first_page_with_the_picture_fitted(manual):
    assert [manual.contents.item(row).text() for row in range(3)] == ["Start", "Chamber", "Appendix"]
    shown = manual.view.viewport().grab().toImage()
    assert shown.pixelColor(shown.width() // 2, 150).name() == "#ff0000"
    assert manual.view.horizontalScrollBar().maximum() == 0


def test_a_link_leads_to_its_page_and_heading(manual, parent):
    manual.view.anchorClicked.emit(QUrl("appendix.md#hs-in-m"))
    assert manual.view.textCursor().block().text() == "Hs, in m"
    assert 0 <= manual.view.cursorRect().top() < 60
    assert show_manual(parent, "owc") is manual
    assert manual.view.toPlainText().startswith("Chamber")


def test_search_goes_through_the_pages_that_match(manual, qtbot):
    qtbot.keyClicks(manual.search, "SWELL")
    assert [manual.contents.isRowHidden(row) for row in range(3)] == [False, True, False]
    for sentence in ("A swell.", "More swell.", "A swell."):
        assert manual.view.textCursor().block().text() == sentence
        qtbot.keyClick(manual.search, Qt.Key.Key_Return)
    qtbot.keyClicks(manual.search, "s")
    assert manual.nothing_found.isVisible()


def test_every_link_in_the_real_manual_leads_somewhere():
    folder = manual_folder()
    pages = {page.path.name: page.text for page in read_pages(folder)}
    broken = []
    for name, text in pages.items():
        for target, heading in re.findall(r"\]\((?!https?:)([^)#\s]*)#?([^)\s]*)\)", text):
            headings = re.findall(r"^#+ (.+)", pages.get(target or name, ""), re.MULTILINE)
            if (
                ".." in target
                or not (folder / target).exists()
                or heading not in ["", *map(anchor, headings)]
            ):
                broken.append((name, target, heading))
    assert "install.md" in pages and broken == []


def test_about_shows_the_version_and_each_licence(parent):
    about = show_about(parent)
    assert f"WaveYield {VERSION}" in about.summary.text()
    assert "GNU LESSER GENERAL PUBLIC LICENSE" in about.view.toPlainText()
    texts = {}
    for row in range(about.names.count()):
        about.names.setCurrentRow(row)
        texts[about.names.currentItem().text().split()[0]] = about.view.toPlainText()
    assert all(texts.values()) and "pytest" not in texts
    assert "NumPy Developers" in texts["numpy"] and "The HDF Group" in texts["h5py"]
    assert "MarkupSafe" in texts  # needed only by Jinja2


def test_the_log_shows_its_latest_lines_as_plain_text(parent):
    assert show_log(parent).view.toPlainText() == "Nothing has been logged."
    path = user_folder() / "waveyield.log"
    path.write_bytes(b"old\n" * 50_000 + "<b>Nazaré</b>".encode() + b"\xff")
    window = show_log(parent)
    assert str(path) in window.place.text()
    assert window.view.toPlainText().startswith("(Earlier lines")
    assert window.view.toPlainText().endswith("old\n<b>Nazaré</b>\ufffd")

import pytest

from engine.report.table import Table
from ui.reporting.pdf_table import table_slabs
from ui.reporting.slabs import HEIGHT, WIDTH, Slab, Style, paginate


class Recorder:
    """Stands for a painter, and keeps each text with its left and right ends."""

    def __init__(self):
        self.texts = []

    def drawText(self, point, text):
        self.texts.append((text, point.x(), point.x() + Style(self._size, bold=self._bold).width(text)))

    def setFont(self, font):
        self._size, self._bold = font.pixelSize(), font.bold()

    def setPen(self, *_): ...

    fillRect = setPen


def written(slab):
    recorder = Recorder()
    for mark in slab.marks:
        mark(recorder)
    return recorder.texts


def table(rows, columns=3):
    cells = [[f"row {row}", *(1000.0 * row + each for each in range(columns))] for row in range(rows)]
    return Table("Title", ["Name", *(f"Column-{each} (kW/m)" for each in range(columns))], cells)


pytestmark = pytest.mark.usefixtures("qapp")


def test_a_table_that_fits_a_page_moves_to_the_next_one_whole():
    pages = paginate([Slab(HEIGHT - 200), *table_slabs(table(20))])
    assert [len(page) for page in pages] == [1, 21]


@pytest.mark.parametrize("rows", range(48, 57))
def test_a_longer_table_repeats_its_headings_and_strands_no_rows(rows):
    pages = paginate(list(table_slabs(table(rows + 50))))
    assert sum(len(page) - 1 for page in pages) == rows + 50
    for page in pages[1:]:
        assert "Title, continued" in [text for text, _, _ in written(page[0][1])]
        assert len(page) >= 5
    assert all(top + slab.height <= HEIGHT for page in pages for top, slab in page)


def test_a_wide_table_is_cut_with_every_column_once_and_the_names_repeated():
    texts = [text for slab in table_slabs(table(2, 50)) for text in written(slab)]
    words = " ".join(text for text, _, _ in texts).split()
    assert all(words.count(f"Column-{each}") == 1 for each in range(50))
    assert words.count("Name") == words.count("Title") > 3
    assert all(left >= 0 and right <= WIDTH for _, left, right in texts)


def test_a_word_longer_than_the_line_is_broken_and_a_unit_stays_with_its_number():
    style = Style(12)
    lines = style.wrap("x" * 80, 100)
    assert "".join(lines) == "x" * 80
    assert max(map(style.width, lines)) <= 100
    assert style.wrap("up to 12.5 m", style.width("up to 12.5") + 1) == ["up to", "12.5 m"]

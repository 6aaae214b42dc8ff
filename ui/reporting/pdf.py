"""The report as A4 pages. Text and charts are vectors, so they print sharply and can be searched."""

from collections.abc import Iterator
from pathlib import Path

from PySide6.QtCore import QBuffer, QMarginsF, QPointF, QRectF, QSizeF
from PySide6.QtGui import QPageSize, QPainter, QPdfWriter

from engine.progress import Progress
from engine.report.content import Block, Bullets, Findings, Heading, Paragraph, Pictures, Report
from ui.reporting.pdf_table import table_slabs
from ui.reporting.slabs import (
    HEIGHT,
    PAGE_HEIGHT,
    PAGE_WIDTH,
    WIDTH,
    Mark,
    Slab,
    Style,
    fill,
    kept,
    paginate,
    text_slabs,
)
from widgets.charts.chart import Chart
from widgets.charts.render import paint_chart

_TOP = 68.0
_GUTTER = 12.0
_LAST_BULLETS = 4  # of a list stay on one page
_TALLEST_CHART = 0.8 * HEIGHT


def write_pdf(path: Path, report: Report, progress: Progress) -> None:
    pages = _lay_out(report, progress)
    # Through memory, because QPdfWriter says nothing when the disk fills.
    buffer = QBuffer()
    buffer.open(QBuffer.OpenModeFlag.WriteOnly)
    writer = QPdfWriter(buffer)
    writer.setPageSize(QPageSize(QPageSize.PageSizeId.A4))
    writer.setPageMargins(QMarginsF())
    writer.setTitle(report.title)
    writer.setCreator(report.maker)
    with QPainter(writer) as painter:
        painter.setRenderHint(QPainter.RenderHint.LosslessImageRendering)
        painter.scale(writer.width() / PAGE_WIDTH, writer.width() / PAGE_WIDTH)
        for number, page in enumerate(pages, 1):
            if number > 1:
                writer.newPage()
            for top, slab in (*page, (PAGE_HEIGHT - _TOP - 62, _footer(report, number, len(pages)))):
                progress(0.2 + 0.8 * (number - 1) / len(pages), f"Writing page {number} of {len(pages)}")
                painter.save()
                painter.translate((PAGE_WIDTH - WIDTH) / 2, _TOP + top)
                for mark in slab.marks:
                    mark(painter)
                painter.restore()
    path.write_bytes(buffer.data().data())


def _lay_out(report: Report, progress: Progress) -> list[list[tuple[float, Slab]]]:
    slabs = text_slabs(report.title, Style(28, "accent", bold=True), 0)
    slabs += text_slabs(report.subtitle, Style(13, "muted"), 2)
    for block in report.answer:
        _append(slabs, block)
    contents = _contents(dict.fromkeys(report.contents, 0))
    slabs += contents
    starts: dict[Slab, Heading] = {}
    front_length = len(slabs)
    for number, block in enumerate(report.body):
        progress(0.2 * number / len(report.body), "Laying out the pages")
        first = len(slabs)
        _append(slabs, block)
        if isinstance(block, Heading) and block.level == 1:
            starts[slabs[first]] = block
    # The body starts on the second page, unless a crowded first page has pushed the contents there.
    if report.body and len(paginate(slabs[:front_length])) == 1:
        slabs[front_length].room = HEIGHT
    pages = paginate(slabs)
    page_of = {starts[slab]: n for n, page in enumerate(pages, 1) for _, slab in page if slab in starts}
    for slab, numbered in zip(contents, _contents(page_of), strict=True):
        slab.marks = numbered.marks
    return pages


def _append(slabs: list[Slab], block: Block) -> None:
    new = list(_slabs(block))
    if isinstance(block, Paragraph) and block.footnote:
        kept(slabs[-1:])
    elif isinstance(block, Paragraph) and not block.lead and slabs[-1].keep_with_next:
        kept(new)  # a heading and its opening words are not left alone at the foot of a page
    slabs += new


def _slabs(block: Block) -> Iterator[Slab]:
    if isinstance(block, Heading):
        yield from _heading(block)
    elif isinstance(block, Paragraph):
        if block.lead:
            yield from kept(text_slabs(block.lead, Style(13, bold=True), 10))
        style = Style(11, "muted") if block.footnote else Style(13)
        yield from text_slabs(block.text, style, 0 if block.lead else 6 if block.footnote else 12)
    elif isinstance(block, Bullets):
        for number, item in enumerate(block.items, 1):
            lines = text_slabs(item, Style(13), 5, indent=14)
            lines[0].marks.append(Style(13, "accent").text(["•"], 2, 0))
            yield from kept(lines) if 0 < len(block.items) - number < _LAST_BULLETS else lines
    elif isinstance(block, Findings):
        yield _findings(block)
    elif isinstance(block, Pictures):
        yield _pictures(block)
    else:
        yield from table_slabs(block)


def _heading(heading: Heading) -> list[Slab]:
    if heading.level == 1:
        slabs = text_slabs(heading.text, Style(20, "accent", bold=True), 32)
        slabs.append(Slab(4, [fill(0, 2, WIDTH, 1, "accent")]))
    else:
        slabs = text_slabs(heading.text, Style(16, bold=True), 22)
    slabs[0].room = 0.65 * HEIGHT * heading.new_page
    return kept(slabs)


def _findings(findings: Findings) -> Slab:
    across = len(findings.items)
    width = (WIDTH - _GUTTER * (across - 1)) / across
    styles = (Style(12, "muted"), Style(16, bold=True), Style(14))
    lefts = [place * (width + _GUTTER) for place in range(len(findings.items))]
    texts: list[Mark] = []
    height = 0.0
    for left, finding in zip(lefts, findings.items, strict=True):
        y = 9.0
        for style, text in zip(styles, (finding.question, finding.answer, finding.figure), strict=True):
            lines = style.wrap(text, width - 26)
            texts.append(style.text(lines, left + 16, y))
            y += len(lines) * style.leading
        height = max(height, y + 9)
    cards = [fill(x, 0, *size) for x in lefts for size in ((width, height, "window"), (3, height, "accent"))]
    return Slab(height, [*cards, *texts], _GUTTER)


def _pictures(pictures: Pictures) -> Slab:
    sizes = [picture_size(chart, pictures.across) for chart in pictures.charts]

    def paint(painter: QPainter) -> None:
        for place, (chart, size) in enumerate(zip(pictures.charts, sizes, strict=True)):
            paint_chart(painter, QRectF(QPointF(place * size.width(), 0), size), chart)

    return Slab(max(size.height() for size in sizes), [paint], 10)


def picture_size(chart: Chart, across: int) -> QSizeF:
    """A narrow chart keeps the size of its text, so it needs more height for its width."""
    height = WIDTH * chart.print_height() if across == 1 else 0.85 * WIDTH / across
    return QSizeF(WIDTH / across, min(height, _TALLEST_CHART))


def _contents(pages: dict[Heading, int]) -> list[Slab]:
    """In two columns."""
    style, width = Style(13), WIDTH / 2 - 20
    rows = [Slab(style.leading + 2) for _ in range((len(pages) + 1) // 2)]
    for number, (heading, page) in enumerate(pages.items()):
        column, row = divmod(number, len(rows))
        x, text = column * (WIDTH - width), style.elided(heading.text, width - 36)
        rows[row].marks += [style.text([text], x, 2), style.text([str(page)], x + width, 2, "right")]
    return [*_heading(Heading("Contents", 2)), *kept(rows[:-1]), *rows[-1:]] if rows else []


def _footer(report: Report, number: int, count: int) -> Slab:
    style = Style(11, "muted")
    title = style.elided(report.title, 0.6 * WIDTH)
    marks = [
        fill(0, 0, WIDTH, 0.7, "grid"),
        style.text([f"{title} · {report.maker}"], 0, 5),
        style.text([f"Page {number} of {count}"], WIDTH, 5, "right"),
    ]
    return Slab(0, marks)

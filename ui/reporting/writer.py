"""Writing an export. It needs a QApplication for its fonts, but no window, and runs on any thread."""

import datetime
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from pathlib import Path

from PySide6.QtCore import QRectF
from PySide6.QtGui import QImage, QPainter

from engine.compare.study import Study, compare_sites
from engine.progress import Progress, part, silent
from engine.project.project import Project
from engine.report.answer import answer_blocks
from engine.report.content import Pictures, Report
from engine.report.csv_file import write_rows, write_table
from engine.report.folder import HTML, PDF, Staging, exporting
from engine.report.html_file import write_html
from engine.report.table import Table
from engine.resource.months import MONTH_NAMES
from engine.version import VERSION
from ui.reporting.chapter import Chapter
from ui.reporting.chapters import chapters
from ui.reporting.options import ExportOptions
from ui.reporting.pdf import picture_size, write_pdf
from widgets.charts.chart import Chart, Row
from widgets.charts.render import chart_image, paint_chart, png_bytes

_HTML_MAGNIFICATION = 2
_ROWS_A_TICK = 5000


def write_export(project: Project, folder: Path, options: ExportOptions, progress: Progress = silent) -> int:
    """Returns how many files it wrote. If it fails or is cancelled, the folder stays as it was."""
    with exporting(folder, options.overwrite, options.separator) as staging:
        study = compare_sites(project, part(progress, 0.0, 0.05))
        gathered = list(chapters(study, options, part(progress, 0.05, 0.25)))
        _write_files(staging, gathered, options, part(progress, 0.25, 0.8 if options.documents else 1.0))
        if options.documents:
            report = _report(study, gathered, options)
            write_pdf(staging.document(PDF), report, part(progress, 0.8, 0.9))
            _write_html(staging.document(HTML), report, part(progress, 0.9, 1.0))
        progress(1.0, "Finishing")
    return len(staging.entries) + 1


def _write_files(
    staging: Staging, gathered: list[Chapter], options: ExportOptions, progress: Progress
) -> None:
    items = [(chapter.site, item) for chapter in gathered for item in chapter.files]
    for number, (site, item) in enumerate(items):
        tick = partial(progress, number / len(items), f"Writing figure or table {number + 1} of {len(items)}")
        tick()
        numbers = staging.path_for(site, item.title, ".csv")
        if isinstance(item, Table):
            write_table(numbers, item, options.separator)
        else:
            write_rows(numbers, _ticking(item.rows(), tick), options.separator)
            staging.path_for(site, item.title, ".png").write_bytes(
                png_bytes(chart_image(item, options.pixels))
            )


def _ticking(rows: Sequence[Row], tick: Callable[[], None]) -> Iterator[Row]:
    """A time series has a row for each record, which is long enough to want cancelling."""
    for start in range(0, len(rows), _ROWS_A_TICK):
        tick()
        yield from rows[start : start + _ROWS_A_TICK]


def _report(study: Study, gathered: list[Chapter], options: ExportOptions) -> Report:
    counts = {"site": len(study.candidates), "device": len(study.project.devices)}
    scope = " and ".join(f"{count} {noun}{'s' * (count > 1)}" for noun, count in counts.items() if count)
    today = datetime.date.today()
    return Report(
        options.title,
        " · ".join(filter(None, (scope, f"{today.day} {MONTH_NAMES[today.month - 1]} {today.year}"))),
        f"WaveYield {VERSION}",
        list(answer_blocks(study)),
        [block for chapter in gathered for block in chapter.printed],
    )


def _write_html(path: Path, report: Report, progress: Progress) -> None:
    charts = [chart for block in report.body if isinstance(block, Pictures) for chart in block.charts]

    def png_of(chart: Chart, across: int) -> bytes:
        progress(charts.index(chart) / len(charts), "Writing the HTML report")
        size = picture_size(chart, across)
        image = QImage((size * _HTML_MAGNIFICATION).toSize(), QImage.Format.Format_RGB32)
        image.fill("white")
        with QPainter(image) as painter:
            painter.scale(_HTML_MAGNIFICATION, _HTML_MAGNIFICATION)
            paint_chart(painter, QRectF(0, 0, size.width(), size.height()), chart)
        return png_bytes(image)

    write_html(path, report, png_of)

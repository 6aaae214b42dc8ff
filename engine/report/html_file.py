"""The report as one HTML file that needs nothing beside it."""

import base64
from collections.abc import Callable
from importlib.resources import files
from pathlib import Path
from typing import Any

from engine.report.content import Report
from engine.report.table import figure


def write_html(path: Path, report: Report, png_of: Callable[[Any, int], bytes]) -> None:
    """`png_of` paints a chart, given how many stand side by side."""
    import jinja2

    environment = jinja2.Environment(
        autoescape=True, undefined=jinja2.StrictUndefined, trim_blocks=True, lstrip_blocks=True
    )
    template = environment.from_string((files("resources") / "report" / "report.html").read_text("utf-8"))
    pieces = template.generate(
        report=report,
        contents=report.contents,
        kind=lambda block: type(block).__name__,
        figure=figure,
        encoded=lambda chart, across: base64.b64encode(png_of(chart, across)).decode(),
    )
    with path.open("w", encoding="utf-8") as stream:
        for piece in pieces:
            stream.write(piece)

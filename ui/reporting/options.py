"""What the user chooses about an export."""

from dataclasses import dataclass

from widgets.charts.render import PRINT_PIXELS

# In the report's order. The first page, with the answer, is always there.
SECTIONS = {
    "sources": "Data sources and coverage",
    "settings": "Settings",
    "assumptions": "Assumptions",
    "compare": "Comparison of sites and devices",
    "diagrams": "Diagrams",
    "breakwater": "Breakwater",
    "monthly": "Monthly tables",
    "rankings": "Device rankings",
    "owc": "Oscillating water columns",
    "nearshore": "Nearshore",
    "region": "Regional screening",
    "methods": "Methods and references",
}
DEFAULT_TITLE = "Wave energy assessment"


@dataclass(frozen=True)
class ExportOptions:
    documents: bool = True  # the PDF and the HTML, beside the figures and tables
    title: str = DEFAULT_TITLE
    sections: frozenset[str] = frozenset(SECTIONS)
    every_chart: bool = False  # in the documents; the folder always has them all
    pixels: int = PRINT_PIXELS  # the width of a PNG
    separator: str = ","
    overwrite: bool = False

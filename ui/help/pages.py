"""The manual's pages: docs/ in a checkout, and its copy in resources/manual once installed."""

import re
from pathlib import Path
from typing import NamedTuple

import resources

# In the order of the work. A page that is not named here comes after them.
_READING_ORDER = (
    *("getting-started", "formats", "data", "devices", "owc", "compare-and-report", "nearshore"),
    *("screening", "methods", "commands", "python", "project-file", "install", "validation"),
)


class Page(NamedTuple):
    path: Path
    title: str
    text: str


def manual_folder() -> Path:
    installed = resources.FOLDER / "manual"
    return installed if installed.is_dir() else resources.FOLDER.parent / "docs"


def read_pages(folder: Path) -> list[Page]:
    rank = {stem: place for place, stem in enumerate(_READING_ORDER)}
    pages = []
    for path in sorted(folder.glob("*.md"), key=lambda path: (rank.get(path.stem, len(rank)), path.stem)):
        text = path.read_text(encoding="utf-8")
        heading = re.search(r"^# (.+)", text, re.MULTILINE)
        pages.append(Page(path, heading[1].replace("`", "") if heading else path.stem, text))
    return pages


def anchor(heading: str) -> str:
    """What follows the # in a link to this heading, by GitHub's rule."""
    return re.sub(r"[^\w -]", "", heading.strip().lower()).replace(" ", "-")

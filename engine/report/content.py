"""What a report is made of, whichever file it is written to. All text is plain text."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from engine.compare.verdict import Finding
from engine.report.table import Table


@dataclass(frozen=True, eq=False)
class Heading:
    text: str
    level: int = 1  # the first level is listed in the contents
    new_page: bool = False  # unless that would leave a page nearly empty


@dataclass(frozen=True)
class Paragraph:
    text: str
    lead: str = ""  # a few words in bold, above it
    footnote: bool = False  # small, and kept with what it follows


@dataclass(frozen=True)
class Bullets:
    items: Sequence[str]


@dataclass(frozen=True)
class Findings:
    """Side by side."""

    items: Sequence[Finding]


@dataclass(frozen=True)
class Pictures:
    """Charts side by side. The engine passes them on without looking inside."""

    charts: Sequence[Any]
    across: int = 1  # how many would fill the line


Block = Heading | Paragraph | Bullets | Findings | Pictures | Table


@dataclass(frozen=True)
class Report:
    title: str
    subtitle: str
    maker: str  # the program and its version
    answer: Sequence[Block]  # the first page
    body: Sequence[Block]

    @property
    def contents(self) -> list[Heading]:
        return [block for block in self.body if isinstance(block, Heading) and block.level == 1]

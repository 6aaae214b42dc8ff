"""A part of an export: what the documents print of it, and what goes into the folder."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, field, replace

from engine.report.content import Block, Heading, Paragraph, Pictures
from engine.report.table import Table
from ui.tabs.figures import Item
from widgets.charts.chart import Chart
from widgets.charts.rose import RoseChart


@dataclass(frozen=True)
class Main:
    """Which of a tab's items are printed for a user who does not want everything."""

    charts: tuple[str, ...] = ()  # for each, the first chart with these words in its title
    tables: float = math.inf  # the first so many
    paragraphs: float = math.inf
    spare_columns: tuple[str, ...] = ()  # how the headings begin of those that are left to the CSV file


def _without(table: Table, headings: tuple[str, ...]) -> Table:
    kept = [number for number, heading in enumerate(table.columns) if not heading.startswith(headings)]
    return replace(
        table,
        columns=[table.columns[number] for number in kept],
        rows=[[row[number] for number in kept] for row in table.rows],
        marked=frozenset((row, kept.index(column)) for row, column in table.marked if column in kept),
    )


@dataclass
class Chapter:
    heading: Heading
    site: str = ""  # its files' names begin with this
    every_chart: bool = False
    blocks: list[Block] = field(default_factory=list)
    files: list[Chart | Table] = field(default_factory=list)

    @property
    def printed(self) -> list[Block]:
        return [self.heading, *self.blocks] if self.blocks else self.blocks

    def add(self, *items: Item | Block) -> None:
        """Print each, and file the charts and tables."""
        for item in items:
            if isinstance(item, RoseChart):
                self.add_small(item)
            elif isinstance(item, Chart):
                self.files.append(item)
                self.blocks.append(Pictures((item,)))
            elif isinstance(item, Table):
                self.files += [item] if item.rows else []
                self.blocks += [item] if item.rows else []
            elif item:
                self.blocks.append(Paragraph(item) if isinstance(item, str) else item)

    def add_spare(self, *items: Chart | Table) -> None:
        """File each. They are printed only for a user who wants everything."""
        if self.every_chart:
            self.add(*items)
        else:
            self.files += items

    def add_from_tab(self, items: Iterable[Item], main: Main) -> None:
        charts, tables, paragraphs = list(main.charts), main.tables, main.paragraphs
        for item in items:
            if self.every_chart:
                self.add(item)
            elif isinstance(item, str):
                paragraphs -= 1
                self.add(item if paragraphs >= 0 else "")
            elif isinstance(item, Table):
                tables -= 1
                self.files.append(item)
                self.blocks += [_without(item, main.spare_columns)] if tables >= 0 and item.rows else []
            elif words := next((each for each in charts if each in item.title), None):
                charts.remove(words)
                self.add(item)
            else:
                self.files.append(item)

    def add_small(self, chart: Chart) -> None:
        """Two such charts in a row share a line."""
        self.files.append(chart)
        last = self.blocks[-1] if self.blocks else None
        if isinstance(last, Pictures) and len(last.charts) < last.across:
            self.blocks[-1] = Pictures((*last.charts, chart), 2)
        else:
            self.blocks.append(Pictures((chart,), 2))

"""A part of an export: what the documents print of it, and what goes into the folder."""

from collections.abc import Iterable
from dataclasses import dataclass, field

from engine.report.content import Block, Heading, Paragraph, Pictures
from engine.report.table import Table
from ui.tabs.figures import Item
from widgets.charts.chart import Chart
from widgets.charts.rose import RoseChart


@dataclass
class Chapter:
    heading: Heading | None
    site: str = ""  # its files' names begin with this
    every_chart: bool = False
    blocks: list[Block] = field(default_factory=list)
    files: list[Chart | Table] = field(default_factory=list)

    @property
    def printed(self) -> list[Block]:
        return [self.heading, *self.blocks] if self.heading and self.blocks else self.blocks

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

    def add_from_tab(self, items: Iterable[Item], charts: Iterable[str], tables: int) -> None:
        """Print the text, so many tables, and for each of `charts` the first chart with that in its title."""
        wanted = list(charts)
        for item in items:
            if isinstance(item, str):
                self.add(item)
            elif isinstance(item, Table):
                tables -= 1
                self.add(item) if tables >= 0 else self.add_spare(item)
            elif words := next((each for each in wanted if each in item.title), None):
                wanted.remove(words)
                self.add(item)
            else:
                self.add_spare(item)

    def add_small(self, chart: Chart) -> None:
        """Two such charts in a row share a line."""
        self.files.append(chart)
        last = self.blocks[-1] if self.blocks else None
        if isinstance(last, Pictures) and len(last.charts) < last.across:
            self.blocks[-1] = Pictures((*last.charts, chart), 2)
        else:
            self.blocks.append(Pictures((chart,), 2))

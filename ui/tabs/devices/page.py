"""The ranking, with the selected device beside it."""

from dataclasses import replace

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QHBoxLayout, QMenu, QPushButton, QSplitter, QTabWidget, QVBoxLayout, QWidget

from engine.devices.device import Device
from engine.devices.ranking import MEASURES
from engine.resource.months import SPANS
from ui.chart_panel import ChartPanel
from ui.document import Document
from ui.page import Empty, Page, Work
from ui.table_panel import TablePanel
from ui.tabs.devices.chart_pages import CapturedPage, DurationPage, MonthsPage, ScalePage
from ui.tabs.devices.figures import key_figures, short_notes
from ui.tabs.devices.matrix_page import MatrixPage
from ui.tabs.devices.menus import AddMenu, DeviceMenu
from ui.tabs.devices.properties_page import PropertiesPage
from ui.tabs.devices.standings import Standings, standings
from ui.tabs.owc.chamber_page import ChamberPage
from ui.tabs.owc.dampings_page import DampingsPage
from widgets.charts.bars import BarChart
from widgets.form import Form
from widgets.text import Label, plain_tip

_DETAILS = {
    "Matrix": MatrixPage,
    "Properties": PropertiesPage,
    "Captured": CapturedPage,
    "Months": MonthsPage,
    "Duration": DurationPage,
    "Scale": ScalePage,
}
_WIDTHS, _LEAST_WIDTHS = [460, 640], (280, 500)
_MOST_BARS = 12


class DevicesPage(Page):
    needs_site = False

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._standings: Standings | None = None
        self._bar_rows: list[int] = []
        self._awaited: tuple[str, int] | None = None  # a page to show, and how many devices there were before
        self.add_menu = AddMenu(document, self, self._show_when_added)
        self.device_menu = DeviceMenu(document, self)
        controls = self._make_controls()
        self._splitter = QSplitter()
        self._ranking_pane, self._detail_pane = self._make_ranking(), self._make_details()
        self._splitter.addWidget(self._ranking_pane)
        self._splitter.addWidget(self._detail_pane)
        self._splitter.setChildrenCollapsible(False)
        # Left to itself, the detail pane keeps room for an OWC's wide pages even beside the ranking.
        for pane, width in zip((self._ranking_pane, self._detail_pane), _LEAST_WIDTHS, strict=True):
            pane.setMinimumWidth(width)
        self._splitter.setSizes(_WIDTHS)
        self.arrange(self._splitter, top=controls)

    def _make_controls(self) -> Form:
        form = Form(across=True)
        _menu_button(form.add(QPushButton("Add device")), self.add_menu)
        measures = {key: measure.label for key, measure in MEASURES.items()}
        self.by = form.choice("Rank by", measures, self.refresh)
        for number, measure in enumerate(MEASURES.values()):
            self.by.setItemData(number, plain_tip(measure.meaning), Qt.ItemDataRole.ToolTipRole)
        self.span = form.choice("for", {span: span.name for span in SPANS}, self.refresh)
        self.all_columns = form.check("All columns", lambda _: self._share_room())
        rare = form.fold("More")
        self.bilinear = rare.check(
            "Bilinear look-up",
            lambda on: self._set("Set look-up", lookup="bilinear" if on else "cell"),
            "Interpolate between the centres of cells. Otherwise a sea state takes the cell that holds it.",
        )
        self.hold_edge = rare.check(
            "Hold the edge",
            lambda on: self._set("Set what lies beyond a matrix", hold_edge=on),
            "A sea state beyond a matrix takes the nearest edge cell, as in SAM. Otherwise it gives nothing.",
        )
        return form

    def _make_ranking(self) -> QWidget:
        self.table, self.chart = TablePanel(self.document, sortable=True), ChartPanel(self.document)
        self.greyed = Label(colour="muted")
        self.table.compact = self.table.whole_columns = True
        self.table.row_chosen.connect(self._choose)
        self.chart.clicked.connect(self._choose_bar)
        for action, key in ((self.device_menu.rename, "F2"), (self.device_menu.delete, "Del")):
            action.setShortcut(QKeySequence(key))
            action.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        self.table.addActions(self.device_menu.actions())
        pane = QWidget()
        column = QVBoxLayout(pane)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(3)
        column.addWidget(self.table, 1)
        column.addWidget(self.greyed)
        column.addWidget(self.chart, 1)
        return pane

    def _make_details(self) -> QWidget:
        self.name, self.notes = Label(bold=True), Label(colour="warning")
        self.details = QTabWidget()
        self.details.setDocumentMode(True)
        self.pages: dict[str, Page] = {
            title: page(self.document, self.span) for title, page in _DETAILS.items()
        }
        self.pages |= {"Dampings": DampingsPage(self.document), "Chamber": ChamberPage(self.document)}
        for title, page in self.pages.items():
            self.details.addTab(page, title)
        self.details.currentChanged.connect(self._share_room)
        texts, head = QVBoxLayout(), QHBoxLayout()
        texts.setSpacing(0)
        texts.addWidget(self.name)
        texts.addWidget(self.notes)
        head.addLayout(texts, 1)
        head.addWidget(
            _menu_button(QPushButton("This device"), self.device_menu), 0, Qt.AlignmentFlag.AlignTop
        )
        pane = QWidget()
        column = QVBoxLayout(pane)
        column.setContentsMargins(4, 0, 0, 0)
        column.setSpacing(2)
        column.addLayout(head)
        column.addWidget(self.details, 1)
        return pane

    def _share_room(self) -> None:
        """All the ranking's columns need the whole width, and so do an OWC's own pages."""
        wide = self.all_columns.value
        self.table.whole_columns = not wide
        self._ranking_pane.setVisible(
            wide or self.details.currentWidget() not in (self.pages["Dampings"], self.pages["Chamber"])
        )
        self._detail_pane.setVisible(not wide)

    def show_detail(self, title: str) -> QWidget:
        """Bring one of the selected device's pages to the front, if it has that page."""
        number = self.details.indexOf(self.pages[title])
        if self.all_columns.value:
            self.all_columns.click()
        if self.details.isTabVisible(number):
            self.details.setCurrentIndex(number)
        page = self.details.currentWidget()
        if isinstance(page, MatrixPage):
            page.take_focus()
        return page

    def _show_when_added(self, title: str) -> None:
        self._awaited = title, len(self.document.project.devices)

    def _set(self, text: str, **change: object) -> None:
        self.document.edit(text, self.document.project.with_settings(**change))

    def _choose(self, row: int) -> None:
        if self._standings is not None:
            self.document.select(device=self._standings.ids[row])

    def _choose_bar(self, x: float, y: float) -> None:
        if isinstance(chart := self.chart.chart, BarChart) and (row := chart.category_at(x, y)) is not None:
            self._choose(self._bar_rows[row])

    def sync(self) -> None:
        settings, device = self.document.project.settings, self.document.device
        self.bilinear.show_value(settings.lookup == "bilinear")
        self.hold_edge.show_value(settings.hold_edge)
        offered = {
            "Dampings": device is not None and (device.pneumatic or len(device.matrices) > 1),
            "Chamber": device is not None and device.chamber is not None,
        }
        for title, shown in offered.items():
            if not shown and self.details.currentWidget() is self.pages[title]:
                self.details.setCurrentIndex(0)
            self.details.setTabVisible(self.details.indexOf(self.pages[title]), shown)
        if (
            self._awaited
            and self._awaited[1] < len(devices := self.document.project.devices)
            and device is devices[-1]
        ):
            title, self._awaited = self._awaited[0], None
            self.show_detail(title)

    def work(self) -> Work | Empty:
        project, site, by, span = self.document.project, self.document.site, self.by.value, self.span.value
        if not project.devices:
            return Empty("This project has no devices.", "Add the bundled devices", self.add_menu.add_bundled)
        return lambda progress: standings(project, site, by, span, progress)

    def present(self, result: Standings) -> None:
        self._standings, device = result, self.document.device
        assert device is not None
        row = result.ids.index(device.id)
        self.table.show_table(result.table)
        self.table.choose_row(row)
        if isinstance(result.chart, str):
            self.chart.show_message(result.chart)
        else:
            self._show_bars(result.chart, row)
        self.greyed.setText(result.greyed)
        self.greyed.setVisible(bool(result.greyed))
        self._show_heading(device, result)
        if result.yields and not self.document.device_is_chosen:
            self._choose(0)

    def _show_bars(self, chart: BarChart, selected: int) -> None:
        """Only as many as can be named: the best, and the selected one. The table has them all."""
        count = len(chart.categories)
        self._bar_rows = [*range(min(count, _MOST_BARS) - 1), max(selected, min(count, _MOST_BARS) - 1)]
        title = f"{chart.title}: {_MOST_BARS} of {count}" if count > _MOST_BARS else chart.title
        self.chart.show_chart(replace(chart, title=title, selected=selected).only(self._bar_rows))

    def _show_heading(self, device: Device, ranked: Standings) -> None:
        result = ranked.yields.get(device.id)
        self.name.setText(device.label + (f": {key_figures(result, self.span.value)}" if result else ""))
        notes = result.notes if result else ()
        unsuited = [result.unsuited] if result and result.unsuited else []
        shorts = [*unsuited, *(short_notes(result, self.span.value) if result else ())]
        self.notes.setText(f"⚠ {' · '.join(shorts)}" if shorts else "")
        self.notes.setToolTip(plain_tip("\n".join(note.text for note in notes)))


def _menu_button(button: QPushButton, menu: QMenu) -> QPushButton:
    button.setMenu(menu)
    return button

"""The selected device's charts."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from PySide6.QtWidgets import QVBoxLayout, QWidget

from engine.devices.detail import scale_curve
from engine.devices.device import Device
from engine.progress import Progress
from engine.project.project import Settings
from engine.project.site import Site
from engine.resource.climate import site_climate
from engine.resource.months import Span
from ui.chart_panel import ChartPanel
from ui.document import Document
from ui.page import Empty
from ui.tabs.devices import figures
from ui.tabs.devices.device_page import DevicePage, edit_device
from widgets.charts.chart import Chart
from widgets.fields import ChoiceField
from widgets.form import Form
from widgets.text import Label

Shown = tuple[Sequence[Chart | str], str]  # a chart, or why there is none, for each panel; and a paragraph


class _ChartsPage(DevicePage):
    panel_count = 1

    def __init__(self, document: Document, span: ChoiceField) -> None:
        super().__init__(document, span)
        self.panels, self.text = [ChartPanel(document) for _ in range(self.panel_count)], Label()
        results = QWidget()
        column = QVBoxLayout(results)
        column.setContentsMargins(0, 0, 0, 0)
        for panel in self.panels:
            column.addWidget(panel, 1)
        column.addWidget(self.text)
        self.arrange(results, top=self.make_controls())

    def make_controls(self) -> QWidget | None:
        return None

    def present(self, result: Shown) -> None:
        for panel, chart in zip(self.panels, result[0], strict=True):
            panel.show_message(chart) if isinstance(chart, str) else panel.show_chart(chart)
        self.text.setText(result[1])
        self.text.setVisible(bool(result[1]))


class CapturedPage(_ChartsPage):
    @staticmethod
    def compute(site: Site, device: Device, settings: Settings, span: Span, progress: Progress) -> Shown:
        chart = figures.captured_chart(site, device, settings, span)
        return [chart], figures.missed_summary(site, device, settings, span)


class MonthsPage(_ChartsPage):
    panel_count = 2

    @staticmethod
    def compute(
        site: Site, device: Device, settings: Settings, span: Span, progress: Progress
    ) -> Shown | Empty:
        charts = figures.monthly_charts(site, device, settings)
        return (charts, "") if charts else Empty("A scatter table has no dates, so it has no months.")


class DurationPage(_ChartsPage):
    @staticmethod
    def compute(site: Site, device: Device, settings: Settings, span: Span, progress: Progress) -> Shown:
        return [figures.duration_chart(site, device, settings, span)], ""


class ScalePage(_ChartsPage):
    panel_count = 2

    def make_controls(self) -> QWidget:
        form = Form(across=True)
        self.scale = form.number("Froude scale λ", "", 0.01, 100, self._set_scale, step=0.05)
        form.add(Label("Hs and lengths × λ, periods × √λ, power × λ^3.5", "muted", wrap=False))
        return form

    def _set_scale(self, scale: float) -> None:
        edit_device(self.document, "Scale the device", replace(self.device, scale=scale))

    def show_device(self, device: Device) -> None:
        self.scale.show_value(device.scale)

    @staticmethod
    def compute(site: Site, device: Device, settings: Settings, span: Span, progress: Progress) -> Shown:
        site_climate(site, settings).within(span)
        factor, energy = figures.scale_charts(
            site, device, scale_curve(site, device, settings, progress), span
        )
        series = factor.series[0]
        if np.isnan(series.y).all():
            return ["A capacity factor needs a rating. Enter one under Properties.", energy], ""
        best = int(np.nanargmax(series.y))
        return [factor, energy], (
            f"The capacity factor is highest, {series.y[best]:.1f} %, near scale {series.x[best]:.2g}."
        )

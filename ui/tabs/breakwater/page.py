"""Turn the wall and set the threshold. The figures follow a drag."""

import math
from dataclasses import replace
from typing import Any

from PySide6.QtWidgets import QBoxLayout, QHBoxLayout, QWidget

from ui.chart_panel import ChartPanel
from ui.document import Document
from ui.page import Page, Work
from ui.tabs.breakwater.figures import BreakwaterFigures, breakwater_figures
from widgets.charts.rose import bearing_of
from widgets.form import Form, enable_row, show_row, stacked
from widgets.text import unbroken

_HOW_TO_TURN = "Type it, or drag the dial. 270° has the sea to the west."
_NO_DIRECTIONS = "This site has no wave directions, so a wall cannot be turned."


class BreakwaterPage(Page):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._figures: BreakwaterFigures | None = None
        self.dial, self.curve, self.distribution = (ChartPanel(document, draggable=True) for _ in range(3))
        self.steps = ChartPanel(document)
        self.dial.dragged.connect(lambda x, y: self._drag_facing(bearing_of(x, y)))
        self.curve.dragged.connect(lambda x, _: self._drag_facing(min(max(x, 0), 359)))
        self.distribution.dragged.connect(lambda x, _: self._drag_threshold(x))
        charts = QWidget()
        self._columns = QHBoxLayout(charts)
        self._columns.setContentsMargins(0, 0, 0, 0)
        self._halves = (
            stacked((self.dial, 7), (self.steps, 3)),
            stacked((self.curve, 1), (self.distribution, 1)),
        )
        for half in self._halves:
            self._columns.addWidget(half)
        self.arrange(charts, side=self._make_form())

    def _make_form(self) -> Form:
        form = Form()
        form.heading("Wall")
        self.facing = form.number("Facing", "°", 0, 360, self._turn, blank="no wall", wraps=True)
        self.hint = form.note(_HOW_TO_TURN)
        self.to_best = form.button("Turn to best", self._turn_to_best)
        form.heading("Storm threshold")
        kinds = {"factor": "A factor × mean", "value": "A value", "none": "None"}
        self.kind = form.choice("Threshold", kinds, lambda kind: self._edit("Set threshold", threshold=kind))
        self.factor = form.number(
            "Factor",
            "×",
            0.01,
            1000,
            lambda value: self._edit("Set threshold", threshold_factor=value),
            "Times the mean power of the waves that head toward the wall. Anastas uses 4.",
            step=0.5,
        )
        self.value = form.number(
            "Value",
            "kW/m",
            0.001,
            100_000,
            lambda value: self._edit("Set threshold", threshold_value=value),
            step=5,
        )
        self.over = form.choice(
            "Seas over it",
            {"discard": "Give nothing", "cap": "Are capped"},
            lambda fate: self._edit("Set what storms give", over_threshold=fate),
            "The plant shuts down in a storm, or goes on working as if at the threshold.",
        )
        self.summary = form.note(colour="ink")
        self.retained = form.fold("More").check(
            "Average retained seas only",
            lambda on: self._edit("Set averaging", retained_only=on),
            "As Anastas does: the time that gives nothing is left out of the mean, which inflates the year.",
        )
        return form

    def _edit(self, text: str, **change: Any) -> None:
        if site := self.document.site:
            self.document.edit_site(text, tuple(change), breakwater=replace(site.breakwater, **change))

    def _turn(self, facing: float | None) -> None:
        self._edit("Turn breakwater", facing=None if facing is None else facing % 360.0)

    def _turn_to_best(self) -> None:
        def turn() -> None:
            if self._figures is not None and self._figures.best_facing is not None:
                self._turn(float(self._figures.best_facing))

        self.document.paced(turn)  # a threshold typed a moment ago may move the best

    def _drag_facing(self, bearing: float) -> None:
        self.document.paced(lambda: self._turn(float(round(bearing))))

    def _drag_threshold(self, power: float) -> None:
        figures, site = self._figures, self.document.site
        if figures is None or site is None or not figures.mean_onshore > 0:
            return
        reach = figures.distribution.axes()[0].reach()[1]
        power = min(max(power, 0.01 * reach), 0.99 * reach)
        if site.breakwater.threshold == "value":
            change = {"threshold_value": float(f"{power:.3g}")}
        else:
            change = {"threshold_factor": max(round(power / figures.mean_onshore, 1), 0.1)}
        kind = site.breakwater.threshold if math.isfinite(figures.threshold) else "factor"
        self.document.paced(lambda: self._edit("Set threshold", threshold=kind, **change))

    def sync(self) -> None:
        assert self.document.site is not None
        wall = self.document.site.breakwater
        self.facing.show_value(wall.facing)
        self.kind.show_value(wall.threshold)
        self.factor.show_value(wall.threshold_factor)
        self.value.show_value(wall.threshold_value)
        self.over.show_value(wall.over_threshold)
        self.retained.show_value(wall.retained_only)
        show_row(self.factor, wall.threshold == "factor")
        show_row(self.value, wall.threshold == "value")
        show_row(self.over, wall.threshold != "none")

    def work(self) -> Work:
        site, settings = self.document.site, self.document.project.settings
        assert site is not None
        return lambda _: breakwater_figures(site, settings)

    def present(self, result: BreakwaterFigures) -> None:
        self._figures = result
        for panel, chart in ((self.dial, result.dial), (self.curve, result.curve)):
            panel.show_chart(chart) if chart else panel.show_message(_NO_DIRECTIONS)
            panel.setVisible(chart is not None)
        self.distribution.show_chart(result.distribution)
        self.steps.show_chart(result.steps)
        self.summary.setText(unbroken(result.summary))
        directed = result.best_facing is not None
        self.to_best.setText(f"Turn to best ({result.best_facing}°)" if directed else "Turn to best")
        self.hint.setText(_HOW_TO_TURN if directed else _NO_DIRECTIONS)
        self._share_room(directed)
        enable_row(self.to_best, directed)
        enable_row(self.facing, directed or self.facing.value is not None)

    def _share_room(self, directed: bool) -> None:
        """Without directions, the two charts that are left stand one above the other."""
        way = QBoxLayout.Direction
        self._columns.setDirection(way.LeftToRight if directed else way.TopToBottom)
        for half, stretch in zip(self._halves, (1, 1 if directed else 2), strict=True):
            half.updateGeometry()  # while out of view, it still claims room for its hidden chart
            self._columns.setStretchFactor(half, stretch)

    def withdraw(self) -> None:
        self._figures = None
        self.summary.clear()
        self.to_best.setText("Turn to best")
        enable_row(self.to_best, False)

"""Sites scored by weights that the user moves, with the arithmetic in view."""

from functools import partial

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtWidgets import QSlider

from engine.compare.scores import CRITERIA, Scores, score_sites
from engine.compare.study import Study
from engine.compare.tables import SCORES_KEY, score_arithmetic, scores_table
from ui.chart_panel import ChartPanel
from ui.document import Document
from ui.table_panel import TablePanel
from ui.tabs.compare.figures import score_chart
from ui.tabs.compare.study_page import StudyPage, View
from widgets.form import Form
from widgets.text import Label

_WEIGHTS = ("yield_weight", "steadiness_weight", "storm_weight")
_STEPS = 20


class ScoresPage(StudyPage):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._scores: Scores | None = None
        form = Form()
        form.heading("What matters, and how much")
        self.sliders: list[QSlider] = []
        self._meanings: list[Label] = []
        for criterion, weight in zip(CRITERIA, _WEIGHTS, strict=True):
            slider = form.add(QSlider(Qt.Orientation.Horizontal), criterion)
            slider.setRange(0, _STEPS)
            slider.setPageStep(_STEPS // 4)
            slider.valueChanged.connect(partial(self._weigh, weight))
            self.sliders.append(slider)
            self._meanings.append(form.note())
        form.heading("How a score is made")
        form.note(SCORES_KEY)
        self.chart, self.table, self.arithmetic = ChartPanel(document), TablePanel(document), Label()
        self.table.compact = True
        self.table.row_chosen.connect(self._choose)
        self.arrange(self.stacked((self.chart, 1), (self.arithmetic, 0), (self.table, 1)), side=form)

    def _weigh(self, weight: str, steps: int) -> None:
        self.document.paced(lambda: self.edit("Set a weight", **{weight: steps / _STEPS}))

    def _choose(self, row: int) -> None:
        if self._scores is not None:
            self.document.select(self._scores.candidates[row].site.id)

    def sync(self) -> None:
        super().sync()
        for slider, weight in zip(self.sliders, _WEIGHTS, strict=True):
            if not slider.isSliderDown():
                with QSignalBlocker(slider):
                    slider.setValue(round(_STEPS * getattr(self.document.project.comparison, weight)))

    def view(self) -> View:
        return score_sites

    def show_view(self, study: Study, view: Scores) -> None:
        self._scores = view
        for label, weight, measure in zip(self._meanings, view.weights, view.measures, strict=True):
            label.setText(f"{weight:.3g} points. {measure.partition(' (')[0]}.")
        self.table.show_table(scores_table(view))
        if len(view.candidates) < 2:
            self.chart.show_message("Scores set sites against each other, so they need two that can compete.")
            self.arithmetic.clear()
            return
        self.chart.show_chart(score_chart(study, view))
        row = next((n for n, each in enumerate(view.candidates) if each.site is self.document.site), 0)
        self.table.choose_row(row)
        self.arithmetic.setText(score_arithmetic(view, row))

    def withdraw(self) -> None:
        super().withdraw()
        for label in self._meanings:
            label.clear()

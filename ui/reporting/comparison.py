"""The Compare tab's chapter."""

from dataclasses import replace

from engine.compare import tables
from engine.compare.extremes import Extremes
from engine.compare.pairs import PAIR_MEASURES, pair_grid
from engine.compare.scores import score_sites
from engine.compare.study import Study, listed
from engine.progress import Progress
from engine.report.content import Bullets, Heading, Paragraph, Pictures
from engine.resource.months import WINTER, YEAR
from ui.reporting.chapter import Chapter, Main
from ui.tabs.compare.figures import grouped_bars, heat_map, return_level_chart, score_chart

_PRINTED_MAPS = ("energy", "capacity_factor", "cost")
_PRINTED_PAIRS = 10
_SITES_IN_A_MAP = 13  # more leave no room for the numbers on a page


def add_comparison(chapter: Chapter, study: Study, progress: Progress) -> None:
    chapter.add(*(note.text for note in study.notes if note.topic == "year"))
    chapter.add(tables.sites_table(study))
    if len(study.candidates) > 1:
        chapter.add(Paragraph(tables.SITES_KEY, footnote=True))
    _add_scores(chapter, study)
    if study.project.devices:
        _add_pairs(chapter, study, progress)
    _add_survival(chapter, study)


def _add_scores(chapter: Chapter, study: Study) -> None:
    scores = score_sites(study)
    if len(scores.candidates) > 1:
        chapter.add(Heading("Choice of site", 2), tables.scores_table(scores))
        chapter.add(Paragraph(f"{tables.SCORES_KEY} {tables.score_arithmetic(scores, 0)}.", footnote=True))
        chapter.add_spare(score_chart(study, scores))


def _add_pairs(chapter: Chapter, study: Study, progress: Progress) -> None:
    chapter.add(Heading("Choice of device", 2))
    by_energy = pair_grid(study)
    every_pair = tables.pairs_table(by_energy)
    if count := min(len(every_pair.rows) - len(every_pair.muted), _PRINTED_PAIRS):
        rows = [row[:-1] for row in every_pair.rows[:count]]
        title = "The suited pairs with the most energy"
        chapter.blocks.append(replace(every_pair, title=title, columns=every_pair.columns[:-1], rows=rows))
    for span in (YEAR, WINTER):
        grids = [pair_grid(study, measure, span) for measure in PAIR_MEASURES]
        grids = [grid for grid in grids if grid.known_rows]
        for grid in grids:
            progress(0.0, "Comparing the devices")
            if span.is_year and grid.measure in _PRINTED_MAPS and len(study.candidates) > 1:
                chapter.files.append(heat_map(grid))
                starts = range(0, len(study.candidates), _SITES_IN_A_MAP)
                chapter.blocks += [Pictures((heat_map(grid, slice(n, n + _SITES_IN_A_MAP)),)) for n in starts]
            else:
                chapter.add_spare(heat_map(grid))
            chapter.add_spare(replace(grouped_bars(grid), title=f"{grid.title}, as bars"))
        chapter.files += [tables.pairs_table(grid) for grid in grids[:1]]


def _add_survival(chapter: Chapter, study: Study) -> None:
    chapter.add(Heading("Survival", 2))
    fits = [(each.site, each.survival) for each in study.candidates if isinstance(each.survival, Extremes)]
    if fits:
        chapter.add_from_tab([tables.survival_table(study)], Main(spare_columns=("Years", "Storms", "Tail")))
    remarks: dict[str, list[str]] = {}
    for each in study.candidates:
        fit = each.survival
        for text in fit.cautions if isinstance(fit, Extremes) else (f"No return levels. {fit}",):
            remarks.setdefault(text, []).append(each.site.label)
    chapter.add(Bullets([f"{listed(names, 50)}: {text}" for text, names in remarks.items()]))
    for site, fit in fits:
        chapter.add_small(return_level_chart(site, fit))

"""The report's chapters, gathered from the functions that fill the tabs, so that the two cannot disagree."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

from engine.assessment import SITE_FIGURES, Assessment, assess
from engine.compare.study import Study
from engine.errors import InputError
from engine.progress import Progress, part
from engine.project.project import Project
from engine.project.site import Site
from engine.report import basis
from engine.report.content import Heading
from engine.report.methods import method_blocks
from engine.report.monthly import monthly_tables
from engine.report.site_tables import figures_table
from engine.report.table import Table
from ui.reporting.chapter import Chapter, Main
from ui.reporting.comparison import add_comparison
from ui.reporting.options import SECTIONS, ExportOptions
from ui.tabs.breakwater import figures as breakwater
from ui.tabs.data import figures as data
from ui.tabs.devices import figures as devices
from ui.tabs.diagrams import figures as diagrams
from ui.tabs.figures import Item
from ui.tabs.nearshore import figures as nearshore
from ui.tabs.owc import figures as owc
from ui.tabs.region import figures as region

SiteItems = Callable[[Project, Site, Progress], Sequence[Item]]

_KEY_FIGURES = (
    *("mean_power_kw_m", "annual_energy_mwh_m", "exploitable_energy_mwh_m", "best_facing_deg"),
    *("cov", "sv", "mv", "iav"),
)


def _monthly(project: Project, site: Site, progress: Progress) -> list[Item]:
    return list(monthly_tables(assess(site, (), project.settings), progress))


SITE_SECTIONS: dict[str, tuple[SiteItems, Main]] = {
    "sources": (data.report_items, Main(tables=0)),
    "diagrams": (
        diagrams.report_items,
        Main(("Energy and hours: gross", "Hs rose", "Power rose", "Energy by month")),
    ),
    "breakwater": (breakwater.report_items, Main(("Where the energy goes",))),
    "monthly": (_monthly, Main(tables=1)),
    "rankings": (
        devices.report_items,
        Main(("energy captured",), paragraphs=1, spare_columns=("Worst month", "Steadiness", "Full-load")),
    ),
}
_MAP_SECTIONS = {"nearshore": nearshore.report_items, "region": region.report_items}


def chapters(study: Study, options: ExportOptions, progress: Progress) -> Iterator[Chapter]:
    project, wanted = study.project, options.sections
    whole = [assess(each.site, (), project.settings) for each in study.candidates]

    def opened(section: str) -> Chapter:
        return Chapter(Heading(SECTIONS[section]), every_chart=options.every_chart)

    general: dict[str, Callable[[Chapter], None]] = {
        "sources": lambda to: to.add(basis.sources_table(whole), *basis.coverage_tables(whole)),
        "settings": lambda to: to.add(*basis.settings_tables(project)),
        "assumptions": lambda to: to.add(basis.assumptions_table(study, whole)),
        "compare": lambda to: add_comparison(to, study, part(progress, 0.0, 0.1)),
    }
    for section, fill in general.items():
        if section in wanted and whole:
            fill(chapter := opened(section))
            yield chapter
    for number, assessment in enumerate(whole):
        step = part(progress, 0.1 + 0.5 * number / len(whole), 0.1 + 0.5 * (number + 1) / len(whole))
        yield _site_chapter(project, assessment, options, step)
    if "owc" in wanted:
        yield from _owc_chapters(study, options, part(progress, 0.6, 0.9))
    for section, items_of in _MAP_SECTIONS.items():
        if section in wanted:
            (chapter := opened(section)).add(*items_of(project, part(progress, 0.9, 1.0)))
            yield chapter
    if "methods" in wanted:
        (chapter := opened("methods")).add(*method_blocks(study))
        yield chapter


def _site_chapter(
    project: Project, assessment: Assessment, options: ExportOptions, progress: Progress
) -> Chapter:
    site = assessment.site
    chapter = Chapter(Heading(f"Site: {site.label}", new_page=True), site.label, options.every_chart)
    sections = [each for section, each in SITE_SECTIONS.items() if section in options.sections]
    if options.sections & (SITE_SECTIONS.keys() - {"sources"}):
        chapter.files.append(replace(figures_table(assessment), title="Site figures"))
        chapter.blocks.append(_key_figures(assessment))
    for number, (items_of, main) in enumerate(sections):
        step = part(progress, number / len(sections), (number + 1) / len(sections))
        _add_site_items(chapter, items_of, main, project, site, step)
    return chapter


def _owc_chapters(study: Study, options: ExportOptions, progress: Progress) -> Iterator[Chapter]:
    opening = Chapter(Heading(SECTIONS["owc"]))
    for number, each in enumerate(study.candidates):
        step = part(progress, number / len(study.candidates), (number + 1) / len(study.candidates))
        chapter = Chapter(Heading(each.site.label, 2), each.site.label, options.every_chart)
        _add_site_items(chapter, owc.report_items, Main(tables=1), study.project, each.site, step)
        opening.blocks += chapter.printed
        yield replace(chapter, blocks=[])
    yield opening


def _add_site_items(
    chapter: Chapter, items_of: SiteItems, main: Main, project: Project, site: Site, progress: Progress
) -> None:
    """One part that cannot be worked out does not cost the user the whole report."""
    progress(0.0, f"Gathering the figures of {site.label}")
    try:
        chapter.add_from_tab(items_of(project, site, progress), main)
    except InputError as error:
        chapter.add(f"A part is missing here. {error}")


def _key_figures(assessment: Assessment) -> Table:
    figures = assessment.figures()
    keys = [key for key in _KEY_FIGURES if figures[key] is not None]
    columns = [
        f"{label} ({unit})" if unit else f"Gross {label.rpartition(', ')[2]}"
        for label, unit in map(SITE_FIGURES.__getitem__, keys)
    ]
    return Table("Key figures, from the whole record", columns, [[figures[key] for key in keys]])

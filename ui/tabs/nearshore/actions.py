"""The page's edits and long jobs."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from engine.errors import InputError
from engine.files import unique_name, user_folder
from engine.nearshore.bathymetry import Bathymetry
from engine.nearshore.bathymetry_files import FILE_PATTERNS, read_bathymetry
from engine.nearshore.points import along_contour, new_points, place
from engine.nearshore.points_file import read_points
from engine.nearshore.results import with_transfer
from engine.nearshore.study import MOST_POINTS, NearshoreStudy, Point
from engine.nearshore.swan.decks import make_plan, write_plan
from engine.nearshore.swan.runs import find_swan
from engine.nearshore.swan.series import transfer_by_swan
from engine.nearshore.transfer import Setup, Transfer, set_up, study_sea, transfer_by_rays
from engine.progress import Progress
from engine.project.site import Site
from ui.document import Document
from ui.file_dialogs import ALL_FILES, file_to_open, folder_to_use
from ui.preferences import preferences


def swan_program() -> str:
    """Kept with the preferences: a project file from elsewhere must not choose a program to run."""
    return str(preferences().value("swan", ""))


def set_swan_program(path: str) -> None:
    preferences().setValue("swan", path)


class Actions(QObject):
    chose = Signal(int)  # a point that should now be the chosen one

    def __init__(self, document: Document, page: QWidget) -> None:
        super().__init__(page)
        self._document, self._page = document, page

    @property
    def study(self) -> NearshoreStudy:
        return self._document.project.nearshore or NearshoreStudy()

    @property
    def offshore(self) -> Site | None:
        """The study's own, or the selected site until it has one. Nothing stands in for one removed."""
        chosen = self.study.offshore_site_id
        return self._document.project.site(chosen) if chosen else self._document.site

    def edit(self, text: str, merge: Hashable = None, **changes: Any) -> None:
        study = replace(self.study, **changes)
        self._document.edit(text, replace(self._document.project, nearshore=study), merge)

    def edit_settings(self, text: str, **changes: Any) -> None:
        self._attempt(
            lambda: self.edit(text, tuple(changes), settings=replace(self.study.settings, **changes))
        )

    def edit_swan(self, **changes: Any) -> None:
        self.edit_settings("Change SWAN's settings", swan=replace(self.study.settings.swan, **changes))

    def _attempt(self, edit: Callable[[], object]) -> None:
        try:
            edit()
        except InputError as error:
            self._document.complained.emit(str(error))
            self._document.changed.emit()  # the control goes back to what the project holds

    def load_bathymetry(self) -> None:
        if path := file_to_open(self._page, "Load bathymetry", f"Bathymetry ({FILE_PATTERNS});;{ALL_FILES}"):
            self._document.run(
                f"Reading {path.name}",
                lambda progress: read_bathymetry(path, None, progress),
                self._take_bathymetry,
            )

    def _take_bathymetry(self, bed: Bathymetry) -> None:
        points = tuple(point for point in self.study.points if bed.covers(point.x, point.y))
        if lost := len(self.study.points) - len(points):
            self._document.announced.emit(f"Removed the points that are off the new grid: {lost}.")
        settings = replace(self.study.settings, open_sides="")
        self.edit("Load bathymetry", bathymetry=bed, points=points, settings=settings, outcome=None)

    def correct_bathymetry(self, correct: Callable[[Bathymetry], Bathymetry]) -> None:
        if bed := self.study.bathymetry:
            self._attempt(lambda: self.edit("Correct the bathymetry", bathymetry=correct(bed), outcome=None))

    def add_at(self, x: float, y: float) -> None:
        study = self.study
        if study.bathymetry is None:
            return
        (point,) = new_points([(x, y)], study.bathymetry.geographic, (each.name for each in study.points))
        self._add_found("Adding a point", lambda: [place(study_sea(study), point).point])

    def add_along_contour(self, depth: float, count: int) -> None:
        study = self.study
        taken = [point.name for point in study.points]
        self._add_found("Following the contour", lambda: along_contour(study_sea(study), depth, count, taken))

    def add_from_file(self) -> None:
        if (bed := self.study.bathymetry) and (
            path := file_to_open(self._page, "Add points: name,x,y or name,lon,lat")
        ):
            self._add_found(f"Reading {path.name}", lambda: read_points(path, bed))

    def _add_found(self, label: str, find: Callable[[], Sequence[Point]]) -> None:
        self._document.run(label, lambda _: find(), self._add)

    def _add(self, new: Sequence[Point]) -> None:
        points = list(self.study.points)
        if len(points) + len(new) > MOST_POINTS:
            self._document.complained.emit(f"A study can have up to {MOST_POINTS} points. Remove some first.")
            return
        for point in new:
            points.append(replace(point, name=unique_name(point.name, (each.name for each in points))))
        self.edit("Add points" if len(new) > 1 else "Add point", points=tuple(points))
        self.chose.emit(len(points) - len(new))

    def edit_point(self, number: int, **changes: Any) -> None:
        points, outcome = list(self.study.points), self.study.outcome
        old, others = points[number], (each.name for at, each in enumerate(points) if at != number)
        if "name" in changes:
            changes["name"] = name = unique_name(changes["name"] or old.name, others)
            if outcome is not None:  # its results stay its own
                renamed = (
                    replace(each, point=replace(each.point, name=name))
                    if each.point.name == old.name
                    else each
                    for each in outcome.points
                    if each.point.name != name or name == old.name
                )
                outcome = replace(outcome, points=tuple(renamed))
        points[number] = replace(old, **changes)
        self.edit("Change point", (number, *changes), points=tuple(points), outcome=outcome)

    def remove_points(self, numbers: Sequence[int]) -> None:
        """The sites that they became stay, and are no longer renewed."""
        points = tuple(point for number, point in enumerate(self.study.points) if number not in numbers)
        if len(points) < len(self.study.points):
            names, outcome = {point.name for point in points}, self.study.outcome
            kept = tuple(each for each in outcome.points if each.point.name in names) if outcome else ()
            self.edit(
                "Remove points",
                points=points,
                outcome=replace(outcome, points=kept) if outcome and kept else None,
            )

    def transfer(self) -> None:
        if self.study.settings.model == "rays":
            self._run("Carrying the waves inshore", transfer_by_rays, self._take_transfer)
        else:
            program, folder = swan_program(), user_folder() / "swan"
            self._run(
                "Running SWAN",
                lambda setup, progress: transfer_by_swan(setup, folder, find_swan(program), progress),
                self._take_transfer,
            )

    def export_decks(self) -> None:
        if folder := folder_to_use(self._page, "A folder for SWAN's decks"):
            self._run(
                "Writing SWAN's decks",
                lambda setup, progress: _export(setup, folder, progress),
                self._exported,
            )

    def _exported(self, setup: Setup, message: str) -> None:
        if self.study.offshore_site_id != setup.offshore.site.id:
            self.edit("Choose the offshore site", offshore_site_id=setup.offshore.site.id)
        self._document.announced.emit(message)

    def read_results(self) -> None:
        if folder := folder_to_use(self._page, "The folder of decks that SWAN has run"):
            decks = folder / "swan" if (folder / "swan").is_dir() else folder
            self._run(
                "Reading SWAN's results",
                lambda setup, progress: transfer_by_swan(setup, decks, None, progress),
                self._take_transfer,
            )

    def _run(
        self, label: str, work: Callable[[Setup, Progress], Any], done: Callable[[Setup, Any], object]
    ) -> None:
        site, study, settings = self.offshore, self.study, self._document.project.settings
        if site is None:
            others = self._document.project.sites
            self._document.complained.emit(
                "Choose the offshore site first." if others else "Add the offshore site's wave file first."
            )
            return

        def run(progress: Progress) -> tuple[Setup, Any]:
            setup = set_up(site, study, settings)
            return setup, work(setup, progress)

        self._document.run(label, run, lambda result: done(*result), key=self)

    def _take_transfer(self, setup: Setup, transfer: Transfer) -> None:
        project, count = self._document.project, len(transfer.sites)
        if self.study.bathymetry is setup.study.bathymetry:
            chosen = self.study.offshore_site_id  # another may have been chosen meanwhile
            study = replace(self.study, offshore_site_id=chosen or setup.offshore.site.id)
            project = with_transfer(replace(project, nearshore=study), transfer)
        else:  # another sea bed was loaded meanwhile
            project = project.adding_sites(transfer.sites)
        self._document.edit("Transfer", project)
        self._document.announced.emit(f"Each point is now a site in the list on the left: {count} in all.")


def _export(setup: Setup, folder: Path, progress: Progress) -> str:
    plan, decks = make_plan(setup, progress), folder / "swan"
    write_plan(plan, decks, progress)
    return f"Wrote {len(plan.cases):,} cases in {decks}. Its README.txt says how to run them."

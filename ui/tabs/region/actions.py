"""What the page's buttons do: the long jobs and the edits."""

from collections.abc import Hashable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from PySide6.QtWidgets import QInputDialog, QWidget

from engine.errors import InputError
from engine.files import unique_name
from engine.project.site import Site
from engine.readers.options import Question
from engine.region.cell_site import cell_site, hindcast_paths
from engine.region.grid import LON_LAT
from engine.region.hindcast import NETCDF_SUFFIXES, SWAN_SUFFIXES
from engine.region.screening import screen
from engine.region.study import Maps, RegionStudy, Zone
from engine.region.zone_files import SUFFIXES, read_zones
from engine.region.zones import drawn_zone, typed_corners
from ui.document import Document
from ui.file_dialogs import ALL_FILES, files_to_open, folder_to_use
from ui.tabs.region.figures import export_all, left_over
from widgets.text import ask

_SCREENING = "screening"


def _filter(kind: str, suffixes: Sequence[str]) -> str:
    return f"{kind} ({' '.join(f'*{suffix}' for suffix in suffixes)});;{ALL_FILES}"


class Actions:
    def __init__(self, document: Document, parent: QWidget) -> None:
        self.document, self._parent = document, parent
        self._paths: Sequence[Path] = ()  # of the screening under way

    @property
    def study(self) -> RegionStudy:
        return self.document.project.region or RegionStudy()

    @property
    def screening(self) -> bool:
        return _SCREENING in self.document.engine.jobs

    @property
    def _crs(self) -> str:
        return self.study.maps.grid.crs if self.study.maps else LON_LAT

    def edit(self, text: str, merge: Hashable = None, **changes: Any) -> None:
        if any(getattr(self.study, name) != value for name, value in changes.items()):
            changed = replace(self.document.project, region=replace(self.study, **changes))
            self.document.edit(text, changed, merge and ("region", merge))

    def open_files(self) -> None:
        kinds = _filter("NetCDF or SWAN grids", NETCDF_SUFFIXES + SWAN_SUFFIXES)
        if paths := files_to_open(self._parent, "Open a gridded hindcast", kinds):
            self.screen(paths)

    def open_folder(self) -> None:
        if folder := folder_to_use(self._parent, "Open a folder of hindcast files"):
            self.screen([folder])

    def set_depth(self, **change: Any) -> None:
        before = self.document.project
        self.edit("Set depth of the maps", tuple(change), **change)
        if self.document.project is not before and self.screening:
            self.screen(self._paths)
        elif self.document.project is not before and self.study.maps:
            self.screen_again()

    def screen_again(self) -> None:
        assert self.study.maps is not None
        try:
            self.screen(hindcast_paths(self.study.maps), self.study.period_kind)
        except InputError as error:
            self.document.complained.emit(str(error))

    def screen(self, paths: Sequence[Path], period_kind: str = "") -> None:
        # Without the zones: one that does not fit the new grid is reported with the maps, and can be removed.
        project = replace(
            self.document.project, region=replace(self.study, zones=(), period_kind=period_kind)
        )

        def done(maps: Maps) -> None:
            self.edit("Screen a hindcast", maps=maps, period_kind=period_kind)

        def failed(error: InputError) -> None:
            if not (isinstance(error, Question) and error.option == "period"):
                self.document.complained.emit(str(error))
            elif answer := ask(self._parent, error.text, *error.choices.values()):
                self.screen(paths, next(kind for kind, label in error.choices.items() if label == answer))

        self._paths = paths
        self.document.run(
            "Screening", lambda progress: screen(paths, project, "", progress), done, failed, _SCREENING
        )

    def import_zones(self) -> None:
        if paths := files_to_open(
            self._parent, "Import exclusion zones", _filter("GeoJSON or shapefiles", SUFFIXES)
        ):
            self.document.run(
                "Reading zones",
                lambda progress: [zone for path in paths for zone in read_zones(path, 0.0, progress)],
                self._add_zones,
            )

    def type_zone(self, text: str = "") -> None:
        geographic = self._crs == LON_LAT
        prompt = f"One corner a line, as {'latitude, longitude' if geographic else 'x, y in metres'}:"
        while True:
            text, accepted = QInputDialog.getMultiLineText(
                self._parent, "Add an exclusion zone", prompt, text
            )
            if not accepted:
                return None
            try:
                return self.add_drawn_zone(typed_corners(text, geographic))
            except InputError as error:
                prompt = str(error)

    def add_drawn_zone(self, corners: Sequence[tuple[float, float]]) -> None:
        name = unique_name("Drawn zone", (zone.name for zone in self.study.zones))
        self._add_zones([drawn_zone(name, corners, self._crs)])

    def _add_zones(self, zones: list[Zone]) -> None:
        self.edit("Add zone" if len(zones) == 1 else "Add zones", zones=(*self.study.zones, *zones))

    def make_site(self, maps: Maps, cell: int) -> None:
        def add(site: Site) -> None:
            self.document.edit("Make a site", self.document.project.adding_sites([site]))
            self.document.select(site=site.id)
            self.document.announced.emit(f"Added the site {site.label}")

        period_kind = self.study.period_kind
        self.document.run(
            "Making a site",
            lambda progress: cell_site(maps, cell, period_kind, progress),
            add,
            key=("cell", cell),
        )

    def export(self) -> None:
        folder, project = folder_to_use(self._parent, "Export the maps to a folder"), self.document.project
        if folder is None:
            return
        if (folder / "screen.nc").exists() and not ask(
            self._parent, f"Replace the maps in {folder}?", "Replace"
        ):
            return

        def done(names: list[str]) -> None:
            self.document.announced.emit(f"Wrote {len(names)} files to {folder}")
            if warning := left_over(folder, names):
                self.document.complained.emit(warning)

        self.document.run("Exporting the maps", lambda progress: export_all(folder, project, progress), done)

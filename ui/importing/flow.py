"""From dropped files to sites: read, ask only what must be asked, group by station, and add as one step."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QWidget

from engine.progress import Progress, part
from engine.project.site import Site
from engine.readers.options import NO_OPTIONS, ImportOptions, Question
from engine.readers.points import PointQuestion
from engine.readers.sites import Part, by_station, make_sites
from ui.document import Document
from ui.file_dialogs import files_to_open
from ui.importing.dialog import ImportDialog
from ui.importing.memory import in_words, recall
from ui.importing.trial import Trial, attempt
from widgets.text import ask

_MOST_ERRORS = 5
Grouping = list[list[Part]]


def import_files(document: Document, paths: Sequence[Path], parent: QWidget) -> None:
    """Returns at once. The sites are added when they have been read."""

    def work(progress: Progress) -> list[tuple[Trial, bool]]:
        steps = [part(progress, place / len(paths), (place + 1) / len(paths)) for place in range(len(paths))]
        return [_first_reading(path, step) for path, step in zip(paths, steps, strict=True)]

    document.run("Reading", work, _Import(document, parent).sort_out)


def reimport_site(document: Document, site: Site, parent: QWidget) -> None:
    """Open the dialog with the site's saved choices. The site keeps its id, name and settings."""
    paths = [Path(file.path) for file in site.source.files if file.path]
    if not paths:
        document.complained.emit(f"{site.label} was not read from a file, so it has no import settings.")
        return
    if lost := next((path for path in paths if not path.is_file()), None):
        if not ask(parent, f"{lost.name} is no longer in {lost.parent}.", "Find the files…"):
            return
        if not (paths := files_to_open(parent, f"The files of {site.label}")):
            return
    options = ImportOptions.from_json(site.source.import_settings)

    def work(progress: Progress) -> tuple[Trial, Exception | None]:
        listed = attempt(paths[:1], replace(options, points=()), progress).error if options.points else None
        return attempt(paths, options, progress), listed

    def show(result: tuple[Trial, Exception | None]) -> None:
        dialog = _open(ImportDialog(document, result[0], parent, again=True), accepted)
        if isinstance(result[1], PointQuestion):
            dialog.offer_points(result[1])

    def accepted(trial: Trial) -> None:
        moved = trial.options.points != options.points
        document.run("Reading", lambda _: make_sites(trial.parts)[0], partial(apply, moved))

    def apply(moved: bool, new: Site) -> None:
        if old := document.project.site(site.id):
            kept = ("name", "depth", "latitude", "longitude")
            place = {name: getattr(new, name) for name in kept if moved or getattr(old, name) is None}
            own_power = old.use_file_power and "power" in new.states.fields
            changed = replace(old, states=new.states, source=new.source, use_file_power=own_power, **place)
            document.edit("Change import settings", document.project.with_site(changed))

    document.run("Reading", work, show)


def _first_reading(path: Path, progress: Progress) -> tuple[Trial, bool]:
    """With any choices that are remembered for its header; and whether the user must look at it."""
    trial = attempt([path], NO_OPTIONS, progress)
    preview = trial.preview
    if preview is None or (known := recall(preview)) is None:
        return trial, trial.error is not None or bool(trial.guesses)
    if known.options != NO_OPTIONS:
        trial = attempt([path], known.options, progress)
        for own in trial.parts:
            own.reading.warnings.append(
                f"Read as the last file with these columns was: {in_words(known.options)}."
            )
    # Numbered columns and bin labels say too little about where a file is from.
    nameless = preview.names[0] == "" or preview.names[-1].startswith("column ")
    return trial, trial.error is not None or nameless or not known.accepted >= set(trial.guesses.values())


def _open(dialog: ImportDialog, accepted: Callable[[Trial], object]) -> ImportDialog:
    dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    dialog.accepted.connect(lambda: accepted(dialog.trial))
    dialog.open()
    return dialog


class _Import:
    """Files that have the same header share one dialog. Cancelling a dialog cancels the whole import."""

    def __init__(self, document: Document, parent: QWidget) -> None:
        self._document, self._parent = document, parent
        self._read: list[Trial] = []
        self._waiting: list[list[Trial]] = []
        self._errors: list[str] = []

    def sort_out(self, firsts: Sequence[tuple[Trial, bool]]) -> None:
        batches: dict[object, list[tuple[Trial, bool]]] = {}
        for trial, unsure in firsts:
            if trial.error and not isinstance(trial.error, Question) and trial.options == NO_OPTIONS:
                self._errors.append(str(trial.error))
            else:
                header = tuple(trial.preview.names) if trial.preview else trial.paths[0].suffix
                batches.setdefault(header, []).append((trial, unsure))
        for batch in batches.values():
            if any(unsure for _, unsure in batch):
                self._waiting.append([trial for trial, _ in batch])
            else:
                self._read += [trial for trial, _ in batch]
        self._next()

    def _next(self, accepted: Trial | None = None) -> None:
        self._read += [accepted] if accepted else []
        if not self._waiting:
            self._finish()
            return
        first, *others = batch = self._waiting.pop(0)

        def show(trial: Trial) -> None:
            _open(ImportDialog(self._document, trial, self._parent), self._next)

        if others:
            self._document.run(
                "Reading", partial(attempt, [trial.paths[0] for trial in batch], first.options), show
            )
        else:
            show(first)

    def _finish(self) -> None:
        if self._errors:
            more = len(self._errors) - _MOST_ERRORS
            lines = self._errors[:_MOST_ERRORS] + [f"{more} more files could not be read."] * (more > 0)
            self._document.complained.emit("\n\n".join(lines))
        if parts := [own for trial in self._read for own in trial.parts]:
            self._document.run(
                "Reading", lambda _: (by_station(parts, True), by_station(parts, False)), self._group
            )

    def _group(self, groupings: tuple[Grouping, Grouping]) -> None:
        merged, groups = groupings
        if len(merged) < len(groups):
            names = [group[0].file.name for group in groups]
            listed = ", ".join(names[:4]) + (f" and {len(names) - 4} more" if len(names) > 4 else "")
            together = "One site" if len(merged) == 1 else f"Merge into {len(merged)} sites"
            question = f"{listed} do not say which station they are from. Are they parts of one record?"
            if not (answer := ask(self._parent, question, together, "Separate sites")):
                return
            groups = merged if answer == together else groups

        def work(progress: Progress) -> list[Site]:
            return [site for group in groups for site in make_sites(group)]

        self._document.run("Reading", work, self._add)

    def _add(self, sites: list[Site]) -> None:
        document = self._document
        what = sites[0].label if len(sites) == 1 else f"{len(sites)} sites"
        document.edit(f"Add {what}", document.project.adding_sites(sites))
        document.select(site=document.project.sites[-len(sites)].id)
        notes = sum(len(site.source.warnings) for site in sites)
        document.announced.emit(f"Added {what}." + (" The Data tab says what was assumed." if notes else ""))

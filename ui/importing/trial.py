"""One attempt to read some files, with all that the import dialog shows of it."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

from engine.errors import InputError
from engine.progress import Progress
from engine.project.site import Site
from engine.readers.options import ImportOptions, Preview, Question
from engine.readers.plausibility import doubts, losses
from engine.readers.reading import Reading
from engine.readers.sites import Part, by_station, make_sites, read_parts
from engine.waves.periods import PERIOD_KINDS


@dataclass(frozen=True, eq=False)
class Trial:
    paths: Sequence[Path]
    options: ImportOptions
    parts: Sequence[Part] = ()
    sites: Sequence[Site] = ()  # of the first station
    error: InputError | None = None
    guesses: dict[str, str] = field(default_factory=dict)  # a quantity or an option → a sentence

    @property
    def reading(self) -> Reading | None:
        return self.parts[0].reading if self.parts else None

    @property
    def preview(self) -> Preview | None:
        if isinstance(self.error, Question):
            return self.error.preview
        return self.reading.preview if self.reading is not None else None

    @property
    def usable(self) -> bool:
        return bool(self.sites) and all(len(site.states) for site in self.sites)


def attempt(paths: Sequence[Path], options: ImportOptions, progress: Progress) -> Trial:
    """For the engine thread."""
    try:
        parts = read_parts(paths, options, progress)
    except InputError as error:
        return Trial(paths, options, error=error)
    if not any("hs" in part.reading.fields for part in parts):
        return Trial(paths, options, parts)  # the file that has Hs may be among the others
    sites = make_sites(by_station(parts, merge_unclear=True)[0])
    guesses = {topic: text for part in parts for topic, text in part.reading.guesses.items()}
    for site in sites:
        guesses |= doubts(site.states) | {text: text for text in losses(site.states, site.source.dropped)}
    table = parts[0].reading.preview
    unused = table is not None and table.rows and len(table.roles) < len(table.names)
    if unused and len(sites[0].states) and not set(PERIOD_KINDS) & set(sites[0].states.fields):
        guesses["period"] = "No column was recognised as a period. If there is one, say which."
    return Trial(paths, options, parts, sites, guesses=guesses)

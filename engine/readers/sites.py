"""From files to sites: unpack, recognise, read, clean and merge."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from os import PathLike
from pathlib import Path

from engine.errors import InputError
from engine.progress import Progress, part, silent
from engine.project.site import Site, Source, SourceFile
from engine.readers.data_file import DataFile, checksum, plain_file, unpack
from engine.readers.formats import FORMATS
from engine.readers.limits import check_records
from engine.readers.merging import merge
from engine.readers.options import NO_OPTIONS, ImportOptions, NoWaveData
from engine.readers.quality import clean
from engine.readers.reading import Reading
from engine.readers.workbook import refuse_other_spreadsheets

_EXTENSIONS = re.compile(r"(\.[a-z_][a-z_0-9]{0,8}){1,2}$", re.IGNORECASE)


@dataclass(frozen=True, eq=False)
class Part:
    """One point of one file, cleaned."""

    file: SourceFile
    reading: Reading
    slot: int  # which of the chosen points it is


def read_sites(
    paths: Sequence[str | PathLike[str]],
    options: ImportOptions = NO_OPTIONS,
    progress: Progress = silent,
) -> list[Site]:
    """The files merged in time, as one site for each chosen point."""
    parts = read_parts(paths, options, progress)
    slots = sorted({found.slot for found in parts})
    return [make_site([found for found in parts if found.slot == slot], options) for slot in slots]


def read_parts(
    paths: Sequence[str | PathLike[str]], options: ImportOptions, progress: Progress
) -> list[Part]:
    parts = []
    for index, path in enumerate(map(Path, paths)):
        step = part(progress, index / len(paths), (index + 1) / len(paths))
        file = plain_file(path)
        readings = [found for member in unpack(file) for found in enumerate(_read(member, options, step))]
        source = SourceFile(path.name, checksum(file), str(path.resolve()))
        parts += [Part(source, reading, slot) for slot, reading in readings]
    return parts


def _read(file: DataFile, options: ImportOptions, progress: Progress) -> list[Reading]:
    refuse_other_spreadsheets(file)
    for candidate in FORMATS:
        if candidate.recognises(file):
            return [clean(reading, options) for reading in candidate.read(file, options, progress)]
    raise NoWaveData(f"{file.name} is not in a format that can be read.")


def make_site(parts: Sequence[Part], options: ImportOptions) -> Site:
    readings = [found.reading for found in parts]
    first, point = parts[0].file.name, readings[0].point
    if not any("hs" in reading.fields for reading in readings):
        raise InputError(f"{first} has no significant wave height.")
    merged = merge(readings)
    check_records(first, len(merged.states))
    warnings = [text for reading in readings for text in (*reading.guesses.values(), *reading.warnings)]
    source = Source(
        readings[0].format,
        tuple(dict.fromkeys(found.file for found in parts)),
        options.to_json(),
        dict(merged.dropped),
        tuple(dict.fromkeys(warnings + merged.warnings)),
    )
    name = point.name or _EXTENSIONS.sub("", first)
    return Site(name, merged.states, source, point.depth, point.latitude, point.longitude)

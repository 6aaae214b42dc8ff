"""From files to sites: unpack, recognise, read, clean and merge."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from os import PathLike
from pathlib import Path

from engine.errors import InputError
from engine.progress import Progress, part, silent
from engine.project.site import Site, Source, SourceFile
from engine.readers.data_file import DataFile, checksum, plain_file, unpack
from engine.readers.formats import FORMATS
from engine.readers.limits import check_records
from engine.readers.merging import merge
from engine.readers.options import NO_OPTIONS, ImportOptions, NoWaveData, Question
from engine.readers.plausibility import check_units, doubts, losses
from engine.readers.points import mismatch, parse_position
from engine.readers.quality import clean
from engine.readers.reading import Reading
from engine.readers.spectral_ndbc import add_directions
from engine.readers.stations import difference, different_stations, same_station, unlike_sources
from engine.readers.tables.sheets import most_telling
from engine.readers.workbook import refuse_other_spreadsheets
from engine.waves.periods import PERIOD_KINDS

_EXTENSIONS = re.compile(r"(\.(gz|zip))?(\.[a-z][a-z_0-9]{0,8})?(\.(gz|zip))?$", re.IGNORECASE)

Paths = Sequence[str | PathLike[str]]


@dataclass(frozen=True, eq=False)
class Part:
    """One point of one file or member of an archive, cleaned."""

    file: SourceFile
    reading: Reading
    options: ImportOptions


def read_sites(paths: Paths, options: ImportOptions = NO_OPTIONS, progress: Progress = silent) -> list[Site]:
    """The files merged in time, as one site for each chosen point."""
    return make_sites(read_parts(paths, options, progress))


def read_stations(
    paths: Paths, options: ImportOptions = NO_OPTIONS, progress: Progress = silent
) -> list[Site]:
    """As `read_sites`, but files that are plainly of different stations give separate sites."""
    groups = by_station(read_parts(paths, options, progress), merge_unclear=True)
    return [site for group in groups for site in make_sites(group)]


def by_station(parts: Sequence[Part], merge_unclear: bool) -> list[list[Part]]:
    """The parts of files that go together. `merge_unclear` decides where the files do not show it."""
    groups: list[list[Part]] = []
    for file in dict.fromkeys(own.file for own in parts):
        new = [own for own in parts if own.file == file]
        for group in groups:
            pairs = [(old.reading, new[0].reading) for old in group if old.reading.slot == 0]
            shown = merge_unclear or any(same_station(*pair) for pair in pairs)
            if shown and not any(difference(*pair) or unlike_sources(*pair) for pair in pairs):
                group += new
                break
        else:
            groups.append(new)
    return groups


def read_parts(paths: Paths, options: ImportOptions, progress: Progress = silent) -> list[Part]:
    parts: list[Part] = []
    for index, path in enumerate(map(Path, paths)):
        step = part(progress, index / len(paths), (index + 1) / len(paths))
        file, chosen = plain_file(path), options.for_file(path)
        found = _read_members(file, chosen, part(step, 0.0, 0.95))
        source = SourceFile(path.name, checksum(file, part(step, 0.95, 1.0)), str(path.resolve()))
        parts += [Part(source, reading, chosen) for reading in found]
        check_records(path.name, sum(len(own.reading) for own in parts))
    return parts


def make_sites(parts: Sequence[Part]) -> list[Site]:
    slots = sorted({own.reading.slot or 0 for own in parts})
    return [_site([own for own in parts if own.reading.slot == slot], len(slots) > 1) for slot in slots]


def _read_members(file: DataFile, options: ImportOptions, progress: Progress) -> list[Reading]:
    members = unpack(file)
    named = [
        member for member in members if options.sheet in (member.member, member.member.rpartition("/")[2])
    ]
    members = named if options.sheet and named else members
    found: list[tuple[str, Reading]] = []
    refusals: dict[str, InputError] = {}
    for index, member in enumerate(members):
        try:
            # A copy, so that its head is forgotten once it is read.
            readings = _read(
                replace(member), options, part(progress, index / len(members), (index + 1) / len(members))
            )
        except NoWaveData as refusal:
            refusals[member.member] = refusal
            continue
        found += [(member.member, reading) for reading in readings]
        check_records(file.name, sum(len(reading) for _, reading in found))
    if not found:
        raise most_telling(list(refusals.values()))
    if refusals:
        found[0][1].warnings.append(
            f"No waves were found in {', '.join(list(refusals)[:10])} of {file.name}."
        )
    firsts = [reading for _, reading in found if reading.slot == 0]
    if len(members) > 1 and different_stations(firsts):
        text = f"The files in {file.name} are not of one station. Which do you want?"
        raise Question(text, "sheet", {member: member for member, _ in found})
    return [reading for _, reading in found]


def _read(file: DataFile, options: ImportOptions, progress: Progress) -> list[Reading]:
    refuse_other_spreadsheets(file)
    chosen = next((known for known in FORMATS if known.recognises(file)), None)
    if chosen is None:
        kind = (
            "is GRIB, which cannot be read"
            if file.head.startswith(b"GRIB")
            else "is not in a format that can be read"
        )
        raise NoWaveData(f"{file.name} {kind}. Save or download it as CSV, .xlsx or NetCDF.")
    cleaned = []
    for slot, reading in enumerate(chosen.read(file, options, progress)):
        check_units(file.name, reading, options)
        cleaned.append(clean(replace(reading, slot=slot if reading.slot is None else reading.slot), options))
    return cleaned


def _saved_options(parts: Sequence[Part], one_of_several: bool) -> ImportOptions:
    """The choices that give this one site again."""
    each = {}
    for own in parts:
        options, slot = own.options, own.reading.slot or 0
        if one_of_several:
            by_name = "all" in options.points or slot >= len(options.points)
            options = replace(options, points=(own.reading.point.name if by_name else options.points[slot],))
        each[own.file.path] = options
    first = next(iter(each.values()))
    files = {path: "" if options == first else options.to_json() for path, options in each.items()}
    return replace(first, files=files) if any(files.values()) else first


def _site(parts: Sequence[Part], one_of_several: bool) -> Site:
    readings = [own.reading for own in parts]
    files = tuple(dict.fromkeys(own.file for own in parts))
    if not any("hs" in reading.fields for reading in readings):
        raise NoWaveData(f"{files[0].name} has no significant wave height. Open it with the file that has.")
    add_directions(readings)
    merged = merge(readings)
    warnings = [text for reading in readings for text in (*reading.guesses.values(), *reading.warnings)]
    unlike = any(unlike_sources(readings[0], other) for other in readings[1:])
    if reason := different_stations(readings) or ("they are from different providers" if unlike else ""):
        warnings.append(f"The merged files may not be of one station: {reason}.")
    warnings += [*merged.warnings, *losses(merged.states, merged.dropped), *doubts(merged.states).values()]
    if len(merged.states) and not any(kind in merged.states.fields for kind in PERIOD_KINDS):
        warnings.append("There is no period (Te, Tp, Tm01 or Tz), so wave power cannot be computed.")
    options = _saved_options(parts, one_of_several)
    if apart := [file.name for file in files if options.files.get(file.path)]:
        warnings.append(f"Read with other import settings than the first file: {', '.join(apart)}.")
    warnings += filter(None, (mismatch(readings[0].point, wanted) for wanted in options.points[:1]))
    source = Source(
        " + ".join(dict.fromkeys(reading.format for reading in readings)),
        files,
        options.to_json(),
        dict(merged.dropped),
        tuple(dict.fromkeys(warnings)),
        any(reading.synthetic for reading in readings),
    )
    points = [reading.point for reading in readings]
    placed = next((point for point in points if point.latitude is not None), points[0])
    depth = next((point.depth for point in points if point.depth and 0 < point.depth < 12000), None)
    name, stem = points[0].name, _common_name([file.name for file in files])
    if parse_position(name) and placed.latitude is not None and placed.longitude is not None:
        north, east = placed.latitude, placed.longitude
        name = f"{abs(north):g}°{'NS'[north < 0]} {abs(east):g}°{'EW'[east < 0]}"
    elif not name or name.isdigit():
        name = stem if name in stem and not options.points else f"{stem} {name}".strip()
    exact = "power" in merged.states.fields and all(reading.exact_power for reading in readings)
    return Site(name, merged.states, source, depth, placed.latitude, placed.longitude, use_file_power=exact)


def _common_name(file_names: Sequence[str]) -> str:
    """What the names share: "buoy" for buoy_2019.csv and buoy_2020.csv."""
    stems = [_EXTENSIONS.sub("", name, count=1) or name for name in file_names]
    if len(set(stems)) == 1:
        return stems[0]
    words = [re.findall(r"\d+|[^\W\d_]+|.", stem) for stem in stems]
    shared = next(
        (place for place, same in enumerate(zip(*words, strict=False)) if len(set(same)) > 1),
        min(map(len, words)),
    )
    return "".join(words[0][:shared]).strip(" _-.(") or stems[0]

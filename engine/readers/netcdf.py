"""Sea states from NetCDF 3 and 4: a buoy, a list of stations or a grid; parameters, spectra or both."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import zip_longest

import numpy as np

from engine.arrays import Mask
from engine.errors import InputError
from engine.progress import Progress, part
from engine.readers.data_file import DataFile
from engine.readers.limits import check_records
from engine.readers.netcdf_file import Dataset, Index, Variable, is_netcdf, open_netcdf
from engine.readers.netcdf_groups import choose_group
from engine.readers.netcdf_layout import Layout, find_layout
from engine.readers.netcdf_names import Field, direction_field, find_fields, unit_for
from engine.readers.netcdf_points import choose_places, dry_place
from engine.readers.netcdf_spectra import SpectralVariable, find_spectra
from engine.readers.netcdf_stations import Place
from engine.readers.netcdf_time import read_times
from engine.readers.options import ImportOptions, NoWaveData, Preview
from engine.readers.reading import Reading
from engine.readers.spectral import BLOCK_VALUES, check_densities, joined, naming
from engine.readers.tables.sheets import UnnamedColumns
from engine.readers.units import coming_from, in_our_unit, units_of, zone_offset
from engine.waves.states import QUANTITIES

_UNPACKED_AT_ONCE = 4_000_000  # values; about 50 ms of decompression
_PAGE_VALUES = 2_000
_PREVIEW_ROWS = 20
_WET_SAMPLES = 4  # times, enough to find the cells that are only sometimes under ice or dry
_FORMATS = {"waveHs": "CDIP", "swh": "ECMWF", "d2fd": "ECMWF", "VHM0": "Copernicus", "efth": "WAVEWATCH III"}
_SPECTRA_MAY_DIFFER = 1.3  # from the file's own Hs, as a ratio, before they count as misread


@dataclass(frozen=True, eq=False)
class _Contents:
    layout: Layout
    main: Variable  # the wave height, or else the spectra, or else any wave variable
    fields: dict[str, list[Field]]
    spectra: SpectralVariable | None
    preview: Preview

    def preview_at(self, place: Place) -> Preview:
        """With the first values of the variables that are quick to read."""
        index = {**place.index, **dict.fromkeys(self.layout.time_dims, slice(_PREVIEW_ROWS))}
        columns = []
        for name in self.preview.names:
            variable = self.layout.dataset.variables[name]
            quick = math.prod(variable.chunks or ()) * len(self.preview.names) <= _UNPACKED_AT_ONCE
            values = self.layout.read_raw(variable, index)[0].ravel()[:_PREVIEW_ROWS] if quick else ()
            columns.append(["" if math.isnan(value) else f"{value:.6g}" for value in values])
        return replace(self.preview, rows=list(zip_longest(*columns, fillvalue="")))

    def find_wet(self) -> Mask:
        layout = self.layout
        wet = np.zeros([layout.sizes[dim] for dim in layout.point_dims], bool)
        spectral = self.spectra.dims if self.spectra and self.main is self.spectra.variable else ()
        for share in np.linspace(0, 1, _WET_SAMPLES):
            index = {dim: round(share * (layout.sizes[dim] - 1)) for dim in layout.time_dims}
            values = layout.read_raw(self.main, index, spectral)[0]
            wet |= (np.abs(values) > 0).reshape(*wet.shape, -1).any(axis=-1)
        return wet


def recognises(file: DataFile) -> bool:
    return is_netcdf(file.head)


def read(file: DataFile, options: ImportOptions, progress: Progress) -> list[Reading]:
    unpacking = 0.0 if file.path else 0.3
    with (
        file.on_disk(part(progress, 0, unpacking)) as path,
        open_netcdf(path, file.name) as dataset,
        naming(file.name),
    ):
        contents = _find_contents(choose_group(dataset, options), options)
        layout = contents.layout
        check_records(file.name, math.prod(layout.sizes[dim] for dim in layout.time_dims))
        places = choose_places(layout, options.points, contents.find_wet)
        steps = np.linspace(unpacking, 1, len(places) + 1).tolist()
        return [
            _read_place(contents, place, options, part(progress, steps[number], steps[number + 1]))
            for number, place in enumerate(places)
        ]


def _find_contents(dataset: Dataset, options: ImportOptions) -> _Contents:
    spectra = find_spectra(dataset)
    fields = _with_choices(dataset, options)
    if spectra:  # leave out what is given band by band
        fields = {
            quantity: own
            for quantity, found in fields.items()
            if (own := [field for field in found if not set(field.variable.dims) & set(spectra.dims)])
        }
    names = [name for name, variable in dataset.variables.items() if variable.numeric and variable.dims]
    if "hs" in fields:
        main = fields["hs"][0].variable
    elif spectra:
        main = spectra.variable
    elif fields:
        main = next(iter(fields.values()))[0].variable
    else:
        raise _no_waves(dataset, [name for name in names if name not in dataset.variables[name].dims])
    layout = find_layout(dataset, main, spectra.dims if spectra else ())
    fields = {
        quantity: own
        for quantity, found in fields.items()
        if (own := [field for field in found if layout.holds(field.variable)])
    }
    if spectra and set(spectra.variable.dims) - set(spectra.dims) != set(layout.sizes):
        spectra = None
    roles = {found[0].variable.name: quantity for quantity, found in fields.items()}
    names = [name for name in names if layout.holds(dataset.variables[name]) and name != layout.time.name]
    return _Contents(layout, main, fields, spectra, Preview(names, roles))


def _no_waves(dataset: Dataset, names: list[str]) -> NoWaveData:
    text = f"No significant wave height of the total sea, and no spectra, were found in {dataset.name}."
    if not names:
        return NoWaveData(text)
    listed = ", ".join(names[:30])
    question = UnnamedColumns(f"{text} Is one of these variables Hs? {listed}.", "columns", example="NAME=hs")
    question.preview = Preview(names, {})
    return question


def _with_choices(dataset: Dataset, options: ImportOptions) -> dict[str, list[Field]]:
    """The variables that were recognised, with the user's own choices in their place."""
    chosen = {variable: role for name, role in options.columns.items() if (variable := dataset.named(name))}
    others = {name: variable for name, variable in dataset.variables.items() if variable not in chosen}
    fields = find_fields(replace(dataset, variables=others))
    for variable, role in chosen.items():
        if role in QUANTITIES:
            unit = unit_for(variable, role) or units_of(role)[0]
            own = (
                direction_field(dataset, variable, unit)
                if role == "direction"
                else Field(role, variable, unit)
            )
            fields[role] = [own]
    return fields


def _blocks(
    layout: Layout, variable: Variable, place: Place, per_record: int = 1
) -> Iterator[tuple[Index, float]]:
    """Indices for runs of time that are quick enough to read between reports, each with the share done."""
    if not layout.time_dims:
        yield place.index, 0.0
        return
    dim = layout.time_dims[0]
    chunks = dict(zip(variable.dims, variable.chunks or (), strict=False))
    # A chunk is unpacked whole, and a plain file is read by the page, however little of either is wanted.
    others = math.prod(size for name, size in (chunks or variable.sizes).items() if name != dim)
    along = chunks.get(dim, 1)
    touched = max(others, _PAGE_VALUES // along) if chunks else min(others, _PAGE_VALUES)
    step = max(1, min(_UNPACKED_AT_ONCE // touched, BLOCK_VALUES // per_record))
    if per_record == 1 or step >= along:
        step = -(-step // along) * along
    for start in range(0, layout.sizes[dim], step):
        yield {**place.index, dim: slice(start, start + step)}, start / layout.sizes[dim]


def _read_place(contents: _Contents, place: Place, options: ImportOptions, progress: Progress) -> Reading:
    layout, dataset = contents.layout, contents.layout.dataset
    provider = _FORMATS.get(contents.spectra.variable.name if contents.spectra else "") or _FORMATS.get(
        contents.main.name
    )
    time = _times(layout, place)
    reading = Reading(
        f"NetCDF ({provider})" if provider else "NetCDF",
        time,
        {},
        place.point,
        preview=contents.preview_at(place),
    )
    steps = len(contents.fields) + (4 if contents.spectra else 0)
    for number, candidates in enumerate(contents.fields.values()):
        _add_best(
            reading, layout, candidates, place, options, part(progress, number / steps, (number + 1) / steps)
        )
    if contents.spectra:
        _add_spectra(reading, contents, place, options, part(progress, 1 - 4 / steps, 1))
    if any(len(values) != len(time) for values in reading.fields.values()):
        raise InputError(f"{dataset.name}: “{layout.time.name}” does not give one time for each record.")
    if place.rows is not None:
        _keep_rows(reading, place)
    if ("hs" in contents.fields or contents.spectra) and not np.any(reading.fields.get("hs", np.nan) > 0):
        raise dry_place(layout, place, contents.find_wet)
    reading.warnings += [place.note] * bool(place.note)
    zone = layout.time.attrs.text("time_zone") or dataset.attrs.text("time_zone")
    if zone and zone_offset(zone) != 0:
        reading.guesses["time_zone"] = f"The file mentions the time zone {zone}, which was not applied."
    if layout.members > 1:
        reading.warnings.append(f"Only the first of the ensemble's {layout.members} members was read.")
    if (calendar := layout.time.attrs.text("calendar").lower()) == "360_day":
        reading.warnings.append(f"The model's {calendar} calendar was stretched over real years.")
    return reading


def _add_best(
    reading: Reading,
    layout: Layout,
    fields: list[Field],
    place: Place,
    options: ImportOptions,
    progress: Progress,
) -> None:
    """The first variable with any values here: a buoy's file may list one that this buoy never fills."""
    used = None
    for field in fields:
        blocks = []
        for index, done in _blocks(layout, field.variable, place):
            progress(done, f"Reading {layout.dataset.name}")
            blocks.append(layout.read_raw(field.variable, index))
        values, flagged = (np.concatenate(parts) for parts in zip(*blocks, strict=True))
        if used is None and not np.isnan(values[place.rows]).all():
            _add_field(reading, used := field, values, flagged, options)
        gaps = np.isnan(reading.fields.get(field.quantity, np.nan))
        if used and (more := np.count_nonzero((gaps & ~np.isnan(values))[place.rows])):
            reading.warnings.append(
                f"Hs is from “{used.variable.name}”. “{field.variable.name}” has {more:,} records that it "
                "lacks, which were not used. It can be chosen instead in the import settings."
            )
        if used and (field.quantity != "hs" or not gaps.any()):
            return


def _times(layout: Layout, place: Place) -> np.ndarray:
    time = read_times(layout.time, place.index)
    left = [dim for dim in layout.time.dims if dim in layout.time_dims]
    return time.reshape(-1) if left == list(layout.time_dims) else time.T.reshape(-1)


def _add_field(
    reading: Reading, field: Field, values: np.ndarray, flagged: Mask, options: ImportOptions
) -> None:
    quantity = field.quantity
    reading.fields[quantity], reading.flagged[quantity], reading.units[quantity] = values, flagged, field.unit
    if quantity == "direction":
        reading.convention = field.convention
        if field.assumption and not options.convention:
            reading.guesses["convention"] = field.assumption
    elif field.assumption and quantity not in options.units:
        reading.guesses[quantity] = field.assumption


def _add_spectra(
    reading: Reading, contents: _Contents, place: Place, options: ImportOptions, progress: Progress
) -> None:
    """The file's own parameters stand. The spectra give those that it lacks, and the power."""
    layout, source = contents.layout, contents.spectra
    assert source is not None
    check_densities(layout.dataset.name, len(reading) * len(source.frequency))
    blocks = []
    per_record = math.prod(source.variable.sizes[dim] for dim in source.dims)
    for index, done in _blocks(layout, source.variable, place, max(per_record, 360)):
        progress(done, f"Reading the spectra of {layout.dataset.name}")
        blocks.append(source.read(layout, index, place.point.depth))
    spectra, fields = joined(summary for summary, _ in blocks)
    flagged = np.concatenate([flagged for _, flagged in blocks])
    if "hs" in reading.fields:
        own = in_our_unit("hs", reading.fields["hs"], options.units.get("hs") or reading.units["hs"])
        both = (own > 0.01) & (own < 99) & (fields["hs"] > 0)
        ratio = float(np.median(fields["hs"][both] / own[both])) if both.any() else math.nan
        if not 1 / _SPECTRA_MAY_DIFFER < ratio < _SPECTRA_MAY_DIFFER:
            reading.warnings.append("The spectra are empty or do not match the file's Hs, and were not used.")
            return
        if not options.keep_flagged:
            spectra.density[flagged] = np.nan
    elif source.assumption:
        reading.guesses["hs"] = source.assumption
    reading.spectra = spectra
    convention = source.direction.convention if source.direction else "from"
    if "direction" in fields and "direction" not in reading.fields and source.direction:
        _add_field(reading, replace(source.direction, unit="degree"), fields["direction"], flagged, options)
    if "resolved_direction" in fields:  # each convention is its own inverse
        fields["resolved_direction"] = coming_from(
            coming_from(fields["resolved_direction"], convention), reading.convention
        )
    for quantity in fields.keys() - reading.fields.keys():
        reading.fields[quantity], reading.flagged[quantity] = fields[quantity], flagged


def _keep_rows(reading: Reading, place: Place) -> None:
    rows = place.rows
    reading.time = None if reading.time is None else reading.time[rows]
    reading.fields = {name: values[rows] for name, values in reading.fields.items()}
    reading.flagged = {name: values[rows] for name, values in reading.flagged.items()}
    reading.spectra = reading.spectra and replace(reading.spectra, density=reading.spectra.density[rows])

"""Which group of a NetCDF 4 file holds the waves."""

from collections.abc import Iterator

from engine.readers.netcdf_file import Dataset
from engine.readers.netcdf_names import find_fields, names_a_part
from engine.readers.netcdf_spectra import find_spectra
from engine.readers.options import ImportOptions, Question


def choose_group(dataset: Dataset, options: ImportOptions) -> Dataset:
    """The file itself, unless its waves are only in groups."""
    found = dict(_with_waves(dataset, "", options)) if dataset.groups else {}
    if not found or "" in found:
        return dataset
    if options.sheet in found:
        return found[options.sheet]
    whole = [path for path in found if not names_a_part(path)]
    if len(whole) == 1:
        return found[whole[0]]
    text = f"{dataset.name} keeps its waves in groups. Which do you want?"
    raise Question(text, "sheet", {path: path for path in found})


def _with_waves(group: Dataset, path: str, options: ImportOptions) -> Iterator[tuple[str, Dataset]]:
    chosen = group.named(*(name for name, role in options.columns.items() if role == "hs"))
    if chosen or "hs" in find_fields(group) or find_spectra(group):
        yield path, group
        return
    for name, inner in group.groups.items():
        yield from _with_waves(inner, f"{path}/{name}".lstrip("/"), options)

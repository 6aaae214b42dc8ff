"""The spectra that a Sofar Spotter's CSV has beside its parameters, a column for each band."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from engine.errors import InputError
from engine.readers.reading import Reading
from engine.waves.spectra import make_spectra, resolved_from_moments, spectral_fields

_NEEDED, _MOMENTS = ("f", "df", "varianceDensity"), ("a1", "b1", "a2", "b2")


def spectral_columns(names: Sequence[str]) -> dict[str, int]:
    """Name → place, of the columns to read. None unless there is a spectrum."""
    places = {name: place for place, name in enumerate(names)}
    bands = range(sum(name.startswith("varianceDensity_") for name in names))
    for kinds in (_NEEDED + _MOMENTS, _NEEDED):
        wanted = [f"{kind}_{band}" for kind in kinds for band in bands]
        if all(name in places for name in wanted):
            return {name: places[name] for name in wanted}
    return {}


def add_spectra(reading: Reading, arrays: Mapping[str, NDArray[Any]]) -> None:
    """The file's own parameters stand. Those that it lacks come from its spectra."""
    bands = range(sum(name.startswith("varianceDensity_") for name in arrays))

    def table(kind: str) -> NDArray[Any]:
        return np.column_stack([arrays[f"{kind}_{band}"] for band in bands])

    if not bands or not (whole := ~np.isnan(table("f")).any(axis=1)).any():
        return
    frequency = table("f")
    first = int(np.argmax(whole))
    alike = np.isclose(frequency, frequency[first], rtol=1e-3).all(axis=1)
    try:
        density = np.where(alike[:, None], table("varianceDensity"), np.nan)
        reading.spectra = make_spectra(frequency[first], density, table("df")[first])
    except InputError as error:
        reading.warnings.append(f"The spectra were not used: {error}")
        return
    found = spectral_fields(reading.spectra)
    if "a1_0" in arrays:
        # Spotter's angles are those of travel, anticlockwise from east.
        a1, b1, a2, b2 = (np.clip(table(kind), -1, 1) for kind in _MOMENTS)
        found |= resolved_from_moments(reading.spectra, (-b1, -a1, -a2, b2), reading.point.depth)
    reading.fields = found | reading.fields

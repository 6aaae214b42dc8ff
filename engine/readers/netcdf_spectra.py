"""Spectra in NetCDF: WAVEWATCH III, SWAN, ERA5 and other models in two dimensions; buoys in one."""

import math
import re
from dataclasses import dataclass

import numpy as np

from engine.arrays import Floats, Mask
from engine.readers.netcdf_file import Dataset, Index, Variable
from engine.readers.netcdf_layout import Layout, aligned
from engine.readers.netcdf_names import Field, description, direction_field, plain_name, unit_for
from engine.readers.spectral import MOST_BANDS, Summary
from engine.waves.spectra import buoy_fields, from_directional, make_spectra, polar_moments

_DENSITY_NAMES = "efth d2fd 2dfd density spec waveenergydensity spectralwavedensity vspec1d ef vadens"
_DENSITY = re.compile(
    r"variance spectral density(?! (maximum|\w+ frequency))|spectral wave density|energy density"
)
_FREQUENCY_DIM = re.compile(r"(wave|n)?(freq(uency|uencies|s)?|f|fr)(number)?")
_DIRECTION_DIM = re.compile(r"(wave|n)?(dir(ection)?s?|theta|d)(number)?")
_BAND_DIRECTION_NAMES = ("waveMeanDirection", "mean_wave_dir", "theta1", "th1m", "theta_1d", "alpha1")
_ECMWF_FIRST_FREQUENCY, _ECMWF_FREQUENCY_RATIO = 0.03453, 1.1


@dataclass(frozen=True, eq=False)
class SpectralVariable:
    variable: Variable
    dims: tuple[str, ...]  # frequency, and direction if it has one
    frequency: Floats  # Hz, in the file's order
    bandwidth: Floats | None
    directions: Floats | None  # degrees
    factor: float  # to m²/Hz or m²/Hz/degree
    logarithmic: bool
    direction: Field | None  # says which convention the directions are in
    assumption: str

    def read(self, layout: Layout, index: Index, depth: float | None) -> tuple[Summary, Mask]:
        """The spectra and parameters of one point's records, and which are flagged."""
        values, flagged = layout.read_raw(self.variable, index, self.dims)
        flagged = np.asarray(flagged.reshape(len(values), -1).any(axis=1))
        order = np.argsort(self.frequency)
        frequency, bandwidth = (
            self.frequency[order],
            None if self.bandwidth is None else self.bandwidth[order],
        )
        with np.errstate(over="ignore", invalid="ignore"):
            if self.logarithmic:  # a bin with no energy has no logarithm, and is left empty
                has_waves = np.isfinite(values).any(axis=tuple(range(1, values.ndim)), keepdims=True)
                values = np.where(np.isnan(values) & has_waves, 0.0, 10.0**values)
            if scale := layout.dataset.named(f"scale_{self.variable.name}"):  # SWAN packs each spectrum apart
                values = values * layout.read_raw(scale, index)[0].reshape(-1, *[1] * len(self.dims))
            values = values[:, order] * self.factor
        if self.directions is not None:
            return from_directional(frequency, self.directions, values, depth, bandwidth), flagged
        spectra = make_spectra(frequency, values, bandwidth)
        moments = [moment[:, order] for moment in self._moments(layout, index)]
        return (spectra, buoy_fields(spectra, moments, depth)), flagged

    def _moments(self, layout: Layout, index: Index) -> list[Floats]:
        """As many of a1, b1, a2 and b2 as a buoy's file gives."""

        def band(*names: str) -> Floats | None:
            found = layout.dataset.named(*names)
            if not found or found.sizes != self.variable.sizes:
                return None
            values = layout.read_raw(found, index, self.dims)[0]
            return np.where(np.abs(values) <= 360, values, np.nan)

        cdip = [
            moment for name in ("A1", "B1", "A2", "B2") if (moment := band(f"wave{name}Value")) is not None
        ]
        if len(cdip) == 4:
            return cdip
        if not self.direction or (mean := band(self.direction.variable.name)) is None:
            return []
        names = {"r1": "wave_spectrum_r1", "r2": "wave_spectrum_r2", "alpha2": "principal_wave_dir"}
        bands = {key: values for key, name in names.items() if (values := band(name)) is not None}
        return polar_moments(bands | {"alpha1": np.degrees(mean) if self.direction.unit == "rad" else mean})


def find_spectra(dataset: Dataset) -> SpectralVariable | None:
    """The spectra of the total sea, directional ones first."""
    candidates = [
        variable
        for variable in dataset.variables.values()
        if (plain_name(variable.name) in _DENSITY_NAMES.split() or _DENSITY.search(description(variable)))
        and variable.numeric
        and not re.search(r"swell|partition|wind sea|flag|\bqc\b|acceler|slope", description(variable))
    ]
    found = (_spectral(dataset, variable) for variable in sorted(candidates, key=lambda one: -len(one.dims)))
    return next(filter(None, found), None)


def _axis(
    dataset: Dataset, variable: Variable, pattern: re.Pattern[str], word: str
) -> tuple[str, Variable] | None:
    """A spectrum's dimension of frequency or direction, and the variable that holds its values."""
    for dim in variable.dims:
        along = [other for other in dataset.variables.values() if other.dims == (dim,) and other.numeric]
        own = dataset.named(dim) or next(
            (other for other in along if pattern.fullmatch(plain_name(other.name))), None
        )
        if not own or not 1 < variable.sizes[dim] == own.sizes.get(dim, 0) <= MOST_BANDS:
            continue
        if pattern.fullmatch(plain_name(own.name)) or own.attrs.text("standard_name").endswith(word):
            return dim, own
    return None


def _spectral(dataset: Dataset, variable: Variable) -> SpectralVariable | None:
    if not (bands := _axis(dataset, variable, _FREQUENCY_DIM, "frequency")):
        return None
    sectors = _axis(dataset, variable, _DIRECTION_DIM, "direction")
    dim, axis = bands
    frequency = aligned(axis, {}, [dim])
    if len(axis.dims) > 1 and not np.all(frequency == aligned(axis, {}, [dim, *set(axis.dims) - {dim}]).T):
        return None  # the frequencies change from record to record
    units = variable.attrs.text("units").lower()
    ecmwf = plain_name(variable.name) in ("d2fd", "2dfd")
    factor, assumption, bandwidth = 1.0, "", _bandwidth(dataset, axis, dim)
    if ecmwf and np.all(frequency >= 1):  # ECMWF numbers its bins
        frequency = _ECMWF_FIRST_FREQUENCY * _ECMWF_FREQUENCY_RATIO ** (np.minimum(frequency, 99) - 1)
    elif unit_for(axis, "tp", "Hz") == "rad/s":
        frequency, factor = frequency / math.tau, math.tau if units.count("rad") > bool(sectors) else 1.0
        bandwidth = None
    if "cm" in units:
        factor *= 1e-4
    if re.match(r"j\b", units):
        return None  # energy, with a water density that the file does not give
    directions, direction = None, None
    if sectors:
        direction = direction_field(dataset, sectors[1], unit_for(sectors[1], "direction") or "degree")
        directions = aligned(sectors[1], {}, [sectors[0]]) * (
            math.degrees(1) if direction.unit == "rad" else 1
        )
        if not np.all(np.abs(directions) < 1000):
            return None
        if ecmwf:
            direction = Field("direction", sectors[1], "degree", "to")
            directions = (
                (directions - 0.5) * 360 / len(directions)
                if directions.max() <= len(directions)
                else directions
            )
        if "deg" not in units:
            factor *= math.radians(1)
            assumption = "" if "rad" in units else f"The density “{variable.name}” is taken to be per radian."
    elif (mean := dataset.named(*_BAND_DIRECTION_NAMES)) and mean.sizes == variable.sizes:
        direction = direction_field(dataset, mean, unit_for(mean, "direction") or "degree")
    dims = (dim, sectors[0]) if sectors else (dim,)
    if len(set(dims)) < len(dims):
        return None
    logarithmic = ecmwf or "log10" in units
    return SpectralVariable(
        variable, dims, frequency, bandwidth, directions, factor, logarithmic, direction, assumption
    )


def _bandwidth(dataset: Dataset, axis: Variable, dim: str) -> Floats | None:
    """The provider's own band widths, if the file has them."""
    if (widths := dataset.named("waveBandwidth", "bandwidth", "df")) and widths.dims == (dim,):
        return widths.read()
    bounds = dataset.named(axis.attrs.text("bounds"))
    if bounds and bounds.dims[:1] == (dim,) and bounds.shape[1:] == (2,):
        return np.abs(np.diff(bounds.read(), axis=1)[:, 0])
    return None

"""Opening NetCDF 3 and 4 files, and reading parts of their variables as plain numbers."""

import math
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import numpy as np

from engine.arrays import Floats
from engine.errors import InputError
from engine.files import explain
from engine.hdf5_bytes import HDF5_SIGNATURE, QUICK_REACH, check_heaps

Index = Mapping[str, int | slice]
"""What to read along each named dimension. The dimensions that it does not name are read whole."""

MOST_VALUES = 200_000_000  # in one read: 1.6 GB
_CLASSIC_SIGNATURES = (b"CDF\x01", b"CDF\x02")
_CDF5_SIGNATURE = b"CDF\x05"
_UNWRITTEN_FLOAT = 9.9e36  # NetCDF fills with 9.97e36 where nothing was written
_UNWRITTEN_INTEGER = {"i2": -32767, "i4": -2147483647, "u2": 65535}


def is_netcdf(head: bytes) -> bool:
    """Whether a file that starts with these bytes is NetCDF, or some other HDF5 file."""
    return head.startswith((HDF5_SIGNATURE, _CDF5_SIGNATURE, *_CLASSIC_SIGNATURES))


@contextmanager
def _reporting_damage(file_name: str) -> Iterator[None]:
    # The libraries raise nearly every kind of exception on a damaged file.
    try:
        yield
    except InputError:
        raise
    except Exception as error:
        raise InputError(
            f"{file_name} is cut short or damaged, so it cannot be read as NetCDF. Download it again."
        ) from error


def _as_text(value: Any) -> str:
    if isinstance(value, bytes):
        try:
            value = value.decode()
        except UnicodeDecodeError:
            value = value.decode("latin-1")
    return str(value).strip("\0 \t\r\n")


@dataclass(frozen=True)
class Attributes:
    """Attributes by lower-case name."""

    values: Mapping[str, Any]

    def text(self, name: str) -> str:
        """Empty if there is no such attribute."""
        return _as_text(self.values.get(name, ""))

    def numbers(self, name: str) -> list[float]:
        """Empty if there is no such attribute, or if it holds anything but numbers."""
        value = self.values.get(name, ())
        words = (
            _as_text(value).replace(",", " ").split() if isinstance(value, str | bytes) else np.ravel(value)
        )
        try:
            # Through text, so that a single-precision 0.01 stays 0.01.
            return [float(str(word)) for word in words]
        except ValueError:
            return []


def _attributes(values: Mapping[str, Any]) -> Attributes:
    return Attributes({str(name).lower(): value for name, value in values.items()})


@dataclass(frozen=True, eq=False)
class Variable:
    """A variable of an open file. Nothing is read until it is asked for."""

    name: str
    dims: tuple[str, ...]
    shape: tuple[int, ...]
    attrs: Attributes
    numeric: bool
    chunks: tuple[int, ...] | None
    file_name: str
    stored: Any = field(repr=False)

    @property
    def sizes(self) -> dict[str, int]:
        return dict(zip(self.dims, self.shape, strict=True))

    def dims_left(self, index: Index) -> tuple[str, ...]:
        """The dimensions of what `read(index)` gives."""
        return tuple(dim for dim in self.dims if isinstance(index.get(dim, slice(None)), slice))

    def _raw(self, index: Index) -> np.ndarray:
        key = tuple(index.get(dim, slice(None)) for dim in self.dims)
        lengths = [
            len(range(size)[at]) for at, size in zip(key, self.shape, strict=True) if isinstance(at, slice)
        ]
        if math.prod(lengths) > MOST_VALUES:
            raise InputError(
                f"{self.file_name}: “{self.name}” holds more than the {MOST_VALUES:,} values that can be "
                "read at once. Download a smaller area or a shorter time."
            )
        with _reporting_damage(self.file_name):
            return np.array(self.stored[key or ...]).reshape(lengths)

    def read(self, index: Index | None = None) -> Floats:
        """Unpacked float64 values in the file's order of dimensions, with NaN for fill values."""
        if not self.numeric:
            raise InputError(f"{self.file_name}: “{self.name}” holds text where numbers are expected.")
        raw = self._raw(index or {})
        fills = self.attrs.numbers("_fillvalue") + self.attrs.numbers("missing_value")
        with np.errstate(all="ignore"):
            if raw.dtype.kind == "f":
                missing = ~(np.abs(raw) < min(_UNWRITTEN_FLOAT, float(np.finfo(raw.dtype).max)))
                fills = list(np.array(fills).astype(raw.dtype))
            else:
                missing = np.zeros(raw.shape, bool)
                fills = fills or [_UNWRITTEN_INTEGER.get(raw.dtype.str[1:], math.nan)]
            for fill in fills:
                missing |= raw == fill
            if raw.dtype.kind == "i" and self.attrs.text("_unsigned").lower() == "true":
                raw = raw.view(raw.dtype.str.replace("i", "u"))
            values = raw.astype(np.float64)
            for scale in self.attrs.numbers("scale_factor")[:1]:
                values *= scale
            for offset in self.attrs.numbers("add_offset")[:1]:
                values += offset
        values[missing] = np.nan
        westward = self.attrs.text("units").lower() in ("degrees_west", "degree_west")
        return np.negative(np.abs(values), out=values) if westward else values

    def strings(self) -> list[str]:
        """The values of a text variable. Rows of single characters are joined."""
        raw = self._raw({})
        if raw.dtype == "S1" and raw.ndim and raw.size:
            return [_as_text(row.tobytes().split(b"\0")[0]) for row in raw.reshape(-1, raw.shape[-1])]
        return [_as_text(value) for value in raw.ravel()]


@dataclass(frozen=True, eq=False)
class Dataset:
    name: str  # of the file, for messages
    variables: Mapping[str, Variable]
    attrs: Attributes
    groups: Mapping[str, "Dataset"] = field(default_factory=dict)  # each with what it inherits

    def named(self, *names: str) -> Variable | None:
        """The first of these variables that the file has. Case is ignored."""
        by_name = {name.lower(): variable for name, variable in self.variables.items()}
        return next((by_name[name.lower()] for name in names if name.lower() in by_name), None)


@contextmanager
def open_netcdf(path: Path, name: str = "") -> Iterator[Dataset]:
    """The file, open for the length of the block. Errors call it `name`, if that is given."""
    name = name or path.name
    try:
        with path.open("rb") as stream:
            head = stream.read(8)
    except OSError as error:
        raise InputError(f"Could not read {name}: {explain(error)}.") from error
    if head.startswith(_CDF5_SIGNATURE):
        raise InputError(f"{name} is in the rare CDF-5 form of NetCDF. Convert it with “nccopy -k nc4”.")
    if not is_netcdf(head):
        raise InputError(f"{name} is not a NetCDF file. If it was downloaded, the download may have failed.")
    with ExitStack() as closing:
        with _reporting_damage(name):
            dataset = (_open_hdf5 if head == HDF5_SIGNATURE else _open_classic)(path, name, closing)
        yield dataset


def _variable(name: str, source: Any, attrs: Mapping[str, Any], stored: Any, file_name: str) -> Variable:
    shape = tuple(int(size) for size in source.shape)
    if len(shape) != len(source.dimensions):
        raise ValueError("dimensions and shape differ")
    numeric = getattr(stored.dtype, "kind", "O") in "iuf"
    chunks = getattr(stored, "chunks", None)
    return Variable(
        name, tuple(source.dimensions), shape, _attributes(attrs), numeric, chunks, file_name, stored
    )


class _Mapped:
    """A classic variable that lets go of the file on closing, so that Windows can then move or delete it."""

    def __init__(self, data: np.ndarray, closing: ExitStack) -> None:
        self.dtype, self._data = data.dtype, [data]
        closing.callback(self._data.clear)

    def __getitem__(self, key: Any) -> np.ndarray:
        return np.array(self._data[0][key])


def _open_classic(path: Path, name: str, closing: ExitStack) -> Dataset:
    from scipy.io import netcdf_file

    class Classic(netcdf_file):
        def _read_gatt_array(self) -> None:
            # SciPy would let a global attribute called "mode" or "variables" overwrite its own.
            self._attributes.update(self._read_att_array())

        def close(self) -> None:
            # A view that a traceback still holds keeps the mapping open until it goes, which is harmless.
            with suppress(AttributeError):
                self._mm_buf = None
            super().close()

        __del__ = close

    # Mapped, so that only what is asked for is read, and data past the end of a short file is an error.
    file = Classic(closing.enter_context(path.open("rb")), mmap=True)
    closing.callback(file.close)
    variables = {
        key: _variable(key, item, item._attributes, _Mapped(item.data, closing), name)
        for key, item in file.variables.items()
    }
    return Dataset(name, variables, _attributes(file._attributes))


def _open_hdf5(path: Path, name: str, closing: ExitStack) -> Dataset:
    import h5netcdf
    import h5py

    with path.open("rb") as stream:
        check_heaps(stream, QUICK_REACH)
    # Without a lock, which network drives refuse.
    hdf5 = closing.enter_context(h5py.File(path, "r", locking=False))
    if _points_elsewhere(hdf5):
        raise InputError(f"{name} keeps its data in other files. Save it as one NetCDF file with “nccopy”.")
    file = closing.enter_context(h5netcdf.File(hdf5, "r", phony_dims="sort"))
    return _group(file, hdf5, Dataset(name, {}, Attributes({})))


def _group(group: Any, hdf5: Any, parent: Dataset) -> Dataset:
    own = set(group.dimensions)
    variables = {key: variable for key, variable in parent.variables.items() if not own & set(variable.dims)}
    for key, item in group.variables.items():
        direct = hdf5.get(key)
        whole = getattr(direct, "shape", None) == item.shape and f"_nc4_non_coord_{key}" not in hdf5
        variables[key] = _variable(key, item, dict(item.attrs), direct if whole else item, parent.name)
    dataset = Dataset(parent.name, variables, _attributes({**parent.attrs.values, **group.attrs}))
    return replace(
        dataset, groups={key: _group(inner, hdf5[key], dataset) for key, inner in group.groups.items()}
    )


def _points_elsewhere(hdf5: Any) -> bool:
    import h5py

    links: dict[str, Any] = {}
    hdf5.visititems_links(links.__setitem__)
    return any(isinstance(link, h5py.ExternalLink) for link in links.values()) or any(
        isinstance(item, h5py.Dataset) and (item.external or item.is_virtual) for item in map(hdf5.get, links)
    )

"""Frozen dataclasses to and from HDF5 groups, led by their type hints. Nothing is pickled."""

import types
from collections.abc import Callable, Mapping
from dataclasses import fields, is_dataclass
from functools import cache
from typing import TYPE_CHECKING, Any, Literal, Union, get_args, get_origin, get_type_hints

import numpy as np

if TYPE_CHECKING:
    import h5py

TIME_UNITS = "seconds since 1970-01-01 00:00:00"
Tick = Callable[[int], None]  # told of the bytes of each block that is read or written

_CHUNK_BYTES = 1 << 19
_LARGEST_ARRAY_BYTES = 8 << 30
_SCALARS = (str, bool, int, float)


_hints: Callable[[Any], dict[str, Any]] = cache(get_type_hints)


def _resolve(hint: Any) -> tuple[Any, bool]:
    """A hint without its `| None`, and whether it had one."""
    if get_origin(hint) not in (Union, types.UnionType):
        return hint, False
    (kind,) = (each for each in get_args(hint) if each is not type(None))
    return kind, True


def _scalar_kind(hint: Any) -> type | None:
    kind = type(get_args(hint)[0]) if get_origin(hint) is Literal else hint
    return kind if kind in _SCALARS else None


def _item_hints(hint: Any, count: int) -> list[Any]:
    hints = get_args(hint)
    return [hints[0]] * count if hints[-1] is Ellipsis else list(hints)


def _list_kind(hint: Any) -> type | None:
    """The type of a tuple's items, if they are plain enough to be one dataset."""
    return _scalar_kind(get_args(hint)[0]) if get_args(hint)[-1] is Ellipsis else None


def storable(text: str) -> str:
    """HDF5 strings end at a NUL, and a file name can hold bytes that are not Unicode."""
    return text.replace("\0", " ").encode(errors="replace").decode()


def write_fields(group: "h5py.Group", value: Any, tick: Tick) -> None:
    axes: dict[str, tuple[str, ...]] = {}
    for each in fields(value):
        content, unit = getattr(value, each.name), each.metadata.get("units", "")
        if not each.init:
            continue
        if isinstance(unit, Mapping):
            # Named series stand beside their time axis, so that the group opens as one xarray dataset.
            group.attrs[each.name] = " ".join(content)
            members = {name: (series, np.ndarray, unit[name]) for name, series in content.items()}
        else:
            members = {each.name: (content, _hints(type(value))[each.name], unit)}
        for name, member in members.items():
            _write(group, name, *member, tick)
            axes[name] = each.metadata.get("dims", ())
    link_axes(group, axes)


def link_axes(group: "h5py.Group", axes: Mapping[str, tuple[str, ...]]) -> None:
    """Make datasets the dimension scales of those that run along them."""
    for name, dims in axes.items():
        for number, axis in enumerate(dims if name in group else ()):
            if axis == name or axis not in group:
                continue
            if not group[axis].is_scale:
                group[axis].make_scale(axis)
            group[name].dims[number].attach_scale(group[axis])


def _write(group: "h5py.Group", name: str, value: Any, hint: Any, unit: str, tick: Tick) -> None:
    hint, _ = _resolve(hint)
    if value is None:
        return
    if kind := _scalar_kind(hint):
        write_scalar(group, name, kind(value), unit)
    elif is_dataclass(hint):
        write_fields(group.create_group(name), value, tick)
    elif get_origin(hint) is Mapping:
        inner = group.create_group(name)
        _write(inner, "keys", tuple(value), tuple[str, ...], "", tick)
        _write(
            inner,
            "values",
            tuple(value.values()),
            types.GenericAlias(tuple, (get_args(hint)[1], ...)),
            unit,
            tick,
        )
    elif get_origin(hint) is not tuple:
        write_array(group, name, value, unit, tick)
    elif kind := _list_kind(hint):
        write_array(group, name, np.array(value, object if kind is str else kind), unit, tick)
    else:
        inner = group.create_group(name)
        inner.attrs["count"] = len(value)
        for number, (item, item_hint) in enumerate(zip(value, _item_hints(hint, len(value)), strict=True)):
            _write(inner, str(number), item, item_hint, unit, tick)


def write_scalar(group: "h5py.Group", name: str, value: str | float, unit: str = "") -> None:
    # A truth value is stored as 0 or 1: MATLAB and NetCDF readers stumble on h5py's enumeration.
    plain = (
        storable(value) if isinstance(value, str) else np.int8(value) if isinstance(value, bool) else value
    )
    group.attrs[name] = plain
    if unit:
        group.attrs[f"{name}_units"] = unit


def write_array(group: "h5py.Group", name: str, values: np.ndarray, unit: str, tick: Tick) -> None:
    import h5py

    if values.dtype.kind in "OU":
        group.create_dataset(name, data=np.array([storable(text) for text in values], h5py.string_dtype()))
        return
    attributes = {"units": unit} if unit else {}
    if values.dtype.kind == "M":
        values, attributes = values.astype("datetime64[s]").view(np.int64), {"units": TIME_UNITS}
    elif values.dtype.kind == "b":
        values, attributes = values.view(np.int8), {"dtype": "bool"}
    if values.size == 0 or values.ndim == 0:
        dataset = group.create_dataset(name, data=values)
    else:
        rows = min(max(_CHUNK_BYTES // values[:1].nbytes, 1), len(values))
        packing = {"compression": 1, "shuffle": True} if values.nbytes > 4096 else {}
        chunks = (rows, *values.shape[1:])
        dataset = group.create_dataset(
            name, values.shape, values.dtype, chunks=chunks, fletcher32=True, **packing
        )
        for start in range(0, len(values), rows):
            dataset[start : start + rows] = values[start : start + rows]
            tick(values[start : start + rows].nbytes)
    dataset.attrs.update(attributes)


def read_fields(group: "h5py.Group", kind: Any, tick: Tick) -> Any:
    """A field that the group lacks is None where it may be, and otherwise takes its default."""
    values: dict[str, Any] = {}
    for each in fields(kind):
        hint, optional = _resolve(_hints(kind)[each.name])
        if isinstance(each.metadata.get("units"), Mapping):
            names = group.attrs[each.name].split()
            values[each.name] = {name: _read(group, name, np.ndarray, tick) for name in names}
        elif each.init and (optional or _holds(group, each.name)):
            values[each.name] = _read(group, each.name, hint, tick)
    return kind(**values)


def _holds(group: "h5py.Group", name: str) -> bool:
    return name in group.attrs or name in group


def _read(group: "h5py.Group", name: str, hint: Any, tick: Tick) -> Any:
    import h5py

    hint, _ = _resolve(hint)
    if not _holds(group, name):
        return None
    if kind := _scalar_kind(hint):
        value = kind(group.attrs[name])
        if get_origin(hint) is Literal and value not in get_args(hint):
            raise ValueError(f"{name} cannot be {value!r}")
        return value
    if not isinstance(group.get(name, getlink=True), h5py.HardLink):
        raise ValueError(f"{name} is a link to elsewhere")
    member = group[name]
    if is_dataclass(hint):
        return read_fields(member, hint, tick)
    if get_origin(hint) is Mapping:
        values = _read(member, "values", types.GenericAlias(tuple, (get_args(hint)[1], ...)), tick)
        return dict(zip(_read(member, "keys", tuple[str, ...], tick), values, strict=True))
    if get_origin(hint) is not tuple:
        return _read_array(member, tick)
    if _list_kind(hint):
        return tuple(_read_array(member, tick).tolist())
    count = min(int(member.attrs["count"]), 1_000_000)
    items = [(_read(member, str(n), item, tick), item) for n, item in enumerate(_item_hints(hint, count))]
    if any(item is None and not _resolve(item_hint)[1] for item, item_hint in items):
        raise ValueError(f"one of the {name} is missing")
    return tuple(item for item, _ in items)


def _read_array(dataset: "h5py.Dataset", tick: Tick) -> np.ndarray:
    if dataset.nbytes > _LARGEST_ARRAY_BYTES or dataset.external or dataset.is_virtual:
        raise ValueError(f"{dataset.name} is too large, or is kept in another file")
    if dataset.dtype.kind == "O":
        return np.asarray(dataset.asstr()[()])
    if dataset.chunks is None:
        values = np.asarray(dataset[()])
    else:
        values, rows = np.empty(dataset.shape, dataset.dtype), dataset.chunks[0]
        for start in range(0, len(values), rows):
            values[start : start + rows] = dataset[start : start + rows]
            tick(values[start : start + rows].nbytes)
    if dataset.attrs.get("units") == TIME_UNITS:
        return values.view("datetime64[s]")
    return values.astype(bool) if dataset.attrs.get("dtype") == "bool" else values

"""Reading exclusion zones from GeoJSON, or from a shapefile, plain or zipped."""

import io
import json
import re
import warnings
from collections.abc import Iterator, Mapping
from pathlib import Path, PurePath
from typing import Any

import numpy as np

from engine.errors import InputError
from engine.progress import Progress, silent
from engine.readers.data_file import DataFile, plain_file, unpack
from engine.readers.decoding import decode
from engine.readers.numbers import to_number
from engine.region.grid import LON_LAT
from engine.region.study import Zone
from engine.region.zones import Geometry, converted

SUFFIXES = (".geojson", ".json", ".shp", ".zip")
MOST_ZONES = 2_000
_MOST_BYTES = 100 * 2**20
_NAME_KEYS = (
    "name",
    "sitename",
    "site_name",
    "nome",
    "nombre",
    "nom",
    "naam",
    "navn",
    "title",
    "label",
    "id",
)
_BUFFER_KEYS = {"buffer_m": 1.0, "buffer": 1.0, "buffer_km": 1000.0}

Feature = tuple[Any, Mapping[str, Any]]  # GeoJSON geometry, properties


def read_zones(path: Path, buffer: float = 0.0, progress: Progress = silent) -> list[Zone]:
    """Features with the same name and buffer make one zone. `buffer` (m) is for those that state none."""
    if path.suffix.lower() in (".shp", ".dbf", ".shx", ".prj"):
        plain_file(path)
        files = [
            plain_file(each) for each in path.parent.iterdir() if each.stem == path.stem and each.is_file()
        ]
    else:
        files = unpack(plain_file(path))
    parts = {(file.member or file.name).lower(): file for file in files}
    layers = [(parts[key], *_shapefile(key, parts)) for key in parts if key.endswith(".shp")]
    if not layers:
        wanted = [file for key, file in parts.items() if len(parts) == 1 or key.endswith(SUFFIXES[:2])]
        layers = [(file, *_geojson(file)) for file in wanted]
    zones = [zone for file, crs, features in layers for zone in _zones(file, crs, features, buffer, progress)]
    if not zones:
        raise InputError(f"{path.name} holds no shapes. Give a GeoJSON file or a shapefile (.shp).")
    return zones


def _bytes(file: DataFile) -> bytes:
    if file.size > _MOST_BYTES:
        raise InputError(f"{file.name} is over the limit of {_MOST_BYTES >> 20} MB. Clip it to your coast.")
    with file.open() as stream:
        return stream.read()


def _geojson(file: DataFile) -> tuple[str | None, list[Feature]]:
    """The coordinate system that the file names (None if it does not say), and its features."""
    try:
        top = json.loads(decode(_bytes(file)))
        kind = top["type"]
        listed = (
            top["features"]
            if kind == "FeatureCollection"
            else [top if kind == "Feature" else {"geometry": top}]
        )
        features: list[Feature] = [
            (each["geometry"], {"id": each.get("id"), **(each.get("properties") or {})}) for each in listed
        ]
        if not top.get("crs"):
            return None, features
        stated = top["crs"]["properties"]
        return str(stated.get("name") or f"EPSG:{stated['code']}"), features
    except json.JSONDecodeError as error:
        raise InputError(
            f"{file.name}, line {error.lineno}: this is not GeoJSON. Give GeoJSON or a shapefile (.shp)."
        ) from None
    except (KeyError, TypeError, AttributeError, RecursionError):
        raise InputError(
            f"{file.name} is JSON, but not GeoJSON: it needs features with geometries."
        ) from None


def _shapefile(key: str, parts: Mapping[str, DataFile]) -> tuple[str | None, list[Feature]]:
    import shapefile

    def sibling(suffix: str) -> bytes:
        file = parts.get(key.removesuffix(".shp") + suffix)
        return _bytes(file) if file else b""

    # Streams, never a name: given a name, the library would also fetch an address.
    streams: dict[str, Any] = {
        kind: io.BytesIO(data) for kind in ("shp", "shx", "dbf") if (data := sibling(f".{kind}"))
    }
    page = re.sub(r"^(ansi )?(?=125\d|\d{3}$)", "cp", decode(sibling(".cpg")).strip().lower())
    for encoding in (page or "utf-8", "utf-8", "cp1252", "latin-1"):
        try:
            with warnings.catch_warnings():
                warnings.simplefilter("ignore")
                reader = shapefile.Reader(**streams, encoding=encoding)
                shapes = [
                    shape.__geo_interface__ if shape and shape.points else None
                    for shape in reader.iterShapes()
                ]
                records = (
                    [reader.record(number) for number in range(len(shapes))] if "dbf" in streams else None
                )
            if len(sibling(".shp")) < 2 * int.from_bytes(sibling(".shp")[24:28]):
                break
        except (UnicodeError, LookupError, shapefile.ShapefileException):
            continue
        except Exception:  # the library raises nearly every kind on a damaged file
            break
        if records is None:
            return decode(sibling(".prj")).strip() or None, [(shape, {}) for shape in shapes]
        kept = [(shape, row.as_dict()) for shape, row in zip(shapes, records, strict=True) if row is not None]
        return decode(sibling(".prj")).strip() or None, kept
    raise InputError(f"{parts[key].name} is cut short or damaged. Export the shapefile again, with its .dbf.")


def _zones(
    file: DataFile, stated: str | None, features: list[Feature], buffer: float, progress: Progress
) -> Iterator[Zone]:
    import shapely

    stem = PurePath(file.member or file.name).stem
    grouped: dict[tuple[str, float], list[Geometry]] = {}
    for number, (geometry, properties) in enumerate(features, 1):
        progress(number / len(features) / 2, f"Reading {file.name}")
        where = f"{file.name}, feature {number}"
        if geometry is not None and not (shape := _shape(geometry, where)).is_empty:
            values = {str(key).lower(): value for key, value in properties.items() if value not in (None, "")}
            grouped.setdefault((_name(values, stem), _buffer(values, buffer, where)), []).append(shape)
    if len(grouped) > MOST_ZONES:
        raise InputError(
            f"{file.name} has over {MOST_ZONES:,} named zones, the limit. Clip it to your coast."
        )
    crs = _crs(file.name, stated, [shape for shapes in grouped.values() for shape in shapes])
    for number, ((name, metres), shapes) in enumerate(grouped.items()):
        progress(0.5 + number / len(grouped) / 2, f"Reading {file.name}")
        try:
            zone = _zone(name, shapely.union_all(shapes), crs, metres)
        except InputError as error:
            raise InputError(f"{file.name}: {error}") from None
        yield zone


def _zone(name: str, shape: Geometry, crs: Any, buffer: float) -> Zone:
    """A shape in projected metres stays in them, to suit a grid in the same metres."""
    if isinstance(crs, str):
        return Zone(name, shape.wkt, crs, buffer)
    code = crs.to_epsg(100)
    system = f"EPSG:{code}" if code else crs.to_wkt()
    on_earth = converted(shape, system, LON_LAT)
    if crs.is_projected and crs.axis_info[0].unit_conversion_factor == 1:
        return Zone(name, shape.wkt, system, buffer)
    return Zone(name, on_earth.wkt, LON_LAT, buffer)


def _shape(geometry: Any, where: str) -> Geometry:
    import shapely

    try:
        with np.errstate(invalid="ignore"):
            shape = shapely.force_2d(shapely.geometry.shape(geometry))
        if np.isfinite(shapely.get_coordinates(shape)).all():
            # Not `make_valid`, which would make a hole where two parts overlap.
            return shapely.union_all(shapely.make_valid(shapely.get_parts(shape)))
    except (shapely.errors.ShapelyError, ValueError, TypeError, KeyError, AttributeError, IndexError):
        pass
    raise InputError(f"{where}: its geometry is not a point, line or polygon with numbers as coordinates.")


def _name(values: Mapping[str, Any], fallback: str) -> str:
    keys = [*_NAME_KEYS[:-1], *(key for key in values if "name" in key), _NAME_KEYS[-1]]
    key = next((key for key in keys if key in values), None)
    letters = (letter if letter.isprintable() else " " for letter in str(values[key])[:120]) if key else ()
    name = " ".join("".join(letters).split())
    return f"{fallback} {name}".strip() if key == "id" or not name else name


def _buffer(values: Mapping[str, Any], default: float, where: str) -> float:
    for key, factor in _BUFFER_KEYS.items():
        if key in values:
            if (number := to_number(str(values[key]))) is None:
                raise InputError(f"{where}: its {key}, “{values[key]}”, must be a plain number.")
            return number * factor
    return default


def _crs(name: str, stated: str | None, shapes: list[Geometry]) -> Any:
    """A pyproj system, or `LON_LAT`, or nothing for metres in a system that the file does not name."""
    import shapely
    from pyproj import CRS
    from pyproj.exceptions import CRSError

    west, south, east, north = shapely.total_bounds(shapes) if shapes else (0, 0, 0, 0)
    degrees = max(-west, east) <= 360.5 and max(-south, north) <= 90.001
    if not stated:
        return LON_LAT if degrees else ""
    try:
        crs = CRS.from_user_input(stated).to_2d()
    except CRSError:
        raise InputError(
            f"{name}: its coordinate system is unknown. Save it in WGS 84 (EPSG:4326)."
        ) from None
    if crs.is_geographic and not degrees:
        raise InputError(f"{name} says that it is in degrees, but is not. Correct its coordinate system.")
    if not (crs.is_geographic or crs.is_projected):
        return ""
    return LON_LAT if crs.equals(LON_LAT, ignore_axis_order=True) else crs

import json
import zipfile
from dataclasses import replace

import numpy as np
import pytest
import shapefile
from pyproj import CRS, Geod, Transformer

from engine.errors import InputError
from engine.project.project import Project
from engine.project.site import Site
from engine.region.grid import Grid
from engine.region.study import RegionStudy, Zone
from engine.region.zone_files import read_zones
from engine.region.zones import cells_inside, drawn_zone, outlines, typed_corners, zones_of_sites
from engine.waves.states import SeaStates

GRID = Grid(np.arange(350.0, 353.0, 0.5)[None], np.array([[42.0], [41.5], [41.0]]))
RING = [(-9.7, 40.8), (-9.7, 41.7), (-8.8, 41.7), (-8.8, 40.8), (-9.7, 40.8)]  # clockwise
IN_RING = {(-9.5, 41.5), (-9.0, 41.5), (-9.5, 41.0), (-9.0, 41.0)}


def places(zone, grid=GRID):
    return {grid.position(cell) for cell in cells_inside(zone, grid)}


def nodes(x, y, crs="EPSG:4326"):
    return Grid(np.array([x], float), np.array([y], float), crs, ("node",))


def ring_in(code):
    return [Transformer.from_crs(4326, code, always_xy=True).transform(*corner) for corner in RING]


def feature(coordinates, kind="Polygon", **properties):
    return {
        "type": "Feature",
        "properties": properties,
        "geometry": {"type": kind, "coordinates": coordinates},
    }


def geojson(path, *features, encoding="utf-8", **more):
    text = json.dumps({"type": "FeatureCollection", "features": features, **more}, ensure_ascii=False)
    path.write_text(text, encoding)
    return path


def write_shapefile(stem, code, encoding="utf-8"):
    with shapefile.Writer(stem, encoding=encoding) as writer:
        writer.field("SITENAME", "C")
        writer.field("BUFFER_M", "N")
        writer.poly([ring_in(code)])
        writer.record("Ría de Vigo", 250)
        writer.null()
        writer.record("Nothing", 0)
    stem.with_suffix(".prj").write_text(CRS(code).to_wkt("WKT1_ESRI"))
    return stem.with_suffix(".shp")


@pytest.mark.parametrize("code", [4326, 4258, 32629, 3035, 3857, 3763])
def test_a_shapefile_in_any_usual_system(tmp_path, code):
    (zone,) = read_zones(write_shapefile(tmp_path / "parks", code, "cp1252"))
    assert (zone.name, zone.buffer, places(zone)) == ("Ría de Vigo", 250, IN_RING)


def test_a_zipped_shapefile(tmp_path):
    write_shapefile(tmp_path / "parks", 25829)
    with zipfile.ZipFile(tmp_path / "all.zip", "w") as archive:
        for path in tmp_path.glob("parks.*"):
            archive.write(path, f"folder/{path.name.upper()}")
    assert places(read_zones(tmp_path / "all.zip")[0]) == IN_RING


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_geojson_with_a_hole_a_lane_and_a_named_system(tmp_path, encoding):
    hole = [(-9.6, 41.4), (-9.4, 41.4), (-9.4, 41.6), (-9.6, 41.6), (-9.6, 41.4)]
    lane = feature([(-8.0, 40.0, 0), (-8.0, 41.6, 0)], "LineString")
    path = geojson(tmp_path / "sea.geojson", feature([RING, hole], Name="Côte\0"), lane, encoding=encoding)
    park, shipping = read_zones(path, buffer=100.0)
    assert (park.name, places(park)) == ("Côte", IN_RING - {(-9.5, 41.5)})
    assert (shipping.name, places(shipping)) == ("sea", {(-8.0, 41.0), (-8.0, 41.5)})
    utm = {"type": "name", "properties": {"name": "urn:ogc:def:crs:EPSG::32629"}}
    assert places(read_zones(geojson(path, feature([ring_in(32629)]), crs=utm))[0]) == IN_RING


def test_overlapping_parts_leave_no_hole(tmp_path):
    shifted = [(x + 0.05, y) for x, y in RING]
    path = geojson(tmp_path / "z.json", feature([[RING], [shifted]], "MultiPolygon"))
    assert places(read_zones(path)[0]) == IN_RING


@pytest.mark.parametrize("place", [(-9.0, 41.0), (10.0, 72.0), (179.9, -40.0)])
def test_a_buffer_is_true_metres_in_every_direction(place):
    bearings, lengths = np.repeat(np.arange(0.0, 360, 30), 2), np.tile([29_950.0, 30_050.0], 12)
    x, y, _ = Geod(ellps="WGS84").fwd(np.full(24, place[0]), np.full(24, place[1]), bearings, lengths)
    zone = Zone("wreck", "POINT ({} {})".format(*place), buffer=30_000)
    assert cells_inside(zone, nodes(x, y)).tolist() == list(range(0, 24, 2))


def test_the_buffer_of_a_lane_across_an_ocean():
    lane = Zone("lane", "LINESTRING (-70 0, 10 0)", buffer=110_574)  # a degree of latitude at the equator
    assert cells_inside(lane, nodes([-69, -69, 9, 9], [0.995, 1.005, -0.995, -1.005])).tolist() == [0, 2]


def test_the_buffer_of_an_outline_with_many_corners():
    angle = np.linspace(0, 2 * np.pi, 3000)
    radius = 5000 + 20 * (np.arange(3000) % 2)
    zone = replace(
        drawn_zone("z", list(zip(radius * np.cos(angle), radius * np.sin(angle), strict=True)), ""),
        buffer=1000,
    )
    assert cells_inside(zone, nodes([0, 6015, 6025, 0], [0, 0, 0, -6015], "")).tolist() == [0, 1, 3]


def test_grids_across_the_meridians():
    pacific = Grid(np.array([[179.0, -180.0, -179.0]]), np.array([[0.0]]))
    zone = Zone("z", "POLYGON ((-179.5 -1, -178 -1, -178 1, -179.5 1, -179.5 -1))")
    assert (pacific.raster.x.tolist(), places(zone, pacific)) == ([179, 180, 181], {(-179.0, 0.0)})
    assert outlines(zone, pacific)[0][:, 0].min() == 180.5
    greenwich = Grid(np.array([[0.0, 1.0, 358.0, 359.0]]), np.array([[51.0], [50.0]]))
    assert greenwich.raster.x.tolist() == [-2, -1, 0, 1]
    assert greenwich.raster.cell.tolist() == [[6, 7, 4, 5], [2, 3, 0, 1]]


def test_metres_and_degrees_are_never_mixed_silently(tmp_path):
    (unnamed,) = read_zones(geojson(tmp_path / "z.json", feature([ring_in(32629)])))
    x, y = [500_000, 700_000], [4_560_000] * 2
    assert cells_inside(unnamed, nodes(x, y, "")).tolist() == [0]
    assert cells_inside(drawn_zone("z", RING, "EPSG:4326"), nodes(x, y, "EPSG:32629")).tolist() == [0]
    with pytest.raises(InputError, match="is in metres and the grid in degrees"):
        cells_inside(unnamed, GRID)


def test_bad_files_name_the_place(tmp_path):
    path = tmp_path / "z.geojson"
    cases = {
        "feature 2: its geometry": [feature([RING]), feature([[["a", "b"]]])],
        "feature 1: its buffer, “wide”": [feature([RING], buffer="wide")],
        "buffer must be from 0": [feature([RING], buffer=-5)],
        "holds no shapes": [],
    }
    for message, features in cases.items():
        with pytest.raises(InputError, match=message):
            read_zones(geojson(path, *features))
    path.write_text('{\n"type": oops')
    with pytest.raises(InputError, match="line 2"):
        read_zones(path)
    shapes = write_shapefile(tmp_path / "parks", 4326)
    shapes.write_bytes(shapes.read_bytes()[:150])
    with pytest.raises(InputError, match="cut short"):
        read_zones(shapes)


def test_typed_corners():
    assert typed_corners("41.2, -8.9\n41,5; -9\n42,-9", True) == [(-8.9, 41.2), (-9, 41.5), (-9, 42)]
    with pytest.raises(InputError, match="Line 2"):
        typed_corners("41 -9\n141 -9", True)


def test_sites_inside_zones():
    states = SeaStates(np.array(["2020"], "datetime64[s]"), {"hs": np.ones(1)})
    positions = {"in": (351.0, 41.0), "near": (-8.79, 41.0), "out": (-8.0, 41.0), "nowhere": (None, None)}
    sites = tuple(Site(name, states, longitude=x, latitude=y, id=name) for name, (x, y) in positions.items())
    park = drawn_zone("park", RING, "EPSG:4326")
    region = RegionStudy(zones=(park, replace(park, name="margin", buffer=1000.0)))
    assert zones_of_sites(Project(sites, region=region)) == {"in": ("park", "margin"), "near": ("margin",)}

"""A table of points: `name,x,y` or `name,lon,lat`."""

from collections.abc import Sequence
from pathlib import Path

from engine.errors import InputError
from engine.nearshore.bathymetry import Bathymetry
from engine.nearshore.raw_grid import DEGREE_NAMES, X_NAMES, Y_NAMES, first_word, metres_in
from engine.nearshore.study import MOST_POINTS, Point
from engine.readers.cells import Cells, read_cells

_NAME_HEADINGS = ("name", "point", "id", "station", "site", "label")


def read_points(path: Path, bathymetry: Bathymetry) -> tuple[Point, ...]:
    """Columns are found by their headings. Without headings they are name, x and y, or only x and y."""
    cells = read_cells(path)
    lines = [(number, row) for number, row in enumerate(cells.rows, 1) if any(row)]
    start, name, x, y = _columns(cells, [row for _, row in lines], bathymetry)
    size = (metres_in(lines[start - 1][1][x]) if start and not bathymetry.geographic else None) or 1.0
    lines = [(number, row) for number, row in lines[start:] if row[y] or not row[0].startswith("#")]
    if not 0 < len(lines) <= MOST_POINTS:
        raise InputError(f"{path.name} must hold from 1 to {MOST_POINTS} points, and holds {len(lines):,}.")
    points: dict[str, Point] = {}
    for number, row in lines:
        east, north = cells.number(row[x]), cells.number(row[y])
        if east is None or north is None:
            raise InputError(
                f"{path.name}, line {number}: “{row[x if east is None else y]}” is not a coordinate. "
                "Give metres or decimal degrees, with west and south negative."
            )
        label = ("" if name is None else row[name]) or f"P{len(points) + 1}"
        if label.casefold() in points:
            raise InputError(f"{path.name}, line {number}: the name “{label}” is used twice. Rename one.")
        points[label.casefold()] = Point(label, east * size, north * size)
    return tuple(points.values())


def _columns(
    cells: Cells, rows: Sequence[Sequence[str]], bed: Bathymetry
) -> tuple[int, int | None, int, int]:
    """The first row of points, and the columns of the name, x and y."""
    for start, row in enumerate(rows[:20], 1):
        words = [first_word(cell) for cell in row]
        across, up = ([words.index(name) for name in names if name in words] for names in (X_NAMES, Y_NAMES))
        if not (across and up) or any(cells.number(cell) is not None for cell in row):
            continue
        # A table may give both degrees and metres.
        x, y = (
            min(found, key=lambda at: (words[at] in DEGREE_NAMES) != bed.geographic) for found in (across, up)
        )
        if words[x] in DEGREE_NAMES and not bed.geographic:
            raise InputError(
                f"{cells.name} gives longitude and latitude, but {bed.name} is in metres. "
                "Give the points as name,x,y in the grid's own coordinates."
            )
        named = [words.index(heading) for heading in _NAME_HEADINGS if heading in words]
        return start, next(iter(named), None if 0 in (*across, *up) else 0), x, y
    width = len(rows[0])
    if width in (2, 3) and all(cells.number(cell) is not None for cell in rows[0][-2:]):
        return 0, 0 if width == 3 else None, width - 2, width - 1
    raise InputError(f"{cells.name} needs the headings name,x,y or name,lon,lat above its points.")

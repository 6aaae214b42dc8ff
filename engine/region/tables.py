"""A screening's hot spots, zones and assumptions, for the window, the command and the report."""

import math

from engine.region.grid import Grid
from engine.region.hot_spots import Selection
from engine.region.layers import LAYERS, available_layers, layer_name, layer_values
from engine.region.study import Limits, Maps
from engine.report.table import Cell, Table, figure

_SHORT_HEADINGS = {
    "mean_power_kw_m": "Mean (kW/m)",
    "winter_power_kw_m": "Winter (kW/m)",
    "cov": "COV",
    "depth_m": "Depth (m)",
    "shore_distance_km": "Shore (km)",
    "best_device": "Best device",
    "best_device_energy_mwh": "Its yield (MWh a year)",
}


def cell_value(maps: Maps, key: str, cell: int, device_id: str | None = None) -> Cell:
    """A layer's figure in a cell, or the name of its best device."""
    value = float(layer_values(maps, key, device_id).flat[cell])
    if LAYERS[key].kind == "choice":
        return "none" if math.isnan(value) else maps.devices[int(value)].name
    return value


def place_name(grid: Grid, cell: int) -> str:
    x, y = grid.position(cell)
    if not grid.geographic:
        return f"x {x:.0f}, y {y:.0f}"
    return f"{round(abs(y), 4):.7g}°{'S' if y < 0 else 'N'} {round(abs(x), 4):.7g}°{'W' if x < 0 else 'E'}"


def marked(title: str, maps: Maps, stale: bool) -> str:
    """A title that carries what must not be lost when a map or a table is passed on."""
    marks = {"OUT OF DATE": stale, "synthetic": maps.synthetic, "not annual": maps.part_year}
    shown = ", ".join(mark for mark, holds in marks.items() if holds)
    return f"{title} ({shown})" if shown else title


def _headings(selection: Selection) -> dict[str, str]:
    """By layer, beginning with the one that is ranked."""
    maps, ranking = selection.maps, selection.ranking
    headings = {key: heading for key, heading in _SHORT_HEADINGS.items() if key in available_layers(maps)}
    if ranking.layer not in headings:
        keys = (ranking.layer, "outside_time_pct")
        headings = {key: LAYERS[key].heading for key in keys} | headings
    return {ranking.layer: headings[ranking.layer]} | headings


def cell_figures(selection: Selection, cell: int) -> list[str]:
    """A hot spot's row in words, for any cell."""
    words = []
    for key, heading in _headings(selection).items():
        name, _, unit = heading.removesuffix(")").partition(" (")
        value = cell_value(selection.maps, key, cell, selection.ranking.device_id)
        known = isinstance(value, str) or (value is not None and math.isfinite(value))
        words.append(f"{name}: {figure(value)} {unit}".strip() if known else f"{name}: unknown")
    return words + ["Ruled out by a zone or a limit"] * (not selection.allowed.flat[cell])


def hot_spot_table(selection: Selection, stale: bool = False) -> Table:
    maps, ranking, headings = selection.maps, selection.ranking, _headings(selection)
    name = layer_name(maps, ranking.layer, ranking.device_id)
    rows = [
        [
            str(rank),
            place_name(maps.grid, cell),
            *(cell_value(maps, key, cell, ranking.device_id) for key in headings),
        ]
        for rank, cell in enumerate(selection.cells, 1)
    ]
    apart = "" if maps.grid.numbered or not ranking.spacing else f", {ranking.spacing:g} km or more apart"
    title = marked(f"Hot spots by {name[0].lower()}{name[1:]}{apart}", maps, stale)
    return Table(title, ["No.", "Place", *headings.values()], rows)


def zone_table(selection: Selection) -> Table:
    pairs = zip(selection.zones, selection.zone_cells, strict=True)
    rows: list[list[Cell]] = [[zone.name, float(zone.buffer), count] for zone, count in pairs]
    return Table("Exclusion zones", ["Zone", "Buffer (m)", "Sea cells inside"], rows)


def _limits_in_words(limits: Limits) -> list[str]:
    phrases = {
        "{:g} m deep or more": limits.min_depth,
        "{:g} m deep or less": limits.max_depth,
        "within {:g} km of the shore": limits.max_shore_distance,
    }
    return [phrase.format(value) for phrase, value in phrases.items() if value is not None]


def selection_notes(selection: Selection) -> list[str]:
    """What is allowed, and everything that was assumed."""
    maps, rules = selection.maps, _limits_in_words(selection.limits)
    rules += ["outside every zone"] * bool(selection.zones)
    allowed = f"{selection.allowed.sum():,} of {maps.sea.sum():,} sea cells are allowed: {', '.join(rules)}."
    notes = [*[allowed] * bool(rules), *selection.notes, *maps.notes]
    if names := [device.name for device in maps.devices if device.on_shore]:
        notes.append(
            f"{', '.join(names)}: built into a breakwater, so best only in a cell that touches the shore."
        )
    return notes

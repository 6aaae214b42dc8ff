"""What a transfer leaves out, and the points where that matters."""

from collections.abc import Iterator

import numpy as np

from engine.nearshore.bathymetry import METRES_PER_DEGREE, cell_corners
from engine.nearshore.offshore import Offshore
from engine.nearshore.points import Place
from engine.nearshore.ray_model import Arrival
from engine.nearshore.sea import Sea, side_names
from engine.nearshore.study import TransferSettings
from engine.notes import Note
from engine.report.table import figure
from engine.resource.breakwater import weighted_sum
from engine.waves.directions import mean_direction

_SHELTERED = 0.15  # of the offshore power
_MUCH_BROKEN = 0.15  # of the energy
_SHALLOW = 5.0  # m
_SURF = 0.4  # Hs over depth, above which waves are breaking
_MUCH_IN_SURF = 0.3  # of the energy
_MUCH_SHALLOW_ENTRY = 0.25  # of the energy
_COARSE = 2.0  # the deepest node round a point, over the shallowest
_FAR = 100_000.0  # m from the grid


def left_out(settings: TransferSettings) -> str:
    """One sentence on the physics that the chosen model lacks."""
    swan = settings.model == "swan"
    missing = {
        "local wind": not (swan and settings.swan.wind_speed),
        "diffraction": not (swan and settings.swan.diffraction),
        "bottom friction": not settings.friction,
        "breaking": not settings.breaking,
        "reflection": True,
    }
    names = ", ".join(name for name, lacking in missing.items() if lacking)
    return f"{'This SWAN run' if swan else 'The built-in model'} leaves out {names} and currents."


def offshore_direction(offshore: Offshore) -> str:
    """Shows a wrong convention, and tells later whether the directions have changed."""
    bearing = mean_direction(offshore.direction, offshore.climate.weights * offshore.climate.power)
    return f"On average, the offshore energy comes from {bearing:.0f}°."


def shared_cautions(sea: Sea, offshore: Offshore, settings: TransferSettings) -> Iterator[str]:
    bed, site = sea.bathymetry, offshore.site
    yield left_out(settings)
    level = f" The water level is {settings.water_level:+g} m." if settings.water_level else ""
    yield (
        f"The records of {site.label} enter {bed.name} all along its {side_names(sea.open_sides)} "
        f"side{'s' * (len(sea.open_sides) > 1)}, as JONSWAP spectra spread by {settings.spread:g}°.{level}"
    )
    yield offshore_direction(offshore)
    yield from bed.notes
    if unknown := int(np.count_nonzero(np.isnan(bed.depth) & ~sea.wet)):
        yield f"{unknown:,} nodes of {bed.name} have no depth. They were taken as land, which stops waves."
    if sea.filled:
        yield f"{bed.name} has no depths along its edge, so its deep rim was carried out to the edge."
    if missing := offshore.dropped.get("offshore: no direction"):
        yield f"{missing:,} offshore records have no direction, and were left out."
    if bed.geographic and site.latitude is not None and site.longitude is not None:
        column, row = bed.node_position(site.longitude, site.latitude)
        x, y = bed.coordinates(column, row)
        east, north = x - np.clip(x, bed.x[0], bed.x[-1]), y - np.clip(y, bed.y[0], bed.y[-1])
        if (gap := float(np.hypot(east * bed.metres_per_unit[0], north * METRES_PER_DEGREE))) > _FAR:
            yield f"{site.label} lies {gap / 1000:,.0f} km from the grid, where the waves may be different."


def point_cautions(sea: Sea, at: Place, offshore: Offshore, arrival: Arrival) -> Iterator[Note]:
    name, climate = at.point.name, offshore.climate
    incoming = offshore.mean_power
    share = weighted_sum(arrival.fields["power"], climate.weights) / incoming if incoming else 1.0
    broken = arrival.broken_share or 0.0
    if share < 1e-5:
        text = f"No offshore waves reach {name}. Check that it is open to the sea, and the wave directions."
        yield Note("power", "no waves", text)
        return
    if share < _SHELTERED * (1 - broken):
        text = f"{name} is sheltered: it gets {share:.1%} of the offshore power. Diffraction, local wind and"
        yield Note("power", "sheltered", f"{text} reflection matter here, so its figures are rough.")
    # SWAN does not say what breaking took, so its heights must show it.
    power = arrival.fields["power"]
    in_surf = weighted_sum(power * (arrival.fields["hs"] > _SURF * at.depth), climate.weights) / (
        share * incoming or 1
    )
    if at.depth < _SHALLOW or broken > _MUCH_BROKEN or in_surf > _MUCH_IN_SURF:
        loss = f", and breaking takes {broken:.0%} of the energy on the way" if broken >= 0.005 else ""
        text = f"{name} is in or behind shallow water: it is {at.depth:.3g} m deep{loss}."
        yield Note("power", "shallow", f"{text} The tide and the detail of the bed matter here.")
    nodes, weights = cell_corners(np.array(at.column), np.array(at.row), sea.depth.shape)
    around = sea.depth.take(nodes[weights > 1e-3])
    if around.max() > _COARSE * around.min():
        least, most = (figure(max(float(depth), 0.0)) for depth in (around.min(), around.max()))
        text = f"The grid is coarse at {name}: the nodes round it are from {least} to {most} m deep."
        yield Note("power", "coarse grid", f"{text} Use finer bathymetry.")
    if (entry := arrival.shallow_entry_share or 0.0) > _MUCH_SHALLOW_ENTRY:
        text = f"{entry:.0%} of the energy at {name} enters the grid in shallow water, where the offshore"
        yield Note("power", "shallow edge", f"{text} record may not hold. Use a grid that reaches farther.")

"""The charts of a model against a buoy."""

from dataclasses import dataclass

import numpy as np

from engine.report.table import Table
from engine.resource.suspects import as_seconds
from engine.resource.validation import Validation, quantiles, validation_table
from engine.waves.directions import mean_direction, wrap_difference
from engine.waves.states import QUANTITIES
from ui.tabs.data.figures import axis_label, in_time, time_axis, value_axis
from ui.tabs.figures import caption
from widgets.charts.axes import Axis
from widgets.charts.xy import Series, XYChart


@dataclass(frozen=True)
class ValidationFigures:
    validation: Validation
    quantity: str
    table: Table
    scatter: XYChart
    quantiles: XYChart
    overlay: XYChart


def validation_figures(validation: Validation, wanted: str) -> ValidationFigures:
    """For the wanted quantity if both have it, and otherwise for Hs."""
    quantity = wanted if wanted in validation.pairs else "hs"
    pairs, name, label = validation.pairs[quantity], QUANTITIES[quantity].label, axis_label(quantity)
    is_corrected = any(fix.quantity == quantity for fix in validation.model.corrections)
    subtitle = caption(
        f"{validation.model.label} against {validation.buoy.label}", "corrected" * is_corrected
    )

    def against(title: str, buoy: np.ndarray, model: np.ndarray, size: float) -> XYChart:
        low, high = float(min(buoy.min(), model.min(), 0)), float(max(buoy.max(), model.max()))
        step = 90 if quantity == "direction" else None
        limits = (low, max(high, 360) if step else 1.05 * high or 1.0)
        diagonal = np.array(limits, float)
        return XYChart(
            title=title,
            subtitle=subtitle,
            x=Axis(f"{label}, buoy", limits, step=step),
            y=Axis(f"{label}, model", limits, step=step),
            series=[
                Series("", buoy, model, "blue", "dots", size),
                Series("", diagonal, diagonal, "ink", "dashed", 1.0),
            ],
        )

    buoy, model = pairs.buoy, pairs.model
    if quantity == "direction":  # ranked about the buoy's mean, since a circle has no lowest value
        centre = mean_direction(buoy)
        buoy, model = (centre + wrap_difference(values - centre) for values in (buoy, model))
    seconds = as_seconds(pairs.time).astype(float)
    overlay = XYChart(
        title=f"{name} of the paired records",
        subtitle=subtitle,
        x=time_axis(seconds),
        y=value_axis(quantity),
        series=[
            in_time("Buoy", seconds, pairs.buoy, quantity, "orange"),
            in_time("Model", seconds, pairs.model, quantity, "blue"),
        ],
        zoom="x",
    )
    return ValidationFigures(
        validation,
        quantity,
        validation_table(validation),
        against(f"{name}, pair by pair", pairs.buoy, pairs.model, 3.0),
        against(f"{name} quantiles, 1 to 99.9 %", quantiles(buoy), quantiles(model), 5.0),
        overlay,
    )

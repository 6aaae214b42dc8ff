"""What the files give with the present choices, as a small chart and a line of text."""

import numpy as np

from engine.project.site import Site
from engine.report.table import figure
from engine.waves.directions import compass_point, mean_direction
from engine.waves.periods import PERIOD_KINDS, PERIOD_SYMBOLS
from widgets.charts.axes import Axis
from widgets.charts.xy import Series, XYChart


def outcome_chart(site: Site) -> XYChart:
    states = site.states
    hs = states.fields["hs"]
    if states.time is None:
        kind = next(kind for kind in PERIOD_KINDS if kind in states.fields)
        x, series = Axis(f"{PERIOD_SYMBOLS[kind]} (s)"), Series("", states.fields[kind], hs, style="dots")
    else:
        seconds = states.time.view(np.int64).astype(float)
        x, series = (
            Axis("Time (UTC)", kind="time"),
            Series("", seconds, hs, style="line" if len(hs) > 1 else "dots"),
        )
    return XYChart(title=site.label, subtitle=_summary(site), x=x, y=Axis("Hs (m)"), series=[series])


def _summary(site: Site) -> str:
    states = site.states
    weights = states.bins.share if states.bins else np.ones(len(states))
    means = []
    for name, label, unit in (
        ("hs", "Hs", "m"),
        *((kind, PERIOD_SYMBOLS[kind], "s") for kind in PERIOD_KINDS),
    ):
        if name in states.fields:
            known = ~np.isnan(states.fields[name])
            means.append(
                f"{label} {figure(float(np.average(states.fields[name][known], weights=weights[known])))} "
                f"{unit}"
            )
    if "direction" in states.fields:
        bearing = mean_direction(states.fields["direction"])
        means.append(f"from {bearing:.0f}° ({compass_point(bearing)})")
    return f"{len(states):,} {'occupied bins' if states.bins else 'records'}. Mean {', '.join(means)}."

"""Perceptual colour scales."""

from dataclasses import dataclass
from functools import cache
from typing import Literal

import numpy as np
import pyqtgraph as pg
from numpy.typing import ArrayLike
from PySide6.QtGui import QColor

from widgets.charts.axes import Axis


@cache
def _table(name: str) -> np.ndarray:
    return np.asarray(pg.colormap.get(name).getLookupTable(nPts=256, alpha=True))


@dataclass(frozen=True)
class ColourScale:
    label: str  # with its unit
    low: float
    high: float
    name: str = "viridis"  # one of pyqtgraph's colour maps; "CET-D1" diverges
    kind: Literal["linear", "log"] = "linear"

    @classmethod
    def spanning(cls, label: str, values: np.ndarray, name: str = "viridis") -> "ColourScale":
        """From zero, or the lowest value if that is negative, to the highest."""
        known = values[np.isfinite(values)]
        low, high = float(known.min(initial=0.0)), float(known.max(initial=0.0))
        return cls(label, low, high if high > low else low + 1.0, name)

    @property
    def axis(self) -> Axis:
        return Axis(self.label, (self.low, self.high), self.kind)

    def rgba(self, values: ArrayLike) -> np.ndarray:
        """Four bytes for each value. NaN is transparent."""
        low, high = self.axis.reach()
        position = (self.axis.forward(np.maximum(values, self.low)) - low) / (high - low)
        colours = _table(self.name).take(np.nan_to_num(np.clip(position, 0, 1) * 255).astype(int), axis=0)
        colours[..., 3] = np.where(np.isnan(position), 0, 255)
        return colours

    def colour(self, value: float) -> QColor:
        return QColor(*self.rgba([value])[0].tolist())


def legible_on(fill: QColor) -> QColor:
    """Black or white, whichever stands out more."""
    luminance = 0.2126 * fill.redF() ** 2.2 + 0.7152 * fill.greenF() ** 2.2 + 0.0722 * fill.blueF() ** 2.2
    return QColor("#000000" if luminance > 0.19 else "#ffffff")

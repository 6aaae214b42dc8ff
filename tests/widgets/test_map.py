import numpy as np
import pytest
from PySide6.QtCore import QRectF
from PySide6.QtGui import QColor, QImage, QPainter

from widgets.charts.colours import ColourScale
from widgets.charts.map import MapChart
from widgets.charts.map_layers import Marker, Raster, Shade
from widgets.charts.render import paint_chart


def test_cells_are_drawn_where_they_lie_at_true_aspect(qapp):
    x, y = np.array([0.0, 1.0, 3.0]), np.array([61.0, 60.0, 59.0])  # uneven, and falling
    values, scale = np.array([[1.0, 2, 3], [4, 5, np.nan], [7, 8, 9]]), ColourScale("Power (kW/m)", 0, 9)
    chart = MapChart(
        title="Map",
        geographic=True,
        raster=Raster(x, y, values, scale),
        shades=[Shade(x, y, np.isnan(values), colour="#112233")],
        markers=[Marker(1, 60, "<b>Quay", detail="12 m deep")],
    )
    image = QImage(600, 500, QImage.Format.Format_RGB32)
    with QPainter(image) as painter:
        at = paint_chart(painter, QRectF(image.rect()), chart)
    assert image.pixelColor(at.point(2.1, 61).toPoint()) == scale.colour(3)
    assert image.pixelColor(at.point(1.9, 59.3).toPoint()) == scale.colour(8)
    assert image.pixelColor(at.point(3, 60).toPoint()) == QColor("#112233")
    assert (at.x(1) - at.x(0)) / (at.y(60) - at.y(61)) == pytest.approx(0.5)
    assert chart.readout(1, 60, at) == "<b>Quay\n12 m deep"
    assert chart.readout(0, 59, at).endswith("Power (kW/m): 7.00") and chart.readout(3, 60, at).endswith(
        "Land"
    )
    assert len(chart.rows()) == 9 and chart.rows()[3] == [3, 61, 3]

import numpy as np
import pytest

from engine import assess
from engine.project.example import example_project
from engine.resource.months import WINTER, YEAR
from engine.waves.directions import mean_direction


@pytest.mark.parametrize(
    ("span", "hs", "te", "power", "direction"),
    [(YEAR, 1.98, 9.2, 26.5, 297), (WINTER, 2.43, 10.1, 41.3, 291)],
)
def test_the_offshore_site_is_like_silvas_point_a1(example, span, hs, te, power, direction):
    climate = assess(example.sites[0]).climate
    means = [
        climate.average(values).mean(span) for values in (climate.hs, climate.period("te"), climate.power)
    ]
    assert means == pytest.approx([hs, te, power], rel=0.06)
    assert mean_direction(climate.states.fields["direction"][climate.within(span)]) == pytest.approx(
        direction, abs=2
    )


def test_it_is_the_same_every_time_and_always_says_synthetic(example):
    again = example_project()
    for site, twin in zip(example.sites, again.sites, strict=True):
        np.testing.assert_array_equal(site.states.fields["hs"], twin.states.fields["hs"])
        assert "synthetic" in site.label
        assert len(site.states) == 20 * 365.25 * 8

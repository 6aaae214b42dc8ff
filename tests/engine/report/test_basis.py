from dataclasses import replace

from engine import Project, find_device
from engine.report.basis import settings_tables


def test_a_scaled_device_is_listed_with_the_sizes_that_its_figures_rest_on():
    oyster = replace(find_device("oyster"), scale=0.25, cut_out_hs=4.0)
    (row,) = list(settings_tables(Project(devices=(oyster,))))[-1].rows
    # 291 kW ÷ 128; 10 to 20 m and 4 m ÷ 4
    assert row[3:] == ["2.27", "2.5 to 5", "Froude scale 0.25; cut-out at Hs 1 m"]

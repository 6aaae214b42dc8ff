import json
import math

import numpy as np
import pytest

from engine.devices.device import Chamber
from engine.devices.library import find_device
from engine.devices.owc.irregular import efficiency_matrices
from ui.launch import main

SHAPE = ["owc", "--depth", "10", "--length", "5", "--draught", "5"]


def test_best_efficiency_comes_in_the_order_of_the_periods(capsys):
    periods = [str(2 * math.pi * math.sqrt(10 / (9.80665 * kh))) for kh in (1.2054, 2.2657, 0.5074)]
    assert main([*SHAPE, "--periods", *periods, "--json"]) == 0
    printed = capsys.readouterr()
    assert json.loads(printed.out)["best_efficiency"] == pytest.approx([0.9647, 0.2184, 0.6301], abs=1e-4)
    assert "optimistic" in printed.err


def test_matrices_read_back_as_efficiencies_with_their_width(tmp_path):
    assert main([*SHAPE, "--width", "12.5", "--damping", "84.85", "160", "--out", str(tmp_path / "new")]) == 0
    for matrix in efficiency_matrices(Chamber(10, 5, 5, 12.5, 5), [84.85, 160]):
        device = find_device(str(tmp_path / "new" / f"owc-impulse-{matrix.damping:g}.csv"))
        assert (device.unit, device.width, device.period_kind, device.pneumatic) == (
            "ratio",
            12.5,
            "te",
            True,
        )
        assert device.matrix.damping == matrix.damping and device.rating is None
        assert "optimistic" in device.notes
        assert np.array_equal(device.matrix.values, matrix.values)


@pytest.mark.parametrize(
    ("more", "message"),
    [(["--draught", "10"], "less than the depth"), (["--damping", "80"], "--width and --out")],
)
def test_bad_input_is_one_message_and_status_2(capsys, more, message):
    assert main([*SHAPE, *more]) == 2
    assert message in capsys.readouterr().err


def test_assess_takes_a_written_matrix_as_ratio_times_width_times_wave_power(tmp_path, capsys):
    main([*SHAPE, "--width", "7", "--damping", "90", "--turbine", "wells", "--out", str(tmp_path)])
    waves = tmp_path / "waves.csv"
    waves.write_text("time,hs,te\n" + "".join(f"2020-01-01 {hour:02}:00,2,10\n" for hour in range(24)))
    capsys.readouterr()
    device = str(tmp_path / "owc-wells-90.csv")
    assert main(["assess", str(waves), "--depth", "30", "--device", device, "--json"]) == 0
    (result,) = json.loads(capsys.readouterr().out)["sites"][0]["devices"]
    (matrix,) = efficiency_matrices(Chamber(10, 5, 5, 7, 5, "wells"), [90])
    ratio = matrix.values[0, list(matrix.period).index(10.5)]
    assert result["mean_power_kw"] == pytest.approx(ratio * 7 * 23.3488, rel=1e-5)

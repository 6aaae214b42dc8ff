"""The record is an orifice passing Q = Q₀ sin ωt, whose mean power is 4 K Q₀³ / 3π."""

import zipfile

import numpy as np
import openpyxl
import pytest

from engine.devices.owc.flume import FlumeSettings, damping_coefficient, model_air_volume
from engine.devices.owc.flume_device import flume_study
from engine.devices.owc.flume_runs import read_runs
from engine.errors import InputError

K, PEAK_FLOW, PERIOD, AREA = 1.48e6, 0.008, 1.6, 0.65 * 0.12
POWER = 4 * K * PEAK_FLOW**3 / (3 * np.pi)
INCIDENT = 1000 * 9.80665**2 * 0.066**2 * 1.6 / (64 * np.pi)  # W/m: 8 m of water is deep
TIME = np.linspace(0, 8 * PERIOD, 321)
FLOW = PEAK_FLOW * np.sin(2 * np.pi * TIME / PERIOD)
LEVEL = -PEAK_FLOW * PERIOD / (2 * np.pi * AREA) * np.cos(2 * np.pi * TIME / PERIOD)
PRESSURE = K * FLOW * np.abs(FLOW)
HEADINGS = "record,Hm0 (m),Te (s),depth (m),width (m),length (m),scale\n"
RUNS = HEADINGS + "a.csv,0.066,1.6,8,0.65,0.12,25\n"


def record(headings="time (s),pressure (Pa),flow (m3/s)", *columns):
    rows = zip(*(columns or (TIME, PRESSURE, FLOW)), strict=True)
    return "\n".join([headings, *(",".join(map(str, row)) for row in rows)]) + "\n"


@pytest.fixture
def study(tmp_path):
    def make(runs=RUNS, text=None, encoding="utf-8", **settings):
        (tmp_path / "runs.csv").write_text(runs, encoding=encoding)
        (tmp_path / "a.csv").write_text(text or record(), encoding=encoding)
        return flume_study(read_runs(tmp_path / "runs.csv"), FlumeSettings(**settings))

    return make


def assert_analytic(study, rel=5e-4):
    (run,) = study.results
    assert (run.model_power, run.k) == pytest.approx((POWER, K), rel=rel)
    assert run.damping == pytest.approx(np.sqrt(K / 1.225) * AREA, rel=rel)
    assert run.ratio == pytest.approx(POWER / (INCIDENT * 0.65), rel=rel)
    assert (run.hm0, run.te, run.width) == pytest.approx((1.65, 8.0, 16.25))
    assert run.power == pytest.approx(POWER * 25**3.5 * 1.025 / 1000, rel=rel)


CLOCK = [
    f"{(23 + (3595 + t) // 3600) % 24:02.0f}:{(3595 + t) // 60 % 60:02.0f}:{(55 + t) % 60:06.3f}"
    for t in TIME
]
RECORDS = {
    "flow": record(),
    "level": record("time (s),pressure (Pa),level (m)", TIME, PRESSURE, LEVEL),
    "other units": record("t [ms],Δp [mbar],Q [l/s]", TIME * 1000, PRESSURE / 100, FLOW * 1000),
    "suffixes": record("time_s,p_chamber_kPa,eta_mm", TIME, PRESSURE / 1000, LEVEL * 1000),
    "superscripts": record("Time,Chamber pressure in Pa,Air flow (m³ s⁻¹)"),
    "row of units": record(
        "Test 7\n\nTime,Pressure,Water level\ns,kPa,cm", TIME, PRESSURE / 1e3, LEVEL * 100
    ),
    "two sensors and a gauge": record(
        "t,WG1 (m),p,level 1 (m),level 2 (m)", TIME, 3 * LEVEL, PRESSURE, 0.8 * LEVEL, 1.2 * LEVEL
    ),
    "distance down": record("t,p,level", TIME, PRESSURE, 0.3 - LEVEL),
    "absolute pressure": record("t,p,Q", TIME, PRESSURE + 101325, FLOW),
    "footer": record("t,p,level", TIME, PRESSURE, LEVEL) + "End of data\n",
    "no time": record("p,Q", PRESSURE, FLOW),
    "clock past midnight": record("time,p,level", CLOCK, PRESSURE, LEVEL),
    "air that is compressed": record("t,p,level", TIME, PRESSURE, LEVEL + 5e-5 * PRESSURE),
}


@pytest.mark.parametrize("kind", RECORDS)
def test_a_record_gives_its_analytic_answer(study, kind):
    assert_analytic(study(text=RECORDS[kind]), rel=2e-3 if "level" in RECORDS[kind] else 5e-4)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_files_as_a_european_spreadsheet_saves_them(study, encoding):
    runs, text = (
        each.replace(",", ";").replace(".", ",").replace("\n", ";\r\n") for each in (RUNS, record())
    )
    assert_analytic(study(runs.replace("a,csv", "a.csv"), text.replace("m3", "m³"), encoding))


@pytest.mark.parametrize(
    ("runs", "settings"),
    [
        (RUNS.replace(",25", ",1:25"), {}),
        (RUNS.replace(",25", ",0.04"), {}),
        (RUNS.replace(",25", ",01:25:00"), {}),
        (RUNS.replace("a.csv", "C:\\Lab\\day 2\\A.CSV"), {}),
        ("Run,Hs_cm,Te_s,h_m,Width,Area (cm2),Scale\na,6.6,1.6,8,0.65,780,25\nMean,6.6,1.6\nsee notes\n", {}),
        ("Scale,1/25\nDepth (m),8\nWidth,65,cm\n\nfile,Hm0,Te\na,0.066,1.6\n", {"area": AREA}),
        (HEADINGS + "a,1.65,8,8,0.65,0.12,25\n", {"full_size": "waves"}),
        (HEADINGS + "a,1.65,8,200,16.25,3,25\n", {"full_size": "everything"}),
        (RUNS.replace("Hm0 (m)", "Hm0 (m) (prototype)").replace("0.066", "1.65"), {}),
    ],
)
def test_tables_of_runs_as_people_write_them(study, runs, settings):
    assert_analytic(study(runs, **settings))


def test_runs_and_records_in_one_workbook_or_archive(tmp_path):
    book = openpyxl.Workbook()
    book.active.title = "a"
    for sheet, text in ((book.active, record()), (book.create_sheet("runs"), RUNS.replace("a.csv", "a"))):
        for line in text.splitlines():
            sheet.append(line.split(","))
    book.save(tmp_path / "tests.xlsx")
    with zipfile.ZipFile(tmp_path / "tests.zip", "w") as archive:
        archive.writestr("runs.csv", RUNS)
        archive.writestr("records/a.csv", record())
    for name in ("tests.xlsx", "tests.zip"):
        assert_analytic(flume_study(read_runs(tmp_path / name), FlumeSettings()))


def test_missing_samples_are_left_out_and_said(study):
    pressure = PRESSURE.astype(object)
    pressure[100:119], pressure[110] = "", -9999  # with the steps at each end, half a wave
    found = study(text=record("t (s),p (Pa),Q (m3/s)", TIME, pressure, FLOW))
    assert_analytic(found)
    assert any("missing samples" in warning for warning in found.warnings)


def test_runs_fill_a_matrix_for_each_damping_and_leave_the_rest_untested(study, tmp_path):
    (tmp_path / "b.csv").write_text(record("t,p,Q", TIME, 2 * PRESSURE, FLOW))
    rows = "a,0.066,1.5,8,0.65,0.12,25\nb,0.066,1.5,,,,\na,0.142,1.9,,,,\na,0.01,1.5,,,,\n"
    found = study(HEADINGS + rows)
    light, heavy = found.device.matrices
    assert heavy.damping / light.damping == pytest.approx(np.sqrt(2), rel=1e-3)
    assert (list(light.hs), list(light.period)) == ([1.5, 2.5, 3.5], [7.5, 8.5, 9.5])
    ratio = POWER / (INCIDENT * 0.65) * 1.6
    expected = np.diag([ratio / 1.5, np.nan, ratio / 1.9 * (0.066 / 0.142) ** 2])
    assert light.values == pytest.approx(np.where(expected, expected, np.nan), rel=1e-3, nan_ok=True)
    assert np.count_nonzero(~np.isnan(heavy.values)) == 1
    assert found.table().muted == {3} and "ratio over 1" in found.warnings[0]
    assert (found.device.width, found.device.label) == (16.25, "OWC, runs (pneumatic)")


def test_tests_at_round_heights_are_bin_centres(study):
    matrix = study(HEADINGS + "a,0.08,1.6,8,0.65,0.12,25\na,0.12,1.8,,,,\n").device.matrix
    assert (list(matrix.hs), list(matrix.period)) == ([2, 3], [8, 9])


@pytest.mark.parametrize(
    ("runs", "text", "message"),
    [
        (RUNS.replace("Te", "Tp"), None, "headings for Hm0 and Te"),
        (RUNS.replace("scale", "note"), None, 'needs a column "scale"'),
        (RUNS.replace("length", "note"), None, "plan area"),
        (RUNS.replace("0.066", "n/a"), None, r'line 2: "Hm0 \(m\)" must be a number'),
        (RUNS.replace("a.csv", "lost.csv"), None, 'line 2: the record "lost.csv" was not found'),
        (RUNS.replace(",1.6,", ",8,"), None, "Te of 40 s"),
        (RUNS.replace("0.066", "0.01"), None, "ratio over 1"),
        (RUNS + "a,0.066,1.6,8,0.5,0.12,25\n", None, "one device in a table"),
        (RUNS, record("t,pressure (V),Q"), 'a.csv: the column "pressure'),
        (RUNS, record("t,pressure_V,Q"), "no headings"),
        (RUNS, record("t,p,WG1"), "no headings"),
        (RUNS, record("t,p,Q", TIME, PRESSURE, np.abs(FLOW)), "swing about zero"),
        (RUNS, record("t,p,Q", TIME % 5, PRESSURE, FLOW), "line 127: the time goes back"),
        (RUNS, record("p,level", PRESSURE, LEVEL), "sampling rate"),
        (RUNS, record("t,p,level,eta", TIME, PRESSURE, LEVEL, LEVEL), "could each be"),
    ],
)
def test_what_cannot_be_used_is_refused_with_its_place(study, runs, text, message):
    with pytest.raises(InputError, match=message):
        study(runs, text)


def test_lopez_table_1():
    area = 0.0697 * np.sqrt(1.225)
    found = [damping_coefficient(k, area) for k in (1.48e6, 3.59e6, 5.30e6)]
    assert found == pytest.approx([84.85, 132.18, 160.49], rel=2e-3)


def test_the_models_air_scales_with_the_square_of_the_scale():
    assert model_air_volume(375, 25, 1.2, 1.0) == pytest.approx(0.5)
    assert model_air_volume(375, 25) == pytest.approx(0.5125)

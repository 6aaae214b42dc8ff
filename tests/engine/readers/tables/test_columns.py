import numpy as np
import pytest

from engine.errors import InputError
from engine.readers import ImportOptions, Question, read_sites
from engine.readers.tables.column_names import meaning_of


def table(heading, *rows):
    return f"time,{heading}\n" + "".join(f"2020-01-01 {hour:02}:00,{row}\n" for hour, row in enumerate(rows))


@pytest.mark.parametrize(
    ("role", "names"),
    [
        (
            "hs",
            "Hs|H_s|Hm0 [m]|H1/3|Hsig(m)|SigWaveHeight|WaveHeight|Altura de ola significante|Hs "
            "total|waveHs|SIGWAVEHEIGHT",
        ),
        ("hs", "Significant height of combined wind waves and swell|significant_wave_height_0|Hs, m|Hs/m"),
        (
            "te",
            "Te|Tm-1|Tm-1,0|Tm_10|T-10|Energy period (s)|Periodo de energía|Mean wave period Tm-1,0|wave_te",
        ),
        ("te", "sea_surface_wave_mean_period_from_variance_spectral_density_inverse_frequency_moment"),
        ("tp", "Tp|T_p|Tpeak|PeakPeriod|Dominant period|Période pic|Período de pico|Wave period (Tp)|fp"),
        ("tz", "Tz|Tm02|T02|Tm0,2|Zero-crossing period|MeanWavePeriod_Tm02|Mean period (Tz)|UpcrossPeriod"),
        ("direction", "Dir|MWD|Mean wave direction|Dirección media|Direção|Dir_Tp TRUE|wave_dir|θm|Dir (°N)"),
        (
            "power",
            "Wave power (kW/m)|power_kw_m|Power (W/m)|Energy flux|omni-directional_wave_power_0|P (kW/m)",
        ),
        (
            None,
            "Hmax|Hs_swell|Hs (wind sea)|Hm0_F1|VHM0_WW|shts|Swell height|Max wave height|H1/10|Mean wave "
            "height",
        ),
        (
            None,
            "Wind direction|WDIR|Current direction|Dirección del viento|Directional spread|PeakSpread|DirV",
        ),
        (
            None,
            "Tmax|THmax|Tp_sea|Swell period|Te (°C)|Power (W)|Significant period|Sea level height|Hs "
            "std|Hs_max",
        ),
        (
            None,
            "WindDir|Hsswell|Tide height|Heading|Wind speed|Mar de fondo 1: "
            "Altura signif.|maximum_energy_direction",
        ),
    ],
)
def test_names_are_understood(role, names):
    found = {name: (meaning := meaning_of(name)) and meaning.role for name in names.split("|")}
    assert found == dict.fromkeys(found, role)


def test_a_period_of_unknown_kind_asks(read):
    text = table("Hs,T", "1.5,8")
    with pytest.raises(Question, match="--period-kind te or tp"):
        read(text)
    assert read(text, period="te").states.fields["te"] == [8]
    assert read(text, columns={"T": "tp"}).states.fields["tp"] == [8]


@pytest.mark.parametrize(
    ("heading", "row", "said"),
    [
        ("Hs,Mean period", "1.5,6", "taken as Tz"),
        ("Hs_buoy,Hs_model,Tp", "1.5,1.7,9", '"Hs_model" could be too'),
        ("Hs,Tp,Wind speed,Dir", "1.5,9,5,100", "may be that of the wind"),
        ("Dir,Wind speed,Hs,Tp", "100,5,1.5,9", "may be that of the wind"),
        ("H,Tp", "1.5,9", "does not quite say"),
        ("Hs,Tp", "9.5,4", "steeper than a sea can be"),
        ("Hs,Tp", "1.5,9,270", "matched from the left"),
        ("Hs", "1.5", "no period"),
    ],
)
def test_a_guess_is_never_silent(read, heading, row, said):
    assert any(said in warning for warning in read(table(heading, row)).source.warnings)


def test_heights_too_great_for_metres_ask_for_their_unit(read):
    text = table("Hs,Tp", "150,9", "25,9", "250,9", "9999,9")
    with pytest.raises(Question, match="--unit hs=cm"):
        read(text)
    np.testing.assert_allclose(read(text, units={"hs": "cm"}).states.fields["hs"], [1.5, 0.25, 2.5])


@pytest.mark.parametrize(
    "top",
    ["All heights are in feet.\ndate hour Hs Tp n", "date hour Hs Tp n\n(ft)"],
    ids=["preamble", "loose unit"],
)
def test_a_unit_that_is_only_mentioned_is_a_guess(read, top):
    site = read(f"{top}\n20200101 0 10 12 1\n20200101 1 10 12 2\n")
    assert site.states.fields["hs"][0] == pytest.approx(3.048)
    assert any("taken to be in ft" in warning for warning in site.source.warnings)


def test_prose_is_not_taken_for_a_zone_or_a_marker(read):
    site = read("Time series for West pier\nNumber of missing values: 12\n" + table("Hs,Tp", "1.5,12"))
    assert (str(site.states.time[0]), site.states.fields["tp"][0]) == ("2020-01-01T00:00:00", 12)


def test_directions_that_never_pass_two_pi_are_radians(read):
    site = read(table("Hs,Tp,Dir", *(f"1.5,9,{angle}" for angle in np.radians([250, 260, 270, 280, 290]))))
    np.testing.assert_allclose(site.states.fields["direction"], [250, 260, 270, 280, 290])
    assert any("rad" in warning for warning in site.source.warnings)


@pytest.mark.parametrize(("convention", "bearing"), [("to", 210), ("cartesian", 240), ("cartesian-from", 60)])
def test_direction_conventions(read, convention, bearing):
    assert read(table("Hs,Dir", "1.5,30"), convention=convention).states.fields["direction"] == [bearing]


def test_only_partitions_and_maxima_is_a_question(read):
    with pytest.raises(Question, match="No significant wave height"):
        read(table("Hmax,Hs_swell,Tp", "2.4,1.0,9"))


def test_columns_can_be_named_by_number_where_there_is_no_header(read):
    text = "2020 1 13 0 1.5 10\n2020 1 13 3 2.5 10\n"
    with pytest.raises(Question, match="--column") as asked:
        read(text)
    assert asked.value.preview.rows[0] == ["2020", "1", "13", "0", "1.5", "10"]
    states = read(text, columns={"5": "hs", "6": "tp"}).states
    assert str(states.time[1]) == "2020-01-13T03:00:00"
    assert states.fields["hs"].tolist() == [1.5, 2.5]


def test_the_user_can_overrule_and_ignore_columns(read):
    site = read(table("Hs,Hmax (cm),Tp,Dir", "1.5,240,9,270"), columns={"hs": "Hmax", "Dir": "ignore"})
    assert {name: values[0] for name, values in site.states.fields.items()} == {"hs": 2.4, "tp": 9}
    with pytest.raises(InputError, match='no column "Height"'):
        read(table("Hs", "1.5"), columns={"Height": "hs"})


def test_a_flag_masks_only_its_own_column(read):
    text = table("Hs,Hs_QC,Tp,Tp_QC,WSPD_QC", "1,1,9,1,4", "2,4,9,1,1", "3,1,9,4,1")
    site = read(text)
    np.testing.assert_array_equal(site.states.fields["tp"], [9, np.nan])
    assert site.source.dropped == {
        "Hs flagged bad by the provider": 1,
        "Tp flagged bad by the provider (record kept)": 1,
    }
    assert len(read(text, keep_flagged=True).states) == 3


STATIONS = "time,buoy_id,station,lat,lon,hs,tp\n" + "".join(
    f"2020-01-01 0{hour}:00,{number},{name},{40 + number},-9,{number},9\n"
    for hour in range(3)
    for number, name in ((1, "North quay"), (2, "South quay"))
)


@pytest.mark.parametrize("point", ["South quay", "south QUAY", "2", "42.01,-9"])
def test_a_station_is_chosen_by_name_number_or_position(read, point):
    site = read(STATIONS, points=(point,))
    assert (site.name, site.latitude, site.states.fields["hs"].tolist()) == ("South quay", 42, [2, 2, 2])


def test_several_stations_ask_and_each_remembers_its_own_point(read, write):
    with pytest.raises(Question, match='--point and one of "North quay", "South quay"'):
        read(STATIONS)
    sites = read_sites([write(STATIONS)], ImportOptions(points=("all",)))
    saved = [ImportOptions.from_json(site.source.import_settings).points for site in sites]
    assert saved == [("North quay",), ("South quay",)]


def test_points_without_names_are_told_apart_by_position(read):
    rows = [
        f"2020-01-01 0{hour}:00,{lat},-9,{hs},8\n" for hour in range(3) for lat, hs in ((41, 2), (41.5, ""))
    ]
    text = "valid_time,latitude,longitude,swh,mwp\n" + "".join(rows)
    with pytest.raises(Question, match="2 points"):
        read(text)
    assert len(read(text, points=("41,-9",)).states) == 3
    assert "No record has a valid wave height" in read(text, points=("41.5,-9",)).source.warnings[0]


def test_a_drifting_buoy_with_numbered_rows_is_one_station(read):
    site = read(table("id,lat,lon,hs,tp", *(f"{row},41.0{row},-9,1.5,9" for row in range(6))))
    assert len(site.states) == 6

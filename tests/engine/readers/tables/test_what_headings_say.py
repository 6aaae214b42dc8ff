"""Units, conventions, positions, times and flags as a file states them. The rows are made up."""

import numpy as np
import pytest
import xarray as xr

from engine.readers import Question, read_sites

TIMES = np.datetime64("2020-01-03T00:00:00") + np.arange(24) * np.timedelta64(3, "h")
ONE_ROW = "time,Hs,Tp,Dir\n2020-01-03 06:00,1.5,10,30\n"


def table(header, row):
    """`row` makes a line from a record's number and time."""
    return "\n".join([header, *(row(number, time) for number, time in enumerate(TIMES.tolist()))]) + "\n"


def said(site):
    return " ".join(site.source.warnings)


@pytest.mark.parametrize(
    ("heading", "metres"),
    [
        ("Hs (in)", 0.254),
        ("Hs [yards]", 9.144),
        ("Hs (m*100)", 0.1),
        ("Hs_ft_obs", 3.048),
        ("Hs (ft MSL)", 3.048),
        ("Hs (Hm0)", 10),
    ],
)
def test_a_height_is_in_the_unit_of_its_heading(read, heading, metres):
    site = read(f"time,{heading},Tp (0.1 s)\n2020-01-03 06:00,10,145\n")
    assert site.states.fields["hs"] == pytest.approx([metres])
    assert site.states.fields["tp"] == pytest.approx([14.5])


@pytest.mark.parametrize("header", ["time,Hs (cubits),Tp (s)", "time,Hs,Tp\n,cubits,s"])
def test_an_unknown_unit_is_asked_about(read, header):
    text = f"{header}\n2020-01-03 06:00,10,14\n"
    with pytest.raises(Question, match="cubits"):
        read(text)
    assert read(text, units={"hs": "dm"}).states.fields["hs"] == pytest.approx([1])


@pytest.mark.parametrize("heading", ["Hs_in", "Hs (Sines)"])
def test_what_may_not_be_a_unit_is_a_guess(read, heading):
    site = read(f"time,{heading},Tp\n2020-01-03 06:00,2,14\n")
    assert site.states.fields["hs"] == pytest.approx([2])
    assert "not a known unit" in said(site)


@pytest.mark.parametrize(
    ("line", "bearing"),
    [
        ("Directions follow the oceanographic convention", 210),
        ("Direction in which the waves are travelling", 210),
        ("Wind and wave directions: going to", 210),
        ("Directions: counter-clockwise from east", 240),
        ("Directional buoy of the Oceanographic Institute", 30),
        ("Mast height: 30 ft", 30),
    ],
)
def test_a_convention_in_the_preamble(read, line, bearing):
    fields = read(f"# {line}\n{ONE_ROW}").states.fields
    assert (fields["direction"][0], fields["hs"][0]) == pytest.approx((bearing, 1.5))


@pytest.mark.parametrize(
    ("line", "depth"),
    [
        ("Depth: 1,200 m", 1200),
        ("Profundidad: 1.200 m", 1200),
        ("Depth: 4.500 m", 4.5),
        ("Profundidad: 20,5 m", 20.5),
        ("Depth: 10 fathoms", 18.288),
        ("Instrument  depth: 8 m", None),
    ],
)
def test_a_depth_in_the_preamble(read, line, depth):
    assert read(f"{line}\n{ONE_ROW}").depth == pytest.approx(depth)


@pytest.mark.parametrize(
    "text",
    [
        f"Latitude (S): 33.5\nLongitude (°W): 72.25\n{ONE_ROW}",
        table("Latitud: 33,5 S\nLongitud: 72,25 O\ntime,Hs,Tp", lambda _, time: f"{time},1.5,10"),
        "time,Lat S,Lon (W),Hs,Tp\n2020-01-03 06:00,33.5,72.25,1.5,10\n",
        "time,lat,lon (- for west),Hs,Tp\n2020-01-03 06:00,-33.5,287.75,1.5,10\n",
    ],
)
def test_south_and_west_are_negative(read, text):
    site = read(text)
    assert (site.latitude, site.longitude) == pytest.approx((-33.5, -72.25))


@pytest.mark.parametrize(("step", "moves"), [(0.1, True), (0.0001, False)])
def test_a_track_is_not_silently_one_site(read, tmp_path, step, moves):
    north = 40 + step * np.arange(24)
    north[5] = 10  # one bad fix
    text = table("time,lat,lon,Hs,Tp", lambda n, time: f"{time},{north[n]:.4f},-9,1.5,10")
    columns = {"swh": np.ones(24), "latitude": north, "longitude": np.full(24, -9.0)}
    path = tmp_path / "track.nc"
    xr.Dataset({name: ("time", own) for name, own in columns.items()}, {"time": TIMES}).to_netcdf(path)
    assert ["position moves" in said(site) for site in (read(text), *read_sites([path]))] == [moves] * 2


@pytest.mark.parametrize(
    ("header", "written"),
    [
        ("YYMMDDHHMM", "{:%y%m%d%H%M}"),
        ("YYMMDD,HHMM", "{:%y%m%d,%H%M}"),
        ("Date (DDMMYYYY),Hour", "{:%d%m%Y,%H}"),
        ("hh,mm,DD,MM,YYYY", "{:%H,%M,%d,%m,%Y}"),
        ("Date,Time", "{:%Y-%m-%d,%I %p}"),
        ("Year,Month,Day,Hour,AM/PM", "{:%Y,%m,%d,%I,%p}"),
        ("Issue time,Forecast time", "2020-01-02 12:00,{}"),
    ],
)
def test_times_as_their_heading_gives_them(read, header, written):
    site = read(table(f"{header},Hs,Tp", lambda _, time: f"{written.format(time)},1.5,10"))
    assert np.array_equal(site.states.time, TIMES)


def test_hours_since_a_date_and_dates_written_once_a_day(read):
    since = table("hours since 2020-01-03,Hs,Tp", lambda n, _: f"{3 * n},1.5,10")
    once = table("Date,Time,Hs,Tp", lambda n, time: f"{'' if n % 8 else time.date()},{time:%H:%M},1.5,10")
    assert np.array_equal(read(since).states.time, TIMES)
    assert np.array_equal(read(once).states.time, TIMES)


def test_a_column_of_zones_is_pointed_out_and_tz_is_not_one(read):
    assert '"timezone" was not applied' in said(read("time,timezone,Hs,Tz\n2020-01-03 06:00,CET,1.5,6\n"))
    assert "not applied" not in said(read("time,Hs,Tz\n2020-01-03 06:00,1.5,6\n"))


@pytest.mark.parametrize(
    ("header", "good", "bad"),
    [
        ("Wind,Flag,Hs,Flag", "5,4,1.5,1", "5,1,7,4"),
        ("Hs,hs_qartod", "1.5,1", "7,4"),
        ("Hs,valid", "1.5,TRUE", "7,FALSE"),
        ("Significant wave height,Hs QC", "1.5,1", "7,4"),
    ],
)
def test_a_flag_goes_with_its_own_column(read, header, good, bad):
    site = read(table(f"time,{header}", lambda n, time: f"{time},{good if n % 4 else bad}"))
    assert site.states.fields["hs"] == pytest.approx([1.5] * 18)


def test_a_french_partition_is_not_the_total_sea(read):
    site = read("Date;Hs houle primaire (m);Hs mer totale (m)\n2020-01-03 06:00;0,2;1,5\n")
    assert site.states.fields["hs"] == pytest.approx([1.5])


@pytest.mark.parametrize(("every", "masked"), [(2, 12), (24, 0)])
def test_minus_99_among_signed_directions_is_a_marker_only_in_a_crowd(read, every, masked):
    site = read(table("time,Hs,Dir", lambda n, time: f"{time},1.5,{n - 30 if n % every else -99}"))
    assert np.isnan(site.states.fields["direction"]).sum() == masked


def test_many_heights_of_zero_are_pointed_out(read):
    assert "zero in 12 records" in said(read(table("time,Hs,Tp", lambda n, time: f"{time},{n % 2},8")))


BINS = "Hs (m) / Te (s),{},{},{}\n{},60,10,0\n{},10,15,0\n{},0,0,5\n"
RANGES = BINS.format("4-6", "6-8", "8-10", "0-1", "1-2", "2-3")


@pytest.mark.parametrize(
    "text",
    [
        BINS.format("<6", "<8", "<10", "<1", "<2", ">2"),
        "Labels are upper limits\n" + BINS.format(6, 8, 10, 1, 2, 3),
        "Labels are lower limits\n" + BINS.format(4, 6, 8, 0, 1, 2),
        f"Direction: all\n{RANGES}",
        f"January\n{BINS.format(9, 11, 13, 2, 3, 4)}\nAll year\n{RANGES}",
    ],
)
def test_scatter_labels_and_titles(read, text):
    fields = read(text).states.fields
    assert fields["hs"] == pytest.approx([0.5, 0.5, 1.5, 1.5, 2.5])
    assert fields["te"] == pytest.approx([5, 7, 5, 7, 9])


@pytest.mark.parametrize(
    ("header", "taken"),
    [
        (
            "# Hs: significant height of swell\n# Ht: significant wave height\ntime,Hs,Ht,Tp",
            {"hs": 2, "tp": 9},
        ),
        ("# Hs: height of wind sea and swell\n# Dir: wind direction\ntime,Hs,Dir,Tp", {"hs": 1, "tp": 9}),
        ("# Hs: height; Te: water temperature\n# Te: water temperature\ntime,Hs,Te,Tp", {"hs": 1, "tp": 9}),
        ("time,Hs,Hs,Tp\n,swell,total,total", {"hs": 2, "tp": 9}),
        ("time,Hs,Te/Tp,Tp", {"hs": 1, "tp": 9}),
    ],
)
def test_a_legend_or_second_heading_overrules_a_name(read, header, taken):
    fields = read(table(header, lambda _, time: f"{time},1,2,9")).states.fields
    assert {name: values[0] for name, values in fields.items()} == taken


def test_a_unit_in_the_footer(read):
    site = read(table("time,Hs,Tp", lambda _, time: f"{time},10,12") + "Note: wave heights are in feet\n")
    assert site.states.fields["hs"][0] == pytest.approx(3.048)


@pytest.mark.parametrize(
    ("comment", "bearing"), [("direction of wave propagation", 210), ("counterclockwise from east", 240)]
)
def test_what_netcdf_attributes_say_in_words(tmp_path, comment, bearing):
    variables = {
        "hs": ("time", np.full(24, 10.0), {"long_name": "Significant wave height (ft)"}),
        "dir": ("time", np.full(24, 30.0), {"long_name": "mean wave direction", "comment": comment}),
        "lat": ((), 41.0),
        "lon": ((), 9.0, {"units": "degrees_west"}),
    }
    xr.Dataset(variables, {"time": TIMES}, {"water_depth": "100 ft", "time_zone": "UTC+10"}).to_netcdf(
        tmp_path / "buoy.nc"
    )
    [site] = read_sites([tmp_path / "buoy.nc"])
    found = (site.states.fields["hs"][0], site.states.fields["direction"][0], site.depth, site.longitude)
    assert found == pytest.approx((3.048, bearing, 30.48, -9))
    assert "UTC+10, which was not applied" in said(site)

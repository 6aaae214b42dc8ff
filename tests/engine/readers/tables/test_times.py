import numpy as np
import pytest

from engine.errors import InputError
from engine.readers import Question


def table(times, heading="time"):
    return f"{heading};hs;tp\n" + "".join(f"{time};1.5;10\n" for time in times)


def times_of(site):
    return site.states.time.astype(str).tolist()


@pytest.mark.parametrize(
    ("heading", "written"),
    [
        *(
            ("time", written)
            for written in (
                "2020-02-13T15:30:00Z",
                "2020-02-13 15:30:00.000",
                "2020-02-13 15:29:59.9999",
                "2020-02-13T16:30:00+01:00",
                "2020-02-13 12:00-0330",
                "2020-02-14 01:30 AEST",
                "2020/2/13 15:30",
                "2020 02 13 15 30",
                "2020-02-13-15-30",
                "13/02/2020 15:30",
                "2/13/2020 3:30:00 PM",
                "13/2/2020 3:30 p. m.",
                "13.02.2020 15.30",
                "13-FEB-20 15:30",
                "13FEB2020:15:30:00",
                "February 13, 2020 15:30",
                "Thu Feb 13 15:30:00 2020",
                "13 févr. 2020 15h30",
                "13 de febrero de 2020 15:30",
                "15:30 13/02/2020",
                "20200213T153000Z",
                "20200213 1530",
                "20200213.153000",
                "20200213.153",
                "202002131530",
                "20200213153000",
                "1581607800",
                "1581607800000",
                "43874.64583",
                "737834.645833",
                "2458893.145833",
            )
        ),
        ("MJD", "58892.645833"),
        ("time (hours since 2020-02-13 12:00)", "3.5"),
        ("Date (yy/mm/dd)", "20/02/13 15:30"),
        ("Date (GMT+1)", "2020-02-13 16:30"),
        ("Date;Time", "2020-02-13;15:30:00"),
        ("Time;Date", "15:30;2020-02-13"),
        ("Date;Time", "20200213;1530"),
        ("Date;Time", "20200213;153000"),
        ("Date;Time", "43874;0.645833"),
        ("Date;Time", "2020-02-13 00:00:00;15:30:00"),
        ("Date;Hour;Minute", "2020-02-13;15;30"),
        ("Día;Mes;Año;Hora;Minuto", "13;2;2020;15;30"),
        ("Year;Month;Day;Time", "2020;2;13;15:30"),
        ("Year;Month;Day;Time", "2020;Feb;13;15:30"),
        ("Year;Month;Day;Hour", "2020;2;13;15.5"),
        ("datetime;year;month;hour", "2020-02-13 15:30;2020;2;15"),
        ("Local time;Time (UTC)", "2020-02-14 01:30;2020-02-13 15:30"),
        ("t", "2020-02-13 15:30"),
    ],
)
def test_a_time_is_read_however_it_is_written(read, heading, written):
    assert times_of(read(table([written], heading))) == ["2020-02-13T15:30:00"]


def test_midnight_may_be_24_00_or_have_no_time_at_all(read):
    site = read(table(["13/02/2020", "13/02/2020 12:00", "13/02/2020 24:00"]))
    assert times_of(site) == ["2020-02-13T00:00:00", "2020-02-13T12:00:00", "2020-02-14T00:00:00"]


@pytest.mark.parametrize("pattern", ["%d/%m/%Y %H:%M", "%m/%d/%Y %H:%M", "%d/%m/%y %H:%M", "%y-%m-%d %H:%M"])
def test_the_order_is_settled_by_the_whole_column(read, pattern):
    times = np.arange("2021-03-01", "2021-04-15", np.timedelta64(30, "m"), "datetime64[s]")
    site = read(table(time.strftime(pattern) for time in times.tolist()))
    np.testing.assert_array_equal(site.states.time, times)


def test_an_order_that_only_continuity_settles_is_called_a_guess(read):
    site = read(table(f"03/{day:02}/2021 {hour}:00" for day in (1, 2, 3) for hour in (0, 12)))
    assert times_of(site)[-1] == "2021-03-03T12:00:00"
    assert any("month first" in warning for warning in site.source.warnings)


def test_dates_that_read_both_ways_ask(read):
    text = table(["01/02/2021", "01/03/2021", "01/04/2021"])
    with pytest.raises(Question, match="--date-order dmy or mdy"):
        read(text)
    assert times_of(read(text, date_order="dmy"))[-1] == "2021-04-01T00:00:00"
    assert times_of(read(text, date_order="mdy"))[-1] == "2021-01-04T00:00:00"


def test_an_order_that_cannot_be_is_refused(read):
    with pytest.raises(Question, match="cannot be month first"):
        read(table(["13/02/2021", "14/02/2021"]), date_order="mdy")
    with pytest.raises(InputError, match="mixes day-first and month-first"):
        read(table(["13/02/2021", "02/14/2021", "13/01/2021"]))


@pytest.mark.parametrize(
    "written",
    [
        ("01/31/2021", "02/01/2021", "02/02/2021", "03/02/2021", "13/02/2021"),
        ("31/01/2021", "2021-01-02", "2021-02-02", "2021-03-02", "13/02/2021"),
        ("01/31/2021", "2021-02-01", "2021-02-02", "2021-02-03", "02/13/2021"),
    ],
)
def test_dates_that_a_spreadsheet_has_mixed_are_put_in_sequence(read, written):
    site = read(table(written))
    assert [time[5:10] for time in times_of(site)] == ["01-31", "02-01", "02-02", "02-03", "02-13"]
    assert any("in sequence" in text for text in site.source.warnings)


def test_a_date_that_does_not_exist_is_counted(read):
    site = read(table(["2021-02-28 00:00", "2021-02-29 00:00", "2021-03-01 25:00", "soon"]))
    assert len(site.states) == 1
    assert site.source.dropped == {"no readable time": 3}


def test_summer_time_keeps_both_copies_of_the_repeated_hour(read):
    local = ["2021-10-31 00:30", "2021-10-31 01:30", "2021-10-31 01:30", "2021-10-31 02:30"]
    site = read(table(local), time_zone="Europe/Lisbon")
    assert times_of(site) == ["2021-10-30T23:30:00", *(f"2021-10-31T0{hour}:30:00" for hour in range(3))]


def test_a_zone_is_not_applied_to_times_that_state_their_own(read):
    site = read(table(["2021-01-01T00:00Z"]), time_zone="UTC+10")
    assert times_of(site) == ["2021-01-01T00:00:00"]
    assert "was not applied" in site.source.warnings[0]


@pytest.mark.parametrize("step", [1, 3600])
def test_time_elapsed_is_not_taken_for_dates(read, step):
    with pytest.raises(Question, match="are not dates"):
        read(table(range(0, 20 * step, step)))


def test_an_unknown_zone_is_refused(read):
    with pytest.raises(InputError, match="no time zone"):
        read(table(["2021-01-01 00:00"]), time_zone="Atlantis")

import numpy as np
import pytest

from engine.errors import InputError
from engine.readers.netcdf_file import Attributes, Dataset, Variable
from engine.readers.netcdf_names import find_fields
from engine.readers.netcdf_time import read_times

HEIGHT = "sea_surface_wave_significant_height"


def variable(name, value=1.0, **attrs):
    return Variable(name, ("t",), (1,), Attributes(attrs), True, None, "f.nc", np.array([value]))


def fields(*variables):
    return find_fields(Dataset("f.nc", {one.name: one for one in variables}, Attributes({})))


@pytest.mark.parametrize(
    ("name", "attrs", "quantity", "of_two"),
    [
        ("x1", {"standard_name": HEIGHT, "units": "feet"}, "hs", 0.6096),
        ("x2", {"standard_name": "significant_height_of_wind_and_swell_waves", "units": "cm"}, "hs", 0.02),
        ("WSSH", {"units": "metres"}, "hs", 2),
        ("x3", {"long_name": "Significant Wave Height", "units": "m"}, "hs", 2),
        ("fp", {"units": "s-1"}, "tp", 0.5),
        (
            "t0m1",
            {"long_name": "mean period T0m1", "standard_name": "sea_surface_wind_wave_mean_period"},
            "te",
            2,
        ),
        ("mwp", {"long_name": "Mean wave period", "units": "s"}, "te", 2),
        ("mwp", {"long_name": "Mean zero-crossing period", "units": "s"}, "tz", 2),
        ("x4", {"standard_name": "sea_surface_wave_period_at_variance_spectral_density_maximum"}, "tp", 2),
        ("cge", {"units": "W m**-1"}, "power", 0.002),
        ("dir", {"long_name": "wave direction, Cartesian", "units": "degrees"}, "direction", 268),
        ("Pdir", {"long_name": "peak direction", "comment": "going towards"}, "direction", 182),
    ],
)
def test_names_units_and_conventions(name, attrs, quantity, of_two):
    ((found, (field,)),) = fields(variable(name, **attrs)).items()
    assert (found, field.convert(np.array([2.0]))[0]) == (quantity, pytest.approx(of_two))


@pytest.mark.parametrize(
    ("name", "attrs"),
    [
        ("hs_swell", {"standard_name": HEIGHT}),
        ("hs_sea", {"standard_name": HEIGHT}),
        ("VHM0_SW1", {"standard_name": HEIGHT}),
        ("phs0", {"long_name": "wave significant height partition 0"}),
        ("hs", {"standard_name": "sea_surface_wind_wave_significant_height"}),
        ("hs", {"cell_methods": "time: maximum"}),
        ("hmax", {"standard_name": HEIGHT, "long_name": "Maximum individual wave height"}),
        ("h1012", {"long_name": "Significant wave height of all waves with periods within 10 to 12 seconds"}),
        ("mpts", {"long_name": "Mean period of total swell", "units": "s"}),
        ("dir", {"standard_name": "wind_from_direction"}),
        ("tp", {"long_name": "Total precipitation", "units": "m"}),
        ("tp", {"standard_name": "sea_surface_wind_wave_period_at_variance_spectral_density_maximum"}),
        ("dp", {"units": "degrees_C"}),
        ("VAVT", {"long_name": "Average period highest 1/3 wave (T1/3)"}),
        ("wdw", {"long_name": "Wave spectral directional width"}),
    ],
)
def test_what_is_not_the_total_sea_is_never_taken(name, attrs):
    assert fields(variable(name, **attrs)) == {}


def test_a_mean_direction_is_preferred_to_the_peaks():
    peak = variable("dp", standard_name="sea_surface_wave_from_direction")
    assert [field.variable.name for field in fields(peak, variable("dir"))["direction"]] == ["dir", "dp"]


def test_what_the_file_leaves_unsaid_is_stated():
    found = fields(variable("hs"), variable("t", long_name="x"), variable("tm", long_name="mean period"))
    assert "no unit" in found["hs"][0].assumption
    assert "taken as Tz" in found["tz"][0].assumption
    with pytest.raises(InputError, match="cubit"):
        fields(variable("hs", units="cubit"))


@pytest.mark.parametrize(
    ("value", "units", "calendar", "expected"),
    [
        (26541.00138888, "days since 1950-01-01T00:00:00Z", "", "2022-09-01T00:02:00"),
        (0, "seconds since 1992-10-8 15:15:42.5 -6:00", "", "1992-10-08T21:15:42"),
        (90, "minutes since 2020-01-01T00:00:00+10:00", "", "2019-12-31T15:30:00"),
        (17067072, "hours since 1-1-1 00:00:0.0", "standard", "1948-01-01T00:00:00"),  # NCEP's reanalysis
        (730119, "days since 0001-01-01", "proleptic_gregorian", "2000-01-01T00:00:00"),
        (2451545, "days since -4713-01-01 12:00:00", "", "2000-01-01T12:00:00"),  # a Julian date
        (4 * 365 + 59.5, "days since 2000-01-01", "noleap", "2004-03-01T12:00:00"),
        (719, "days since 2000-01-01", "360_day", "2001-12-31T00:00:00"),
        (20200229.75, "day as %Y%m%d.%f", "", "2020-02-29T18:00:00"),
        (1e30, "days since 2000-01-01", "", "NaT"),
    ],
)
def test_times(value, units, calendar, expected):
    assert str(read_times(variable("time", value, units=units, calendar=calendar))[0]) == expected


def test_times_with_no_epoch_are_refused():
    with pytest.raises(InputError, match="gives no dates"):
        read_times(variable("time", units="hours"))

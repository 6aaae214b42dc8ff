"""The time axis of a NetCDF file."""

import re
from contextlib import suppress

import numpy as np

from engine.arrays import Floats, Times
from engine.errors import InputError
from engine.readers.netcdf_file import Dataset, Index, Variable

_STEP_SECONDS = {
    "ns": 1e-9, "nanosecond": 1e-9, "us": 1e-6, "microsecond": 1e-6, "ms": 1e-3, "millisecond": 1e-3,
    "s": 1.0, "sec": 1.0, "second": 1.0, "min": 60.0, "minute": 60.0,
    "h": 3600.0, "hr": 3600.0, "hour": 3600.0, "d": 86400.0, "day": 86400.0, "week": 604800.0,
}  # fmt: skip
_SINCE = re.compile(
    r"(?P<step>[a-z]+) +(?:since|from|after) +(?P<year>-?\d{1,4})[-/](?P<month>\d\d?)[-/](?P<day>\d\d?)"
    r"(?:[t _]+(?P<hour>\d\d?)(?::(?P<minute>\d\d?))?(?::(?P<second>\d\d?(?:\.\d*)?))?)?"
    r" *(?:z|utc|gmt|ut)? *(?:(?P<sign>[-+]?)(?P<zone_hour>\d\d?):?(?P<zone_minute>\d\d)?)? *(?:\(?utc\)?)?"
)
_MODEL_YEAR_DAYS = {"noleap": 365, "365_day": 365, "360_day": 360}
_MONTH_STARTS = (0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334)
_NOT_THE_RECORD_TIME = re.compile(r"bnds|bounds|reference|reftime|creation|_qc$")
_FURTHEST_SECONDS = 2e11  # from 1970: thousands of years
_DAY = 86400


def find_time(dataset: Dataset, data: Variable) -> Variable | None:
    """The variable that dates the values of `data`. It may have no dimension, or two (run and step)."""
    candidates = [
        variable
        for variable in dataset.variables.values()
        if _is_time(variable) and set(time_dims(variable)) <= set(data.dims)
    ]

    def preference(variable: Variable) -> tuple[bool, ...]:
        return (
            not time_dims(variable),
            variable.name.lower() != "valid_time",
            bool(
                _NOT_THE_RECORD_TIME.search(f"{variable.attrs.text('standard_name')} {variable.name}".lower())
            ),
            variable.name not in data.dims,
        )

    return min(candidates, key=preference, default=None)


def time_dims(time: Variable) -> tuple[str, ...]:
    """Without the dimension that runs along the characters of times written as text."""
    return time.dims[:-1] if time.stored.dtype == "S1" else time.dims


def _is_time(variable: Variable) -> bool:
    named = variable.name.lower() in ("time", "times", "valid_time", "date", "datetime", "time_index")
    marked = variable.attrs.text("standard_name") == "time" or variable.attrs.text("axis") == "T"
    return named or marked or " since " in variable.attrs.text("units").lower()


def read_times(time: Variable, index: Index | None = None) -> Times:
    """UTC to the nearest second, with NaT where the file has no time."""
    if not time.numeric:
        return np.array([_from_text(text) for text in time.strings()], "datetime64[s]")
    units = " ".join(time.attrs.text("units").lower().split())
    calendar = time.attrs.text("calendar").lower()
    with np.errstate(all="ignore"):
        if units.startswith("day as %y%m%d"):
            seconds = _from_decimal_dates(time.read(index))
        elif (since := _SINCE.fullmatch(units)) and (step := _step_seconds(since["step"])):
            seconds = _seconds_since_1970(time.read(index) * step, since, calendar)
        else:
            raise InputError(
                f"{time.file_name}: the times in “{time.name}” have the unit “{units}”, which gives no "
                "dates. They need one such as “hours since 1900-01-01”."
            )
        known = np.abs(seconds) < _FURTHEST_SECONDS
    whole = np.rint(np.where(known, seconds, 0)).astype(np.int64).astype("datetime64[s]")
    return np.where(known, whole, np.datetime64("NaT", "s"))


def _step_seconds(word: str) -> float | None:
    return _STEP_SECONDS.get(word) or _STEP_SECONDS.get(word.removesuffix("s"))


def _from_text(text: str) -> np.datetime64:
    if stamp := _SINCE.fullmatch(f"s since {text.lower()}"):
        with suppress(ValueError):
            np.datetime64(f"{stamp['year']}-{stamp['month']:0>2}-{stamp['day']:0>2}")
            return np.datetime64(round(float(_seconds_since_1970(np.zeros(()), stamp, ""))), "s")
    return np.datetime64("NaT", "s")


def _day_number(year: Floats | int, month: Floats | int, day: Floats | int, julian: bool = False) -> Floats:
    """Days from 1970-01-01, counting years from March so that the leap day comes last."""
    years = np.asarray(year - (np.asarray(month) <= 2), dtype=float)
    days = 365 * years + years // 4 + (153 * ((month + 9) % 12) + 2) // 5 + day
    return days - 719471 if julian else days - years // 100 + years // 400 - 719469


def _from_decimal_dates(values: Floats) -> Floats:
    date = np.floor(values)
    return (_day_number(date // 10000, date // 100 % 100, date % 100) + values - date) * _DAY


def _seconds_since_1970(elapsed: Floats, since: re.Match[str], calendar: str) -> Floats:
    year, month, day = (int(since[part]) for part in ("year", "month", "day"))
    if not 1 <= month <= 12:
        return elapsed * np.nan
    zone = int(since["zone_hour"] or 0) * 3600 + int(since["zone_minute"] or 0) * 60
    clock = int(since["hour"] or 0) * 3600 + int(since["minute"] or 0) * 60 + float(since["second"] or 0)
    elapsed = elapsed + clock + (zone if since["sign"] == "-" else -zone)
    if year_days := _MODEL_YEAR_DAYS.get(calendar):
        start = (_MONTH_STARTS[month - 1] if year_days == 365 else 30 * (month - 1)) + day - 1
        days, clocks = np.divmod(np.rint(elapsed) + start * _DAY, _DAY)
        years, day_of_year = year + days // year_days, days % year_days
        if year_days == 360:  # spread over the real year, leaving five single days empty
            day_of_year = np.floor((day_of_year + 0.5) * 365 / 360)
        after_february = _day_number(years, 3, day_of_year - 58)
        return (
            np.where(day_of_year < 59, _day_number(years, 1, day_of_year + 1), after_february) * _DAY + clocks
        )
    # The standard calendar is Julian before October 1582, and has no year 0.
    julian = calendar != "proleptic_gregorian" and year != 0 and (year, month, day) < (1582, 10, 15)
    return elapsed + _day_number(year + (julian and year < 0), month, day, julian) * _DAY

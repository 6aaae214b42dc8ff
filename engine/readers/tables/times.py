"""A table's times, from whichever columns hold them."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from engine.arrays import Floats, Times
from engine.errors import InputError
from engine.readers.options import DATE_ORDERS, Question
from engine.readers.tables import stamps as st

_DAY = 86400.0
_PLACES = {"dmy": (2, 1, 0), "mdy": (2, 0, 1), "ymd": (0, 1, 2)}  # of year, month and day
_SINCE = re.compile(r"(second|minute|hour|day)s?[ _]since[ _]([^)\]]+)", re.IGNORECASE)
_DIGIT_CODE = re.compile(r"\b(yymmdd|(?:ddmm|mmdd)(?:yy){1,2})((?:hh(?:mm(?:ss)?)?)?)\b")
_SECONDS_IN = {"second": 1.0, "minute": 60.0, "hour": 3600.0, "day": _DAY}
# The range of a typical value, the seconds in one unit, the value at the start of 1970, and what it is.
_COUNTS = (
    (1e4, 8e4, _DAY, 25569.0, "Excel's day numbers"),
    (6.9e5, 7.7e5, _DAY, 719529.0, "MATLAB's day numbers"),
    (2.4e6, 2.5e6, _DAY, 2440587.5, "Julian days"),
    (1e8, 5e9, 1.0, 0.0, "Unix seconds"),
    (1e11, 5e12, 1e-3, 0.0, "Unix milliseconds"),
    (1e14, 5e15, 1e-6, 0.0, "Unix microseconds"),
    (1e17, 5e18, 1e-9, 0.0, "Unix nanoseconds"),
)


@dataclass(eq=False)
class TimeReader:
    """Reads one table's times, and keeps what it learnt on the way. Seconds are NaN where unreadable."""

    file_name: str
    heading: str  # the time column's name and unit
    order: str = ""
    zoned: bool = False  # the times state their own offset from UTC
    guess: str = ""
    warnings: list[str] = field(default_factory=list)

    def read(self, columns: Mapping[str, NDArray[Any]]) -> Times:
        """`columns` maps roles to stamps or numbers."""
        of_day = self._time_of_day(columns)
        if "time" not in columns and {"year_and_month", "day_and_time"} <= set(columns):
            month, rest = (np.clip(columns[part], -1, 1e6) for part in ("year_and_month", "day_and_time"))
            seconds, of_day = _calendar_code(1e6 * month + rest, 1e11), 0.0
        elif "time" not in columns:
            if "day_of_year" in columns and "month" not in columns:
                seconds = _midnight(columns["year"], 1, 1) + _DAY * (columns["day_of_year"] - 1)
            else:
                seconds = _midnight(columns["year"], columns["month"], columns["day"])
        elif columns["time"].dtype == st.STAMP:
            seconds = self._dates_carried_down(self._from_stamps(columns["time"], of_day), of_day)
        else:
            seconds = self._from_numbers(columns["time"])
        # A column of hours beside full time stamps only repeats them.
        if "time" not in columns or not np.any(of_day) or not np.any(seconds % _DAY > 0):
            seconds = seconds + of_day
        unknown = ~(np.abs(seconds) < 1e12)
        time = np.rint(np.where(unknown, 0, seconds)).astype(np.int64).view("datetime64[s]")
        time[unknown] = np.datetime64("NaT")
        return time

    def _dates_carried_down(self, days: Floats, of_day: Floats | float) -> Floats:
        """Where only each day's first row has a date, the rows after it share it while the clock runs on."""
        undated = np.isnan(days)
        if not isinstance(of_day, np.ndarray) or not 0.4 < undated.mean() < 1:
            return days
        follows = undated & (np.diff(of_day, prepend=np.inf) > 0)
        if follows.any():
            self.warnings.append("Rows with a time of day but no date were given the date above them.")
        return days[np.maximum.accumulate(np.where(follows, 0, np.arange(len(days))))]

    def _time_of_day(self, columns: Mapping[str, NDArray[Any]]) -> Floats | float:
        clock = columns.get("clock", columns.get("hour"))
        if clock is None:
            return 0.0
        if clock.dtype == st.STAMP:
            self.zoned |= bool(clock["zoned"].any())
            return np.where(clock["form"] == st.UNREADABLE, np.nan, clock["seconds"])
        clock = np.where((clock >= 0) & (clock <= 240000), clock, np.nan)
        minute, second = columns.get("minute", 0.0), columns.get("second", 0.0)
        top = 0.0 if np.isnan(clock).all() else np.nanpercentile(clock, 90, method="higher")
        if top > 2400:
            clock, minute, second = clock // 10000, clock // 100 % 100, clock % 100
        elif top >= 100 or (top == 30 and "clock" in columns):
            clock, minute = clock // 100, clock % 100
        elif 0 < top < 1 and "clock" in columns:
            return _snapped(np.where(clock <= 1, clock, np.nan) * _DAY)
        return _seconds_of_day(clock, minute, second)

    def _from_stamps(self, stamps: st.Stamps, of_day: Floats | float) -> Floats:
        self.zoned |= bool(stamps["zoned"].any())
        form, date = stamps["form"], stamps["date"]
        seconds = np.where(form == st.SETTLED, _midnight(*date.T), np.nan)
        open_ = form > st.SETTLED
        if open_.any():
            orders = ["dmy", "mdy"] if np.any(form == st.YEAR_LAST) else list(DATE_ORDERS)
            written = date[open_]
            days = {order: _midnight(*(written[:, place] for place in _PLACES[order])) for order in orders}
            if _is_mixed(days, date[form == st.SETTLED]):
                return self._unmixed(stamps) + stamps["seconds"]
            self.order = self._settle(days, (stamps["seconds"] + of_day)[open_], written)
            seconds[open_] = days[self.order]
        return seconds + stamps["seconds"]

    def _unmixed(self, stamps: st.Stamps) -> Floats:
        """Each row's day: of its two readings, the one that lies best between the rows that have only one."""
        form, date = stamps["form"], stamps["date"]
        year, first, second = np.where((form == st.SETTLED)[:, None], date, np.roll(date, 1, axis=1)).T
        year = np.where(form >= st.SETTLED, year, -1)
        one, other = _midnight(year, first, second), _midnight(year, second, first)
        early, late = np.fmin(one, other), np.fmax(one, other)
        plain = np.flatnonzero(early == late)
        near = np.interp(np.arange(len(early)), plain, early[plain])
        days: Floats = np.where(near - early <= late - near, early, late)
        steps = np.diff(days[~np.isnan(days)])
        if np.any(steps < 0) and np.any(steps > 0):
            raise InputError(
                f"{self.file_name} mixes day-first and month-first dates, as a spreadsheet leaves them when "
                "it has misread some. Export the original again, with dates written as 2020-01-31."
            )
        self.guess = (
            "The file mixes day-first and month-first dates, as a spreadsheet leaves them when it has "
            "misread some. Each was read in the order that keeps the rows in sequence."
        )
        return days

    def _settle(self, days: dict[str, Floats], of_day: Floats, written: NDArray[Any]) -> str:
        """The order of day, month and year: by which dates exist, or else by which run on without gaps."""
        exists = {order: ~np.isnan(seconds) for order, seconds in days.items()}
        counts = {order: int(np.count_nonzero(mask)) for order, mask in exists.items()}
        best = max(counts, key=counts.__getitem__)
        if self.order in days:
            if counts[self.order] < 0.9 * counts[best]:
                raise self._ask(f"cannot be {DATE_ORDERS[self.order]}", written[~exists[self.order]][0], days)
            return self.order
        tied = [order for order in days if counts[order] == counts[best]]
        if all(np.array_equal(days[order], days[best], equal_nan=True) for order in tied):
            return best
        spans = {order: np.nanmax(days[order]) - np.nanmin(days[order]) for order in tied}
        first, second = sorted(tied, key=spans.__getitem__)[:2]
        dates = len(np.unique(days[first][exists[first]]))
        unbroken = spans[first] <= 1.5 * (dates - 1) * _DAY and (dates > 12 or len(np.unique(of_day)) > 1)
        if not (unbroken and spans[second] > 5 * spans[first]):
            raise self._ask(
                "can be read in more than one order", written[0], {order: days[order] for order in tied}
            )
        self.guess = (
            f"Dates were read {DATE_ORDERS[first]}, the only order in which the days follow one another."
        )
        return first

    def _ask(self, trouble: str, example: NDArray[Any], orders: Mapping[str, Floats]) -> Question:
        date = "/".join(f"{number:02}" for number in example)
        text = f"The dates in {self.file_name}, such as {date}, {trouble}. Which comes first?"
        return Question(text, "date_order", {order: DATE_ORDERS[order] for order in orders})

    def _from_numbers(self, values: Floats) -> Floats:
        values = np.where(np.abs(values) < 1e19, values, np.nan)
        if since := _SINCE.search(self.heading):
            origin = self._from_stamps(st.read_stamps(np.array([since[2].encode()[:48]])), 0.0)
            return _snapped(origin + values * _SECONDS_IN[since[1].lower()])
        known = values[~np.isnan(values)]
        if not len(known):
            return values
        typical, heading = float(np.median(np.abs(known))), self.heading.casefold()
        if (coded := _as_headed(values, heading)) is not None:
            return coded
        if not re.search("epoch|unix|posix", heading):
            seconds = _calendar_code(values, typical)
            if np.count_nonzero(~np.isnan(seconds)) >= 0.9 * len(known):
                return seconds
        if "mjd" in heading or "modified" in heading:
            return _snapped((values - 40587) * _DAY)
        for low, high, unit, origin_value, kind in _COUNTS:
            # Time elapsed since the start of a run passes through these ranges too, but begins below them.
            if low <= typical < high and (
                origin_value == 0 or np.percentile(known, 2, method="higher") >= low
            ):
                self.zoned = origin_value == 0
                if not re.search(r"epoch|unix|posix|excel|datenum|matlab", heading):
                    self.warnings.append(f"The times are plain numbers, and were read as {kind}.")
                seconds = (values - origin_value) * unit
                return seconds if self.zoned else _snapped(seconds)
        return np.full(len(values), np.nan)


def _is_mixed(days: Mapping[str, Floats], settled: NDArray[Any]) -> bool:
    """Whether some dates can only be day first and others only month first, or a spreadsheet has turned
    those up to the 12th into dates of its own, perhaps wrongly, and left the rest as text."""
    exists = {order: ~np.isnan(seconds) for order, seconds in days.items()}
    most = max(np.count_nonzero(mask) for mask in exists.values())
    if np.count_nonzero(np.logical_or.reduce(list(exists.values()))) > 1.02 * most:
        return True
    text_is_plain = not np.any(exists["dmy"] & exists["mdy"])
    return bool(most and len(settled) and text_is_plain and settled[:, 2].max() <= 12)


def _midnight(year: ArrayLike, month: ArrayLike, day: ArrayLike) -> Floats:
    """Seconds since 1970, or NaN where there is no such date. Two-digit years run from 1950 to 2049."""
    year, month, day = np.broadcast_arrays(year, month, day)
    valid = (year >= 0) & (year <= 9999) & (month >= 1) & (month <= 12) & (day >= 1) & (day <= 31)
    year, month = (np.where(valid, part, 1).astype(np.int32) for part in (year, month))
    year += np.where(year < 50, 2000, np.where(year < 100, 1900, 0)).astype(np.int32)
    starts = np.arange("0000-01", "10000-02", dtype="datetime64[M]").astype("datetime64[D]").view(np.int64)
    index = 12 * year + month - 1
    days = starts[index] + np.where(valid, day, 1) - 1
    return np.where(valid & (days < starts[index + 1]), days * _DAY, np.nan)


def _seconds_of_day(hour: Floats, minute: Floats | float, second: Floats | float) -> Floats:
    valid = (hour <= 24) & (minute >= 0) & (minute < 60) & (second >= 0) & (second <= 60)
    with np.errstate(over="ignore", invalid="ignore"):
        return np.where(valid, 3600 * hour + 60 * minute + second, np.nan)


def _calendar_code(values: Floats, typical: float) -> Floats:
    """YYYYMMDD, with HH, HHMM or HHMMSS after it or, as SWAN writes it, after a point."""
    digits = len(f"{typical:.0f}")
    if digits not in (8, 10, 12, 14):
        return np.full(len(values), np.nan)
    date, clock = np.divmod(np.rint(values * 10.0 ** (14 - digits)), 1e6)
    year = np.where((date >= 18000000) & (date < 23010000), date // 10000, np.nan)
    return _midnight(year, date // 100 % 100, date % 100) + _seconds_of_day(
        clock // 10000, clock // 100 % 100, clock % 100
    )


def _as_headed(values: Floats, heading: str) -> Floats | None:
    """Digits in the order that a heading such as YYMMDDHH or DDMMYYYY gives. None if they do not fit it."""
    if not (code := _DIGIT_CODE.search(heading)):
        return None
    date, clock = code.groups()
    whole, of_day = np.divmod(values, 10.0 ** len(clock))
    year, month, day = (
        whole // 10.0 ** (len(date) - date.rindex(letter) - 1) % 10 ** date.count(letter) for letter in "ymd"
    )
    of_day *= 10.0 ** (6 - len(clock))
    seconds = _midnight(year, month, day) + _seconds_of_day(
        of_day // 10000, of_day // 100 % 100, of_day % 100
    )
    fits = (whole < 10.0 ** len(date)) & (values % 1 == 0) & ~np.isnan(seconds)
    return seconds if np.count_nonzero(fits) >= 0.9 * np.count_nonzero(~np.isnan(values)) else None


def _snapped(seconds: Floats) -> Floats:
    """On whole minutes, if only the rounding of a fraction of a day keeps them off."""
    minutes = np.rint(seconds / 60) * 60
    return seconds if np.any(np.abs(seconds - minutes) > 5) else minutes

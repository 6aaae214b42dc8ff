"""The time zone of a table's times, and what is said about it."""

import re

from engine.readers.options import ImportOptions
from engine.readers.reading import Reading
from engine.readers.tables.plan import Plan
from engine.readers.tables.preamble import zone_in
from engine.readers.tables.times import TimeReader
from engine.readers.tables.vocabulary import TIME_ROLES
from engine.readers.units import zone_offset

_ZONE_COLUMN = re.compile(r"time.?zone|(utc|gmt).?offset", re.IGNORECASE)


def place_in_time(reading: Reading, plan: Plan, clock: TimeReader, options: ImportOptions) -> None:
    columns = [column for role, column in plan.roles.used().items() if role in TIME_ROLES]
    heading = " ".join(f"{column.name} {column.below}" for column in columns)
    zone = zone_in(heading) or plan.preamble.time_zone or plan.provider.time_zone
    reading.time_zone, reading.date_order = None if clock.zoned else zone or "UTC", clock.order
    reading.warnings += clock.warnings
    if clock.guess:
        reading.guesses["date_order"] = clock.guess
    if clock.zoned:
        if options.time_zone:
            reading.warnings.append(
                f"The times state their own zone, so {options.time_zone} was not applied."
            )
    elif options.time_zone:
        return
    elif not zone and re.search(r"(?i:local)|\b[A-Z]{1,2}[SD]T\b", heading):
        reading.guesses["time_zone"] = (
            "The times are local, but the file does not say where. They were taken as UTC."
        )
    elif not zone and (named := next(filter(_ZONE_COLUMN.search, plan.header.names), None)):
        reading.guesses["time_zone"] = f'Times were taken as UTC. The column "{named}" was not applied.'
    elif not zone:
        reading.warnings.append("Times were taken as UTC: the file does not say.")
    elif zone_offset(zone) != 0:
        why = "which this provider uses" if zone == plan.provider.time_zone else "as the file says"
        reading.warnings.append(f"Times were taken as {zone}, {why}, and turned into UTC.")

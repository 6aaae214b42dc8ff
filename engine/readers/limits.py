"""The most that is read. Each limit is far above real use, and is stated in docs/formats.md."""

from engine.errors import InputError

MOST_RECORDS = 25_000_000
MOST_UNPACKED_BYTES = 4 * 2**30
MOST_MEMBERS = 2_000
MOST_LINE_BYTES = 2**20
MOST_GRID_BYTES = 64 * 2**20  # of a file that is read whole, as cells


def check_records(file_name: str, records: float) -> None:
    if records > MOST_RECORDS:
        raise InputError(
            f"{file_name} holds more than the limit of {MOST_RECORDS:,} records. "
            "Split it by station or by years."
        )


def check_unpacked(file_name: str, size: float) -> None:
    if size > MOST_UNPACKED_BYTES:
        raise InputError(
            f"{file_name} unpacks to more than the limit of {MOST_UNPACKED_BYTES / 2**30:g} GB. "
            "Split it by station or by years."
        )

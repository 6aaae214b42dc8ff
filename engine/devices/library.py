"""Where devices come from: those bundled with the program, the user's own library, and files."""

from functools import cache
from pathlib import Path

from engine.devices.device import Device
from engine.devices.device_file import SUFFIX, read_device
from engine.errors import InputError
from engine.waves.periods import PeriodKind
from resources import FOLDER


@cache
def bundled_devices() -> tuple[Device, ...]:
    return tuple(read_device(path) for path in sorted((FOLDER / "devices").glob(f"*{SUFFIX}")))


def find_device(id_or_path: str, period_kind: PeriodKind | None = None) -> Device:
    """The bundled device with that id, or the one in that file."""
    for device in bundled_devices():
        if device.id == id_or_path.casefold():
            return device
    if not Path(id_or_path).is_file():
        ids = ", ".join(device.id for device in bundled_devices())
        raise InputError(f"“{id_or_path}” is neither a matrix file nor one of the devices {ids}.")
    return read_device(Path(id_or_path))

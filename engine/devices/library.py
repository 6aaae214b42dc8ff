"""Where devices come from: those bundled with the program, the user's own library, and files."""

from dataclasses import replace
from functools import cache
from pathlib import Path

from engine.devices.device import Device
from engine.devices.device_file import SUFFIX, read_device, same_matrices, write_device
from engine.errors import InputError
from engine.files import explain, make_folder, safe_name, unique_name, user_folder
from engine.waves.periods import PeriodKind
from resources import FOLDER


@cache
def bundled_devices() -> tuple[Device, ...]:
    return tuple(read_device(path) for path in sorted((FOLDER / "devices").glob(f"*{SUFFIX}")))


def find_device(id_or_path: str, period_kind: PeriodKind | None = None) -> Device:
    """The bundled or personal device with that id, or the one in that device file, CSV file or workbook.

    `period_kind` is for a matrix file that does not state its own. Such a file's id is its stem.
    """
    for device in bundled_devices():
        if device.id == id_or_path.casefold():
            return device
    path = Path(id_or_path)
    try:
        is_file = path.is_file()
    except OSError:
        is_file = False
    if is_file:
        return read_device(path) if path.suffix.lower() == SUFFIX else _from_matrix_file(path, period_kind)
    personal = personal_devices()[0].values()
    for device in personal:
        if id_or_path.casefold() in (device.id.casefold(), device.name.casefold()):
            return device
    ids = ", ".join(device.id for device in (*bundled_devices(), *personal))
    raise InputError(f"“{id_or_path}” is neither a matrix file nor one of the devices {ids}.")


def _from_matrix_file(path: Path, period_kind: PeriodKind | None) -> Device:
    from engine.devices.matrix_import import read_drafts

    drafts, faults = read_drafts(path)
    if len(drafts) + len(faults) > 1:
        raise InputError(
            f"{path.name} holds {len(drafts) + len(faults)} tables. Save the matrix that you want as a file "
            "of its own, or import this one in the window."
        )
    return replace(drafts[0], period_kind=drafts[0].period_kind or period_kind).device()


def as_published(device: Device) -> Device:
    """Without edits to its matrices and, if it is a bundled device, to its published properties.

    Its name, scale, availability, losses, number of units and costs are the user's, and stay.
    """
    if not device.baseline:
        raise InputError(f"{device.name} was typed in, so it has no published values to go back to.")
    dampings = [matrix.damping for matrix in device.baseline]
    selected = dampings.index(device.matrix.damping) if device.matrix.damping in dampings else 0
    reset = replace(device, matrices=device.baseline, selected=selected)
    bundled = next(
        (each for each in bundled_devices() if same_matrices(each.baseline, device.baseline)), None
    )
    if bundled is None:
        return reset
    published = (
        "period_kind unit rating width min_depth max_depth mounting cut_out_hs source pneumatic chamber"
    )
    return replace(reset, **{name: getattr(bundled, name) for name in published.split()})


def library_folder() -> Path:
    return user_folder() / "devices"


def personal_devices() -> tuple[dict[Path, Device], list[str]]:
    """The user's own library, and what is wrong with any file in it that cannot be read."""
    devices, faults = {}, []
    for path in sorted(library_folder().glob(f"*{SUFFIX}")):
        try:
            devices[path] = read_device(path)
        except InputError as error:
            faults.append(str(error))
    return devices, faults


def library_file(name: str) -> Path | None:
    """The file of the personal device with that name."""
    devices = personal_devices()[0]
    return next((path for path, each in devices.items() if each.name.casefold() == name.casefold()), None)


def save_to_library(device: Device) -> Path:
    """In place of the personal device of the same name, if there is one."""
    folder = library_folder()
    make_folder(folder)
    stem = unique_name(safe_name(device.name), (path.stem for path in folder.iterdir()))
    path = library_file(device.name) or folder / f"{stem}{SUFFIX}"
    bundled_ids = (each.id for each in bundled_devices())
    write_device(path, replace(device, id=unique_name(path.stem, bundled_ids)))
    return path


def remove_from_library(path: Path) -> None:
    try:
        path.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"Could not remove {path}: {explain(error)}.") from error

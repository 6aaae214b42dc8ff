"""The project file: HDF5, laid out as docs/project-file.md describes."""

import io
import os
import struct
import zlib
from pathlib import Path
from typing import TYPE_CHECKING, BinaryIO

from engine.errors import InputError
from engine.files import explain, replacing
from engine.hdf5_bytes import HDF5_SIGNATURE, QUICK_REACH, check_heaps
from engine.progress import Progress, part, silent
from engine.project.hdf5_values import Tick, read_fields, write_fields
from engine.project.project import Project
from engine.project.results import write_results
from engine.version import VERSION

if TYPE_CHECKING:
    import h5py

SUFFIX = ".wyp"
FORMAT = "WaveYield project"
FORMAT_VERSION = 1

_BLOCK_BYTES = 8 << 20
# After the HDF5 data: a mark, their length and their CRC-32. HDF5 can crash or hang on a damaged index.
_SEAL, _SEAL_MARK = struct.Struct("<8sQI"), b"WYPCRC32"


def is_project(path: Path) -> bool:
    return path.suffix.lower() == SUFFIX


def holds_project(path: Path) -> bool:
    """By its suffix or, since --save takes any name, by its content."""
    if is_project(path):
        return True
    try:
        if not path.is_file():
            return False
        with path.open("rb") as stream:
            if stream.read(len(HDF5_SIGNATURE)) != HDF5_SIGNATURE:
                return False
            check_heaps(stream, QUICK_REACH)
        import h5py

        with h5py.File(path, "r") as file:
            return str(file.attrs.get("format")) == FORMAT
    except (OSError, KeyError, RuntimeError, ValueError):
        return False


def save_project(
    project: Project, path: str | os.PathLike[str], progress: Progress = silent, *, results: bool = True
) -> None:
    """Write a project. A file already at `path` is replaced only once the new one is whole."""
    import h5py

    path = Path(path)
    message = f"Saving {path.name}"
    size = sum(8 * len(site.states) * (len(site.states.fields) + 1) for site in project.sites)
    # Built in memory, because the HDF5 library does not recover from a disk that fills under it.
    image = io.BytesIO()
    with h5py.File(image, "w", libver=("v108", "v108")) as file:
        file.attrs.update(format=FORMAT, format_version=FORMAT_VERSION, program_version=VERSION)
        write_fields(file, project, _ticks(part(progress, 0.0, 0.6), size, message))
        if results:
            write_results(
                file.create_group("results"), project, lambda done, _: progress(0.6 + 0.3 * done, message)
            )
    with replacing(path) as scratch, scratch.open("wb") as stream:
        content, checksum = image.getbuffer(), 0
        for start in range(0, len(content), _BLOCK_BYTES):
            progress(0.9 + 0.1 * start / len(content), message)
            stream.write(block := content[start : start + _BLOCK_BYTES])
            checksum = zlib.crc32(block, checksum)
        stream.write(_SEAL.pack(_SEAL_MARK, len(content), checksum))


def open_project(path: str | os.PathLike[str], progress: Progress = silent) -> Project:
    """Read a project. Raises `InputError` for a file that is damaged, foreign or from a newer WaveYield."""
    import h5py

    path = Path(path)
    try:
        stream = path.open("rb")
    except OSError as error:
        raise InputError(f"Could not open {path}: {explain(error)}.") from error
    with stream:
        if not (head := stream.read(len(HDF5_SIGNATURE))):
            raise InputError(f"{path.name} is empty. Open a backup, or an earlier copy.")
        if not HDF5_SIGNATURE.startswith(head):
            raise _foreign(path)
        try:
            _check_seal(stream)
            with h5py.File(stream, "r") as file:
                _check_format(file, path)
                tick = _ticks(progress, 2 * path.stat().st_size, f"Opening {path.name}")
                project: Project = read_fields(file, Project, tick)
        except (
            OSError,
            KeyError,
            ValueError,
            TypeError,
            AttributeError,
            RuntimeError,
            OverflowError,
        ) as error:
            if isinstance(error, _Refused):
                raise
            cause = f" ({error})" if type(error) in (InputError, ValueError) else ""
            raise InputError(
                f"{path.name} is damaged or cut short{cause}. Open a backup, or copy it again."
            ) from error
    return project


class _Refused(InputError):
    """A sound file that this program must not read."""


def _foreign(path: Path) -> InputError:
    return _Refused(f"{path.name} is not a WaveYield project. If it holds wave data, add it as a wave file.")


def _check_seal(stream: BinaryIO) -> None:
    size = stream.seek(0, os.SEEK_END)
    stream.seek(max(size - _SEAL.size, 0))
    mark, length, expected = _SEAL.unpack(stream.read().ljust(_SEAL.size))
    if (mark, length) != (_SEAL_MARK, size - _SEAL.size):
        check_heaps(stream, size)  # another program has written to it, which takes the seal off
        return
    checksum = stream.seek(0)
    for start in range(0, length, _BLOCK_BYTES):
        checksum = zlib.crc32(stream.read(min(_BLOCK_BYTES, length - start)), checksum)
    if checksum != expected:
        raise ValueError("its checksum does not match")


def _check_format(file: "h5py.File", path: Path) -> None:
    if "format" not in file.attrs or str(file.attrs["format"]) != FORMAT:
        raise _foreign(path)
    if (version := int(file.attrs["format_version"])) > FORMAT_VERSION:
        raise _Refused(
            f"{path.name} was saved by a newer WaveYield ({file.attrs.get('program_version', '?')}), in file "
            f"format {version}. This one reads format {FORMAT_VERSION}. Update WaveYield to open it."
        )


def _ticks(progress: Progress, expected_bytes: int, message: str) -> Tick:
    done = 0

    def tick(count: int) -> None:
        nonlocal done
        done += count
        progress(min(done / max(expected_bytes, 1), 1.0), message)

    return tick
